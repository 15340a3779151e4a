"""Lists the words and roles that several of the modules here look for."""

import re

from ...engine.rules import kdb_447498
from ..roles import ColumnRole

TEST_LIMITS = [each.threshold for each in kdb_447498.TISSUES.values()]
CONDUCTED_POWERS = (ColumnRole.POWER, ColumnRole.AVERAGED_POWER)
RADIATED_POWERS = (ColumnRole.EIRP, ColumnRole.ERP)
OLD_THRESHOLD = r"\b60 ?/ ?(f|\d)"  # in mW, from before KDB 447498 v05
NUMBERED_RADIO = r"\b(?:Radio|Module|Transmitter) ?#?[1-9A-D]\b(?![.,]\d)"
AT_MOST = (
    r"[<≤]|(less|lower|smaller|closer) than|\bunder\b|\bbelow\b|within|not (exceed|above|pass)"
)
BOUND = (
    rf"({AT_MOST}|[>≥]|(greater|more|farther|larger) than|above|beyond|up to|equal to"
    rf"|exceeds?)[\s=]*$"
)
CONDITION = r"\b(if|when|where|unless|defined|in case|may be used|count as|is applied)\b"
OF_THE_PRODUCT = (
    r"conducted|output|tune|measured|nominal|rated|declared|target|\beut\b|produc(?!ts?\b)|deliver"
)
POWER_WORDS = rf"{OF_THE_PRODUCT}|power|transmit|\bp\w{{0,4}} ?[=:]|\bsends?\b"
EIRP = r"\be\.? ?i\.? ?r\.? ?p|(?<!effective\s)radiated"


def last_position(pattern: str, text: str) -> int:
    """Give the position of the last match, or -1."""
    return max((match.start() for match in re.finditer(pattern, text)), default=-1)
