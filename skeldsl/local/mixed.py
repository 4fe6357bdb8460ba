"""The mixed Newton-Puiseux algorithm (Helminck, Algorithm 2): the roots over an annulus as series in two variables.

Setting. Over a < v(x - c) < b put x = c + t^a u^N and u v = t^(1/e), where N = e (b - a). For a suitable e the
roots lie in the regular local ring R[[u, v]] / (u v - t^(1/e)), up to a monomial. The outer end is v = 0, and
the inner end is u = 0. So u^i v^j has valuation j / e at the outer end, and i / e at the inner one.

The m-adic order i + j is the Gauss valuation of the middle circle of the annulus, where u = rho U and v = rho / U.
Algorithm 1 there has digits that are Laurent polynomials in U, and these are the homogeneous parts of the series.
The p-adic series, in powers of v alone or u alone, are those of `local.etale`.

The hypotheses are those of `local.annuli`.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, prod

from skeldsl.algebra.fields import FieldMap
from skeldsl.algebra.function_fields import FunctionField
from skeldsl.algebra.text import power_text, product_text, sum_text
from skeldsl.algebra.tower import Factors, in_order
from skeldsl.algebra.variables import Poly, U, coefficients, degree
from skeldsl.errors import InputError, certify
from skeldsl.geometry.disks import Annulus
from skeldsl.local.annuli import Label, Monodromy, key
from skeldsl.local.etale import Box, EndExpansion, Terms, bound, monomials, two_variable_terms
from skeldsl.local.roots import Root
from skeldsl.local.runs import Run
from skeldsl.local.spelling import Spelling, where
from skeldsl.valued.polynomial import Polynomial

ENDS = ("outer", "inner")


@dataclass(frozen=True)
class AdicSeries:
    """A root in powers of u alone or v alone. `relations` define its algebraic functions, and fix their branches."""

    series: str
    relations: tuple[str, ...]

    def __str__(self) -> str:
        return where(self.series, self.relations)


@dataclass(frozen=True)
class MixedExpansion:
    """A root modulo (u^i, v^j) for the `height` (i, j), or exactly if that is None."""

    series: str
    relations: tuple[str, ...]
    terms: tuple[tuple[int, int, str], ...]
    height: tuple[int, int] | None
    edge: int
    outer: int
    inner: int
    adic: AdicSeries | None

    def __str__(self) -> str:
        return where(self.series, self.relations)


class MixedExpansions(list[MixedExpansion]):
    """All the roots over an annulus, edge by edge."""

    field: str
    annulus: Annulus
    chart: str
    end: str | None
    runs: list[Run]

    def orbits(self, of: str) -> list[list[int]]:
        """The positions of the roots on each "edge", or on each "outer" or "inner" component."""
        owners = [getattr(root, of) for root in self]
        return [[i for i, owner in enumerate(owners) if owner == n] for n in range(max(owners) + 1)]


def puiseux(
    f: Polynomial, annulus: Annulus, height: tuple[Fraction, Fraction] | None = None, end: str | None = None
) -> MixedExpansions:
    """The terms whose valuations at the inner and at the outer end are below the two heights."""
    if end not in (None, *ENDS):
        raise InputError(f'an end of an annulus is "outer" or "inner", not "{end:.40}"')
    return Mixed(Monodromy(f, annulus), height).written(end)


class _Circle(FunctionField):
    """The residue field k(u) of a circle inside the annulus.

    Any two residual roots there differ by a monomial. So around their mean they are the multiples of one power of u,
    and it is enough to factor at u = 1. Over a number field that is far quicker.
    """

    def factor(self, f: Poly) -> Factors:
        f, k, z = self.clear(f)[0], self.constants, self.frame.z
        if self.characteristic or k.dimension == 1 or (n := degree(f)) < 2:
            return super().factor(f)
        *_, second, top = coefficients(f)
        mean = self.reduce(-second * self.inverse(top) / n)
        centred = self.clear(self.translate(f, mean))[0]
        (i, bottom), *higher = ((i, c) for i, c in enumerate(coefficients(centred)) if c)
        B = (degree(bottom, U) - degree(higher[-1][1], U)) // (n - i) if higher else 0
        monomial = self.power(self.frame.u, B)
        roots = [(mean + (z - g) * monomial, m) for g, m in k.factor(centred.subs({U: 1}))]
        factors = [(self.primitive(self.clear(self.reduce(z - root))[0]), m) for root, m in roots]
        product = self.primitive(self.reduce(prod(g**m for g, m in factors)))
        certify(product == self.primitive(f), "residual roots on an annulus differ by monomials")
        return in_order(factors)


class Mixed:
    """The m-adic series of each sheet."""

    def __init__(self, monodromy: Monodromy, height: tuple[Fraction, Fraction] | None) -> None:
        self.monodromy = monodromy
        self.ground = ground = monodromy.ground.enlarged(e=monodromy.e)
        (a, b), e = monodromy.radii, ground.ring.e
        self.N = int((b - a) * e)
        # The first term in which two roots differ has the valuations A + b B and A + a B at the two ends.
        apart = [
            int(e * max((A + r * B for sheet in monodromy.sheets for A, B, _ in sheet.label), default=0)) + 1
            for r in (b, a)
        ]
        wanted = [ceil(h * e) for h in height] if height else apart
        self.shown, self.box = Box(*wanted), Box(*map(max, wanted, apart))

        # Only powers of s = U^(N / n) occur, for n the order of the monodromy, so s is the coordinate of the run.
        gauss, k = ground.functions.target, ground.ring.residue_field.constants
        circle = FieldMap(gauss.residue_field, _Circle(k, inverted=k.frame.u))
        self.middle = ground.functions.then(gauss.extend(circle, index=2))
        self.place = ground.at(self.middle, monodromy.order, int((a + b) * e), f"at v(x - c) = {(a + b) / 2}")
        total = Fraction(self.box.total, 2 * e)
        self.run = self.place.run_to(total, geometric=True) if height else self.place.run(geometric=True, height=total)
        roots = [Root.of(self.place.ring, leaf, total) for leaf in self.run.cluster.leaves()]
        certify(all(root.ring is self.place.ring for root in roots), "the roots are Laurent series on the annulus")
        labelled = {key(self._label(root, roots)): root for root in roots}
        certify(labelled.keys() == {key(s.label) for s in monodromy.sheets}, "the series have the labels of the sheets")
        self.roots = [labelled[key(sheet.label)] for sheet in monodromy.sheets]
        self.terms = [two_variable_terms(root.terms, e, self.N // monodromy.order) for root in self.roots]

    def _label(self, root: Root, roots: list[Root]) -> Label:
        ring, label = root.ring, []
        for other in roots:
            if other is not root:
                difference = root.series.plus(ring, -other.series)
                n = ring.valuation(difference.element) + difference.shift
                (k, g), *more = monomials(difference.leading(ring, n))
                certify(not more, "the difference of two roots has one dominant monomial")
                B = Fraction(k, self.monodromy.order)
                label.append((Fraction(n, ring.e) - B * sum(self.monodromy.radii) / 2, B, g))
        return label

    def written(self, end: str | None = None) -> MixedExpansions:
        ground, monodromy = self.ground, self.monodromy
        spelling = Spelling(ground.f.field, ground.base.residue_map, ground.ring)
        u, v = spelling.fresh("u", "U"), spelling.fresh("v", "V")
        offset = product_text("1", spelling.power(monodromy.radii[0]), power_text(u, self.N))
        chart = f"{ground.around(spelling, offset)}, {u}*{v} = {spelling.power(Fraction(1, ground.ring.e))}"
        result = MixedExpansions()
        result.field, result.annulus, result.end = str(ground.f.field), monodromy.annulus, end
        result.chart, result.runs = where(chart, spelling.relations), [*monodromy.runs, self.run]

        texts = [self._text(spelling, u, v, *pair) for pair in zip(self.roots, self.terms, strict=True)]
        adic: list[AdicSeries | None] = [None] * len(texts)
        if end:
            expansion = EndExpansion(ground, self.middle, monodromy.radii, end == "inner", self.box, (u, v))
            found = [expansion.write(spelling, terms, self.shown) for terms in self.terms]
            adic = [AdicSeries(series, (*relations, *spelling.relations)) for series, relations in found]
            result.runs += expansion.runs
        for sheet, (series, terms, height), series_at_end in zip(monodromy.sheets, texts, adic, strict=True):
            relations = tuple(spelling.relations)
            result.append(
                MixedExpansion(series, relations, terms, height, sheet.edge, sheet.outer, sheet.inner, series_at_end)
            )
        return result

    def _text(
        self, spelling: Spelling, u: str, v: str, root: Root, known: Terms
    ) -> tuple[str, tuple[tuple[int, int, str], ...], tuple[int, int] | None]:
        terms = tuple((i, j, spelling.digit(self.ground.ring, c, {})) for i, j, c in self.shown.cut(known))
        texts = [product_text(c, power_text(u, i), power_text(v, j)) for i, j, c in terms]
        if len(terms) == len(known) and root.is_exact(self.place, 0):
            return sum_text(texts), terms, None
        i, j = self.shown
        return sum_text([*texts, f"O({bound(u, i)}, {bound(v, j)})"]), terms, (i, j)
