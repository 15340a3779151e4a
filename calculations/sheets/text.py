"""Reads CSV, TSV and pasted text."""

import codecs
import csv
import io
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise

from charset_normalizer import from_bytes

from ..engine.errors import refusal
from ..parsing.numbers import Mark
from .containers.pasted import pasted_lines
from .grid import MOST_CELLS, MOST_COLUMNS, MOST_LINES, Cell, Grid, Line, Place, too_large
from .headings import understand
from .vocabulary import foreign_words

# A comma between cells rules out a decimal comma. A semicolon leaves both open.
_DELIMITERS: dict[str, Mark] = {"\t": "", ";": "?", ",": ".", "|": ""}
_CODE_PAGES = (
    "cp1252",
    "gb18030",
    "cp932",
    "cp949",
    "cp950",
    "cp1251",
    "cp1250",
    "mac_roman",
    "cp850",
)
_TELLING = re.compile(r"\d ?[±–—～〜－] ?\d|（[A-Za-z%]")
_SAMPLE = 50_000


def decode(content: bytes) -> tuple[str, tuple[str, ...]]:
    """Decode a file, and give a note if its encoding had to be judged."""
    with suppress(UnicodeDecodeError):
        text = content.decode(json.detect_encoding(content))  # UTF-8, 16 or 32, marked or not
        return text.lstrip("\ufeff"), ()
    if content.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raise refusal("The file's text is damaged. Save it again as UTF-8.")
    mostly = content.decode(errors="replace")
    if 0 < 2 * mostly.count("\ufffd") < sum(not c.isascii() for c in mostly[:_SAMPLE]) - 2:
        return mostly, ("The file is UTF-8 with a few damaged characters. Check the names in it.",)
    readings = {}
    for name in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings[name] = len(_TELLING.findall(content.decode(name)[:_SAMPLE]))
    # The right code page is the one in which "±" and its like stand between digits.
    best = [name for name, score in readings.items() if score == max(readings.values())]
    # Among those, the one that gives known headings.
    name = max(best, key=lambda each: foreign_words(content.decode(each)[:_SAMPLE]))
    if not foreign_words(content[:_SAMPLE].decode(name, errors="replace")) and re.search(
        rb"[\x80-\xff]{3}", content
    ):  # whole words in another script
        guess = from_bytes(content[:_SAMPLE], cp_isolation=best).best()
        name = guess.encoding if guess else name
    note = "The file does not say how its letters are encoded. Check the names in it."
    return content.decode(name, errors="replace"), (note,)


def _is_undelimited(text: str, delimiter: str) -> bool:
    """Say whether the text is sentences or spaced columns, whatever delimiters it holds."""
    if not _is_run_on(text, delimiter):
        return False
    return _fit(text, delimiter)[0] < 2 or _has_only_sentences(text, delimiter)


def _swallows_rows(cell: str, delimiter: str) -> bool:
    return cell.count(delimiter) > 1 and "\n" in cell and bool(re.search(r"\d", cell))


def _delimited_lines(text: str, delimiter: str) -> list[Line]:
    lines: list[Line] = []
    count = number = 0
    try:
        for number, row in enumerate(_rows(text, delimiter), 1):
            if not "".join(row).strip():
                continue
            if "".join(row[MOST_COLUMNS:]).strip():
                raise too_large("columns")
            lines.append(Line(number, [Cell(cell.strip()) for cell in row[:MOST_COLUMNS]]))
            count += len(lines[-1].cells)
            if len(lines) > MOST_LINES or count > MOST_CELLS:
                raise too_large("rows" if len(lines) > MOST_LINES else "cells")
            if any(_swallows_rows(cell, delimiter) for cell in row):
                raise csv.Error(
                    "a quotation mark is not closed, which would swallow the rows below"
                )
    except csv.Error as error:
        raise refusal(f"Near row {max(number, 1)}: {error}") from None
    return lines


def read_text(text: str) -> Grid:
    text = text.removesuffix("\x1a")
    if stated := re.match(r'"?sep=([\t;,|])"?[;,]*\r?\n', text):
        text, delimiter = text[stated.end() :], stated[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda each: _fit(text, each))
    if not stated and _is_undelimited(text, delimiter):
        return Grid("", pasted_lines(text), prose=_as_prose(text))
    if delimiter == "\t":
        text = _rejoined(text)
    lines = _delimited_lines(text, delimiter)
    has_rows = sum(len(line.cells) > 1 for line in lines) > 1 and not _is_run_on(text, delimiter)
    is_delimited = stated or (has_rows and _fit(text, delimiter)[0] > 1)
    return Grid("", lines, _DELIMITERS[delimiter], prose=() if is_delimited else _as_prose(text))


def _as_prose(text: str) -> tuple[Line, ...]:
    lines = ((number, line.rstrip()) for number, line in enumerate(text.splitlines(), 1))
    return tuple(
        Line(number, [Cell(line.expandtabs(), place=Place(0, 0, f"Line {number}"))])
        for number, line in lines
        if line
    )


def _is_run_on(text: str, delimiter: str) -> bool:
    """Say whether the text's commas, if any, are only those of numbers and sentences."""
    lines = [line for line in text[:_SAMPLE].splitlines() if line.strip()]
    parting = r"(?<!\d),(?! )|,(?![\d ])" if delimiter == "," else re.escape(delimiter)
    return 2 * sum(bool(re.search(parting, line)) for line in lines) < len(lines)


def _has_only_sentences(text: str, delimiter: str) -> bool:
    """Say whether no line is a row of numbers that this delimiter parts."""
    rows = [line.split(delimiter) for line in text[:_SAMPLE].splitlines()]
    for above, row in pairwise([[], *rows]):
        bare = sum(bool(re.fullmatch(r"[-\d.]+", cell.strip())) for cell in row[1:])
        if bare > 1 or (bare and len(row) == len(above)):
            return False
    return True


def _rejoined(text: str) -> str:
    """Rejoin a heading of two lines, which Word pastes with a bare line break between them."""

    def joined(match: re.Match[str]) -> str:
        pieces = re.split(r"\t|\r?\n", match[0])
        is_heading = any(understand(piece).role for piece in pieces[2:])
        return re.sub(r"\r?\n", " ", match[0]) if is_heading else match[0]

    return re.sub(r"(?:\r?\n\([^\t\r\n\d]{1,12}2?\)[^\r\n]*)+", joined, text)


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=delimiter != "\t"
    )


def _fit(text: str, delimiter: str) -> tuple[int, int]:
    """Count the known headings, and the cells, that this delimiter gives in its best row."""
    try:
        rows = [row[:MOST_COLUMNS] for row in islice(_rows(text[:_SAMPLE], delimiter), 60)]
    except csv.Error:
        return 0, 0
    known = (sum(understand(cell).is_heading for cell in row) for row in rows)
    return max(zip(known, map(len, rows), strict=True), default=(0, 0))
