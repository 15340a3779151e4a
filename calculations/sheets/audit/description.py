"""Reads what a document declares of its product: its radios, their gains, and the separation."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine.rules.model import Population
from ..band_names import Scope, scope_of, stated_in
from ..grid import Line, Place
from ..roles import ColumnRole
from ..running_text.facts import facts_in, facts_in_table
from ..tables import SheetTable
from ..technologies import technologies_in
from .setting import population_named

_LONGEST = 600
_MOST_HEADING_WORDS = 6
_MOST_ITEM_WORDS = 14
_ITEM_END = re.compile(r"[;\n]|,(?!\d)|(?<=[a-z)])\. ")
_FREQUENCY_LABEL = re.compile(
    r"(?i)\bfreq|\bbands?\b|\bradios?\b|technolog|wireless|\b(contains|includes|supports)\b"
    r"|^[a-z][\w. -]{1,20}: ?[\d.,~– -]+[mg]hz"  # as in "NFC: 13.56 MHz"
)
_GAIN_LABEL = re.compile(r"(?i)antenna|\bgain")
# The words of a rule, or of a test set-up, which say nothing of this product.
_RULE_ON_GAIN = re.compile(
    r"(?i)exceed|greater|shall|reduc|allow|permi[st]|limit|substitut|horn|bilog|isotropic|\bif\b"
)
_RULE_ON_DISTANCE = re.compile(
    r"(?i)defin|\b(if|when|unless)\b|is applied|generally|normally|\bformula|threshold|far.field"
    r" (region|starts|begins)|near.field|\ba (mobile|portable) device|a device used|devices\b"
)
_OF_THE_USER = r"manual|guide|instruct|warn|install|label"
_OF_THE_USE = re.compile(
    rf"(?i){_OF_THE_USER}|keep|kept|maintain|\buse[dr]?\b|worn|operated|declar|compl[iy]|\bbody"
    r"|\b(users|persons?|people|operators?|bystanders?|humans?)\b|\b(shall|must) be provided"
    r"|^\W*(\w+ ){0,3}(separation|distance)[^:.]{0,20}:"
)
_ABSENT = re.compile(r"(?i)\b(no|not|n/a|none|without|disabled|passive|rx|receiv\w*|other)\b|[☐□]")
# A form that lists every technology has tick boxes, which a PDF's text often lacks.
_TICK_LIST = re.compile(r"(?im)^\W*others?\W*$|[\uf000-\uf8ff]")
_EVALUATES = re.compile(r"(?i)exempt|exclu|density|\bratio\b|\bsar\b|/ ?c?m[2²]|v/m")


class Declared(NamedTuple):
    """A figure that the document states, and what it is stated for."""

    value: float
    text: str
    place: Place | None
    technologies: tuple[str, ...] = ()
    scope: Scope = Scope()
    population: Population | None = None
    is_for_the_user: bool = False  # it stands in the manual, or on a label


class Radio(NamedTuple):
    technology: str
    text: str
    place: Place
    scope: Scope


class Description(NamedTuple):
    radios: list[Radio]
    gains_dbi: list[Declared]
    distances_cm: list[Declared]


def describe(text: Sequence[Line], others: Sequence[SheetTable]) -> Description:
    """Read the lines that belong to no table, and the tables that give no rows."""
    listed = [n for table in others for n in (*table.source, *table.below)]
    lines = sorted({id(n): n for n in (*text, *listed)}.values(), key=lambda line: line.number)
    evaluated = {name for line in lines if _EVALUATES.search(line.text) for name in _named_in(line)}
    return Description(
        [radio for radio in _radios(lines) if radio.technology not in evaluated],
        [*_gains(lines), *_listed_gains(others)],
        list(_distances(lines)),
    )


def _named_in(line: Line) -> list[str]:
    return technologies_in(line.text[:_LONGEST])


def _items(line: Line) -> list[str]:
    """Split a line like "BLE: 2 dBi; Wi-Fi: 3 dBi" into its statements."""
    items = (" ".join(each.split()) for each in _ITEM_END.split(line.text[:_LONGEST]))
    return [each for each in items if each]


def _under_headings(lines: Sequence[Line]) -> Iterator[tuple[Line, Line | None]]:
    """Pair each line with the heading above it, such as "BLE Specification"."""
    heading = None
    for line in lines:
        text = line.text.rstrip(": ")
        is_short = len(line.texts) == 1 and len(text.split()) <= _MOST_HEADING_WORDS
        if is_short and ":" not in text and not re.search(r"(?i)\d ?(mhz|dbi)", text):
            heading = line if len(_named_in(line)) == 1 else None
        elif heading and heading.block and not line.block and ":" in text:
            heading = heading if line.first.at.page != heading.first.at.page else None
        elif heading and line.first.at.page > heading.first.at.page + 1:
            heading = None
        yield line, heading


def _labelled(lines: Sequence[Line], label: re.Pattern[str], unit: str) -> set[int]:
    """Find the lines with this label, and those that their list runs on into."""
    found: set[int] = set()
    goes_on = False
    for line in lines:
        text = line.text[:_LONGEST]
        has_value = bool(re.search(rf"(?i)\d ?{unit}\b", text))
        goes_on = bool(label.search(text)) or (goes_on and has_value)
        if goes_on:
            found.add(id(line))
    return found


def _radios(lines: Sequence[Line]) -> Iterator[Radio]:
    """Find each technology that is declared with a frequency or an antenna gain of its own."""
    listing = _labelled(lines, _FREQUENCY_LABEL, "[mg]hz") | _labelled(lines, _GAIN_LABEL, "dbi")
    for line, heading in _under_headings(lines):
        if id(line) not in listing or _TICK_LIST.search(line.text):
            continue
        for item in _items(line):
            spans = tuple(stated_in(item))
            is_stated = spans or re.search(r"(?i)\d ?dbi\b", item)
            if not is_stated or _ABSENT.search(item) or len(item.split()) > _MOST_ITEM_WORDS:
                continue
            if named := technologies_in(item):
                yield from (Radio(name, item, line.first.at, Scope(spans)) for name in named)
            elif heading and not _ABSENT.search(heading.text):
                [name] = _named_in(heading)
                yield Radio(name, heading.text, heading.first.at, Scope(spans))


def _gains(lines: Sequence[Line]) -> Iterator[Declared]:
    listing = _labelled(lines, _GAIN_LABEL, "db[id]")
    for line, heading in _under_headings(lines):
        if id(line) not in listing or _RULE_ON_GAIN.search(line.text[:_LONGEST]):
            continue
        for item in _items(line):
            gains = [fact for fact in facts_in(item, "") if fact.kind == "gain"]
            for fact in gains:
                named = technologies_in(item) if len(gains) == 1 else sorted(fact.scope.families)
                scope = fact.scope
                if heading and not named:
                    named = _named_in(heading)
                    scope = scope if scope.spans else scope_of(heading.text)
                yield Declared(fact.value, item, line.first.at, tuple(named), scope)


def _listed_gains(others: Sequence[SheetTable]) -> Iterator[Declared]:
    """Take the gains of a list of antennas. A table of measurements has the lab's own."""
    for table in others:
        measures = table.having(
            ColumnRole.FIELD,
            ColumnRole.MEASURED_RADIATED,
            ColumnRole.EIRP,
            ColumnRole.ERP,
            ColumnRole.OTHER_RESULT,
        )
        headings = " ".join(column.heading for column in table.columns)
        if table.is_turned or measures or _RULE_ON_GAIN.search(f"{table.caption} {headings}"):
            continue
        places = {str(cell.at): cell.at for line in table.lines for cell in line.cells}
        for fact in facts_in_table(table):
            if fact.kind == "gain":
                named = tuple(technologies_in(fact.text))
                yield Declared(fact.value, fact.text, places.get(fact.place), named, fact.scope)


