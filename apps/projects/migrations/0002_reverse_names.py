from django.db import migrations

from apps.common.migration_operations import NameReverseRelations


class Migration(migrations.Migration):
    dependencies = [("projects", "0001_initial")]

    operations = [
        NameReverseRelations("member", user="memberships", project="members"),
        NameReverseRelations("invitation", by="invitations", project="invitations"),
        NameReverseRelations("creditingperiod", project="crediting_periods"),
    ]
