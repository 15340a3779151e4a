"""Rows that stand for several MIMO chains without a column for each."""

import re
from collections import Counter
from itertools import combinations

from ..engine import bounds, units
from ..parsing.numbers import Unreadable, written
from . import self_check
from .asking import Asker, Blank, Spot, key_for
from .facts import Fact
from .frequencies import span_of
from .grid import Line
from .headings import CONDUCTED, GAINS, MIMO, chain_in
from .tables import Column, SheetTable, bare_number
from .vocabulary import KNOWN_WORDS, english

_PER_CHAIN = r"(per|each|/) ?(tx )?(chain|antenna|ant|port|path)\b"
_ALTERNATIVE = (
    r"\b(ch(annel)?\.? ?\d+|[\d.]+ ?([mg]hz|mbps|slots?|tx ?slots?)|mcs ?\d+|802\.11\w+|\d{3,5}"
    r"|v?ht\d+|\d+qam|8d?psk|\d/\d)\b"
)


def _count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= bounds.MAX_CHAINS:
        raise Unreadable(f"give a whole number from 1 to {bounds.MAX_CHAINS}")
    return int(text)


def doubt_chains(table: SheetTable, facts: list[Fact], asker: Asker) -> None:
    for doubt in (_unnamed_chains, _tune_up_per_chain, _counted_chains, _a_row_for_each):
        doubt(table, asker)
    _numbered_antennas(table, facts, asker)


def _tags(column: Column) -> set[str]:
    """The words in a heading that name no kind of power, channel or data rate."""
    words = re.findall(r"\w+", re.sub(_ALTERNATIVE, " ", column.words))
    return {word for word in words if word not in KNOWN_WORDS}


def _unnamed_chains(table: SheetTable, asker: Asker) -> None:
    """Two powers in one row, told apart by words that we do not know."""
    for role in (*CONDUCTED, "eirp"):
        columns = [c for c in table.open_to_doubt(role) if not c.chain][:16]
        unclear = {
            each.position: each
            for one, other in combinations(columns, 2)
            if one.unit == other.unit and table.pairs(one, other) and _may_be_chains(one, other)
            for each in (one, other)
        }
        numbered = all(re.search(r"\) \d{1,3}$", each.heading) for each in unclear.values())
        if not unclear or (
            numbered and {c.heading.split()[-1] for c in unclear.values()} >= {"1", "6", "11"}
        ):
            continue
        first, second = list(unclear.values())[:2]
        text = f"“{second.heading}” holds a power too. Are the two sent at the same time?"
        choices = {
            "together": "Yes, they are chains: add them up.",
            "apart": "No, one at a time: take the higher.",
        }
        printed = "apart" if self_check.reproduces(table, auditing=True) else "together"
        key, spot = key_for("chains", first.heading), Spot(table, first)
        if asker.choose(key, spot, text, choices, as_printed=printed) == "together":
            for unit in {column.unit for column in unclear.values()}:
                own = (each for each in unclear.values() if each.unit == unit)
                for index, column in enumerate(own):
                    table.columns[column.position] = column._replace(chain=f"#{index}")


def _may_be_chains(one: Column, other: Column) -> bool:
    tags, others = _tags(one), _tags(other)
    return one.heading == other.heading or bool(tags - others and others - tags)


def _counted_chains(table: SheetTable, asker: Asker) -> None:
    powers = table.having(*CONDUCTED)
    each = [column for column in powers if column.says(_PER_CHAIN)]
    if table.notes_say(rf"power.{{0,20}}{_PER_CHAIN}|^\W*{_PER_CHAIN}"):
        each = each or powers
    counts = table.open_to_doubt("chain_count")
    has_total = (
        len({column.says(_PER_CHAIN) for column in powers if column.role == powers[0].role}) > 1
    )
    if any(column.chain for column in powers) or (
        each and has_total and any(c.says("total|sum") for c in powers)
    ):
        for column in counts:
            table.recast(column, "")
    elif each and not table.having("chain_count"):
        _ask_for_count(table, each[0], asker)
    for column in table.open_to_doubt("chain_count") if not each else ():
        if max(table.values(column), default=1) <= 1 or not powers:
            table.recast(column, "")
            continue
        choices = {
            "each": "It is each chain's power.",
            "beamforming": "It is their total, and they are correlated: add the array gain.",
            "total": "It is their total, and the gain needs nothing added.",
        }
        printed = self_check.choice_that_fits(table, column, {"each": "chain_count", "total": ""})
        text = f"There are several chains. What does “{powers[0].heading}” hold?"
        answer = asker.choose(
            key_for("chains", column.heading),
            Spot(table, column),
            text,
            choices,
            as_printed=printed,
        )
        if answer != "each":
            table.recast(column, "")
        if answer == "beamforming":
            _supply_array_gain(table, column)