def _distances(lines: Sequence[Line]) -> Iterator[Declared]:
    for sentence, place in _sentences(lines):
        if _RULE_ON_DISTANCE.search(sentence) and not re.search(r"(?i)manual", sentence):
            continue
        if not _OF_THE_USE.search(sentence):
            continue
        for fact in facts_in(sentence, ""):
            if fact.kind == "distance":
                yield Declared(
                    fact.value,
                    fact.text,
                    place,
                    tuple(technologies_in(sentence)),
                    fact.scope,
                    population_named(sentence),
                    is_for_the_user=bool(re.search(f"(?i){_OF_THE_USER}", sentence)),
                )


def _sentences(lines: Sequence[Line]) -> Iterator[tuple[str, Place]]:
    """Join the lines of running text, in which a sentence may wrap anywhere."""
    paragraphs: list[tuple[str, Place]] = []
    for line in lines:
        text = ": ".join(" ".join(each[: 4 * _LONGEST].split()) for each in line.texts)
        last = paragraphs[-1][0] if paragraphs else ""
        is_open = len(last) < 4 * _LONGEST and bool(re.search(r"(?:\S+ ){6}.*[\w,]$", last[-200:]))
        if is_open and not line.block and not re.match(r"[A-Z][\w ]{0,40}:", text):
            paragraphs[-1] = (f"{last} {text}", paragraphs[-1][1])
        else:
            paragraphs.append((text, line.first.at))
    for paragraph, place in paragraphs:
        yield from ((each, place) for each in re.split(r"(?<=[a-z)])\. (?=[A-Z])", paragraph))
