"""These rules question radiated powers whose usual reading could give too little exposure."""

from .. import self_check
from ..asking import Spot, key_for
from ..band_names import span_of
from ..edits import Assume, Recast, Supply, edited
from ..grid import Line
from ..roles import CONDUCTED, GAINS, TUNE_UPS, ColumnRole
from ..tables import Column, SheetTable
from ..twins import MOST_OF_THEM, share_of_twins
from ..values import MOST_TOLERANCE_DB
from .proposals import Ask, Change, Choice, Either, Note, Proposals
from .rule import Example, TableContext, rule

_ERP_BELOW_MHZ = 1000
_WHERE_HIGHER = {ColumnRole.EIRP: ColumnRole.HIGHER_EIRP, ColumnRole.ERP: ColumnRole.HIGHER_ERP}


@rule(Example("f (MHz)|ERP/EIRP (dBm)", "850|20", dbm=[22.15], asks="radiated-erp-eirp-dbm"))
def erp_or_eirp(context: TableContext) -> Proposals:
    table = context.table
    for column in (each for each in table.open_to_doubt(ColumnRole.EIRP) if each.says(r"\berp\b")):
        if table.having(*CONDUCTED) and table.having(*GAINS):
            unchecked = Change(
                "It names both ERP and EIRP.", Recast(column, ColumnRole.OTHER_RESULT)
            )
            yield Either(for_import=None, for_audit=unchecked)
            continue
        low = (n for n in table.lines if (span_of(table, n) or (0, 0))[0] < _ERP_BELOW_MHZ)
        erps = Supply(
            ColumnRole.HIGHER_ERP, column.unit, "ERP", {n.number: column.text(n) for n in low}
        )
        yield Ask(
            key_for("radiated", column.heading),
            Spot(table, column),
            "It names both ERP and EIRP. Which is it?",
            {
                "erp": Choice("An ERP in every row.", Recast(column, ColumnRole.ERP)),
                "by-band": Choice("An ERP below 1 GHz, and an EIRP above.", erps),
                "eirp": Choice("An EIRP in every row."),
            },
            as_printed="by-band",
        )


def _three_levels(table: SheetTable) -> tuple[Column, Column, Column] | None:
    """Find a measured power, an EIRP and a tune-up power, all in dBm."""
    kinds = (
        table.having(ColumnRole.POWER, ColumnRole.MEASURED),
        table.having(ColumnRole.EIRP),
        table.open_to_doubt(*TUNE_UPS),
    )
    measured, eirp, tune_up = (next((c for c in each if c.unit == "dBm"), None) for each in kinds)
    return (measured, eirp, tune_up) if measured and eirp and tune_up else None


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)|EIRP (dBm)|Tune-up Power (dBm)",
        "2412|17|3|20|21",
        asks="tune-up-tune-up-power-dbm",
    )
)
def tune_up_that_is_an_eirp(context: TableContext) -> Proposals:
    """Some labs round the EIRP up, and call that the tune-up power."""
    table = context.table
    if not table.having(*GAINS) or not (levels := _three_levels(table)):
        return
    _, eirp, tune_up = levels
    steps = [top - radiated for _, radiated, top in table.pairs(*levels)]
    is_just_above = steps and all(0 <= step <= MOST_TOLERANCE_DB / 2 for step in steps)
    if is_just_above and tune_up.position > eirp.position and not self_check.reproduces(table):
        as_eirp = (
            Recast(column, ColumnRole.HIGHER_EIRP) for column in table.open_to_doubt(*TUNE_UPS)
        )
        yield Ask(
            key_for("tune-up", tune_up.heading),
            Spot(table, tune_up),
            "This lies just above the EIRP in every row. Is it a conducted power or an EIRP?",
            {
                "conducted": Choice("Conducted: add the antenna gain."),
                "eirp": Choice("An EIRP already.", *as_eirp),
            },
            as_printed="eirp",
        )


