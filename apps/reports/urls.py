from django.urls import path

from apps.design.urls import DESIGN
from apps.monitoring.urls import PERIOD
from apps.projects.urls import PROJECT
from apps.verification.urls import VERSION

from .views import designs, documents, results

urlpatterns = [
    path(PERIOD + "results/", results.results, name="results"),
    path(PERIOD + "results/<str:key>/", results.step, name="step"),
    path(VERSION + "results/", results.results, name="version_results"),
    path(VERSION + "results/<str:key>/", results.step, name="version_step"),
    path(DESIGN + "summary/", designs.summaries, name="design_summary"),
    path(PROJECT + "summaries/<int:summary_id>/", designs.download, name="download_summary"),
    path(PERIOD + "report/", documents.report, name="report"),
    path(PROJECT + "reports/<int:report_id>/", documents.download, name="download_report"),
    path(
        PROJECT + "reports/<int:report_id>/status/", documents.report_status, name="report_status"
    ),
]
