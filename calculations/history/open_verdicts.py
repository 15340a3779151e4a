"""A revision that complies is shown as "open" while it has an unanswered question."""

from django.db.models import Case, F, QuerySet, TextField, Value, When

from ..engine.results import Verdict
from ..models import Revision

_COMPLYING = [verdict.value for verdict in Verdict if verdict.complies]
# Results are stored without spaces. No typed text can hold this, since its quotes are escaped.
_UNANSWERED = '"answered":false'


def shown_verdict(revision: Revision) -> str:
    is_open = revision.verdict in _COMPLYING and _UNANSWERED in revision.result_json
    return "open" if is_open else revision.verdict


def with_shown_verdicts(revisions: QuerySet[Revision]) -> QuerySet[Revision]:
    """Give each revision a `shown_verdict`, for a list that does not load their results."""
    is_open = When(verdict__in=_COMPLYING, result_json__contains=_UNANSWERED, then=Value("open"))
    return revisions.annotate(
        shown_verdict=Case(is_open, default=F("verdict"), output_field=TextField())
    )
