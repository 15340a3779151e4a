"""Reading and auditing PDFs."""

import io
from collections.abc import Iterator

import pdfplumber
import pypdf

from calculations.sheets.audit import audit_reading
from calculations.sheets.containers.pdf import pictures_of
from calculations.sheets.files import read_grids
from calculations.sheets.reading import read_sheet
from tests.sheets import planted
from tests.sheets.writing import Page, as_pdf

from .tools import Figure, Lab, once_ms

_OTHER = [["Mode", "Frequency (MHz)", "Output Power (dBm)", "Limit (dBm)", "Result"]]
_OTHER += [["802.11g", str(2412 + 5 * n), f"{14 + n / 10:.2f}", "30", "Pass"] for n in range(30)]


def test_report(pages: int) -> bytes:
    """Pages of other tables, with one on exposure near the end."""
    other = pypdf.PdfReader(io.BytesIO(as_pdf(Page(["Conducted output power", _OTHER]))))
    exposure = pypdf.PdfReader(io.BytesIO(as_pdf(planted.report(1, "fcc", "gain-omitted"))))
    writer = pypdf.PdfWriter()
    for index in range(pages):
        writer.add_page((exposure if index == pages - 3 else other).pages[0])
    writer.write(output := io.BytesIO())
    return output.getvalue()


def reading(lab: Lab) -> Iterator[Figure]:
    long, short = test_report(200), test_report(10)
    took = once_ms(lambda: read_sheet(read_grids(long)).checked())
    yield Figure("Find the exposure table in 200 pages", took, 10_000)

    def audited() -> None:
        audit = audit_reading(read_sheet(read_grids(short), auditing=True))
        pictures_of(short, sorted({mark.place.page for mark in audit.marks}))

    def bare() -> None:
        with pdfplumber.open(io.BytesIO(short)) as document:
            for page in document.pages:
                page.extract_tables()

    work = "Audit 10 pages, with pictures, against 3 times pdfplumber"
    yield Figure(work, once_ms(audited), 3 * once_ms(bare))
