"""Random reports that are right, or have one mistake. Their arithmetic is written out here."""

import math
import random

from tests.sheets.writing import Page

RADIOS = (
    ("LTE Band 12", 699),
    ("LTE Band 2", 1850),
    ("802.11b", 2412),
    ("802.11a", 5180),
    ("BLE", 2440),
    ("LoRa", 915),
)
# What each kind does to the EIRP, given the power (dBm), tolerance and gain (dB).
POWER_MISTAKES = {
    "gain-omitted": lambda p, t, g: 10 ** ((p + t) / 10),
    "gain-as-voltage-ratio": lambda p, t, g: 10 ** ((p + t) / 10 + g / 20),
    "gain-dbi-as-numeric": lambda p, t, g: 10 ** ((p + t) / 10) * g,
    "tolerance-omitted": lambda p, t, g: 10 ** ((p + g) / 10),
    "erp-as-eirp": lambda p, t, g: 10 ** ((p + t + g - 2.15) / 10),
    "unit-factor-10": lambda p, t, g: 10 ** ((p + t + g) / 10) / 10,
    "dbm-as-mw": lambda p, t, g: (p + t) * 10 ** (g / 10),
}
KINDS = {
    "fcc": (
        *POWER_MISTAKES,
        "distance-not-squared",
        "wrong-limit",
        "wrong-population",
        "conversion",
        "gain-conversion",
        "tune-up",
        "total",
        "verdict",
    ),
    "ised": (*POWER_MISTAKES, "wrong-limit", "total"),
    "eu": (*POWER_MISTAKES, "wrong-limit", "conversion", "plain-fields"),
    "ised-exemption": ("gain-omitted", "tolerance-omitted", "wrong-limit"),
    "fcc-exemption": ("gain-omitted", "wrong-limit"),
    "low-power": ("gain-omitted", "wrong-limit", "verdict"),
    "kdb": ("tolerance-omitted", "unit-factor-10", "dbm-as-mw"),
}
TITLES = {
    "fcc": "47 CFR 1.1310", "ised": "RSS-102 Issue 6", "eu": "EN IEC 62311", "ised-exemption": "RSS-102 Issue 6",
    "fcc-exemption": "47 CFR 1.1307(b)(3)", "low-power": "EN 62479", "kdb": "KDB 447498 D01 v06",
}  # fmt: skip


def _results(form, mhz, conducted, eirp, cm, kind):
    """By heading, and the row's share of its limit."""
    s = eirp / (4 * math.pi * (cm if kind == "distance-not-squared" else cm**2))
    off = {"wrong-limit": 1.37, "wrong-population": 5}.get(kind, 1)
    if form in ("fcc", "ised"):
        unit, s, limit = (
            ("mW/cm2", s, min(mhz / 1500, 1))
            if form == "fcc"
            else ("W/m2", 10 * s, 0.02619 * mhz**0.6834)
        )
        return {
            f"Power Density ({unit})": s,
            f"Limit ({unit})": limit * off,
            "Ratio": s / limit / off,
        }, s / limit
    if form == "eu":
        e, limit = math.sqrt(30 * eirp / 1000) / (cm / 100), min(1.375 * math.sqrt(mhz), 61)
        return {"E Field (V/m)": e, "Limit (V/m)": limit * off}, e / limit
    if form == "kdb":
        value = conducted / (cm * 10) * math.sqrt(mhz / 1000)
        return {"Result": value, "Threshold": 3.0}, round(
            round(conducted) / (cm * 10) * math.sqrt(mhz / 1000), 1
        ) / 3
    compared, limit = {
        "ised-exemption": (eirp, 13.1 * mhz**0.6834),
        "fcc-exemption": (max(conducted, eirp / 1.6406), min(2.04 * mhz, 3060)),
        "low-power": (max(conducted, eirp), 20),
    }[form]
    return {
        "Calculation Result (mW)": compared,
        "Exemption Threshold (mW)": limit * off,
    }, compared / limit


def report(seed, form, kind=""):
    pick = random.Random(f"{seed}{form}")
    digits, cm = (
        pick.choice([3, 4]),
        0.5 if form in ("kdb", "low-power") else pick.choice([20, 25, 30]),
    )
    radios = pick.sample(RADIOS, pick.randint(3, 5))
    wrong, rows, last = pick.randrange(len(radios)), [], []

    def shown(value):
        return f"{value:.{max(digits - 1 - math.floor(math.log10(value)), 0)}f}"

    for index, (label, mhz) in enumerate(radios):
        own = kind * (index == wrong)
        p, t, g = (
            pick.randint(30, 80 if cm < 1 else 250) / 10,
            pick.choice([1, 1.5, 2]),
            pick.randint(250, 600) / 100,
        )
        eirp = POWER_MISTAKES.get(own, lambda p, t, g: 10 ** ((p + t + g) / 10))(p, t, g)
        conducted = eirp / 10 ** (g / 10) if form == "kdb" else 10 ** ((p + t) / 10)
        results, share = _results(form, mhz, conducted, eirp, cm, own)
        share = _results(form, mhz, 10 ** ((p + t) / 10), 10 ** ((p + t + g) / 10), cm, "")[1]
        rows.append({
            "Mode": label, "Frequency (MHz)": str(mhz), "Measured Power (dBm)": f"{p + (t + 0.7 if own == 'tune-up' else -0.3):.2f}",
            "Target Power (dBm)": f"{p:.2f}", "Tolerance (dB)": f"{t:.2f}", "Max Tune-up (dBm)": f"{p + t:.2f}",
            "Max Tune-up (mW)": shown(10 ** ((p + t) / 10) * (0.9 if own == "conversion" else 1)),
            "Gain (dBi)": f"{g:.2f}", "Gain (numeric)": shown(10 ** (g / (20 if own == "gain-conversion" else 10))), "Distance (cm)": str(cm),
            **{heading: shown(value) for heading, value in results.items()},
            "Verdict": "Pass" if (share <= 1) != (own == "verdict") else "Fail",
        })  # fmt: skip
        last.append(results.get("Ratio") or results.get("E Field (V/m)"))
    table = [list(rows[0]), *(list(row.values()) for row in rows)]
    if last[0]:
        total = sum(last) if form != "eu" or kind == "plain-fields" else math.hypot(*last)
        total *= 0.45 * min(last) / total if kind == "total" else 1
        table.append(["Total", *[""] * (len(table[0]) - (4 if form == "eu" else 3)), shown(total)])
        table[-1] += [""] * (len(table[0]) - len(table[-1]))
    return Page([f"RF exposure under {TITLES[form]}", table])