@rule(
    Example(
        "f (MHz)|P (dBm)|Tune-up Power (dBm)|EIRP (dBm)",
        "2412|17|18|20",
        dbm=[21],
        asks="eirp-eirp-dbm",
    )
)
def eirp_of_the_measured_power(context: TableContext) -> Proposals:
    table = context.table
    if table.having(*GAINS) or not (levels := _three_levels(table)):
        return
    measured, eirp, tune_up = levels
    is_higher = any(top > own + self_check.HIGHER_DB for own, _, top in table.pairs(*levels))

    def gain(line: Line) -> str:
        own, radiated = measured.number(line), eirp.number(line)
        return "" if own is None or radiated is None else f"{radiated - own:.4f}"

    if is_higher and not eirp.says("tune|max"):
        gains = Supply(
            ColumnRole.GAIN, "dBi", "Antenna gain", {n.number: gain(n) for n in table.lines}
        )
        which = f"“{measured.heading}” or “{tune_up.heading}”"
        yield Ask(
            key_for("eirp", eirp.heading),
            Spot(table, eirp),
            f"There is no gain. Was this EIRP worked from {which}?",
            {
                "measured": Choice("From the first: raise it to the tune-up power.", gains),
                "tune-up": Choice("From the second."),
            },
            as_printed="tune-up",
        )


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)|Measured EIRP (dBm)", "2412|17|3|22", dbm=[22]))
def measured_eirp(context: TableContext) -> Proposals:
    table = context.table
    has_inputs = table.having(*GAINS) and any(all(table.texts(c)) for c in table.having(*CONDUCTED))
    for column in table.open_to_doubt(*_WHERE_HIGHER):
        if has_inputs and column.says("measur"):
            reason = "It was measured, so it need not follow from the power and the gain."
            yield Either(
                for_import=Change(reason, Recast(column, _WHERE_HIGHER[column.role])),
                for_audit=Change(reason, Recast(column, ColumnRole.OTHER_RESULT)),
            )


@rule(
    Example(
        "f (MHz)|Peak Power (dBm)|Output Power (dBm)|Gain (dBi)|Density (mW/cm2)",
        "2412|23|20|0|0.0199",
        dbm=[20],
    ),
    only_for="audit",
)
def input_that_was_not_used(context: TableContext) -> Proposals:
    """Of two gains or powers, the lab may have worked from the lower."""
    table = context.table
    if context.confirms(table):
        return
    families = (GAINS, (ColumnRole.POWER, ColumnRole.MEASURED), (ColumnRole.EIRP,))
    for column in table.open_to_doubt(*(role for family in families for role in family)):
        like = table.having(*next(each for each in families if column.role in each))
        others = [c for c in like if c.unit == column.unit and c.position != column.position]
        if not others or column.chain or not column.unit.startswith("dB"):
            continue
        linear = (each for each in like if each.unit in ("mW", "numeric"))
        twins = (each for each in linear if share_of_twins(table, column, each) > MOST_OF_THEM)
        edits = [Recast(each, ColumnRole.NONE) for each in (column, *twins)]
        if context.confirms(edited(table, *edits)):
            said = f"The results follow from “{others[0].heading}”, though this is higher."
            yield Change(said, *edits, Assume(column, f"{said} Which of the two is right?"))
            return


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)|EIRP (dBm)", "2412|17|3|22", dbm=[22], asks="higher-eirp-dbm"
    )
)
def printed_result_is_higher(context: TableContext) -> Proposals:
    table = context.table
    said = "This is higher than the row's power and gain give."
    for column, line in self_check.higher_results(table).items():
        spot = Spot(table, column, line)
        if column.role not in _WHERE_HIGHER or column.is_chosen:
            yield Either(Note(f"{spot}: {said} The power and gain are used."), None)
            continue
        use = Recast(column, _WHERE_HIGHER[column.role])
        if column.says("tune|max"):
            yield Either(Change(said, use), None)
            continue
        choices = {
            "use": Choice("Use it wherever it is higher.", use),
            "dismiss": Choice("It is wrong: leave it out."),
        }
        ask = Ask(key_for("higher", column.heading), spot, f"{said} Does it count?", choices)
        yield Either(for_import=ask, for_audit=None)
