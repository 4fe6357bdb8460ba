"""All the conjugates of a root, over one field.

A conjugate is the image under an embedding that sends each generator of the residue field to a root of its
relation, and t^(1/e) to a multiple by a root of unity. Hensel's lemma lifts these roots, since the ring is tame.
"""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy

from skeldsl.algebra.fields import FieldMap, ResidueField
from skeldsl.algebra.finite_fields import FiniteField
from skeldsl.algebra.function_fields import FunctionField
from skeldsl.algebra.variables import PI, A, Poly, Z, coefficients, degree, power, rename, substitute
from skeldsl.errors import OutOfReach
from skeldsl.local.roots import Root
from skeldsl.valued.ring import Embedding, Series, ValuationRing

MAX_SPLITTING_DEGREE = 24


def adjoin_within_limit(field: ResidueField, factor: Poly) -> tuple[FieldMap, Poly]:
    n = field.dimension * degree(factor)
    if n > MAX_SPLITTING_DEGREE and degree(factor) > 1 and not isinstance(field, FiniteField):
        raise OutOfReach(
            f"to list these roots one by one takes a field of degree at least {n}, "
            f"and the limit is {MAX_SPLITTING_DEGREE}",
            "over a finite field of constants there is no such limit: try `over(f, GF(10007)((t)))`",
        )
    return field.adjoin(factor)


def conjugates(root: Root) -> list[Root]:
    """The root itself comes first."""
    splitting = _Splitting(root)
    while True:
        try:
            found = list(splitting.images())
        except _Enlarged:
            continue
        larger = splitting.larger
        every = (larger.series(root.series, root.known), *found)
        roots = [Root(root.embedding.then(larger), series, root.known) for series in every]
        return list({str(each.terms): each for each in roots}.values())


class _Enlarged(Exception):
    """The ring has grown, so the images that were found so far must be found again."""


class _Splitting:
    """A ring that grows until it holds every conjugate."""

    def __init__(self, root: Root) -> None:
        self.root, self.larger = root, root.ring.identity
        self.precision = max(root.known - root.series.shift, 1)
        field = root.ring.residue_field
        # Residual roots that are known are divided out, since factoring over a large field is slow.
        self._known = [field.frame.gens[generator] for generator, _ in field.relations]

    @property
    def ring(self) -> ValuationRing:
        return self.larger.target

    def _reduce(self, a: Poly) -> Poly:
        return self.ring.reduce_modulo(a, self.precision)

    def _require(self, inclusion: FieldMap, *roots: Poly) -> None:
        if inclusion.target is not inclusion.source:
            self.larger = self.larger.then(self.ring.extend(inclusion))
            self._known = [*map(inclusion, self._known), *roots]
            raise _Enlarged
        self._known += roots

    def _residual_roots(self, f: Poly) -> list[Poly]:
        field, roots = self.ring.residue_field, []
        for root in self._known:
            quotient, remainder = map(field.reduce, divmod(f, field.frame.z - root))
            if not remainder:
                f = quotient
                roots.append(root)
        for factor, _ in field.factor(f) if degree(f) > 0 else ():
            inclusion, root = adjoin_within_limit(field, factor)
            self._require(inclusion, root)
            roots.append(root)
        return roots

    def _roots(self, equation: list[Poly]) -> Iterator[Poly]:
        ring, field = self.ring, self.ring.residue_field
        residual = field.frame.join(map(ring.residue, equation))
        for root in self._residual_roots(residual):
            if ring.frame is field.frame:  # the residue field lies in the ring
                yield root
            else:
                self._require(field.invert(substitute(residual.derivative(Z), Z, root, field.reduce))[0])
                yield ring.newton(equation, ring.lift(root), self.precision)

    def images(self) -> Iterator[Series]:
        frame, n, shift = self.ring.frame, self.root.embedding.index, self.root.series.shift
        turns = list(self._roots([-frame.one, *[frame.zero] * (n - 1), frame.one]))
        field = self.root.ring.residue_field
        for element in self._move_functions(field) if isinstance(field, FunctionField) else self._move_constants():
            for zeta in turns:
                turned = substitute(element, PI, zeta * frame.pi, self._reduce)
                yield Series(self._reduce(turned * power(zeta, shift % n, self._reduce)), shift)

    def _move_constants(self) -> Iterator[Poly]:
        root, above = self.root, self.ring.residue_field
        k, field = root.embedding.source.residue_field.constants, root.ring.residue_field.constants
        equation = rename(field.modulus, {A: Z})
        if k.dimension > 1:
            generator = root.embedding.residue_map(k.generator)
            equation = field.gcd(equation, rename(generator, {A: Z}) - generator)
        # An embedding of a ring in itself is taken for the identity, so the target is a copy.
        target = copy(self.ring)
        for image in self._residual_roots(self.larger.residue_map(equation)):
            embedding = Embedding(root.ring, target, FieldMap(field, above, image), above.frame.one)
            yield embedding.series(root.series, root.known).element

    def _move_functions(self, field: FunctionField) -> Iterator[Poly]:
        def moved(a: Poly, values: dict[int, Poly]) -> Poly:
            return self._reduce(a.compose(*(values.get(i, x) for i, x in enumerate(self.ring.frame.gens))))

        choices: list[dict[int, Poly]] = [{}]
        for w, relation in field.steps:
            equation = coefficients(self.root.ring.lift(relation), w)
            choices = [
                {**values, w: value}
                for values in choices
                for value in self._roots([moved(c, values) for c in equation])
            ]
        element = self.larger(self.root.series.element, self.precision)
        return (moved(element, values) for values in choices)
