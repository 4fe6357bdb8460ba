"""Function fields of curves: towers over k(u), for a number field or a finite field k.

Each generator w_i is integral over k[u] and the generators before it. Denominators are powers of one monic
polynomial h in k0[u], through a variable v with h v = 1. Normal forms are then partial fractions, so common
factors cancel without a gcd. Inverting an element may enlarge h.
"""

from __future__ import annotations

from itertools import count

from skeldsl.algebra import bivariate
from skeldsl.algebra.fields import Constants, FieldMap, ResidueField
from skeldsl.algebra.finite_fields import FiniteField
from skeldsl.algebra.tower import Factors
from skeldsl.algebra.variables import A, Poly, U, V, W, coefficients, degree, leading
from skeldsl.errors import OutOfReach


class FunctionField(ResidueField):
    def __init__(self, constants: Constants, steps: tuple[tuple[int, Poly], ...] = (), inverted: Poly = None) -> None:
        super().__init__(constants.frame, constants.relations + steps, U)
        self._constants = constants
        self.steps = steps
        self.inverted = constants.inverted if inverted is None else inverted
        if not self.inverted.is_one():
            self.moduli.append(self.inverted * self.frame.v - 1)
        # Over these constants FLINT cannot factor for us, and a norm to k0(u) would multiply every degree.
        awkward = constants.dimension > 1 or constants.characteristic > bivariate.LARGEST_PRIME
        self._finite = constants if isinstance(constants, FiniteField) and awkward else None
        if self._finite and steps:
            self.ground = FunctionField(constants)

    @property
    def constants(self) -> Constants:
        return self._constants

    def invert_constant(self, c: Poly) -> Poly:
        return self._constants.invert_constant(c)

    def clear(self, f: Poly) -> tuple[Poly, int]:
        """A polynomial free of v and an exponent n such that f is their product with v^n."""
        n = max(degree(f, V), 0)
        return (self.reduce(f * self.inverted**n) if n else f), n

    def factor(self, f: Poly) -> Factors:
        return super().factor(self.clear(f)[0])

    def _norm_step(self, f: Poly, generator: int, relation: Poly) -> Poly:
        if generator == A:
            return self._constants._norm_step(f, generator, relation)
        return super()._norm_step(f, generator, relation)

    def gcd(self, f: Poly, g: Poly) -> Poly:
        """Over a number field, by interpolation in u. Euclid's algorithm would take a norm at each step."""
        if self.characteristic or self.steps or not (f and g) or (self.is_rational(f) and self.is_rational(g)):
            return super().gcd(f, g)
        f, g = (f, self.primitive(g)) if degree(f) >= degree(g) else (g, self.primitive(f))
        common, nodes, least = self.frame.zero, self.frame.one, degree(g)
        for n in count(1):
            top = leading(g).subs({U: n})
            if not top or degree(value := self._constants.gcd(f.subs({U: n}), g.subs({U: n}))) > least:
                continue
            if degree(value) < least:
                common, nodes, least = self.frame.zero, self.frame.one, degree(value)
            correction = top * value - common.subs({U: n})
            common, nodes = common + correction * nodes / nodes.subs({U: n}), nodes * (self.frame.u - n)
            if least == 0 or not (correction or self.divide(g, common)[1] or self.divide(f, common)[1]):
                break
        return self.primitive(common) if least else self.frame.one

    def _split(self, f: Poly) -> Factors:
        factors = bivariate.factor(self._finite, f) if self._finite and not self.steps else None
        return factors or super()._split(f)

    def primitive(self, f: Poly) -> Poly:
        """Over a finite field k, the leading coefficient is a monic polynomial in k[u] of least degree."""
        if not self._finite:
            return super().primitive(f)
        if self.steps:
            f = self.reduce(f * self.cofactor(leading(f), to_ground=True))
        if degree(leading(f), U) > 0:
            f = bivariate.without_content(self._finite, f)
        top = leading(leading(f), U)
        return f if top.is_one() else self.reduce(f * self.invert_constant(top))

    def invert(self, c: Poly) -> tuple[FieldMap, Poly]:
        numerator, n = self.clear(c)
        cofactor = self.cofactor(numerator)
        norm = self.reduce(numerator * cofactor)
        cofactor *= self.inverted**n
        if norm.is_one():
            return self.identity, self.reduce(cofactor)
        inverted, exponent = self.inverted, 0
        for g, multiplicity in norm.factor_squarefree()[1]:
            inverted *= g / g.gcd(inverted) / g.leading_coefficient()
            exponent = max(exponent, multiplicity)
        field = self if inverted == self.inverted else FunctionField(self._constants, self.steps, inverted)
        return FieldMap(self, field), field.reduce(cofactor * (inverted**exponent / norm) * self.frame.v**exponent)

    def adjoin(self, irreducible: Poly) -> tuple[FieldMap, Poly]:
        """The new generator is the root times the leading coefficient."""
        *lower, top = coefficients(irreducible)
        inclusion, inverse = self.invert(top)
        n = len(lower)
        if n == 1:
            return inclusion, inclusion.target.reduce(-lower[0] * inverse)
        if len(self.steps) == len(W):
            raise OutOfReach(f"the roots need a tower of more than {len(W)} algebraic functions, which is the limit")
        w = W[len(self.steps)]
        relation = self.frame.join([c * top ** (n - 1 - i) for i, c in enumerate(lower)] + [1], w)
        field = FunctionField(self._constants, (*self.steps, (w, relation)), inclusion.target.inverted)
        return FieldMap(self, field), self.frame.gens[w] * inverse
