from django.db import migrations, models

from apps.common.migration_operations import NameReverseRelations

KINDS = [
    ("monitoring", "Monitoring report"),
    ("workbook", "Calculation workbook"),
    ("verification", "Verification report"),
    ("summary", "Project design summary"),
    ("pack", "Audit pack"),
]


class Migration(migrations.Migration):
    dependencies = [("reports", "0001_initial")]

    operations = [
        NameReverseRelations("seal", period="seals", project="seals"),
        NameReverseRelations("designsummary", crediting_period="documents", job="%(class)s_documents", project="%(class)s_documents", version="documents"),
        NameReverseRelations("report", job="%(class)s_documents", period="documents", project="%(class)s_documents", version="documents"),
        migrations.AlterField("report", "kind", models.CharField(choices=KINDS, max_length=20)),
        migrations.AddField(
            "designsummary",
            "kind",
            models.CharField(choices=KINDS, max_length=20, default="summary"),
            preserve_default=False,
        ),
        migrations.RemoveConstraint("designsummary", "one_summary_each"),
        migrations.AddConstraint(
            "designsummary",
            models.UniqueConstraint(fields=("version", "kind"), name="one_design_document_of_a_kind"),
        ),
        migrations.AddConstraint(
            "designsummary",
            models.UniqueConstraint(
                fields=("crediting_period", "kind"),
                condition=models.Q(version=None),
                name="one_design_draft_of_a_kind",
            ),
        ),
        migrations.AlterField(
            "seal",
            "period",
            models.ForeignKey(
                "monitoring.monitoringperiod", models.PROTECT, null=True, related_name="seals"
            ),
        ),
    ]
