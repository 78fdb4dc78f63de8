from django.urls import path

from apps.projects.urls import PROJECT

from .views import entry, evidence, instruments, months, periods, project_file, records

CREDITING = PROJECT + "crediting/<int:crediting>/"
PERIOD = PROJECT + "periods/<int:period>/"
INSTRUMENT = PROJECT + "instruments/<int:instrument_id>/"
CALIBRATION = PROJECT + "calibrations/<int:calibration_id>/"
FILE = PROJECT + "files/<int:evidence_id>/"
SECTION = PERIOD + "data/<slug:slug>/"

urlpatterns = [
    path("projects/import/", project_file.import_file, name="import_project"),
    path(PROJECT + "export/", project_file.export_file, name="export_project"),
    path(CREDITING, entry.fixed, name="fixed"),
    path(CREDITING + "check/", entry.check_fixed, name="check_fixed"),
    path(CREDITING + "edit/", periods.edit_crediting, name="edit_crediting"),
    path(CREDITING + "delete/", periods.delete_crediting, name="delete_crediting"),
    path(PROJECT + "periods/new/", periods.new_period, name="new_period"),
    path(PERIOD, periods.overview, name="period"),
    path(PERIOD + "edit/", periods.edit_period, name="edit_period"),
    path(PERIOD + "delete/", periods.delete_period, name="delete_period"),
    path(PERIOD + "notes/", periods.notes, name="notes"),
    path(PERIOD + "evidence/", evidence.evidence, name="evidence"),
    path(PERIOD + "values/<str:address>/", evidence.value, name="value"),
    path(PERIOD + "values/<str:address>/monthly/", months.readings, name="readings"),
    path(PERIOD + "year/", months.year, name="year"),
    path(PERIOD + "year/check/", months.check_year, name="check_year"),
    path(PERIOD + "records/<slug:kind>/spread/", records.spread, name="spread"),
    path(PERIOD + "records/<slug:kind>/", records.browse, name="browse"),
    path(PERIOD + "records/<slug:kind>/<int:row>/", records.correct, name="correct_record"),
    path(PERIOD + "records/<slug:kind>/add/", records.add, name="add_record"),
    path(PERIOD + "records/<slug:kind>/delete/", records.remove, name="remove_records"),
    path(PROJECT + "files/", evidence.files, name="files"),
    path(FILE, evidence.evidence_file, name="evidence_file"),
    path(FILE + "preview/", evidence.preview, name="preview"),
    path(FILE + "delete/", evidence.remove_file, name="remove_file"),
    path(PROJECT + "instruments/", instruments.instruments, name="instruments"),
    path(PROJECT + "instruments/new/", instruments.edit_instrument, name="new_instrument"),
    path(INSTRUMENT, instruments.instrument, name="instrument"),
    path(INSTRUMENT + "edit/", instruments.edit_instrument, name="edit_instrument"),
    path(INSTRUMENT + "delete/", instruments.delete_instrument, name="delete_instrument"),
    path(CALIBRATION + "edit/", instruments.edit_calibration, name="edit_calibration"),
    path(CALIBRATION + "delete/", instruments.delete_calibration, name="delete_calibration"),
    path(SECTION, entry.section, name="section"),
    path(SECTION + "check/", entry.check_section, name="check_section"),
    path(SECTION + "row/<slug:key>/", entry.new_row, name="new_row"),
]
