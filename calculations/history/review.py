"""Submit, return, approve and issue. Each step names the revision that its author looked at."""

import hashlib
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from django.db import IntegrityError, connection, transaction
from django.db.models import Q
from django.utils import timezone

from ..engine import Case, Evaluation, evaluate, parse_case
from ..models import Event, IssuedFile, IssuedReport, Lab, Product, Revision, RuleCheck, State, User
from ..reports import workers
from ..reports.document import Imprint, Issue
from ..reports.formats import Format
from . import files, listing, obstacles, rule_checks
from .recalculation import recalculated
from .saving import Refused, Stale, locked, remark

_COMES_AFTER = {
    State.SUBMITTED: (State.DRAFT, State.RETURNED),
    State.RETURNED: (State.SUBMITTED, State.APPROVED),
    State.APPROVED: (State.SUBMITTED,),
    State.ISSUED: (State.APPROVED,),
}


def can_become(product: Product, state: State) -> bool:
    return not product.archived and product.state in _COMES_AFTER[state]


def _ready(product: Product, number: int, state: State) -> Revision:
    revision = product.latest
    if revision.number != number:
        raise Stale(revision)
    if not can_become(product, state):
        now = "archived" if product.archived else product.get_state_display().lower()
        raise Refused(f"Revision {number} cannot be {state.value} now: its state is “{now}”.")
    return revision


@contextmanager
def _step(
    product: Product, number: int, state: State, user: User, comment: str
) -> Iterator[Revision]:
    with transaction.atomic():
        product = locked(product)
        revision = _ready(product, number, state)
        yield revision
        Event(
            revision=revision, kind=state.value, author=user, comment=remark(comment, "comment")
        ).save()
        product.state = state
        product.save(update_fields=["state"])


def submit(product: Product, number: int, user: User, comment: str = "") -> None:
    with _step(product, number, State.SUBMITTED, user, comment) as revision:
        _require_same_results(revision)


def send_back(product: Product, number: int, user: User, comment: str) -> None:
    with _step(product, number, State.RETURNED, user, comment):
        if not comment.strip():
            raise Refused("Say in the comment what has to change.")


def approve(product: Product, number: int, user: User, comment: str = "") -> None:
    with _step(product, number, State.APPROVED, user, comment) as revision:
        if not may_approve(revision, user):
            raise Refused(
                "You worked on this revision, so somebody else must approve it. An administrator "
                "can allow approving one's own work in the lab's settings."
            )


def may_approve(revision: Revision, user: User) -> bool:
    """Tell whether the user may approve a revision, which must not be their own work.

    It is their own work if they submitted it, or saved any revision since the last approval. A lab
    can allow that, and a sole user always may.
    """
    if (
        Lab.get().self_approval
        or not User.objects.filter(is_active=True).exclude(pk=user.pk).exists()
    ):
        return True
    wrote = revision.product.revisions.filter(number__gt=_last_approved(revision), author=user)
    submitted = revision.events.filter(kind=Event.Kind.SUBMITTED, author=user)
    return not (wrote.exists() or submitted.exists())


def _last_approved(before: Revision) -> int:
    """Give the number of the last earlier revision whose approval still stands, or 0."""
    decisions = Event.objects.filter(
        revision__product=before.product,
        revision__number__lt=before.number,
        kind__in=(Event.Kind.APPROVED, Event.Kind.RETURNED),
    )
    final = dict(decisions.order_by("pk").values_list("revision__number", "kind"))
    return max((number for number, kind in final.items() if kind == Event.Kind.APPROVED), default=0)


def last_issue(product: Product) -> IssuedReport | None:
    reports = IssuedReport.objects.filter(revision__product=product).defer("pdf")
    return reports.order_by("issue_number").last()


def obstacles_to_issue(revision: Revision, evaluation: Evaluation) -> list[obstacles.Obstacle]:
    """List the obstacles that are known before the form is filled in and without a render."""
    found = obstacles.obstacles(revision, evaluation, rule_checks.compared())
    stated = remark(revision.case.product.report_number, "report_number")
    if stated and (taken := _taken(revision.product, _numbers(revision.case, stated))):
        found.append(obstacles.taken_number(revision, taken))
    return found


def issue(
    product: Product, number: int, user: User, report_number: str, comment: str = ""
) -> tuple[IssuedReport, str]:
    """Store the report and its exhibits, as PDF and Word. An amendment needs a comment.

    The renderer's warning is returned beside the report. It is always empty, because any warning
    stops the issue.
    """
    product = Product.objects.get(pk=product.pk)
    revision = _ready(product, number, State.ISSUED)
    evaluation, compared = evaluate(revision.case), rule_checks.compared()
    _refuse_for(obstacles.obstacles(revision, evaluation, compared))
    report = _described(revision, user, report_number, comment)
    replaces = f"{report.replaces}: {report.amendment_reason}" if report.replaces else ""
    names = (report.prepared_by, report.approved_by, str(user))
    details = Issue(
        report.issue_number, *names, replaces[:1].upper() + replaces[1:], report.amendment_reason
    )
    data = revision.case.as_dict()
    data["product"]["report_number"] = report.report_number
    # Use the comparisons that were just checked, so that the PDF cannot bear a draft's mark.
    stamp = replace(
        files.imprint(report.created, number, details),
        compared=compared,
        earlier_issues=files.earlier_issues(product.pk, number),
    )

    # Rendering is slow, so it comes before the transaction, which then checks the state again.
    case = parse_case(data)
    report.pdf, report.pdf_sha256 = _rendered("pdf", case, stamp)
    further = []
    for kind, market in files.further_files(case):
        file = IssuedFile(kind=kind, market=market, author=user, created=report.created)
        own = files.with_options(case, files.EXHIBIT if file.is_exhibit else {})
        file.own_number = _own_number(own, stamp, market)
        file.content, file.content_sha256 = _rendered(kind, own, stamp, market)
        further.append(file)
    report.file_count = len(further)
    try:
        with _one_issue_at_a_time(), _step(product, number, State.ISSUED, user, comment):
            _require_own(product, [report.report_number, *(each.own_number for each in further)])
            _refuse_for(obstacles.uncompared(evaluation, rule_checks.compared()))
            report.save()
            for file in further:
                file.report = report
                file.save()
            listing.note_issue(product, revision.case)
    except IntegrityError:
        raise Refused(f"There is a {report} already. Give this one another number.") from None
    return report, ""


