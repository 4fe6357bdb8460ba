"""Equal characteristic: the ring F[[pi]] of power series over a residue field F, which it contains."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from skeldsl.algebra.fields import FieldMap, ResidueField
from skeldsl.algebra.variables import PI, Poly, degree
from skeldsl.valued.ring import EXACT, INFINITE, Embedding, ValuationRing


class PowerSeriesRing(ValuationRing):
    def __init__(self, residue_field: ResidueField, e: int = 1) -> None:
        self.residue_field = residue_field
        self.frame = residue_field.frame
        self.inverted = residue_field.inverted
        self.e = e

    def reduce(self, a: Poly) -> Poly:
        return self.residue_field.reduce(a)

    def valuation(self, a: Poly) -> int:
        return int(a.monomial(len(a) - 1)[PI]) if a else INFINITE

    def uniformizer(self, n: int = 1) -> Poly:
        return self.frame.pi**n

    def shift(self, a: Poly, n: int) -> Poly:
        return a * self.frame.pi**n if n else a

    def divide(self, a: Poly, n: int) -> Poly:
        return a // self.frame.pi**n if n and a else a

    def truncate(self, a: Poly, n: int) -> Poly:
        if n >= EXACT or not a:
            return a
        if n <= 0:
            return self.frame.zero
        return a if len(a) > 200 and degree(a, PI) < n else a % self.frame.pi**n

    def reduce_modulo(self, a: Poly, precision: int) -> Poly:
        return self.reduce(self.truncate(a, precision))

    def leading(self, a: Poly, n: int) -> Poly:
        return self.divide(self.truncate(a, n + 1), n)

    def lift(self, r: Poly) -> Poly:
        return r

    def grain(self, elements: Sequence[Poly]) -> int:
        # The gcd of the exponents, so that t -> t^1000 changes no count of terms.
        grain = 0
        for a in sorted(elements, key=len):
            if degree(a, PI) > 0 and (grain := gcd(grain, int(a.deflation()[1][PI]))) == 1:
                break
        return grain or 1

    def standard(self, residue_field: ResidueField, e: int) -> PowerSeriesRing:
        return PowerSeriesRing(residue_field, e)

    def _above(self, residue_map: FieldMap, unit: Poly, index: int, like: ValuationRing | None) -> PowerSeriesRing:
        return PowerSeriesRing(residue_map.target, self.e * index)

    def lift_embedding(self, embedding: Embedding, precision: int) -> tuple[Poly, Poly, int]:
        return embedding.residue_map.generator, embedding.unit, INFINITE
