"""These rules find rows that stand for several MIMO chains without a column for each."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import combinations

from ...engine import bounds, units
from ...parsing.numbers import Unreadable, written
from .. import self_check
from ..asking import Blank, Spot, key_for
from ..band_names import span_of
from ..edits import NameChain, Recast, Supply, Wait, supply_value
from ..grid import Line
from ..headings import MIMO, chain_in
from ..roles import CONDUCTED, GAINS, TUNE_UPS, ColumnRole
from ..tables import Column, SheetTable
from ..vocabulary import KNOWN_WORDS, english
from .proposals import Ask, Change, Choice, Proposals, Typed, choice_that_fits
from .rule import Example, TableContext, rule

_PER_CHAIN = r"(per|each|/) ?(tx )?(chain|antenna|ant|port|path)\b"
_ALTERNATIVE = (
    r"\b(ch(annel)?\.? ?\d+|[\d.]+ ?([mg]hz|mbps|slots?|tx ?slots?)|mcs ?\d+|802\.11\w+|\d{3,5}"
    r"|v?ht\d+|\d+qam|8d?psk|\d/\d)\b"
)
_STATED_COUNT = re.compile(r"(?i)\b([1-8]) ?(?:[x×] ?[1-8]\b|tx?\b|t[1-8]r)|(siso)")
_NUMBERED_ANTENNA = re.compile(r"\b(?:ant\w*|chain) ?#?(\d)\b(?![.,]\d| ?db)")


def _counts(table: SheetTable, count: Callable[[Line], str]) -> Supply:
    return Supply(
        ColumnRole.CHAIN_COUNT, "", "Chains", {line.number: count(line) for line in table.lines}
    )


@rule(
    Example(
        "f (MHz)|Left Power (dBm)|Right Power (dBm)|Gain (dBi)",
        "2412|20|20|0",
        asks="chains-left-power-dbm",
    )
)
def unnamed_chains(context: TableContext) -> Proposals:
    """Two powers stand in one row, told apart by words that we do not know."""
    table = context.table
    for role in (*CONDUCTED, ColumnRole.EIRP):
        columns = [each for each in table.open_to_doubt(role) if not each.chain][:16]
        pairs = (pair for pair in combinations(columns, 2) if _may_be_chains(table, *pair))
        unclear = list(dict.fromkeys(column for pair in pairs for column in pair))
        if not unclear or _are_channels(unclear):
            continue
        names = [
            NameChain(column, f"#{sum(each.unit == column.unit for each in unclear[:index])}")
            for index, column in enumerate(unclear)
        ]
        yield Ask(
            key_for("chains", unclear[0].heading),
            Spot(table, unclear[0]),
            f"“{unclear[1].heading}” holds a power too. Are the two sent at the same time?",
            {
                "together": Choice("Yes, they are chains: add them up.", *names),
                "apart": Choice("No, one at a time: take the higher."),
            },
            as_printed="apart" if self_check.reproduces(table, in_most_rows=True) else "together",
        )


def _tags(column: Column) -> set[str]:
    """Give the words in a heading that name no kind of power, channel or data rate."""
    words = re.findall(r"\w+", re.sub(_ALTERNATIVE, " ", column.words))
    return {word for word in words if word not in KNOWN_WORDS}


def _may_be_chains(table: SheetTable, one: Column, other: Column) -> bool:
    if one.unit != other.unit or not table.pairs(one, other):
        return False
    tags, others = _tags(one), _tags(other)
    return one.heading == other.heading or bool(tags - others and others - tags)


def _are_channels(columns: list[Column]) -> bool:
    numbered = all(re.search(r"\) \d{1,3}$", each.heading) for each in columns)
    return numbered and {each.heading.split()[-1] for each in columns} >= {"1", "6", "11"}


@rule(
    Example(
        "f (MHz)|Ant 1 Power (dBm)|Ant 2 Power (dBm)|Tune-up Power (dBm)|Gain (dBi)",
        "2412|19.5|19.5|20|0",
        reads={"Chains": ColumnRole.CHAIN_COUNT},
    )
)
def tune_up_of_each_chain(context: TableContext) -> Proposals:
    table = context.table
    tune_ups = [each for each in table.having(*TUNE_UPS) if each.unit == "dBm"]
    chains = [
        c
        for c in table.having(ColumnRole.POWER, ColumnRole.MEASURED)
        if c.chain and c.unit == "dBm"
    ]
    if not chains or not tune_ups or any(column.chain for column in tune_ups):
        return

    def count(line: Line) -> str:
        levels = {c.chain: dbm for c in chains if (dbm := c.number(line)) is not None}
        top = tune_ups[0].number(line)
        if len(levels) < 2 or top is None:
            return ""
        total_mw = sum(units.from_db(min(each, 99)) for each in levels.values())
        return str(len(levels)) if units.from_db(min(top, 99) + 1) < total_mw else ""

    if any(map(count, table.lines)):
        reason = f"“{tune_ups[0].heading}” is below the chains' total, so it is each chain's."
        yield Change(reason, _counts(table, count), is_noted=True)


def _of_each_chain(table: SheetTable) -> list[Column]:
    """Give the powers that a heading or a note says to be each chain's."""
    powers = table.having(*CONDUCTED)
    if saying := [column for column in powers if column.says(_PER_CHAIN)]:
        return saying
    return powers if table.notes_say(rf"power.{{0,20}}{_PER_CHAIN}|^\W*{_PER_CHAIN}") else []


