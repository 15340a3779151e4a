"""Remove the invisible characters, which no font prints, from typed and pasted text."""

import re
import unicodedata

from django import forms
from django.http import QueryDict

# These are a word processor's line and paragraph breaks.
_SEPARATORS = re.compile("[\x0b\x0c\x85\u2028\u2029]")
# The joiners U+200C and U+200D are kept, because Persian and Indic scripts need them. So is the
# soft hyphen, which some PDFs give for a minus sign.
_INVISIBLE = re.compile("[\u200b\u202a-\u202e\u2060-\u206f\ufeff\ufff9-\ufffb]")
_DIRECTION_MARKS = re.compile("[\u061c\u200e\u200f]")


def normalised(text: str, *, keeps_lines: bool = False) -> str:
    """Turn separators into spaces or line breaks, and drop invisible format characters."""
    text = text.replace("\r\n", "\n")  # a browser sends each line break as two characters
    text = _INVISIBLE.sub("", _SEPARATORS.sub("\n" if keeps_lines else " ", text))
    unmarked = _DIRECTION_MARKS.sub("", text)
    return text if unmarked != text and _runs_right_to_left(unmarked) else unmarked


def _runs_right_to_left(text: str) -> bool:
    return any(unicodedata.bidirectional(each) in ("R", "AL") for each in text)


class NormalisesText(forms.BaseForm):
    """Normalise a form's text fields, except passwords, before they are checked."""

    def full_clean(self) -> None:
        if self.is_bound:
            data = self.data.copy() if isinstance(self.data, QueryDict) else dict(self.data)
            for name, field in self.fields.items():
                key = self.add_prefix(name)
                if _is_printed(field) and isinstance(text := data.get(key), str):
                    keeps_lines = isinstance(field.widget, forms.Textarea)
                    data[key] = normalised(text, keeps_lines=keeps_lines)
            self.data = data
        super().full_clean()


def _is_printed(field: forms.Field) -> bool:
    return isinstance(field, forms.CharField) and not isinstance(field.widget, forms.PasswordInput)


class TextForm(NormalisesText, forms.Form):
    """Every plain form whose text is stored derives from this one."""
