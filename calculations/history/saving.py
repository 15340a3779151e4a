"""Save a product or a module with its revision, in one transaction. Nothing else writes them."""

import json
from typing import Any, Generic, NamedTuple, TypeVar

from django.db import transaction

from .. import __version__
from ..engine import Case, Evaluation, bounds, evaluate
from ..engine.case import Module, Part
from ..engine.errors import refusal
from ..models import FittedModule, ModuleRevision, Product, RadioModule, Revision, State, User
from ..reports.document import printable
from . import index, library, listing
from .recalculation import differences

V = TypeVar("V", Revision, ModuleRevision)


class Refused(Exception):
    """The record's state does not allow the action. The message is written for the user."""


class Stale(Refused):
    """Somebody saved since this form was opened."""

    def __init__(self, latest: Revision | ModuleRevision) -> None:
        super().__init__(f"{latest.author_name} saved revision {latest.number} in the meantime.")
        self.latest = latest


class Saved(NamedTuple, Generic[V]):
    revision: V
    is_new: bool  # This is False if nothing had changed.


def save_product(
    case: Case,
    author: User | None,
    reason: str = "",
    *,
    product: Product | None = None,
    base: int | None = None,
) -> Saved[Revision]:
    """Save a new product, or the next revision of one. `base` is the revision that was edited."""
    evaluation = evaluate(case)
    result, listed = evaluation.as_dict(), listing.verdicts(evaluation)
    with transaction.atomic():
        latest = None
        if product is not None:
            product = locked(product)
            if product.archived:
                raise Refused("This product is archived. Bring it back to change it.")
            latest = _latest(product.latest, base)
            if latest.case == case and not differences(latest.result, result):
                return Saved(latest, is_new=False)
        fitted = library.checked_links(case)
        listed |= listing.names(case, listing.issued_numbers(product.pk) if product else [])
        product = product or Product(engineer=author)
        revision = Revision(
            **_version(case, latest, author, reason),
            result_json=_json(result),
            version=__version__,
            verdict=evaluation.verdict.value,
            worst_ratio=evaluation.worst_ratio,
        )
        for name, value in (summary_of(evaluation) | listed).items():
            setattr(product, name, value)
        product.revision_number, product.updated = revision.number, revision.created
        product.state = State.DRAFT
        product.save()
        revision.product = product
        revision.save()
        index.write(revision)
        product.fitted.all().delete()
        FittedModule.objects.bulk_create(
            FittedModule(product=product, module=each.module, revision_number=each.number)
            for each in fitted
        )
    return Saved(revision, is_new=True)


def summary_of(evaluation: Evaluation) -> dict[str, Any]:
    """Give the fields that a product's row repeats from its revision, for lists and search."""
    case, identity = evaluation.case, evaluation.case.product
    words = [*identity.model_dump(exclude={"other_models"}, exclude_defaults=True).values()]
    words += [
        *(each.name for each in identity.other_models),
        *(radio.name for radio in case.radios[:50]),
    ]
    return {
        "name": printable(identity.name),
        "model": printable(identity.model),
        "manufacturer": printable(identity.manufacturer),
        "search": searchable(" ".join(words)),
        "verdict": evaluation.verdict.value,
        "rule_verdicts": "".join(f" {r.rule.id}={r.verdict}" for r in evaluation.rules),
        "worst_ratio": evaluation.worst_ratio,
    }


def save_module(
    content: Module,
    author: User | None,
    reason: str = "",
    *,
    module: RadioModule | None = None,
    base: int | None = None,
) -> Saved[ModuleRevision]:
    with transaction.atomic():
        latest = None
        if module is not None:
            module = RadioModule.objects.select_for_update().get(pk=module.pk)
            latest = _latest(module.latest, base)
            if latest.content == content:
                return Saved(latest, is_new=False)
        module = module or RadioModule()
        revision = ModuleRevision(**_version(content, latest, author, reason))
        module.maker, module.model = printable(content.maker), printable(content.model)
        module.fcc_id = printable(content.fcc_id)
        bands = dict.fromkeys(row.band_label for row in content.configurations)
        module.bands = printable(", ".join(bands))
        module.search = searchable(f"{module} {content.fcc_id} {content.ic_id} {module.bands}")
        module.revision_number, module.updated = revision.number, revision.created
        module.save()
        revision.module = module
        revision.save()
        index.write(revision)
    return Saved(revision, is_new=True)


def set_removed(module: RadioModule, *, removed: bool) -> None:
    """Take a module out of the library, or put it back. Its history stays."""
    with transaction.atomic():
        module = RadioModule.objects.select_for_update().get(pk=module.pk)
        if removed and module.fitted.exists():
            raise Refused("This module is fitted in a product, so it cannot be deleted.")
        module.removed = removed
        module.save(update_fields=["removed"])


def locked(product: Product) -> Product:
    """Fetch the product again, and lock it until the transaction ends."""
    return Product.objects.select_for_update().get(pk=product.pk)


def searchable(text: str) -> str:
    return printable(text).casefold()


def remark(text: str, field: str) -> str:
    """Check the length of a reason or a comment, and clean it for storing."""
    if len(text) > bounds.MAX_TEXT:
        raise refusal(f"may be at most {bounds.MAX_TEXT} characters long", field)
    return printable(text.encode(errors="replace").decode().strip())


def _latest(latest: V, base: int | None) -> V:
    if base is not None and base != latest.number:
        raise Stale(latest)
    return latest


def _json(data: dict[str, Any]) -> str:
    return json.dumps(data, separators=(",", ":"), allow_nan=False)


def _version(
    content: Part, latest: Revision | ModuleRevision | None, author: User | None, reason: str
) -> dict[str, Any]:
    return {
        "number": latest.number + 1 if latest else 1,
        "previous_sha256": latest.sha256 if latest else "",
        "document": _json(content.as_dict()),
        "author": author,
        "reason": remark(reason, "reason"),
    }
