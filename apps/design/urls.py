from django.urls import path

from apps.monitoring.urls import CREDITING, PERIOD
from apps.projects.urls import PROJECT

from .views import assessing, renewing, validating, what_if

DESIGN = CREDITING + "design/"
PAGE = DESIGN + "pages/<slug:slug>/"
VERSION = DESIGN + "versions/<int:version>/"

urlpatterns = [
    path(DESIGN, assessing.overview, name="design"),
    path(PAGE, assessing.page, name="design_page"),
    path(PAGE + "check/", assessing.check_page, name="check_design_page"),
    path(PAGE + "row/<slug:key>/", assessing.new_row, name="new_design_row"),
    path(DESIGN + "values/<str:address>/", assessing.value, name="design_value"),
    path(DESIGN + "estimate/", assessing.estimate, name="estimate"),
    path(DESIGN + "validation/", validating.validation, name="validation"),
    path(VERSION, validating.version, name="design_version"),
    path(VERSION + "finding/", validating.new_finding, name="new_design_finding"),
    path(PROJECT + "crediting/new/", renewing.renew, name="new_crediting"),
    path(PERIOD + "what-if/", what_if.what_if, name="what_if"),
]