def _gives_the_total(table: SheetTable) -> bool:
    powers = table.having(*CONDUCTED)
    if any(column.chain for column in powers):
        return True
    kinds = {column.says(_PER_CHAIN) for column in powers if column.role is powers[0].role}
    return len(kinds) > 1 and any(column.says("total|sum") for column in powers)


@rule(
    Example(
        "f (MHz)|NTX|Power per chain (dBm)|Total Power (dBm)|Gain (dBi)",
        "2412|2|17|20|0",
        dbm=[20],
    )
)
def count_beside_the_total(context: TableContext) -> Proposals:
    table = context.table
    if _gives_the_total(table):
        edits = (
            Recast(column, ColumnRole.NONE)
            for column in table.open_to_doubt(ColumnRole.CHAIN_COUNT)
        )
        yield Change("Other columns give the power of all chains.", *edits)


@rule(Example("f (MHz)|Power per chain (dBm)|Gain (dBi)", "2412|17|0", asks="chains"))
def power_of_each_chain(context: TableContext) -> Proposals:
    table, powers = context.table, _of_each_chain(context.table)
    if not powers or _gives_the_total(table) or table.having(ColumnRole.CHAIN_COUNT):
        return

    def stated(line: Line) -> str:
        words = (t for t in line.texts if "x" in t or not (t[0].isdigit() and t[-1].isdigit()))
        found = _STATED_COUNT.search(" ".join([*words, table.caption]))
        return (found[1] or "1") if found else ""

    yield Change("The rows or their title say how many chains there are.", _counts(table, stated))
    if lacking := [line for line in table.lines if not stated(line)]:
        yield Ask(
            "chains",
            Spot(table, powers[0]),
            "This is the power of each chain. How many chains are there?",
            typed=Typed(
                Blank("the number of chains", "2", _chain_count),
                lambda answer: [_counts(table, lambda line: "" if stated(line) else answer)],
            ),
            meanwhile=[Wait(lacking)],
        )


def _chain_count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= bounds.MAX_CHAINS:
        raise Unreadable(f"give a whole number from 1 to {bounds.MAX_CHAINS}")
    return int(text)


