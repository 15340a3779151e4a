"""A file on its way in: uploaded or pasted, then carried in the page.

The server keeps no copy, but for a while of a PDF that is too large to carry.
"""

import base64
import binascii
import hashlib
import threading
from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.cache import cache

from ..engine import InputError, bounds
from ..engine.errors import refusal
from ..sheets.files import KINDS, SUFFIXES, is_pdf, read_grids
from ..sheets.grid import LIMITS, Grid
from ..sheets.headings import ROLES
from ..sheets.reading import Choices, Reading, read_sheet
from . import held_files, progress
from .layout import grid
from .uploads import ContentField

KEPT_MINUTES = 15  # a PDF's text stays in memory this long, so that an answer need not wait for it


def progress_of(reader: int) -> progress.State:
    """Return the page that this user's PDF has come to, and how many pages it has."""
    return progress.state_of(f"reading:{reader}") or {"page": 0, "pages": 0}


def grids_for(content: bytes, reader: int) -> list[Grid]:
    if not is_pdf(content):
        return read_grids(content)
    key = f"grids:{reader}:{hashlib.sha256(content).hexdigest()}"
    grids: list[Grid] | None = cache.get(key)
    if grids is None:
        with progress.published(f"reading:{reader}") as publish:
            grids = read_grids(content, lambda page, pages: publish({"page": page, "pages": pages}))
        cache.set(key, grids, KEPT_MINUTES * 60)
        # The cache alone would only stop giving it out.
        eraser = threading.Timer(KEPT_MINUTES * 60, cache.delete, [key])
        eraser.daemon = True
        eraser.start()
    return grids


def answers_in(data: Mapping[str, Any]) -> dict[str, str]:
    """A value that was typed outranks a choice."""
    return {
        name.removeprefix(prefix): data[name]
        for prefix in ("answer-", "typed-")
        for name in data
        if name.startswith(prefix) and data[name].strip()
    }


class SheetForm(forms.Form):
    # `read_grids` holds the other kinds to their lower limit.
    file = ContentField(
        f"A file: {KINDS}", ",".join(SUFFIXES), bounds.MAX_PDF_BYTES, required=False
    )
    pasted = forms.CharField(
        label="Or paste an exhibit's text, or a table with its headings",
        required=False,
        strip=False,
        widget=forms.Textarea(attrs={"rows": 8, "wrap": "off"}),
    )
    carried = forms.CharField(required=False, widget=forms.HiddenInput)
    mark = forms.ChoiceField(
        label="Decimal mark",
        widget=forms.Select(attrs={"class": "form-select w-auto", "data-reread": True}),
        required=False,
        choices=[("", "As the sheet shows"), (".", "Point: 1,234.5"), (",", "Comma: 1.234,5")],
    )

    helper = grid({"file": 12}, {"pasted": 12})

    def __init__(self, *args: Any, reader: int = 0, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].help_text = LIMITS
        self.content, self.reader = b"", reader
        self.grids: list[Grid] = []
        self._ticket = ""

    def reading(self, *, auditing: bool = False) -> Reading | None:
        """None, with an error on the form, if there is no sheet to show."""
        if not self.is_valid():
            return None
        data = self.cleaned_data
        try:
            self.content = (
                data["file"]
                or data["pasted"].strip("\r\n").encode()
                or self._carried(data["carried"])
            )
            if not self.content.strip():
                raise refusal("Choose a file or paste a table.")
            self.grids = grids_for(self.content, self.reader)
            reading = read_sheet(
                self.grids,
                self.choices,
                data["mark"],
                auditing=auditing,
                answers=answers_in(self.data),
            )
            return reading if reading.tables or reading.questions else reading.checked()
        except (InputError, binascii.Error) as error:
            self.add_error(None, str(error))
            return None

    def _carried(self, text: str) -> bytes:
        if not text.startswith(held_files.PREFIX):
            return base64.b64decode(text)
        self._ticket = text
        return held_files.held(text, self.reader)

    @property
    def carry(self) -> str:
        """Give the file as text for the page, or a ticket for it if it is large."""
        if len(self.content) <= bounds.MAX_FILE_BYTES:
            return base64.b64encode(self.content).decode()
        if not self._ticket:
            self._ticket = held_files.hold(self.content, self.reader, KEPT_MINUTES * 60)
        return self._ticket

    @property
    def file_name(self) -> str:
        upload = self.files.get("file")
        name = getattr(upload, "name", "") or self.data.get("file_name", "")
        return name.replace("\0", "")[: bounds.MAX_LABEL]

    @property
    def source(self) -> str:
        return f"“{self.file_name}”" if self.file_name else "pasted text"

    @property
    def choices(self) -> Choices:
        """The user's corrections: "column-0-3" is the fourth column of the first table."""
        found = {}
        for name in self.data:
            prefix, *place = name.split("-")
            role, sign, unit = self.data[name].partition(":")
            is_choice = sign and role in ROLES and unit in ("", *ROLES[role].units)
            is_place = len(place) == 2 and all(p.isdecimal() and len(p) < 9 for p in place)
            if prefix == "column" and is_place and is_choice:
                found[int(place[0]), int(place[1])] = role, unit
        return found
