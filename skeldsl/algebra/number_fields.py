"""Number fields, each presented by one generator over QQ."""

from __future__ import annotations

from flint import fmpq_poly

from skeldsl.algebra.fields import Constants, FieldMap
from skeldsl.algebra.tower import Factors, in_order
from skeldsl.algebra.variables import A, Poly, Z, coefficients, degree, prime_frame, rename, substitute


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
        # The new generator is root + n a. The old one is the common root of its modulus and `shifted`.
        for shift in self.shifts():
            shifted = self.translate(irreducible, -shift)
            norm = self.primitive(self.norm(shifted))
            if norm.gcd(norm.derivative(Z)).is_one():
                break
        field = NumberField(rename(norm, {Z: A}))
        common = field.gcd(rename(self.modulus, {A: Z}), field.reduce(rename(shifted, {A: Z, Z: A})))
        generator = -coefficients(common)[0]
        return FieldMap(self, field, generator), frame.a - substitute(shift, A, generator, field.reduce)


QQ = NumberField(prime_frame(0).a)
