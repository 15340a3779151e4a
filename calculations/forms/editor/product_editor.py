"""Fill the editor from a case, and read a case back from what was typed."""

from collections.abc import Iterator
from typing import Any, Self

from django.http import QueryDict

from ...engine import Case, InputError, parse_case
from ...engine.case import Group, Radio, ReportOptions
from ...history import library
from ...models import Lab
from ...parsing import quantities
from ...parsing.numbers import Unreadable, written
from .antennas import antenna_cells
from .base import Editor, Fault, initial_of
from .draft import Draft, GroupDraft, RadioDraft
from .fields import REPORT_TEXTS, ConditionsForm, CoverForm, FamilyForm, IdentityForm, ReportForm
from .rows import ASK_AGAIN, basis, cells_of, one_line, read_row

_STILL_HOLDS = (
    "does it hold for this row's present power, gain, frequency and distance, and for this "
    "population and part of the body?"
)


def named(data: QueryDict) -> QueryDict:
    """Fill in a missing name, since a product needs one to be saved but not to show results."""
    copy = data.copy()
    copy["name"] = data.get("name", "").strip() or "Unnamed product"
    return copy


def blank_radio(name: str) -> RadioDraft:
    return RadioDraft(name=name, rows=[{}])


def radio_draft(radio: Radio, case: Case | None = None) -> RadioDraft:
    """Turn a radio into a draft. Its measured ratios count as confirmed for `case`, if given."""
    rows = [
        cells_of(row)
        | ({ASK_AGAIN: basis(row, case, radio)} if case and row.evaluated_rules else {})
        for row in radio.configurations
    ]
    rows += [cells_of(row) | {"off": "1"} for row in library.off_rows(radio)]
    antennas = [antenna_cells(each) for each in radio.antennas]
    if held := library.linked(radio.library):
        own = {each.name for each in radio.antennas}
        spare = (each for each in held.content.antennas if each.name not in own)
        antennas += [antenna_cells(each) | {"off": "1"} for each in spare]
    return RadioDraft(
        name=one_line(radio.name),
        fcc_id=one_line(radio.fcc_id),
        ic_id=one_line(radio.ic_id),
        distance=written(radio.distance_cm) if radio.distance_cm else "",
        library=library.remembering(radio.library, []),
        rows=rows,
        antennas=antennas,
    )


def group_draft(group: Group, positions: dict[str, int]) -> GroupDraft:
    spacing = group.antenna_spacing_cm
    draft = GroupDraft(
        name=one_line(group.name), spacing="" if spacing is None else written(spacing)
    )
    for member in group.members:
        bands = member.bands and [one_line(band) for band in member.bands]
        draft.members.setdefault(positions[member.radio], []).append(bands)
    return draft


