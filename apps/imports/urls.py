from django.urls import path

from apps.monitoring.urls import PERIOD
from apps.projects.urls import PROJECT

from .views import downloads, steps

IMPORT = PROJECT + "imports/<int:import_id>/"

urlpatterns = [
    path(PERIOD + "records/", downloads.records, name="records"),
    path(PERIOD + "records/<slug:kind>/export/", downloads.export, name="export_records"),
    path(PERIOD + "records/<slug:kind>/import/", steps.upload, name="import_records"),
    path(PERIOD + "records/<slug:kind>/xlsform/", downloads.xlsform, name="survey_form"),
    path(PERIOD + "records/<slug:kind>/sheet/", downloads.blank_sheet, name="survey_sheet"),
    path(IMPORT, steps.columns, name="import_columns"),
    path(IMPORT + "preview/", steps.preview, name="import_preview"),
    path(IMPORT + "rows/", steps.rows, name="import_rows"),
    path(IMPORT + "back/", steps.take_back, name="take_back_import"),
]