def _supply_array_gain(table: SheetTable, counts: Column) -> None:
    def array_gain(line: Line) -> str:
        return written(units.to_db(max(bare_number(line.at(counts.position).text) or 1, 1)))

    table.supply("array_gain", "dB", "Array gain", array_gain)


def _ask_for_count(table: SheetTable, power: Column, asker: Asker) -> None:
    def stated(line: Line) -> str:
        words = " ".join(
            text
            for text in line.texts
            if not text[0].isdigit() or not text[-1].isdigit() or "x" in text
        )
        found = re.search(
            r"(?i)\b([1-8]) ?(?:[x×] ?[1-8]\b|tx?\b|t[1-8]r)|(siso)", f"{words} {table.caption}"
        )
        return found[1] or "1" if found else ""

    answer = ""
    if not all(map(stated, table.lines)):
        text = "This is the power of each chain. How many chains are there?"
        blank = Blank("the number of chains", "2", _count)
        if not (answer := asker.fill_in("chains", Spot(table, power), text, blank)):
            table.waiting.update(line.number for line in table.lines if not stated(line))
    table.supply("chain_count", "", "Chains", lambda line: stated(line) or answer)


def _tune_up_per_chain(table: SheetTable, asker: Asker) -> None:
    """One tune-up power that lies below the chains' total must be each chain's."""
    tune_ups = [c for c in table.having("max_tune_up", "tune_up") if c.unit == "dBm"]
    chains = [c for c in table.having("power", "measured") if c.chain and c.unit == "dBm"]
    if not tune_ups or any(column.chain for column in tune_ups):
        return

    def count(line: Line) -> str:
        levels = {
            c.chain: n for c in chains if (n := bare_number(line.at(c.position).text)) is not None
        }
        top = bare_number(line.at(tune_ups[0].position).text)
        total_mw = sum(units.from_db(min(each, 99)) for each in levels.values())
        return (
            str(len(levels))
            if len(levels) > 1 and top is not None and units.from_db(min(top, 99) + 1) < total_mw
            else ""
        )

    if any(map(count, table.lines)):
        asker.note(f"“{tune_ups[0].heading}” is below the chains' total, so it is each chain's.")
        table.supply("chain_count", "", "Chains", count)


def _is_mimo(table: SheetTable, line: Line) -> bool:
    return bool(MIMO.search(table.label(line)))


def _a_row_for_each(table: SheetTable, asker: Asker) -> None:
    def key(line: Line) -> object:
        return re.sub(r"(?i)\b(ant\w*|chain|port) ?\w\b", "", table.label(line)), span_of(
            table, line
        )

    named = [
        n for n in table.lines if _is_mimo(table, n) and any(chain_in(t[:40]) for t in n.texts)
    ]
    counts = Counter(map(key, named))
    lines = {line.number: line for line in named if counts[key(line)] > 1}
    if (
        lines
        and not table.having("chain_count")
        and not any(c.chain for c in table.having(*CONDUCTED))
    ):
        text = "This MIMO mode has a row for each antenna. Are they sent at the same time?"
        choices = {
            "together": "Yes: count every chain, at this row's power.",
            "apart": "No, or the row holds their total.",
        }
        spot = Spot(table, line=next(iter(lines.values())))
        if asker.choose("chain-rows", spot, text, choices, as_printed="apart") == "together":
            table.supply(
                "chain_count", "", "Chains", lambda n: str(counts[key(n)]) * (n.number in lines)
            )


def _numbered_antennas(table: SheetTable, facts: list[Fact], asker: Asker) -> None:
    """A MIMO row's total power, whose gain was taken from one of several antennas."""
    texts = {english(fact.text[:600]) for fact in facts if fact.kind == "gain"}
    count = len(
        {
            name
            for text in texts
            for name in re.findall(r"\b(?:ant\w*|chain) ?#?(\d)\b(?![.,]\d| ?db)", text)
        }
    )
    lines = [line for line in table.lines if _is_mimo(table, line)]
    is_supplied = not any(column.place for column in table.having(*GAINS))
    if (
        count > 1
        and lines
        and is_supplied
        and not table.having("chain_count")
        and not any(c.chain for c in table.columns)
    ):
        text = f"This MIMO row has the gain of one of {count} antennas. Are its chains correlated?"
        choices = {"correlated": "Yes: add the array gain.", "uncorrelated": "No."}
        if (
            asker.choose(
                "correlated", Spot(table, line=lines[0]), text, choices, as_printed="uncorrelated"
            )
            == "correlated"
        ):
            table.supply_value("array_gain", "dB", "Array gain", units.to_db(count), lines)
