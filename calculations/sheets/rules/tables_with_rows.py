"""These rules choose the tables that give a file's rows."""

from collections.abc import Sequence

from ..asking import Spot, key_for
from ..band_names import Scope, scope_of, span_of
from ..edits import In, SetAside
from ..grid import Line
from ..prose.choosing import goes_above
from ..prose.passages import LEVELS
from ..roles import GAINS, POWER_ROLES, RADIATED, RESULTS, ColumnRole
from ..tables import SheetTable
from .proposals import Ask, Change, Choice, Note, Proposals
from .rule import Example, FileContext, rule

_MOST_NAMED = 5


def _set_aside(reason: str, tables: Sequence[SheetTable]) -> Change:
    return Change(reason, *(In(table, SetAside()) for table in tables))


def _has_power(table: SheetTable) -> bool:
    own = table.having(*POWER_ROLES, ColumnRole.OTHER_POWER, ColumnRole.MEASURED_E)
    return any(map(table.values, own)) if table.is_document else bool(own)


@rule(
    Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|20|3", "", "Antenna|Gain (dBi)", "Whip|3", dbm=[23])
)
def tables_without_a_power(context: FileContext) -> Proposals:
    tables = [each for each in context.giving_rows if not (each.lines and _has_power(each))]
    yield _set_aside("It has no power.", tables)


def _scope(table: SheetTable, line: Line) -> Scope:
    if span := span_of(table, line):
        return Scope(((span[0] / 1.06, span[1] * 1.06),))
    section = table.sections.get(line.number)
    return scope_of(f"{table.label(line)} {section.text if section else ''}")


def _families(table: SheetTable) -> set[str]:
    return {name for line in table.lines for name in scope_of(table.label(line)).families}


def _adds_nothing(table: SheetTable, others: Sequence[SheetTable]) -> bool:
    """Say whether the others have all of its bands."""
    if table.having(*GAINS) and _families(table).difference(*map(_families, others)):
        return False
    spans = {span for each in others for line in each.lines for span in _scope(each, line).spans}
    return all(any(map(_scope(table, line).holds, spans or [None])) for line in table.lines)


@rule(
    Example(
        "Frequency (MHz)|2412",
        "Output Power (dBm)|20",
        "Antenna Gain (dBi)|3",
        "",
        "f (MHz)|P (dBm)|Gain (dBi)",
        "2412|20|3",
        dbm=[23],
    )
)
def form_beside_a_table(context: FileContext) -> Proposals:
    tables = context.giving_rows
    forms = [t for t in tables if t.is_turned and len(t.lines) == 1 and not t.having(*RESULTS)]
    full = [table for table in tables if table not in forms]
    if full and not context.is_report:
        repeating = [form for form in forms if _adds_nothing(form, full)]
        yield _set_aside("It describes the same product again.", repeating)


def _is_on_exposure(table: SheetTable) -> bool:
    has_inputs = table.having(*GAINS, *RADIATED) and table.having(ColumnRole.DISTANCE)
    return bool(table.having(*RESULTS) or (has_inputs and not table.having(ColumnRole.FIELD)))


@rule(
    Example(
        "f (MHz)|Measured Power (dBm)|Result",
        "2412|19|Pass",
        "RF exposure",
        "f (MHz)|P (dBm)|Gain (dBi)|Density (mW/cm2)",
        "2412|20|0|0.0199",
        dbm=[20],
        is_report=True,
    )
)
def tables_of_other_tests(context: FileContext) -> Proposals:
    """A report's rows stand in the tables that print a result on exposure."""
    if not context.is_report:
        return
    tables = context.giving_rows
    chosen = [table for table in tables if _is_on_exposure(table)]
    if not chosen:
        lacking = [table for table in tables if not table.having(*GAINS, *RADIATED)]
        if lacking != tables:
            yield _set_aside("It has no gain and no radiated power.", lacking)
        return
    pages = range(chosen[0].page, chosen[-1].lines[-1].first.at.page + 1)
    for table in [each for each in tables if each not in chosen]:
        if (
            table.page in pages
            and table.having(ColumnRole.FREQUENCY)
            and not _adds_nothing(table, chosen)
        ):
            yield _ask_whether_it_counts(table)
        else:
            yield _set_aside("It prints no result on exposure.", [table])
        if not table.is_set_aside:
            chosen.append(table)
    if left := [t.lines[0].first.at.part.rstrip(", ") for t in tables if t.is_set_aside]:
        named = "; ".join(left[:_MOST_NAMED])
        more = f", and {len(left) - _MOST_NAMED} more" if len(left) > _MOST_NAMED else ""
        yield Note(f"Tables with no result on exposure were not read: {named}{more}.")


def _ask_whether_it_counts(table: SheetTable) -> Ask:
    return Ask(
        key_for("table", str(table.index + 1)),
        Spot(table),
        "It prints no result, but has a band that the exposure tables lack. Does it count?",
        {
            "read": Choice("Yes, read its rows."),
            "leave-out": Choice("No, leave it out.", SetAside()),
        },
        as_printed="leave-out",
    )


@rule(
    Example(
        *(f"{number} Spurious emissions" for number in range(1, 13)),
        "f (MHz)|P (dBm)|Gain (dBi)|Distance (m)",
        "2412|30|6|3",
        "13 RF exposure",
        "f (MHz)|P (dBm)|Gain (dBi)|Distance (cm)",
        "2412|20|0|20",
        "14 Band edge",
        dbm=[20],
        is_report=True,
    )
)
def outside_the_exposure_section(context: FileContext) -> Proposals:
    is_inside = context.document.is_on_exposure
    outside = [t for t in context.giving_rows if not any(map(is_inside, t.source or t.lines))]
    yield _set_aside("It belongs to another test.", outside)
    if outside:
        yield Note("This is a full test report, so only its section on exposure gives rows.")


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)|Density (mW/cm2)",
        "2412|20|0|0.0199",
        "The LoRa radio sends 14 dBm at 915 MHz into 0 dBi, so S = 0.005 mW/cm2.",
        dbm=[20, 14],
        asks="sentence-the-text-after-table-1",
        is_report=True,
    )
)
def sentences_beside_tables(context: FileContext) -> Proposals:
    """Sentences mostly repeat a table's row. One with another power may be another radio."""
    tables = [table for table in context.giving_rows if not table.is_prose]
    columns = (
        (t, column) for t in tables for column in t.having(*POWER_ROLES, ColumnRole.COMPARED)
    )
    printed = {value for table, column in columns for value in table.values(column)}
    for passage in context.passages if tables else ():
        table, levels = passage.table, passage.having(*LEVELS)
        is_again = any(
            abs(each.shown - value) <= each.half_step for each in levels for value in printed
        )
        has_own_band = table.having(ColumnRole.FREQUENCY, ColumnRole.MODE)
        is_covered = is_again or not has_own_band or _adds_nothing(table, tables)
        if is_covered and not (has_own_band and goes_above(passage, tables)):
            yield _set_aside("It repeats a table.", [table])
            continue
        yield Ask(
            key_for("sentence", str(passage.place(levels[0]))),
            Spot(table),
            "These sentences work out a band or a power that the tables lack. Does it count?",
            {
                "read": Choice("Yes, add it as a row."),
                "leave-out": Choice("No, leave it out.", SetAside()),
            },
            as_printed="read",
        )
