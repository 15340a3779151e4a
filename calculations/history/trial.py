"""Find out whether the renderer would warn about an issue, without issuing anything."""

from collections.abc import Iterator
from html import escape

from django.core.cache import cache

from ..engine import Case
from ..engine.rules.model import MARKETS
from ..models import Event, IssuedReport, Lab, Revision, State, User
from ..reports import workers
from ..reports.document import printable
from ..reports.writers import pdf
from . import files

_QUICK_BELOW_ROWS = 100


def added_names(revision: Revision, user: User, previous: IssuedReport | None) -> list[str]:
    """List the names that an issue would add to the draft, if `user` takes the next steps."""
    state = State(revision.product.state)
    taken = {
        State.SUBMITTED: [Event.Kind.SUBMITTED],
        State.APPROVED: [Event.Kind.SUBMITTED, Event.Kind.APPROVED],
    }.get(state, [])
    last = {event.kind: event.author_name for event in revision.events.all()}
    names = [last[kind] for kind in taken]
    if user.can_review or (user.can_edit and not taken):
        names.append(str(user))
    if previous:
        names.append(previous.report_number)
    suffixes = Lab.get().suffixes
    names += [suffixes[market] for market in revision.case.markets if market in suffixes]
    return list(dict.fromkeys(names))


def known_warnings(revision: Revision, names: list[str]) -> list[str] | None:
    """Return the cached warnings, or None if it would take a render to find them."""
    found: list[str] | None = cache.get(_key(revision, names))
    return found


def warnings(revision: Revision, names: list[str]) -> list[str]:
    """Render the drafts and list their warnings. This can be slow, or raise `RenderError`.

    The drafts are cached, so they are then ready to download.
    """
    key = _key(revision, names)
    found: list[str] | None = cache.get(key)
    if found is None:
        places: dict[str, str] = {}
        for place, warning in _tried(revision):
            places.setdefault(warning, place)
        found = [f"In {place}: {warning}" for warning, place in places.items() if warning]
        listed = printable(", ".join(names))
        if warning := _warning_for(listed):
            found.append(f"In the names that an issue adds ({listed}): {warning}")
        cache.set(key, found)
    return found


def _tried(revision: Revision) -> Iterator[tuple[str, str]]:
    """Yield each file's name and warning. One Word file is enough to try the lab's template."""
    case = revision.case
    yield "the report", files.report_file(revision, "pdf", {}).warning
    if sum(len(radio.configurations) for radio in case.radios) >= _QUICK_BELOW_ROWS:
        yield "the exhibits", _warning_for(_exhibits_own_text(case))
        return
    for market in case.markets:
        exhibit = files.report_file(revision, "pdf", files.EXHIBIT, market)
        yield f"the exhibit for {MARKETS[market]}", exhibit.warning
    yield "the Word file", files.report_file(revision, "docx", {}).warning


def _exhibits_own_text(case: Case) -> str:
    """Gather what an exhibit prints and a section may leave out."""
    product, options = case.product, case.report
    texts = [product.description, options.applicant_address]
    texts += [options.power_source, options.separation_reason]
    if "ca" in case.markets:
        texts += [product.hvin, product.pmn, product.fvin]
    return printable(" ".join(texts)).strip()


def _warning_for(text: str) -> str:
    return workers.run(pdf.from_html, f"<p>{escape(text)}</p>")[1] if text else ""


def _key(revision: Revision, names: list[str]) -> str:
    stamp = files.with_template(files.imprint_of(revision), "docx")
    return files.cache_key(stamp, revision.sha256, "warnings", names)