def _own_number(case: Case, stamp: Imprint, market: str) -> str:
    """Give the number of an exhibit for one market, if that market has a suffix."""
    markets = [market] if market else case.markets
    if case.report.layout != "exhibit" or len(markets) != 1:
        return ""
    number = stamp.number_for(case.product.report_number, markets[0])
    return "" if number == case.product.report_number else number


def _rendered(kind: Format, case: Case, stamp: Imprint, market: str = "") -> tuple[bytes, str]:
    """Render a file, and return it with its hash."""
    content, warning = workers.render(kind, case, files.with_template(stamp, kind), market)
    if warning:  # An issued file can never be made again, so it must be right.
        raise Refused(f"Nothing was issued. {warning}")
    return content, hashlib.sha256(content).hexdigest()


def _refuse_for(found: list[obstacles.Obstacle]) -> None:
    if found:
        raise Refused(f"Nothing was issued. {' '.join(map(str, found))}")


def _described(revision: Revision, user: User, report_number: str, reason: str) -> IssuedReport:
    # The number that was approved with the revision cannot be changed afterwards.
    report_number = remark(
        revision.case.product.report_number.strip() or report_number, "report_number"
    )
    if not report_number:
        raise Refused("Enter a report number.")
    _require_own(revision.product, _numbers(revision.case, report_number))
    previous = last_issue(revision.product)
    if previous and not reason.strip():
        raise Refused(f"This amends {previous}. Say why it is replaced.")
    last = {event.kind: event.author_name for event in revision.events.all()}
    return IssuedReport(
        revision=revision,
        author=user,
        created=timezone.now(),
        report_number=report_number,
        issue_number=previous.issue_number + 1 if previous else 1,
        prepared_by=last[Event.Kind.SUBMITTED],
        approved_by=last[Event.Kind.APPROVED],
        replaces=previous,
        amendment_reason=remark(reason, "comment") if previous else "",
    )


@contextmanager
def _one_issue_at_a_time() -> Iterator[None]:
    """Open a transaction in which others can read, but not store a report or a rule check."""
    with transaction.atomic():  # On SQLite, this takes the one write lock.
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                tables = f"{IssuedReport._meta.db_table}, {RuleCheck._meta.db_table}"
                cursor.execute(f"LOCK TABLE {tables} IN SHARE ROW EXCLUSIVE MODE")
        yield


def _numbers(case: Case, report_number: str) -> list[str]:
    """List the numbers that an issue would bear: its own, and each market's."""
    stamp = files.imprint(timezone.now())
    return [report_number, *(stamp.number_for(report_number, market) for market in case.markets)]


def _require_own(product: Product, numbers: list[str]) -> None:
    if taken := _taken(product, numbers):
        raise Refused(obstacles.NUMBER_IS_TAKEN.format(taken))


def _taken(product: Product, numbers: list[str]) -> str:
    """Give the first of these numbers that another product used first, or "" if none was.

    Numbers with a market's suffix count too. This cannot be a database constraint, because stored
    reports may clash already, and the databases fold case differently.
    """
    reports = IssuedReport.objects.values_list("pk", "report_number", "revision__product_id")
    exhibits = IssuedFile.objects.exclude(own_number="").values_list(
        "report_id", "own_number", "report__revision__product_id"
    )
    owners: dict[str, int] = {}
    for _, number, owner in sorted([*reports, *exhibits]):
        owners.setdefault(_folded(number), owner)
    taken = (each for each in numbers if owners.get(_folded(each), product.pk) != product.pk)
    return next(taken, "")


def _folded(text: str) -> str:
    """Fold case and spacing. Folding can undo the normal form, so that is applied twice."""
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())
    return " ".join(folded.split())


def _require_same_results(revision: Revision) -> None:
    if recalculated(revision):
        raise Refused(" ".join(obstacles.RECALCULATED))


def set_archived(product: Product, user: User, *, archived: bool) -> None:
    with transaction.atomic():
        product = locked(product)
        if product.archived != archived:
            kind = Event.Kind.ARCHIVED if archived else Event.Kind.UNARCHIVED
            Event(revision=product.latest, kind=kind, author=user).save()
            product.archived = archived
            product.save(update_fields=["archived"])


def find_issued(content: bytes) -> IssuedReport | None:
    digest = hashlib.sha256(content).hexdigest()
    further = IssuedFile.objects.filter(content_sha256=digest).values("report")
    return (
        IssuedReport.objects.filter(Q(pdf_sha256=digest) | Q(pk__in=further)).defer("pdf").first()
    )
