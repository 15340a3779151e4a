"""These rules recognise printed results under headings that do not say what they are."""

import math

from ...engine.rules import RULE_SETS
from ...engine.rules.model import Source
from ...parsing.quantities import LINEAR_POWER_UNITS
from ..band_names import span_of
from ..edits import Recast
from ..roles import FAR_FIELD, POWER_ROLES, ColumnRole
from ..tables import Column, SheetTable
from .proposals import Change, Proposals
from .rule import Example, TableContext, rule

_KDB_LIMITS = {3.0, 7.5}
_LIMIT_OF = {
    ColumnRole.DENSITY: ColumnRole.LIMIT,
    ColumnRole.E_FIELD: ColumnRole.E_LIMIT,
    ColumnRole.COMPARED: ColumnRole.THRESHOLD,
}
_RESULT_UNDER = {limit: result for result, limit in _LIMIT_OF.items()}


def _bare_limits(table: SheetTable) -> list[Column]:
    return [
        column
        for column in table.open_to_doubt(ColumnRole.LIMIT, ColumnRole.THRESHOLD)
        if not column.unit
    ]


def _holds_kdb_limits(table: SheetTable, column: Column) -> bool:
    return {*table.values(column)} <= _KDB_LIMITS


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)|Distance (mm)|Result|Limit",
        "2402|0|0|5|0.3|3.0",
        reads={"Result": ColumnRole.TEST_VALUE, "Limit": ColumnRole.TEST_LIMIT},
    )
)
def sar_test_exclusion(context: TableContext) -> Proposals:
    table, limits = context.table, _bare_limits(context.table)
    has_limit = any(table.values(each) and _holds_kdb_limits(table, each) for each in limits)
    if table.having(*FAR_FIELD) or not has_limit:
        return
    reason = "A limit of 3.0 or 7.5 is that of the SAR test exclusion in KDB 447498."
    for column in limits:
        role = ColumnRole.TEST_LIMIT if _holds_kdb_limits(table, column) else ColumnRole.TEST_VALUE
        yield Change(reason, Recast(column, role))
    results = [each for each in table.open_to_doubt(ColumnRole.VERDICT) if table.values(each)]
    if not results and not table.having(ColumnRole.TEST_VALUE):
        before = table.having(ColumnRole.TEST_LIMIT)[0].position - 1
        results = [each for each in table.unknown() if each.position == before]
    yield Change(
        reason, *(Recast(each, ColumnRole.TEST_VALUE) for each in results if table.values(each))
    )


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)|E (V/m)|Limit",
        "2412|20|0|8.66|61",
        reads={"Limit": ColumnRole.E_LIMIT},
    )
)
def bare_limit(context: TableContext) -> Proposals:
    table = context.table
    for column in _bare_limits(table):
        if table.having(ColumnRole.TOTAL) and {*table.values(column)} <= {1, 100}:
            yield Change("It is the limit of a sum.", Recast(column, ColumnRole.NONE))
        elif results := table.having(*_LIMIT_OF):
            unit = results[0].unit if len(results) == 1 else ""
            edit = Recast(column, _LIMIT_OF[results[0].role], unit)
            yield Change(f"It is the limit of “{results[0].heading}”.", edit)
        elif column.role is ColumnRole.THRESHOLD:
            yield Change("It is a threshold with no unit.", Recast(column, ColumnRole.OTHER_RESULT))


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)|Result|Limit (mW/cm2)",
        "2412|20|0|0.0199|1",
        reads={"Result": ColumnRole.DENSITY},
    )
)
def bare_result(context: TableContext) -> Proposals:
    table = context.table
    for column in (each for each in table.open_to_doubt(ColumnRole.VERDICT) if table.values(each)):
        limits = [each for each in table.having(*_RESULT_UNDER) if each.unit]
        if len(limits) == 1 and not table.having(*_LIMIT_OF):
            edit = Recast(column, _RESULT_UNDER[limits[0].role], limits[0].unit)
            yield Change(f"It is compared with “{limits[0].heading}”.", edit)
        else:
            yield Change(
                "It holds numbers, and no verdicts.", Recast(column, ColumnRole.OTHER_RESULT)
            )


def _thresholds_mw(low_mhz: float, high_mhz: float) -> list[float]:
    source = Source(low_mhz, high_mhz, 25, 1, 1, "general", "body")
    covering = (each for each in RULE_SETS.values() if each.limit("general", low_mhz, high_mhz))
    found = (route.check(source) for each in covering for route in each.routes)
    return [each.threshold_mw for each in found if each and each.threshold_mw > 100]


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)|Max. Power (mW)", "2412|20|0|3060", dbm=[20]))
def power_that_is_a_threshold(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(ColumnRole.POWER, ColumnRole.OTHER_POWER)[-1:]:
        others = [each for each in table.having(*POWER_ROLES) if each.position < column.position]
        if not others or column.unit not in LINEAR_POWER_UNITS:
            continue
        spans = [span_of(table, line) for line in table.lines[:50]]
        scale = float(LINEAR_POWER_UNITS[column.unit])
        fits = [
            any(math.isclose(value * scale, mw, rel_tol=0.002) for mw in _thresholds_mw(*span))
            for span, value in zip(spans, table.numbers(column), strict=False)
            if span and span[0] > 0 and value
        ]
        if fits and all(fits):
            reason = "Every row holds the exemption threshold of its frequency."
            yield Change(reason, Recast(column, ColumnRole.THRESHOLD))
