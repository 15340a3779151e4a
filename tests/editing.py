"""What the browser posts for an editor."""

import json

from calculations.forms.editor.module_editor import ModuleEditor
from calculations.forms.editor.product_editor import ProductEditor


def typed(editor):
    values = {field.name: field.value() for form in editor.fields for field in form}
    return {k: v for k, v in values.items() if v not in (None, False)} | {
        "table": editor.draft.model_dump()
    }


def typed_case(case):
    return typed(ProductEditor.of(case))


def typed_module(module):
    return typed(ModuleEditor.of(module))


def post(client, url, values, **more):
    return client.post(
        url, values | {"table": json.dumps(values["table"])} | more, headers={"HX-Request": "true"}
    )
