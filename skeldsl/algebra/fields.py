"""What the Newton-Puiseux algorithm asks of a residue field, and the maps between such fields."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from skeldsl.algebra.tower import Tower
from skeldsl.algebra.variables import A, Poly, V, degree, substitute


class ResidueField(Tower, ABC):
    """A number field, a finite field, or a function field of one variable over either.

    Elements are polynomials in normal form. In a function field they may hold v, the inverse of `inverted`.
    """

    inverted: Poly

    @property
    @abstractmethod
    def constants(self) -> Constants:
        """The number field or finite field at the bottom of the tower."""

    @abstractmethod
    def adjoin(self, irreducible: Poly) -> tuple[FieldMap, Poly]:
        """The inclusion in the field that one root of a primitive polynomial generates, and that root."""

    @abstractmethod
    def invert(self, c: Poly) -> tuple[FieldMap, Poly]:
        """The inclusion in a presentation of this field that can write 1 / c, and 1 / c."""

    @property
    def identity(self) -> FieldMap:
        return FieldMap(self, self)

    def inverse(self, c: Poly) -> Poly:
        """1 / c, where the field as presented can write it."""
        inclusion, inverse = self.invert(c)
        if inclusion.target is not self:
            raise ZeroDivisionError("the denominator has not been inverted")
        return inverse

    def power(self, c: Poly, n: int) -> Poly:
        return super().power(c if n >= 0 else self.inverse(c), abs(n))


class Constants(ResidueField):
    """k0[a] modulo a monic irreducible `modulus`. For k0 itself the modulus is a."""

    modulus: Poly

    @property
    def constants(self) -> Constants:
        return self

    @property
    def generator(self) -> Poly:
        return self.frame.a if self.dimension > 1 else self.frame.zero

    def invert(self, c: Poly) -> tuple[FieldMap, Poly]:
        return self.identity, self.invert_constant(c)


@dataclass(frozen=True, eq=False)
class FieldMap:
    """The map that sends a to `generator` (to itself, if that is None) and fixes the other variables.

    From a number field to a finite field it is a reduction, and raises ZeroDivisionError where it is not defined.
    """

    source: ResidueField
    target: ResidueField
    generator: Poly | None = None

    def __call__(self, f: Poly) -> Poly:
        source, target = self.source, self.target
        if source.frame is not target.frame:
            f = target.frame.convert(f)
        if self.generator is not None and source.constants.dimension > 1:
            f = substitute(f, A, self.generator, target.reduce)
        if target.inverted is not source.inverted and degree(f, V) > 0:
            f = substitute(f, V, target.inverted / source.inverted * target.frame.v, target.reduce)
        return f

    def then(self, after: FieldMap) -> FieldMap:
        return FieldMap(self.source, after.target, after.generator if self.generator is None else after(self.generator))
