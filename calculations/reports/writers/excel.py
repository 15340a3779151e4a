"""A workbook in which a reviewer can check the arithmetic: inputs as cells, results as formulas.

Each formula is stored with the engine's value, for viewers that do not recalculate.
"""

import io
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from ... import __version__
from ...engine import Evaluation, Verdict, units
from ...engine.results import ConfigurationResult, Emission, GroupResult, RuleResult
from ...sheets.workbook import EXPORT_SHEETS, INPUT_SHEET
from ..document import Imprint, printable
from .excel_inputs import Entry, input_columns

_SUMMARY, _, _RESULTS, _GROUPS = EXPORT_SHEETS
_REFLECTION = f"{_SUMMARY}!$B$3"
_POWER, _EIRP, _DENSITY = "E", "F", "G"  # columns of the results
_FIRST_RULE_COLUMN = 7
_COLUMNS_PER_RULE = 3
_MOST_RANGES = 100  # Excel takes 8,192 characters in a formula
_NOTE = (
    f"Change a power, gain or distance in {INPUT_SHEET}, and the formulas follow. Limits and "
    "exemptions are not recalculated: if a frequency changes, its limit shows #N/A. So does a "
    "measured ratio whose row has changed, and a sum with an inconclusive row."
)


class Formula(NamedTuple):
    text: str
    value: str | float


Content = Entry | Formula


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
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 0, 28)
            if name == _SUMMARY:
                sheet.set_column(1, 1, 70, left)
            else:
                sheet.set_column(1, len(rows[0]), 16)
                sheet.set_row(0, 48)
                sheet.freeze_panes(1, 0)
            for r, row in enumerate(rows):
                for c, content in enumerate(row):
                    _put(
                        sheet, r, c, content, bold if (c if name == _SUMMARY else r) == 0 else None
                    )
    return output.getvalue()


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
    yield "Product", case.product.name
    yield "Population", case.population
    yield "Reflection factor", case.reflection_factor  # `_REFLECTION` points here
    yield "Part of the body", case.body_part
    yield "Revision", imprint.revision
    yield "Made with", f"MPE Workbench {__version__}"
    yield "Verdict, as exported", evaluation.verdict.word
    yield from ((result.rule.name, result.verdict.word) for result in evaluation.rules)
    yield "Note", f"{_NOTE} {imprint.notice}".strip()


class _Inputs:
    """References to one row of the inputs."""

    def __init__(self, letters: dict[str, str], row: int) -> None:
        self.letters, self.row = letters, row

    def __getitem__(self, key: str) -> str:
        return f"{INPUT_SHEET}!{self.letters[key]}{self.row}"


def _power_formulas(emission: Emission, at: _Inputs) -> tuple[str, str]:
    """The tune-up power and the time-averaged EIRP, both in mW."""
    row, key = emission.configuration, emission.configuration.power_key
    if row.chains:
        indexes = range(len(row.chains))
        stated = "(" + "+".join(f"10^({at[f'power{i}']}/10)" for i in indexes) + ")"
        levels = [f"({at[f'power{i}']}+{at[f'gain{i}']})" for i in indexes]
        correlated = "(" + "+".join(f"10^({level}/20)" for level in levels) + ")^2"
        gain = "*" + (
            correlated if row.correlated else "(" + "+".join(f"10^({x}/10)" for x in levels) + ")"
        )
        gain += f"/{stated}"
    else:
        stated = at[key] if key.endswith("_mw") else f"10^({at[key]}/10)"
        if row.field_distance_m:
            stated = f"(10^({at[key]}/20)/10^6*{at['field_distance_m']})^2/30*1000"
        gain = "" if row.radiated else f"*10^({at['gain_dbi']}/10)"
        gain += f"*10^({units.DIPOLE_GAIN_DB}/10)" if key.startswith("erp") else ""
    power = f"{stated}*10^({at['tolerance_db']}/10)"
    if row.measured_dbm is not None:
        power = f"MAX({power},10^({at['measured_radiated' if row.radiated else 'measured']}/10))"
    loss = "" if row.radiated else f"/10^({at['cable_loss_db']}/10)"
    return f"={power}", f"={_POWER}{at.row}{gain}{loss}*{at['duty_percent']}/100"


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
    yield header + [
        f"{r.rule.name} {name}"
        for r in evaluation.rules
        for name in ("Limit (W/m²)", "Ratio", "Result")
    ]
    for index, emission in enumerate(evaluation.emissions):
        at = _Inputs(letters, index + 2)
        cells: list[Content] = [
            *emission.names().values(),
            Formula(f"={at['distance']}", emission.distance_cm),
        ]
        if emission.density_w_m2 is None:
            cells += [None] * 3
        else:
            power, eirp = _power_formulas(emission, at)
            density = f"={_REFLECTION}*{_EIRP}{at.row}/1000/(4*PI()*(D{at.row}/100)^2)"
            cells.append(Formula(power, units.from_db(emission.power.tune_up_dbm)))
            cells += [
                Formula(eirp, emission.power.eirp_mw),
                Formula(density, emission.density_w_m2),
            ]
        for position, result in enumerate(evaluation.rules):
            cells += _under(result, result.configurations[index], at, position)
        yield cells


