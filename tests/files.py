"""Reads what the product writes."""

import io
import os
import shutil
import subprocess
import sys
from functools import cache
from html.parser import HTMLParser

import docx
import pypdf
import pytest

CJK = "無線 한글"
HOSTILE = "<b>&\"'{{ 7*7 }}{% x %}^{2} $x$ =1+1 ../\\\n\0\x1b\u202e Привет " + CJK


def lacking(what):
    """What the machine lacks skips its tests on a desk, and fails them in CI."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def need(program):
    return shutil.which(program) or lacking(program)


def need_browser():
    """Chromium's headless shell takes a third of the processor time."""
    return shutil.which("chromium-headless-shell") or need("chromium")


def need_fonts(text=""):
    """The reports' own signs, and `text`."""
    for wanted, package in (("Aπ²√≤Я\ufffd", "fonts-dejavu-core"), (text, "fonts-noto-cjk")):
        if wanted and not _has_font(wanted):
            lacking(f"A font for {wanted} (on Debian, {package})")


def need_pdf(text=""):
    if not _has_pango():
        lacking("Pango, which makes PDFs,")
    need_fonts(text)


@cache
def _has_font(text):
    pattern = ":charset=" + " ".join(f"{ord(each):x}" for each in text)
    return bool(subprocess.run([need("fc-list"), pattern], capture_output=True).stdout)


@cache
def _has_pango():
    """Only a library that cannot be loaded counts: any other fault must fail the tests."""
    probe = "try: import weasyprint\nexcept OSError: raise SystemExit(3)"
    return subprocess.run([sys.executable, "-c", probe], capture_output=True).returncode != 3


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


def at_home_in(folder):
    """An environment for desktop programs, which stop if they cannot write their settings."""
    return os.environ | {"XDG_CONFIG_HOME": str(folder), "XDG_CACHE_HOME": str(folder)}


def convert(paths, kind, folder):
    """With LibreOffice, in a profile of its own."""
    need_fonts()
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
    subprocess.run(command, check=True, capture_output=True, timeout=180, env=at_home_in(folder))
    return [folder / "out" / f"{path.stem}.{kind}" for path in paths]
