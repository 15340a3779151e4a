"""Check every stored record against its hash, and its results against this version."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..engine import InputError
from ..models import (
    Event,
    IssuedFile,
    IssuedReport,
    ModuleRevision,
    Product,
    RadioModule,
    Record,
    Revision,
    RuleCheck,
    State,
)
from . import index
from .recalculation import recalculated
from .snapshot import snapshot

_CHUNK = 100


@dataclass
class Findings:
    checked: int = 0
    damaged: list[str] = field(default_factory=list)
    recalculated: list[str] = field(default_factory=list)


def verify() -> Findings:
    findings = Findings()
    with snapshot():
        for revision in _chains(findings, Revision, Product, "product"):
            if isinstance(revision, Revision):
                _recalculate(findings, revision)
        list(_chains(findings, ModuleRevision, RadioModule, "module"))
        for model in (Event, IssuedReport, IssuedFile):
            for record in model.objects.order_by("pk").iterator(_CHUNK):
                _is_intact(findings, record)
        _rule_checks(findings)
        findings.damaged += [*_review_faults(), *index.faults()]
    return findings


def _is_intact(findings: Findings, record: Record) -> bool:
    findings.checked += 1
    intact = record.is_intact
    if isinstance(record, IssuedReport):
        intact = intact and record.pdf_is_intact
    elif isinstance(record, IssuedFile):
        intact = intact and record.content_is_intact
    if not intact:
        findings.damaged.append(f"{record} was altered: it does not match its hash")
    return intact


def _chains(
    findings: Findings,
    model: type[Revision | ModuleRevision],
    owner: type[Product | RadioModule],
    name: str,
) -> Iterator[Revision | ModuleRevision]:
    """Check that each history is whole, and yield its intact revisions."""
    ends: dict[int, tuple[int, str]] = {}
    for revision in model.objects.order_by(f"{name}_id", "number").iterator(_CHUNK):
        key = getattr(revision, f"{name}_id")
        number, sha256 = ends.get(key, (0, ""))
        if (revision.number, revision.previous_sha256) != (number + 1, sha256):
            findings.damaged.append(f"the revision before {revision} is missing or was replaced")
        ends[key] = revision.number, revision.sha256
        if _is_intact(findings, revision):
            yield revision
    expected = dict(owner.objects.values_list("pk", "revision_number"))
    for key in sorted(expected.keys() | ends.keys()):
        found = ends.get(key, (0, ""))[0]
        if found != expected.get(key):
            findings.damaged.append(
                f"{name} {key} should end at revision {expected.get(key)}, not {found}"
            )


def _rule_checks(findings: Findings) -> None:
    ends: dict[str, str] = {}
    for check in RuleCheck.objects.all():
        if check.previous_sha256 != ends.get(check.piece, ""):
            findings.damaged.append(f"the record before {check} is missing or was replaced")
        ends[check.piece] = check.sha256
        _is_intact(findings, check)


def _recalculate(findings: Findings, revision: Revision) -> None:
    try:
        differences = recalculated(revision)
    except InputError as error:
        findings.damaged.append(f"{revision} cannot be read: {error}")
        return
    if differences:
        what, stored, now = differences[0]
        findings.recalculated.append(
            f"{revision} ({revision.case.product.name}), from version {revision.version}: "
            f"{what} was {stored} and is now {now}"
        )


def _review_faults() -> Iterator[str]:
    issued = set(Event.objects.filter(kind=Event.Kind.ISSUED).values_list("revision_id", flat=True))
    stored = set(IssuedReport.objects.values_list("revision_id", flat=True))
    for revision in Revision.objects.filter(pk__in=issued ^ stored):
        yield f"{revision} has lost its issued report, or the record of its issue"
    kept = Counter(IssuedFile.objects.values_list("report_id", flat=True))
    for report in IssuedReport.objects.defer("pdf"):
        if kept[report.pk] != report.file_count:
            yield (
                f"{report} was issued with {report.file_count} more files, and has "
                f"{kept[report.pk]}"
            )
    steps = Event.objects.filter(kind__in=State.values).order_by("pk")
    states = {
        (product, number): kind
        for product, number, kind in steps.values_list(
            "revision__product_id", "revision__number", "kind"
        )
    }
    verdicts = {
        (product, number): verdict
        for product, number, verdict in Revision.objects.values_list(
            "product_id", "number", "verdict"
        )
    }
    for pk, number, state, verdict in Product.objects.values_list(
        "pk", "revision_number", "state", "verdict"
    ):
        if (state, verdict) != (
            states.get((pk, number), State.DRAFT),
            verdicts.get((pk, number), verdict),
        ):
            yield f"product {pk} is listed as {state}, {verdict}; its history says otherwise"
