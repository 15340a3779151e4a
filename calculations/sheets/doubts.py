"""Columns that are understood, but whose usual reading could give too little exposure."""

import re
from itertools import combinations

from ..engine import bounds, units
from ..parsing.numbers import Unreadable, written
from . import self_check
from .asking import Asker, Blank, Spot, key_for
from .frequencies import span_of
from .grid import Line
from .headings import CONDUCTED, GAINS, RADIATED
from .senses import MOST_TOLERANCE_DB
from .tables import Column, SheetTable, bare_number
from .vocabulary import KNOWN_WORDS

_HIGHER_DB = 0.2
_PER_CHAIN = r"(per|each|/) ?(tx )?(chain|antenna|ant|port|path)\b"
_ALTERNATIVE = (
    r"\b(ch(annel)?\.? ?\d+|[\d.]+ ?([mg]hz|mbps|slots?|tx ?slots?)|mcs ?\d+|802\.11\w+|\d{3,5}"
    r"|v?ht\d+|\d+qam|8d?psk|\d/\d)\b"
)


def _count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= bounds.MAX_CHAINS:
        raise Unreadable(f"give a whole number from 1 to {bounds.MAX_CHAINS}")
    return int(text)


def doubt_inputs(table: SheetTable, asker: Asker) -> None:
    for doubt in (
        _duty,
        _loss,
        _duty_correction,
        _unnamed_chains,
        _counted_chains,
        _tune_up_as_eirp,
    ):
        doubt(table, asker)


def _duty(table: SheetTable, asker: Asker) -> None:
    for column in table.open_to_doubt("duty"):
        bare = [
            (n, t)
            for n, t in zip(table.lines, table.texts(column), strict=True)
            if re.fullmatch(r"[\d.,]+", t)
        ]
        values = {bare_number(text) or 0 for _, text in bare}
        # Below 1 GHz, Europe's rules do ask for 0.1 % or 1 %.
        is_usual = values <= {0.1, 1} and all(
            (span_of(table, n) or (0, 0))[1] < 1000 for n, _ in bare
        )
        if column.unit == "%" and values and max(values) <= 1 and not is_usual:
            text = f"Is “{bare[0][1]}” a fraction, or a percentage as the heading says?"
            choices = {"fraction": "A fraction: 1 is 100 %.", "percent": "A percentage: 1 is 1 %."}
            with table.on_trial():
                table.recast(column, "duty", "fraction")
                printed = "fraction" if self_check.reproduces(table, auditing=True) else "percent"
            key, spot = key_for("duty", column.heading), Spot(table, column, bare[0][0])
            if asker.choose(key, spot, text, choices, as_printed=printed) == "fraction":
                table.recast(column, "duty", "fraction")
        elif column.unit == "fraction":
            asker.note(f"“{column.heading}” is read as a fraction: 1 is 100 %.")
    for column in table.open_to_doubt("duty", "loss", "distance"):
        if any(line.at(column.position).is_hidden for line in table.lines):
            choices = {"leave-out": "No, leave it out.", "read": "Yes, read it."}
            if column.role == "distance" and min(table.values(column), default=0) < units.MOBILE_CM:
                choices = dict(reversed(choices.items()))
            key, text = key_for("hidden", column.heading), "This column is hidden. Does it count?"
            if asker.choose(key, Spot(table, column), text, choices, as_printed="read") != "read":
                table.recast(column, "")


def _loss(table: SheetTable, asker: Asker) -> None:
    powers = table.having(*CONDUCTED)
    for column in table.open_to_doubt("loss") if powers else ():
        is_negative = min(table.values(column), default=0) < 0
        is_read_off = all(each.says(r"reading|meter|analy[sz]er") for each in powers)
        if not (is_negative or is_read_off or column.says(r"test|measur|offset|attenuat")):
            continue
        choices = {
            "add": "A test cable's: add it to the power that was read off.",
            "ignore": "It is allowed for already: leave it out.",
            "subtract": "The product's own cable: subtract it.",
        }
        if is_negative and not is_read_off:
            del choices["add"]
        text = "Whose loss is this?" + " It is written as a negative number." * is_negative
        for line in table.lines:
            cell = line.at(column.position)
            if bare_number(cell.text):
                table.write(line, column, cell.text.lstrip("-−– "), is_number=cell.is_number)
        roles = {"add": "addition", "ignore": "", "subtract": "loss"}
        printed = _reproducing(table, column, {each: roles[each] for each in choices})
        key, spot = key_for("loss", column.heading), Spot(table, column)
        table.recast(column, roles[asker.choose(key, spot, text, choices, as_printed=printed)])


def _reproducing(table: SheetTable, column: Column, roles: dict[str, str]) -> str:
    """The choice whose role gives the printed results."""
    for choice, role in roles.items():
        with table.on_trial():
            table.recast(column, role, "dB")
            if self_check.reproduces(table, auditing=True):
                return choice
    return ""


