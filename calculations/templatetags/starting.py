"""List the kinds of product that the New product menu offers."""

from django import template

from ..forms.editor.starters import KINDS, Kind

register = template.Library()


@register.simple_tag
def product_kinds() -> dict[str, Kind]:
    return KINDS
