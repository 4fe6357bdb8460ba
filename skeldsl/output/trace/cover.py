"""The trace of `lift`: each disk of the tree with the annulus that leads to it, and then the genera."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from skeldsl.algebra.text import sum_text
from skeldsl.geometry.cover import Cover
from skeldsl.geometry.skeleton import Edge, Leg, Skeleton
from skeldsl.output.terminal import distance_text
from skeldsl.output.texts import conjugate_of, counted, shorten
from skeldsl.output.trace.annulus import edge_line, trace_crossing
from skeldsl.output.trace.directions import parameter, second_stage
from skeldsl.output.trace.document import Detail, Item, Line, Section, Trace, note, some
from skeldsl.output.trace.fibres import Fibres
from skeldsl.output.trace.steps import legend
from skeldsl.output.trace.tree import disk_text, formula

_SHEETS = (
    "On an annulus the roots are called sheets. To expand them there, the algorithm is run again on the residual "
    "factors. After `~` stand the terms that tell a sheet from the others; terms that it shares may be left out."
)
_MODULO = (
    "The cover is computed modulo the prime `q = {}`, which is proved to leave its skeleton unchanged. So the "
    "coefficients in the steps are residues, not exact numbers. Each is written as a simple number with that "
    "residue, or else is given a name such as `k1`."
)


def trace_cover(skeleton: Skeleton, cover: Cover, detail: Detail, vertex: int | None, edge: int | None) -> Trace:
    story, prime = _Story(skeleton, cover, detail), cover.closure.prime
    body: list[Item] = []
    if detail > Detail.RESULTS:
        body += [note(_MODULO.format(prime))] if prime else []
        body += legend(detail) if edge is None else []
        body += [note(_SHEETS)] if vertex is None and skeleton.tree.edges else []
    if vertex is not None:
        body += [story.vertex(vertex), story.genera([vertex])]
    elif edge is not None:
        body.append(story.edge(edge))
    else:
        body += story.whole()
    title = f"Lifting a cover of degree {skeleton.degree} over {skeleton.field}"
    return Trace(title, skeleton.field, body, story.fibres.scribe.meanings, prime)


class _Story:
    def __init__(self, skeleton: Skeleton, cover: Cover, detail: Detail) -> None:
        self.skeleton, self.tree, self.cover, self.detail = skeleton, skeleton.tree, cover, detail
        self.fibres = Fibres(cover, detail)
        self.edges_above: dict[int, list[Edge]] = defaultdict(list)
        self.legs_above: dict[int, list[Leg]] = defaultdict(list)
        self.components_above: dict[int, list[int]] = defaultdict(list)
        self.edges_at: dict[int, list[int]] = defaultdict(list)
        self.legs_at: dict[int, list[int]] = defaultdict(list)
        for edge in skeleton.edges:
            self.edges_above[edge.over].append(edge)
        for leg in skeleton.legs:
            self.legs_above[leg.over].append(leg)
        for i, component in enumerate(skeleton.vertices):
            self.components_above[component.over].append(i)
        for i, below in enumerate(self.tree.edges):
            for end in below.ends:
                self.edges_at[end].append(i)
        for i, ray in enumerate(self.tree.legs):
            self.legs_at[ray.vertex].append(i)

    def whole(self) -> Iterator[Item]:
        first: dict[object, int] = {}
        for i, site in enumerate(self.cover.sites):
            model = first.setdefault(site.node, i)
            like = model if model != i and Detail.RESULTS < self.detail < Detail.EVERYTHING else None
            yield self.vertex(i, like)
            if i:
                yield self.edge(i - 1, like and like - 1)
        genera = self.genera(list(range(len(self.tree.vertices))))
        genera.body.append(self._total())
        yield genera

    def vertex(self, i: int, like: int | None = None) -> Section:
        """`like` is a conjugate vertex, whose steps have been shown."""
        self.fibres.scribe.turn_page()
        body = self.fibres.expansion(self.cover.fibres[i], self.detail if like is None else Detail.RESULTS)
        disk, centre = disk_text(self.tree, i)
        remarks = [f"The centre is {formula(centre)}{', up to conjugacy' * bool(conjugate_of(centre))}."] * bool(centre)
        remarks += [f"This disk is conjugate to D{like}, so its steps are left out."] * (like is not None)
        start: list[Item] = [note(" ".join(remarks))] if remarks else []
        return Section("vertex", f"Vertex D{i}: {disk}", start + body, {"vertex": i})

    def edge(self, i: int, like: int | None = None) -> Section:
        self.fibres.scribe.turn_page()
        below = self.tree.edges[i]
        outer, inner = (self.tree.vertices[end] for end in below.ends)
        names = [f"D{end}" for end in below.ends]
        crossing, (x, definition) = self.cover.crossings[i], distance_text(inner.centre)
        edges: list[Item] = [
            edge_line([f"C{end}" for end in edge.ends], edge.degree, below.length) for edge in self.edges_above[i]
        ]
        if like is not None:
            body = [note(f"This annulus is conjugate to that of edge {like}, so its steps are left out."), *edges]
        elif self.detail == Detail.RESULTS:
            body = edges
        else:
            body = trace_crossing(self.fibres, crossing, "" if definition else x, *names)
            body += [Section("joined", "The pieces, joined up", edges)] * (len(crossing.pieces) > 1)
        annulus = f"`{outer.radius} < v({x}) < {inner.radius}`"
        return Section("edge", f"Edge {i}, from {names[0]} to {names[1]}: {annulus}", body, {"edge": i})

    def genera(self, vertices: list[int]) -> Section:
        self.fibres.scribe.turn_page()
        theorem = note(
            "A component of degree `n` has `2*g - 2 = -2*n + R`, where `R` is the sum of `e - 1` over the "
            "ramification indices `e` of its edges and legs. A simple zero of the discriminant has one `e = 2`."
        )
        return Section("genera", "Genera, by Riemann-Hurwitz", [theorem, *map(self._count, vertices)])

    def _count(self, vertex: int) -> Section:
        """The ramification of the components above one disk, direction by direction."""
        lines: list[Item] = []
        defects: dict[int, list[int]] = defaultdict(list)

        def indices(points: list[tuple[int, int]], copies: int = 1) -> str:
            on: dict[int, list[int]] = defaultdict(list)
            for component, e in sorted(points, key=lambda point: (point[0], -point[1])):
                on[component].append(e)
                defects[component] += [e - 1] * copies * (e > 1)
            if all(e == 1 for _, e in points):
                return ""
            return "; ".join(f"`e = {', '.join(map(str, es))}` on C{component}" for component, es in on.items())

        unramified = {"edge": 0, "leg": 0}
        for i in self.edges_at[vertex]:
            end = self.tree.edges[i].ends.index(vertex)
            if found := indices([(edge.ends[end], edge.degree) for edge in self.edges_above[i]]):
                lines.append(Line("indices", f"edge to D{self.tree.edges[i].ends[1 - end]}", found))
            unramified["edge"] += not found
        for _, group in groupby(self.legs_at[vertex], key=lambda i: id(self.cover.rays[i])):
            legs = list(group)
            found = indices([(leg.vertex, leg.degree) for leg in self.legs_above[legs[0]]], len(legs))
            if found or self.detail == Detail.EVERYTHING:
                lines += self._leg(vertex, legs, found)
            else:
                unramified["leg"] += len(legs)
        if others := " and ".join(counted(n, noun) for noun, n in unramified.items() if n):
            lines.append(Line("indices", "unramified", others))
        if self.detail == Detail.RESULTS:
            lines.clear()
        for i in self.components_above[vertex]:
            genus, n = self.skeleton.vertices[i].genus, self.skeleton.vertices[i].degree
            runs = [(e, len(list(run))) for e, run in groupby(sorted(defects[i], reverse=True))]
            summands = [text for e, m in runs for text in ([str(e)] * m if m <= 4 else [f"{m}*{e}"])]
            text = f"`2*g - 2 = {sum_text([f'-2*{n}', *summands])} = {sum(defects[i]) - 2 * n}`, so `g = {genus}`"
            data = {"component": i, "degree": n, "ramification": sum(defects[i]), "genus": genus}
            lines.append(Line("genus", f"C{i}", text, dict(data)))
        return Section("count", f"Above D{vertex}", lines, {"vertex": vertex})

    def _leg(self, vertex: int, legs: list[int], indices: str) -> Iterator[Item]:
        if self.detail == Detail.RESULTS:
            return
        ray, point = self.cover.rays[legs[0]], shorten(str(self.tree.legs[legs[0]].point)) if legs[0] else "∞"
        simple = f"the simple zero{'s' * bool(legs[1:])} " * (ray.direction is None and bool(indices))
        yield Line(
            "indices", some(len(legs), "leg"), f"{indices or 'unramified'}, at {simple}{formula('x = ' + point)}"
        )
        if ray.direction and self.detail == Detail.EVERYTHING:
            fibres, (u, s) = self.fibres, parameter(self.fibres, ray.direction)
            title = fibres.scribe.explain(f"The expansion at `{fibres.u} = {u}`, with `{fibres.s} = {s}`")
            yield Section("leg", title, second_stage(fibres, self.cover.fibres[vertex], ray.direction, []))

    def _total(self) -> Section:
        skeleton = self.skeleton
        different, n = sum(leg.degree - 1 for leg in skeleton.legs), skeleton.degree
        edges, vertices = len(skeleton.edges), len(skeleton.vertices)
        genera = sum(vertex.genus for vertex in skeleton.vertices)
        graph = f"Betti number `{edges} - {vertices} + 1 = {skeleton.betti}`, and the genera sum to {genera}"
        curve = (
            f"`2*g - 2 = -2*{n} + {different}` from the legs, so `g = {skeleton.genus} = {skeleton.betti} + {genera}`"
        )
        lines: list[Item] = [Line("graph", "graph", graph), Line("curve", "curve", curve, {"genus": skeleton.genus})]
        return Section("total", "In all", lines)
