"""Holds the terms of a sum, each with the interval that its digits allow."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..cells import half_step
from ..printed import Printed

_ROOM = 1.002


class Term(NamedTuple):
    value: float
    low: float
    high: float  # allowing for digits that were cut off

    @classmethod
    def of(cls, printed: Printed) -> "Term":
        return cls(printed.value, max(printed.low, 0), printed.cut_off_below)

    @classmethod
    def written(cls, digits: str, scale: float = 1) -> "Term":
        value, half = half_step(digits, ".")
        half = 0 if half >= 0.5 else half
        return cls(value * scale, max(value - half, 0) * scale, (value + 2 * half) * scale)

    @classmethod
    def exactly(cls, value: float) -> "Term":
        return cls(value, value, value)

    def over(self, other: "Term") -> "Term":
        return Term(
            *(
                a / b if b > 0 else math.inf
                for a, b in zip(self, (other.value, other.high, other.low), strict=True)
            )
        )

    def to_the(self, exponent: float) -> "Term":
        return Term(*(min(max(each, 0), 1e100) ** exponent for each in self))

    def meets(self, other: "Term") -> bool:
        return self.low <= other.high * _ROOM and other.low <= self.high * _ROOM


def total_of(terms: Sequence[Term], exponent: float = 1) -> Term:
    powers = [term.to_the(exponent) for term in terms]
    return Term(*(math.fsum(each) for each in zip(*powers, strict=True))).to_the(1 / exponent)
