"""Write the workbook's sheet of inputs, which the importer reads back unchanged."""

from collections.abc import Sequence

from ...engine.results import Emission
from ...parsing.inputs import INPUTS, Entry


def input_columns(emissions: Sequence[Emission]) -> dict[str, tuple[str, list[Entry]]]:
    """Map each column's key to its heading and its entries, leaving out unused columns."""
    columns: dict[str, tuple[str, list[Entry]]] = {
        "radio": ("Radio", [each.radio for each in emissions]),
    }
    for about in INPUTS:
        for index, emission in enumerate(emissions):
            for key, heading, entry in about.workbook_columns(emission.configuration):
                if entry not in (None, ""):
                    if key not in columns:
                        columns[key] = heading, [None] * len(emissions)
                    columns[key][1][index] = entry
        if about.key == "frequency_mhz":
            columns["distance"] = "Separation Distance (cm)", [e.distance_cm for e in emissions]
    if any(each.antenna for each in emissions):  # its gain and loss are in the columns before
        columns["antenna"] = "Worst Antenna", [each.antenna for each in emissions]
    return columns
