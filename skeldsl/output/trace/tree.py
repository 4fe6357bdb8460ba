"""The trace of `separate`: one run over the base field, in which each side where roots part is a vertex."""

from skeldsl.geometry.skeleton import Tree
from skeldsl.geometry.tree import Separation
from skeldsl.output.terminal import distance_text
from skeldsl.output.texts import conjugate_of, counted
from skeldsl.output.trace.document import Detail, Item, Line, Trace, note, some
from skeldsl.output.trace.scribe import Scribe
from skeldsl.output.trace.script import Script
from skeldsl.output.trace.steps import Telling, legend
from skeldsl.puiseux.steps import Branch, Cluster, Rest, Side


def named(name: str, point: str) -> str:
    """`name = point`, for the text of a centre or a point of the tree."""
    number = conjugate_of(point)
    series, where, relations = point.removesuffix(number).rstrip().partition(" where ")
    return f"`{name} = {series}`" + f", where `{relations}`" * bool(where) + f" {number}".rstrip()


def disk_text(tree: Tree, vertex: int) -> str:
    argument, centre = distance_text(tree.vertices[vertex].centre)
    return f"`v({argument}) ≥ {tree.vertices[vertex].radius}`" + f" with {named('c', centre)}" * bool(centre)


def trace_tree(tree: Tree, source: Separation, detail: Detail, vertex: int | None) -> Trace:
    field, cluster = source.field, source.cluster
    conjugates: dict[Side, list[int]] = {}
    for i, node in enumerate(source.nodes):
        if node.side:
            conjugates.setdefault(node.side, []).append(i)
    outcomes: dict[Side | Branch | Rest, Line] = {}
    for side, (first, *others) in conjugates.items():
        text = f"D{first}, the disk {disk_text(tree, first)}"
        text += f", and its {some(len(others), 'conjugate')} {', '.join(f'D{i}' for i in others)}" * bool(others)
        outcomes[side] = Line("disk", "vertex", text, {"vertices": [first, *others]})
    given = {i for i, divisor in enumerate(source.divisors) if min(divisor.multiplicities) < len(source.polynomials)}
    for leaf in cluster.leaves():
        if leaf.end.owner not in given:
            outcomes[leaf.end] = Line("mark", "remark", "this root is no leg: it marks the centre of an added disk")

    points = len(tree.legs) - 1
    body: list[Item] = [
        note(
            f"The polynomials have {counted(points, 'distinct zero')}. We expand them until they are apart, and follow "
            "one root of each irreducible factor. Each side at which roots part gives a vertex of the tree."
        ),
        *legend(detail),
    ]
    only = None if vertex is None else _way_to(cluster, source.nodes[vertex].side)
    if cluster.size:
        script = Script(Scribe(field, detail), source.ring, field.symbol, field.symbol_e, {})
        body += Telling(detail, "x", outcomes=outcomes, only=only).tell(cluster, script)
    for i, node in enumerate(source.nodes):
        if not node.side and vertex in (None, i):
            body.append(note(f"The vertex D{i}, the disk {disk_text(tree, i)}, is added: no roots part there."))
    return Trace(f"Separating {counted(points, 'point')} and infinity over {field}", tree.field, body)


def _way_to(cluster: Cluster, goal: Side | None) -> set[Side]:
    """The sides that are taken on the way to one of them."""
    for leaf in cluster.leaves():
        sides = [side for _, side, _ in leaf.path]
        if goal and goal in sides:
            return set(sides[: sides.index(goal) + 1])
    return set()
