import io
import re
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from PIL import Image, ImageOps

from ..engine.rules.model import MARKETS
from ..models import Lab
from ..reports.document import OPTIONAL_PARTS
from ..reports.writers.word_package import MOST_BYTES as MOST_TEMPLATE_BYTES
from .layout import PAPERS, rules_field
from .typed_text import NormalisesText

MOST_LOGO_BYTES = 5 * 1024 * 1024
MOST_LOGO_PIXELS = 16_000_000
LONGEST_SUFFIX = 20
_KEPT_PIXELS = (900, 240)  # This is enough to be sharp at the size that a report prints it.


_VERDICT = re.compile(r"(?i)\b(complies|comply|compliant|conforms|meets|pass(e[sd])?|exempt)\b")


def _no_verdict(text: str) -> None:
    if found := _VERDICT.search(text):
        raise forms.ValidationError(
            f"This text stands in every report, also a failing one, so it cannot say “{found[0]}”."
        )


@cache
def _zones() -> list[tuple[str, str]]:
    return [
        (name, name.replace("_", " ")) for name in sorted(available_timezones() - {"localtime"})
    ]


def time_zone_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        required=False,
        choices=lambda: [("", f"The server's ({settings.TIME_ZONE})"), *_zones()],
        help_text="For times on pages, and the date of a report.",
    )


class WordTemplateForm(forms.Form):
    file = forms.FileField(
        label="Template",
        widget=forms.FileInput({"accept": ".docx,.dotx", "data-most-bytes": MOST_TEMPLATE_BYTES}),
    )


class LabForm(NormalisesText, forms.ModelForm):  # type: ignore[type-arg]
    logo = forms.FileField(
        required=False,
        help_text=f"PNG or JPEG, up to {MOST_LOGO_BYTES >> 20} MB and "
        f"{MOST_LOGO_PIXELS // 10**6} megapixels.",
        widget=forms.FileInput(
            attrs={"accept": "image/png,image/jpeg", "data-most-bytes": MOST_LOGO_BYTES}
        ),
    )
    remove_logo = forms.BooleanField(label="Remove the logo", required=False)
    rules = rules_field("Markets of a new product")
    paper = forms.ChoiceField(label="Paper size of a new product", choices=PAPERS)

    time_zone = time_zone_field()
    switched_off = forms.MultipleChoiceField(
        label="Leave out of every report",
        required=False,
        choices=OPTIONAL_PARTS.items(),
        widget=forms.CheckboxSelectMultiple,
    )

    field_order = ["name", "address", "accreditation", "time_zone", "logo", "remove_logo"]

    class Meta:
        model = Lab
        fields = ["name", "address", "accreditation", "rules", "paper", "self_approval"]
        fields += ["time_zone", "opening", "closing", "switched_off"]
        widgets = dict.fromkeys(("address", "opening", "closing"), forms.Textarea({"rows": 3}))
        help_texts = {
            "self_approval": "For a one-person lab. It is always so while there is only one user."
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("opening", "closing"):
            self.fields[name].validators.append(_no_verdict)
        for market, name in MARKETS.items():
            self.fields[f"suffix_{market}"] = forms.CharField(
                label=name,
                required=False,
                max_length=LONGEST_SUFFIX,
                initial=self.instance.suffixes.get(market, ""),
            )

    @property
    def suffix_fields(self) -> list[forms.BoundField]:
        return [self[f"suffix_{market}"] for market in MARKETS]

    def clean_logo(self) -> bytes | None:
        """Save the logo again as a small PNG, so that nothing else in the file reaches a report."""
        upload: UploadedFile | None = self.cleaned_data["logo"]
        if upload is None:
            return None
        too_large = forms.ValidationError(f"The logo is too large. {self.fields['logo'].help_text}")
        if (upload.size or 0) > MOST_LOGO_BYTES:
            raise too_large
        output = io.BytesIO()
        try:
            with Image.open(upload, formats=["PNG", "JPEG"]) as image:
                if image.width * image.height > MOST_LOGO_PIXELS:
                    raise too_large
                upright = ImageOps.exif_transpose(image).convert("RGBA")
        except Image.DecompressionBombError:
            raise too_large from None
        except (OSError, ValueError, SyntaxError):
            raise forms.ValidationError("This is not a readable PNG or JPEG file.") from None
        upright.thumbnail(_KEPT_PIXELS)
        upright.save(output, "PNG", icc_profile=None)
        return output.getvalue()

    def save(self, commit: bool = True) -> Lab:
        if self.cleaned_data["logo"] or self.cleaned_data["remove_logo"]:
            self.instance.logo_png = self.cleaned_data["logo"] or b""
        typed = {market: self.cleaned_data[f"suffix_{market}"] for market in MARKETS}
        self.instance.suffixes = {market: suffix for market, suffix in typed.items() if suffix}
        lab: Lab = super().save(commit)
        return lab
