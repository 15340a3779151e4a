"""Give the verdict that the history and review pages show for a revision."""

from django import template

from ..history.open_verdicts import shown_verdict

register = template.Library()
register.filter(shown_verdict)
