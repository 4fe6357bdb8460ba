"""The interface of a discrete valuation ring, which is all that the Newton-Puiseux algorithm knows of a field.

A ring is given by its residue field and its ramification index e over the base. With a number field or a finite
field below, it is the ring of integers of a tame extension of K. With a function field below, it is the ring of
a Gauss valuation on K(x) or of a finite extension of that.

Laws. Valuations here count powers of the uniformizer pi, so the true valuation is `valuation(a) / e`.

    valuation(a b) = valuation(a) + valuation(b)       valuation(a + b) >= min(valuation(a), valuation(b))
    valuation(uniformizer(n)) = n                      valuation(a - truncate(a, n)) >= n
    residue(lift(r)) = r                               residue is a ring homomorphism
    leading(a uniformizer(n), n) = residue(a)          an embedding is a ring homomorphism to any precision asked

Elements are exact polynomials in normal form. Whoever truncates one keeps track of its precision.
"""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from skeldsl.algebra.fields import FieldMap, ResidueField
from skeldsl.algebra.sizes import check_series
from skeldsl.algebra.variables import PI, A, Frame, Poly, V, degree, inflate, power, substitute

# The valuation of zero and the precision of an exact value. Test with `>= EXACT`: sums with INFINITE stay above it.
INFINITE = sys.maxsize << 256
EXACT = INFINITE >> 64


