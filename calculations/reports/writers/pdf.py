"""A report as a PDF, by WeasyPrint."""

import contextlib
import logging
import re
import sys
from functools import cache
from typing import Any

from ..document import Report
from . import html

PANGO_HELP = """PDFs need the Pango library, which is missing. Pages and previews work without it.
  Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS:          brew install pango
                  export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"
  Windows:        install MSYS2, then in its shell: pacman -S mingw-w64-x86_64-pango
                  In cmd: set WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\mingw64\\bin
Then start MPE Workbench again."""


class RenderError(Exception):
    """A file could not be made. The message is for the user."""


class _MissingGlyphs(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.code_points: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if ".notdef" in message:
            self.code_points.update(re.findall(r"U\+[0-9A-F]{4,6}", message)[-1:])
        else:
            logging.getLogger(__name__).warning("WeasyPrint: %s", message)


@cache
def weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(sys.stderr):  # it prints advice when Pango is missing
            import weasyprint
    except OSError:
        raise RenderError(PANGO_HELP) from None
    return weasyprint


@cache
def _fonts() -> Any:
    """Finding the fonts again would take a tenth of a short report's time."""
    return weasyprint().text.fonts.FontConfiguration()


def write(report: Report) -> tuple[bytes, str]:
    """The PDF, and a warning if the fonts lack a glyph. An issued report is PDF/A."""
    return from_html(html.document(report), archival=report.imprint.issue is not None)


def from_html(source: str, *, archival: bool = False) -> tuple[bytes, str]:
    library = weasyprint()
    # The default fetcher would read local files and URLs.
    fetcher = library.urls.URLFetcher(allowed_protocols={"data"})
    logger, missing = logging.getLogger("weasyprint"), _MissingGlyphs()
    logger.propagate = False
    logger.addHandler(missing)
    try:
        content = library.HTML(string=source, url_fetcher=fetcher).write_pdf(
            font_config=_fonts(), pdf_variant="pdf/a-2b" if archival else None
        )
    finally:
        logger.removeHandler(missing)
    if not missing.code_points:
        return content, ""
    which = ", ".join(sorted(missing.code_points)[:10])
    return content, (
        f"The installed fonts lack a glyph for {which}, so the PDF shows a box there. Install a "
        "font that covers it (fonts-noto-cjk for Chinese, Japanese and Korean) and restart."
    )
