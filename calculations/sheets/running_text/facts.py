"""Finds the gains, tolerances, distances and powers that a file states outside its tables."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from ...engine import bounds, units
from ...parsing import quantities
from ...parsing.numbers import Mark, Unreadable
from ..band_names import Scope, scope_of, span_of
from ..grid import Line
from ..roles import GAINS, TUNE_UPS, ColumnRole
from ..tables import Column, SheetTable, bare_number
from ..vocabulary import KNOWN_WORDS, english

Kind = Literal[
    "gain", "tolerance", "distance", "field_distance", "power", "eirp", "decibels", "length"
]

_N = r"\d{1,5}(?:[.,]\d+)?"
_UNITS = "dbi|dbd|dbm|db|mw|w|cm|mm|m|inch(?:es)?|met(?:er|re)s?"
_AMOUNT = re.compile(rf"(?<![\w.,])((?:± ?|\+|(?<![\d\w])-)?{_N}) ?({_UNITS})\b(?! ?[/^]\s*[a-z2])")
_REWRITTEN = [
    (re.compile(pattern), written)
    for pattern, written in (
        (
            rf"\(({_UNITS})\)[ :=]*((?:± ?|[+-])?{_N})(?![\d.,]| ?[\^*×]| ?log"
            rf"| ?[a-z]*hz| ?g\b| ?(?:{_UNITS})\b)",
            r": \2 \1",
        ),
        (rf"\+ ?({_N}) ?(?:db)? ?/ ?- ?{_N} ?db\b", r"+\1 db"),
        (rf"- ?{_N} ?(?:db)? ?/ ?\+", "+"),
        (rf"({_N}) ?± ?({_N}) ?dbm?\b", r"\1 dbm ±\2 db"),
        (rf"(tolerance[ :=a-z]{{0,8}}(?:± ?|\+)?{_N})(?![\d.,]| ?[a-z%±])", r"\1 db"),
        (rf"(?<![\w.,])({_N})(?: ?/ ?| and | or )(?=-?{_N} ?(dbi|dbm|cm|mm)\b)", r"\1 \2, "),
    )
]
_PERCENT = re.compile(
    rf"(?P<words>tolerance[ :=a-z]{{0,8}})[±+]? ?(?P<more>{_N}) ?%|(?P<whole>{_N}) ?% of "
    rf"(the )?(rated|nominal)"
)
_BOUND = (
    r"limit|threshold|exempt|exclu|allow|permit|exceed|(greater|more|less|closer) than|[<≤>≥]"
    r"|within"
)
_LOWERS = (
    r"loss|attenu|margin|uncertain|bandwidth|isolation|reduc|lower|below|less|back.?off|within"
    r"|sensitiv|noise|step|duty|spurious|spectral"
)
_NO_SEPARATION = r"between.*antennas|antenna.to.antenna|spacing|safe|calculated|compliance dist"
_SIZE = r"size|dimension|length|width|height|diameter|thick|cable|[x×*]\W*$"
_LONGEST = 600


class Fact(NamedTuple):
    kind: Kind
    value: float  # in dBi, dB, dBm, cm or m
    text: str
    place: str
    scope: Scope = Scope()

    @property
    def quoted(self) -> str:
        return f"“{self.text if len(self.text) <= 100 else self.text[:99] + '…'}”"


def facts_in_line(line: Line) -> list[Fact]:
    """Find a line's facts. A struck gain is dropped, and so is a struck distance over 20 cm."""
    facts = facts_in(line.text, line.first.at.along("row"))
    if not any(cell.struck and cell.struck == cell.text for cell in line.cells):
        return facts
    kept = (each for each in facts if each.kind != "gain")
    return [each for each in kept if each.kind != "distance" or each.value <= units.MOBILE_CM]


def facts_in(text: str, place: str) -> list[Fact]:
    if not re.search(r"\d", text):
        return []
    text = " ".join(text.split())
    sentences = re.split(r"(?:(?<=[a-z)])|(?<=\d\d))\. (?=[A-Z])|。", text[: 10 * _LONGEST])
    return [
        Fact(kind, value, sentence, place, scope)
        for sentence in sentences
        for kind, value, scope in _stated(sentence[:_LONGEST])
    ]


@lru_cache(maxsize=4096)
def _stated(sentence: str) -> tuple[tuple[Kind, float, Scope], ...]:
    text = re.sub(r"\b(c)entimet(?:er|re)s?|\b(m)illimet(?:er|re)s?", r"\1\2m", english(sentence))
    text = _PERCENT.sub(_percent_in_db, text)
    for pattern, written in _REWRITTEN:
        text = pattern.sub(written, text)
    amounts = list(_AMOUNT.finditer(text))
    ends = [0, *(each.end() for each in amounts)]
    starts = [*(each.start() for each in amounts), len(text)]
    between = [text[a:b] for a, b in zip(ends, starts, strict=True)]
    scopes = [scope_of(each) for each in between]
    # A band is named before each number, or after each. If both, none is narrowed.
    shift = 0 if not scopes[-1].spans else 1 if not scopes[0].spans else None
    found, context = [], ""
    for index, amount in enumerate(amounts):
        own = between[index][-90:]
        context = own if not index or _is_subject(own) else f"{context} {own}"
        try:
            if stated := _meaning(amount[1], amount[2], context, between[index + 1][:40], text):
                scope = Scope() if shift is None else scopes[index + shift]
                found.append((*stated, scope))
        except Unreadable:
            continue
    return tuple(found)


def _percent_in_db(match: re.Match[str]) -> str:
    percent = float((match["more"] or match["whole"]).replace(",", "."))
    factor = 1 + percent / 100 if match["more"] else percent / 100
    return (
        f" {match['words'] or ''} tolerance +{units.to_db(factor):.3f} db"
        if factor > 1
        else match[0]
    )


