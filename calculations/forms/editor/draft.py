"""A draft holds the editor's table as it was typed, so it is all text and may be wrong."""

from functools import partial
from typing import Annotated, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from ...engine import bounds
from ...engine.case import ImportNotes, LibraryLink
from ...engine.errors import refusal
from ...engine.reading import read_json
from ..typed_text import normalised
from .power_cell import in_present_cells

Line = Annotated[str, AfterValidator(partial(normalised, keeps_lines=False))]
Lines = Annotated[str, AfterValidator(partial(normalised, keeps_lines=True))]
Cells = dict[str, str]
# A slot lists the bands that one transmitter of a radio may use. None means all bands.
Slot = list[str] | None


class _Draft(BaseModel):
    model_config = ConfigDict(extra="forbid")


class RadioDraft(_Draft):
    name: Line = ""
    fcc_id: Line = ""
    ic_id: Line = ""
    distance: Line = ""
    library: LibraryLink | None = None
    rows: list[Cells] = Field(default_factory=list)
    antennas: Annotated[list[Cells], Field(max_length=2 * bounds.MAX_ANTENNAS)] = []

    @field_validator("rows")
    @classmethod
    def _present(cls, rows: list[Cells]) -> list[Cells]:
        return list(map(in_present_cells, rows))

    @model_validator(mode="after")
    def _normalised(self) -> Self:
        """Normalise the cells, unless they are a library module's, whose link would then break."""
        if self.library is None:
            for cells in (*self.rows, *self.antennas):
                cells.update({name: normalised(text) for name, text in cells.items()})
        return self


class GroupDraft(_Draft):
    name: Line = ""
    spacing: Line = ""
    # The keys are the positions of the radios.
    members: dict[int, list[Slot]] = Field(default_factory=dict)


class Draft(_Draft):
    radios: Annotated[list[RadioDraft], Field(max_length=bounds.MAX_RADIOS)]
    # This is None until the user says which radios transmit together.
    groups: Annotated[list[GroupDraft], Field(max_length=bounds.MAX_GROUPS)] | None = None
    answers: dict[str, Lines] = Field(default_factory=dict)
    # These describe the tables that were pasted since the last save.
    import_notes: ImportNotes = []

    @model_validator(mode="after")
    def _within_bounds(self) -> Self:
        if sum(len(radio.rows) for radio in self.radios) > 2 * bounds.MAX_CONFIGURATIONS:
            raise ValueError("too many rows")
        if any(not 0 <= i < len(self.radios) for g in self.groups or () for i in g.members):
            raise ValueError("unknown radio")
        return self

    @model_validator(mode="after")
    def _bands_as_in_the_rows(self) -> Self:
        for group in self.groups or ():
            for position, slots in group.members.items():
                if self.radios[position].library is None:
                    slots[:] = [slot and list(map(normalised, slot)) for slot in slots]
        return self

    @classmethod
    def read(cls, text: str) -> Self:
        try:
            return cls.model_validate(read_json(text, most_keys=bounds.MAX_RADIOS))
        except ValidationError:
            raise refusal(
                f"The table cannot be read. It may hold {bounds.MAX_CONFIGURATIONS} rows, "
                f"{bounds.MAX_RADIOS} radios and {bounds.MAX_GROUPS} groups."
            ) from None

    @property
    def shown_groups(self) -> list[GroupDraft]:
        if self.groups is not None:
            return self.groups
        return [self.everyone()] if len(self.radios) > 1 else []

    def everyone(self) -> GroupDraft:
        return GroupDraft(members={index: [None] for index in range(len(self.radios))})

    def add_radio(self, radio: RadioDraft) -> None:
        """Add a radio, which transmits with every group until the user says otherwise.

        If there is no group, all radios are assumed to transmit together.
        """
        self.radios.append(radio)
        self.groups = self.groups or None
        for group in self.groups or ():
            group.members[len(self.radios) - 1] = [None]

    def remove_radio(self, position: int) -> None:
        del self.radios[position]
        for group in self.groups or ():
            group.members = {
                index - 1 if index > position else index: slots
                for index, slots in group.members.items()
                if index != position
            }
        if self.groups:
            self.groups = [g for g in self.groups if sum(map(len, g.members.values())) > 1]

    def notes_after(self, earlier: list[str]) -> list[str]:
        own = (note for note in self.import_notes if note not in earlier)
        return [*earlier, *own][-bounds.MAX_IMPORT_NOTES :]

    def free_name(self, name: str) -> str:
        taken = {radio.name.strip() for radio in self.radios}
        names = (name if count == 1 else f"{name} {count}" for count in range(1, len(taken) + 2))
        return next(each for each in names if each not in taken)
