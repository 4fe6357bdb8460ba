"""Polynomials as text that the language reads back."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpz

from skeldsl.algebra.variables import Poly


def number_text(c: Any, p: int = 0) -> str:
    """A rational, or the representative of least size of a class modulo p. FLINT prints integers of any length."""
    if p:
        return str(fmpz(int(c) if 2 * int(c) <= p else int(c) - p))
    return str(fmpq(c.numerator, c.denominator))


def power_text(name: str, exponent: Fraction | int) -> str:
    if exponent == 0:
        return "1"
    if exponent == 1:
        return name
    return f"{name}^{exponent}" if exponent.denominator == 1 else f"{name}^({exponent})"


def is_sum(text: str) -> bool:
    """Whether the text is a sum or difference outside all brackets."""
    depth = 0
    for match in re.finditer(r"[()]| [-+]", text):
        depth += (match[0] == "(") - (match[0] == ")")
        if depth == 0 and len(match[0]) > 1:
            return True
    return False


def bracketed(text: str) -> str:
    return f"({text})" if is_sum(text) else text


def product_text(coefficient: str, *factors: str) -> str:
    rest = "*".join(factor for factor in factors if factor != "1")
    if not rest:
        return coefficient
    return {"1": rest, "-1": f"-{rest}"}.get(coefficient) or f"{bracketed(coefficient)}*{rest}"


def sum_text(terms: Iterable[str]) -> str:
    first, *rest = list(terms) or ["0"]
    return first + "".join(f" - {term[1:]}" if term.startswith("-") else f" + {term}" for term in rest)


def polynomial_text(f: Poly, names: Mapping[int, str], p: int = 0) -> str:
    """f with its variables called by `names`, which also gives their order within a term."""
    return sum_text(
        product_text(number_text(c, p), *(power_text(name, int(monomial[i])) for i, name in names.items()))
        for monomial, c in f.terms()
    )
