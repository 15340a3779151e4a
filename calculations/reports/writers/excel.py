"""Write a workbook for checking the arithmetic, with inputs as cells and results as formulas.

Each formula is stored with the engine's value, for viewers that do not recalculate.
"""

import io
import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from ... import __version__
from ...engine import Case, Evaluation, Verdict
from ...engine.colocation import can_fail_a_sum
from ...engine.errors import refusal
from ...engine.results import GroupResult, RuleResult, Share
from ...engine.rules.model import FCC_PROCEDURES
from ...sheets.own_workbook import case_cells
from ...sheets.workbook import (
    ANTENNAS_SHEET,
    CASE_SHEET,
    CONDITIONS,
    EXEMPTIONS_SHEET,
    EXPORT_SHEETS,
    INPUT_SHEET,
    PRODUCT,
)
from ..document import VERDICT_INKS, Imprint, plain, printable
from ..numbers import consecutive
from ..sections.declarations import declarations
from ..sections.front import draft_mark
from ..sections.pairings import pairings
from ..sections.remarks import needs
from ..use import conditions, occupational_sentence, use_of
from . import excel_antennas, excel_exemptions
from .excel_exemptions import Places
from .excel_formulas import (
    Content,
    Formula,
    Inputs,
    RowUnderRule,
    as_exported,
    power_cells,
    verdict_of,
)
from .excel_inputs import input_columns

Rows = list[Sequence[Content]]

_SUMMARY, _, _RESULTS, _GROUPS = EXPORT_SHEETS
_FIRST_RULE_COLUMN = 7
_COLUMNS_PER_RULE = 3
_MOST_RANGES = 100  # Excel takes 8,192 characters in a formula
_MOST_LINES = 27  # and 409 points in a row's height
_MOST_ROWS = 1_048_576
_FONT = {"font_name": "Arial", "font_size": 10}
# In characters. A page of this width prints in type of about 7 points.
_NARROWEST, _WIDEST, _PAGE_WIDTH = 9, 24, 190
_NAME_COLUMNS = 3
_PAPER_CODES = {"letter": 1, "a4": 9}
_FILLS = {
    **dict.fromkeys((Verdict.PASS, Verdict.EXEMPT), "#E3F1E7"),
    Verdict.INCONCLUSIVE: "#FFF3CD",
    Verdict.FAIL: "#FBE3E4",
}
_NOTE = (
    f"Change a power, gain or distance in {INPUT_SHEET}, and the formulas follow. Limits are "
    "values: if a frequency changes, its limit shows #N/A. So does a measured ratio whose row has "
    "changed, and a sum with an inconclusive row. What says “as exported” is a value, which an "
    "edit never improves."
)
_ANTENNAS_NOTE = (
    f"A row counts with its gain in {INPUT_SHEET} or with its worst in {ANTENNAS_SHEET}, "
    f"whichever is higher, so a lower gain must be entered in both. An import refuses edits "
    f"to {ANTENNAS_SHEET}."
)
_EXEMPTIONS_NOTE = (
    "Each row keeps the route that it was exported with. A threshold that is marked as a value "
    "shows #N/A once the row's distance or frequency changes."
)


