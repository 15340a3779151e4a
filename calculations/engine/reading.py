"""Read JSON into a validated case, and refuse bad input in plain words."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from functools import partial
from typing import Any, TypeVar

from pydantic import ValidationError

from . import bounds, rounding
from .case import (
    Case,
    Part,
)
from .errors import InputError, Problem, refusal

P = TypeVar("P", bound=Part)

_MOST_PROBLEMS = 50
_MOST_VALUES = 1_000_000  # each member of a group takes three
_MOST_KEYS = 100
_KEYS = {key for part in Part.__subclasses__() for key in part.model_fields}
_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_MESSAGES = {
    "missing": "is required",
    "finite_number": "must be a finite number",
    "float_type": "must be a number",
    "model_type": "must be an object, in braces",
    "too_short": "needs at least {min_length}",
    "too_long": "may hold at most {max_length}",
    "string_too_long": "may be at most {max_length} characters long",
    "string_pattern_mismatch": "is not in the expected form",
    "literal_error": "must be {expected}",
}


def read_json(content: bytes | str, *, most_keys: int = _MOST_KEYS) -> Any:
    """Parse JSON within the size limits. A repeated key is refused, as one value would be lost."""
    if len(content) > bounds.MAX_FILE_BYTES:
        raise refusal(f"the file is larger than {bounds.MAX_FILE_BYTES >> 20} MB")
    try:
        text = (
            content.decode(json.detect_encoding(content)) if isinstance(content, bytes) else content
        )
        _check_shape(text)
        return json.loads(text, object_pairs_hook=partial(_unique_keys, most_keys))
    except InputError:
        raise
    except UnicodeDecodeError as error:
        raise refusal(f"not UTF-8 text (byte {error.start}); save the file as UTF-8") from None
    except ValueError as error:
        raise refusal(f"not valid JSON: {error}") from None


def _check_shape(text: str) -> None:
    marks = re.finditer(r"[\[\]{},]", _STRING.sub("", text))
    depth = 0
    for count, mark in enumerate(marks):
        if mark[0] in "[{":
            depth += 1
        elif mark[0] in "]}":
            depth -= 1
        if depth > bounds.MAX_JSON_DEPTH:
            raise refusal(f"the JSON is nested more than {bounds.MAX_JSON_DEPTH} deep")
        if count > _MOST_VALUES:
            raise refusal(
                f"the JSON holds too much; a case has at most {bounds.MAX_CONFIGURATIONS} "
                f"configurations, {bounds.MAX_RADIOS} radios and {bounds.MAX_GROUPS} groups"
            )


def _unique_keys(most: int, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(pairs) > most:
        raise refusal(f"an object has more than {most} keys")
    data = dict(pairs)
    if len(data) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise refusal("this key is given twice", key[: bounds.MAX_LABEL])
    return data


def parse(kind: type[P], data: object) -> P:
    try:
        return kind.model_validate(data)
    except ValidationError as error:
        errors = error.errors(include_url=False, include_input=False)[:_MOST_PROBLEMS]
        raise InputError(problem for each in errors for problem in problems_of(each)) from None


def parse_case(data: object) -> Case:
    return parse(Case, data)


def read_case(content: bytes | str) -> Case:
    return parse_case(read_json(content))


def problems_of(error: Mapping[str, Any]) -> Iterator[Problem]:
    """Restate one of pydantic's errors in our own words."""
    path = tuple(step for step in error["loc"] if step != "[key]")
    context = error.get("ctx", {})
    if isinstance(context.get("error"), InputError):
        for problem in context["error"].problems:
            yield Problem(path + problem.path, problem.message)
    else:
        yield Problem(path, _message(error, context))


def _message(error: Mapping[str, Any], context: Mapping[str, Any]) -> str:
    match error["type"]:
        case "extra_forbidden":
            close = get_close_matches(str(error["loc"][-1])[:40], _KEYS - {error["loc"][-1]}, 1)
            return "unknown key" + (f"; did you mean “{close[0]}”?" if close else "")
        case "greater_than_equal" if 0 < context["ge"] < 1e-6:
            return "must be above 0"
        case "greater_than_equal":
            return f"must be at least {rounding.exact(context['ge'])}"
        case "less_than_equal":
            return f"must be at most {rounding.exact(context['le'])}"
        case kind if kind in _MESSAGES:
            return _MESSAGES[kind].format(**context)
    return str(error["msg"]).replace("Input should be", "must be")
