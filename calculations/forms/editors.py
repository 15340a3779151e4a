"""The product and module editors: fields and a table, read together into one validated whole."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple, Self

from django import forms
from django.http import QueryDict

from ..engine import Case, InputError, parse_case
from ..engine.case import Configuration, Group, Module, Radio, ReportOptions
from ..engine.errors import Problem
from ..engine.reading import parse
from ..history import library
from ..models import Lab
from ..parsing import quantities
from ..parsing.numbers import Unreadable, written
from .draft import Draft, GroupDraft, RadioDraft
from .fields import ConditionsForm, IdentityForm, ModuleForm, ReportForm
from .rows import (
    ASK_AGAIN,
    COLUMNS,
    DETAILS,
    RowReading,
    basis,
    cells_of,
    is_blank,
    is_plain,
    one_line,
    read_row,
)

_STILL_HOLDS = "does it hold for this row's present power, gain, frequency and distance?"
_RADIO_FIELDS = {"name": "Name", "fcc_id": "FCC ID", "ic_id": "IC number", "distance": "Distance"}


class Fault(NamedTuple):
    target: str  # "field:name", "radio:0:name", "row:0:3:power" or "group:1:spacing"
    where: str
    message: str
    answer: str = ""  # for a question: what the cell takes if the user says yes


class Editor:
    """After construction from a request, either `faults` is empty or there is no result."""

    def __init__(self, fields: Sequence[forms.Form], draft: Draft) -> None:
        self.fields = fields
        self.draft = draft
        self.faults: list[Fault] = []

    @cached_property
    def readings(self) -> list[list[RowReading | None]]:
        """None for a row that is blank or switched off."""
        return [
            [None if row.get("off") or is_blank(row) else read_row(row) for row in radio.rows]
            for radio in self.draft.radios
        ]

    def configurations(self, position: int) -> list[Configuration]:
        readings = self.readings[position]
        for index, reading in enumerate(readings):
            for cell, message in reading.errors.items() if reading else ():
                self._row_fault(position, index, cell, message)
        if not any(readings):
            where = self.draft.radios[position].name or "Configurations"
            self.faults.append(Fault(f"row:{position}:0:band", where, "needs at least one row"))
        return [each.configuration for each in readings if each and each.configuration]

    def _row_fault(
        self, position: int, index: int, cell: str, message: str, answer: str = ""
    ) -> None:
        row = f"{self.draft.radios[position].name}, row {index + 1}".removeprefix(", ")
        where = f"{row}, {(COLUMNS | DETAILS).get(cell, 'measured ratio')}"
        self.faults.append(Fault(f"row:{position}:{index}:{cell}", where, message, answer))

    def _cleaned(self) -> list[dict[str, Any]]:
        for form in self.fields:
            for name, errors in form.errors.items():
                self.faults.append(Fault(f"field:{name}", str(form[name].label), str(errors[0])))
        return [form.cleaned_data for form in self.fields]

    def distance_echoes(self) -> dict[str, str]:
        """What each distance that is not a plain number was understood as."""
        texts = [radio.distance for radio in self.draft.radios]
        texts += [form.data.get("distance_cm", "") for form in self.fields]
        echoes = {}
        for text in {text.strip() for text in texts if not is_plain(text)}:
            with suppress(Unreadable):
                echoes[text] = f"{quantities.distance_cm(text, 'cm'):.6g} cm"
        return echoes

    def show_as_typed(self) -> None:
        """Faults come with the results, so the fields are drawn without them."""
        self.fields = [type(form)(initial={f.name: f.data for f in form}) for form in self.fields]

    def refuse(self, error: InputError) -> None:
        self.faults += map(self._located, error.problems)

    def _located(self, problem: Problem) -> Fault:
        match problem.path:
            case ("radios", int(position), *rest):
                cell = str(rest[0]).removesuffix("_cm") if rest else "name"
                cell = cell if cell in _RADIO_FIELDS else "name"
                where = f"Radio {position + 1}, {_RADIO_FIELDS[cell]}"
                return Fault(f"radio:{position}:{cell}", where, problem.message)
            case ("simultaneous", int(position), *rest):
                cell = "spacing" if rest == ["antenna_spacing_cm"] else "name"
                message = (
                    "tick at least two radios, or remove it"
                    if rest == ["members"]
                    else problem.message
                )
                return Fault(f"group:{position}:{cell}", f"Group {position + 1}", message)
        for name in map(str, reversed(problem.path)):
            for form in self.fields:
                if name in form.fields:
                    return Fault(f"field:{name}", str(form[name].label), problem.message)
        return Fault("", problem.field.capitalize(), problem.message)


def _initial(values: dict[str, Any]) -> dict[str, Any]:
    return {
        name: one_line(value)
        if isinstance(value, str)
        else written(value)
        if isinstance(value, float)
        else value
        for name, value in values.items()
    }


def blank_radio(name: str) -> RadioDraft:
    return RadioDraft(name=name, rows=[{}])


def radio_draft(radio: Radio, distance_cm: float) -> RadioDraft:
    rows = [
        cells_of(row) | ({ASK_AGAIN: basis(row, distance_cm)} if row.evaluated else {})
        for row in radio.configurations
    ]
    rows += [cells_of(row) | {"off": "1"} for row in library.off_rows(radio)]
    return RadioDraft(
        name=one_line(radio.name),
        fcc_id=one_line(radio.fcc_id),
        ic_id=one_line(radio.ic_id),
        distance=written(radio.distance_cm) if radio.distance_cm else "",
        library=library.remembering(radio.library, []),
        rows=rows,
    )


def _group_draft(group: Group, positions: dict[str, int]) -> GroupDraft:
    spacing = group.antenna_spacing_cm
    draft = GroupDraft(
        name=one_line(group.name), spacing="" if spacing is None else written(spacing)
    )
    for member in group.members:
        bands = member.bands and [one_line(band) for band in member.bands]
        draft.members.setdefault(positions[member.radio], []).append(bands)
    return draft


class ProductEditor(Editor):
    FORMS = (IdentityForm, ConditionsForm, ReportForm)

    @classmethod
    def blank(cls, lab: Lab) -> Self:
        defaults = {name: field.default for name, field in Case.model_fields.items()}
        initial = defaults | ReportOptions().model_dump() | {"rules": lab.rules, "paper": lab.paper}
        return cls(
            [form(initial=initial) for form in cls.FORMS], Draft(radios=[blank_radio("Radio 1")])
        )

    @classmethod
    def of(cls, case: Case) -> Self:
        values = case.product.model_dump() | case.report.model_dump()
        initial = _initial(values | case.model_dump(include=set(ConditionsForm.base_fields)))
        positions = {radio.name: index for index, radio in enumerate(case.radios)}
        draft = Draft(
            radios=[radio_draft(radio, case.distance_of(radio)) for radio in case.radios],
            groups=None
            if case.simultaneous is None
            else [_group_draft(g, positions) for g in case.groups],
        )
        return cls([form(initial=initial) for form in cls.FORMS], draft)

    @classmethod
    def posted(cls, data: QueryDict) -> Self:
        return cls([form(data) for form in cls.FORMS], Draft.read(data.get("table", "")))

    def case(self, saved: Case | None = None) -> Case | None:
        """`saved` gives the orders that the form cannot show, so they count as no change."""
        identity, conditions, report = self._cleaned()
        radios = [self._radio(position) for position in range(len(self.draft.radios))]
        groups = None if self.draft.groups is None else list(self._groups(self.draft.groups))
        if self.faults:
            return None
        data = {
            "format": 1,
            "product": identity,
            "radios": radios,
            "simultaneous": groups,
            "report": report,
        }
        try:
            case = parse_case(data | conditions)
        except InputError as error:
            self.refuse(error)
            return None
        self._ask_again(case)
        return None if self.faults else _in_saved_order(case, saved) if saved else case

    def _distance(self, text: str, target: str, where: str) -> float | None:
        try:
            return quantities.distance_cm(text, "cm") if text.strip() else None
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
                radio.distance, f"radio:{position}:distance", f"{radio.name}, Distance"
            ),
            "library": library.remembering(radio.library, [row for row in off if row]),
            "configurations": self.configurations(position),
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
                    elif slot and not known.keys() & set(slot):  # gone, so let the case refuse it
                        members.append({"radio": radio.name.strip(), "bands": slot})
            spacing = self._distance(group.spacing, f"group:{index}:spacing", f"Group {index + 1}")
            yield {"name": group.name.strip(), "members": members, "antenna_spacing_cm": spacing}

    def _ask_again(self, case: Case) -> None:
        for position, radio in enumerate(case.radios):
            for index, reading in enumerate(self.readings[position]):
                if reading and reading.configuration and reading.configuration.evaluated:
                    now = basis(reading.configuration, case.distance_of(radio))
                    if reading.cells.get(ASK_AGAIN) != now:
                        self._row_fault(position, index, ASK_AGAIN, _STILL_HOLDS, now)


def _in_saved_order(case: Case, saved: Case) -> Case:
    def unordered(group: Group) -> object:
        return group.name, group.antenna_spacing_cm, sorted(map(repr, group.members))

    kept = {repr(unordered(group)): group for group in saved.groups}
    groups = case.simultaneous and [kept.get(repr(unordered(g)), g) for g in case.simultaneous]
    rules = saved.rules if set(saved.rules) == set(case.rules) else case.rules
    return case.model_copy(update={"rules": rules, "simultaneous": groups})


class ModuleEditor(Editor):
    @classmethod
    def of(cls, module: Module | None) -> Self:
        rows = [cells_of(row) for row in module.configurations] if module else [{}]
        initial = (
            _initial(module.model_dump()) | {"power_source": module.power_source} if module else {}
        )
        return cls([ModuleForm(initial=initial)], Draft(radios=[RadioDraft(rows=rows)]))

    @classmethod
    def posted(cls, data: QueryDict) -> Self:
        radios = Draft.read(data.get("table", "")).radios[:1]
        return cls([ModuleForm(data)], Draft(radios=radios or [RadioDraft()]))

    def module(self) -> Module | None:
        [values], rows = self._cleaned(), self.configurations(0)
        try:
            return None if self.faults else parse(Module, values | {"configurations": rows})
        except InputError as error:
            self.refuse(error)
            return None
