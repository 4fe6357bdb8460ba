"""Names for algebraic numbers, given as the numbers are met.

The algorithms present a field by one primitive element, in which sqrt(2) + sqrt(3) t is unreadable. Here each number
that is new becomes a generator over those before it: a radical if a translate and multiple of it is one, and
otherwise a letter with its minimal polynomial. Each relation is irreducible over the generators before it, so
every choice of their values gives a conjugate.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import count

from flint import fmpq, fmpz

from skeldsl.algebra.fields import Constants
from skeldsl.algebra.text import number_text, power_text, product_text, sum_text
from skeldsl.algebra.variables import A, Poly, degree

# An echelon form, by the degree of the pivot. A row is z * (an element) + (its coordinates, as a polynomial in a).
Rows = dict[int, Poly]
# A generator, and the text of its k-th power.
Named = tuple[Poly, Callable[[int], str]]


def _eliminate(rows: Rows, row: Poly) -> Poly:
    while degree(row) > 0 and (pivot := rows.get(int(row.monomial(0)[A]))) is not None:
        row -= row.leading_coefficient() * pivot
    return row


class Generators:
    def __init__(self, field: Constants, named: list[Named], fresh: Callable[..., str], relations: list[str]) -> None:
        """Go on from some generators that have names already. New relations are added to the list."""
        self.field, self._fresh, self._relations = field, fresh, relations
        self.named: list[Named] = []
        self._basis = [(field.frame.one, "1")]
        self._rows: Rows = {0: field.frame.z + 1}
        for generator in named:
            self._adjoin(*generator)

    def text(self, c: Poly) -> str:
        if c.is_constant():
            return number_text(c.leading_coefficient(), self.field.characteristic)
        while (coordinates := self._coordinates(self._rows, c)) is None:
            self._name(c)
        return self._combination(coordinates)

    def _coordinates(self, rows: Rows, c: Poly) -> Poly | None:
        rest = _eliminate(rows, c * self.field.frame.z)
        return None if degree(rest) > 0 else -rest

    def _combination(self, coordinates: Poly) -> str:
        p = self.field.characteristic
        return sum_text(product_text(number_text(c, p), self._basis[m[A]][1]) for m, c in coordinates.terms())

    def _span(self, g: Poly) -> tuple[int, Poly, Rows]:
        """The degree n of g over the named field, the coordinates of g^n, and the rows for the field with g."""
        field, rows, power = self.field, dict(self._rows), g
        for n in count(1):
            if (coordinates := self._coordinates(rows, power)) is not None:
                break
            for i, (b, _) in enumerate(self._basis, n * len(self._basis)):
                row = _eliminate(rows, field.reduce(b * power) * field.frame.z + field.frame.a**i)
                rows[int(row.monomial(0)[A])] = row / row.leading_coefficient()
            power = field.reduce(power * g)
        return n, coordinates, rows

    def _adjoin(self, g: Poly, power_name: Callable[[int], str]) -> str:
        """Name the powers of g, and return its relation."""
        field = self.field
        n, coordinates, self._rows = self._span(g)
        self.named.append((g, power_name))
        self._basis += [
            (field.reduce(b * field.power(g, k)), product_text("1", text, power_name(k)))
            for k in range(1, n)
            for b, text in self._basis
        ]
        return f"{power_name(n)} = {self._combination(coordinates)}"

    def _name(self, c: Poly) -> None:
        g, n, radicand = self._radical(c) or (c, 0, 0)
        if radicand > 0 and n > 2:
            self._adjoin(g, lambda k: power_text(str(radicand), Fraction(k, n)))
        elif n == 2:
            root = self._fresh("i", "sqrt(-1)") if radicand == -1 else f"sqrt({radicand})"
            self._adjoin(g, lambda k: root)
        else:
            letter = self._fresh()
            self._relations.append(self._adjoin(g, lambda k: power_text(letter, k)))

    def _radical(self, c: Poly) -> tuple[Poly, int, fmpz] | None:
        """An element that generates the same extension as c and whose n-th power is a small integer."""
        field, size = self.field, len(self._basis)
        if field.characteristic:
            return None
        n, coordinates, _ = self._span(c)
        trace = [k * self._basis[m[A] % size][0] for m, k in coordinates.terms() if m[A] // size == n - 1]
        centred = c - field.frame.sum(trace) / n
        for b, _ in self._basis:
            g = field.reduce(centred * b)
            if (power := field.power(g, n)).is_constant():
                scale = _nth_power_part(power.leading_coefficient(), n)
                return g / scale, n, (power.leading_coefficient() / scale**n).p
        return None


def _nth_power_part(r: fmpq, n: int) -> fmpq:
    """A rational s such that r / s^n is a whole number with no small n-th power in it, and positive if n is odd."""
    scale = fmpq(-1 if r < 0 and n % 2 else 1)
    for part, sign in ((abs(r.p), 1), (r.q, -1)):
        for factor, k in part.factor_smooth(16):
            scale *= fmpq(factor) ** (sign * int(k) // n)
    return scale
