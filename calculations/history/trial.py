"""Whether the renderer would warn about an issue, found out without making one."""

from html import escape

from django.core.cache import cache

from ..models import Event, IssuedReport, Revision, State, User
from ..reports import workers
from ..reports.document import printable
from ..reports.writers import pdf
from . import files


def added_names(revision: Revision, user: User, previous: IssuedReport | None) -> list[str]:
    """What an issue prints beyond the draft, if `user` takes the steps that are open to them."""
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
    return list(dict.fromkeys(names))


def known_warnings(revision: Revision, names: list[str]) -> list[str] | None:
    """None if it takes a render to find out."""
    found: list[str] | None = cache.get(_key(revision, names))
    return found


def warnings(revision: Revision, names: list[str]) -> list[str]:
    """It can be slow, or raise `RenderError`. The draft is then ready for a download, too."""
    key = _key(revision, names)
    found: list[str] | None = cache.get(key)
    if found is None:
        found = []
        if warning := files.report_file(revision, "pdf", {}).warning:
            found.append(f"In the report: {warning}")
        listed = printable(", ".join(names))
        if names and (warning := workers.run(pdf.from_html, f"<p>{escape(listed)}</p>")[1]):
            found.append(f"In the names that an issue adds ({listed}): {warning}")
        cache.set(key, found)
    return found


def _key(revision: Revision, names: list[str]) -> str:
    stamp = files.imprint(revision.created, revision.number)
    return files.cache_key(stamp, revision.sha256, "warnings", names)
