"""Writes an empty sheet for the user to fill in."""

import io

import xlsxwriter

from .workbook import INPUT_SHEET

ROWS = (
    ("Radio", "Band", "Mode", "Frequency (MHz)", "Output Power (dBm)", "Tolerance (dB)",
     "Antenna Gain (dBi)", "Cable Loss (dB)", "Duty Cycle (%)"),
    ("Wi-Fi", "2.4 GHz", "802.11b", "2412-2462", 18, 1, 2.5, 0, 100),
    ("Wi-Fi", "5.2 GHz", "HT20", "5180-5240", 15, 1, 3, 0, 100),
    ("Bluetooth", "Bluetooth", "LE", "2402-2480", 7, 1, 2.5, 0, 100),
)  # fmt: skip


def template() -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet(INPUT_SHEET)
        sheet.set_column(0, len(ROWS[0]) - 1, 19)
        sheet.freeze_panes(1, 0)
        for index, row in enumerate(ROWS):
            sheet.write_row(index, 0, row, None if index else book.add_format({"bold": True}))
    return output.getvalue()
