import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("calculations", "0002_rule_checks"),
    ]

    operations = [
        migrations.CreateModel(
            name="TestConfiguration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                ("radio", models.TextField()),
                ("band", models.TextField(blank=True)),
                ("mode", models.TextField(blank=True)),
                ("low_mhz", models.FloatField()),
                ("high_mhz", models.FloatField()),
                ("band_search", models.TextField(blank=True)),
                ("antenna_search", models.TextField(blank=True)),
                ("margin_db", models.FloatField(null=True)),
                (
                    "module",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="configurations",
                        to="calculations.radiomodule",
                    ),
                ),
                (
                    "product",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="configurations",
                        to="calculations.product",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("module__isnull", False), ("product", None)),
                            models.Q(("module", None), ("product__isnull", False)),
                            _connector="OR",
                        ),
                        name="one_owner",
                    )
                ],
            },
        ),
    ]