def _duty_correction(table: SheetTable, asker: Asker) -> None:
    for column in table.open_to_doubt("duty_correction"):
        if max(table.values(column), default=0) > 0 and not table.having("tune_up", "max_tune_up"):
            text = "This looks like a correction in dB. Does the power include it?"
            choices = {"add": "No, add it to the power.", "included": "Yes, it does."}
            printed = _reproducing(table, column, {"add": "addition", "included": ""})
            key, spot = key_for("correction", column.heading), Spot(table, column)
            is_added = asker.choose(key, spot, text, choices, as_printed=printed) == "add"
            table.recast(column, "addition" if is_added else "", "dB")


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
        printed = _reproducing(table, column, {"each": "chain_count", "total": ""})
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
    def in_label(line: Line) -> str:
        found = re.search(
            r"(?i)\b([1-8]) ?(?:[x×] ?[1-8]\b|tx?\b|t[1-8]r)|(siso)", table.label(line)
        )
        return found[1] or "1" if found else ""

    answer = ""
    if not all(map(in_label, table.lines)):
        text = "This is the power of each chain. How many chains are there?"
        blank = Blank("the number of chains", "2", _count)
        if not (answer := asker.fill_in("chains", Spot(table, power), text, blank)):
            table.waiting.update(line.number for line in table.lines if not in_label(line))
    table.supply("chain_count", "", "Chains", lambda line: in_label(line) or answer)


def _tune_up_as_eirp(table: SheetTable, asker: Asker) -> None:
    """Some labs round the EIRP up, and call that the tune-up power."""
    eirps = [c for c in table.having("eirp") if c.unit == "dBm"]
    tune_ups = table.open_to_doubt("max_tune_up", "tune_up")
    measured = [c for c in table.having("power", "measured") if c.unit == "dBm"]
    in_dbm = [column for column in tune_ups if column.unit == "dBm"]
    if not (eirps and in_dbm and measured):
        return
    rows = table.pairs(measured[0], eirps[0], in_dbm[0])
    if not table.having(*GAINS):
        if (
            rows
            and not eirps[0].says("tune|max")
            and any(top > own + _HIGHER_DB for own, _, top in rows)
        ):
            _eirp_of_which_power(table, asker, measured[0], eirps[0], in_dbm[0])
        return
    follows = in_dbm[0].position > eirps[0].position and not self_check.reproduces(table)
    if rows and follows and all(0 <= top - eirp <= MOST_TOLERANCE_DB / 2 for _, eirp, top in rows):
        text = "This lies just above the EIRP in every row. Is it a conducted power or an EIRP?"
        choices = {"conducted": "Conducted: add the antenna gain.", "eirp": "An EIRP already."}
        key, spot = key_for("tune-up", in_dbm[0].heading), Spot(table, in_dbm[0])
        if asker.choose(key, spot, text, choices, as_printed="eirp") == "eirp":
            for column in tune_ups:
                table.recast(column, "higher_eirp")


def _eirp_of_which_power(
    table: SheetTable, asker: Asker, measured: Column, eirp: Column, tune_up: Column
) -> None:
    text = (
        f"There is no gain. Was this EIRP worked from “{measured.heading}” or “{tune_up.heading}”?"
    )
    choices = {
        "measured": "From the first: raise it to the tune-up power.",
        "tune-up": "From the second.",
    }
    if (
        asker.choose(
            key_for("eirp", eirp.heading), Spot(table, eirp), text, choices, as_printed="tune-up"
        )
        == "measured"
    ):

        def gain(line: Line) -> str:
            own, radiated = (bare_number(line.at(c.position).text) for c in (measured, eirp))
            return "" if own is None or radiated is None else f"{radiated - own:.4f}"

        table.supply("gain", "dBi", "Antenna gain", gain)


def doubt_results(table: SheetTable, asker: Asker) -> None:
    """Printed results that are higher than the reading gives."""
    for column in table.open_to_doubt("eirp", "erp") if table.having(*GAINS) else ():
        if column.says("measur") and any(all(table.texts(c)) for c in table.having(*CONDUCTED)):
            table.recast(column, "other_result" if asker.auditing else f"higher_{column.role}")
    found = self_check.offsets(table, None) if table.having(*RADIATED) else self_check.offsets(table)
    if not (higher := {e.column: e for e in reversed(found) if e.low_db > _HIGHER_DB}):
        return
    for column in table.open_to_doubt("loss", "duty"):
        for role in ("", "addition")[: 1 + (column.role == "loss")]:
            with table.on_trial():
                table.recast(column, role)
                is_meant = self_check.reproduces(table)
            if is_meant:
                table.recast(column, role)
                how = "added to" if role else "not taken off"
                asker.note(f"“{column.heading}” is {how} the power, as the printed results show.")
                return
    for column, offset in higher.items() if not asker.auditing else ():
        spot = Spot(table, column, offset.row.cells.line)
        text = "This is higher than the row's power and gain give."
        if column.role not in RADIATED[:2] or column.is_chosen:
            asker.note(f"{spot}: {text} An audit would show why.")
            continue
        choices = {"use": "Use it wherever it is higher.", "dismiss": "It is wrong: leave it out."}
        key, text = key_for("higher", column.heading), f"{text} Does it count?"
        if not column.says("tune|max") and asker.choose(key, spot, text, choices) != "use":
            continue
        table.recast(column, f"higher_{column.role}")