@rule(Example("f (MHz)|NTX|P (dBm)|Gain (dBi)", "2412|2|17|0", asks="chains-ntx"))
def counted_chains(context: TableContext) -> Proposals:
    table, powers = context.table, context.table.having(*CONDUCTED)
    counts = table.open_to_doubt(ColumnRole.CHAIN_COUNT)
    for column in counts if counts and not _of_each_chain(table) else ():
        unused = Recast(column, ColumnRole.NONE)
        if max(table.values(column), default=1) <= 1 or not powers:
            yield Change("It adds nothing to the power.", unused)
            continue
        gains = {n.number: written(units.to_db(max(column.number(n) or 1, 1))) for n in table.lines}
        each = Choice("It is each chain's power.")
        total = Choice("It is their total, and the gain needs nothing added.", unused)
        beamforming = Choice(
            "It is their total, and they are correlated: add the array gain.",
            unused,
            Supply(ColumnRole.ARRAY_GAIN, "dB", "Array gain", gains),
        )
        yield Ask(
            key_for("chains", column.heading),
            Spot(table, column),
            f"There are several chains. What does “{powers[0].heading}” hold?",
            {"each": each, "beamforming": beamforming, "total": total},
            as_printed=choice_that_fits(table, {"each": each, "total": total}),
        )


def _mimo_lines(table: SheetTable) -> list[Line]:
    if table.having(ColumnRole.CHAIN_COUNT):
        return []
    return [line for line in table.lines if MIMO.search(table.label(line))]


@rule(
    Example(
        "Mode|f (MHz)|P (dBm)|Gain (dBi)",
        "MIMO Ant 1|2412|17|0",
        "MIMO Ant 2|2412|17|0",
        asks="chain-rows",
    )
)
def a_row_for_each_chain(context: TableContext) -> Proposals:
    table = context.table

    def mode(line: Line) -> object:
        label = re.sub(r"(?i)\b(ant\w*|chain|port) ?\w\b", "", table.label(line))
        return label, span_of(table, line)

    named = [line for line in _mimo_lines(table) if any(chain_in(t[:40]) for t in line.texts)]
    rows_of = Counter(map(mode, named))
    lines = [line for line in named if rows_of[mode(line)] > 1]
    if lines and not any(column.chain for column in table.having(*CONDUCTED)):
        counts = {line.number: str(rows_of[mode(line)]) for line in lines}
        supply = Supply(ColumnRole.CHAIN_COUNT, "", "Chains", counts)
        yield Ask(
            "chain-rows",
            Spot(table, line=lines[0]),
            "This MIMO mode has a row for each antenna. Are they sent at the same time?",
            {
                "together": Choice("Yes: count every chain, at this row's power.", supply),
                "apart": Choice("No, or the row holds their total."),
            },
            as_printed="apart",
        )


@rule(
    Example(
        "Antenna 1 gain: 3 dBi",
        "Antenna 2 gain: 3 dBi",
        "Mode|f (MHz)|P (dBm)",
        "MIMO|2412|20",
        dbm=[26.01],
        asks="correlated",
    )
)
def gain_of_one_antenna(context: TableContext) -> Proposals:
    """A MIMO row has its total power, and a gain that was taken from one of several antennas."""
    table, lines = context.table, _mimo_lines(context.table)
    texts = {english(fact.text[:600]) for fact in context.document.facts if fact.kind == "gain"}
    count = len({name for text in texts for name in _NUMBERED_ANTENNA.findall(text)})
    has_own_gain = any(column.place for column in table.having(*GAINS))
    if count > 1 and lines and not has_own_gain and not any(c.chain for c in table.columns):
        array_gain = supply_value(
            ColumnRole.ARRAY_GAIN, "dB", "Array gain", units.to_db(count), lines
        )
        yield Ask(
            "correlated",
            Spot(table, line=lines[0]),
            f"This MIMO row has the gain of one of {count} antennas. Are its chains correlated?",
            {
                "correlated": Choice("Yes: add the array gain.", array_gain),
                "uncorrelated": Choice("No."),
            },
            as_printed="uncorrelated",
        )
