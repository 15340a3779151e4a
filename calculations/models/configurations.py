from typing import Any

from django.db import models

from ..engine import bands, units
from .modules import RadioModule
from .products import Product

Document = dict[str, Any]


class TestConfiguration(models.Model):
    """This lists one configuration of a product's or module's latest revision, for filters.

    The revision stays the record: these rows are made from it, and can be made again.
    """

    __test__ = False  # This keeps pytest from collecting it.

    product = models.ForeignKey(Product, models.PROTECT, null=True, related_name="configurations")
    module = models.ForeignKey(
        RadioModule, models.PROTECT, null=True, related_name="configurations"
    )
    position = models.PositiveIntegerField()
    radio = models.TextField()
    band = models.TextField(blank=True)
    mode = models.TextField(blank=True)
    low_mhz = models.FloatField()
    high_mhz = models.FloatField()
    # This holds the band's label, and "|name|" for each preset that the label names.
    band_search = models.TextField(blank=True)
    # This holds the name, type and model of every antenna that the row can use.
    antenna_search = models.TextField(blank=True)
    # This is the margin of the highest ratio or sum that the row decides, under any rule set. It is
    # None for a module.
    margin_db = models.FloatField(null=True)

    class Meta:
        ordering = ["position"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(product=None, module__isnull=False)
                | models.Q(module=None, product__isnull=False),
                name="one_owner",
            )
        ]

    def __str__(self) -> str:
        return f"{self.radio}, {self.band} {self.mode}".strip(", ")


def preset_tag(band: bands.Band) -> str:
    return f"|{band.name.casefold()}|"


def configurations_in(document: Document, result: Document | None = None) -> list[Document]:
    """Give the fields of each row from a revision as it was stored.

    Nothing is recalculated, so a later version finds the same values.
    """
    radios = document.get("radios") or [document | {"name": document["model"]}]
    found = [_fields(radio, row) for radio in radios for row in radio["configurations"]]
    highest = _highest(result) if result else [0.0] * len(found)
    return [
        fields | {"position": position, "margin_db": round(-units.to_db(top), 6) if top else None}
        for position, (fields, top) in enumerate(zip(found, highest, strict=True))
    ]


def _fields(radio: Document, row: Document) -> Document:
    frequency = row["frequency_mhz"]
    low, high = frequency if isinstance(frequency, list) else (frequency, frequency)
    band, mode = row.get("band", ""), row.get("mode", "")
    antennas = (
        antenna.get(key, "")
        for antenna in radio.get("antennas", ())
        if any(
            g["frequency_mhz"][0] <= high and low <= g["frequency_mhz"][1] for g in antenna["gains"]
        )
        for key in ("name", "type", "model")
    )
    texts = {
        "radio": radio["name"],
        "band": band,
        "mode": mode,
        "band_search": band.casefold() + "".join(map(preset_tag, bands.named_by(band))),
        "antenna_search": " ".join(filter(None, antennas)).casefold(),
    }
    storable = {name: text.replace("\0", "\ufffd") for name, text in texts.items()}
    return storable | {"low_mhz": float(low), "high_mhz": float(high)}


def fraction_in(row: Document) -> float | None:
    """Give the fraction of its limit or threshold that a row of a stored result uses."""
    if row["ratio"] is not None:
        return float(max(row["ratio"], row.get("stimulation_ratio") or 0))
    exemption = row["exemption"]
    return float(exemption["compared_mw"] / exemption["threshold_mw"]) if exemption else None


def _highest(result: Document) -> list[float]:
    highest = [0.0] * len(result["rules"][0]["configurations"])
    for rule in result["rules"]:
        sums: dict[tuple[str, ...], float] = {}
        for group in rule["groups"]:
            # A group that is exempt by another rule has a sum that decides nothing.
            total = group["sum"] or 0
            total = 0 if total > 1 and group["verdict"] == "exempt" else total
            for names in map(_names, group["worst"]):
                sums[names] = max(sums.get(names, 0), total, group.get("stimulation_sum") or 0)
        for index, row in enumerate(rule["configurations"]):
            if (own := fraction_in(row)) is not None:
                highest[index] = max(highest[index], own, sums.get(_names(row), 0))
    return highest


def _names(row: Document) -> tuple[str, ...]:
    return row["radio"], row["band"], row["mode"]
