"""An editor reads its fields and its table together into one validated case or module."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from django import forms

from ...engine import InputError
from ...engine.case import Antenna, Configuration
from ...engine.errors import Problem
from ...engine.rules import RULE_SETS
from ...engine.rules.model import MARKETS
from ...parsing import quantities
from ...parsing.numbers import Unreadable, written
from .antennas import FIELDS, is_shipped, read_antenna
from .draft import Draft
from .rows import LABELS, RowReading, cell_of, is_blank, is_plain, one_line, read_row

_RADIO_FIELDS = {
    "name": "Name",
    "fcc_id": "FCC ID",
    "ic_id": "ISED number",
    "distance": "Separation",
}


class Fault(NamedTuple):
    target: str  # "field:name", "radio:0:name", "row:0:3:power" or "group:1:spacing"
    where: str
    message: str
    answer: str = ""  # If the fault is a question, the cell takes this text when the user says yes.


class Editor:
    """An editor that was built from a request gives a result only if `faults` is empty."""

    def __init__(self, fields: Sequence[forms.Form], draft: Draft) -> None:
        self.fields = fields
        self.draft = draft
        self.faults: list[Fault] = []

    @cached_property
    def readings(self) -> list[list[RowReading | None]]:
        """Read each radio's rows. A row that is blank or switched off gives None."""
        return [
            [None if row.get("off") or is_blank(row) else read_row(row) for row in radio.rows]
            for radio in self.draft.radios
        ]

    @cached_property
    def markets(self) -> list[str]:
        """List the markets that are chosen. A module has no such choice, so it has them all."""
        for form in self.fields:
            if "rules" in form.fields:
                chosen = (RULE_SETS.get(rule) for rule in form["rules"].value() or ())
                return list(dict.fromkeys(r.market_id for r in chosen if r and r.market_id))
        return list(MARKETS)

    def configurations(self, position: int) -> list[Configuration]:
        readings = self.readings[position]
        for index, reading in enumerate(readings):
            for cell, message in reading.errors.items() if reading else ():
                self.row_fault(position, index, cell, message)
        if not any(readings):
            where = self.draft.radios[position].name or "Configurations"
            self.faults.append(Fault(f"row:{position}:0:band", where, "needs at least one row"))
        return [each.configuration for each in readings if each and each.configuration]

    def antennas(self, position: int) -> list[Antenna]:
        found = []
        for index in self._shipped(position):
            try:
                found.append(read_antenna(self.draft.radios[position].antennas[index]))
            except InputError as error:
                self.faults += (self._in_antenna(position, index, each) for each in error.problems)
        return found

    def _shipped(self, position: int) -> list[int]:
        return [
            i for i, each in enumerate(self.draft.radios[position].antennas) if is_shipped(each)
        ]

    def _in_antenna(self, position: int, index: int, problem: Problem) -> Fault:
        cell = str(problem.path[0])
        antenna = f"{self.draft.radios[position].name}, antenna {index + 1}".removeprefix(", ")
        return Fault(
            f"antenna:{position}:{index}:{cell}", f"{antenna}, {FIELDS[cell][0]}", problem.message
        )

    @cached_property
    def places(self) -> list[tuple[int, int]]:
        """List where each of the case's configurations is, as the positions of radio and row."""
        return [
            (position, index)
            for position, readings in enumerate(self.readings)
            for index, reading in enumerate(readings)
            if reading
        ]

    def row_fault(
        self, position: int, index: int, cell: str, message: str, answer: str = ""
    ) -> None:
        self.faults.append(self._in_row(position, index, cell, message)._replace(answer=answer))

    def _in_row(self, position: int, index: int, cell: str, message: str) -> Fault:
        row = f"{self.draft.radios[position].name}, row {index + 1}".removeprefix(", ")
        where = f"{row}, {LABELS.get(cell, 'measured ratio')}"
        return Fault(f"row:{position}:{index}:{cell}", where, message)

    def cleaned(self) -> list[dict[str, Any]]:
        for form in self.fields:
            for name, errors in form.errors.items():
                self.faults.append(Fault(f"field:{name}", str(form[name].label), str(errors[0])))
        return [form.cleaned_data for form in self.fields]

    def distance_echoes(self) -> dict[str, str]:
        """Say how each distance that is not a plain number was understood."""
        texts = [radio.distance for radio in self.draft.radios]
        texts += [form.data.get("distance_cm", "") for form in self.fields]
        echoes = {}
        for text in {text.strip() for text in texts}:
            with suppress(Unreadable):
                if not quantities.distance_cm(text, "cm"):
                    echoes[text] = f"in contact: taken as {quantities.separation_cm(text, 'cm')} cm"
                elif not is_plain(text):
                    echoes[text] = f"{quantities.distance_cm(text, 'cm'):.6g} cm"
        return echoes

    def show_as_typed(self) -> None:
        """Redraw the fields as typed, without their errors, which are shown with the results."""
        self.fields = [type(form)(initial={f.name: f.data for f in form}) for form in self.fields]

    def retype(self, name: str, text: str) -> None:
        for form in self.fields:
            form.data = form.data.copy()  # type: ignore[attr-defined]
            form.data[name] = text

    def refuse(self, error: InputError) -> None:
        self.faults += map(self._located, error.problems)

    def _located(self, problem: Problem) -> Fault:
        """Turn a problem in the case into a fault that points at its field or cell."""
        is_modules = problem.path[:1] in (("configurations",), ("antennas",))
        match ("radios", 0, *problem.path) if is_modules else problem.path:
            case ("radios", int(position), "antennas", int(antenna), *rest) if rest:
                index = self._shipped(position)[antenna]
                return self._in_antenna(position, index, Problem(tuple(rest), problem.message))
            case ("radios", int(position), "configurations", int(row), *rest) if rest:
                index = [index for radio, index in self.places if radio == position][row]
                return self._in_row(position, index, cell_of(tuple(rest)), problem.message)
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


def initial_of(values: dict[str, Any]) -> dict[str, Any]:
    return {name: _as_typed(value) for name, value in values.items()}


def _as_typed(value: Any) -> Any:
    if isinstance(value, str):
        return one_line(value)
    return written(value) if isinstance(value, float) else value
