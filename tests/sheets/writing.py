"""Writes a table as each kind of file holds it."""

import csv
import html
import io
from typing import NamedTuple

import docx
import openpyxl

from calculations.engine.power import power_of
from calculations.sheets.files import read_grids
from calculations.sheets.reading import read_sheet

HEAD = "Mode,Frequency (MHz),Output Power (dBm),Antenna Gain (dBi)"


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_sheet(read_grids(content), **options)


def eirps(content, **answers):
    rows = read(content, answers=answers).checked().rows
    return [power_of(each.configuration).eirp_mw for each in rows]


def workbook(*sheets, merged=(), formats=None, touch=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{index + 1}")
        for each in rows:
            sheet.append(each)
    for span in merged:
        sheet.merge_cells(span)
    for address, pattern in (formats or {}).items():
        sheet[address].number_format = pattern
    if touch:
        touch(sheet)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


class Page(NamedTuple):
    """Texts and tables in turn. In a table, a row of one cell runs across it."""

    parts: list

    def rows(self):
        for part in self.parts:
            yield from [[part]] if isinstance(part, str) else [*part, []]


def as_csv(page, delimiter=","):
    output = io.StringIO()
    width = max(map(len, page.rows()))
    csv.writer(output, delimiter=delimiter).writerows(
        row + [""] * (width - len(row)) for row in page.rows()
    )
    return output.getvalue().encode()


def as_xlsx(page):
    def typed(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    return workbook([list(map(typed, row)) for row in page.rows()])


def as_docx(page):
    document = docx.Document()
    for part in page.parts:
        if isinstance(part, str):
            document.add_paragraph(part)
            continue
        table = document.add_table(len(part), max(map(len, part)), style="Table Grid")
        for own, row in zip(table.rows, part, strict=True):
            cells = own.cells
            if len(row) == 1:
                cells = [cells[0].merge(cells[-1])]
            for cell, text in zip(cells, row, strict=False):
                cell.paragraphs[0].add_run(text).font.size = docx.shared.Pt(7)
        document.add_paragraph()
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def as_aligned_text(page):
    lines = []
    for part in page.parts:
        if isinstance(part, str):
            lines.append(part)
            continue
        full = [row for row in part if len(row) > 1]
        widths = [max(map(len, column)) + 3 for column in zip(*full, strict=True)]
        lines += ["".join(map(str.ljust, row, widths)) for row in part]
    return "\n".join(lines).encode()


def as_run_on_text(page):
    return "\n".join(" ".join(row) for row in page.rows()).encode()


RULED = "td { border: 0.5pt solid }"
STRIPED = "td { border-bottom: 0.5pt solid; padding: 2pt 6pt } tr:first-child { background: #ddd }"
BARE = "td { padding: 2pt 6pt }"


def as_pdf(page, style=RULED):
    from weasyprint import HTML

    def table(rows):
        width = max(map(len, rows))
        cells = (
            "".join(
                f"<td colspan={width if len(row) == 1 else 1}>{html.escape(text)}" for text in row
            )
            for row in rows
        )
        return f"<table><tr>{'<tr>'.join(cells)}</table>"

    parts = (
        f"<p>{html.escape(part)}</p>" if isinstance(part, str) else table(part)
        for part in page.parts
    )
    common = "body { font: 8pt sans-serif } table { border-collapse: collapse; margin: 12pt 0 } td { text-align: center; padding: 2pt }"
    return HTML(string=f"<style>{common} {style}</style>{''.join(parts)}").write_pdf()
