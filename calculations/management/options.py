"""The options that `evaluate` and `audit` share."""

from argparse import ArgumentParser
from typing import Any

from ..engine import Case, parse_case
from ..engine.rules.model import POPULATIONS


def add_condition_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--rules",
        type=lambda text: [rule.strip() for rule in text.split(",") if rule.strip()],
        metavar="A,B",
    )
    parser.add_argument("--distance-cm", type=float, help="for every radio")
    parser.add_argument("--population", choices=list(POPULATIONS))
    parser.add_argument(
        "--one-radio",
        action="store_true",
        help="rows of a sheet that name no radio are alternatives",
    )
    parser.add_argument(
        "--decimal",
        choices=[".", ","],
        default="",
        help="a sheet's decimal mark, if it is ambiguous",
    )


def with_conditions(data: Any, options: dict[str, Any]) -> Case:
    given = {
        key: options[key]
        for key in ("rules", "distance_cm", "population")
        if options[key] is not None
    }
    case = parse_case(data | given if isinstance(data, dict) else data)
    if "distance_cm" not in given:
        return case
    return case.model_copy(
        update={"radios": [r.model_copy(update={"distance_cm": None}) for r in case.radios]}
    )
