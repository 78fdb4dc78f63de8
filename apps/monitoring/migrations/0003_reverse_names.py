from django.db import migrations

from apps.common.migration_operations import NameReverseRelations


class Migration(migrations.Migration):
    dependencies = [("monitoring", "0002_row_edits")]

    operations = [
        NameReverseRelations("evidence", project="evidence"),
        NameReverseRelations("instrument", project="instruments"),
        NameReverseRelations("calibration", project="calibrations", evidence="calibrations", instrument="calibrations"),
        NameReverseRelations("monitoringperiod", crediting_period="periods", diagram="diagram_of", project="periods", snapshot="period"),
        NameReverseRelations("citation", crediting_period="%(class)ss", project="%(class)ss", evidence="citations", period="%(class)ss"),
        NameReverseRelations("recordset", period="record_sets", project="record_sets"),
        NameReverseRelations("snapshot", project="snapshots"),
        NameReverseRelations("snapshotfile", evidence="snapshot_files", project="snapshot_files", snapshot="snapshot_files"),
        NameReverseRelations("value", crediting_period="%(class)ss", period="%(class)ss", project="%(class)ss"),
    ]
