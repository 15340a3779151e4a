from datetime import datetime

from django import template
from django.utils import timezone
from django.utils.html import format_html

from ..engine import rounding
from ..models import TestConfiguration
from ..reports.numbers import Numbers

register = template.Library()


@register.filter
def ratio(value: float | None) -> str:
    return Numbers().ratio(value)


@register.filter
def margin_db(value: float | None) -> str:
    return "no margin known" if value is None else f"margin {rounding.allowed_gain(value)} dB"


@register.filter
def frequencies(row: TestConfiguration) -> str:
    return f"{rounding.span(row.low_mhz, row.high_mhz)} MHz"


@register.filter
def badge(verdict: str) -> str:
    """A verdict is always a word as well as a colour."""
    return format_html('<span class="verdict is-{}">{}</span>', verdict, verdict.capitalize())


@register.filter
def moment(value: datetime) -> str:
    return f"{timezone.localtime(value):%Y-%m-%d %H:%M %Z}"
