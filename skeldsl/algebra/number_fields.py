"""Number fields, each presented by one generator over QQ."""

from __future__ import annotations

from flint import fmpq_mat, fmpq_poly

from skeldsl.algebra.fields import Constants, FieldMap
from skeldsl.algebra.tower import Factors, in_order
from skeldsl.algebra.variables import A, Poly, Z, degree, prime_frame, rename, substitute


def dense(f: Poly, variable: int) -> fmpq_poly:
    """A polynomial over QQ in one variable, in FLINT's dense form."""
    terms = {int(monomial[variable]): c for monomial, c in f.terms()}
    return fmpq_poly([terms.get(i, 0) for i in range(degree(f, variable) + 1)])


class NumberField(Constants):
    def __init__(self, modulus: Poly) -> None:
        super().__init__(prime_frame(0), ((A, modulus),) if degree(modulus, A) > 1 else (), None)
        self.modulus = modulus
        self.inverted = self.frame.one

    def invert_constant(self, c: Poly) -> Poly:
        if c.is_constant():
            return self.frame.one / c.leading_coefficient()
        return self.frame.join(dense(c, A).xgcd(dense(self.modulus, A))[1].coeffs(), A)

    def factor(self, f: Poly) -> Factors:
        if self.dimension > 1 or degree(f) == 1:
            return super().factor(f)
        factors = dense(f, Z).factor()[1]
        return in_order([(self.frame.join((g / g.leading_coefficient()).coeffs()), m) for g, m in factors])

    def adjoin(self, irreducible: Poly) -> tuple[FieldMap, Poly]:
        frame = self.frame
        if degree(irreducible) == 1:
            return self.identity, frame.z - irreducible
        if self.dimension == 1:
            return FieldMap(self, NumberField(rename(irreducible, {Z: A}))), frame.a
        # The new generator is root + n a, for an n such that its powers are a basis.
        n = degree(irreducible) * self.dimension
        for shift in self.shifts():
            powers = [frame.one]
            for _ in range(n):
                powers.append(self.reduce(powers[-1] * (frame.z + shift) % irreducible))
            try:
                solution = self._matrix(powers[:n], n).solve(self._matrix([-powers[n], frame.a], n))
            except ZeroDivisionError:
                continue
            modulus, generator = (frame.join(column, A) for column in solution.transpose().tolist())
            field = NumberField(modulus + frame.a**n)
            return FieldMap(self, field, generator), frame.a - substitute(shift, A, generator, field.reduce)
        raise AssertionError("a separable extension is simple")

    def _matrix(self, columns: list[Poly], rows: int) -> fmpq_mat:
        """The coordinates of some polynomials in z and a."""
        matrix = fmpq_mat(rows, len(columns))
        for j, column in enumerate(columns):
            for monomial, c in column.terms():
                matrix[int(monomial[Z] * self.dimension + monomial[A]), j] = c
        return matrix


QQ = NumberField(prime_frame(0).a)
