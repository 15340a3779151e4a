"""These are the editors' fields outside the table. Each is named after its key in the case."""

import re

from django import forms

from ...engine.case import REFLECTION_FACTORS
from ...engine.rules.model import BODY_PARTS, FCC_PROCEDURE_CHOICES, POPULATIONS
from ...parsing import quantities
from ...parsing.inputs import INPUTS, Input
from ...parsing.numbers import Unreadable, written
from ..layout import PAPERS, grid, label_field, rules_field, text_field
from ..typed_text import TextForm
from .rows import DETAILS, RESULT_CELLS, one_line


class DistanceField(forms.CharField):
    def clean(self, value: str) -> float | None:
        text = super().clean(value)
        try:
            return quantities.separation_cm(text, "cm") if text else None
        except Unreadable as error:
            raise forms.ValidationError(str(error)) from None


class IdentityForm(TextForm):
    name = label_field("Product name", required=True, error_messages={"required": "is needed"})
    model = label_field("Model")
    manufacturer = label_field("Manufacturer")
    fcc_id = label_field("FCC ID")
    ic_id = label_field("ISED number")
    report_number = label_field("Report number")

    helper = grid(
        dict.fromkeys(("name", "model", "manufacturer", "fcc_id", "ic_id", "report_number"), 2)
    )


class ConditionsForm(TextForm):
    distance_cm = DistanceField(label="Separation (cm)", error_messages={"required": "is needed"})
    population = forms.ChoiceField(choices=POPULATIONS.items())
    body_part = forms.ChoiceField(label="Part of the body", choices=BODY_PARTS.items())
    reflection_factor = forms.TypedChoiceField(
        label="Reflection",
        coerce=float,
        choices=[
            (written(k), f"{name.capitalize()} (×{k})") for k, name in REFLECTION_FACTORS.items()
        ],
    )
    fcc_procedure = forms.ChoiceField(label="FCC procedure", choices=FCC_PROCEDURE_CHOICES.items())
    rules = rules_field("Markets")

    helper = grid({"distance_cm": 2, "population": 2, "body_part": 2, "rules": 6})
    advanced_helper = grid({"reflection_factor": 3, "fcc_procedure": 3})


REPORT_TEXTS = ("power_source", "separation_reason", "remarks", "applicant_address")


class ReportForm(TextForm):
    layout = forms.ChoiceField(
        choices=[("section", "Section of a test report"), ("exhibit", "Stand-alone exhibit")]
    )
    section = forms.CharField(label="Section number", max_length=20)
    first_page = forms.IntegerField(label="First page number")
    paper = forms.ChoiceField(choices=PAPERS)
    digits = forms.TypedChoiceField(
        label="Numbers",
        required=False,
        coerce=int,
        empty_value=None,
        choices=[
            ("", "As usual for the layout"),
            (3, "3 significant digits"),
            (4, "4 significant digits"),
        ],
    )
    applicant = label_field("Applicant, if not the manufacturer")
    all_rows = forms.BooleanField(label="All rows, not each band's worst", required=False)
    all_exemptions = forms.BooleanField(label="Exemptions also for rows that pass", required=False)
    charts = forms.BooleanField(label="Charts", required=False)
    worked = forms.BooleanField(label="Appendix of worked calculations", required=False)
    fixed = forms.BooleanField(label="Installed at a fixed location", required=False)
    whole_tables = forms.BooleanField(label="Whole limit tables in an exhibit", required=False)
    by_exemption = forms.BooleanField(
        label="Conclude with an exemption, where one covers the whole product", required=False
    )
    gains = forms.NullBooleanField(
        label="Highest permissible gains",
        required=False,
        widget=forms.Select(
            choices=[
                ("", "For a cellular product"),
                (True, "Print them"),
                (False, "Leave them out"),
            ]
        ),
    )
    power_source = text_field("Source of the powers and gains")
    separation_reason = text_field("Reason for the separation")
    remarks = text_field("Remarks for the report")
    applicant_address = text_field("Applicant's address")

    helper = grid(
        {"applicant": 6, "applicant_address": 6},
        dict.fromkeys(("power_source", "separation_reason", "remarks"), 4),
    )
    layout_helper = grid(
        dict.fromkeys(("layout", "section", "first_page", "paper", "digits", "gains"), 2),
        dict.fromkeys(("all_rows", "all_exemptions", "by_exemption"), 4),
        dict.fromkeys(("charts", "worked", "whole_tables"), 4),
        {"fixed": 4},
    )


