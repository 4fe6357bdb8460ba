"""One set of variables for every FLINT polynomial, so that a value passes between rings without conversion.

    z       the unknown of a polynomial whose roots we seek; y, for a curve
    pi      a uniformizer
    w1..w5  algebraic functions of u, each integral over those before it
    v       the inverse of a polynomial in u
    u       the coordinate of a line; x, for a curve
    a       the generator of a number field or a finite field

The order is lexicographic, from z down to a. Every relation among the variables is then monic in its leading
one, so `%` gives normal forms. Exponents are sparse: pi^1000 costs what pi does.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from math import lcm
from typing import Any, TypeAlias

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mod_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx, nmod_mpoly_ctx

# FLINT's four classes of multivariate polynomials share their methods but no useful base class.
Poly: TypeAlias = Any

NAMES = ("z", "pi", "w5", "w4", "w3", "w2", "w1", "v", "u", "a")
Z, PI, V, U, A = 0, 1, 7, 8, 9
W = (6, 5, 4, 3, 2)


class Frame:
    """The polynomials in these variables over ZZ, QQ or GF(p)."""

    def __init__(self, context: Any, characteristic: int) -> None:
        self.context = context
        self.characteristic = characteristic
        self.gens = context.gens()
        self.z, self.pi, self.v, self.u, self.a = (self.gens[i] for i in (Z, PI, V, U, A))
        self.zero, self.one = context.constant(0), context.constant(1)

    def constant(self, c: Any) -> Poly:
        return self.context.constant(c % self.characteristic if self.characteristic else c)

    def convert(self, f: Poly) -> Poly:
        """The image of f. Raises ZeroDivisionError if the characteristic divides a denominator."""
        if f.context() is self.context:
            return f
        p = self.characteristic
        if not p:
            whole = isinstance(f, fmpz_mpoly)
            return fmpq_mpoly(f, self.context) if whole else self.context.from_dict(f.to_dict())
        d = denominator(f)
        if d % p == 0:
            raise ZeroDivisionError
        image = self.context.from_dict({m: int(c) % p for m, c in (f * d if d > 1 else f).terms()})
        return image * pow(d, -1, p) if d > 1 else image

    def join(self, coefficients: Iterable[Any], variable: int = Z) -> Poly:
        """The polynomial with these coefficients, constant term first."""
        x = self.gens[variable]
        return self.sum([c * x**i for i, c in enumerate(coefficients) if c])

    def sum(self, terms: Sequence[Poly]) -> Poly:
        # By halves, since adding one term at a time takes quadratic time.
        if len(terms) < 8:
            return sum(terms, self.zero)
        middle = len(terms) // 2
        return self.sum(terms[:middle]) + self.sum(terms[middle:])


@cache
def prime_frame(p: int) -> Frame:
    """Polynomials over GF(p), or over QQ for p = 0."""
    if p == 0:
        return Frame(fmpq_mpoly_ctx.get(NAMES, "lex"), 0)
    kind = nmod_mpoly_ctx if p < 2**64 else fmpz_mod_mpoly_ctx
    return Frame(kind.get(NAMES, modulus=p, ordering="lex"), p)


@cache
def integer_frame() -> Frame:
    """Polynomials over ZZ."""
    return Frame(fmpz_mpoly_ctx.get(NAMES, "lex"), 0)


def integral(f: Poly) -> Poly:
    """A polynomial over QQ whose coefficients are whole, as one over ZZ."""
    return integer_frame().context.from_dict({m: c.p for m, c in f.terms()})


def denominator(f: Poly) -> int:
    """The least common denominator of the coefficients."""
    if not isinstance(f.context(), fmpq_mpoly_ctx):
        return 1
    return lcm(*{int(c.q) for c in f.coeffs()})


def degree(f: Poly, variable: int = Z) -> int:
    """The degree in one variable, which is -1 for zero."""
    return int(f.degrees()[variable])


def leading(f: Poly, variable: int = Z) -> Poly:
    """The coefficient of the highest power of one variable."""
    return f // f.context().gen(variable) ** max(degree(f, variable), 0)


def coefficients(f: Poly, variable: int = Z) -> list[Poly]:
    """The coefficients of the powers of one variable, constant term first."""
    x = f.context().gen(variable)

    def split(g: Poly, count: int) -> list[Poly]:
        if count <= 1 or not g:
            return [g] * count
        high, low = divmod(g, x ** (count // 2))
        return split(low, count // 2) + split(high, count - count // 2)

    return split(f, degree(f, variable) + 1)


def inflate(f: Poly, variable: int, n: int) -> Poly:
    """Put the n-th power of a variable for that variable."""
    return f if n == 1 else f.inflate([n if i == variable else 1 for i in range(len(NAMES))])


def rename(f: Poly, moves: dict[int, int]) -> Poly:
    """Put the variable moves[i] for the variable i."""
    gens = f.context().gens()
    return f.compose(*(gens[moves.get(i, i)] for i in range(len(NAMES))))


def substitute(f: Poly, variable: int, image: Poly, reduce: Callable[[Poly], Poly]) -> Poly:
    """Put `image` for a variable, with `reduce` after every product. The exponents may be large and sparse."""
    top = degree(f, variable)
    if top <= 0:
        return f
    x = f.context().gen(variable)
    squares = [image]
    while 2 ** len(squares) <= top:
        squares.append(reduce(squares[-1] ** 2))

    def by_halves(g: Poly, level: int) -> Poly:
        if level < 0 or not g:
            return g
        high, low = divmod(g, x ** (2**level))
        low = by_halves(low, level - 1)
        return low + reduce(by_halves(high, level - 1) * squares[level]) if high else low

    return by_halves(f, len(squares) - 1)


def power(f: Poly, n: int, reduce: Callable[[Poly], Poly]) -> Poly:
    """f^n for n >= 0, with `reduce` after every product."""
    if n == 1 or f.is_one():
        return f
    result = f.context().constant(1)
    for bit in bin(n)[2:]:
        result = reduce(result * result)
        if bit == "1":
            result = reduce(result * f)
    return result
