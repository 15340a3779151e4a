"""Write the list of products as an Excel workbook."""

import io
from collections.abc import Callable
from datetime import datetime
from typing import NamedTuple

import xlsxwriter
from django.db.models import QuerySet
from django.utils import timezone

from ..models import Product
from ..reports.document import printable


class Column(NamedTuple):
    heading: str
    width: int
    value: Callable[[Product], object]
    number_format: str = "@"  # Text stays text even when its cell is edited.


def _markets(product: Product) -> str:
    return "; ".join(f"{rule.label}: {verdict.capitalize()}" for rule, verdict in product.markets)


def _saved(product: Product) -> datetime:
    """Give the lab's time, since Excel knows no time zones."""
    return timezone.localtime(product.updated).replace(tzinfo=None, microsecond=0)


COLUMNS = (
    Column("Product", 32, lambda each: each.name),
    Column("Model", 14, lambda each: each.model),
    Column("Applicant", 24, lambda each: each.applicant),
    Column("Manufacturer", 24, lambda each: each.manufacturer),
    Column("FCC ID", 20, lambda each: each.fcc_id),
    Column("Report number", 17, lambda each: each.report_number),
    Column("Verdict", 13, lambda each: each.listed_verdict.capitalize()),
    Column("By market", 48, _markets),
    Column("Worst ratio", 14, lambda each: each.listed_ratio, "0.000"),
    Column("State", 11, lambda each: "Archived" if each.archived else each.get_state_display()),
    Column("Engineer", 18, lambda each: printable(str(each.engineer or ""))),
    Column("Due", 12, lambda each: each.due, "yyyy-mm-dd"),
    Column("Revision", 11, lambda each: each.revision_number, "0"),
    Column("Saved", 17, _saved, "yyyy-mm-dd hh:mm"),
)


def workbook(products: QuerySet[Product]) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Products")
        bold = book.add_format({"bold": True, "bg_color": "#E8EDF3"})
        formats = [book.add_format({"num_format": each.number_format}) for each in COLUMNS]
        for index, column in enumerate(COLUMNS):
            sheet.set_column(index, index, column.width)
            sheet.write_string(0, index, column.heading, bold)
        line = 0
        for line, product in enumerate(products.select_related("engineer"), 1):
            for index, column in enumerate(COLUMNS):
                value = column.value(product)
                # `write` would take "=1+1" or "{=A1}" for a formula, and an address for a link.
                write = sheet.write_string if value and isinstance(value, str) else sheet.write
                write(line, index, value, formats[index])
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, line, len(COLUMNS) - 1)
    return output.getvalue()
