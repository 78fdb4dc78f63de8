from django.urls import path

from apps.monitoring.urls import CREDITING, PERIOD
from apps.projects.urls import PROJECT
from apps.verification.views import findings, review

from .views import assessment, renewal, validation, what_if

DESIGN = CREDITING + "design/"
PAGE = DESIGN + "pages/<slug:slug>/"
VERSION = DESIGN + "versions/<int:version>/"

urlpatterns = [
    path(DESIGN, assessment.overview, name="design"),
    path(PAGE, assessment.design_page, name="design_page"),
    path(PAGE + "check/", assessment.check_page, name="check_design_page"),
    path(PAGE + "row/<slug:key>/", assessment.new_row, name="new_design_row"),
    path(DESIGN + "values/<str:address>/", assessment.value, name="design_value"),
    path(DESIGN + "estimate/", assessment.estimate, name="estimate"),
    path(DESIGN + "validation/", validation.validation, name="validation"),
    path(VERSION, validation.version, name="design_version"),
    path(VERSION + "mark/", review.mark, name="design_mark"),
    path(VERSION + "finding/", findings.new_finding, name="new_design_finding"),
    path(PROJECT + "crediting/new/", renewal.renew, name="new_crediting"),
    path(PERIOD + "what-if/", what_if.what_if, name="what_if"),
]
