"""Define and apply the options that `evaluate` and `audit` share."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from typing import Any

from ..engine import Case, InputError, evaluate, parse_case, rounding
from ..engine.errors import Problem
from ..engine.evaluation import complies
from ..engine.rules.model import BODY_PARTS, FCC_PROCEDURE_CHOICES, POPULATIONS
from ..engine.separation import without_close_measurements
from ..parsing.markets import rule_ids

_MEASURED_FOR = ("distance_cm", "population", "body_part")


def _answer(text: str) -> tuple[str, str]:
    key, sign, value = text.partition("=")
    if not sign:
        raise ArgumentTypeError("write it as KEY=VALUE, as the question shows")
    return key.strip(), value


def add_condition_options(parser: ArgumentParser) -> None:
    parser.add_argument("--rules", type=rule_ids, metavar="A,B")
    parser.add_argument("--distance-cm", type=float, help="use this separation for every radio")
    parser.add_argument("--population", choices=list(POPULATIONS))
    parser.add_argument("--body-part", choices=list(BODY_PARTS))
    parser.add_argument("--fcc-procedure", choices=list(FCC_PROCEDURE_CHOICES))
    parser.add_argument(
        "--one-radio",
        action="store_true",
        help="treat the rows that name no radio as one radio, so that they are not summed",
    )
    parser.add_argument(
        "--group-radios",
        action="store_true",
        help="group the rows that name no radio into one radio for each technology",
    )
    parser.add_argument(
        "--answer",
        action="append",
        default=[],
        type=_answer,
        metavar="KEY=VALUE",
        help="answer a question about a file",
    )
    parser.add_argument(
        "--decimal",
        choices=[".", ","],
        default="",
        help="use this decimal mark where a sheet's is ambiguous",
    )


def with_conditions(data: Any, options: dict[str, Any]) -> Case:
    keys = ("rules", "fcc_procedure", *_MEASURED_FOR)
    given = {key: options[key] for key in keys if options.get(key) is not None}
    case = parse_case(data | given if isinstance(data, dict) else data)
    if "distance_cm" in given:
        radios = [radio.model_copy(update={"distance_cm": None}) for radio in case.radios]
        case = case.model_copy(update={"radios": radios})
    is_measured = any(row.evaluated_rules for radio in case.radios for row in radio.configurations)
    if is_measured and given.keys() & _MEASURED_FOR:
        stated = parse_case(data | {k: v for k, v in given.items() if k not in _MEASURED_FOR})
        if problems := list(_uncovered(stated, case)) or list(_too_close(stated, case)):
            raise InputError(problems)
    return case


def _uncovered(stated: Case, case: Case) -> Iterator[Problem]:
    """Report each measured ratio that does not cover the conditions given as options.

    A measurement holds for one population, one part of the body and a minimum distance.
    """
    for position, radio in enumerate(stated.radios):
        least_cm = stated.distance_of(radio)
        if stated.population != case.population:
            held = f"the population “{stated.population}”"
        elif stated.body_part != case.body_part:
            held = f"the part of the body “{stated.body_part}”"
        elif case.distance_of(case.radios[position]) < least_cm:
            held = f"{rounding.exact(least_cm)} cm or more"
        else:
            continue
        for index, row in enumerate(radio.configurations):
            if set(row.evaluated_rules) & set(case.rules):
                key = "evaluated" if row.evaluated else "evaluated_sar"
                yield Problem(
                    ("radios", position, "configurations", index, key),
                    f"this measurement holds for {held}. Leave the option out, or change the file",
                )


def _too_close(stated: Case, case: Case) -> Iterator[Problem]:
    """Refuse a pass that rests on a measurement at the body, where the formula now applies."""
    bare = without_close_measurements(evaluate(stated), case)
    if bare is not case and complies(case) and not complies(bare):
        yield Problem(
            ("distance_cm",),
            "a pass here would rest on a measurement that was made closer than 20 cm. Leave the "
            "option out, or change the file",
        )
