"""A workbook in which a reviewer can check the arithmetic: inputs as cells, results as formulas.

Each formula is stored with the engine's value, for viewers that do not recalculate.
"""

import io
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from ... import __version__
from ...engine import Case, Evaluation, Verdict, units
from ...engine.colocation import can_fail_a_sum
from ...engine.results import GroupResult
from ...sheets.own_workbook import case_cells
from ...sheets.workbook import CASE_SHEET, CONDITIONS, EXPORT_SHEETS, INPUT_SHEET, PRODUCT
from ..document import Imprint, plain, printable
from ..sections.declarations import declarations
from ..sections.front import draft_mark
from ..sections.pairings import pairings
from ..sections.remarks import needs
from ..use import conditions, occupational_sentence, use_of
from .excel_formulas import (
    DISTANCE,
    EIRP,
    REFLECTION,
    Content,
    Formula,
    Inputs,
    RowUnderRule,
    power_formulas,
    verdict_of,
)
from .excel_inputs import input_columns

_SUMMARY, _, _RESULTS, _GROUPS = EXPORT_SHEETS
_FIRST_RULE_COLUMN = 7
_COLUMNS_PER_RULE = 3
_MOST_RANGES = 100  # Excel takes 8,192 characters in a formula
_MOST_LINES = 27  # and 409 points in a row's height
_PAPER_CODES = {"letter": 1, "a4": 9}
_COLOURS = {
    **dict.fromkeys((Verdict.PASS, Verdict.EXEMPT), ("#1C6B3A", "#E3F1E7")),
    Verdict.INCONCLUSIVE: ("#7D5200", "#FFF3CD"),
    Verdict.FAIL: ("#A3212D", "#FBE3E4"),
}
_NOTE = (
    f"Change a power, gain or distance in {INPUT_SHEET}, and the formulas follow. Limits and "
    "exemptions are not recalculated: if a frequency changes, its limit shows #N/A. So does a "
    "measured ratio whose row has changed, and a sum with an inconclusive row."
)


