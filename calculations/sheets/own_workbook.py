"""Restores the case that our own workbook carries, with the cells that were edited since."""

import json
import math
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from ..engine import Case, InputError, parse_case, read_case
from ..engine.antennas import with_worst_antenna
from ..engine.case import MEASUREMENT_KEYS, Configuration, Radio
from ..engine.errors import refusal
from ..engine.rules import RULE_SETS
from ..parsing.numbers import written
from . import radios
from .grid import Grid
from .roles import ColumnRole
from .rows import SheetRow
from .tables import SheetTable, bare_number
from .workbook import (
    ANTENNAS_SHEET,
    CASE_SHEET,
    CONDITIONS,
    EXPORT_SHEETS,
    GROUPS_SHEET,
    PRODUCT,
    SUMMARY_SHEET,
)

_PIECE = 30_000  # a cell holds 32,767 characters
_EDGE = "|"  # keeps a piece's spaces, and makes it no formula

_ANTENNA_FIGURES = range(2, 6)  # columns: the range, the gain and the loss


def case_cells(case: Case) -> list[str]:
    text = json.dumps(case.as_dict(), separators=(",", ":")).replace("_x", "\\u005fx")
    return [f"{_EDGE}{text[i : i + _PIECE]}{_EDGE}" for i in range(0, len(text), _PIECE)]


def is_ours(grids: Sequence[Grid]) -> bool:
    return {grid.name for grid in grids} >= set(EXPORT_SHEETS)


def is_unchanged(tables: Sequence[SheetTable]) -> bool:
    """Say whether the sheet still has the shape that we gave it, so nothing need be asked."""
    lines = [line for table in tables for line in table.lines]
    return (
        len(tables) == 1
        and not tables[0].below
        and not any(cell.struck for line in lines for cell in line.cells)
        and all(
            c.is_known and c.role is not ColumnRole.OTHER_POWER
            for c in tables[0].columns
            if c.heading or any(tables[0].texts(c))
        )
    )


def whole_case(grids: Sequence[Grid], rows: Sequence[SheetRow], notes: list[str]) -> Case:
    sheets = {grid.name: grid for grid in grids}
    summary = {line.at(0).text: line.at(1).text for line in sheets[SUMMARY_SHEET].lines}
    conditions: dict[str, Any] = {
        k: summary[label] for k, label in CONDITIONS.items() if summary.get(label)
    }
    if "reflection_factor" in conditions:
        conditions["reflection_factor"] = bare_number(conditions["reflection_factor"])
    names = [row.radio or own for row, own in zip(rows, radios.separate_names(rows), strict=True)]
    try:
        if CASE_SHEET not in sheets:
            notes.append(
                "This workbook is from version 1.0, which did not store the FCC procedure, antenna "
                "spacings, IDs or report options. Check them."
            )
            return parse_case(_from_the_sheets(sheets, summary, rows, names) | conditions)
        stored = read_case("".join(line.text[1:-1] for line in sheets[CASE_SHEET].lines).encode())
        if ANTENNAS_SHEET in sheets:
            _refuse_edited_antennas(stored, sheets[ANTENNAS_SHEET])
        return parse_case(_edited(stored, conditions, rows, names, notes))
    except InputError as error:
        raise refusal(f"The product in this workbook cannot be restored: {error}") from None


def _refuse_edited_antennas(stored: Case, sheet: Grid) -> None:
    """Refuse an edited antenna. They come from the case, so the edit would be lost."""
    exported = [
        (*gain.span_mhz, gain.gain_dbi, antenna.cable_loss_db)
        for radio in stored.radios
        for antenna in radio.antennas
        for gain in antenna.gains
    ]
    for line, figures in zip_longest(sheet.lines[1:], exported):
        if line is None:
            return  # the antennas of lines that were removed still count
        found = (bare_number(line.at(index).text) for index in _ANTENNA_FIGURES)
        if figures is None or not all(
            now is not None and math.isclose(now, before, rel_tol=1e-9, abs_tol=1e-9)
            for now, before in zip(found, figures, strict=True)
        ):
            raise refusal(
                f"row {line.number} of the sheet {ANTENNAS_SHEET} was edited. Undo that, and "
                "change the antenna after the import"
            )


def _groups_in(sheet: Grid, bands: dict[str, set[str]]) -> list[dict[str, Any]]:
    """Read the groups of the first rule set. Each ends with the line of its total."""
    lines = [[line.at(i).text for i in range(4)] for line in sheet.lines[1:]]
    groups: list[dict[str, Any]] = []
    members: list[dict[str, Any]] = []
    for name, rule, radio, listed in lines:
        if rule != lines[0][1]:
            continue
        if radio in bands and listed:
            chosen = [band for band in sorted(bands[radio]) if f", {band}, " in f", {listed}, "]
            members.append({"radio": radio, "bands": chosen or None})
            continue
        if len(members) > 1:
            groups.append({"name": name, "members": members})
        members = []
    return groups


