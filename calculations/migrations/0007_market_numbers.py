from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("calculations", "0006_issued_files_and_lab_look"),
    ]

    operations = [
        migrations.AddField(
            model_name="issuedfile",
            name="own_number",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="lab",
            name="suffixes",
            field=models.JSONField(blank=True, default=dict),
        ),
    ]
