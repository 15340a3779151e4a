"""Turn a sheet that was read into a product or a module."""

from collections.abc import Sequence
from typing import Any

from django import forms

from ..engine import Case, bounds, parse_case
from ..engine.case import Module
from ..engine.errors import refusal
from ..engine.reading import parse
from ..models import Lab
from ..sheets import radios
from ..sheets.audit import CONTRADICTION
from ..sheets.cover import Cover
from ..sheets.reading import Reading
from ..sheets.row_labels import labelled
from .editor.fields import DistanceField
from .layout import label_field

# A report's cover fills in these fields, as well as the name.
COVER_FIELDS = {
    "product": ("model", "report_number", "applicant", "address", "fcc_id", "ic_id"),
    "module": ("fcc_id", "ic_id"),
}


class ImportForm(forms.Form):
    name = label_field("Name", required=True)
    model = label_field("Model")
    fcc_id = label_field("FCC ID")
    ic_id = label_field("ISED number")
    applicant = label_field("Applicant")
    address = label_field("Applicant's address")
    report_number = label_field("Report number")
    distance_cm = DistanceField(label="Separation (cm), where the file gives none")
    existing = forms.ChoiceField(
        label="What is there now",
        choices=[
            ("keep", "Keep it, and add these rows"),
            ("replace", "Replace it with these rows"),
        ],
    )
    grouping = forms.ChoiceField(choices=radios.GROUPINGS.items())
    # These hold the rules and the population that an audit found the report to use.
    audited_rules = forms.CharField(required=False, widget=forms.HiddenInput)
    audited_population = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(
        self,
        *args: Any,
        fields: Sequence[str],
        reading: Reading,
        source: str,
        contradictions: Sequence[str] = (),
        **kwargs: Any,
    ) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {name: self.fields[name] for name in fields}
        self.reading, self.source, self.contradictions = reading, source, contradictions
        for name in {"distance_cm", "existing"} & set(fields):
            self.fields[name].widget.attrs["data-reread"] = True

    def radio_names(self) -> list[str]:
        """List each row's radio: the name that the user typed, or else the proposed one."""
        keys = (f"radio-{entry.key}" for entry in self.reading.entries if entry.row)
        return [
            self.data.get(key, "").strip()[: bounds.MAX_LABEL] or name
            for key, name in zip(keys, radios.proposed_names(self.reading.rows), strict=True)
        ]

    def _record(self, kept: Sequence[str], grouping: str = "") -> list[str]:
        columns = ((t, c) for t in self.reading.tables for c in t.columns if c.is_chosen)
        more = [
            f"{table.column_name(c)} was set to: {c.role.label} {c.unit}".strip()
            for table, c in columns
        ]
        more += [radios.GROUPINGS[grouping]] if grouping and "grouping" in self.fields else []
        against = (f"{CONTRADICTION} {each}" for each in self.contradictions)
        record = self.reading.record(self.source, *against, *more)
        return [*kept, *record][-bounds.MAX_IMPORT_NOTES :]

    def case(self, saved: Case | None, grouping: str = "") -> Case:
        chosen, rows, whole = self.cleaned_data, self.reading.rows, self.reading.case
        grouping = grouping or chosen.get("grouping", "named")
        names = self.radio_names() if grouping == "named" else radios.names_for(rows, grouping)
        if whole and (saved is None or chosen["existing"] == "replace"):
            identity = (
                saved.product.as_dict()
                if saved
                else whole.product.as_dict() | {"name": chosen["name"]}
            )
            notes = self._record(whole.import_notes)
            return parse_case(whole.as_dict() | {"product": identity, "import_notes": notes})
        if saved is None:
            lab, typed = Lab.get(), chosen.get("distance_cm") or radios.DEFAULT_DISTANCE_CM
            distance_cm = radios.shared_distance_cm(rows) or typed
            cover = Cover(**{key: chosen.get(key, "") for key in COVER_FIELDS["product"]})
            about = cover.as_case_data(chosen["name"])
            data = {
                "format": 1,
                "product": about["product"],
                "rules": chosen.get("audited_rules", "").split() or lab.rules,
                "population": chosen.get("audited_population") or "general",
                "report": about["report"] | {"paper": lab.paper},
                "distance_cm": distance_cm,
                "radios": radios.as_radios(rows, names, distance_cm),
                "import_notes": self._record([], grouping),
            }
            return parse_case(self.reading.conditions.put_into(data))
        data, new = saved.as_dict(), radios.as_radios(rows, names, saved.distance_cm)
        if chosen["existing"] == "replace":
            notes = self._record([], grouping)
            return parse_case(data | {"radios": new, "simultaneous": None, "import_notes": notes})
        if whole:
            new = [r.as_dict() | {"distance_cm": whole.distance_of(r)} for r in whole.radios]
        return parse_case(
            _joined(saved, new) | {"import_notes": self._record(saved.import_notes, grouping)}
        )

    def module(self, saved: Module | None) -> Module:
        rows = self.reading.rows
        if len(named := {row.radio for row in rows if row.radio}) > 1:
            raise refusal(
                f"The sheet names {len(named)} radios, and a module is one. Import it into a "
                "product, or set its radio column to “Not read” if they never transmit together."
            )
        numbers = {key: self.cleaned_data.get(key, "") for key in COVER_FIELDS["module"]}
        data = saved.as_dict() if saved else {"model": self.cleaned_data["name"]} | numbers
        kept = saved if saved and self.cleaned_data["existing"] == "keep" else None
        own = [*(kept.configurations if kept else ()), *labelled(rows)]
        notes = self._record(kept.import_notes if kept else [])
        return parse(Module, data | {"configurations": own, "import_notes": notes})


def _joined(saved: Case, new: list[dict[str, Any]]) -> dict[str, Any]:
    """Add radios to a saved case, where they transmit with every group.

    If there is no group, all radios are assumed to transmit together.
    """
    if clash := {radio.name for radio in saved.radios} & {radio["name"] for radio in new}:
        raise refusal(
            f"The product has a radio “{min(clash)}” already. Rename one, or replace all."
        )
    data, joining = saved.as_dict(), [{"radio": radio["name"]} for radio in new]
    groups = [g | {"members": g["members"] + joining} for g in data.get("simultaneous", ())]
    return data | {"radios": data["radios"] + new, "simultaneous": groups or None}