class CoverForm(TextForm):
    """Ask for what an exhibit says about the product, beyond its name and numbers."""

    description = text_field("Description of the product")
    hvin = label_field("HVIN (Canada: hardware version)")
    pmn = label_field("PMN (Canada: marketing name)")
    fvin = label_field("FVIN (Canada: firmware version)")

    helper = grid({"description": 6, "hvin": 2, "pmn": 2, "fvin": 2})


class ModelsField(forms.CharField):
    """Read one model to a line, as `name: difference`. A name with a colon goes in quotes."""

    widget = forms.Textarea(
        attrs={"rows": 3, "placeholder": "GW-200E: The same, in a metal housing"}
    )

    def prepare_value(self, value: str | list[dict[str, str]] | None) -> str:
        if not isinstance(value, list):
            return value or ""
        names = (f'"{e["name"]}"' if re.search(r'^"|:', e["name"]) else e["name"] for e in value)
        lines = (f"{name}: {each['difference']}" for name, each in zip(names, value, strict=True))
        return "\n".join(one_line(line).removesuffix(":") for line in lines)

    def clean(self, value: str) -> list[dict[str, str]]:
        models = []
        for line in filter(str.strip, super().clean(value).splitlines()):
            quoted = re.fullmatch(r'\s*"(.+?)"\s*(?::(.*))?', line)
            name, difference = (
                quoted.groups("") if quoted else [*re.split("[:\t]", line, maxsplit=1), ""][:2]
            )
            models.append({"name": name.strip(), "difference": difference.strip()})
        return models


class FamilyForm(TextForm):
    other_models = ModelsField(
        label="Other models that the report covers",
        required=False,
        help_text="One to a line: its name, a colon, and how it differs. Their radios must be "
        "those above, at no higher power or gain.",
    )

    helper = grid({"other_models": 12})


class ModuleForm(TextForm):
    maker = label_field("Maker")
    model = label_field("Model", required=True, error_messages={"required": "is needed"})
    fcc_id = label_field("FCC ID")
    ic_id = label_field("ISED number")
    power_source = text_field(
        "Where the powers came from", help_text="A grant, test report or data sheet."
    )

    helper = grid(dict.fromkeys(("maker", "model", "fcc_id", "ic_id"), 3), {"power_source": 12})


def _detail_field(about: Input) -> forms.Field:
    if about.default is False:
        return forms.BooleanField(label=about.title, required=False, help_text=about.hint)
    return (text_field if about.is_prose else label_field)(about.title, help_text=about.hint)


class RowDetailsForm(forms.Form):
    """Lay out a row's dialog. It is `RowReading`, not this form, that reads what is typed."""

    def __init__(self, *, measured_ratios: bool) -> None:
        super().__init__(auto_id="detail_%s")
        widths: dict[str | None, dict[str, int]] = {"results": dict.fromkeys(RESULT_CELLS, 3)}
        for cell, label in RESULT_CELLS.items():
            self.fields[cell] = label_field(label)
            self.fields[cell].widget.attrs["data-own"] = True
        for each in (each for each in INPUTS if each.cell in DETAILS):
            self.fields[each.cell] = _detail_field(each)
            self.fields[each.cell].widget.attrs["data-own"] = each.is_products_own
            width = {"details": 6, "fields": 3}.get(each.place or "", 12)
            widths.setdefault(each.place, {})[each.cell] = width
        self.helper, self.fields_helper = grid(widths["details"]), grid(widths["fields"])
        self.ratios_helper = grid(widths["results"]) if measured_ratios else None
