"""Each rule and each heading pattern has an example, which is read otherwise without it."""

import importlib
import pkgutil

import pytest

from calculations.engine import units
from calculations.engine.power import power_of
from calculations.sheets import headings, rules, self_check
from calculations.sheets.files import read_grids
from calculations.sheets.grid import Cell, Grid, Line, Place, Unread
from calculations.sheets.headings.patterns import PATTERNS
from calculations.sheets.reading import read_sheet
from calculations.sheets.rules import order
from calculations.sheets.rules.rule import Rule
from tests.sheets.writing import Page, as_docx

STAGES = ("COLUMNS", "TABLES", "WHOLE_FILE", "ROWS", "RESULTS", "LEFT_OVER")
RULES = [(stage, each) for stage in STAGES for each in getattr(order, stage)]


def cell(text):
    plain = text.strip("{}~")
    return Cell(plain, struck=plain if text.startswith("~") else "", is_hidden=text.startswith("{"))


def grids_of(example):
    if example.is_report:
        parts = []
        for line in example.lines:
            if "|" not in line:
                parts.append(line)
            elif parts and isinstance(parts[-1], list):
                parts[-1].append(line.split("|"))
            else:
                parts.append([line.split("|")])
        return read_grids(as_docx(Page(parts)))
    rows = [[cell(text) for text in line.split("|")] for line in example.lines]
    lines = [
        Line(number, cells, is_hidden=all(each.is_hidden for each in cells))
        for number, cells in enumerate(rows, 1)
        if any(each.text for each in cells)
    ]
    unread = (Unread(example.unread, Place(0, 0, "The sheet")),) if example.unread else ()
    return [Grid("Sheet", lines, unread=unread)]


def differences(rule):
    """Say how the reading of a rule's example differs from what the example expects."""
    example = rule.example
    reading = read_sheet(grids_of(example), auditing=rule.only_for == "audit")
    rows = [row.configuration for row in reading.rows]
    roles = {column.heading: column.role for table in reading.tables for column in table.columns}
    pairs = {
        "dbm": ([round(units.to_db(power_of(row).eirp_mw), 2) for row in rows], example.dbm),
        "mhz": ([row.range_mhz[0] for row in rows], example.mhz),
        "cm": ([self_check.distance_cm(row) for row in reading.rows], example.cm),
        "modes": ([row.mode for row in rows], example.modes),
        "reads": ({heading: roles.get(heading) for heading in example.reads}, example.reads),
        "asks": (" ".join(each.key for each in reading.questions), example.asks),
        "faults": (reading.faults, []),
    }
    return {name: pair for name, pair in pairs.items() if pair[1] not in (None, pair[0])}


@pytest.mark.parametrize(("stage", "rule"), RULES, ids=[each.name for _, each in RULES])
def test_an_example_needs_its_rule(stage, rule, monkeypatch):
    assert differences(rule) == {}
    monkeypatch.setattr(order, stage, [each for each in getattr(order, stage) if each is not rule])
    assert differences(rule)


def test_every_rule_has_its_place_in_the_order():
    modules = (
        importlib.import_module(f"{rules.__name__}.{each.name}")
        for each in pkgutil.iter_modules(rules.__path__)
    )
    written = {r.name for module in modules for r in vars(module).values() if isinstance(r, Rule)}
    assert sorted(written) == sorted(each.name for _, each in RULES)


@pytest.mark.parametrize("pattern", PATTERNS, ids=lambda each: each.example)
def test_a_heading_needs_its_pattern(pattern, monkeypatch):
    def meaning():
        found = headings.understand.__wrapped__(pattern.example)
        return found.role, found.is_known

    assert meaning() == (pattern.role, True)
    monkeypatch.setattr(headings, "PATTERNS", [each for each in PATTERNS if each is not pattern])
    assert meaning() != (pattern.role, True)


def test_a_column_keeps_the_reasons_for_its_reading():
    text = "f (MHz),Tune-up Tolerance,Gain (dBi)\n2412,17±1,3\n2437,16±1,\n"
    _, power, gain = read_sheet(read_grids(text.encode())).tables[0].columns
    assert power.reasons == ("It holds a power with its tolerance.",)
    assert gain.reasons == ("An empty cell repeats the cell above it.",)
