import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

TEXTS = (
    "applicant",
    "applicant_address",
    "fcc_id",
    "report_number",
    "more_search",
    "listed_verdict",
    "listed_rule_verdicts",
)


class Migration(migrations.Migration):
    dependencies = [("calculations", "0007_market_numbers")]

    operations = [
        *(
            migrations.AddField("product", name, models.TextField(blank=True, default=""))
            for name in TEXTS
        ),
        migrations.AddField("product", "listed_ratio", models.FloatField(null=True)),
        migrations.AddField("product", "due", models.DateField(blank=True, null=True)),
        migrations.AddField(
            "product",
            "engineer",
            models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
    ]
