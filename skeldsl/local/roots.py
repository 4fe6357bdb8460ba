"""One root as a series in a plain root of the uniformizer, and all its conjugates.

Duval's uniformizer is t^(1/e) times a constant. It keeps the residue field small, but nobody writes series in it.

A conjugate is the image under an embedding that sends each generator of the residue field to a root of its
relation, and t^(1/e) to a multiple by a root of unity. Hensel's lemma lifts these roots, since the ring is tame.
"""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import ceil, floor

from skeldsl.algebra.fields import FieldMap, ResidueField
from skeldsl.algebra.finite_fields import FiniteField
from skeldsl.algebra.function_fields import FunctionField
from skeldsl.algebra.text import number_text
from skeldsl.algebra.variables import PI, A, Poly, Z, coefficients, degree, power, rename, substitute
from skeldsl.errors import OutOfReach
from skeldsl.local.places import Place
from skeldsl.puiseux.notation import Terms, is_root, untwist
from skeldsl.puiseux.steps import Leaf, Rest
from skeldsl.valued.ring import Embedding, Series, ValuationRing

MAX_SPLITTING_DEGREE = 24


@dataclass(frozen=True)
class Root:
    """A root modulo pi^known, which is enough to tell it from every other."""

    embedding: Embedding  # of the ring of the place
    series: Series
    known: int

    @staticmethod
    def of(start: ValuationRing, leaf: Leaf, height: Fraction) -> Root:
        """The root of a leaf, from a run to this height."""
        embedding = leaf.embedding(start)
        e = embedding.target.e
        sides = leaf.cluster.sides if isinstance(leaf.end, Rest) else [leaf.path[-1][1]]
        known = max(ceil(height * e), floor(sides[-1].valuation * e) + 1 if sides else 1)
        plain = untwist(embedding)
        root = Root(embedding.then(plain), plain.series(leaf.approximation[0], known), known)
        return root if embedding.index % 2 else root._positive()

    def _positive(self) -> Root:
        """This root or its conjugate under pi -> -pi, whichever has a plus sign on its first odd term."""
        ring, series = self.ring, self.series
        odd = [c for valuation, c in self.terms if valuation * ring.e % 2]
        if not odd or not number_text(odd[0].leading_coefficient(), ring.residue_field.characteristic).startswith("-"):
            return self
        turned = substitute(series.element, PI, -ring.frame.pi, lambda a: a)
        return replace(self, series=Series(-turned if series.shift % 2 else turned, series.shift))

    @property
    def ring(self) -> ValuationRing:
        return self.embedding.target

    @cached_property
    def terms(self) -> Terms:
        return self.series.terms(self.ring, self.known)

    def is_exact(self, place: Place, owner: int) -> bool:
        """Whether the terms are seen to be the whole root. False proves nothing."""
        if sum(len(c) for _, c in self.terms) > (12 if isinstance(self.ring.residue_field, FunctionField) else 100):
            return False
        equation = place.equation(owner)
        return bool(equation and is_root(equation, self.embedding, self.terms))

    def conjugates(self) -> list[Root]:
        """All of them, this one first, over one field."""
        larger = self.ring.identity
        while True:
            try:
                found = [*_conjugates(self, larger)]
            except _TooSmall as needed:
                larger = larger.then(larger.target.extend(needed.inclusion))
            else:
                break
        base = self.embedding.then(larger)
        roots = [Root(base, series, self.known) for series in (larger.series(self.series, self.known), *found)]
        return list({str(root.terms): root for root in roots}.values())


class _TooSmall(Exception):
    def __init__(self, inclusion: FieldMap) -> None:
        self.inclusion = inclusion


def adjoin_within_limit(field: ResidueField, factor: Poly) -> tuple[FieldMap, Poly]:
    n = field.dimension * degree(factor)
    if n > MAX_SPLITTING_DEGREE and degree(factor) > 1 and not isinstance(field, FiniteField):
        raise OutOfReach(
            f"to list these roots one by one takes a field of degree at least {n}, "
            f"and the limit is {MAX_SPLITTING_DEGREE}",
            "over a finite field of constants there is no such limit: try `over(f, GF(10007)((t)))`",
        )
    return field.adjoin(factor)


def _roots(field: ResidueField, f: Poly) -> Iterator[Poly]:
    for factor, _ in field.factor(f):
        inclusion, root = adjoin_within_limit(field, factor)
        if inclusion.target is not field:
            raise _TooSmall(inclusion)
        yield root


def _lifted_roots(ring: ValuationRing, equation: list[Poly], precision: int) -> Iterator[Poly]:
    field = ring.residue_field
    residual = field.frame.join(map(ring.residue, equation))
    for root in _roots(field, residual):
        if ring.frame is field.frame:  # the residue field lies in the ring
            yield root
            continue
        inclusion, _ = field.invert(substitute(residual.derivative(Z), Z, root, field.reduce))
        if inclusion.target is not field:
            raise _TooSmall(inclusion)
        yield ring.newton(equation, ring.lift(root), precision)


def _conjugates(root: Root, larger: Embedding) -> Iterator[Series]:
    ring, n, shift = larger.target, root.embedding.index, root.series.shift
    precision, frame = max(root.known - shift, 1), ring.frame

    def reduce(a: Poly) -> Poly:
        return ring.truncate(ring.reduce(a), precision)

    turns = list(_lifted_roots(ring, [-frame.one, *[frame.zero] * (n - 1), frame.one], precision))
    if isinstance(ring.residue_field, FunctionField):
        elements = _move_functions(root, larger, precision)
    else:
        elements = _move_constants(root, larger)
    for element in elements:
        for zeta in turns:
            turned = substitute(element, PI, zeta * frame.pi, reduce)
            yield Series(reduce(turned * power(zeta, shift % n, reduce)), shift)


def _move_constants(root: Root, larger: Embedding) -> list[Poly]:
    k, field, above = (
        root.embedding.source.residue_field,
        root.ring.residue_field.constants,
        larger.target.residue_field,
    )
    equation = rename(field.modulus, {A: Z})
    if k.dimension > 1:
        generator = root.embedding.residue_map(k.constants.generator)
        fixed = rename(generator, {A: Z}) - larger.residue_map(generator)
        equation = above.gcd(equation, fixed)
    # An embedding of a ring in itself is taken for the identity, so the target is a copy.
    target, one = copy(larger.target), above.frame.one
    maps = [FieldMap(field, above, image) for image in _roots(above, equation)]
    return [Embedding(root.ring, target, each, one).series(root.series, root.known).element for each in maps]


def _move_functions(root: Root, larger: Embedding, precision: int) -> list[Poly]:
    ring, field = larger.target, root.ring.residue_field
    assert isinstance(field, FunctionField)

    def image(a: Poly, values: dict[int, Poly]) -> Poly:
        moved = a.compose(*(values.get(i, x) for i, x in enumerate(ring.frame.gens)))
        return ring.truncate(ring.reduce(moved), precision)

    choices: list[dict[int, Poly]] = [{}]
    for w, relation in field.steps:
        equation = coefficients(root.ring.lift(relation), w)
        choices = [
            {**values, w: value}
            for values in choices
            for value in _lifted_roots(ring, [image(c, values) for c in equation], precision)
        ]
    element = larger(root.series.element, precision)
    return [image(element, values) for values in choices]
