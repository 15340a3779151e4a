"""Join names into a sentence, and recognise texts that say nothing."""

import re
from collections.abc import Iterable, Sequence

_SAYS_NOTHING = re.compile(
    r"(?:na|none|nil|unknown|pending|tb[acd]|todo|yes|ok(?:ay)?|true|xx++"
    r"|(?:not(?:yet)?|tobe)(?:applicable|available|tested|measured|determined|confirmed|done)|no)*+"
)


def listed(names: Sequence[str], last: str = "and") -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} {last} {names[-1]}"


def some_of(places: Iterable[str], most: int = 4) -> str:
    names = list(dict.fromkeys(places))
    return "; ".join(names[:most]) + (
        f"; and {len(names) - most} more" if len(names) > most else ""
    )


def is_justification(text: str) -> bool:
    """Return whether a text justifies anything, unlike "", "n/a" or "TBD"."""
    return not _SAYS_NOTHING.fullmatch("".join(filter(str.isalnum, text.lower())))


is_ground = is_justification  # the name under which it was released
