"""The fields in which exact coefficients lie, and coprime squarefree bases for polynomials over them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from skeldsl.algebra.fields import Constants, FieldMap
from skeldsl.algebra.finite_fields import GF, FiniteField
from skeldsl.algebra.tower import Factors, Tower
from skeldsl.algebra.variables import PI, A, Poly, Z, degree, rename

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

    def _specialise(self, f: Poly) -> object | None:
        """f at one value of pi in a large finite field, where that is worth a try and keeps the degree."""
        if self.transcendental is None or (self.is_rational(f) and degree(f, PI) < _SPARSE_DEGREE):
            return None
        if isinstance(self.constants, FiniteField):
            field = self.constants.extension(-(-20 // (self.characteristic**self.dimension - 1).bit_length()) + 1)
            reduction = self.constants.into(field)
        else:
            prime = GF(2**31 - 1)
            try:
                field, root = prime.all_roots(prime.frame.convert(rename(self.constants.modulus, {A: Z})))[0]
                reduction, f = FieldMap(self.constants, field, root), prime.frame.convert(f)
            except ZeroDivisionError:
                return None
        a, point = field.scalar(reduction(self.constants.generator)), field.scalars.gen() + 12345
        values = [field.scalars.zero()] * (degree(f) + 1)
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
