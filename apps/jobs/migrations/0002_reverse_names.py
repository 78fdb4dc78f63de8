from django.db import migrations

from apps.common.migration_operations import NameReverseRelations


class Migration(migrations.Migration):
    dependencies = [("jobs", "0001_initial")]

    operations = [
        NameReverseRelations("job", project="jobs", requested_by="jobs"),
    ]
