"""Headings that labs use in several senses. The cells and the other columns tell which."""

import math
import re
from collections.abc import Callable
from itertools import permutations

from ..engine import units
from ..engine.rules import RULE_SETS
from ..engine.rules.model import Source
from ..parsing.numbers import normal
from ..parsing.quantities import DISTANCE_UNITS, FREQUENCY_UNITS, LINEAR_POWER_UNITS, POWER_UNITS
from .cells import half_step
from .frequencies import span_of
from .headings import CONDUCTED, GAINS, LABELS, POWER_ROLES, RADIATED, unit_in, units_in
from .tables import Column, SheetTable, bare_number
from .values import holds_value

MOST_TOLERANCE_DB = 6
_MOST_COMPARED = 60  # lines
USUAL_TEST_M = (10, 3, 1)
KDB_LIMITS = (3.0, 7.5)


def settle_senses(table: SheetTable) -> None:
    steps: tuple[Callable[[SheetTable], None], ...] = (
        _by_unit_alone, _by_neighbours, _by_content, _tolerances, _duties, _results, _twins,
        _thresholds, _corrections_already_made,
    )  # fmt: skip
    for step in steps:
        step(table)


def _unknown(table: SheetTable) -> list[Column]:
    return [column for column in table.open_to_doubt("") if not column.is_known]


def _by_unit_alone(table: SheetTable) -> None:
    for column in _unknown(table):
        texts = [text for text in table.texts(column) if text]
        in_cells = {
            unit
            for text in texts[:50]
            if holds_value(text)
            for unit in units_in(re.sub(r"[\d.,]", " ", text))
        }
        named = (
            units_in(column.heading)
            if column.heading.startswith("(") or len(column.heading) < 6
            else []
        )
        unit = column.unit or (
            named[0] if len(named) == 1 else in_cells.pop() if len(in_cells) == 1 else ""
        )
        if not any(map(holds_value, texts)):
            if not table.having(*LABELS) and column.position < 2:
                table.recast(column, "mode")
        elif unit in FREQUENCY_UNITS:
            table.recast(column, "" if table.having("frequency") else "frequency", unit)
        elif unit in ("dBi", "dBd"):
            table.recast(column, "gain", unit)
        elif unit in POWER_UNITS:
            table.recast(column, "other_power", unit)
        elif (
            unit in DISTANCE_UNITS
            and not table.having("distance")
            and _is_close(table, column, unit)
        ):
            table.recast(column, "distance", unit)
        else:
            table.columns[column.position] = column._replace(unit=unit)


def _is_close(table: SheetTable, column: Column, unit: str) -> bool:
    return max(table.values(column), default=0) * float(DISTANCE_UNITS[unit]) <= units.MOBILE_CM


def _by_neighbours(table: SheetTable) -> None:
    def recast(role: str, word: str, other: str) -> None:
        for column in table.open_to_doubt(role):
            if column.says(word):
                table.recast(column, other, unit_in(column.heading, other))

    # Beside another column of their kind, these two are a result and a label.
    for role, word, other in (("distance", "min", "min_distance"), ("frequency", "band", "band")):
        if not all(column.says(word) for column in table.having(role)):
            recast(role, word, other)
    if not table.having("field"):
        recast("field_distance", "", "distance")
    elif not table.having("field_distance"):
        recast("distance", "test", "field_distance")
        for column in table.open_to_doubt("distance"):
            if column.unit == "m" and {*table.values(column)} <= {*USUAL_TEST_M}:
                table.recast(column, "field_distance")
    if not table.having("band"):
        for column in [c for c in table.open_to_doubt("mode") if c.says("technology")][:1]:
            table.recast(column, "band")
    if len(table.having("chain_gain")) == 1 and not table.having("correlated"):
        recast("chain_gain", "", "gain")


