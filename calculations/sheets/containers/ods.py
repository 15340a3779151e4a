"""Read LibreOffice's workbooks with lxml, since ready-made readers drop errors and formatting."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from lxml import etree

from ...engine.errors import refusal
from ..grid import MOST_COLUMNS, Cell, Grid
from .archive import SAVE_AS
from .formatting import Run, date_cell, number_cell, text_cell
from .sheet_objects import text_boxes_in_ods, unread_in_ods
from .spreadsheet import Budget, Sheet

Styles = dict[str, dict[str, str]]


def read_ods(content: bytes) -> list[Grid]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        root = etree.fromstring(
            archive.read("content.xml"), etree.XMLParser(resolve_entities=False)
        )
    if (book := root.find(".//{*}spreadsheet")) is None:
        raise refusal(f"This LibreOffice file is not a workbook. {SAVE_AS}")
    styles = {
        _about(style).get("name", ""): {k: v for part in style for k, v in _about(part).items()}
        for style in root.iter("{*}style")
    }
    budget, grids = Budget(), []
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for table in book.iterchildren("{*}table"):
            sheet = _sheet(table, styles, budget)
            if not sheet.is_hidden:
                sheet.unread = unread_in_ods(archive, table, sheet.name)
                sheet.text_boxes = text_boxes_in_ods(table)
            grids.append(sheet.grid())
    return grids


def _about(element: Any) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in reversed(element.items())}


def _repeated(elements: Iterator[Any], what: str) -> Iterator[tuple[range, Any, dict[str, str]]]:
    start = 0
    for element in elements:
        about = _about(element)
        count = max(int(about.get(f"number-{what}-repeated", 1)), 1)
        yield range(start, start + count), element, about
        start += count


def _sheet(table: Any, styles: Styles, budget: Budget) -> Sheet:
    own = _about(table)
    is_hidden = styles.get(own.get("style-name", ""), {}).get("display") == "false"
    sheet, usual = Sheet(own.get("name", ""), budget, is_hidden), {}
    for columns, _, about in _repeated(table.iter("{*}table-column"), "columns"):
        for column in range(columns.start, min(columns.stop, MOST_COLUMNS)):
            usual[column] = about.get("default-cell-style-name", "")
            if about.get("visibility") == "collapse":
                sheet.hidden_columns.add(column)
    for rows, row, of_row in _repeated(
        iter(()) if is_hidden else table.iter("{*}table-row"), "rows"
    ):
        for columns, element, about in _repeated(row.iterchildren("{*}*"), "columns"):
            style = styles.get(about.get("style-name") or usual.get(columns.start, ""), {})
            if not (cell := _cell(element, about, style, styles)).text:
                continue
            down, across = (
                int(about.get(f"number-{w}-spanned", 1)) - 1 for w in ("rows", "columns")
            )
            for number, column in ((r + 1, c) for r in rows for c in columns):
                sheet.put(number, column, cell)
                if said := element.findall("{*}annotation/{*}p"):
                    sheet.comments[number, column] = " ".join(t for p in said for t in p.itertext())
                if down or across:
                    sheet.merged.append((number, column, number + down, column + across))
                if of_row.get("visibility") == "collapse":
                    sheet.hidden_rows.add(number)
    return sheet


def _cell(element: Any, about: dict[str, str], style: dict[str, str], styles: Styles) -> Cell:
    paragraphs = element.iterchildren("{*}p")
    shown = text_cell(run for p in paragraphs for run in (*_runs(p, style, styles), Run("\n")))
    kind = about.get("value-type")
    if kind in ("date", "time"):
        return date_cell(shown.text)
    if kind not in ("float", "percentage") or re.match(r"#[A-Z]|Err:", shown.text):
        return shown._replace(text=re.sub("^Err:", "#Err:", shown.text))
    parts = re.fullmatch(r"\D*\d[\d.,\s]*?(?:[.,](\d+))?\s*([^\d.,]*)", shown.text)
    value, decimals, unit = float(about["value"]), *(parts.groups("") if parts else ("", ""))
    # In a larger number, the mark may separate thousands.
    places = "0" * len(decimals) if abs(value) < 1000 else ""
    pattern = f"0.{places}" + ("%" if kind == "percentage" else f'"{unit}"')
    return number_cell(value, pattern, is_struck=bool(shown.struck))


def _runs(element: Any, style: dict[str, str], styles: Styles) -> Iterator[Run]:
    is_struck = style.get("text-line-through-type", style.get("text-line-through-style")) not in (
        None,
        "none",
    )
    is_raised = bool(re.match(r"super|[1-9]", style.get("text-position", "")))
    yield Run(element.text or "", is_struck, is_raised)
    for child in element.iterchildren("{*}*"):
        if child.tag.endswith(("}s", "}tab", "}line-break")):
            yield Run(" ")
        yield from _runs(child, style | styles.get(_about(child).get("style-name", ""), {}), styles)
        yield Run(child.tail or "", is_struck, is_raised)
