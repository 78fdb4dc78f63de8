from django.urls import path

from apps.design.urls import DESIGN
from apps.monitoring.urls import PERIOD
from apps.projects.urls import PROJECT
from apps.verification.urls import VERSION

from .views import documents, results

REPORT, SUMMARY = PROJECT + "reports/<int:report_id>/", PROJECT + "summaries/<int:summary_id>/"

urlpatterns = [
    path(PERIOD + "results/", results.results, name="results"),
    path(PERIOD + "results/<str:key>/", results.results, name="step"),
    path(VERSION + "results/", results.results, name="version_results"),
    path(VERSION + "results/<str:key>/", results.results, name="version_step"),
    path(DESIGN + "summary/", documents.documents, name="design_summary"),
    path(SUMMARY, documents.download, name="download_summary"),
    path(SUMMARY + "status/", documents.status, name="summary_status"),
    path(PERIOD + "report/", documents.documents, name="report"),
    path(REPORT, documents.download, name="download_report"),
    path(REPORT + "status/", documents.status, name="report_status"),
]