def _column(position: int, offset: int) -> str:
    return str(xl_col_to_name(_FIRST_RULE_COLUMN + _COLUMNS_PER_RULE * position + offset))


def _verdict(ratio: str) -> str:
    return f'IF(ROUND({ratio},12)<=1,"{Verdict.PASS.word}","{Verdict.FAIL.word}")'


def _under(
    result: RuleResult, each: ConfigurationResult, at: _Inputs, position: int
) -> list[Content]:
    limit_at, ratio_at = (f"{_column(position, offset)}{at.row}" for offset in (0, 1))
    row, emission = each.emission.configuration, each.emission
    low, high = row.range_mhz
    same = f"{at['low']}={low!r}"
    if isinstance(row.frequency_mhz, list):
        same += f",{at['high']}={high!r}"
    if each.evaluated is not None:  # a measurement holds only for what was measured
        same += f",D{at.row}={emission.distance_cm!r}"
        if emission.source:
            same += f",ROUND({_EIRP}{at.row}/{emission.source.eirp_mw!r},9)=1"
        ratio = Formula(f"=IF(AND({same}),{at[result.rule.id]},NA())", each.evaluated)
        return ["measured", ratio, Formula(f"={_verdict(ratio_at)}", each.verdict.word)]
    if each.calculated is None or each.limit is None:
        return ["does not apply", None, f"{each.verdict.word}, as exported"]
    closest_cm = 0 if low > result.rule.portable_density_above_mhz else units.MOBILE_CM
    valid_cm = max(closest_cm, 0 if row.near_field_reason.strip() else units.near_field_cm(low))
    undecided = f"OR(D{at.row}<{closest_cm},AND(D{at.row}<{valid_cm!r},{ratio_at}<=1))"
    return [
        Formula(f"=IF(AND({same}),{each.limit.w_m2!r},NA())", each.limit.w_m2),
        Formula(f"={_DENSITY}{at.row}/{limit_at}", each.calculated),
        Formula(
            f'=IF({undecided},"{Verdict.INCONCLUSIVE.word}",{_verdict(ratio_at)})',
            each.verdict.word,
        ),
    ]


def _groups(evaluation: Evaluation) -> Iterator[Sequence[Content]]:
    yield "Group", "Rules", "Radio", "Bands", "Worst Share", "Result"
    row_of = {id(emission): index + 2 for index, emission in enumerate(evaluation.emissions)}
    first = 2
    for position, result in enumerate(evaluation.rules):
        for group in result.groups:
            lead, live = (group.group.label, result.rule.name), _is_live(group)
            for share in group.shares:
                rows = [row_of[id(each.emission)] for each in share.candidates]
                ratios, verdicts = (_ranges(rows, _column(position, offset)) for offset in (1, 2))
                undecided = "+".join(
                    f'COUNTIF({each},"{Verdict.INCONCLUSIVE.word}")' for each in verdicts
                )
                worst = Formula(
                    f"=IF({undecided}>0,NA(),MAX({','.join(ratios)}))", share.share or 0
                )
                bands = ", ".join(share.member.bands or ["any"])
                yield *lead, share.member.radio, bands, worst if live else share.share
            last = first + len(group.shares)
            yield *lead, "Sum", None, *_sum(group, first, last)
            first = last + 1


def _is_live(group: GroupResult) -> bool:
    """A sum of ratios, unless its rows may be scattered too widely for one formula."""
    scattered = any(s.member.bands and len(s.candidates) > _MOST_RANGES for s in group.shares)
    return not scattered and group.has_every_ratio


def _sum(group: GroupResult, first: int, row: int) -> tuple[Content, Content]:
    total = None if group.sum is None else Formula(f"=SUM(E{first}:E{row - 1})", group.sum)
    if _is_live(group):
        return total, Formula(f"={_verdict(f'E{row}')}", group.verdict.word)
    return total, f"{group.verdict.word}, as exported"


def _ranges(rows: Sequence[int], column: str) -> list[str]:
    runs = [
        [row for _, row in run]
        for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])
    ]
    return [f"{_RESULTS}!{column}{run[0]}:{column}{run[-1]}" for run in runs]
