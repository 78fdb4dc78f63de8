from django.db import migrations

from apps.common.migration_operations import NameReverseRelations


class Migration(migrations.Migration):
    dependencies = [("verification", "0002_personal_marks_and_deviations")]

    operations = [
        NameReverseRelations("buyerlink", by="%(class)ss", period="%(class)ss", project="%(class)ss"),
        NameReverseRelations("confirmation", by="%(class)ss", letter="confirmations", link="confirmation", period="%(class)ss", project="%(class)ss"),
        NameReverseRelations("designversion", by="%(class)ss", crediting_period="versions", project="%(class)ss", snapshot="design_version"),
        NameReverseRelations("designrevision", by="%(class)ss", project="%(class)ss", version="reopening"),
        NameReverseRelations("designdecision", by="%(class)ss", project="%(class)ss"),
        NameReverseRelations("finding", by="%(class)ss", design="%(class)ss", period="%(class)ss", project="%(class)ss", version="%(class)ss"),
        NameReverseRelations("privatenote", author="private_notes", period="private_notes", project="private_notes"),
        NameReverseRelations("response", attachment="responses", by="%(class)ss", finding="responses", period="responses", project="%(class)ss"),
        NameReverseRelations("version", by="%(class)ss", period="%(class)ss", project="%(class)ss"),
        NameReverseRelations("sample", by="%(class)ss", period="%(class)ss", project="%(class)ss", version="samples"),
        NameReverseRelations("review", by="%(class)ss", period="%(class)ss", project="%(class)ss"),
        NameReverseRelations("reopening", by="%(class)ss", period="%(class)ss", project="%(class)ss"),
        NameReverseRelations("mark", by="%(class)ss", period="%(class)ss", project="%(class)ss", version="%(class)ss"),
        NameReverseRelations("decision", by="%(class)ss", period="%(class)ss", project="%(class)ss"),
    ]
