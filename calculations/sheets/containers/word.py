"""Word files, with their tracked changes taken as accepted."""

import io
from collections.abc import Iterator
from typing import Any

import docx
from docx.oxml.ns import qn

from ..grid import MOST_COLUMNS, Cell, Grid, too_large
from .document import Document, Spanning
from .formatting import Run, text_cell

_SIGNS = {qn("w:tab"): " ", qn("w:br"): "\n", qn("w:noBreakHyphen"): "-"}
_SYMBOLS = {"F0B1": "±", "F06D": "µ", "F02D": "-", "F0B4": "×"}  # in the font Symbol


def read_word(content: bytes) -> Grid:
    document = Document()
    _add(document, docx.Document(io.BytesIO(content)).element.body)
    return document.grid()


def _children(parent: Any, *names: str) -> Iterator[Any]:
    """Also those inside a content control."""
    for child in parent:
        if child.tag in map(qn, names):
            yield child
        elif child.tag in map(qn, ("w:sdt", "w:sdtContent", "w:customXml")):
            yield from _children(child, *names)


def _setting(element: Any, path: str) -> str | None:
    found = element.find("/".join(map(qn, path.split("/"))))
    return None if found is None else found.get(qn("w:val"), "")


def _add(document: Document, parent: Any) -> None:
    for child in _children(parent, "w:p", "w:tbl"):
        if child.tag == qn("w:p"):
            document.add_text(_cell([child]))
        elif child.find(f".//{qn('w:tbl')}") is None:
            document.add_table(_table(child))
        else:  # a frame around other tables
            for row in _children(child, "w:tr"):
                for cell in _children(row, "w:tc"):
                    _add(document, cell)


def _table(table: Any) -> list[Spanning]:
    cells: list[Spanning] = []
    above: dict[int, int] = {}  # by column: which of `cells` can go on downwards
    rows = (row for row in _children(table, "w:tr") if _setting(row, "w:trPr/w:del") is None)
    for number, row in enumerate(rows):
        column = max(int(_setting(row, "w:trPr/w:gridBefore") or 0), 0)
        for each in _children(row, "w:tc"):
            width = max(int(_setting(each, "w:tcPr/w:gridSpan") or 1), 1)
            if column + width > MOST_COLUMNS:
                raise too_large("columns")
            if _setting(each, "w:tcPr/w:vMerge") in ("", "continue") and column in above:
                upper = cells[above[column]]
                cells[above[column]] = upper._replace(rows=range(upper.rows.start, number + 1))
            else:
                above[column] = len(cells)
                cell = _cell(list(_children(each, "w:p")))
                cells.append(
                    Spanning(cell, range(number, number + 1), range(column, column + width))
                )
            column += width
    return cells


def _cell(paragraphs: list[Any]) -> Cell:
    return text_cell(run for each in paragraphs for run in (*_runs(each), Run("\n")))


def _runs(paragraph: Any) -> Iterator[Run]:
    for run in paragraph.iter(qn("w:r")):
        if run.getparent().tag in (qn("w:del"), qn("w:moveFrom")):
            continue
        text = "".join(
            (part.text or "")
            if part.tag == qn("w:t")
            else _SIGNS.get(part.tag) or _SYMBOLS.get(part.get(qn("w:char"), "").upper(), "")
            for part in run
        )
        withdrawn = (_setting(run, f"w:rPr/w:{name}") for name in ("strike", "dstrike", "vanish"))
        is_struck = any(each not in (None, "0", "false") for each in withdrawn)
        yield Run(text, is_struck, _setting(run, "w:rPr/w:vertAlign") == "superscript")
