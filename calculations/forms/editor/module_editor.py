"""Fill the editor from a library module, and read a module back from what was typed."""

from typing import Self

from django.http import QueryDict

from ...engine import InputError
from ...engine.case import Module
from ...engine.reading import parse
from .antennas import antenna_cells
from .base import Editor, initial_of
from .draft import Draft, RadioDraft
from .fields import ModuleForm
from .rows import cells_of


class ModuleEditor(Editor):
    @classmethod
    def of(cls, module: Module | None) -> Self:
        rows = [cells_of(row) for row in module.configurations] if module else [{}]
        antennas = [antenna_cells(each) for each in module.antennas] if module else []
        radio = RadioDraft(rows=rows, antennas=antennas)
        initial = (
            initial_of(module.model_dump()) | {"power_source": module.power_source}
            if module
            else {}
        )
        return cls([ModuleForm(initial=initial)], Draft(radios=[radio]))

    @classmethod
    def posted(cls, data: QueryDict) -> Self:
        typed = Draft.read(data.get("table", ""))
        draft = Draft(radios=typed.radios[:1] or [RadioDraft()], import_notes=typed.import_notes)
        return cls([ModuleForm(data)], draft)

    def module(self, saved: Module | None = None) -> Module | None:
        [values], rows = self.cleaned(), self.configurations(0)
        parts = {"configurations": rows, "antennas": self.antennas(0)}
        values = values | {
            "import_notes": self.draft.notes_after(saved.import_notes if saved else [])
        }
        try:
            return None if self.faults else parse(Module, values | parts)
        except InputError as error:
            self.refuse(error)
            return None