def _by_content(table: SheetTable) -> None:
    for column in table.open_to_doubt(*POWER_ROLES):
        others = [c for c in table.having(*POWER_ROLES) if c != column and c.unit]
        is_reading = column.role == "field" and any(c.role == "field" for c in others)
        if (
            others
            and not column.unit
            and (is_reading or not re.search(r"\d", "".join(table.texts(column))))
        ):
            table.recast(column, "")
    for column in table.open_to_doubt("frequency"):
        if not any(
            re.search(r"\d{2}|\d[.,]\d+$", text) or holds_value(text)
            for text in table.texts(column)
        ):
            table.recast(
                column, "band" if table.having("frequency")[1:] or not column.unit else "frequency"
            )
    for column in table.open_to_doubt("verdict"):
        if (unit := unit_in(column.heading, "power")) and table.values(column):
            is_result = table.having(*POWER_ROLES) and (
                table.having("threshold") or column.says("calc")
            )
            table.recast(column, "compared" if is_result else "other_power", unit)


def _tolerances(table: SheetTable) -> None:
    for column in table.open_to_doubt("tolerance"):
        texts, highest = [*map(normal, table.texts(column))], max(table.values(column), default=0)
        if any(re.match(r"-?[\d.,]+ ?(dbm)? ?(±|~ ?-?\d|\+)", text) for text in texts):
            table.recast(column, "tune_up", "dBm")  # "Tune-up tolerance" often holds 17±1
        elif column.says("dbm") and (highest > MOST_TOLERANCE_DB or not table.having(*POWER_ROLES)):
            table.recast(column, "max_tune_up", "dBm")
    for column in table.open_to_doubt("tune_up", "max_tune_up"):
        others = [c for c in table.having(*POWER_ROLES) if c != column and c.unit]
        texts = [normal(text) for text in table.texts(column) if text]
        is_small = all(0 <= value <= MOST_TOLERANCE_DB for value in table.values(column))
        if all(text.startswith("±") for text in texts) or (
            not column.unit and column.says(r"\bdb\b") and is_small and others
        ):
            table.recast(column, "tolerance", "dB")
        elif not column.unit and any(
            c.unit == "dBm" and _is_beside(table, column, c) for c in others
        ):
            table.recast(column, column.role, "dBm")


def _is_beside(table: SheetTable, column: Column, other: Column) -> bool:
    pairs = table.pairs(column, other)
    is_decibels = column.says(r"\bdb\b") or any("±" in normal(text) for text in table.texts(column))
    return is_decibels and bool(pairs) and all(abs(a - b) <= MOST_TOLERANCE_DB for a, b in pairs)


def _duties(table: SheetTable) -> None:
    for column in table.open_to_doubt("duty"):
        bare = [text for text in table.texts(column) if re.fullmatch(r"\d*[.,]?\d+", text)]
        highest = max((float(text.replace(",", ".")) for text in bare), default=0)
        if column.unit == "dB" and highest > 0:
            table.recast(column, "duty_correction", "dB")
        elif not column.unit and bare and highest <= 1:
            table.recast(column, "duty", "fraction")  # of the two readings, the one with more power
        elif not column.unit and bare and column.says("factor") and highest < 20:
            table.recast(column, "duty_correction", "dB")


def _results(table: SheetTable) -> None:
    """A bare "Limit" or "Result" goes with whatever the table calculates."""
    limits = [c for c in table.open_to_doubt("limit", "threshold") if not c.unit]
    is_kdb = not table.having("density", "e_field") and any(
        table.values(column) and {*table.values(column)} <= {*KDB_LIMITS} for column in limits
    )
    numeric = [c for c in table.open_to_doubt("verdict") if table.values(c)]
    for column in limits:
        if table.having("total") and {*table.values(column)} <= {1, 100}:
            table.recast(column, "")
        elif is_kdb:
            table.recast(
                column, "test_limit" if {*table.values(column)} <= {*KDB_LIMITS} else "test_value"
            )
        elif fields := table.having("e_field", "density", "compared"):
            role = {"e_field": "e_limit", "compared": "threshold"}.get(fields[0].role, "limit")
            table.recast(column, role, fields[0].unit if len(fields) == 1 else "")
        elif column.role == "threshold":
            table.recast(column, "other_result")
    if is_kdb and not numeric and not table.having("test_value"):
        before = table.having("test_limit")[0].position - 1
        numeric = [c for c in _unknown(table) if c.position == before and table.values(c)]
    for column in numeric:
        stated = [c for c in table.having("limit", "e_limit", "threshold") if c.unit]
        if is_kdb:
            table.recast(column, "test_value")
        elif len(stated) == 1 and not table.having("density", "e_field", "compared"):
            role = {"limit": "density", "e_limit": "e_field"}.get(stated[0].role, "compared")
            table.recast(column, role, stated[0].unit)
        else:
            table.recast(column, "other_result")