def write(evaluation: Evaluation, imprint: Imprint) -> bytes:
    columns = input_columns(evaluation.emissions)
    letters = {key: xl_col_to_name(index) for index, key in enumerate(columns)}
    headings, entries = zip(*columns.values(), strict=True)
    sheets: dict[str, list[Sequence[Content]]] = {
        _SUMMARY: list(_summary(evaluation, imprint)),
        INPUT_SHEET: [headings, *zip(*entries, strict=True)],
        _RESULTS: list(_results(evaluation, letters)),
        _GROUPS: list(_groups(evaluation)),
    }
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        bold = book.add_format(
            {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E8EDF3"}
        )
        left = book.add_format({"text_wrap": True, "align": "left", "valign": "top"})
        figures = book.add_format({"num_format": "[>=100]0.0;[>=0.01]0.000#;0.00#####"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 0, 28)
            if name == _SUMMARY:
                sheet.set_column(1, 1, 70, left)
                for r, (label, text) in enumerate(rows):  # not every viewer fits wrapped rows
                    sheet.set_row(r, 15 * max(_lines(label, 26), _lines(text, 66)))
            else:
                sheet.set_column(1, len(rows[0]), 13, figures if name != INPUT_SHEET else None)
                if name == _GROUPS:
                    sheet.set_column(1, 1, 24)
                sheet.set_row(0, 62)
                sheet.freeze_panes(1, 0)
            _set_up_printing(sheet, evaluation.case.report.paper, is_table=name != _SUMMARY)
            _colour_verdicts(book, sheet, len(rows), max(map(len, rows)))
            for r, row in enumerate(rows):
                for c, content in enumerate(row):
                    _put(
                        sheet, r, c, content, bold if (c if name == _SUMMARY else r) == 0 else None
                    )
        carried = book.add_worksheet(CASE_SHEET)
        carried.hide()
        for r, piece in enumerate(case_cells(evaluation.case)):
            carried.write_string(r, 0, piece)
    return output.getvalue()


def _lines(content: Content, width: int) -> int:
    lines = (textwrap.wrap(line, width) or [""] for line in str(content).split("\n"))
    return min(sum(map(len, lines)), _MOST_LINES)


def _set_up_printing(sheet: Any, paper: str, *, is_table: bool) -> None:
    sheet.set_paper(_PAPER_CODES[paper])
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(0.4, 0.4)
    sheet.set_footer("&L&A&RPage &P of &N")
    if is_table:
        sheet.set_landscape()
        sheet.repeat_rows(0)
        sheet.hide_gridlines(0)


def _colour_verdicts(book: Any, sheet: Any, rows: int, columns: int) -> None:
    """By rule, so that the colour follows a result that an edit changes."""
    for verdict, (ink, fill) in _COLOURS.items():
        style = book.add_format({"font_color": ink, "bg_color": fill, "bold": True})
        word = verdict.word
        rule = {"type": "formula", "criteria": f'=OR(B1="{word}",B1="{word}, as exported")'}
        sheet.conditional_format(0, 1, rows - 1, columns - 1, rule | {"format": style})


def _put(sheet: Any, row: int, column: int, content: Content, style: Any) -> None:
    """By type, never by look: a label that starts with "=" stays a label."""
    if isinstance(content, Formula):
        sheet.write_formula(row, column, content.text, style, content.value)
    elif isinstance(content, str):
        sheet.write_string(row, column, printable(content), style)
    elif content is not None:
        sheet.write_number(row, column, content, style)


def _summary(evaluation: Evaluation, imprint: Imprint) -> Iterator[Sequence[Content]]:
    case = evaluation.case
    yield PRODUCT, case.product.name
    # `REFLECTION` points at the second of these.
    yield from ((label, getattr(case, key)) for key, label in CONDITIONS.items())
    yield "Revision", imprint.revision
    yield "Made with", f"MPE Workbench {__version__}"
    yield "Verdict, as exported", evaluation.verdict.word
    yield from ((result.rule.name, result.verdict.word) for result in evaluation.rules)
    if mark := draft_mark(evaluation, imprint):
        yield "Draft", mark
    yield from (("Needed", text) for text in needs(evaluation, advice=False))
    yield from (
        ("Not declared, so compliance is not stated", q.declaration)
        for q in evaluation.open_questions
    )
    for declaration, ground in declarations(evaluation):
        yield "Declaration", f"{declaration} Ground: {ground or 'none is stated.'}"
    if evaluation.states_compliance:
        use = use_of(evaluation)
        yield "Conditions", f"{conditions(case, use)}. {occupational_sentence(case, use)}".strip()
    yield from ((name, plain(text)) for name, text in pairings(case).items)
    yield "Note", f"{_NOTE} {imprint.notice}".strip()


def _results(evaluation: Evaluation, letters: dict[str, str]) -> Iterator[Sequence[Content]]:
    header = [
        "Radio",
        "Band",
        "Mode",
        "Separation (cm)",
        "Tune-up Power (mW)",
        "Time-averaged EIRP (mW)",
        "Power Density (W/m²)",
    ]
    rules, stimulation = [each.rule for each in evaluation.rules], _stimulation_columns(evaluation)
    for rule in rules:
        names = (f"Limit ({rule.tables['general'].unit.name})", "Ratio", "Result")
        header += [f"{rule.name} {name}" for name in names]
    header += [f"{rule.name} Stimulation Ratio" for rule in rules if rule.id in stimulation]
    serviced = {
        result.rule.id
        for result in evaluation.rules
        if any(each.service_gain_dbi is not None for each in result.configurations)
    }
    for rule in rules:
        header += [f"{rule.name} Compliance Distance (cm)", f"{rule.name} Largest Gain (dBi)"]
        header += [f"{rule.name} Service Bound (dBi)"] * (rule.id in serviced)
    yield header
    for index, emission in enumerate(evaluation.emissions):
        at = Inputs(letters, index + 2)
        cells: list[Content] = [
            *emission.names().values(),
            Formula(f"={at['distance']}", emission.distance_cm),
        ]
        if emission.density_w_m2 is None:
            cells += [None] * 3
        else:
            power, eirp = power_formulas(emission, at)
            density = f"={REFLECTION}*{EIRP}{at.row}/1000/(4*PI()*({DISTANCE}{at.row}/100)^2)"
            cells.append(Formula(power, units.from_db(emission.power.tune_up_dbm)))
            cells += [
                Formula(eirp, emission.power.eirp_mw),
                Formula(density, emission.density_w_m2),
            ]
        last, bounds = [], []
        for position, result in enumerate(evaluation.rules):
            columns = (_column(position, 0), _column(position, 1), stimulation.get(result.rule.id))
            places = (f"{column}{at.row}" for column in columns)
            under = RowUnderRule(result.rule, result.every_row[index], at, *places)
            cells += under.cells()
            last += [under.stimulation()] * (result.rule.id in stimulation)
            bounds += [*under.bounds(), *[under.service_bound()] * (result.rule.id in serviced)]
        yield cells + last + bounds


def _column(position: int, offset: int) -> str:
    return str(xl_col_to_name(_FIRST_RULE_COLUMN + _COLUMNS_PER_RULE * position + offset))


def _stimulation_columns(evaluation: Evaluation) -> dict[str, str]:
    """After all the others, for the rule sets under which some row has such a ratio."""
    having = [
        result.rule.id
        for result in evaluation.rules
        if any(each.stimulation_ratio is not None for each in result.configurations)
    ]
    return {rule: _column(len(evaluation.rules), offset) for offset, rule in enumerate(having)}


def _groups(evaluation: Evaluation) -> Iterator[Sequence[Content]]:
    yield "Group", "Rules", "Radio", "Bands", "Worst Share", "Result"
    row_of = {id(emission): index + 2 for index, emission in enumerate(evaluation.emissions)}
    stimulation, first = _stimulation_columns(evaluation), 2
    for position, result in enumerate(evaluation.rules):
        for group in result.groups:
            totals = [("Sum", group.shares, group.sum, _column(position, 1))]
            if group.stimulation_shares:
                column = stimulation[result.rule.id]
                totals.append(
                    ("Sum for stimulation", group.stimulation_shares, group.stimulation_sum, column)
                )
            lead, live = (group.group.label, result.rule.name), _is_live(group)
            for name, shares, total, column in totals:
                for share in shares:
                    rows = [row_of[id(each.emission)] for each in share.candidates]
                    worst = Formula(_worst(rows, column, _column(position, 2)), share.share or 0)
                    bands = ", ".join(share.member.bands or ["any"])
                    yield *lead, share.member.radio, bands, worst if live else share.share
                last = first + len(shares)
                summed = None if total is None else Formula(f"=SUM(E{first}:E{last - 1})", total)
                verdict: Content = f"{group.verdict.word}, as exported"
                if live and total is not None:
                    above = _above_one(evaluation.case, group) if name == "Sum" else Verdict.FAIL
                    word = (Verdict.PASS if total <= 1 else above).word
                    verdict = Formula(f"={verdict_of(f'E{last}', above)}", word)
                yield *lead, name, None, summed, verdict
                first = last + 1


def _worst(rows: Sequence[int], ratios: str, verdicts: str) -> str:
    undecided = (
        f'COUNTIF({each},"{Verdict.INCONCLUSIVE.word}")' for each in _ranges(rows, verdicts)
    )
    return f"=IF({'+'.join(undecided)}>0,NA(),MAX({','.join(_ranges(rows, ratios))}))"


def _is_live(group: GroupResult) -> bool:
    """A sum of ratios that all decide, unless its rows may lie too far apart for one formula."""
    scattered = any(s.member.bands and len(s.candidates) > _MOST_RANGES for s in group.shares)
    undecided = any(each.verdict is Verdict.INCONCLUSIVE for each in group.candidates)
    stimulating = (each for share in group.stimulation_shares for each in share.candidates)
    undecided = undecided or any(each.stimulation_ratio is None for each in stimulating)
    return group.has_every_ratio and not (scattered or undecided or group.exempt_because)


def _above_one(case: Case, group: GroupResult) -> Verdict:
    is_firm = all(can_fail_a_sum(case, each) for each in group.candidates)
    has_failed = group.verdict is Verdict.FAIL and (group.sum or 0) > 1
    return Verdict.FAIL if is_firm or has_failed else Verdict.INCONCLUSIVE


def _ranges(rows: Sequence[int], column: str) -> list[str]:
    runs = [
        [row for _, row in run]
        for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])
    ]
    return [f"{_RESULTS}!{column}{run[0]}:{column}{run[-1]}" for run in runs]
