"""Give the count that the main menu shows beside its links."""

from django import template

from ..history.waiting import count_waiting_for
from ..models import User

register = template.Library()


@register.filter
def waiting_count(user: User) -> int:
    return count_waiting_for(user)
