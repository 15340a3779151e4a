from typing import Any

from django.db import migrations

from calculations.history.listing import fill_in


def fill(apps: Any, schema_editor: Any) -> None:
    names = ("Product", "Revision", "IssuedReport", "IssuedFile")
    fill_in(*(apps.get_model("calculations", name) for name in names))


class Migration(migrations.Migration):
    dependencies = [("calculations", "0008_job_list")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
