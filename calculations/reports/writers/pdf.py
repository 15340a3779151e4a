"""Writes a report as a PDF, with WeasyPrint."""

import contextlib
import logging
import re
import sys
from collections.abc import Iterator
from functools import cache
from typing import Any

from ..document import Progress, Report
from . import garbage, html, pieces

_POINTS_PER_PIXEL = 0.75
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

    @property
    def warning(self) -> str:
        which = ", ".join(sorted(self.code_points)[:10])
        return which and (
            f"The installed fonts lack a glyph for {which}, so the PDF shows a box there. Install "
            "a font that covers it (fonts-noto-cjk for Chinese, Japanese and Korean) and restart."
        )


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
    """Find the fonts only once, since that takes a tenth of a short report's time."""
    return weasyprint().text.fonts.FontConfiguration()


def write(report: Report, progress: Progress | None = None) -> tuple[bytes, str]:
    """Return the PDF, and a warning if the fonts lack a glyph. An issued report is PDF/A."""
    outline, archival = pieces.Outline(report.blocks), report.imprint.issue is not None
    if outline.size <= pieces.MOST_CELLS:
        return from_html(html.document(report), archival=archival)
    with _watching_glyphs() as missing:
        content = _in_pieces(report, outline, archival, progress)
    return content, missing.warning


def from_html(source: str, *, archival: bool = False) -> tuple[bytes, str]:
    with _watching_glyphs() as missing, garbage.collected_afterwards():
        content = _laid_out(source, archival).write_pdf(**_options(archival))
    return content, missing.warning


def _in_pieces(
    report: Report, outline: pieces.Outline, archival: bool, progress: Progress | None
) -> bytes:
    from .pdf_joining import Bookmark, joined

    written: list[bytes] = []
    bookmarks: list[Bookmark] = []
    start: pieces.Place | None = pieces.Place(0)
    count = 0
    while start is not None:
        with garbage.collected_afterwards():
            document, start = _piece(report, outline, start, archival)
            for page in document.pages:
                bookmarks += (
                    Bookmark(level, label, count, (page.height - y) * _POINTS_PER_PIXEL)
                    for level, label, (_, y), _ in page.bookmarks
                )
                page.bookmarks, page.anchors = [], {}
                count += 1
            written.append(document.write_pdf(**_options(archival)))
            del document, page  # so that this layout is freed before the next one grows
        if progress and start:
            progress(outline.before[start] / outline.size)
    with garbage.collected_afterwards():
        margins = _laid_out(html.margins(report, count), archival).write_pdf(**_options(archival))
    return joined(written, margins, bookmarks)


def _piece(
    report: Report, outline: pieces.Outline, start: pieces.Place, archival: bool
) -> tuple[Any, pieces.Place | None]:
    """Lay out one piece. Return its full pages, and the place where the next piece starts."""
    cells = pieces.MOST_CELLS
    while True:
        places = outline.piece(start, cells)
        document = _laid_out(html.piece(report, places), archival)
        if outline.ends_with(places[-1]):
            return document, None
        if cut := pieces.last_cut([page.anchors for page in document.pages]):
            return document.copy(document.pages[: cut[0]]), cut[1]
        cells *= 2


def _options(archival: bool) -> dict[str, Any]:
    return {"pdf_variant": "pdf/a-2b" if archival else None}


def _laid_out(source: str, archival: bool) -> Any:
    library = weasyprint()
    # The default fetcher would read local files and URLs.
    fetcher = library.urls.URLFetcher(allowed_protocols={"data"})
    page = library.HTML(string=source, url_fetcher=fetcher)
    return page.render(font_config=_fonts(), **_options(archival))


@contextlib.contextmanager
def _watching_glyphs() -> Iterator[_MissingGlyphs]:
    logger, missing = logging.getLogger("weasyprint"), _MissingGlyphs()
    logger.propagate = False
    logger.addHandler(missing)
    try:
        yield missing
    finally:
        logger.removeHandler(missing)
