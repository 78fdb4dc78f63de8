from django.urls import path

from apps.projects.urls import PROJECT

from .views import entry, files, periods

CREDITING = PROJECT + "crediting/<int:number>/"
PERIOD = PROJECT + "periods/<int:number>/"
SECTION = PERIOD + "data/<slug:slug>/"

urlpatterns = [
    path("projects/import/", files.import_file, name="import_project"),
    path(PROJECT + "export/", files.export_file, name="export_project"),
    path(PROJECT + "crediting/new/", periods.new_crediting, name="new_crediting"),
    path(CREDITING, entry.fixed, name="fixed"),
    path(CREDITING + "check/", entry.check_fixed, name="check_fixed"),
    path(CREDITING + "edit/", periods.edit_crediting, name="edit_crediting"),
    path(CREDITING + "delete/", periods.delete_crediting, name="delete_crediting"),
    path(PROJECT + "periods/new/", periods.new_period, name="new_period"),
    path(PERIOD, periods.overview, name="period"),
    path(PERIOD + "edit/", periods.edit_period, name="edit_period"),
    path(PERIOD + "delete/", periods.delete_period, name="delete_period"),
    path(PERIOD + "notes/", periods.notes, name="notes"),
    path(SECTION, entry.section, name="section"),
    path(SECTION + "check/", entry.check_section, name="check_section"),
    path(SECTION + "row/<slug:key>/", entry.new_row, name="new_row"),
]
