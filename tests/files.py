"""Reads what the product writes."""

import io
import os
import shutil
import subprocess
from html.parser import HTMLParser

import docx
import pypdf
import pytest

HOSTILE = "<b>&\"'{{ 7*7 }}{% x %}^{2} $x$ =1+1 ../\\\n\0\x1b\u202e Привет 無線 한글"


def need(program):
    """A missing program skips its tests on a desk, and fails them in CI."""
    path = shutil.which(program)
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
    return path


def pdf_pages(content):
    return [
        " ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(content)).pages
    ]


def pdf_text(content):
    return " ".join(pdf_pages(content))


def word_tables(content):
    return [
        [[" ".join(cell.text.split()) for cell in dict.fromkeys(row.cells)] for row in table.rows]
        for table in docx.Document(io.BytesIO(content)).tables
    ]


class Tables(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tables, self.cell = [], None
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        if tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("td", "th"):
            self.cell = ""
        elif tag == "br":
            self.handle_data(" ")

    def handle_data(self, data):
        if self.cell is not None:
            self.cell += data

    def handle_endtag(self, tag):
        if tag in ("td", "th"):
            self.tables[-1][-1].append(" ".join(self.cell.split()))
            self.cell = None


def convert(paths, kind, folder):
    """With LibreOffice, in a profile of its own."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        need("soffice"),
        profile,
        "--headless",
        "--convert-to",
        kind,
        "--outdir",
        folder / "out",
        *paths,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    return [folder / "out" / f"{path.stem}.{kind}" for path in paths]
