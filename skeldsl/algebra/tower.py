"""Towers of fields, and the greatest common divisors and factors of polynomials over them.

Setting. The field is k0(s)[g_1, ..., g_n] modulo one monic irreducible relation for each generator, where k0 is
QQ or GF(p) and the transcendental s may be absent. Every step is separable. Arithmetic is free of fractions, so
a polynomial in z stands for all its nonzero multiples, and `primitive` picks one of them.

Factoring is Trager's: after a shift of z, the irreducible factors of f match those of its norm to k0(s).
"""

from collections.abc import Iterator
from itertools import count

from skeldsl.algebra.variables import A, Frame, Poly, Z, coefficients, degree, leading, power, substitute

Factors = list[tuple[Poly, int]]


def in_order(factors: Factors) -> Factors:
    """Sort factors, so that no result depends on FLINT's random choices."""
    return sorted(factors, key=lambda pair: (degree(pair[0]), str(pair[0]))) if len(factors) > 1 else factors


class Tower:
    def __init__(self, frame: Frame, relations: tuple[tuple[int, Poly], ...], transcendental: int | None) -> None:
        """`relations` lists the generators with their relations, from the bottom up."""
        self.frame = frame
        self.characteristic = frame.characteristic
        self.relations = relations
        self.transcendental = transcendental
        self.moduli = [relation for _, relation in reversed(relations)]
        self.ground: Tower | None = None  # a field of the tower, above k0(s), over which factoring is quick
        self.dimension = 1
        for generator, relation in relations:
            self.dimension *= degree(relation, generator)

    def reduce(self, f: Poly) -> Poly:
        """The normal form."""
        for modulus in self.moduli:
            f %= modulus
        return f

    def power(self, c: Poly, n: int) -> Poly:
        return power(c, n, self.reduce)

    def translate(self, f: Poly, c: Poly) -> Poly:
        """f(z + c)."""
        return substitute(f, Z, self.frame.z + c, self.reduce)

    def is_rational(self, f: Poly) -> bool:
        """Whether f is free of the generators."""
        degrees = f.degrees()
        return all(degrees[generator] <= 0 for generator, _ in self.relations)

    @property
    def _above_ground(self) -> tuple[tuple[int, Poly], ...]:
        return self.relations[len(self.ground.relations) :] if self.ground else self.relations

    def norm(self, f: Poly) -> Poly:
        """The norm to `ground`, or to k0(s)."""
        for generator, relation in reversed(self._above_ground):
            f = self._norm_step(f, generator, relation)
        return f

    def _norm_step(self, f: Poly, generator: int, relation: Poly) -> Poly:
        if degree(f, generator) <= 0:
            return self.power(f, degree(relation, generator))
        return self.reduce(relation.resultant(f, generator))

    def invert_constant(self, c: Poly) -> Poly:
        """The inverse of a nonzero polynomial in a alone."""
        raise NotImplementedError

    def cofactor(self, c: Poly, to_ground: bool = False) -> Poly:
        """For nonzero c, an element whose product with c is a monic polynomial in k0[s], or lies in `ground`."""
        cofactor = self.frame.one
        for generator, relation in reversed(self._above_ground if to_ground else self.relations):
            if generator == A and degree(c, A) > 0:
                # Most often c is a constant times a polynomial over k0, and then this spares us a norm.
                unit = self.invert_constant(c if self.transcendental is None else leading(c, self.transcendental))
                c, cofactor = self.reduce(c * unit), self.reduce(cofactor * unit)
            if degree(c, generator) > 0:
                # c is a root of its characteristic polynomial, so it divides the constant term.
                constant, *higher = coefficients(self._norm_step(self.frame.z - c, generator, relation))
                quotient = substitute(self.frame.join(higher), Z, c, self.reduce)
                c, cofactor = -constant, self.reduce(cofactor * quotient)
        return cofactor / c.leading_coefficient()

    def primitive(self, f: Poly) -> Poly:
        """The multiple of f whose leading coefficient is a monic polynomial in k0[s] of least degree."""
        if (self.relations or self.transcendental is not None) and not (top := leading(f)).is_constant():
            f = self.reduce(f * self.cofactor(top))
            top = leading(f)
            if not top.is_constant():
                f /= f.gcd(top)
        scalar = f.leading_coefficient()
        return f if scalar == 1 else f / scalar

    def divide(self, f: Poly, g: Poly) -> tuple[Poly, Poly]:
        """The quotient and remainder of a multiple of f by a primitive g."""
        top, n = leading(g), degree(g)
        quotient = self.frame.zero
        while (m := degree(f)) >= n:
            term = leading(f) * self.frame.z ** (m - n)
            f, quotient = self.reduce(f * top - term * g), quotient * top + term
        return quotient, f

    def quotient(self, f: Poly, g: Poly) -> Poly:
        """f / g, for a primitive divisor g."""
        return self.primitive(f / g if self.is_rational(f) and self.is_rational(g) else self.divide(f, g)[0])

    def gcd(self, f: Poly, g: Poly) -> Poly:
        if self.is_rational(f) and self.is_rational(g):
            return self.primitive(f.gcd(g))
        while g:
            g = self.primitive(g)
            f, g = g, self.divide(f, g)[1]
        return self.primitive(f)

    def squarefree(self, f: Poly) -> Factors:
        """Coprime squarefree polynomials of positive degree, with exponents, whose product is f."""
        if self.is_rational(f):
            return [(self.primitive(g), m) for g, m in f.factor_squarefree()[1] if degree(g) > 0]
        # The norm supplies a squarefree multiple of the radical in every characteristic. The derivative does not.
        radical = self.frame.one
        for g, _ in self.norm(f).factor_squarefree()[1]:
            if degree(g) > 0:
                radical *= g
        factors, layer = [], self.gcd(radical, f)
        for multiplicity in count(1):
            if degree(layer) == 0:
                break
            f = self.quotient(f, layer)
            deeper = self.gcd(f, layer)
            if degree(deeper) < degree(layer):
                factors.append((self.quotient(layer, deeper), multiplicity))
            layer = deeper
        return factors

    def factor(self, f: Poly) -> Factors:
        """The primitive irreducible factors of f, with their multiplicities."""
        f = self.primitive(f)
        n = degree(f)
        if n == 1:
            return [(f, 1)]
        if self.relations and self.frame.constant(n):
            *_, second, top = coefficients(f)
            linear = self.primitive(n * top * self.frame.z + second)
            if self.power(linear, n) == f:
                return [(linear, n)]
        return in_order(self._split(f))

    def _split(self, f: Poly) -> Factors:
        if not self.relations:
            return [(self.primitive(g), m) for g, m in f.factor()[1] if degree(g) > 0]
        return next(factors for shift in self.shifts() if (factors := self._trager(f, shift)))

    def shifts(self) -> Iterator[Poly]:
        """Combinations of the generators, all but finitely many of which separate conjugates."""
        p = self.characteristic
        for n in count(1):
            if p and n >= p and self.transcendental is not None:
                c = self.frame.join([n // p**i % p for i in range(n.bit_length())], self.transcendental)
            else:
                c = self.frame.constant(n)
            yield sum(c ** (i + 1) * self.frame.gens[generator] for i, (generator, _) in enumerate(self._above_ground))

    def _trager(self, f: Poly, shift: Poly) -> Factors | None:
        """The factors of f, or None if this shift leaves two conjugates of its roots equal."""
        shifted = self.translate(f, -shift)
        if self.ground:
            norms, dimension = self.ground.factor(self.norm(shifted)), self.dimension // self.ground.dimension
        else:
            norms, dimension = [(g, m) for g, m in self.norm(shifted).factor()[1] if degree(g) > 0], self.dimension
        if any(degree(g) % dimension for g, _ in norms):
            return None
        if len(norms) == 1 and norms[0][1] == 1:
            return [(f, 1)]
        factors = []
        for norm, multiplicity in norms:
            factor = self.gcd(norm, shifted)
            if degree(factor) * dimension != degree(norm):
                return None
            factors.append((self.primitive(self.translate(factor, shift)), multiplicity))
        return factors
