"""The fields in which exact coefficients lie, and coprime squarefree bases for polynomials over them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from typing import Any

from flint import fmpz

from skeldsl.algebra.fields import Constants, FieldMap
from skeldsl.algebra.finite_fields import GF, FiniteField
from skeldsl.algebra.tower import Factors, Tower
from skeldsl.algebra.variables import PI, A, Poly, Z, degree, denominator, prime_frame, rename

# FLINT's gcd is dense in pi. Above this degree a specialisation is quicker.
_SPARSE_DEGREE = 4000


@dataclass
class Divisor:
    """A squarefree polynomial in z, with its multiplicity in each of several given polynomials."""

    polynomial: Poly
    multiplicities: Counter[int]


class GlobalField(Tower):
    """k(pi) if there is no relation, and otherwise the number field k[pi] / (relation)."""

    def __init__(self, constants: Constants, relation: Poly | None) -> None:
        top = () if relation is None else ((PI, relation),)
        super().__init__(constants.frame, constants.relations + top, None if top else PI)
        self.constants = constants

    def invert_constant(self, c: Poly) -> Poly:
        return self.constants.invert_constant(c)

    @cached_property
    def _place(self) -> tuple[FiniteField, Any, Any] | None:
        """A large finite field, with values of a and pi in it that obey their relations."""
        k = self.constants
        if isinstance(k, FiniteField):
            field = k.extension(-(-20 // (self.characteristic**self.dimension - 1).bit_length()) + 1)
            return field, field.scalar(k.into(field)(k.generator)), field.scalars.gen() + 12345
        # Modulo a prime 2r + 1 with r prime, at least half of all numbers have an e-th root.
        for q in islice((q for q in count(2**30 + 3, 4) if fmpz(q).is_prime() and fmpz(q // 2).is_prime()), 20):
            if denominator(k.modulus) % q:
                field, a = GF(q).all_roots(prime_frame(q).convert(rename(k.modulus, {A: Z})))[0]
                if self.transcendental is not None:
                    return field, field.scalar(a), field.scalars.gen() + 12345
                if roots := field.roots(FieldMap(k, field, a)(rename(self.relations[-1][1], {PI: Z}))):
                    return field, field.scalar(a), field.scalar(roots[0])
        return None

    def _specialise(self, f: Poly) -> object | None:
        """f at one place of this field, where that is worth a try and keeps the degree."""
        if (self.is_rational(f) and degree(f, PI) < _SPARSE_DEGREE) or not self._place:
            return None
        field, a, point = self._place
        values = [field.scalars.zero()] * (degree(f) + 1)
        try:
            f = field.frame.convert(f)
        except ZeroDivisionError:
            return None
        for monomial, c in f.terms():
            values[monomial[Z]] += int(c) * point ** int(monomial[PI]) * a ** int(monomial[A])
        return None if values[-1].is_zero() else field.polynomials(values)

    def gcd(self, f: Poly, g: Poly) -> Poly:
        first: Poly = self._specialise(f)
        if first is not None and (second := self._specialise(g)) is not None and first.gcd(second).is_one():
            return self.frame.one
        return super().gcd(f, g)

    def squarefree(self, f: Poly) -> Factors:
        if degree(f) < 1:
            return []
        special: Poly = degree(f) > 1 and self._specialise(f)
        if degree(f) == 1 or (special is not None and special.is_squarefree()):
            return [(self.primitive(f), 1)]
        if len(f) > _SPARSE_DEGREE and self.transcendental is not None and self.is_rational(f):
            # At pi = 1 nothing grows, and most large discriminants are seen to be squarefree there.
            g = f.subs({PI: 1})
            if degree(g) == degree(f) and g.gcd(g.derivative(Z)).is_one():
                return [(self.primitive(f), 1)]
        return super().squarefree(f)

    def coprime_basis(self, products: Iterable[Factors]) -> list[Divisor]:
        """Coprime squarefree polynomials such that each of the given products is a product of their powers."""
        basis: list[Divisor] = []
        lines: dict[str, Divisor] = {}  # distinct linear polynomials are coprime, which spares most gcds
        for i, product in enumerate(products):
            for f, exponent in product:
                for g, multiplicity in self.squarefree(f):
                    self._insert(Divisor(g, Counter({i: exponent * multiplicity})), basis, lines)
        return [*lines.values(), *basis]

    def _insert(self, new: Divisor, basis: list[Divisor], lines: dict[str, Divisor]) -> None:
        f = new.polynomial
        if degree(f) == 1 and str(f) in lines:
            lines[str(f)].multiplicities += new.multiplicities
            return
        for old in basis if degree(f) == 1 else [*lines.values(), *basis]:
            common = self.gcd(old.polynomial, f)
            if degree(common) > 0:
                if degree(old.polynomial) == 1:
                    del lines[str(old.polynomial)]
                else:
                    basis.remove(old)
                self._insert(Divisor(common, old.multiplicities + new.multiplicities), basis, lines)
                for whole in (old, new):
                    if degree(whole.polynomial) > degree(common):
                        rest = self.quotient(whole.polynomial, common)
                        self._insert(Divisor(rest, whole.multiplicities), basis, lines)
                return
        if degree(f) == 1:
            lines[str(f)] = new
        else:
            basis.append(new)
