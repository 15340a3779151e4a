"""Read and write the power cell (a level, MIMO chains or a field strength) and its gain cell."""

from typing import Any, NamedTuple

from ...engine import units
from ...engine.case import Configuration
from ...parsing import quantities
from ...parsing.numbers import Unreadable, written
from ...parsing.quantities import Power

KINDS = {"": "Conducted", "eirp": "EIRP", "erp": "ERP"}


class TypedPower(NamedTuple):
    keys: dict[str, Any]  # These are a configuration's keys. Its chains have no gains yet.
    echo: str


def read_power(text: str, chosen_kind: str) -> TypedPower:
    if field := quantities.field_strength(text):
        keys = {"field_dbuv_m": field[0], "field_distance_m": field[1]}
        return TypedPower(keys, f"{field[0]:.4g} dBµV/m at {field[1]:g} m")
    if chains := quantities.chain_powers(text):
        if chosen_kind:
            raise Unreadable(
                "MIMO chains are conducted powers; choose “Conducted”, or give a total"
            )
        return _chains(chains)
    power = quantities.power(text, "dBm")
    if chosen_kind not in KINDS or (chosen_kind and power.kind and chosen_kind != power.kind):
        raise Unreadable("the cell and the row's power type disagree; choose EIRP or ERP for both")
    keys = {f"{power.kind or chosen_kind or 'power'}_{power.unit}": power.value}
    if power.tolerance_db is not None:
        keys["tolerance_db"] = power.tolerance_db
    more = f" + {power.tolerance_db:.3g} dB" if power.tolerance_db else ""
    kind = KINDS.get(power.kind, "") if power.kind else ""
    return TypedPower(keys, f"{power.dbm:.4g} dBm{more} {kind}".strip())


def _chains(powers: list[Power]) -> TypedPower:
    keys: dict[str, Any] = {"chains": [{"power_dbm": each.dbm} for each in powers]}
    if tolerances := [each.tolerance_db for each in powers if each.tolerance_db is not None]:
        keys["tolerance_db"] = max(tolerances)
    total_mw = sum(quantities.from_any_db(each.dbm) for each in powers)
    return TypedPower(keys, f"MIMO ×{len(powers)}: {units.to_db(total_mw):.3g} dBm")


def chain_gains(text: str, count: int) -> list[float | None]:
    """Read a gain for each chain. A dash means that the radio's antennas give that gain."""
    items = quantities.listed_items(text)
    if len(items) not in (1, count):
        raise Unreadable("give one gain for each chain, or one for all")
    gains = [None if item in ("-", "–") else quantities.gain_dbi(item, "dBi") for item in items]
    return gains * (count // len(gains))


def power_cells(row: Configuration) -> dict[str, str]:
    """Write a row's power so that `read_power` and `chain_gains` read it back unchanged."""
    if row.chains:
        powers = [written(chain.power_dbm) for chain in row.chains]
        gains = ["–" if c.gain_dbi is None else written(c.gain_dbi) for c in row.chains]
        unit = " dBm" if len(powers) > 4 else ""
        return {
            "power": f"{powers[0]}{unit} ×{len(powers)}"
            if len(set(powers)) == 1
            else "; ".join(powers),
            "gain": gains[0].replace("–", "") if len(set(gains)) == 1 else "; ".join(gains),
        }
    if row.field_dbuv_m is not None and row.field_distance_m:
        return {"power": f"{written(row.field_dbuv_m)} dBµV/m at {written(row.field_distance_m)} m"}
    if row.measured_field:
        return {}
    kind, _, unit = row.power_key.partition("_")
    level = written(getattr(row, row.power_key))
    if unit == "mw":
        level += " mW"
    return {"power": level, "kind": kind if kind in KINDS else ""}


def in_present_cells(cells: dict[str, str]) -> dict[str, str]:
    """Convert an unsaved row from version 1.0 to today's cells.

    That version had separate cells for chains and for a field strength.
    """
    moved = dict(cells)
    powers, gains, field, at = (
        moved.pop(name, "").strip()
        for name in ("chain_powers", "chain_gains", "field", "field_distance")
    )
    if powers and len(quantities.listed_items(powers)) == 1:
        powers += " ×1"
    if field:
        if field[-1].isdigit():
            field += " dBµV/m"
        if at[-1:].isdigit():
            at += " m"
        field += f" at {at}"
    for name, texts in (("power", (powers, field)), ("gain", (gains,))):
        if any(texts):
            moved[name] = " ".join(filter(None, (moved.get(name), *texts)))
    return moved
