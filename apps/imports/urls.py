from django.urls import path

from apps.monitoring.urls import PERIOD
from apps.projects.urls import PROJECT

from . import views

IMPORT = PROJECT + "imports/<int:import_id>/"

urlpatterns = [
    path(PERIOD + "records/", views.records, name="records"),
    path(PERIOD + "records/<slug:kind>/export/", views.export, name="export_records"),
    path(PERIOD + "records/<slug:kind>/import/", views.upload, name="import_records"),
    path(IMPORT, views.columns, name="import_columns"),
    path(IMPORT + "preview/", views.preview, name="import_preview"),
    path(IMPORT + "back/", views.take_back, name="take_back_import"),
]
