from django.db import migrations

from apps.common.migration_operations import NameReverseRelations


class Migration(migrations.Migration):
    dependencies = [("reports", "0001_initial")]

    operations = [
        NameReverseRelations("seal", period="seals", project="seals"),
        NameReverseRelations("designsummary", crediting_period="documents", job="%(class)s_documents", project="%(class)s_documents", version="documents"),
        NameReverseRelations("report", job="%(class)s_documents", period="documents", project="%(class)s_documents", version="documents"),
    ]
