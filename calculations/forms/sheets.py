"""A sheet on its way in: uploaded or pasted, then carried in the page until it is confirmed."""

import base64
import binascii
from collections.abc import Sequence
from typing import Any

from django import forms

from ..engine import Case, InputError, bounds, parse_case
from ..engine.case import Module
from ..engine.errors import refusal
from ..engine.reading import parse
from ..engine.rules.model import POPULATIONS
from ..models import Lab
from ..sheets import radios
from ..sheets.files import read_grids
from ..sheets.grid import LIMITS
from ..sheets.headings import ROLES
from ..sheets.reading import Choices, Reading, read_sheet
from ..sheets.rows import SheetRow
from .fields import DistanceField
from .layout import grid, label_field, rule_choices
from .uploads import ContentField


class SheetForm(forms.Form):
    file = ContentField(
        "A file: XLSX, CSV or TSV", ".xlsx,.xlsm,.xls,.csv,.tsv,.txt", required=False
    )
    pasted = forms.CharField(
        label="Or a table pasted from Excel or Word, with its headings",
        required=False,
        strip=False,
        widget=forms.Textarea(attrs={"rows": 8, "wrap": "off"}),
    )
    carried = forms.CharField(required=False, widget=forms.HiddenInput)
    mark = forms.ChoiceField(
        label="Decimal mark",
        widget=forms.Select(attrs={"class": "form-select w-auto", "data-reread": True}),
        required=False,
        choices=[("", "As the sheet shows"), (".", "Point: 1,234.5"), (",", "Comma: 1.234,5")],
    )

    helper = grid({"file": 12}, {"pasted": 12})

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].help_text = LIMITS
        self.content = b""

    def reading(self, *, auditing: bool = False) -> Reading | None:
        """None, with an error on the form, if there is no sheet to show."""
        if not self.is_valid():
            return None
        data = self.cleaned_data
        try:
            self.content = (
                data["file"]
                or data["pasted"].strip("\r\n ").encode()
                or base64.b64decode(data["carried"])
            )
            if not self.content:
                raise refusal("Choose a file or paste a table.")
            reading = read_sheet(
                read_grids(self.content), self._choices(), data["mark"], auditing=auditing
            )
            return reading if reading.tables else reading.checked()
        except (InputError, binascii.Error) as error:
            self.add_error(None, str(error))
            return None

    @property
    def carry(self) -> str:
        return base64.b64encode(self.content).decode()

    def _choices(self) -> Choices:
        """The user's corrections: "column-0-3" is the fourth column of the first table."""
        found = {}
        for name in self.data:
            prefix, *place = name.split("-")
            role, _, unit = self.data[name].partition(":")
            is_choice = role in ROLES and unit in ("", *ROLES[role].units)
            if (
                prefix == "column"
                and len(place) == 2
                and all(map(str.isdecimal, place))
                and is_choice
            ):
                found[int(place[0]), int(place[1])] = role, unit
        return found


class ImportForm(forms.Form):
    name = label_field("Name", required=True)
    distance_cm = DistanceField(label="Separation (cm), where the sheet gives none")
    existing = forms.ChoiceField(
        label="What is there now",
        choices=[
            ("keep", "Keep it, and add these rows"),
            ("replace", "Replace it with these rows"),
        ],
    )
    grouping = forms.ChoiceField(
        label="Which rows belong to one radio?",
        widget=forms.RadioSelect,
        choices=[
            (
                "separate",
                "Each row is its own radio, and all add up. This never understates the sum.",
            ),
            (
                "named",
                "As proposed, or corrected, above. Rows of one radio do not add up.",
            ),
        ],
    )

    def __init__(self, *args: Any, fields: Sequence[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {name: self.fields[name] for name in fields}

    def radio_names(self, rows: Sequence[SheetRow]) -> list[str]:
        """What the preview shows: the proposal, or what the user has made of it."""
        keys = (f"radio-{row.cells.table.sheet}-{row.cells.line.number}" for row in rows)
        return [
            self.data.get(key, name).strip()
            for key, name in zip(keys, radios.proposed_names(rows), strict=True)
        ]

    def case(self, rows: Sequence[SheetRow], saved: Case | None) -> Case:
        chosen = self.cleaned_data
        separate = radios.separate_names(rows)
        names = separate if chosen.get("grouping") == "separate" else self.radio_names(rows)
        names = [name[: bounds.MAX_LABEL] or own for name, own in zip(names, separate, strict=True)]
        if saved is None:
            lab = Lab.get()
            distance_cm = radios.shared_distance_cm(rows) or chosen["distance_cm"]
            data = {
                "format": 1,
                "product": {"name": chosen["name"]},
                "rules": lab.rules,
                "report": {"paper": lab.paper},
            }
            return parse_case(
                data
                | {"distance_cm": distance_cm, "radios": radios.as_radios(rows, names, distance_cm)}
            )
        data, new = saved.as_dict(), radios.as_radios(rows, names, saved.distance_cm)
        if chosen["existing"] == "replace":
            return parse_case(data | {"radios": new, "simultaneous": None})
        if clash := {radio.name for radio in saved.radios} & set(names):
            raise refusal(
                f"The product has a radio “{min(clash)}” already. Rename one, or replace all."
            )
        # A radio added later joins every group, or makes one.
        joining = [{"radio": radio["name"]} for radio in new]
        groups = [
            group | {"members": group["members"] + joining}
            for group in data.get("simultaneous", ())
        ]
        return parse_case(data | {"radios": data["radios"] + new, "simultaneous": groups or None})

    def module(self, rows: Sequence[SheetRow], saved: Module | None) -> Module:
        if len(named := {row.radio for row in rows if row.radio}) > 1:
            raise refusal(
                f"The sheet names {len(named)} radios, and a module is one. Import it into a "
                "product, or set its radio column to “Not read” if they never transmit together."
            )
        data = saved.as_dict() if saved else {"model": self.cleaned_data["name"]}
        kept = saved.configurations if saved and self.cleaned_data["existing"] == "keep" else []
        return parse(
            Module, data | {"configurations": [*kept, *(row.configuration for row in rows)]}
        )


class AuditForm(forms.Form):
    rule = forms.ChoiceField(label="Rule set, where a heading names none", choices=rule_choices)
    population = forms.ChoiceField(choices=POPULATIONS.items())
    distance_cm = DistanceField(
        label="Separation (cm), if not in the sheet",
        initial=Case.model_fields["distance_cm"].default,
    )

    helper = grid({"rule": 4, "population": 4, "distance_cm": 4})
