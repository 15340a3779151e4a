"""Offer the remedies that can be entered in the editor, and enter the chosen one."""

from collections.abc import Iterator

from ...engine import Case, Evaluation, evaluate
from ...engine.case import Configuration
from ...engine.remedies import Remedy, remedies
from ...history import library
from ...history.saving import Refused
from ...parsing.numbers import written
from .product_editor import ProductEditor
from .rows import ASK_AGAIN, cells_of


def _changes_a_module(case: Case, remedy: Remedy) -> bool:
    pairs = zip(case.radios, remedy.case.radios, strict=True)
    return any(
        before.configurations != after.configurations and library.linked(before.library)
        for before, after in pairs
    )


def enterable_remedies(evaluation: Evaluation) -> list[Remedy]:
    """List the remedies that the editor can apply.

    A library module's power and duty cycle are locked, so a product can change only its gain.
    """
    found = (
        each.by_gain if _changes_a_module(evaluation.case, each) else each
        for each in remedies(evaluation)
    )
    return list(filter(None, found))


def apply_remedy(editor: ProductEditor, typed: ProductEditor, kind: str) -> None:
    """Enter the remedy of this kind into the editor.

    `typed` is a second editor for the same request, with the product's name filled in if it was
    missing.
    """
    case = typed.case()
    found = [r for r in enterable_remedies(evaluate(case)) if r.kind == kind] if case else []
    if not case or not found:
        raise Refused("That remedy no longer applies.")
    remedied = found[0].case
    if remedied.distance_cm != case.distance_cm:
        editor.retype("distance_cm", written(remedied.distance_cm))
    for draft, before, after in zip(editor.draft.radios, case.radios, remedied.radios, strict=True):
        if after.distance_cm and after.distance_cm != before.distance_cm:
            draft.distance = written(after.distance_cm)
    for (position, index), old, new in zip(typed.places, _rows(case), _rows(remedied), strict=True):
        if new != old:
            rows = editor.draft.radios[position].rows
            rows[index] = cells_of(new) | {k: v for k, v in rows[index].items() if k == ASK_AGAIN}


def _rows(case: Case) -> Iterator[Configuration]:
    return (row for radio in case.radios for row in radio.configurations)
