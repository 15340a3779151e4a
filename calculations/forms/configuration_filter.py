"""Find products by the band, frequency, antenna or margin of one of their configurations."""

from django import forms
from django.db.models import Q, QuerySet

from ..engine import bands
from ..history.saving import searchable
from ..models import Product, TestConfiguration
from ..models.configurations import preset_tag
from ..parsing import quantities
from ..parsing.numbers import Unreadable
from .layout import label_field

NEAR = 0.03  # A single frequency matches within 3 %, so that "900 MHz" finds 902–928.


class ConfigurationFilter(forms.Form):
    band = label_field("Band")
    frequency = label_field("Frequency (MHz)")
    antenna = label_field("Antenna")
    margin_db = label_field("Margin at most (dB)")

    def clean_band(self) -> Q:
        if not (text := self.cleaned_data["band"]):
            return Q()
        if named := bands.named_by(text):  # "B1" must not find Band 12
            return Q(*(Q(band_search__contains=preset_tag(b)) for b in named), _connector=Q.OR)
        return Q(band_search__contains=searchable(text))

    def clean_frequency(self) -> Q:
        if not (text := self.cleaned_data["frequency"]):
            return Q()
        try:
            found = quantities.typed_frequency(text)
        except Unreadable as error:
            raise forms.ValidationError(str(error)) from None
        low, high = found if isinstance(found, list) else (found * (1 - NEAR), found * (1 + NEAR))
        return Q(low_mhz__lte=high, high_mhz__gte=low)

    def clean_antenna(self) -> Q:
        text = self.cleaned_data["antenna"]
        return Q(antenna_search__contains=searchable(text)) if text else Q()

    def clean_margin_db(self) -> Q:
        text = self.cleaned_data["margin_db"]
        try:
            return Q(margin_db__lte=quantities.plain(text, "dB")) if text else Q()
        except Unreadable as error:
            raise forms.ValidationError(str(error)) from None

    def configurations(self) -> QuerySet[TestConfiguration] | None:
        """Return the configurations that match, or None if no filter was filled in."""
        conditions = [each for each in self.cleaned_data.values() if each]
        return TestConfiguration.objects.filter(*conditions) if conditions else None

    def narrowed(self, products: QuerySet[Product]) -> QuerySet[Product]:
        if not self.is_valid():
            return products.none()
        rows = self.configurations()
        return products if rows is None else products.filter(pk__in=rows.values("product"))
