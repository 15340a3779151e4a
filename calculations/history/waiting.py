"""Work out whose turn it is in each review."""

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from ..models import Event, Lab, Product, Revision, State, User
from .review import may_approve

MOST_LISTED = 200


def returned_to(user: User) -> QuerySet[Product]:
    """Find the returned products whose latest revision this user saved or submitted."""
    theirs = Revision.objects.filter(
        Q(author=user) | Q(events__kind=Event.Kind.SUBMITTED, events__author=user),
        product__state=State.RETURNED,
        number=F("product__revision_number"),
    )
    return Product.objects.filter(pk__in=theirs.values("product"), archived=False)


def waiting_for(user: User) -> dict[str, list[Revision]]:
    """Group the revisions that wait for this user by what is to be done, oldest first."""

    def revisions(products: QuerySet[Product]) -> list[Revision]:
        return [each.latest for each in products.order_by("updated")[:MOST_LISTED]]

    found = {"Returned to you": revisions(returned_to(user))}
    if user.can_review:
        active = Product.objects.filter(archived=False)
        submitted = revisions(active.filter(state=State.SUBMITTED))
        found["To approve"] = [each for each in submitted if may_approve(each, user)]
        found["To issue"] = revisions(active.filter(state=State.APPROVED))
    return {title: each for title, each in found.items() if each}


def count_waiting_for(user: User) -> int:
    """Count what `waiting_for` lists. Every page shows the number, so it takes one query."""
    if not user.can_review:
        return returned_to(user).count()
    is_their_turn = (
        Q(pk__in=returned_to(user))
        | Q(state=State.APPROVED)
        | Q(_approvable_by(user), state=State.SUBMITTED)
    )
    in_review = Product.objects.filter(state__in=(State.RETURNED, State.SUBMITTED, State.APPROVED))
    return in_review.filter(is_their_turn, archived=False).count()


def _approvable_by(user: User) -> Q:
    """State `may_approve` as a condition on a product, for its latest revision."""
    later_returns = Event.objects.filter(
        kind=Event.Kind.RETURNED, revision=OuterRef("revision"), pk__gt=OuterRef("pk")
    )
    approvals_since = Event.objects.filter(
        ~Exists(later_returns),
        kind=Event.Kind.APPROVED,
        revision__product=OuterRef("product"),
        revision__number__gte=OuterRef("number"),
        revision__number__lt=OuterRef(OuterRef("revision_number")),
    )
    wrote = Revision.objects.filter(~Exists(approvals_since), product=OuterRef("pk"), author=user)
    submitted = Event.objects.filter(
        kind=Event.Kind.SUBMITTED,
        author=user,
        revision__product=OuterRef("pk"),
        revision__number=OuterRef("revision_number"),
    )
    colleagues = User.objects.filter(is_active=True).exclude(pk=user.pk)
    is_exempt = Exists(Lab.objects.filter(self_approval=True)) | ~Exists(colleagues)
    return Q(is_exempt) | Q(~Exists(wrote), ~Exists(submitted))


def to_tell(revision: Revision, step: Event) -> list[User]:
    """List the people who have something to do after a review step, or who waited for it."""
    people = list(User.objects.filter(is_active=True).exclude(pk=step.author_id or 0))
    if step.kind == Event.Kind.SUBMITTED:
        return [each for each in people if each.can_review and may_approve(revision, each)]
    submitters = revision.events.filter(kind=Event.Kind.SUBMITTED).values_list("author", flat=True)
    concerned = {revision.author_id, *submitters}
    return [each for each in people if each.pk in concerned]
