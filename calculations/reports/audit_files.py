"""Write an audit's two PDFs: the list of findings, and the audited report with its marks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date

from .. import __version__
from ..engine.case import ReportOptions
from ..sheets.audit import Audit
from ..sheets.containers.pdf import marked_pdf
from ..sheets.files import is_pdf
from ..sheets.grid import Cell, Grid, Line, Stretch, placed
from .document import Block, Heading, Imprint, Paragraph, Report, Row, Table, shortened
from .sections.audit import Item, findings_list, items

Render = Callable[[Report], tuple[bytes, str]]
Marked = list[list[tuple[Cell, Item | None]]]
MarkedLine = list[tuple[str, Item | None]]

MOST_SHOWN_LINES = 600


def _report(name: str, day: date, blocks: Iterable[Block]) -> Report:
    title, footer = shortened(f"Audit of {name}", 120), f"{day} · MPE Workbench {__version__}"
    return Report(
        title, "", "", footer, ReportOptions(), Imprint(day), [Heading(title, 1), *blocks]
    )


def findings_pdf(name: str, audit: Audit, day: date, render: Render) -> bytes:
    return render(_report(name, day, findings_list(audit)))[0]


def marked_tables(grids: Sequence[Grid], found: Sequence[Item]) -> Iterator[tuple[str, Marked]]:
    """Yield each sheet or table that has a mark, with a title, for a file that has no pages."""
    by_place = {str(each.place): each for each in reversed(found) if each.place and each.place.row}
    shown = [grid for grid in grids if not grid.is_hidden]
    for grid in (placed(each, named=len(shown) > 1) for each in shown):
        blocks: dict[int, list[Line]] = {}
        for line in (each for each in grid.lines if each.block or not grid.is_document):
            blocks.setdefault(line.block, []).append(line)
        for lines in blocks.values():
            rows = [[(cell, by_place.get(str(cell.at))) for cell in line.cells] for line in lines]
            if any(item for row in rows for _, item in row):
                yield lines[0].first.at.part.rstrip("!, "), _rows_to_show(rows)


def _rows_to_show(rows: Marked) -> Marked:
    """Keep the top of a long sheet, and each later row that has a numbered mark."""
    return [
        row
        for index, row in enumerate(rows)
        if index < MOST_SHOWN_LINES or any(item and item.label for _, item in row)
    ]


def marked_text(grids: Sequence[Grid], found: Sequence[Item]) -> list[MarkedLine]:
    """Split the running text of a file with no pages at its marks, if it has any."""
    by_line: dict[int, dict[Stretch, Item]] = {}
    for item in found:
        if item.place and not item.place.row and (stretch := item.place.stretch):
            by_line.setdefault(stretch.line, {}).setdefault(stretch, item)
    lines = [n for grid in grids for n in grid.running_lines if not n.block] if by_line else []
    kept = (n for i, n in enumerate(lines) if i < MOST_SHOWN_LINES or n.number in by_line)
    return [list(_parts(line.first.text, by_line.get(line.number, {}))) for line in kept]


def _parts(text: str, marks: dict[Stretch, Item]) -> Iterator[tuple[str, Item | None]]:
    done = 0
    for stretch in sorted(marks):
        yield text[done : stretch.start], None
        yield text[max(stretch.start, done) : stretch.end], marks[stretch]
        done = stretch.end
    yield text[done:], None


def _sign(item: Item | None) -> str:
    if item is None:
        return ""
    if item.kind == "wrong":
        return f" ✗ ({item.label})"
    return f" ({item.label})" if item.label else " ✓"


def _as_table(title: str, rows: Marked) -> Table:
    def text(cell: Cell, item: Item | None) -> str:
        return shortened(cell.text, 60) + _sign(item)

    width = max(map(len, rows))
    header, *lines = ([text(*each) for each in row] + [""] * (width - len(row)) for row in rows)
    return Table(header, [Row(line) for line in lines], 1, title)


def marked_copy(
    name: str, content: bytes, grids: Sequence[Grid], audit: Audit, day: date, render: Render
) -> bytes:
    found = items(audit)
    if not is_pdf(content):
        tables = (_as_table(*each) for each in marked_tables(grids, found))
        lines = (
            "".join(text + _sign(item) for text, item in each) for each in marked_text(grids, found)
        )
        text = (Paragraph(shortened(line, 2000), "note") for line in lines)
        return render(_report(name, day, [*text, *tables, *findings_list(audit)]))[0]
    marks = [(e.place.page, e.place.box, e.kind, e.label) for e in found if e.place and e.place.box]
    return marked_pdf(content, marks, findings_pdf(name, audit, day, render))
