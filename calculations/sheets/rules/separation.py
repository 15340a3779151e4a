"""These rules find a missing separation, in the text or from the printed results."""

from functools import partial

from ...engine import rounding, units
from ...parsing import quantities
from ...parsing.numbers import written
from .. import self_check
from ..asking import Blank, Spot
from ..edits import Assume, Recast, edited
from ..roles import FAR_FIELD, ColumnRole
from ..running_text.procedure import SAR_EXCLUSION
from ..tables import SheetTable
from .promise import is_on_the_short_list
from .proposals import Ask, Change, Choice, Either, Proposals, Typed
from .rule import Example, TableContext, rule
from .stated_values import set_value, take_stated

SAR_DISTANCE = "sar-distance"

_in_cm = partial(quantities.separation_cm, unit="cm")
_DISTANCE = Blank("the separation in cm", "20", _in_cm)
_PORTABLE_CM = (units.CONTACT_CM, *range(1, units.MOBILE_CM))
_ROUND_CM = (*_PORTABLE_CM, *range(25, 1000, 5))
_MOST_CHOICES = 5
_CLOSE_TO_THE_BODY = (
    rf"{SAR_EXCLUSION}|\bno sar\b|\bsar\b.{{0,25}}\bnot (required|needed|necessary)"
    r"|sar.{0,6}(豁免|排除|免除|면제)|\b2\.1093|portable device|body.?worn"
)


@rule(Example("Separation: 5 cm", "f (MHz)|P (dBm)|Gain (dBi)", "2412|20|3", cm=[5]))
def stated_separation(context: TableContext) -> Proposals:
    """A report names many distances, so there the printed results have a say in it, later on."""
    table = context.table
    if not table.is_document or not table.having(*FAR_FIELD):
        lines = [line for line in table.lines if not table.has(line, ColumnRole.DISTANCE)]
        yield from take_stated(context, "distance", lines, far=not table.is_document)


def _fitting_cm(table: SheetTable, distances: list[float]) -> list[float]:
    """Give those of the distances at which the table's printed results are right."""
    implied = self_check.implied_distance_cm(table)
    return [cm for cm in distances if implied and implied[0] <= cm <= implied[1]]


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)|Density (mW/cm2)",
        "2412|20|0|0.3183",
        cm=[5],
        asks="distance",
    )
)
def separation_from_the_results(context: TableContext) -> Proposals:
    table, around = context.table, context.around
    if table.having(ColumnRole.DISTANCE) or not (table.is_document or table.having(*FAR_FIELD)):
        return
    near = [each.value for each in (*around.over, *around.under) if each.kind == "distance"]
    far = [each.value for each in around.elsewhere if each.kind == "distance"]
    if fitting := _fitting_cm(table, [*near, *far, units.MOBILE_CM]):
        cm, taken = fitting[0], None
        if cm in (*near, *far):
            reason = f"Separation {rounding.exact(cm)} cm is taken from the text;"
            edit = set_value("distance", cm, table.lines)
            taken = Change(f"{reason} it gives the printed results.", edit, is_noted=True)
        if cm <= min(near, default=cm):
            yield Either(taken, taken)
            return
        # An import takes the closer distance that stands with the table.
        yield Either(None, taken)
        for change in take_stated(context, "distance", table.lines, far=False):
            yield Either(change, None)
        return
    in_rows = (fact for line in table.lines for fact in around.of_row(line))
    if near or any(fact.kind == "distance" for fact in in_rows):
        yield from take_stated(context, "distance", table.lines, far=False)
        return
    yield Either(for_import=_ask(table, far), for_audit=_assumed(table))
    if not table.having(ColumnRole.DISTANCE) and len(set(far)) == 1:
        for change in take_stated(context, "distance", table.lines, far=True):
            yield Either(None, change)


