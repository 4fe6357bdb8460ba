"""Residues modulo a borrowed prime q, written as the simple numbers that have them.

Whatever we write for a residue is congruent to it: we look for a small fraction, a small multiple of a root of
unity, or a small linear relation with numbers that we have met. The bounds are so low that a random residue
seldom passes, so what it finds is as a rule the number of characteristic 0. That is not proved, and the trace says so.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import gcd, isqrt
from typing import Any

from flint import fmpq, fmpz, fmpz_mat

from skeldsl.algebra.fields import Constants, FieldMap
from skeldsl.algebra.finite_fields import GF, FiniteField, Root, root_of_unity
from skeldsl.algebra.number_fields import dense
from skeldsl.algebra.text import power_text, product_text, sum_text
from skeldsl.algebra.variables import A, Poly
from skeldsl.output.texts import terms
from skeldsl.output.trace.document import Detail
from skeldsl.output.trace.scribe import Scribe, by_monomial, clearing_scalar, equation, monic
from skeldsl.valued.fields import BaseField

_ODDS = 10_000
_ORDERS = (4, 3, 5, 7, 8, 9, 11, 12, 13, 15, 16)  # with a sign, these give the other small orders
_DEGREE = 6  # of the algebraic numbers that we look for
_HEIGHT = 2000  # of the coefficients of a relation
_LONG = 24  # characters; a longer number is given a name
_MEMORY = 8  # a residue is compared with so many of the latest names
_DENOMINATORS = sorted({p**k for p in (2, 3, 5, 6, 7, 10) for k in range(28) if p**k < 2**27})


def reconstruct(n: int, q: int, bound: int) -> Fraction | None:
    """A fraction a / b that is congruent to n, with |a| b at most the bound."""
    a, b, previous_a, previous_b = n % q, 1, q, 0
    while abs(a * b) > bound:
        quotient = previous_a // a
        a, b, previous_a, previous_b = previous_a - quotient * a, previous_b - quotient * b, a, b
        if not a:
            return None
    return Fraction(a, b)


def relation(vectors: Sequence[Sequence[int]], q: int) -> list[int] | None:
    """A linear relation modulo q among these vectors that involves the last, and is too short to be chance."""
    n, m = len(vectors), len(vectors[0])
    rows = [[int(i == j) for j in range(n)] + [q**2 * c for c in vector] for i, vector in enumerate(vectors)]
    rows += [[0] * n + [q**3 * (i == j) for j in range(m)] for i in range(m)]
    first, second = ([int(c) for c in row[:n]] for row in fmpz_mat(rows).lll().tolist()[:2])
    # In a random lattice of rank r, the second vector is R times as long as the first with a chance of R^(1 - r).
    rank = sum(bool(a or b) for a, b in zip(first, second, strict=True))
    gap = Fraction(sum(c * c for c in second), sum(c * c for c in first))
    return first if first[-1] and gap ** (rank - 1) > _ODDS**2 and max(map(abs, first)) <= _HEIGHT else None


def _multiple(r: Fraction, *names: str) -> str:
    """r times some names, as in -3*i/2."""
    text = product_text(str(r.numerator), *names)
    return text if r.denominator == 1 else f"{text}/{r.denominator}"


def _negated(text: str) -> str:
    signed = [term.replace(" ", "", 2).removeprefix("+") if i else term for i, term in enumerate(terms(text))]
    return sum_text(term[1:] if term.startswith("-") else f"-{term}" for term in signed)


class ModularScribe(Scribe):
    """Writes the elements of the closure of GF(q). `reduction` maps the residue field of the base there."""

    def __init__(self, base: BaseField, detail: Detail, reduction: FieldMap) -> None:
        super().__init__(base, detail)
        self.q = reduction.target.characteristic
        self._prime_field = GF(self.q)
        self._texts: dict[tuple[Constants, str], str] = {}
        self._named: dict[str, tuple[Root, int]] = {}  # each with its degree over QQ, or 0 where that is not known
        self._minimal: dict[tuple[Constants, str], list[int]] = {}  # polynomials that are known exactly
        self._i = self.fresh("i", "I")
        if base.generator:
            assert isinstance(reduction.target, FiniteField)
            image = reduction(base.residue_field.generator)
            self._name(base.generator, (reduction.target, image), base.residue_field.dimension)

    def constant(self, field: Constants, c: Poly) -> str:
        if (r := self._rational(c)) is not None:
            return str(r)
        field = self._home(field, c)
        if (field, str(c)) not in self._texts:
            self._texts[field, str(c)] = text = next(text for text in self._readings((field, c)) if text)
            self._texts[field, str(-c)] = _negated(text)
        return self._texts[field, str(c)]

    def meet(self, reduction: FieldMap) -> None:
        """Learn of a number field that is reduced modulo q. Other residues are likely to come from it."""
        source, field = reduction.source.constants, reduction.target.constants
        if source.dimension > 1:
            generator = reduction(source.generator)
            modulus = dense(source.modulus, A).numer()
            self._minimal[self._home(field, generator), str(generator)] = [*map(int, modulus.coeffs())]
            self.constant(field, generator)

    def tidy(self, field: Constants, f: Poly) -> Poly:
        for g in monic(field, f), f:
            numbers = [self._rational(c) for c in by_monomial(g).values()]
            if all(numbers):
                scalar = clearing_scalar(fmpq(r.numerator, r.denominator) for r in numbers if r)
                whole = g * (int(scalar.p) * pow(int(scalar.q), -1, self.q) % self.q)
                small = all(abs(r * int(scalar.p)) * _ODDS < self.q * int(scalar.q) for r in numbers if r)
                return whole if small else g
        return monic(field, f)

    def _home(self, field: Constants, c: Poly) -> FiniteField:
        assert isinstance(field, FiniteField)
        return self._prime_field if c.is_constant() else field

    def _rational(self, c: Poly, rivals: int = 1) -> Fraction | None:
        if not c.is_constant():
            return None
        n, q, bound = int(c.leading_coefficient()), self.q, self.q // (_ODDS * rivals)
        if (r := reconstruct(n, q, bound)) is not None or rivals > 100:
            return r
        # Expansions divide by the same small numbers again and again.
        top = 4 * bound // len(_DENOMINATORS)
        return next((Fraction((n * d + top) % q - top, d) for d in _DENOMINATORS if (n * d + top) % q <= 2 * top), None)

    def _readings(self, x: Root) -> Iterator[str | None]:
        """The attempts to write x, from the plainest to the last resort."""
        algebraic = [name for name, (_, degree) in self._named.items() if degree][: -_MEMORY - 1 : -1]
        unknown = [name for name, (_, degree) in self._named.items() if not degree][: -_MEMORY - 1 : -1]
        if self.base.generator:
            yield self._in_powers_of(self.base.generator, x)
        yield self._multiple_of(x, "1", 0)
        for name in algebraic:
            yield from (self._multiple_of(x, name, k) for k in range(1, min(self._named[name][1], _DEGREE)))
        text = next(filter(None, (self._in_powers_of(name, x) for name in algebraic)), None)
        if text and len(text) <= _LONG:
            yield text
        minimal = None if text else self._minimal.get((x[0], str(x[1]))) or self._minimal_polynomial(x)
        if minimal and len(minimal) == 3 and max(map(abs, minimal)) < self.q:
            yield self._by_square_root(x, *minimal)
        yield from (self._multiple_of(x, name, 1) for name in unknown)
        name = self.fresh("k1")
        if text:
            self.meanings[name] = f"`{name} = {text}`"
        elif minimal:
            powers = (product_text(str(c), power_text(name, i)) for i, c in reversed(list(enumerate(minimal))) if c)
            self.meanings[name] = f"`{self.brief(equation(sum_text(powers)))}`"
        self._name(name, x, len(minimal) - 1 if minimal else 0)
        yield name

    def _name(self, name: str, value: Root, degree: int) -> None:
        if name not in self._named and self.detail == Detail.EVERYTHING and name.isidentifier():
            residue = f"`{name} = {Scribe.constant(self, *value)}` modulo `q`"
            self.meanings[name] = f"{self.meanings[name]} and {residue}" if name in self.meanings else residue
        self._named[name] = value, degree

    def _beside(self, x: Root, y: Root) -> tuple[FiniteField, Poly, Poly] | None:
        """Both in the field of one of them."""
        field = max(x[0], y[0], key=lambda home: home.dimension)
        if field.dimension % x[0].dimension or field.dimension % y[0].dimension:
            return None
        return field, x[0].into(field)(x[1]), y[0].into(field)(y[1])

    def _zeta(self, angle: Fraction) -> int:
        """The root of unity by which the gluing turns a sheet through this angle."""
        return int(root_of_unity(self._prime_field, angle))

    @cached_property
    def _roots_of_unity(self) -> list[tuple[int, int, int]]:
        """The n, k and inverse of each exp(2 pi i k / n) that we look for."""
        angles = [(n, k) for n in _ORDERS if self.q % n == 1 for k in range(1, n if n % 2 else n // 2)]
        return [(1, 0, 1), *((n, k, self._zeta(Fraction(-k, n))) for n, k in angles if gcd(n, k) == 1)]

    def _multiple_of(self, x: Root, name: str, exponent: int) -> str | None:
        """x as a small fraction times a root of unity times a power of a name."""
        quotient = x[1]
        if exponent:
            if not (pair := self._beside(x, self._named[name][0])):
                return None
            quotient = pair[0].reduce(pair[1] * pair[0].power(pair[2], -exponent))
        for n, k, inverse in self._roots_of_unity if quotient.is_constant() else ():
            if exponent and n > 4 and f"zeta{n}" not in self._named:
                continue
            rivals = (10 if n <= 4 else 300) * (_MEMORY if exponent else 1)
            if r := self._rational(quotient * inverse, rivals):
                return _multiple(r, power_text(self._root_of_unity(n), k) if k else "1", power_text(name, exponent))
        return None

    def _root_of_unity(self, n: int) -> str:
        name = self._i if n == 4 else self.free(f"zeta{n}")
        value = self._prime_field.frame.constant(self._zeta(Fraction(1, n)))
        self._name(name, (self._prime_field, value), int(fmpz(n).euler_phi()))
        return name

    def _relation(self, field: FiniteField, elements: list[Poly]) -> list[int] | None:
        return relation([[int(c) for c in field.scalar(x).to_list()] for x in elements], self.q)

    def _in_powers_of(self, name: str, x: Root) -> str | None:
        value, degree = self._named[name]
        if not 0 < degree <= 2 * _DEGREE or not (pair := self._beside(x, value)):
            return None
        field, c, generator = pair
        if not (found := self._relation(field, [*(field.power(generator, i) for i in range(degree)), c])):
            return None
        *top, bottom = found
        return sum_text(_multiple(Fraction(-n, bottom), power_text(name, i)) for i, n in enumerate(top) if n)

    def _minimal_polynomial(self, x: Root) -> list[int] | None:
        """The coefficients, constant term first, of a small polynomial that vanishes at x."""
        field, c = x
        for n in range(2, _DEGREE + 1):
            if r := self._rational(field.power(c, n), _DEGREE):
                return [-r.numerator, *[0] * (n - 1), r.denominator]
            if found := self._relation(field, [field.power(c, i) for i in range(n + 1)]):
                return found if found[-1] > 0 else [-a for a in found]
        return None

    def _by_square_root(self, x: Root, c: int, b: int, a: int) -> str | None:
        """x as (-b + n sqrt(d)) / 2 a. The roots of the primes are fixed, so that those of products agree."""
        plane = GF(self.q, 2)
        discriminant, d, root = b * b - 4 * a * c, 1, plane.scalars.one()
        factors = [(int(prime), exponent) for prime, exponent in fmpz(discriminant).factor()]
        for prime, exponent in [(-1, discriminant < 0), *factors]:
            if exponent % 2:
                d, root = d * prime, root * self._square_root(prime)
        value = plane.element(root)
        radical = (self._prime_field if value.is_constant() else plane, value)
        if d == 1 or not discriminant or not (pair := self._beside(x, radical)):
            return None
        name = self._root_of_unity(4) if d == -1 else f"sqrt({d})"
        self._name(name, radical, 2)
        n = isqrt(discriminant // d)
        n = n if pair[1] * (2 * a) + b == pair[2] * n else -n
        return sum_text([str(Fraction(-b, 2 * a))] * bool(b) + [_multiple(Fraction(n, 2 * a), name)])

    def _square_root(self, prime: int) -> Any:
        scalars, i = GF(self.q, 2).scalars, self._zeta(Fraction(1, 4))
        if prime == -1:
            return scalars(i)
        if self.q % (4 * prime) == 1:  # Gauss's sum gives the root that goes with our roots of unity
            zeta = self._zeta(Fraction(1, 4 * prime))
            return scalars(sum(pow(zeta, k * k, self.q) for k in range(4 * prime))) / scalars(2 + 2 * i)
        return min(root := scalars(prime).sqrt(), -root, key=str)
