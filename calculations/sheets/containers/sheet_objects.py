"""Find what lies on top of a workbook's cells: text boxes, pictures and embedded objects."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from lxml import etree

from ..grid import Place, Unread
from .document import PICTURE
from .embedded import is_drawing, is_formula
from .pictures import file_may_hold_table, is_large
from .xls_pictures import pictures_in_xls

# Only this many pictures on a sheet are examined. Any further one is taken to hold a table.
_MOST_PICTURES = 20
_EMU = 12700  # This many of Office's units of length make a point.
_POINTS = {"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
_LINK = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_HREF = "{http://www.w3.org/1999/xlink}href"


def _xml(archive: zipfile.ZipFile, path: str) -> Any:
    return etree.fromstring(archive.read(path), etree.XMLParser(resolve_entities=False))


def _links(archive: zipfile.ZipFile, path: str) -> Iterator[tuple[str, str, str]]:
    """Give the id, kind and path of each file in the archive that a part refers to."""
    folder, name = posixpath.split(path)
    if (links := f"{folder}/_rels/{name}.rels") in archive.namelist():
        for link in _xml(archive, links).iter("{*}Relationship"):
            target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
            if target in archive.namelist():
                yield link.get("Id"), link.get("Type", "").rpartition("/")[2], target


def _drawings(archive: zipfile.ZipFile, path: str) -> Iterator[str]:
    return (target for _, kind, target in _links(archive, path) if kind == "drawing")


def text_boxes_in_xlsx(archive: zipfile.ZipFile, path: str) -> list[str]:
    """Give each paragraph of the text boxes and shapes on a sheet."""
    return [
        "".join(part.text or " " for part in paragraph.iter("{*}t", "{*}br"))
        for drawing in _drawings(archive, path)
        for paragraph in _xml(archive, drawing).iterfind(".//{*}txBody/{*}p")
    ]


def text_boxes_in_ods(table: Any) -> list[str]:
    """Give each paragraph of the text boxes and shapes on a sheet."""
    return [
        "".join(paragraph.itertext())
        for shape in table.iter("{*}text-box", "{*}custom-shape")
        for paragraph in shape.iter("{*}p")
    ]


def _unread(
    archive: zipfile.ZipFile, sheet: str, paths: list[str], has_object: bool
) -> tuple[Unread, ...]:
    kinds = ["an embedded object"] if has_object else []
    pictures = (archive.read(path) for path in set(paths))
    if len(set(paths)) > _MOST_PICTURES or any(map(file_may_hold_table, pictures)):
        kinds.append(PICTURE)
    return tuple(Unread(what, Place(0, 0, f"The sheet “{sheet}”")) for what in kinds)


def unread_in_xlsx(archive: zipfile.ZipFile, path: str, sheet: str) -> tuple[Unread, ...]:
    paths: list[str] = []
    for drawing in _drawings(archive, path):
        files = {key: target for key, _, target in _links(archive, drawing)}
        for picture in _xml(archive, drawing).iter("{*}pic"):
            sizes = picture.getparent().iterfind(".//{*}ext[@cx][@cy]")
            stated = [(int(each.get("cx")) / _EMU, int(each.get("cy")) / _EMU) for each in sizes]
            if not any(map(any, stated)) or any(is_large(*size) for size in stated):
                keys = (each.get(f"{_LINK}embed") for each in picture.iter("{*}blip"))
                paths += [files[key] for key in keys if key in files]
    programs = re.findall(rb'<(?:\w+:)?oleObject [^>]*?progId="([^"]*)"', archive.read(path))
    names = [each.decode(errors="replace") for each in programs]
    return _unread(archive, sheet, paths, not all(is_formula(n) or is_drawing(n) for n in names))


def unread_in_xls(stream: bytes) -> tuple[Unread, ...]:
    """Look at the pictures, which this kind of file keeps for the whole workbook."""
    pictures = list(pictures_in_xls(stream))
    if len(pictures) > _MOST_PICTURES or any(map(file_may_hold_table, pictures)):
        return (Unread(PICTURE, Place(0, 0, "The workbook")),)
    return ()


def unread_in_ods(archive: zipfile.ZipFile, table: Any, sheet: str) -> tuple[Unread, ...]:
    paths = []
    for frame in table.iter("{*}frame"):
        sides = (value for name, value in frame.items() if name.endswith(("}width", "}height")))
        found = re.findall(r"(\d*\.?\d+)(pt|in|cm|mm)", " ".join(sides))
        size = [float(number) * _POINTS[unit] for number, unit in found]
        # A chart or a formula comes with a picture of itself.
        if frame.find("{*}object") is None and (len(size) != 2 or is_large(*size)):
            paths += [each.get(_HREF) for each in frame.iterchildren("{*}image")][:1]
    stored = [path for path in paths if path in archive.namelist()]
    return _unread(archive, sheet, stored, has_object=False)
