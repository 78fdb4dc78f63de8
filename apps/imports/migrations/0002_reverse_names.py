from django.db import migrations

from apps.common.migration_operations import NameReverseRelations


class Migration(migrations.Migration):
    dependencies = [("imports", "0001_initial")]

    operations = [
        NameReverseRelations("import", by="imports", evidence="imports", job="imports", period="imports", project="imports"),
    ]
