from django import forms
from django.core.files.uploadedfile import UploadedFile

from ..engine import Case, InputError, bounds, read_case

MOST_PDF_BYTES = 20 * 1024 * 1024


class ContentField(forms.FileField):
    """An upload as bytes, refused unread if it is too large."""

    def __init__(
        self,
        label: str,
        accept: str,
        most_bytes: int = bounds.MAX_FILE_BYTES,
        *,
        required: bool = True,
    ) -> None:
        widget = forms.FileInput(attrs={"accept": accept, "data-most-bytes": most_bytes})
        super().__init__(label=label, required=required, widget=widget)
        self.most_bytes = most_bytes

    def clean(self, data: object, initial: object = None) -> bytes:
        upload: UploadedFile | None = super().clean(data, initial)
        if upload and (upload.size or 0) > self.most_bytes:
            raise forms.ValidationError(f"The file is larger than {self.most_bytes >> 20} MB.")
        return upload.read() if upload else b""


class CaseUploadForm(forms.Form):
    file = ContentField("Case file (JSON)", ".json")

    def clean_file(self) -> Case:
        try:
            return read_case(self.cleaned_data["file"])
        except InputError as error:
            raise forms.ValidationError([str(problem) for problem in error.problems]) from None


class PdfForm(forms.Form):
    file = ContentField("Report (PDF)", ".pdf", MOST_PDF_BYTES)
