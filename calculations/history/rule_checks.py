"""Record that the lab compared unchecked rule data with the rule's text."""

from collections import defaultdict
from typing import Literal, NamedTuple

from django.db import IntegrityError, transaction

from ..engine.rules import UNCHECKED
from ..engine.rules.unchecked import Unchecked
from ..models import RuleCheck, User
from .saving import Refused, remark

CheckState = Literal["not-compared", "compared", "lapsed", "withdrawn", "damaged"]


class Standing(NamedTuple):
    """This holds a piece of rule data and its records, from the first to the last."""

    piece: Unchecked
    records: list[RuleCheck]

    @property
    def last(self) -> RuleCheck | None:
        return self.records[-1] if self.records else None

    @property
    def state(self) -> CheckState:
        if self.last is None:
            return "not-compared"
        if not self.last.is_intact:
            return "damaged"
        if self.last.kind == RuleCheck.Kind.WITHDRAWN:
            return "withdrawn"
        return "compared" if self.last.fingerprint == self.piece.fingerprint else "lapsed"


def standings() -> dict[str, Standing]:
    """Give the standing of every piece of unchecked rule data, by its id."""
    records = defaultdict(list)
    for record in RuleCheck.objects.all():
        records[record.piece].append(record)
    return {piece.id: Standing(piece, records[piece.id]) for piece in UNCHECKED.values()}


def compared() -> frozenset[str]:
    """Give the fingerprints of the pieces whose comparison is in force."""
    return frozenset(
        each.piece.fingerprint for each in standings().values() if each.state == "compared"
    )


def record(piece_id: str, fingerprint: str, user: User, note: str = "") -> RuleCheck:
    """Record a comparison. `fingerprint` identifies the data that the reviewer looked at."""
    standing = _standing(piece_id)
    if fingerprint != standing.piece.fingerprint:
        raise Refused("This data has changed since the page was opened. Compare it again.")
    if standing.last and standing.state == "compared":
        raise Refused(f"{standing.last.author_name} has recorded this comparison already.")
    return _append(standing, RuleCheck.Kind.COMPARED, user, note)


def withdraw(piece_id: str, user: User, note: str = "") -> RuleCheck:
    standing = _standing(piece_id)
    if standing.state != "compared":
        raise Refused("No comparison of this data is in force, so none can be withdrawn.")
    return _append(standing, RuleCheck.Kind.WITHDRAWN, user, note)


def _standing(piece_id: str) -> Standing:
    if standing := standings().get(piece_id):
        return standing
    raise Refused("This version has no such unchecked rule data.")


def _append(standing: Standing, kind: RuleCheck.Kind, user: User, note: str) -> RuleCheck:
    check = RuleCheck(
        author=user,
        piece=standing.piece.id,
        fingerprint=standing.piece.fingerprint,
        kind=kind,
        note=remark(note, "note"),
        previous_sha256=standing.last.sha256 if standing.last else "",
    )
    try:
        with transaction.atomic():
            check.save()
    except IntegrityError:  # Only one record can follow another.
        raise Refused("Somebody else made a record of this data in the meantime.") from None
    return check
