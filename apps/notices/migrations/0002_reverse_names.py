from django.db import migrations

from apps.common.migration_operations import NameReverseRelations


class Migration(migrations.Migration):
    dependencies = [("notices", "0001_initial")]

    operations = [
        NameReverseRelations("mail", job="mails", project="mails"),
        NameReverseRelations("notice", member="notices"),
    ]
