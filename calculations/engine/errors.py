"""A refusal of bad input names the field or cell at fault."""

from collections.abc import Iterable
from typing import NamedTuple

Path = tuple[str | int, ...]


class Problem(NamedTuple):
    path: Path
    message: str

    @property
    def field(self) -> str:
        """Return the path as a programmer writes it, such as `radios[0].name`."""
        steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        return "".join(steps).removeprefix(".")

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.path else self.message


class InputError(ValueError):
    """Reports input that cannot be used, with every problem that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__("\n".join(map(str, self.problems)))

    def __reduce__(self) -> tuple[type["InputError"], tuple[list[Problem]]]:
        """Let the error be pickled, so that it can come back from a worker process."""
        return InputError, (self.problems,)


def refusal(message: str, *path: str | int) -> InputError:
    return InputError([Problem(path, message)])