class ValuationRing(ABC):
    frame: Frame
    residue_field: ResidueField
    e: int
    inverted: Poly  # the element whose inverse is v

    @abstractmethod
    def reduce(self, a: Poly) -> Poly:
        """The normal form of a product."""

    @abstractmethod
    def valuation(self, a: Poly) -> int: ...

    @abstractmethod
    def uniformizer(self, n: int = 1) -> Poly:
        """pi^n, for n >= 0."""

    @abstractmethod
    def divide(self, a: Poly, n: int) -> Poly:
        """a / pi^n, for a of valuation at least n, up to a unit that depends on n alone."""

    @abstractmethod
    def truncate(self, a: Poly, n: int) -> Poly:
        """A short element that is congruent to a modulo pi^n."""

    @abstractmethod
    def leading(self, a: Poly, n: int) -> Poly:
        """The residue of a / pi^n, for a of valuation at least n."""

    @abstractmethod
    def lift(self, r: Poly) -> Poly: ...

    @abstractmethod
    def grain(self, elements: Sequence[Poly]) -> int:
        """A step of precision that suits these elements. It affects speed only."""

    @abstractmethod
    def standard(self, residue_field: ResidueField, e: int) -> ValuationRing:
        """The ring of this kind in which pi^e is t, or p."""

    @abstractmethod
    def _above(self, residue_map: FieldMap, unit: Poly, index: int, like: ValuationRing | None) -> ValuationRing:
        """A ring that this one embeds in as `extend` describes."""

    @abstractmethod
    def lift_embedding(self, embedding: Embedding, precision: int) -> tuple[Poly, Poly, int]:
        """The image of a, the unit that multiplies the image of pi, and the precision of these two."""

    def residue(self, a: Poly) -> Poly:
        return self.leading(a, 0)

    def shift(self, a: Poly, n: int) -> Poly:
        """a pi^n, for n >= 0."""
        return self.reduce(a * self.uniformizer(n)) if n else a

    def reduce_modulo(self, a: Poly, precision: int) -> Poly:
        """The normal form of a product, modulo this power of pi."""
        return self.truncate(self.reduce(self.truncate(a, precision)), precision)

    def multiply(self, a: Poly, b: Poly, precision: int) -> Poly:
        return self.reduce_modulo(a * b, precision)

    def power(self, a: Poly, n: int, precision: int) -> Poly:
        return power(a, n, lambda b: self.reduce_modulo(b, precision))

    def evaluate(self, coefficients: Sequence[Poly], z: Poly, precision: int) -> Poly:
        value = self.frame.zero
        for c in reversed(coefficients):
            value = self.multiply(value, z, precision) + self.truncate(c, precision)
        return value

    def newton(self, coefficients: Sequence[Poly], z: Poly, precision: int) -> Poly:
        """The root of a polynomial that is congruent to z, where z is a simple root of the reduction."""
        derivative = [i * c for i, c in enumerate(coefficients)][1:]
        inverse = self.lift(self.residue_field.inverse(self.residue(self.evaluate(derivative, z, 1))))
        ladder = [precision]
        while ladder[-1] > 1:
            ladder.append((ladder[-1] + 1) // 2)
        for n in reversed(ladder[:-1]):
            z -= self.multiply(self.evaluate(coefficients, z, n), inverse, n)
            check_series(z, doubling=n < precision)
            if n < precision:
                inverse += self.multiply(inverse, 1 - self.multiply(self.evaluate(derivative, z, n), inverse, n), n)
        return self.truncate(z, precision)

    def inverse(self, unit: Poly, precision: int) -> Poly:
        guess = self.lift(self.residue_field.inverse(self.residue(unit)))
        if self.reduce(guess * unit).is_one():
            return guess
        return self.newton([-self.frame.one, unit], guess, precision)

    def extend(
        self, residue_map: FieldMap, unit: Poly = None, index: int = 1, like: ValuationRing | None = None
    ) -> Embedding:
        """The embedding, in a new ring, with this map of residue fields and pi -> unit pi^index + higher terms.

        If the new uniformizer is to be a root of that of a ring further down, `like` is that ring.
        """
        unit = residue_map.target.frame.one if unit is None else unit
        trivial = residue_map.target is self.residue_field and index == 1 and unit.is_one()
        return Embedding(self, self if trivial else self._above(residue_map, unit, index, like), residue_map, unit)

    @property
    def identity(self) -> Embedding:
        return self.extend(self.residue_field.identity)


@dataclass(frozen=True)
class Series:
    """element pi^shift, which may have a pole."""

    element: Poly
    shift: int = 0

    @staticmethod
    def of_terms(ring: ValuationRing, terms: Sequence[tuple[Fraction, Poly]]) -> Series:
        shift = int(terms[0][0] * ring.e) if terms else 0
        return Series(ring.frame.sum([ring.shift(ring.lift(c), int(v * ring.e) - shift) for v, c in terms]), shift)

    def aligned(self, ring: ValuationRing, shift: int) -> Poly:
        """The element that gives this series with a lower shift."""
        return ring.shift(self.element, self.shift - shift) if self.element else self.element

    def plus(self, ring: ValuationRing, other: Series) -> Series:
        if not self.element or not other.element:
            return self if self.element else other
        shift = min(self.shift, other.shift)
        return Series(self.aligned(ring, shift) + other.aligned(ring, shift), shift)

    def times(self, ring: ValuationRing, a: Poly, shift: int = 0) -> Series:
        return Series(ring.reduce(self.element * a), self.shift + shift)

    def truncated(self, ring: ValuationRing, n: int) -> Series:
        return Series(ring.truncate(self.element, n - self.shift), self.shift)

    def leading(self, ring: ValuationRing, n: int) -> Poly:
        """The residue of this series over pi^n, where its valuation is at least n."""
        return ring.leading(self.element, n - self.shift) if n >= self.shift else ring.residue_field.frame.zero

    def terms(self, ring: ValuationRing, below: int) -> list[tuple[Fraction, Poly]]:
        """The valuations and digits of the terms below pi^below. Each digit stands for its lift."""
        terms = []

        def take(rest: Poly, precision: int) -> Poly:
            """Record the terms below this precision, and return their sum. Halving keeps a long series quick."""
            taken, rest = ring.frame.zero, ring.truncate(rest, precision)
            while (n := ring.valuation(rest)) < precision and rest:
                if n + 32 < precision < EXACT:
                    part = take(rest, (n + precision) // 2)
                else:
                    terms.append((Fraction(n + self.shift, ring.e), digit := ring.leading(rest, n)))
                    part = ring.shift(ring.lift(digit), n)
                taken, rest = taken + part, rest - part
            return taken

        take(self.element, below - self.shift)
        return terms

    def __neg__(self) -> Series:
        return Series(-self.element, self.shift)


class Embedding:
    """A tame extension of rings. By Hensel's lemma its effect on residues and on pi / pi'^index determines it."""

    def __init__(self, source: ValuationRing, target: ValuationRing, residue_map: FieldMap, unit: Poly) -> None:
        self.source, self.target = source, target
        self.residue_map = residue_map
        self.unit = unit
        self.index = target.e // source.e

    @cached_property
    def _lifted(self) -> tuple[Poly, Poly, int]:
        return self.source.lift_embedding(self, 1)

    @property
    def exact(self) -> bool:
        """Whether images are exact, whatever precision is asked."""
        return self.source is self.target or self._lifted[2] >= EXACT

    def _images(self, precision: int) -> tuple[Poly, Poly]:
        if self._lifted[2] < precision and not self.exact:
            self._lifted = self.source.lift_embedding(self, precision)
        return self._lifted[:2]

    def __call__(self, a: Poly, precision: int = INFINITE) -> Poly:
        """The image of a modulo this power of the target's uniformizer."""
        source, target = self.source, self.target
        if source is target:
            return a
        generator, unit = self._images(precision)

        def reduce(b: Poly) -> Poly:
            return target.reduce(b) if self.exact else target.reduce_modulo(b, precision)

        a = self.on_coefficients(target.frame.convert(a), generator, reduce)
        if unit.is_one():
            return inflate(a, PI, self.index)
        return substitute(a, PI, target.shift(unit, self.index), reduce)

    def on_coefficients(self, a: Poly, generator: Poly, reduce: Callable[[Poly], Poly]) -> Poly:
        """Map the variables a and v, and leave pi alone."""
        if generator is not None:
            a = substitute(a, A, generator, reduce)
        if not self.source.inverted.is_one() and degree(a, V) > 0:
            a = substitute(a, V, self.target.inverted / self.source.inverted * self.target.frame.v, reduce)
        return a

    def series(self, s: Series, precision: int = INFINITE) -> Series:
        """The image of s modulo this power of the target's uniformizer."""
        target, shift = self.target, s.shift * self.index
        if self.source is target:
            return s
        relative = INFINITE if self.exact and self._images(1)[1].is_one() else max(precision - shift, 1)
        element, unit = self(s.element, relative), self._images(relative)[1]
        if s.shift and not unit.is_one():
            unit = unit if s.shift > 0 else target.inverse(unit, relative)
            scale = target.power(unit, abs(s.shift), relative)
            element = target.multiply(element, scale, relative)
        return Series(element, shift)

    def then(self, after: Embedding) -> Embedding:
        if self.source is self.target:
            return after
        if after.source is after.target:
            return self
        field = after.target.residue_field
        unit = field.reduce(after.residue_map(self.unit) * field.power(after.unit, self.index))
        return Embedding(self.source, after.target, self.residue_map.then(after.residue_map), unit)
