"""Draws PDF pages and pictures piece by piece, so that a test knows where everything stands."""

import io
import math
import random

import pypdf
from PIL import Image, ImageDraw, ImageFont
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

from calculations.sheets.files import read_grids

WIDTH, HEIGHT = 600, 800
CELL_WIDTH, CELL_HEIGHT = 90, 20
HEADINGS = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "S (mW/cm2)"]
WEAK = [HEADINGS, ["BLE", "2402", "4.0", "2.0", "0.0008"], ["BLE", "2480", "5.0", "2.0", "0.0010"]]
STRONG = [HEADINGS, ["ax", "5745", "30.0", "9.0", "1.580"], ["ax", "5825", "29.0", "9.0", "1.255"]]


def text(words, x=60, y=740, size=9):
    escaped = words.replace("(", r"\(").replace(")", r"\)")
    return f"BT /F {size} Tf {x} {y} Td ({escaped}) Tj ET\n"


def lines(*sentences, y=740):
    return "".join(text(each, y=y - 14 * index) for index, each in enumerate(sentences))


def table(rows, *, ruled=True):
    """Draw a table whose top left corner is at (75, 430), near the middle of the page."""
    drawn = ""
    for row, texts in enumerate(rows):
        for column, words in enumerate(texts):
            x, y = 75 + column * CELL_WIDTH, 430 - (row + 1) * CELL_HEIGHT
            drawn += text(words, x + 5, y + 6)
            if ruled:
                drawn += f"0.5 w {x} {y} {CELL_WIDTH} {CELL_HEIGHT} re S\n"
    return drawn


def turned(drawn, degrees):
    """Turn a drawing anticlockwise about the middle of the page."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn = f"{cos:.6f} {sin:.6f} {-sin:.6f} {cos:.6f} 0 0 cm"
    return f"q 1 0 0 1 300 400 cm {turn} 1 0 0 1 -300 -400 cm\n{drawn}Q\n"


def pdf_of(*pages, touch=None):
    """Write a page for each drawing, or for each pair of a drawing and a picture."""
    writer = pypdf.PdfWriter()
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    font = DictionaryObject({NameObject(key): NameObject(value) for key, value in font.items()})
    for each in pages:
        drawn, picture = (each, None) if isinstance(each, str) else each
        page = writer.add_blank_page(WIDTH, HEIGHT)
        fonts = DictionaryObject({NameObject("/F"): font})
        page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): fonts})
        stream = DecodedStreamObject()
        stream.set_data(drawn.encode("latin-1"))
        page.replace_contents(stream)
        if picture:
            picture.save(alone := io.BytesIO(), "PDF", resolution=144, quality=90)
            page.merge_translated_page(pypdf.PdfReader(alone).pages[0], 75, 300)
        page.compress_content_streams()
    if touch:
        touch(writer)
    writer.write(output := io.BytesIO())
    return output.getvalue()


def picture_of(rows, *, ruled=True):
    picture = Image.new("RGB", (902, 40 * len(rows) + 2), "white")
    pen, font = ImageDraw.Draw(picture), ImageFont.load_default(18)
    for row, texts in enumerate(rows):
        for column, words in enumerate(texts):
            x, y = 180 * column, 40 * row
            pen.text((x + 10, y + 10), words, "black", font)
            if ruled:
                pen.rectangle((x, y, x + 180, y + 40), outline="black")
    return picture


def photograph():
    blotches = Image.frombytes("L", (30, 20), random.Random(1).randbytes(600))
    return blotches.resize((900, 600), Image.Resampling.BICUBIC).convert("RGB")


def png(picture):
    picture.save(output := io.BytesIO(), "PNG")
    return io.BytesIO(output.getvalue())


def grid_of(content):
    [grid] = read_grids(content)
    return grid


def rows_in(grid):
    """Give the texts of every table's rows."""
    return [[cell.text for cell in line.cells] for line in grid.lines if line.block]


def unread_in(grid):
    return [(each.what, str(each.place)) for each in grid.unread]
