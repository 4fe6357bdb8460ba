"""The expansions above the disks of a cover, with the names that the rest of its trace uses for them."""

from skeldsl.algebra.text import product_text, sum_text
from skeldsl.algebra.variables import U
from skeldsl.geometry.cover import Cover
from skeldsl.geometry.fibre import Component, Fibre
from skeldsl.output.trace.document import Detail, Item, Line
from skeldsl.output.trace.places import Place
from skeldsl.output.trace.residues import ModularScribe
from skeldsl.output.trace.scribe import Scribe
from skeldsl.output.trace.script import Script
from skeldsl.output.trace.steps import Outcomes, Telling
from skeldsl.valued.fields import PAdicField


class Fibres:
    def __init__(self, cover: Cover, detail: Detail) -> None:
        field, closure = cover.f.field, cover.closure
        self.cover, self.detail = cover, detail
        self.scribe = ModularScribe(field, detail, closure.constants) if closure.prime else Scribe(field, detail)
        # The closure of a p-adic field is built from roots of p, whatever uniformizer the field has.
        self.t = str(field.p) if isinstance(field, PAdicField) else field.symbol
        self.u, self.s, self.c = self.scribe.fresh("u", "U"), self.scribe.fresh("s", "S"), self.scribe.fresh("c", "C")
        self.names: dict[Component, str] = {component: f"C{i}" for i, (_, component) in enumerate(cover.components)}

    def script(self, fibre: Fibre) -> Script:
        return Script(self.scribe, fibre.cluster.ring, self.t, 1, {U: self.u})

    def centre(self, fibre: Fibre) -> str:
        """The centre that the expansion used. It may have more terms than the disk needs."""
        site, e = fibre.site, fibre.cluster.ring.e
        if isinstance(self.scribe, ModularScribe):
            self.scribe.meet(site.embedding.residue_map)
        embedding = self.cover.closure.enlarge(site.embedding, fibre.field, e)
        return self.script(fibre).element(embedding.series(site.centre, int(site.node.radius * e) + 1))

    def coordinate(self, fibre: Fibre) -> str:
        step = product_text(self.script(fibre).power(fibre.radius), self.u)
        return step if (centre := self.centre(fibre)) == "0" else sum_text([centre, step])

    def expansion(self, fibre: Fibre, detail: Detail) -> list[Item]:
        """The steps of Algorithm 1 at a disk, and the components that they end in."""
        outcomes: Outcomes = {
            end: Line("component", "component", f"{name}, of degree {n}", {"name": name, "degree": n})
            for end, n in fibre.degrees.items()
            for name in [self.names[end]]
        }
        if detail == Detail.RESULTS:
            return [*outcomes.values()]
        x = self.coordinate(fibre)
        start = self.scribe.line("coordinate", "", f"Put `x = {x}`", value=x)
        return [start, *Telling(Place(fibre.cluster, self.script(fibre)), "y", outcomes=outcomes).steps()]
