"""A report's words and rows, read from its tree."""

from datetime import date

from calculations.engine import evaluate
from calculations.reports.build import build_report
from calculations.reports.document import Cover, Heading, Imprint
from calculations.reports.writers import html
from tests.files import Tables

DAY = Imprint(date(2026, 1, 2))


class Read:
    def __init__(self, given, imprint=DAY):
        blocks = build_report(evaluate(given), imprint).blocks
        self.headings = [
            block.title if isinstance(block, Cover) else block.text
            for block in blocks
            if isinstance(block, Cover) or (isinstance(block, Heading) and block.level < 3)
        ]
        self.text = html.blocks(blocks).replace('<span class="unit">', "").replace("</span>", "")
        self.rows = [cells for table in Tables(self.text).tables for cells in table]
        self.lines = [" ".join(cells) for cells in self.rows]
