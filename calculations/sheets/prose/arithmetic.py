"""Finds printed formulas that have their numbers in, and works out what they come to."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from .amounts import Amount

Token = Amount | str

_MOST_TOKENS = 80
_SIGN = re.compile(
    r"\s*(sqrt|root of|log ?10(?= ?\()|log|lg|ln|pi\b|\^-?\d+(?:[.,]\d+)?|x(?![a-z])"
    r"|[-+*/^√π()\[\]{}]"
    r"|\.(?=\s*[\[(√]))"
)
_SPELLINGS = {
    "x": "*",
    ".": "*",
    "sqrt": "√",
    "root of": "√",
    "pi": "π",
    "lg": "log",
    "log10": "log",
    "log 10": "log",
}
_BRACKETS = dict.fromkeys("[{", "(") | dict.fromkeys("]}", ")")
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "√": math.sqrt,
    "log": math.log10,
    "ln": math.log,
}
# Words that may follow an operand, as in "1 dB (tolerance) = 20 dBm".
_REMARK = re.compile(
    r"\s*(\((?!pi\))[a-z][a-z .-]{2,24}\)|tune[- ]?up|tolerance|gain|(?<=[)\]}] )(mw"
    r"|dbm)\b|(?<=[)\]}])(mw|dbm)\b)"
)
_EQUALS = re.compile(r"\s*=\s*")


class Formula(NamedTuple):
    tokens: tuple[Token, ...]
    start: int
    end: int

    @property
    def operands(self) -> list[Amount]:
        return [each for each in self.tokens if isinstance(each, Amount)]

    def value(self, changed: Amount | None = None, to: float = 0) -> float | None:
        """Work it out, perhaps with one operand changed. None if it cannot be."""
        numbers = [
            (to if each is changed else each.shown) if isinstance(each, Amount) else each
            for each in self.tokens
        ]
        try:
            value = _Parser(numbers).whole()
        except (ArithmeticError, ValueError, IndexError):
            return None
        return value if math.isfinite(value) else None

    def slack(self) -> float:
        """Give how far the rounding of its operands lets the result move."""
        own = self.value() or 0
        rounded = (each for each in self.operands if each.half_step < 0.5)
        return sum(abs((self.value(e, e.shown + e.half_step) or own) - own) for e in rounded)

    def exponents(self) -> list[float]:
        """Give the power with which each operand enters, such as -1 for a divisor."""
        own = self.value()
        doubled = [self.value(each, 2 * each.shown) for each in self.operands]
        return [round(math.log2(v / own), 2) if own and v and v / own > 0 else 0 for v in doubled]

    def is_subtracted(self, operand: Amount) -> bool:
        index = self.tokens.index(operand)
        return index > 0 and self.tokens[index - 1] == "-"

    @property
    def is_plain(self) -> bool:
        """Say whether it can be read in one way only. Extraction flattens powers and fractions."""
        signs = [each if isinstance(each, str) else "n" for each in self.tokens]
        text = "".join(signs)
        is_flattened = re.search(r"[n)π][n(π]|/[^()+-]*\*|π|√n[*/]", text)
        return not is_flattened and text.count("(") == text.count(")")


class _Parser:
    """Sums of products of powers, by recursive descent. A missing bracket is forgiven."""

    def __init__(self, tokens: Sequence[float | str]) -> None:
        self._tokens = list(reversed(tokens))

    def whole(self) -> float:
        value = self._sum()
        if any(each != ")" for each in self._tokens):
            raise ValueError("Something is left over.")
        return value

    def _take(self, *signs: str) -> str:
        is_next = self._tokens and self._tokens[-1] in signs
        return str(self._tokens.pop()) if is_next else ""

    def _sum(self) -> float:
        value = self._product()
        while sign := self._take("+", "-"):
            value += self._product() if sign == "+" else -self._product()
        return value

    def _product(self) -> float:
        value = self._power()
        while self._tokens and self._tokens[-1] not in ("+", "-", ")"):
            value = value / self._power() if self._take("*", "/") == "/" else value * self._power()
        return value

    def _power(self) -> float:
        value = self._operand()
        following = self._tokens[-1] if self._tokens else ""
        if isinstance(following, str) and following.startswith("^"):
            self._tokens.pop()
            return math.pow(value, float(following[1:] or self._operand()))
        return value

    def _operand(self) -> float:
        token = self._tokens.pop()
        if not isinstance(token, str):
            return token
        if token in _FUNCTIONS:
            return _FUNCTIONS[token](self._operand())
        if token == "(":
            value = self._sum()
            self._take(")")
            return value
        if token in ("-", "+"):
            return -self._operand() if token == "-" else self._operand()
        if token == "π":
            return math.pi
        raise ValueError(f"“{token}” is no operand.")


def find_formulas(text: str, amounts: Sequence[Amount]) -> None:
    """Mark the operands of each formula, and give it to the amount after its equals sign."""
    by_start = {each.start: each for each in amounts}
    done = 0
    for amount in amounts:
        if amount.start < done:
            continue
        opening = re.search(
            r"(?:[\s(\[{√]|sqrt|log)*$", text[max(amount.start - 16, done) : amount.start]
        )
        start = max(amount.start - len(opening[0] if opening else ""), amount.statement.start)
        formula = _run_from(
            text, start, by_start, amount.statement.start + len(amount.statement.text)
        )
        done = max(formula.end, amount.end)
        equals = _EQUALS.match(text, formula.end)
        if _is_arithmetic(formula) and (
            equals or text[max(start - 3, 0) : start].strip().endswith("=")
        ):
            for operand in formula.operands:
                operand.is_operand = True
            if equals and (result := by_start.get(equals.end())):
                result.formula = formula


def _run_from(text: str, start: int, by_start: dict[int, Amount], stop: int) -> Formula:
    tokens: list[Token] = []
    end = start
    for token, after in _tokens(text, start, by_start):
        is_next_number = isinstance(token, Amount) and tokens and isinstance(tokens[-1], Amount)
        if after > stop or is_next_number or len(tokens) >= _MOST_TOKENS:
            break
        end = after
        if token:
            tokens.append(token)
    return Formula(tuple(_with_raised_powers(tokens)), start, end)


def _tokens(text: str, position: int, by_start: dict[int, Amount]) -> Iterator[tuple[Token, int]]:
    """Give each number or sign with its end, until a word comes. A remark is an empty sign."""
    while True:
        spaces = len(text[position : position + 3]) - len(
            text[position : position + 3].lstrip(" \n")
        )
        if amount := by_start.get(position + spaces):
            position = amount.end
            yield amount, position
        elif text[position + spaces : position + spaces + 1] == "\t":
            return
        elif remark := _REMARK.match(text, position):
            position = remark.end()
            yield "", position
        elif sign := _SIGN.match(text, position):
            position = sign.end()
            yield (
                _SPELLINGS.get(sign[1]) or _BRACKETS.get(sign[1]) or sign[1].replace(",", "."),
                position,
            )
        else:
            return


def _with_raised_powers(tokens: list[Token]) -> Iterator[Token]:
    """Put back the powers that extraction has flattened after a bracket: 1/2, 0.5 and 2."""
    shown = [each.shown if isinstance(each, Amount) else each for each in tokens]
    skipped = 0
    for index, token in enumerate(tokens):
        if skipped:
            skipped -= 1
            continue
        yield token
        if token == ")" and shown[index + 1 : index + 4] == [1, "/", 2]:
            skipped = 3
            yield "^0.5"
        elif token == ")" and shown[index + 1 : index + 2] in ([0.5], [2]):
            skipped = 1
            yield f"^{shown[index + 1]}"


def _is_arithmetic(formula: Formula) -> bool:
    """Tell it from a range, and from a value with a second unit in brackets."""
    operands = formula.operands
    first = formula.tokens.index(operands[0]) if operands else 0
    last = formula.tokens.index(operands[-1]) if operands else 0
    signs = {each[0] for each in formula.tokens[first:last] if isinstance(each, str)} - {"(", ")"}
    is_range = signs == {"-"} and any(each.unit.kind == "frequency" for each in operands)
    has_tolerance = "+/-" in "".join(each for each in formula.tokens if isinstance(each, str))
    return len(operands) > 1 and bool(signs) and not is_range and not has_tolerance
