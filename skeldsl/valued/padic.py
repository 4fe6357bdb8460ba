"""Mixed characteristic: the ring W[pi] / (pi^e - p twist), where W is unramified over Zp and twist is a unit of W.

W is ZZ[a, u, v, w...] modulo lifts of the relations of the residue field, so elements are exact polynomials over
ZZ and sums carry. Where e = 1 the variable pi does not occur. Only embeddings are approximate, since they need
Hensel's lemma.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpz

from skeldsl.algebra.fields import FieldMap, ResidueField
from skeldsl.algebra.function_fields import FunctionField
from skeldsl.algebra.variables import PI, A, Poly, coefficients, integer_frame, power
from skeldsl.valued.ring import EXACT, INFINITE, Embedding, ValuationRing


def order(n: int, p: int | fmpz) -> int:
    """The exponent of p in a nonzero integer."""
    if n % p:
        return 0
    p = fmpz(p)  # its powers grow as long as n, and Python's own integers would be slow with them
    k = 2 * order(n, p * p)
    return k + (n // p**k % p == 0)


class PAdicRing(ValuationRing):
    def __init__(
        self, residue_field: ResidueField, e: int = 1, twist: Poly = None, inverted: Poly = None, modulus: Poly = None
    ) -> None:
        """`inverted` and `modulus` choose the lifts of the inverted polynomial and of the relation of a."""
        self.residue_field = residue_field
        self.frame = frame = integer_frame()
        self.p = residue_field.characteristic
        self.e = e
        self.twist = frame.one if twist is None else twist
        self.inverted = self.lift(residue_field.inverted) if inverted is None else inverted
        self.modulus = self.lift(residue_field.constants.modulus) if modulus is None else modulus
        self._moduli = [frame.pi**e - self.p * self.twist] if e > 1 else []
        self._moduli += [self.modulus if g == A else self.lift(r) for g, r in reversed(residue_field.relations)]
        if not self.inverted.is_one():
            self._moduli.append(self.inverted * frame.v - 1)

    def reduce(self, a: Poly) -> Poly:
        for modulus in self._moduli:
            a %= modulus
        return a

    def valuation(self, a: Poly) -> int:
        if not a:
            return INFINITE
        k = order(a.content(), self.p)
        if self.e == 1:
            return k
        lowest = a % self.p ** (k + 1)
        return k * self.e + int(lowest.monomial(len(lowest) - 1)[PI])

    def uniformizer(self, n: int = 1) -> Poly:
        k, rest = divmod(n, self.e)
        return self.frame.pi**rest * self.p**k * power(self.twist, k, self.reduce)

    def divide(self, a: Poly, n: int) -> Poly:
        return self.shift(a, -n % self.e) / self.p ** -(-n // self.e) if n else a

    def truncate(self, a: Poly, n: int) -> Poly:
        if n >= EXACT:
            return a
        return a % self.p ** -(-n // self.e) if n > 0 else self.frame.zero

    def leading(self, a: Poly, n: int) -> Poly:
        field = self.residue_field
        k, rest = divmod(n, self.e)
        a = a % self.p ** (k + 1)
        if self.e > 1:
            a = a // self.frame.pi**rest % self.frame.pi
        r = field.frame.convert(a / self.p**k if k else a)
        if k and not self.twist.is_one():
            r = field.reduce(r * field.power(self.residue(self.twist), -k))
        return r

    def lift(self, r: Poly) -> Poly:
        # Digits of least size, so that small negative numbers have finite expansions.
        p = self.p
        return self.frame.context.from_dict({m: int(c) - p * (2 * int(c) > p) for m, c in r.terms()})

    def grain(self, elements: Sequence[Poly]) -> int:
        # Digits are packed in machine words, so a few more cost nothing; but each may raise the degree in u.
        return 1 if isinstance(self.residue_field, FunctionField) else 4 * self.e

    def standard(self, residue_field: ResidueField, e: int) -> PAdicRing:
        return PAdicRing(residue_field, e)

    def _above(self, residue_map: FieldMap, unit: Poly, index: int, like: ValuationRing | None) -> PAdicRing:
        source, field = self.residue_field, residue_map.target
        inverted = self.inverted * self.lift(field.inverted / source.inverted)
        same_constants = field.constants is source.constants
        modulus = self.modulus if same_constants else None
        ring = PAdicRing(field, self.e * index, None, inverted, modulus)
        if isinstance(like, PAdicRing) and (
            like.twist.is_constant() or like.residue_field.constants is field.constants
        ):
            twist = like.twist
        elif unit.is_one() and (same_constants or self.twist.is_constant()):
            twist = Embedding(self, ring, residue_map, unit).on_coefficients(self.twist, None, ring.reduce)
        else:
            twist = self.lift(field.reduce(residue_map(self.residue(self.twist)) * field.power(unit, -self.e)))
        return ring if twist.is_one() else PAdicRing(field, ring.e, twist, inverted, modulus)

    def lift_embedding(self, embedding: Embedding, precision: int) -> tuple[Poly, Poly, int]:
        target = embedding.target
        assert isinstance(target, PAdicRing)
        known = INFINITE

        def solve(equation: list[Poly], residue: Poly) -> Poly:
            nonlocal known
            root = target.lift(residue)
            if known >= EXACT and not target.evaluate(equation, root, INFINITE):
                return root
            known = precision
            return target.newton(equation, root, precision)

        generator = embedding.residue_map.generator
        if self.residue_field.constants.dimension == 1:
            generator = None
        elif generator is not None or target.modulus != self.modulus:
            image = target.residue_field.frame.a if generator is None else generator
            generator = solve(coefficients(self.modulus, A), image)
        if self.twist.is_one() and target.twist.is_one() and embedding.unit.is_one():
            return generator, self.frame.one, known
        # pi^e = p twist must hold of the image of pi.
        twist = embedding.on_coefficients(self.twist, generator, target.reduce)
        unit = solve([-twist, *[self.frame.zero] * (self.e - 1), target.twist], embedding.unit)
        return generator, unit, known
