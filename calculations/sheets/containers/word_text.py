"""Read the text and tables of a Word file's XML, taking its tracked changes as accepted."""

from collections.abc import Iterable, Iterator
from typing import Any

from docx.oxml.ns import qn

from ..grid import MOST_COLUMNS, Cell, too_large
from ..values import holds_value
from .document import Spanning
from .formatting import Run, text_cell

TEXT_BOX = qn("w:txbxContent")

_MARKUP = "{http://schemas.openxmlformats.org/markup-compatibility/2006}"
_WRAPPERS = {*map(qn, ("w:sdt", "w:sdtContent", "w:customXml", "w:ins", "w:moveTo"))}
_WRAPPERS |= {f"{_MARKUP}{name}" for name in ("AlternateContent", "Choice", "Fallback")}
_DELETED = (qn("w:del"), qn("w:moveFrom"))
_SIGNS = {qn("w:tab"): " ", qn("w:br"): "\n", qn("w:noBreakHyphen"): "-"}
# These are the signs' codes in the font Symbol.
_SYMBOLS = {"F0B1": "±", "F06D": "µ", "F02D": "-", "F0B4": "×"}


def _current(parent: Any) -> list[Any]:
    """Give an element's children, but for what was deleted and the copies for older programs."""
    if parent.tag == f"{_MARKUP}AlternateContent":
        return list(parent)[:1]
    return [child for child in parent if child.tag not in _DELETED]


def children(parent: Any, *names: str) -> Iterator[Any]:
    """Give the children with these names, also those inside a content control."""
    for child in _current(parent):
        if child.tag in map(qn, names):
            yield child
        elif child.tag in _WRAPPERS:
            yield from children(child, *names)


def descendants(parent: Any, *tags: str) -> Iterator[Any]:
    """Give the outermost elements with these tags, without looking into a text box."""
    for child in _current(parent):
        if child.tag in tags:
            yield child
        elif child.tag != TEXT_BOX:
            yield from descendants(child, *tags)


def _setting(element: Any, path: str) -> str | None:
    found = element.find("/".join(map(qn, path.split("/"))))
    return None if found is None else found.get(qn("w:val"), "")


def rows_of(table: Any) -> list[list[Any]]:
    return [list(children(row, "w:tc")) for row in _rows(table)]


def _rows(table: Any) -> Iterator[Any]:
    return (row for row in children(table, "w:tr") if _setting(row, "w:trPr/w:del") is None)


def _has_rows_and_columns(table: Any) -> bool:
    return sum(len(row) > 1 for row in rows_of(table)) > 1


def is_frame(table: Any) -> bool:
    """Tell whether a table only arranges other tables on the page."""
    rows = rows_of(table)
    inner = [each for row in rows for cell in row for each in children(cell, "w:tbl")]
    if not inner:
        return False
    if any(sum(holds_value(_own_text(cell).text) for cell in row) > 1 for row in rows):
        return False
    return not _has_rows_and_columns(table) or any(map(_has_rows_and_columns, inner))


def stands_alone(table: Any) -> bool:
    """Tell whether a table in a cell is one in its own right, and not just that cell's values."""
    rows = rows_of(table)
    if any(next(children(cell, "w:tbl"), None) is not None for row in rows for cell in row):
        return is_frame(table) or _has_rows_and_columns(table)
    return sum(len(row) > 2 for row in rows) > 1


def cells_of(table: Any) -> list[Spanning]:
    cells: list[Spanning] = []
    # For each column, this is the index of the cell that a vertical merge would extend.
    above: dict[int, int] = {}
    for number, row in enumerate(_rows(table)):
        column = max(int(_setting(row, "w:trPr/w:gridBefore") or 0), 0)
        for each in children(row, "w:tc"):
            width = max(int(_setting(each, "w:tcPr/w:gridSpan") or 1), 1)
            if column + width > MOST_COLUMNS:
                raise too_large("columns")
            if _setting(each, "w:tcPr/w:vMerge") in ("", "continue") and column in above:
                upper = cells[above[column]]
                cells[above[column]] = upper._replace(rows=range(upper.rows.start, number + 1))
            else:
                above[column] = len(cells)
                cell = text_of(_paragraphs(each))
                cells.append(
                    Spanning(cell, range(number, number + 1), range(column, column + width))
                )
            column += width
    return cells


def _paragraphs(cell: Any) -> Iterator[Any]:
    """Give a cell's paragraphs, with those of the small tables and the text boxes in it."""
    for child in children(cell, "w:p", "w:tbl"):
        if child.tag == qn("w:p"):
            yield child
            for box in descendants(child, TEXT_BOX):
                yield from _paragraphs(box)
        elif not stands_alone(child):
            for inner in (each for row in rows_of(child) for each in row):
                yield from _paragraphs(inner)


def _own_text(cell: Any) -> Cell:
    return text_of(children(cell, "w:p"))


def text_of(paragraphs: Iterable[Any]) -> Cell:
    return text_cell(run for each in paragraphs for run in (*_runs(each), Run("\n")))


def _runs(paragraph: Any) -> Iterator[Run]:
    for run in descendants(paragraph, qn("w:r")):
        text = "".join(
            (part.text or "")
            if part.tag == qn("w:t")
            else _SIGNS.get(part.tag) or _SYMBOLS.get(part.get(qn("w:char"), "").upper(), "")
            for part in run
        )
        withdrawn = (_setting(run, f"w:rPr/w:{name}") for name in ("strike", "dstrike", "vanish"))
        is_struck = any(each not in (None, "0", "false") for each in withdrawn)
        yield Run(text, is_struck, _setting(run, "w:rPr/w:vertAlign") == "superscript")
