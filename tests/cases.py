"""Small cases, built in a line."""

import json
from pathlib import Path

from calculations.engine import evaluate, parse_case

ROOT = Path(__file__).resolve().parent.parent
FCC, ISED6, ISED5, SC6 = "fcc-1.1310", "ised-rss102-6", "ised-rss102-5", "ic-sc6-1999"
EU, ICNIRP, ARPANSA = "eu-62311", "icnirp-2020", "arpansa-rps-s1"
ICNIRP98 = "icnirp-1998"
V06 = "kdb-447498-v06"
EXAMPLES = [
    "two-modules",
    "wearable",
    "access-point",
    "gateway",
    "vhf-radio",
    "door-reader",
    "us-eu-gateway",
    "charger",
    "beacon",
    "smartwatch",
    "key-fob",
    "push-to-talk",
    "satellite-terminal",
]
# The EIRP that gives 1 mW/cm² at 20 cm: 4π·400.
AT_LIMIT_MW = 5026.548245743669


def row(frequency_mhz=2450, **keys):
    return {"frequency_mhz": frequency_mhz, **keys}


def data(*radios, rules=(FCC,), **keys):
    """Each radio is a row, a list of rows or a whole radio. They are named A, B, C and so on."""
    whole = [
        each
        if "configurations" in each
        else {"configurations": each if isinstance(each, list) else [each]}
        for each in radios
    ]
    named = [{"name": chr(65 + index), **radio} for index, radio in enumerate(whole)]
    return {
        "format": 1,
        "product": {"name": "Sample"},
        "rules": list(rules),
        "radios": named,
        **keys,
    }


def case(*radios, **keys):
    return parse_case(data(*radios, **keys))


def result(*radios, **keys):
    return evaluate(case(*radios, **keys)).as_dict()


def first(*radios, **keys):
    return result(*radios, **keys)["rules"][0]["configurations"][0]


def group(*radios, **keys):
    return result(*radios, **keys)["rules"][0]["groups"][0]


def together(*names, **keys):
    members = [
        {"radio": n} if isinstance(n, str) else {"radio": n[0], "bands": list(n[1:])} for n in names
    ]
    return {"members": members, **keys}


def codes(found):
    return {warning["code"] for warning in found["warnings"]}


def example_data(name="two-modules"):
    return json.loads((ROOT / "examples" / f"{name}.json").read_text(encoding="utf-8"))


def example(name="two-modules", **changes):
    return parse_case(example_data(name) | changes)


def with_gain(gain_dbi):
    """The example, with another gain on its WLAN row."""
    changed = example_data()
    changed["radios"][1]["configurations"][0]["gain_dbi"] = gain_dbi
    return parse_case(changed)


def at(found, path):
    for step in path.split("."):
        found = found[int(step)] if isinstance(found, list) else found[step]
    return found


def in_many_groups(radios, groups):
    """Each radio has a thousandth of the FCC's limit, and group n lacks radio n."""
    own = [
        {"name": f"R{n}", "configurations": [row(eirp_mw=AT_LIMIT_MW / 1000)]}
        for n in range(1, radios + 1)
    ]
    names = [each["name"] for each in own]
    simultaneous = [together(*names[:n], *names[n + 1 :], name=f"G{n + 1}") for n in range(groups)]
    return case(*own, simultaneous=simultaneous)
