"""Convert between a radio's antennas and the cells in which they are typed."""

from collections.abc import Callable
from functools import partial

from ...engine import InputError
from ...engine.case import Antenna
from ...engine.errors import Problem
from ...engine.reading import parse
from ...parsing import quantities
from ...parsing.antennas import antenna_gains, aperture, aperture_text, gains_text
from ...parsing.numbers import Unreadable, written
from .draft import Cells
from .rows import one_line

# Each of an antenna's keys has a label and an example.
FIELDS = {
    "name": ("Antenna name", "Antenna name"),
    "gains": ("Gain by frequency", "2.5, or 2400-2500: 5; 5150-5850: 3"),
    "cable_loss_db": ("Its cable's loss (dB)", "Cable loss (dB)"),
    "type": ("Antenna type", "Type"),
    "model": ("Antenna model", "Model"),
    "aperture": ("Dish diameter (m)", "1.2, or 1.2; 65 %"),
}


def antenna_cells(antenna: Antenna) -> Cells:
    cells = {name: one_line(getattr(antenna, name)) for name in ("name", "type", "model")}
    cells["gains"] = gains_text(antenna.gains)
    cells["cable_loss_db"] = written(antenna.cable_loss_db) if antenna.cable_loss_db else ""
    cells["aperture"] = aperture_text(antenna.aperture) if antenna.aperture else ""
    return {name: text for name, text in cells.items() if text}


def is_shipped(cells: Cells) -> bool:
    return not cells.get("off") and any(cells.get(name, "").strip() for name in FIELDS)


def read_antenna(cells: Cells) -> Antenna:
    """Read an antenna from its cells. The path of each problem starts with the cell's name."""
    data: dict[str, object] = {
        name: cells.get(name, "").strip() for name in ("name", "type", "model")
    }
    parsers: dict[str, Callable[[str], object]] = {
        "gains": antenna_gains,
        "aperture": aperture,
        "cable_loss_db": partial(quantities.plain, unit="dB"),
    }
    for name, parser in parsers.items():
        try:
            if text := cells.get(name, "").strip():
                data[name] = parser(text)
        except Unreadable as error:
            raise InputError([Problem((name,), str(error))]) from None
    return parse(Antenna, data)