class ProductEditor(Editor):
    FORMS = (IdentityForm, ConditionsForm, ReportForm, FamilyForm, CoverForm)

    @classmethod
    def blank(cls, lab: Lab) -> Self:
        defaults = {name: field.default for name, field in Case.model_fields.items()}
        initial = defaults | ReportOptions().model_dump() | {"rules": lab.rules, "paper": lab.paper}
        initial["fcc_procedure"] = "auto"
        return cls(
            [form(initial=initial) for form in cls.FORMS], Draft(radios=[blank_radio("Radio 1")])
        )

    @classmethod
    def of(cls, case: Case) -> Self:
        values = case.product.model_dump() | case.report.model_dump()
        initial = initial_of(values | case.model_dump(include=set(ConditionsForm.base_fields)))
        # These keep their line breaks.
        initial |= {name: values[name] for name in (*REPORT_TEXTS, "description")}
        positions = {radio.name: index for index, radio in enumerate(case.radios)}
        draft = Draft(
            radios=[radio_draft(radio, case) for radio in case.radios],
            groups=None
            if case.simultaneous is None
            else [group_draft(g, positions) for g in case.groups],
            answers=case.answers,
        )
        return cls([form(initial=initial) for form in cls.FORMS], draft)

    @classmethod
    def posted(cls, data: QueryDict) -> Self:
        return cls([form(data) for form in cls.FORMS], Draft.read(data.get("table", "")))

    def case(self, saved: Case | None = None) -> Case | None:
        """Build the case, or record the faults and return None.

        `saved` supplies what the form does not hold: the order of the rules and of each group's
        members, and the notes of earlier imports.
        """
        identity, conditions, report, family, cover = self.cleaned()
        radios = [self._radio(position) for position in range(len(self.draft.radios))]
        groups = None if self.draft.groups is None else list(self._groups(self.draft.groups))
        if self.faults:
            return None
        data = {
            "format": 1,
            "product": identity | family | cover,
            "radios": radios,
            "simultaneous": groups,
            "report": report,
            "claims_exemption": bool(
                saved and saved.claims_exemption and report.get("by_exemption")
            ),
            "answers": self.draft.answers,
            "import_notes": self.draft.notes_after(saved.import_notes if saved else []),
        }
        try:
            case = parse_case(data | conditions)
        except InputError as error:
            self.refuse(error)
            return None
        self._ask_again(case)
        if self.faults:
            return None
        return _in_saved_order(case, saved) if saved else case

    def finished_rows(self) -> tuple[Case, list[tuple[int, int]]] | None:
        """Build a case from only the rows that have no fault, after `case` has failed.

        Nothing in it transmits together. The position of each row is returned beside it.
        """
        targets = {":".join(fault.target.split(":")[:3]) for fault in self.faults}
        if not self.faults or not (conditions := self.fields[1]).is_valid():
            return None
        radios, places, faults = [], [], list(self.faults)
        for position, readings in enumerate(self.readings):
            if f"radio:{position}:distance" in targets or any(
                t.startswith(f"antenna:{position}:") for t in targets
            ):
                continue
            radio: dict[str, Any] = self._radio(position)
            radio |= {"name": str(position), "fcc_id": "", "ic_id": ""}
            rows = {
                index: row
                for index, reading in enumerate(readings)
                if reading
                and (row := reading.configuration)
                and f"row:{position}:{index}" not in targets
                if not row.evaluated_rules  # Nobody has confirmed the measurement for these inputs.
                if row.has_gain_among(radio["antennas"])
            }
            if rows:
                radios.append(radio | {"configurations": list(rows.values())})
            places += [(position, index) for index in rows]
        self.faults = faults
        data = {
            "format": 1,
            "product": {"name": "Unfinished"},
            "radios": radios,
            "simultaneous": [],
        }
        try:
            return parse_case(data | conditions.cleaned_data), places
        except InputError:
            return None

    def _distance(self, text: str, target: str, where: str) -> float | None:
        parser = quantities.distance_cm if target.endswith("spacing") else quantities.separation_cm
        try:
            return parser(text, "cm") if text.strip() else None
        except Unreadable as error:
            self.faults.append(Fault(target, where, str(error)))
            return None

    def _radio(self, position: int) -> dict[str, Any]:
        radio = self.draft.radios[position]
        off = (read_row(row).configuration for row in radio.rows if row.get("off"))
        return {
            "name": radio.name.strip(),
            "fcc_id": radio.fcc_id.strip(),
            "ic_id": radio.ic_id.strip(),
            "distance_cm": self._distance(
                radio.distance, f"radio:{position}:distance", f"{radio.name}, Separation"
            ),
            "library": library.remembering(radio.library, [row for row in off if row]),
            "configurations": self.configurations(position),
            "antennas": self.antennas(position),
        }

    def _groups(self, groups: list[GroupDraft]) -> Iterator[dict[str, Any]]:
        for index, group in enumerate(groups):
            members = []
            for position, slots in sorted(group.members.items()):
                radio = self.draft.radios[position]
                known = {row.get("band", "").strip(): not row.get("off") for row in radio.rows}
                for slot in slots:
                    bands = slot and [band for band in slot if known.get(band)]
                    if bands != []:
                        members.append({"radio": radio.name.strip(), "bands": bands})
                    elif slot and not known.keys() & set(slot):
                        # The bands no longer exist, so the case will refuse them.
                        members.append({"radio": radio.name.strip(), "bands": slot})
            spacing = self._distance(group.spacing, f"group:{index}:spacing", f"Group {index + 1}")
            yield {"name": group.name.strip(), "members": members, "antenna_spacing_cm": spacing}

    def _ask_again(self, case: Case) -> None:
        """Ask the user to confirm each measured ratio whose inputs have changed."""
        for position, radio in enumerate(case.radios):
            for index, reading in enumerate(self.readings[position]):
                if reading and reading.configuration and reading.configuration.evaluated_rules:
                    now = basis(reading.configuration, case, radio)
                    if reading.cells.get(ASK_AGAIN) != now:
                        self.row_fault(position, index, ASK_AGAIN, _STILL_HOLDS, now)


def _in_saved_order(case: Case, saved: Case) -> Case:
    """Keep the saved order of rules and group members, so that no false change is shown."""

    def unordered(group: Group) -> object:
        return group.name, group.antenna_spacing_cm, sorted(map(repr, group.members))

    kept = {repr(unordered(group)): group for group in saved.groups}
    groups = case.simultaneous and [kept.get(repr(unordered(g)), g) for g in case.simultaneous]
    rules = saved.rules if set(saved.rules) == set(case.rules) else case.rules
    return case.model_copy(update={"rules": rules, "simultaneous": groups})