def share_of_twins(table: SheetTable, decibels: Column, linear: Column, scale: float = 1) -> float:
    """The share of the lines in which one is the other, within their rounding."""
    found = []
    for line in table.lines[:_MOST_COMPARED]:
        texts = [line.at(column.position).text for column in (decibels, linear)]
        db, value = map(bare_number, texts)
        if db is not None and value is not None:
            steps = [
                half_step(re.sub(r"[^\d.,].*", "", t.lstrip("-−+")) or "0", "")[1] for t in texts
            ]
            right = units.from_db(max(min(db, 300), -300)) / scale
            room = 2 * min(steps[1], 0.5) + right * (units.from_db(min(steps[0], 0.05)) - 0.998)
            found.append(abs(right - value) <= room)
    return sum(found) / max(len(found), 1)


def _twins(table: SheetTable) -> None:
    """The same quantity in a second unit, whatever its heading says."""
    powers = (*CONDUCTED, *RADIATED, "other_power")
    for column in (*table.open_to_doubt(*powers, *GAINS), *_unknown(table)):
        is_gain = column.role in GAINS or (not column.role and not column.unit)
        others = table.having(*GAINS) if is_gain else table.having(*CONDUCTED, *RADIATED)
        decibels = [c for c in others if c.position != column.position and c.unit in ("dBm", "dBi")]
        tried = ["numeric"] if is_gain else ["mW", "W"]
        for other in sorted(decibels, key=lambda c: abs(column.position - 0.6 - c.position)):
            for unit in (each for each in tried if column.unit in ("", each)):
                scale = float(LINEAR_POWER_UNITS.get(unit, 1))
                # One wrong cell must not part them, but then the column's unit has to be known.
                if share_of_twins(table, other, column, scale) > (0.6 if column.unit else 0.99):
                    is_own = column.role in RADIATED or (column.chain and column.role in powers)
                    twin = table.recast(column, column.role if is_own else other.role, unit)
                    table.columns[twin.position] = column = twin._replace(
                        chain=twin.chain or other.chain
                    )
                    break
            else:
                continue
            break


def thresholds_mw(low_mhz: float, high_mhz: float, distance_cm: float) -> list[float]:
    source = Source(low_mhz, high_mhz, distance_cm, 1, 1, "general", "body")
    covering = (rule for rule in RULE_SETS.values() if rule.limit("general", low_mhz, high_mhz))
    found = (route.check(source) for rule in covering for route in rule.routes)
    return [each.threshold_mw for each in found if each]


def _thresholds(table: SheetTable) -> None:
    """A column of "power" that holds some rule's exemption threshold in every line."""
    for column in table.open_to_doubt("power", "other_power")[-1:]:
        others = [c for c in table.having(*POWER_ROLES) if c.position < column.position]
        if not others or column.unit not in LINEAR_POWER_UNITS:
            continue
        spans = [span_of(table, line) for line in table.lines[:50]]
        scale = float(LINEAR_POWER_UNITS[column.unit])
        fits = [
            any(
                math.isclose(value * scale, mw, rel_tol=0.002) and mw > 100
                for mw in thresholds_mw(*span, 25)
            )
            for span, value in zip(spans, table.numbers(column), strict=False)
            if span and span[0] > 0 and value
        ]
        if fits and all(fits):
            table.recast(column, "threshold")


def _corrections_already_made(table: SheetTable) -> None:
    """A reading plus a test cable's loss, or plus a duty correction, that gives the next column."""
    levels = [c for c in table.having(*CONDUCTED, "other_power") if c.unit == "dBm"][:8]
    for column in (*table.open_to_doubt("loss", "duty_correction"), *_unknown(table)):
        for before, after in permutations(levels, 2):
            rows = table.pairs(before, column, after)
            if any(b for _, b, _ in rows) and all(abs(a + abs(b) - c) < 0.11 for a, b, c in rows):
                if column.role != "loss" or before.position < after.position:
                    table.recast(column, "")
                    if before.role == "other_power":
                        table.recast(before, "")
                    if after.role == "other_power":
                        table.recast(
                            after, before.role if before.role != "other_power" else "power"
                        )