def write(evaluation: Evaluation, imprint: Imprint) -> bytes:
    sheets, output = _sheets(evaluation, imprint), io.BytesIO()
    options = {"in_memory": True, "default_format_properties": _FONT}
    with xlsxwriter.Workbook(output, options) as book:
        bold = book.add_format(
            {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E8EDF3"}
        )
        left = book.add_format({"text_wrap": True, "align": "left", "valign": "top"})
        plain_figures = book.add_format({"valign": "top"})
        figures = book.add_format(
            {"num_format": "[>=100]0.0;[>=0.01]0.000#;0.00#####", "valign": "top"}
        )
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name == _SUMMARY:
                sheet.set_column(0, 0, 28)
                sheet.set_column(1, 1, 70, left)
                sheet.fit_to_pages(1, 0)
                for r, (label, text) in enumerate(rows):  # not every viewer fits wrapped rows
                    sheet.set_row(r, 15 * max(_lines(label, 26), _lines(text, 66)))
            else:
                is_input = name in (INPUT_SHEET, ANTENNAS_SHEET)
                _lay_out_table(sheet, rows, left, plain_figures if is_input else figures)
            _set_up_printing(sheet, evaluation.case.report.paper, is_table=name != _SUMMARY)
            _colour_verdicts(book, sheet, len(rows), max(map(len, rows)))
            for r, row in enumerate(rows):
                for c, content in enumerate(row):
                    _put(
                        sheet, r, c, content, bold if (c if name == _SUMMARY else r) == 0 else None
                    )
        carried = book.add_worksheet(CASE_SHEET)
        carried.hide()
        for r, piece in enumerate(case_cells(_to_carry(evaluation))):
            carried.write_string(r, 0, piece)
    return output.getvalue()


def _to_carry(evaluation: Evaluation) -> Case:
    """Return the case to embed, in which an automatic FCC procedure stays automatic."""
    procedure = (evaluation.entered or evaluation.case).fcc_procedure
    return evaluation.case.model_copy(update={"fcc_procedure": procedure})


def _sheets(evaluation: Evaluation, imprint: Imprint) -> dict[str, Rows]:
    groups = [group for result in evaluation.rules for group in result.groups]
    shares = [each for group in groups for each in (group.shares, group.stimulation_shares) if each]
    _check_length(_GROUPS, 1 + sum(len(each) + 1 for each in shares))  # each total takes a row too
    radios = evaluation.case.radios
    gains = sum(len(antenna.gains) for radio in radios for antenna in radio.antennas)
    _check_length(ANTENNAS_SHEET, 1 + gains)

    columns = input_columns(evaluation.emissions)
    letters = {key: xl_col_to_name(index) for index, key in enumerate(columns)}
    headings, entries = zip(*columns.values(), strict=True)
    exempted = list(enumerate(excel_exemptions.listed(evaluation), 2))
    places = {(result.rule.id, index): line for line, (result, index) in exempted}
    sheets: dict[str, Rows] = {
        _SUMMARY: list(_summary(evaluation, imprint)),
        INPUT_SHEET: [headings, *zip(*entries, strict=True)],
        _RESULTS: list(_results(evaluation, letters, places)),
        _GROUPS: list(_groups(evaluation, places)),
    }
    if gains:
        sheets[_SUMMARY].append((ANTENNAS_SHEET, _ANTENNAS_NOTE))
        sheets[ANTENNAS_SHEET] = list(excel_antennas.lines(evaluation.case))
    if exempted:
        sheets[_SUMMARY].append((EXEMPTIONS_SHEET, _EXEMPTIONS_NOTE))
        sheets[EXEMPTIONS_SHEET] = [excel_exemptions.HEADER] + [
            excel_exemptions.cells(result, result.every_row[i], Inputs(letters, i + 2), line)
            for line, (result, i) in exempted
        ]
    return sheets


def _check_length(name: str, rows: int) -> None:
    """Refuse a sheet that is too long, since XlsxWriter would silently leave the rest out."""
    if rows > _MOST_ROWS:
        raise refusal(
            f"The workbook's sheet “{name}” would need {rows:,} rows, and Excel holds "
            f"{_MOST_ROWS:,}. Export one market at a time, or take the PDF or the Word file."
        )


def _length(content: Content) -> int:
    """Count the characters of a cell, since a number too long for its column shows as ###."""
    value = content.value if isinstance(content, Formula) else content
    return len(value if isinstance(value, str) else f"{value or 0:.1f}")


def _lay_out_table(sheet: Any, rows: Rows, words: Any, figures: Any) -> None:
    """Keep columns narrow, and print on more pages rather than in type too small to read."""
    widths = []
    for index, heading in enumerate(rows[0]):
        cells = (row[index] for row in rows[1:] if index < len(row))
        longest = max(map(_length, cells), default=0)
        word = max(map(len, str(heading).split()))
        widths.append(max(min(longest + 1, _WIDEST), word + 1, _NARROWEST))
        is_words = longest >= _WIDEST
        sheet.set_column(index, index, widths[-1], words if is_words else figures)
    sheet.set_row(0, 14 * max(map(_lines, rows[0], (width - 1 for width in widths))))
    for r, row in enumerate(rows[1:], 1):
        if long := [cell for cell in row if isinstance(cell, str) and len(cell) >= _WIDEST]:
            sheet.set_row(r, 14 * max(_lines(cell, _WIDEST - 1) for cell in long))
    sheet.freeze_panes(1, 0)
    names = sum(widths[:_NAME_COLUMNS])
    pages = math.ceil((sum(widths) - names) / (_PAGE_WIDTH - names))
    sheet.fit_to_pages(pages, 0)
    if pages > 1:
        sheet.repeat_columns(0, _NAME_COLUMNS - 1)


def _lines(content: Content, width: int) -> int:
    lines = (textwrap.wrap(line, width) or [""] for line in str(content).split("\n"))
    return min(sum(map(len, lines)), _MOST_LINES)


def _set_up_printing(sheet: Any, paper: str, *, is_table: bool) -> None:
    sheet.set_paper(_PAPER_CODES[paper])
    sheet.set_margins(0.4, 0.4)
    sheet.set_footer("&L&A&RPage &P of &N")
    if is_table:
        sheet.set_landscape()
        sheet.repeat_rows(0)
        sheet.hide_gridlines(0)


def _colour_verdicts(book: Any, sheet: Any, rows: int, columns: int) -> None:
    """Colour verdicts by conditional formats, so that the colour follows an edited result."""
    for verdict, fill in _FILLS.items():
        ink = f"#{VERDICT_INKS[verdict]}"
        style = book.add_format({"font_color": ink, "bg_color": fill, "bold": True})
        word = verdict.word
        rule = {"type": "formula", "criteria": f'=OR(B1="{word}",B1="{word}, as exported")'}
        sheet.conditional_format(0, 1, rows - 1, columns - 1, rule | {"format": style})


def _put(sheet: Any, row: int, column: int, content: Content, style: Any) -> None:
    """Write a cell by its type, so that a label that starts with "=" stays a label."""
    if isinstance(content, Formula):
        sheet.write_formula(row, column, content.text, style, content.value)
    elif isinstance(content, str):
        sheet.write_string(row, column, printable(content), style)
    elif content is not None:
        sheet.write_number(row, column, content, style)


def _summary(evaluation: Evaluation, imprint: Imprint) -> Iterator[Sequence[Content]]:
    case = evaluation.case
    yield PRODUCT, case.product.name
    # The formulas' `REFLECTION` points at the second of these.
    yield from ((label, getattr(case, key)) for key, label in CONDITIONS.items())
    if any(result.rule.has_procedures for result in evaluation.rules):
        yield "FCC procedure", FCC_PROCEDURES[case.fcc_procedure]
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
    for declaration, why in declarations(evaluation):
        yield "Declaration", f"{declaration} Justification: {why}" if why else declaration
    if evaluation.states_compliance:
        use = use_of(evaluation)
        yield "Conditions", f"{conditions(case, use)}. {occupational_sentence(case, use)}".strip()
    yield from ((name, plain(text)) for name, text in pairings(evaluation).items)
    yield "Note", f"{_NOTE} {imprint.notice}".strip()


def _results(
    evaluation: Evaluation, letters: dict[str, str], places: Places
) -> Iterator[Sequence[Content]]:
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
        header += [f"{rule.name} Compliance Distance (cm)", f"{rule.name} Max. Gain Alone (dBi)"]
        if rule.id in serviced:
            header.append(f"{rule.name} Max. Gain (ERP/EIRP Limit) (dBi)")
    antennas = list(excel_antennas.worst_of_each_row(evaluation))
    net_gains = xl_col_to_name(len(header))
    if any(antennas):
        header.append("Worst Antenna's Net Gain (dBi)")
    yield header
    for index, (emission, worst) in enumerate(zip(evaluation.emissions, antennas, strict=True)):
        least_gain = f"{net_gains}{index + 2}+{worst.counted_loss_db:.12g}" if worst else ""
        at = Inputs(letters, index + 2, least_gain)
        cells: list[Content] = [
            *emission.names().values(),
            Formula(f"={at['distance']}", emission.distance_cm),
        ]
        cells += power_cells(emission, at)
        last, bounds = [], []
        for position, result in enumerate(evaluation.rules):
            columns = (_column(position, 0), _column(position, 1), stimulation.get(result.rule.id))
            own = [f"{column}{at.row}" for column in columns]
            if line := places.get((result.rule.id, index)):
                own.append(f"{EXEMPTIONS_SHEET}!{excel_exemptions.WITHIN}{line}")
            under = RowUnderRule(result.rule, result.every_row[index], at, *own)
            cells += under.cells()
            if result.rule.id in stimulation:
                last.append(under.stimulation())
            bounds += under.bounds()
            if result.rule.id in serviced:
                bounds.append(under.service_bound())
        yield cells + last + bounds + ([worst.net_gain] if worst else [])


def _column(position: int, offset: int) -> str:
    return str(xl_col_to_name(_FIRST_RULE_COLUMN + _COLUMNS_PER_RULE * position + offset))


def _stimulation_columns(evaluation: Evaluation) -> dict[str, str]:
    """Give a further column to each rule set under which some row has a stimulation ratio."""
    having = [
        result.rule.id
        for result in evaluation.rules
        if any(each.stimulation_ratio is not None for each in result.configurations)
    ]
    return {rule: _column(len(evaluation.rules), offset) for offset, rule in enumerate(having)}


def _groups(evaluation: Evaluation, places: Places) -> Iterator[Sequence[Content]]:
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
                    term: Content = worst if live else share.share
                    if name == "Sum" and not group.of_ratios:
                        term = _mixed(result, share, rows, column, places) or term
                    mark = "value, as exported" if isinstance(term, int | float) else None
                    yield *lead, share.member.radio, bands, term, mark
                last = first + len(shares)
                summed = None if total is None else Formula(f"=SUM(E{first}:E{last - 1})", total)
                verdict = _verdict_of_total(evaluation.case, group, name, total, f"E{last}")
                yield *lead, name, None, summed, verdict
                first = last + 1


def _verdict_of_total(
    case: Case, group: GroupResult, name: str, total: float | None, cell: str
) -> Content:
    """Return the verdict beside the total in `cell`, as a formula if one can decide it."""
    if total is None or group.exempt_because:
        return as_exported(group.verdict)
    if not _is_live(group):
        return as_exported(group.verdict, f"ROUND({cell},12)<=1")
    above = _above_one(case, group) if name == "Sum" else Verdict.FAIL
    word = (Verdict.PASS if total <= 1 else above).word
    return Formula(f"={verdict_of(cell, above)}", word)


def _worst(rows: Sequence[int], ratios: str, verdicts: str) -> str:
    undecided = (
        f'COUNTIF({each},"{Verdict.INCONCLUSIVE.word}")' for each in _ranges(rows, verdicts)
    )
    return f"=IF({'+'.join(undecided)}>0,NA(),MAX({','.join(_ranges(rows, ratios))}))"


def _mixed(
    result: RuleResult, share: Share, rows: Sequence[int], ratios: str, places: Places
) -> Formula | None:
    """Return a member's term in a sum with exemptions, if each of its rows' terms has a cell."""
    with_ratio, exempted, terms = [], [], []
    for row, each in zip(rows, share.candidates, strict=True):
        found, line = each.exemption, places.get((result.rule.id, row - 2))
        if each.ratio is not None:
            with_ratio.append(row)
            terms.append(each.ratio)
        elif line and found and found.share is not None and each.obstacles != ("near-field",):
            exempted.append(line)
            terms.append(found.share)
        else:
            return None
    ranges = _ranges(with_ratio, ratios)
    ranges += _ranges(exempted, excel_exemptions.TERM, EXEMPTIONS_SHEET)
    # They differ where the sum takes another route, or another population's limit.
    if max(terms) != share.share or len(ranges) > _MOST_RANGES:
        return None
    return Formula(f"=MAX({','.join(ranges)})", max(terms))


def _is_live(group: GroupResult) -> bool:
    """Return whether a formula can decide the sum.

    All its ratios must decide, and its rows must not be too scattered for one formula.
    """
    scattered = any(s.member.bands and len(s.candidates) > _MOST_RANGES for s in group.shares)
    undecided = any(each.verdict is Verdict.INCONCLUSIVE for each in group.candidates)
    stimulating = (each for share in group.stimulation_shares for each in share.candidates)
    undecided = undecided or any(each.far_estimate for each in group.candidates)
    undecided = undecided or any(each.stimulation_ratio is None for each in stimulating)
    return group.has_every_ratio and not (scattered or undecided or group.exempt_because)


def _above_one(case: Case, group: GroupResult) -> Verdict:
    is_firm = all(can_fail_a_sum(case, each) for each in group.candidates)
    has_failed = group.verdict is Verdict.FAIL and (group.sum or 0) > 1
    return Verdict.FAIL if is_firm or has_failed else Verdict.INCONCLUSIVE


def _ranges(rows: Sequence[int], column: str, sheet: str = _RESULTS) -> list[str]:
    return [f"{sheet}!{column}{run[0]}:{column}{run[-1]}" for run in consecutive(rows)]