def _is_subject(words: str) -> bool:
    return bool(re.search(rf"gain|power|toler|distance|separ|rp\b|{_LOWERS}|limit", words))


def _meaning(
    digits: str, unit: str, before: str, after: str, whole: str
) -> tuple[Kind, float] | None:
    text = f"{digits.lstrip('±+ ').replace(',', '.')} {unit}"
    if unit in ("dbi", "dbd"):
        gain = quantities.gain_dbi(text, "")
        return None if re.search(_BOUND, before) or gain > bounds.GAIN_DBI[1] else ("gain", gain)
    if unit == "db":
        return _in_decibels(quantities.plain(text, "dB"), "±" in digits, before, after, whole)
    if unit in ("dbm", "mw", "w"):
        is_power = unit == "dbm" or re.search(r"power|tune-up|rp\b|output", before)
        if not is_power or re.search(f"{_BOUND}|{_LOWERS}|consum|supply", before):
            return None
        dbm = quantities.power(text, "").dbm
        if named := re.search(r"\be(i?)rp\b", before[-30:] + after[:8]):
            return "eirp", dbm + (0 if named[1] else units.DIPOLE_GAIN_DB)
        return "power", dbm
    cm = quantities.separation_cm(text.lstrip("-"), "")  # a dash before a distance is no sign
    return _of_a_length(cm, unit, before, after, whole)


def _of_a_length(
    cm: float, unit: str, before: str, after: str, whole: str
) -> tuple[Kind, float] | None:
    if unit.startswith("me") or unit == "m":
        if re.search(r"test|measur|site|chamber|field|dbuv", before):
            return "field_distance", cm / 100
    is_distance = re.search(r"distance|separat|\b[rd] ?= ?$|(\bat|@) ?\(?$", before) or re.match(
        r"\W*(\w+ )?(separat|distance|away|from)", after
    )
    if re.search(f"{_BOUND}|{_NO_SEPARATION}", before):
        return None
    if is_distance:
        return "distance", cm
    # Under a short label in words that we do not know, it may be a separation all the same.
    label = re.findall(r"[^\W\d]{2,}", before.rstrip(":= ").rpartition(":")[2])
    is_unknown = 0 < len(label) <= 3 and not re.search(_SIZE, before) and not KNOWN_WORDS & {*label}
    return ("length", cm) if is_unknown and not after.strip(". ") and len(whole) < 50 else None


def _in_decibels(
    value: float, is_either_way: bool, before: str, after: str, whole: str
) -> tuple[Kind, float] | None:
    if re.search(r"gain", before) and not re.search(
        r"toler|array|beamform|add|amplif|\bpa\b", before
    ):
        return None if is_either_way else ("gain", value)
    if not 0 < value <= bounds.TOLERANCE_DB[1] or re.search(
        r"uncertain|measurement tolerance", whole
    ):
        return None
    if re.search("toler|tune-up", before + after) or (
        is_either_way and not re.search(_LOWERS, before)
    ):
        is_included = (
            re.search(r"(?<!not )(?<!n't )\binclu[ds]|already", whole) and "not " not in whole
        )
        return None if is_included else ("tolerance", value)
    if re.search(r"spurious|emission|attenuation|harmonic|band.?edge", whole):
        return None
    return None if re.search(f"{_LOWERS}|{_BOUND}", before + after) else ("decibels", value)


def facts_in_table(table: SheetTable) -> Iterator[Fact]:
    """Find the facts in a table that gives no rows, such as a list of antennas."""
    kinds: dict[ColumnRole, Kind] = {ColumnRole.TOLERANCE: "tolerance"}
    kinds.update(dict.fromkeys(TUNE_UPS, "power"))
    kinds.update(dict.fromkeys(GAINS, "gain"))
    if not table.is_document:  # a report's other distances are those of the rules' own tables
        kinds |= {ColumnRole.DISTANCE: "distance", ColumnRole.POWER: "power"}
    mark = table.mark()
    for line in table.lines:
        span, section = span_of(table, line), table.sections.get(line.number)
        words = [t for t in line.texts if re.search(r"[a-zA-Z]", t)] + [
            section.text if section else ""
        ]
        # An antenna called "B2" is no band.
        named = (
            text
            for text in words
            if not re.fullmatch(r"(?i)[bn]-?\d+", text) or table.having(ColumnRole.BAND)
        )
        own = scope_of(f"{span[0]:f}-{span[1]:f} MHz" if span else " ".join(named))
        tolerances = [
            bare_number(line.at(c.position).text) or 0 for c in table.having(ColumnRole.TOLERANCE)
        ]
        for column in table.having(*kinds):
            cell, kind = line.at(column.position), kinds[column.role]
            try:
                value = _in_cell(kind, cell.text, column, "." if cell.is_number else mark)
            except Unreadable:
                yield from facts_in(f"{column.heading}: {cell.text}", str(cell.at))
                continue
            if column.role is ColumnRole.TUNE_UP:
                value += max(tolerances, default=0)
            scope = own if own.spans else scope_of(column.heading)
            text = f"{' '.join(words)[:60].strip()} {column.heading}: {cell.text}".strip()
            yield Fact(kind, value, text, str(cell.at), scope)


def _in_cell(kind: Kind, text: str, column: Column, mark: Mark) -> float:
    if kind == "gain":
        return quantities.gain_dbi(
            text, column.unit or ("dBi" if column.says(r"\bdb\b") else ""), mark
        )
    if kind == "power":
        return quantities.highest_dbm(text, column.unit, mark)
    if kind == "tolerance":
        return quantities.tolerance(text, mark)
    return quantities.separation_cm(text, column.unit, mark)
