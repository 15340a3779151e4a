"""The engine turns a validated `Case` into an `Evaluation`. It does not depend on Django."""

from .case import Case
from .errors import InputError
from .evaluation import evaluate
from .reading import parse_case, read_case
from .results import Evaluation, Verdict

__all__ = ["Case", "Evaluation", "InputError", "Verdict", "evaluate", "parse_case", "read_case"]
