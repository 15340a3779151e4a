"""Values that a line above a table states for all of its rows, as our own exhibits do."""

import re

from ...parsing.numbers import NUMBER
from ..edits import Supply
from ..headings import understand
from ..tables import SheetTable

IN_EVERY_ROW = "In every row —"
_START = re.compile(rf"{IN_EVERY_ROW}|(Route|Distance|Separation): ")  # one row has no such words
_VALUE = re.compile(rf"([A-Z][a-z ]+): ({NUMBER}) (dBi|dB|%|cm|mm)(?:;|$)")
_MOST_LINES = 3  # a long one wraps in a PDF


def restore_columns(table: SheetTable) -> None:
    """Give the table a column for each value in a line like “In every row — Distance: 20 cm”."""
    last = range(len(table.above))[-_MOST_LINES:]
    start = next((index for index in last if _START.match(table.above[index].text)), None)
    if start is None:
        return
    lead = table.above[start:]
    text = " ".join(word for line in lead for word in line.text[:600].split())
    if not text.startswith(IN_EVERY_ROW) and not (len(lead) == 1 and _VALUE.search(text)):
        return
    table.above = lead + table.above[:start]  # the last of these lines is taken as its caption
    for name, value, unit in _VALUE.findall(text) if text.startswith(IN_EVERY_ROW) else ():
        meaning = understand(f"{name} ({unit})")
        if meaning.role and not table.having(meaning.role):
            values = dict.fromkeys((line.number for line in table.lines), value)
            Supply(meaning.role, meaning.unit, name, values).apply(table)
