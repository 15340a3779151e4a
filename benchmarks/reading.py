"""Times the reading and auditing of PDFs."""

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

from .tools import Figure, Lab, Measure, Ratio, once_ms

_OTHER = [["Mode", "Frequency (MHz)", "Output Power (dBm)", "Limit (dBm)", "Result"]]
_OTHER += [["802.11g", str(2412 + 5 * n), f"{14 + n / 10:.2f}", "30", "Pass"] for n in range(30)]


def test_report(pages: int) -> bytes:
    """Write pages of other tables, with one on exposure near the end."""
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

    def audited() -> None:
        audit = audit_reading(read_sheet(read_grids(short), auditing=True))
        pictures_of(short, sorted({mark.place.page for mark in audit.marks}))

    def bare() -> None:
        with pdfplumber.open(io.BytesIO(short)) as document:
            for page in document.pages:
                page.extract_tables()

    baseline = Measure("pdfplumber alone finding the tables of 10 pages", once_ms(bare))
    yield Ratio(Measure("Finding the exposure table in 200 pages", took), baseline, 12)
    yield Ratio(Measure("Auditing 10 pages, with pictures", once_ms(audited)), baseline, 3)
