"""Calculate a spreadsheet formula of plain arithmetic, such as `=17+1.5` or `=10*LOG10(C2)`."""

import ast
import math
import operator
import re
from collections.abc import Callable, Sequence
from typing import Any

from ..engine import rounding
from .numbers import Unreadable

Lookup = Callable[[str], Sequence[float]]  # the numbers in a cell or a range

_LONGEST = 400
_REFERENCE = re.compile(
    r"(?:'[^']+'!|[\w.]+!)?\$?\b[A-Z]{1,3}\$?\d+\b(?!\()(?::\$?[A-Z]{1,3}\$?\d+)?"
)
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "ABS": abs,
    "LOG": lambda value, base=10: math.log(value, base),
    "LOG10": math.log10,
    "MAX": lambda *values: max(values),
    "MIN": lambda *values: min(values),
    "PI": lambda: math.pi,
    "POWER": math.pow,
    "ROUND": lambda value, places: rounding.half_up(value, max(min(int(places), 15), -15)),
    "SQRT": math.sqrt,
    "SUM": lambda *values: math.fsum(values),
}


def _no_cells(reference: str) -> Sequence[float]:
    raise ValueError(reference)


def calculated(formula: str, lookup: Lookup = _no_cells) -> float:
    references: list[str] = []

    def named(match: re.Match[str]) -> str:
        references.append(match[0].replace("$", ""))
        return f"_{len(references) - 1}"

    def values(node: Any) -> Sequence[float]:
        if isinstance(node, ast.Name) and re.fullmatch(r"_\d+", node.id):
            return lookup(references[int(node.id[1:])])
        return [value(node)]

    def value(node: Any) -> float:
        match node:
            case ast.Constant(int() | float() as number) if not isinstance(number, bool):
                return float(number)
            case ast.Name(name) if re.fullmatch(r"_\d+", name):
                [only] = values(node) or [0]
                return only
            # Excel and Python read -2^2 and 2^3^2 differently.
            case ast.UnaryOp(_, ast.BinOp(op=ast.Pow())) | ast.BinOp(
                _, ast.Pow(), ast.BinOp(op=ast.Pow())
            ):
                raise ValueError
            case ast.UnaryOp(sign, operand):
                return _OPERATORS[type(sign)](value(operand))
            case ast.BinOp(left, sign, right):
                return _OPERATORS[type(sign)](value(left), value(right))
            case ast.Call(ast.Name(name), arguments, []):
                return _FUNCTIONS[name.upper()](*(v for each in arguments for v in values(each)))
        raise ValueError

    try:
        if len(formula) > _LONGEST or re.search(r"\*\*|//|[#\\]|\d[_xXoObB]", formula):
            raise ValueError
        text = _REFERENCE.sub(named, formula.strip().removeprefix("=")).replace("^", "**")
        result = float(f"{value(ast.parse(text.strip(), mode='eval').body):.15g}")
        if not math.isfinite(result):
            raise ValueError
    except (ArithmeticError, LookupError, RecursionError, SyntaxError, TypeError, ValueError):
        raise Unreadable(f"“{formula[:60]}” cannot be calculated") from None
    return result