def _from_the_sheets(
    sheets: dict[str, Grid], summary: dict[str, str], rows: Sequence[SheetRow], names: list[str]
) -> dict[str, Any]:
    """Rebuild the case of a workbook from version 1.0, which did not carry one."""
    rules = [rule.id for label in summary for rule in RULE_SETS.values() if rule.name == label]
    distance_cm = radios.shared_distance_cm(rows) or radios.DEFAULT_DISTANCE_CM
    own = radios.as_radios(rows, names, distance_cm)
    bands = {each["name"]: {row.band for row in each["configurations"]} for each in own}
    groups = _groups_in(sheets[GROUPS_SHEET], bands)
    # A radio that no group names may have been added since, so nothing is assumed of it.
    named = {member["radio"] for group in groups for member in group["members"]}
    return {
        "format": 1,
        "product": {"name": summary.get(PRODUCT) or "Imported product"},
        "distance_cm": distance_cm,
        "radios": own,
        "simultaneous": groups if named == set(bands) else None,
    } | ({"rules": rules} if rules else {})


def _as_exported(row: Configuration) -> str:
    """Write a row so that it compares equal after a trip through the workbook.

    Cells keep 15 digits, and neither a text's outer spaces nor its line ends.
    """

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: plain(each) for key, each in sorted(value.items())}
        if isinstance(value, list):
            return [plain(each) for each in value]
        return f"{value:.12g}" if isinstance(value, int | float) else " ".join(str(value).split())

    return repr(plain(row.as_dict()))


def _edited(
    stored: Case,
    conditions: dict[str, Any],
    rows: Sequence[SheetRow],
    names: list[str],
    notes: list[str],
) -> dict[str, Any]:
    before = {" ".join(radio.name.split()): radio for radio in stored.radios}
    is_same_use = all(
        conditions.get(k, getattr(stored, k)) == getattr(stored, k)
        for k in ("population", "body_part")
    )
    found = []
    for read in radios.as_radios(rows, names, stored.distance_cm):
        if (radio := before.get(read["name"])) is None:
            notes.append(
                f"The radio “{read['name']}” is new in the workbook, and joins every group."
            )
            found.append(read)
            continue
        distance_cm = read["distance_cm"] or stored.distance_cm
        holds = is_same_use and distance_cm >= stored.distance_of(radio)
        own = list(_rows_of(radio, read["configurations"], notes, measurements_hold=holds))
        changes: dict[str, Any] = {"configurations": own}
        if written(distance_cm) != f"{stored.distance_of(radio):.15g}":
            changes["distance_cm"] = read["distance_cm"]
        if own != radio.configurations:
            changes["library"] = None
        found.append(radio.as_dict() | changes)
    groups = None if stored.simultaneous is None else list(_regrouped(stored, found))
    if stored.simultaneous == [] and any(each["name"] not in before for each in found):
        groups = None
    return stored.as_dict() | conditions | {"radios": found, "simultaneous": groups}


def _rows_of(
    radio: Radio, read: list[Configuration], notes: list[str], *, measurements_hold: bool
) -> Iterator[Configuration]:
    exported = [(with_worst_antenna(row, radio.antennas)[0], row) for row in radio.configurations]
    unedited = {_as_exported(shown): row for shown, row in exported}
    figures = {_as_exported(_unmeasured(shown)) for shown, _ in exported}
    for each in read:
        row = unedited.get(_as_exported(each))
        if row is None:
            notes.append(f"{radio.name}, {each.label} was edited in the workbook.")
            row = _beside_antennas(each) if radio.antennas else each
        if row.evaluated_rules and not (
            measurements_hold and _as_exported(_unmeasured(each)) in figures
        ):
            notes.append(
                f"{radio.name}, {row.label} has changed, so its measured result is dropped."
            )
            row = _unmeasured(row)
        yield row


def _unmeasured(row: Configuration) -> Configuration:
    defaults = {
        key: Configuration.model_fields[key].get_default(call_default_factory=True)
        for key in MEASUREMENT_KEYS
    }
    return row.model_copy(update=defaults)


def _beside_antennas(row: Configuration) -> Configuration:
    """Fold the row's cable loss into its gain.

    The sheet shows one antenna's loss, which must not be taken off the other antennas too.
    """
    if row.radiated or not (loss := row.cable_loss_db):
        return row
    chains = row.chains and [
        c.model_copy(update={"gain_dbi": (c.gain_dbi or 0) - loss}) for c in row.chains
    ]
    gain = None if row.gain_dbi is None else row.gain_dbi - loss
    return row.model_copy(update={"chains": chains, "gain_dbi": gain, "cable_loss_db": 0})


def _regrouped(stored: Case, found: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """Add new radios and bands to every group, and drop those that are gone."""
    was = {radio.name: set(radio.bands) for radio in stored.radios}
    now = {each["name"]: [row.band for row in each["configurations"]] for each in found}
    for group in stored.groups:
        members: list[dict[str, Any]] = []
        for member in (each for each in group.members if each.radio in now):
            if not member.bands:  # all of its bands, as before
                members.append({"radio": member.radio, "bands": None})
                continue
            own = dict.fromkeys(now[member.radio])
            kept = [band for band in member.bands if band in own]
            added = [band for band in own if band not in was[member.radio]]
            if kept or added:
                members.append({"radio": member.radio, "bands": kept + added})
        members += [{"radio": name, "bands": None} for name in now if name not in was]
        if len(members) > 1:
            yield group.as_dict() | {"members": members}
