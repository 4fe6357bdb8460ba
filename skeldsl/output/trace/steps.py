"""One run of the discrete Newton-Puiseux algorithm, told step by step from its records.

A step is a cluster of roots. Its unknown is y at first, and y1, y2, ... after each substitution. Steps refer to
each other by number, so that a deep run needs no deep indentation.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from skeldsl.algebra.text import bracketed, power_text, product_text, sum_text
from skeldsl.algebra.variables import Poly, Z, degree, inflate, power
from skeldsl.output.texts import counted
from skeldsl.output.trace.document import Detail, Drawing, Item, Line, Section, note, some
from skeldsl.output.trace.scribe import equation
from skeldsl.output.trace.script import Script
from skeldsl.puiseux.polygon import NewtonPolygon, lower_hull
from skeldsl.puiseux.steps import Branch, Cluster, Rest, Side, Step
from skeldsl.valued.ring import EXACT

_PRODUCT_DEGREE = 16  # beyond this, the residual polynomials of several inputs are not multiplied out
_ONE_LINE = 61  # characters

_LEGEND = (
    "A Newton polygon has a point `(i, v(a_i))` for each coefficient `a_i`. After a substitution, only the part that "
    "holds the roots in hand is drawn. Polynomials are given up to a scalar."
)


def polygon_of(cluster: Cluster) -> NewtonPolygon:
    """The polygon of the product of the inputs. Where several have sides, only its corners are known."""
    longest, *others = sorted(cluster.polygons, key=len, reverse=True)
    if others and len(others[0]) > 1:
        sides = [(j - i, w - v) for points in cluster.polygons for (i, v), (j, w) in pairwise(lower_hull(points))]
        corners = [longest[0]]
        for width, rise in sorted(sides, key=lambda side: Fraction(side[1], side[0])):
            corners.append((corners[-1][0] + width, corners[-1][1] + rise))
        longest = lower_hull(corners)
    right, up = sum(points[0][0] for points in others), sum(points[0][1] for points in others)
    return NewtonPolygon(tuple((i + right, Fraction(v + up, cluster.ring.e)) for i, v in longest))


def factored_text(factors: list[tuple[str, int]]) -> str:
    if len(factors) == 1 and factors[0][1] == 1:
        return factors[0][0]
    return "*".join(power_text(bracketed(text), m) for text, m in factors)


@dataclass(frozen=True)
class Place:
    """Where a cluster stands in its run: `step` led to it, and was the substitution number `depth`."""

    cluster: Cluster
    script: Script
    depth: int = 0
    step: Step | None = None


def places(cluster: Cluster, script: Script) -> Iterator[Place]:
    """The clusters of a run, in the order in which the algorithm met them."""
    todo = [Place(cluster, script)]
    while todo:
        yield (place := todo.pop())
        for side in reversed(place.cluster.sides):
            for branch in reversed(side.branches):
                if branch.cluster and branch.step:
                    script = place.script.after(branch.step.embedding)
                    todo.append(Place(branch.cluster, script, place.depth + 1, branch.step))


@dataclass
class Telling:
    """The roots are values of `unknown`, and the residual polynomials are in `letter`.

    `outcomes` say what a side or a root has become in the answer. With `only`, the other sides are passed over.
    """

    detail: Detail
    unknown: str
    letter: str = "z"
    outcomes: Mapping[Side | Branch | Rest, Line] = field(default_factory=dict)
    only: Container[Side] | None = None
    _numbers: dict[Cluster, int] = field(default_factory=dict)

    def tell(self, cluster: Cluster, script: Script) -> list[Item]:
        told = list(places(cluster, script))
        self._numbers = {place.cluster: n for n, place in enumerate(told, 1)}
        told = [place for place in told if self.only is None or self._sides(place)]
        if self.detail == Detail.RESULTS:
            return [line for place in told for line in self._results(place)]
        return [self._step(place) for place in told]

    def outline(self, cluster: Cluster, script: Script) -> Iterator[Line]:
        """A geometric run in one line for each side."""
        for place in places(cluster, script):
            script, centre, ring = place.script, place.cluster.centre, place.cluster.ring
            for side in place.cluster.sides:
                term = product_text(self.letter, script.power(side.valuation))
                series = script.series(centre.terms(ring, floor(side.valuation * ring.e) + 1), term, "...")
                residual = factored_text(
                    [(self._factor(script, side, b.factor), b.multiplicity) for b in side.branches]
                )
                text, slope = f"`{self.unknown} = {series}` with `{residual} = 0`", -side.slope / ring.e
                yield script.scribe.line("outline", f"slope {slope}", text, slope=slope, residual=residual)

    def _sides(self, place: Place) -> list[Side]:
        return [side for side in place.cluster.sides if self.only is None or side in self.only]

    def _variable(self, place: Place, further: int = 0) -> str:
        depth = place.depth + further
        return place.script.scribe.free(f"{self.unknown}{depth}", f"{self.unknown}_{depth}") if depth else self.unknown

    def _results(self, place: Place) -> Iterator[Line]:
        for side in self._sides(place):
            for branch in side.branches:
                yield from () if branch.cluster else self._root(place, side, branch)
            yield from self._outcome(side)
        if place.cluster.rest and self.only is None:
            yield from self._rest(place, place.cluster.rest)

    def _outcome(self, record: Side | Branch | Rest) -> list[Line]:
        return [self.outcomes[record]] if record in self.outcomes else []

    def _step(self, place: Place) -> Section:
        cluster, script, number = place.cluster, place.script, self._numbers[place.cluster]
        title = f"Step {number}: the {some(cluster.size, 'root')} "
        if place.step:
            title += f"`{self.unknown} = {self._shared(cluster, script)}`"
            title = script.scribe.explain(title, *script.relations)
        else:
            title += f"`{self.unknown}`"
        polygon, sides = polygon_of(cluster), self._sides(place)
        body: list[Item] = []
        if self.detail >= Detail.DRAWINGS and cluster.sides:
            body.append(Drawing(polygon, sides[0].slope / cluster.ring.e if len(sides) == 1 else None))
        ends = {valuation: pair for (valuation, _), pair in zip(polygon.sides, pairwise(polygon.vertices), strict=True)}
        body += [self._side(place, side, *ends[side.slope / cluster.ring.e]) for side in sides]
        if cluster.rest and self.only is None:
            vanishes = "vanishes" if cluster.rest.known >= EXACT else "vanishes to the precision of the computation"
            body.append(Section("rest", f"The constant term {vanishes}.", [*self._rest(place, cluster.rest)]))
        return Section("step", title, body, {"number": number, "unknown": self._variable(place), "roots": cluster.size})

    def _side(self, place: Place, side: Side, left: tuple[int, Fraction], right: tuple[int, Fraction]) -> Section:
        y, valuation, width = self._variable(place), side.slope / place.cluster.ring.e, right[0] - left[0]
        title = f"Slope `{-valuation}`"
        if self.detail < Detail.DRAWINGS:
            title += " from `({}, {})` to `({}, {})`".format(*left, *right)
        scaled = product_text(place.script.power(valuation), self.letter)
        title += f": {counted(width, 'root')} with `v({y}) = {valuation}`. Put `{y} = {scaled}`."
        body: list[Item] = [*self._residual(place.script, side)]
        body += [line for branch in side.branches if not branch.cluster for line in self._root(place, side, branch)]
        body += self._outcome(side)
        body += [line for branch in side.branches if branch.cluster for line in self._descent(place, side, branch)]
        return Section("side", title, body, {"slope": -valuation, "valuation": valuation, "roots": width})

    def _factor(self, script: Script, side: Side, f: Poly) -> str:
        return script.polynomial(inflate(f, Z, side.power), self.letter)

    def _residual(self, script: Script, side: Side) -> Iterator[Line]:
        """The residual polynomial and its factors: on one line, if it equals their product as it is written."""
        field, line = script.ring.residue_field, script.scribe.line
        product = residual = None
        if len(side.residuals) == 1 or sum(map(degree, side.residuals)) <= _PRODUCT_DEGREE:
            product = residual = field.frame.one
            for f in side.residuals:
                residual = field.reduce(residual * f)
            for branch in side.branches:
                product = field.reduce(product * power(script.tidy(branch.factor), branch.multiplicity, field.reduce))
        whole = self._factor(script, side, residual) if residual else ""
        factors = [(self._factor(script, side, branch.factor), branch.multiplicity) for branch in side.branches]
        factored = factored_text(factors)
        remark = f", as a polynomial in `{self.letter}^{side.power}`" * (side.power > 1)
        data = {"polynomial": whole or factored, "factors": [{"factor": g, "multiplicity": m} for g, m in factors]}
        if len(factors) == 1 and factors[0][1] == 1:
            remark = f", irreducible{remark[1:]}" if degree(side.branches[0].factor) > 1 else ""
            yield line("residual", "residual", f"`{whole}`{remark}", **data)
        elif not residual or (script.tidy(residual) == product and len(whole + factored) <= _ONE_LINE):
            yield line("residual", "residual", f"`{whole}{' = ' * bool(whole)}{factored}`{remark}", **data)
        else:
            yield line("residual", "residual", f"`{whole}`", **data)
            yield line("factors", "factors", f"`{factored}`{remark}")

    def _descent(self, place: Place, side: Side, branch: Branch) -> list[Item]:
        """The way from a multiple factor to the step that takes up its roots."""
        step, cluster = branch.step, branch.cluster
        assert step and cluster
        script, lines = place.script.after(step.embedding), list[Item]()
        line, m = script.scribe.line, branch.multiplicity
        if len(side.branches) > 1 or side in self.outcomes:
            factor = factored_text([(self._factor(place.script, side, branch.factor), m)])
            lines.append(line("factor", "factor", f"`{factor}`"))
        lines += self._extension(place, side, branch, script)
        y, scale, unknown = (
            self._variable(place),
            script.power(side.slope / place.cluster.ring.e),
            self._variable(place, 1),
        )
        value = sum_text([script.residue(step.root), unknown])
        value = value if scale == "1" else f"{scale}*({value})"
        if step.reach > 1:
            name, centre = script.scribe.free("h"), script.element(step.centre)
            text = (
                f"the roots keep sharing terms, so Newton's iteration finds a point in their midst, `{name} = {centre}`"
            )
            lines.append(line("jump", "jump", text, name=name, value=centre))
            y, value = self.unknown, sum_text([name, product_text(script.element(step.scale), unknown)])
        lines.append(line("substitution", "substitute", f"`{y} = {value}`", unknown=y, value=value))
        shared, number, conjugates = self._shared(cluster, script), self._numbers[cluster], side.conjugates(branch)
        roots = f"{m} roots" + f" for each of {conjugates} conjugates" * (conjugates > 1)
        text = f"`{self.unknown} = {shared}` ({roots}: see step {number})"
        return [*lines, line("partial", "so far", text, series=shared, roots=m, conjugates=conjugates, step=number)]

    def _extension(self, place: Place, side: Side, branch: Branch, script: Script) -> list[Line]:
        """What a step adjoins: a residue, a root of the uniformizer, or both."""
        step, before = branch.step, place.script
        assert step
        old, new = before.ring.residue_field.constants, step.ring.residue_field.constants
        root, relations = script.residue(step.root), list(script.relations[len(before.relations) :])
        adjoined = []
        if degree(branch.factor) > 1 and (script.symbol == before.symbol or side.power == 1):
            adjoined.append(f"the root `{self.letter} = {root}`")
        elif degree(branch.factor) > 1:
            adjoined.append(f"a root `{self.letter}^{side.power}` of the factor")
        if script.symbol != before.symbol:
            adjoined.append(f"the uniformizer `{script.symbol}`")
        elif step.embedding.index > 1:
            adjoined.append(f"`{script.power(Fraction(1, step.ring.e))}`")
        if (
            old is not new
            and old.dimension > 1
            and not (old.characteristic and old is script.scribe.base.residue_field)
        ):
            image = script.residue(step.embedding.residue_map(old.generator))
            relations.append(f"{before.residue(old.generator)} = {image}")
        if not adjoined:
            return []
        data = {"e": step.embedding.index, "f": degree(branch.factor), "relations": relations}
        return [script.scribe.line("extension", "extension", "adjoin " + " and ".join(adjoined), *relations, **data)]

    @staticmethod
    def _shared(cluster: Cluster, script: Script) -> str:
        """The terms that all the roots of a cluster have. After a jump, the centre has more."""
        below = ceil(cluster.sides[0].valuation * cluster.ring.e)
        return script.series(cluster.centre.terms(cluster.ring, below), "...")

    def _series(self, place: Place, side: Side, branch: Branch) -> tuple[str, list[str]]:
        """The roots of a simple factor, to which Hensel's lemma applies, and the relations of their coefficients."""
        cluster, script, ring = place.cluster, place.script, place.cluster.ring
        relations = []
        if step := branch.step:
            script, known = script.after(step.embedding), step.scale.shift + step.reach
            series = script.series(step.centre.terms(step.ring, known), script.error(known))
        else:
            residues = ring.residue_field
            if side.conjugates(branch) == 1:
                inclusion, z = residues.adjoin(branch.factor)
                script = script.after(ring.extend(inclusion))
            else:
                inclusion, z = residues.identity, residues.frame.z
                relations.append(equation(self._factor(script, side, branch.factor)))
            terms = [(v, inclusion(c)) for v, c in cluster.centre.terms(ring, floor(side.valuation * ring.e) + 1)]
            digit = inclusion.target.reduce(inclusion(ring.residue(cluster.scale.element)) * z)
            digit += terms.pop()[1] if terms and terms[-1][0] == side.valuation else 0
            last = product_text(script.residue(digit, self.letter) if digit else "0", script.power(side.valuation))
            series = script.series(terms, last, "...")
        return series, [*script.relations, *relations]

    def _root(self, place: Place, side: Side, branch: Branch) -> list[Line]:
        step, lines = branch.step, []
        if step and self.detail > Detail.RESULTS:
            lines += self._extension(place, side, branch, place.script.after(step.embedding))
        how = ", by Newton's iteration" if step and step.reach > 1 else ""
        return lines + self._ending(place, branch, side.conjugates(branch), how, *self._series(place, side, branch))

    def _rest(self, place: Place, rest: Rest) -> list[Line]:
        cluster, script, ring = place.cluster, place.script, place.cluster.ring
        if rest.known < EXACT:
            series = script.series(cluster.centre.terms(ring, rest.known), script.error(rest.known))
        else:
            series = script.element(cluster.centre)
        how = "" if series.endswith("...") or rest.known < EXACT else ", exactly"
        return self._ending(place, rest, 1, how, series, [*script.relations])

    def _ending(self, place: Place, end: Branch | Rest, n: int, how: str, series: str, known: list[str]) -> list[Line]:
        text = place.script.scribe.explain(f"`{self.unknown} = {series}`{how}", *known)
        data = {"series": series, "roots": n, "relations": known}
        return [Line("root", some(n, "root"), text, data), *self._outcome(end)]


def legend(detail: Detail, more: str = "") -> list[Item]:
    return [note(_LEGEND + more)] if detail >= Detail.DRAWINGS else []
