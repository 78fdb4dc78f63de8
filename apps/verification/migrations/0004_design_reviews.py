from django.db import migrations, models


def link(field, to, related_name="%(class)ss"):
    return field(to, models.PROTECT, null=True, related_name=related_name)


PERIOD, VERSION = "monitoring.monitoringperiod", "verification.version"
DESIGN = "verification.designversion"


class Migration(migrations.Migration):
    dependencies = [("verification", "0003_reverse_names")]

    operations = [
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
