import json
from typing import Any

from django.db import migrations, models

from calculations.models.configurations import configurations_in


def fill(apps: Any, schema_editor: Any) -> None:
    configuration = apps.get_model("calculations", "TestConfiguration")
    known = {field.attname for field in configuration._meta.concrete_fields}
    for name, owner in (("Revision", "product"), ("ModuleRevision", "module")):
        revisions = apps.get_model("calculations", name).objects
        for revision in revisions.filter(number=models.F(f"{owner}__revision_number")).iterator(
            100
        ):
            try:
                result = json.loads(revision.result_json) if owner == "product" else None
                rows = configurations_in(json.loads(revision.document), result)
            except (ValueError, LookupError, TypeError, AttributeError):
                continue  # a damaged record must not keep the others from opening
            key = {f"{owner}_id": getattr(revision, f"{owner}_id")}
            configuration.objects.bulk_create(
                configuration(**key, **{k: v for k, v in row.items() if k in known}) for row in rows
            )


class Migration(migrations.Migration):
    dependencies = [("calculations", "0003_test_configurations")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
