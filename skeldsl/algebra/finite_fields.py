"""Finite fields, with embeddings that all commute, so that together they form one algebraic closure of GF(p).

For each prime l, fix a chain of embeddings of the standard fields of degrees l, l^2, l^3, ... A field of degree n
is placed in the closure by choosing in it, for each l, one image of the largest of these that fits. The choices
for different l are independent, since the degrees are coprime. The embedding of one field in another is then the
only one that respects the choices.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import accumulate, count, cycle
from math import lcm
from typing import Any

from flint import fmpz, fmpz_mod_poly_ctx, fmpz_poly, fq_default, fq_default_ctx, fq_default_poly_ctx

from skeldsl.algebra.fields import Constants, FieldMap
from skeldsl.algebra.tower import Factors, in_order
from skeldsl.algebra.variables import NAMES, A, Poly, Z, coefficients, degree, prime_frame, rename

Root = tuple["FiniteField", Poly]


def prime_powers(n: int) -> list[tuple[int, int]]:
    """The primes l that divide n, each with its full power in n."""
    return [(int(prime), int(prime) ** int(k)) for prime, k in fmpz(n).factor()]


class FiniteField(Constants):
    """Made by `finite_field` or `GF`. FLINT's own elements of the field are called scalars."""

    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        frame = prime_frame(p)
        self.modulus = frame.join(modulus, A)
        super().__init__(frame, ((A, self.modulus),) if len(modulus) > 2 else (), None)
        self.inverted = frame.one
        self._modulus = modulus
        self._anchors: dict[int, Poly] = {}
        self._embeddings: dict[FiniteField, FieldMap] = {}

    @cached_property
    def scalars(self) -> Any:
        p = self.characteristic
        if self.dimension == 1:
            return fq_default_ctx(p, 1, check_prime=False)
        modulus = fmpz_mod_poly_ctx(p)(list(self._modulus))
        return fq_default_ctx(modulus=modulus, fq_type=_representation(p), check_prime=False, check_modulus=False)

    @cached_property
    def polynomials(self) -> Any:
        return fq_default_poly_ctx(self.scalars)

    def dense(self, f: Poly, variable: int = Z) -> Any:
        """f as FLINT's polynomial in one variable over the scalars."""
        terms = list(f.terms())
        rows = [[0] * self.dimension for _ in range(max((m[variable] + 1 for m, _ in terms), default=0))]
        for monomial, c in terms:
            rows[monomial[variable]][monomial[A]] = int(c)
        return self.polynomials([self.scalars(row if self.dimension > 1 else row[0]) for row in rows])

    def scalar(self, c: Poly) -> fq_default:
        if self.dimension == 1:
            return self.scalars(int(c.leading_coefficient()))
        return self.dense(c)[0]

    def element(self, scalar: fq_default) -> Poly:
        return self.frame.join(map(int, scalar.to_list()), A)

    def sparse(self, f: Any, variable: int = Z) -> Poly:
        monomial, terms = [0] * len(NAMES), {}
        for monomial[variable], scalar in enumerate(f.coeffs()):
            for monomial[A], c in enumerate(scalar.to_list()):
                if c:
                    terms[tuple(monomial)] = int(c)
        return self.frame.context.from_dict(terms)

    def invert_constant(self, c: Poly) -> Poly:
        if c.is_constant():
            return self.frame.one / c.leading_coefficient()
        return self.element(self.scalar(c).inverse())

    def power(self, c: Poly, n: int) -> Poly:
        return c if n == 1 or c.is_one() else self.element(self.scalar(c) ** n)

    def gcd(self, f: Poly, g: Poly) -> Poly:
        return self.sparse(self.dense(f).gcd(self.dense(g)))

    def factor(self, f: Poly) -> Factors:
        dense = self.dense(f)
        factors = [(dense.monic(), 1)] if dense.degree() == 1 else dense.factor()[1]
        return in_order([(self.sparse(g), m) for g, m in factors])

    def adjoin(self, irreducible: Poly) -> tuple[FieldMap, Poly]:
        n = degree(irreducible)
        if n == 1:
            return self.identity, self.frame.z - irreducible
        if self.dimension == 1:
            return FieldMap(self, finite_field(irreducible, Z)), self.frame.a
        inclusion = self.into(self.extension(n))
        return inclusion, self.extension(n).roots(inclusion(irreducible))[0]

    def extension(self, n: int) -> FiniteField:
        """The standard field of degree n over this one."""
        return GF(self.characteristic, self.dimension * n)

    def roots(self, f: Poly) -> list[Poly]:
        """The distinct roots of f in this field, in a fixed order."""
        if degree(f) == 1:
            return [self.frame.z - self.primitive(f)]
        if min(self.dimension, degree(f)) < 6 or degree(f, A) > 0:
            return sorted((self.element(root) for root, _ in self.dense(f).roots()), key=str)
        found = []
        for g, _ in fmpz_mod_poly_ctx(self.characteristic)(_digits(f, Z)).factor()[1]:
            if self.dimension % g.degree() == 0:
                found += _conjugates(self._one_root(g), g.degree())
        return sorted(map(self.element, found), key=str)

    def root(self, irreducible: Poly) -> fq_default:
        """One root of a polynomial that is irreducible over a smaller field and splits here."""
        f = self.dense(irreducible)
        if f.degree() == 1:
            return -f[0] / f[1]
        return self.scalar(self.roots(irreducible)[0])

    def _one_root(self, g: Any) -> fq_default:
        """A root of an irreducible polynomial over GF(p) that splits here.

        The trace of b x takes values in GF(p) at the roots, so it parts them with far smaller powers than x does.
        """
        p, ring, b = self.characteristic, self.polynomials, self.scalars.one()
        powers = [g.context().gen() % g]
        for _ in range(1, g.degree()):
            powers.append(powers[-1].pow_mod(p, g))
        *lifted, part = (ring(list(map(int, h.coeffs()))) for h in (*powers, g))
        for attempt in count():
            if part.degree() == 1:
                break
            b *= self.scalars.gen()
            trace = sum(c * h for c, h in zip(_conjugates(b, self.dimension), cycle(lifted))) % part
            common = part.gcd((trace + attempt).pow_mod(p // 2, part) - 1)
            if 0 < common.degree() < part.degree():
                part = common if 2 * common.degree() <= part.degree() else part // common
        return -part[0] / part[1]

    def all_roots(self, f: Poly) -> list[Root]:
        """The distinct roots of f in the closure, each in the least standard field over this one that holds it."""
        found: list[Root] = []
        for factor, _ in self.factor(f):
            field = self.extension(degree(factor))
            found += [(field, root) for root in field.roots(self.into(field)(factor))]
        return found

    def into(self, field: FiniteField) -> FieldMap:
        """The inclusion, within the closure, in a field whose degree is a multiple of ours."""
        if field is self or self.dimension == 1:
            return FieldMap(self, field)
        if field not in self._embeddings:
            anchors = [(self._anchor(*pair), field._anchor(*pair)) for pair in prime_powers(self.dimension)]
            candidates = (FieldMap(self, field, root) for root in field._images(self))
            self._embeddings[field] = next(c for c in candidates if all(c(ours) == theirs for ours, theirs in anchors))
        return self._embeddings[field]

    def _images(self, field: FiniteField) -> list[Poly]:
        return self.roots(rename(field.modulus, {A: Z}))

    def _anchor(self, prime: int, n: int) -> Poly:
        """The chosen image of the generator of the standard field whose degree n is a power of `prime`."""
        if n not in self._anchors:
            standard = GF(self.characteristic, n)
            if self is standard:
                image = self.frame.a
            elif self.dimension % (n * prime) or self is standard.extension(prime):
                image = self._images(standard)[0]
            else:
                above = standard.extension(prime)
                image = FieldMap(above, self, self._anchor(prime, n * prime))(above._anchor(prime, n))
            self._anchors[n] = image
        return self._anchors[n]


def _digits(f: Poly, variable: int) -> list[Any]:
    return [int(c.leading_coefficient()) for c in coefficients(f, variable)]


def _conjugates(scalar: fq_default, n: int) -> list[fq_default]:
    return list(accumulate(range(n - 1), lambda c, _: c.frobenius(), initial=scalar))


def _representation(p: int) -> str:
    # FLINT would choose tables of logarithms for small fields, which take longer to build than we use them.
    return "FQ_NMOD" if p < 2**64 else "FQ"


@lru_cache(maxsize=256)
def _presented(p: int, modulus: tuple[int, ...]) -> FiniteField:
    return FiniteField(p, modulus)


def finite_field(modulus: Poly, variable: int) -> FiniteField:
    """GF(p)[a] modulo a monic irreducible polynomial in one variable, of degree at least 2."""
    return _presented(int(modulus.context().modulus()), tuple(_digits(modulus, variable)))


@cache
def _standard(p: int, n: int) -> FiniteField:
    if n == 1:
        return FiniteField(p, (0, 1))
    modulus = fq_default_ctx(p, n, fq_type=_representation(p), check_prime=False).modulus()
    return FiniteField(p, tuple(map(int, modulus.coeffs())))


def GF(p: int, n: int = 1) -> FiniteField:
    """The standard field with p^n elements. Its modulus is Conway's polynomial where FLINT knows that."""
    return _standard(p, n)


def compositum(fields: Iterable[FiniteField], degrees: Iterable[int] = ()) -> FiniteField:
    """The least standard field that holds all these fields, and those of these degrees."""
    fields = list(fields)
    return GF(fields[0].characteristic, lcm(*(field.dimension for field in fields), *degrees))


def cyclotomic_degree(p: int, n: int) -> int:
    """The degree of the field of n-th roots of unity, for n prime to p."""
    return next(k for k in range(1, n + 1) if pow(p, k, n) == 1 % n)


@cache
def _primitive_root(p: int, prime: int, n: int) -> Root:
    """A root of unity whose order n is a power of `prime`, and whose prime-th power is the one chosen before."""
    field = GF(p, cyclotomic_degree(p, n))
    if n == prime:
        return field, field.roots(field.frame.join(map(int, fmpz_poly.cyclotomic(n).coeffs())))[0]
    below, root = _primitive_root(p, prime, n // prime)
    return field, field.roots(field.frame.z**prime - below.into(field)(root))[0]


def root_of_unity(field: FiniteField, angle: Fraction) -> fq_default:
    """exp(2 pi i angle), under one fixed homomorphism from the rationals prime to p to the closure."""
    result, n = field.scalars.one(), angle.denominator
    for prime, order in prime_powers(n):
        home, root = _primitive_root(field.characteristic, prime, order)
        result *= field.scalar(home.into(field)(root)) ** (angle.numerator * pow(n // order, -1, order) % order)
    return result
