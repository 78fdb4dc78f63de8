from django.db import migrations, models

from apps.common.migration_operations import NameReverseRelations


def link(field, to, related_name="%(class)ss"):
    return field(to, models.PROTECT, null=True, related_name=related_name)


PERIOD, VERSION = "monitoring.monitoringperiod", "verification.version"
DESIGN = "verification.designversion"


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
        migrations.AlterField("review", "period", link(models.ForeignKey, PERIOD)),
        migrations.AlterField("review", "version", link(models.OneToOneField, VERSION, "review")),
        migrations.AddField("review", "design", link(models.OneToOneField, DESIGN, "review")),
        migrations.AlterField("mark", "period", link(models.ForeignKey, PERIOD)),
        migrations.AlterField("mark", "version", link(models.ForeignKey, VERSION)),
        migrations.AddField("mark", "design", link(models.ForeignKey, DESIGN)),
        migrations.AlterField("sample", "size", models.PositiveIntegerField("rows")),
        migrations.AddConstraint(
            "mark",
            models.UniqueConstraint(fields=("design", "address", "by"), name="design_marked_once"),
        ),
    ]
