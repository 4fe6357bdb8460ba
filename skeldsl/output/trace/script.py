"""The elements of one valuation ring as formulas. Each step of the algorithm passes to the script of a larger ring."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from skeldsl.algebra.function_fields import FunctionField
from skeldsl.algebra.text import bracketed, polynomial_text, power_text, product_text, sum_text
from skeldsl.algebra.variables import PI, A, Poly, coefficients, degree
from skeldsl.output.texts import shorten
from skeldsl.output.trace.document import Detail
from skeldsl.output.trace.scribe import Scribe, by_monomial, equation
from skeldsl.valued.padic import PAdicRing, order
from skeldsl.valued.ring import INFINITE, Embedding, Series, ValuationRing

if TYPE_CHECKING:
    from skeldsl.puiseux.notation import Terms

# Short of full detail, a series keeps so many terms at each end, and a polynomial so many characters.
_FIRST, _LAST, _CHARACTERS = 4, 2, 200


@dataclass(frozen=True)
class Script:
    """`symbol` has valuation 1 / `symbol_e`. `names` are those of u and of the algebraic functions above it."""

    scribe: Scribe
    ring: ValuationRing
    symbol: str
    symbol_e: int
    names: Mapping[int, str]
    relations: tuple[str, ...] = ()

    def after(self, embedding: Embedding) -> Script:
        """The script of a larger ring, with the relations of its new names."""
        ring, field = embedding.target, embedding.target.residue_field
        script = replace(self, ring=ring)
        for w, relation in field.steps if isinstance(field, FunctionField) else ():
            if w not in script.names:
                name = self.scribe.free("w", besides=script.names.values())
                script = replace(script, names={**script.names, w: name})
                script = script._knowing(equation(script.polynomial(relation)))
        if _keeps_uniformizer(embedding):
            return script
        used = [self.symbol, *(word for relation in self.relations for word in relation.replace("^", " ").split())]
        script = replace(script, symbol=self.scribe.free("pi", "rho", "tau", besides=used), symbol_e=ring.e)
        if isinstance(ring, PAdicRing):
            twist = script.residue(ring.residue(ring.twist))
            return script._knowing(f"{power_text(script.symbol, ring.e)} = {product_text(twist, str(ring.p))}")
        image = product_text(script.residue(embedding.unit), power_text(script.symbol, embedding.index))
        return script._knowing(f"{self.power(Fraction(1, embedding.source.e))} = {image}")

    def _knowing(self, relation: str) -> Script:
        return replace(self, relations=(*self.relations, relation))

    def power(self, valuation: Fraction) -> str:
        return power_text(self.symbol, valuation * self.symbol_e)

    def residue(self, f: Poly, unknown: str = "z") -> str:
        """An element of the residue field, or a polynomial over it in one unknown."""
        if degree(f) > 0:
            columns = reversed(list(enumerate(coefficients(f))))
            return self._brief(sum_text(product_text(self.residue(c), power_text(unknown, i)) for i, c in columns if c))
        field = self.ring.residue_field
        if isinstance(field, FunctionField) and (cleared := field.clear(f))[1]:
            common = cleared[0].gcd(bottom := field.inverted ** cleared[1])
            top, under = self.residue(cleared[0] / common), self.residue(bottom / common)
            return f"{bracketed(top)}/{f'({under})' if '*' in under else bracketed(under)}"
        return self._brief(
            sum_text(
                product_text(
                    self.scribe.constant(field.constants, c),
                    *(power_text(name, int(monomial[i])) for i, name in self.names.items()),
                )
                for monomial, c in by_monomial(f).items()
            )
        )

    def tidy(self, f: Poly) -> Poly:
        return self.scribe.tidy(self.ring.residue_field.constants, f)

    def polynomial(self, f: Poly, unknown: str = "z") -> str:
        """A polynomial of which only the roots matter."""
        return self.residue(self.tidy(f), unknown)

    def series(self, terms: Terms, *tail: str) -> str:
        """The sum of some terms, and of the texts in `tail`."""

        def written(some: Sequence[tuple[Fraction, Poly]]) -> list[str]:
            return [product_text(self.residue(digit), self.power(valuation)) for valuation, digit in some]

        if len(terms) <= _FIRST + _LAST + 2 or self.scribe.detail == Detail.EVERYTHING:
            return sum_text([*written(terms), *tail])
        return sum_text([*written(terms[:_FIRST]), "...", *written(terms[-_LAST:]), *tail])

    def element(self, series: Series) -> str:
        """An element over the constants, as it is held: a p-adic one has integers in place of digits."""
        ring = self.ring
        if not isinstance(ring, PAdicRing):
            return self.series(series.terms(ring, INFINITE))
        constants, texts = ring.residue_field.constants, []
        for i, c in enumerate(coefficients(series.element, PI)):
            if c:
                k = order(int(c.content()), ring.p)
                names = {} if c.is_constant() else {A: self.scribe.generator(constants)}
                power = self.power(Fraction(i + series.shift, ring.e) + k)
                texts.append(product_text(polynomial_text(c / ring.p**k, names), power))
        return self._brief(sum_text(texts))

    def _brief(self, text: str) -> str:
        return text if self.scribe.detail == Detail.EVERYTHING else shorten(text, _CHARACTERS)


def _keeps_uniformizer(embedding: Embedding) -> bool:
    """Whether the new uniformizer is a root of the old."""
    source, target = embedding.source, embedding.target
    if isinstance(source, PAdicRing) and isinstance(target, PAdicRing):
        same_constants = source.residue_field.constants is target.residue_field.constants
        if source.twist != target.twist or not (same_constants or source.twist.is_constant()):
            return False
    return bool(embedding.unit.is_one())