def _without_doubtful_losses(table: SheetTable) -> SheetTable:
    """Leave out doubtful losses, which a distance worked back with them would seem to confirm."""
    doubtful = (
        each for each in table.open_to_doubt(ColumnRole.LOSS) if not is_on_the_short_list(each)
    )
    return edited(table, *(Recast(column, ColumnRole.NONE) for column in doubtful))


def _ask(table: SheetTable, stated_cm: list[float]) -> Ask | None:
    fitting = _fitting_cm(_without_doubtful_losses(table), list(_PORTABLE_CM))[:1]
    closest = sorted({*stated_cm, *fitting})[:_MOST_CHOICES]
    if closest in ([], [units.MOBILE_CM]):
        return None
    choices = {
        written(cm): Choice(f"{rounding.exact(cm)} cm", set_value("distance", cm, table.lines))
        for cm in sorted({*closest, units.MOBILE_CM})
    }
    text = "It gives no separation. Which holds?"
    if fitting:
        text += f" Its printed results fit {rounding.exact(fitting[0])} cm."
    typed = Typed(_DISTANCE, lambda answer: [set_value("distance", _in_cm(answer), table.lines)])
    return Ask("distance", Spot(table), text, choices, typed=typed)


def _assumed(table: SheetTable) -> Change | None:
    """Have an audit say which distance it took.

    With fewer than three rows, results that fit another distance are taken for a mistake.
    """
    fitting = _fitting_cm(_without_doubtful_losses(table), list(_ROUND_CM))
    if not fitting or len(table.lines) < 3:
        return None
    said = f"No separation stands with this table. Its results fit {fitting[0]:g} cm."
    doubt = Assume(table.having(*FAR_FIELD)[0], f"{said} Is that meant?")
    return Change(said, doubt, set_value("distance", fitting[0], table.lines))


@rule(
    Example(
        "SAR test exclusion",
        "f (MHz)|P (dBm)|Gain (dBi)",
        "2412|5|0",
        cm=[0.5],
        asks="sar-distance",
    )
)
def sar_exclusion_without_a_separation(context: TableContext) -> Proposals:
    """A SAR exclusion is for use close to the body, so the usual 20 cm would be a guess."""
    table, document = context.table, context.document
    is_test_value = bool(table.having(ColumnRole.TEST_VALUE))
    results = table.having(
        ColumnRole.THRESHOLD, ColumnRole.LIMIT, ColumnRole.VERDICT, ColumnRole.NONE
    )
    is_about_sar = document.says(_CLOSE_TO_THE_BODY) or any(c.says(r"\bsar\b") for c in results)
    is_about_sar |= document.says(r"447498.{0,60}4\.3\.1") or _has_a_low_threshold(table)
    lines = [line for line in table.lines if not table.has(line, ColumnRole.DISTANCE)]
    if not lines or not (is_test_value or is_about_sar) or table.having(*FAR_FIELD):
        return
    stated = {each.value for each in document.facts if each.kind == "distance"}
    if stated == {units.MOBILE_CM} and not is_test_value:
        return
    choices = {
        written(cm): Choice(f"{rounding.exact(cm)} cm", set_value("distance", cm, lines))
        for cm in (units.CONTACT_CM, units.MOBILE_CM)
    }
    ask = Ask(
        SAR_DISTANCE,
        Spot(table),
        "The file is about a SAR exclusion or portable use, but gives no separation. Which holds?",
        choices,
        typed=Typed(_DISTANCE, lambda answer: [set_value("distance", _in_cm(answer), lines)]),
    )
    yield Either(for_import=ask, for_audit=ask if is_test_value else None)


def _has_a_low_threshold(table: SheetTable) -> bool:
    """Say whether the table has a threshold that only a SAR exclusion has.

    Those of 1 and 20 mW do not count, since they hold at any distance.
    """
    in_mw = (each for each in table.having(ColumnRole.THRESHOLD) if each.unit == "mW")
    return any(mw < 100 and mw not in (1, 20) for column in in_mw for mw in table.values(column))
