"""Keep the `TestConfiguration` table in step with the latest revisions."""

from collections.abc import Iterator
from typing import Any

from django.db.models import F

from ..models import ModuleRevision, Revision, TestConfiguration
from ..models.configurations import configurations_in

_CHUNK = 100


def _owner(revision: Revision | ModuleRevision) -> dict[str, int]:
    if isinstance(revision, Revision):
        return {"product_id": revision.product_id}
    return {"module_id": revision.module_id}


def _expected(revision: Revision | ModuleRevision) -> list[dict[str, Any]]:
    result = revision.result if isinstance(revision, Revision) else None
    return configurations_in(revision.data, result)


def write(revision: Revision | ModuleRevision) -> None:
    """List a revision's configurations. Call this in the transaction that saves the revision."""
    owner = _owner(revision)
    TestConfiguration.objects.filter(**owner).delete()
    rows = (TestConfiguration(**owner, **fields) for fields in _expected(revision))
    TestConfiguration.objects.bulk_create(rows)


def _intact_latest() -> Iterator[Revision | ModuleRevision]:
    """Yield the latest revisions that match their hashes.

    The others may not even be readable, and `verify` reports them.
    """
    products = Revision.objects.filter(number=F("product__revision_number"))
    modules = ModuleRevision.objects.filter(number=F("module__revision_number"))
    yield from (each for each in products.iterator(_CHUNK) if each.is_intact)
    yield from (each for each in modules.iterator(_CHUNK) if each.is_intact)


def rebuild() -> None:
    for revision in _intact_latest():
        write(revision)


def faults() -> Iterator[str]:
    for revision in _intact_latest():
        expected = _expected(revision)
        # The presets may grow in a later version, so their tags are no part of the record.
        names = [name for name in expected[0] if name != "band_search"]
        listed = TestConfiguration.objects.filter(**_owner(revision)).values(*names)
        if list(listed) != [{name: row[name] for name in names} for row in expected]:
            yield f"the test configurations that are listed for {revision} differ from it"
