"""Change the editor's radios and groups on the server. No action here saves the product."""

import re

from django.http import QueryDict

from ...engine import bounds, evaluate
from ...engine.case import Radio
from ...engine.reading import parse
from ...history import library
from ...history.saving import Refused, save_module
from ...models import RadioModule, User
from . import merging
from .draft import Draft, GroupDraft
from .pasted_table import insert_pasted
from .product_editor import ProductEditor, blank_radio, group_draft, named, radio_draft
from .remedies import apply_remedy
from .rows import is_blank


def apply(editor: ProductEditor, data: QueryDict, user: User) -> None:
    """Apply the posted action, which is written as `name` or `name:argument`."""
    draft = editor.draft
    action, _, argument = data.get("action", "").partition(":")
    position = int(argument) if argument.isdecimal() and len(argument) < 6 else None
    match action:
        case "add-radio":
            draft.add_radio(blank_radio(draft.free_name(f"Radio {len(draft.radios) + 1}")))
        case "add-modules":
            _add_modules(draft, data.getlist("modules"))
        case "merge" | "moved":
            merging.apply(draft, action, argument)
        case "add-group" if _has_room_for_a_group(draft):
            draft.groups = [*draft.shown_groups, draft.everyone()]
        case "remove-group":
            draft.groups = [g for index, g in enumerate(draft.shown_groups) if index != position]
        case "confirm-groups":
            draft.groups = draft.shown_groups
        case "sum" if _has_room_for_a_group(draft):
            _sum(ProductEditor.posted(named(data)), argument, draft)
        case "remedy":
            apply_remedy(editor, ProductEditor.posted(named(data)), argument)
        case _ if position is not None and position < len(draft.radios):
            _apply_to_products_radio(editor, action, position, data, user)
        case _:
            apply_to_radio(draft, data.get("action", ""))


def _has_room_for_a_group(draft: Draft) -> bool:
    return len(draft.shown_groups) < bounds.MAX_GROUPS


def _apply_to_products_radio(
    editor: ProductEditor, action: str, position: int, data: QueryDict, user: User
) -> None:
    draft = editor.draft
    match action:
        case "remove-radio":
            draft.remove_radio(position)
        case "unlink":
            radio = draft.radios[position]
            radio.library = None
            radio.rows = [row for row in radio.rows if not row.get("off")]
            radio.antennas = [each for each in radio.antennas if not each.get("off")]
        case "to-library":
            _to_library(editor, position, user)
        case "two-bands" if _has_room_for_a_group(draft):
            draft.groups = [*draft.shown_groups, _on_two_bands(draft, position)]
        case "paste":
            insert_pasted(draft, position, data, names_radios=True)
        case _:
            apply_to_radio(draft, data.get("action", ""))


def apply_to_radio(draft: Draft, action: str) -> None:
    """Apply an action that the module editor offers too.

    An action is written as `name:radio` or `name:radio:argument`.
    """
    found = re.fullmatch(r"([a-z-]+):(\d{1,5})(?::(\w{1,9}))?", action, re.ASCII)
    if not found or int(found[2]) >= len(draft.radios):
        return
    radio, argument = draft.radios[int(found[2])], found[3] or ""
    match found[1]:
        case "add-antenna" if len(radio.antennas) < bounds.MAX_ANTENNAS:
            radio.antennas = [*radio.antennas, {}]
        case "remove-antenna":
            radio.antennas = [each for i, each in enumerate(radio.antennas) if str(i) != argument]


def _on_two_bands(draft: Draft, position: int) -> GroupDraft:
    """Make a group of all radios, in which this one uses its first band beside any other."""
    rows = [row for row in draft.radios[position].rows if not (is_blank(row) or row.get("off"))]
    bands = list(dict.fromkeys(row.get("band", "").strip() for row in rows))
    if len(bands) < 2:
        raise Refused("Enter a row for each of the two bands first, and name them under Band.")
    group = draft.everyone()
    group.members[position] = [bands[:1], bands[1:]]
    return group


def _add_modules(draft: Draft, keys: list[str]) -> None:
    modules = RadioModule.objects.filter(
        key__in=[key for key in keys if key.isalnum()], removed=False
    )
    if modules and len(draft.radios) == 1 and all(map(is_blank, draft.radios[0].rows)):
        draft.remove_radio(0)  # This is the blank radio that a new product starts with.
    for module in modules:
        revision = module.latest
        draft.add_radio(radio_draft(library.fit(revision, draft.free_name(revision.content.model))))


def _sum(editor: ProductEditor, key: str, draft: Draft) -> None:
    """Add the group of radios that settles the open question with this key."""
    case = editor.case()
    asked = [each for each in evaluate(case).questions if each.key == key] if case else []
    if not case or not asked or not asked[0].groups:
        raise Refused("That question is no longer open.")
    group = max(asked[0].groups, key=lambda each: len(each.members))
    positions = {radio.name: index for index, radio in enumerate(case.radios)}
    # A group of all radios covers the assumed group, so it replaces it.
    is_whole = {member.radio for member in group.members} == positions.keys()
    kept = [] if case.simultaneous is None and is_whole else draft.shown_groups
    draft.groups = [*kept, group_draft(group, positions)]


def _to_library(editor: ProductEditor, position: int, user: User) -> None:
    draft = editor.draft.radios[position]
    parts = {
        "configurations": editor.configurations(position),
        "antennas": editor.antennas(position),
    }
    if editor.faults:
        raise Refused("Correct this radio's rows before you save it to the library.")
    names = {name: getattr(draft, name).strip() for name in ("name", "fcc_id", "ic_id")}
    module = library.as_module(parse(Radio, names | parts))
    if RadioModule.objects.filter(model=module.model, maker="", removed=False).exists():
        raise Refused(
            f"The library has a module “{module.model}” already. Rename this radio first."
        )
    draft.library = save_module(module, user, "Saved from a product").revision.link
    draft.rows = [row for row in draft.rows if not is_blank(row)]
