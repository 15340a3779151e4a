"""The upload that takes a case file as well as everything that the importer reads."""

import json
from typing import Any

from ..sheets.files import SUFFIXES
from .sheet_upload import SheetForm


class AnyFileForm(SheetForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].label = "A case file, spreadsheet, Word file or PDF"
        self.fields["file"].widget.attrs["accept"] = ",".join((".json", *SUFFIXES))

    def case_file(self) -> bytes | None:
        """Return the upload if it is meant as a case file, even as a damaged one."""
        if not self.is_valid() or not (content := self.cleaned_data["file"]):
            return None
        start = content[:1024].decode(json.detect_encoding(content), errors="ignore").lstrip()
        is_object = start.startswith("{") and not start.startswith("{\\rtf")
        is_named_so = self.file_name.lower().endswith(".json")
        return bytes(content) if is_object or is_named_so else None
