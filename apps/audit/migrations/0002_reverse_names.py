from django.db import migrations

from apps.common.migration_operations import NameReverseRelations


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial")]

    operations = [
        NameReverseRelations("logentry", project="log_entries", user="log_entries"),
    ]
