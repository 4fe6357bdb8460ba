"""Number fields, each presented by one generator over QQ."""

from __future__ import annotations

from math import prod

from flint import fmpq_mat, fmpq_poly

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

    def _norm_step(self, f: Poly, generator: int, relation: Poly) -> Poly:
        """By interpolation, unless f is sparse. FLINT's resultant is far quicker in one variable than in several."""
        points = prod(self.dimension * int(n) + 1 for n in f.degrees()[:A] if n > 0)
        if self.dimension < 5 or degree(f, A) <= 0 or points > 20_000:
            return super()._norm_step(f, generator, relation)
        modulus = dense(self.modulus, A)

        def norm(g: Poly) -> Poly:
            variable = next((i for i, n in enumerate(g.degrees()[:A]) if n > 0), None)
            if variable is None:
                return self.frame.constant(modulus.resultant(dense(g, A)))
            result, nodes = self.frame.zero, self.frame.one
            for n in range(self.dimension * degree(g, variable) + 1):
                at = {variable: n}
                result += (norm(g.subs(at)) - result.subs(at)) * (nodes / nodes.subs(at))
                nodes *= self.frame.gens[variable] - n
            return result

        return norm(f)

    def gcd(self, f: Poly, g: Poly) -> Poly:
        """The last remainders are not made monic: their inverses would be far larger than the answer."""
        if self.dimension < 4 or not (f and g) or (self.is_rational(f) and self.is_rational(g)):
            return super().gcd(f, g)
        f, g = (f, g) if degree(f) >= degree(g) else (g, f)
        while degree(g) > 0:
            g = self.primitive(g) if degree(g) > 5 or degree(f) > degree(g) + 2 else g
            f, g = g, self.divide(f, g)[1]
        if g:
            return self.frame.one
        *lower, top = coefficients(f)
        multiples = [self.reduce(top * self.frame.a**i) for i in range(self.dimension)]
        quotients = self._matrix(multiples, self.dimension).solve(self._matrix(lower, self.dimension), "dixon")
        return self.frame.join([*(self.frame.join(column, A) for column in quotients.transpose().tolist()), 1])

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
