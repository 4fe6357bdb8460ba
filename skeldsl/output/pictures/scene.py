"""What a picture consists of, and how its labels find room.

A point is a complex number, in typographic points, with the imaginary axis running down the page.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import ceil, floor
from typing import Literal

from skeldsl.output.pictures.lettering import FONT_SIZE, text_size

Ink = Literal["black", "grey", "pale", "white"]
LIGHTNESS: dict[Ink, int] = {"black": 0, "grey": 42, "pale": 94, "white": 100}  # per cent

Bezier = tuple[complex, complex, complex, complex]


def segment(a: complex, b: complex) -> Bezier:
    return a, (2 * a + b) / 3, (a + 2 * b) / 3, b


def is_straight(arc: Bezier) -> bool:
    return all(abs(p - q) < 0.01 for p, q in zip(arc, segment(arc[0], arc[3]), strict=True))


@dataclass(frozen=True)
class Box:
    """An upright rectangle. `half` leads from its centre to its lower right corner."""

    centre: complex
    half: complex

    def gap(self, other: "Box") -> float:
        """The room between two boxes, along the axis that parts them best. It is negative if they overlap."""
        apart, reach = self.centre - other.centre, self.half + other.half
        return max(abs(apart.real) - reach.real, abs(apart.imag) - reach.imag)


@dataclass(frozen=True)
class Stroke:
    arcs: tuple[Bezier, ...]
    width: float = 0.8
    ink: Ink = "black"

    def samples(self) -> list[complex]:
        """Points along the stroke, about 3 apart."""
        points = [self.arcs[0][0]]
        for a, b, c, d in self.arcs:
            n = ceil((abs(b - a) + abs(c - b) + abs(d - c)) / 3)
            for t in (k / n for k in range(1, n + 1)):
                points.append((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)
        return points


@dataclass(frozen=True)
class Dot:
    centre: complex
    radius: float = 2.1
    ink: Ink = "black"
    hollow: bool = False

    @property
    def box(self) -> Box:
        return Box(self.centre, self.radius * (1 + 1j))


@dataclass(frozen=True)
class Label:
    """A formula. A `backed` label hides the lines behind it."""

    centre: complex
    text: str
    ink: Ink = "black"
    backed: bool = False

    @property
    def box(self) -> Box:
        return Box(self.centre, text_size(self.text) / 2)

    @property
    def baseline(self) -> complex:
        return self.centre + 0.3j * FONT_SIZE


@dataclass
class Scene:
    """The parts of a picture, in the order in which they are painted."""

    title: str
    bands: list[Box] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def add_vertex(self, centre: complex, genus: int = 0, ink: Ink = "black") -> None:
        """A dot, or a circle around its genus if that is positive."""
        if genus:
            self.dots.append(Dot(centre, 3.4 + text_size(str(genus)).real / 2, ink, hollow=True))
            self.labels.append(Label(centre, str(genus), ink))
        else:
            self.dots.append(Dot(centre, ink=ink))

    def bounds(self, margin: float = 0) -> Box:
        boxes = [*self.bands, *(part.box for part in self.dots), *(part.box for part in self.labels)]
        points = [box.centre + sign * box.half for box in boxes for sign in (1, -1)]
        points += [point for stroke in self.strokes for point in stroke.samples()]
        low = complex(min(p.real for p in points), min(p.imag for p in points))
        high = complex(max(p.real for p in points), max(p.imag for p in points))
        return Box((low + high) / 2, (high - low) / 2 + margin * (1 + 1j))

    def label_strokes(self, texts: Sequence[tuple[Stroke, str]]) -> None:
        """Write each text by its stroke, clear of all dots and labels, and of other strokes if there is room."""
        room = _Room(self)
        for stroke, text in sorted(texts, key=lambda pair: len(pair[0].samples())):
            label = room.place(stroke, text)
            room.occupy(label.box)
            self.labels.append(label)


class _Room:
    """What is where, indexed by the squares of a coarse grid."""

    _SQUARE = 16

    def __init__(self, scene: Scene) -> None:
        self.boxes: dict[tuple[int, int], list[Box]] = defaultdict(list)
        self.ink: dict[tuple[int, int], list[tuple[complex, Stroke]]] = defaultdict(list)
        for box in [*(dot.box for dot in scene.dots), *(label.box for label in scene.labels)]:
            self.occupy(box)
        for stroke in scene.strokes:
            for p in stroke.samples() if stroke.ink != "pale" else []:
                self.ink[floor(p.real / self._SQUARE), floor(p.imag / self._SQUARE)].append((p, stroke))

    def occupy(self, box: Box) -> None:
        for square in self._squares(box, 1):
            self.boxes[square].append(box)

    def place(self, stroke: Stroke, text: str) -> Label:
        """Beside the stroke if no other one is near enough to claim the text, and else on the stroke itself."""
        half = text_size(text) / 2
        steps = list(pairwise(stroke.samples()))
        middle = (len(steps) - 1) / 2
        best: tuple[float, Label] | None = None
        away = 0.0
        while best is None:
            for k in sorted(range(len(steps)), key=lambda k: abs(k - middle)):
                off_centre = 2 * abs(k - middle) / len(steps)
                if best and best[0] <= off_centre:
                    break
                p, q = steps[k]
                normal = -1j * (q - p) / abs(q - p)
                reach = abs(normal.real) * half.real + abs(normal.imag) * half.imag + 1.8 + away
                for side, cost in (1, 0), (-1, 0.06), (0, 0.7):
                    box = Box((p + q) / 2 + side * reach * normal, half)
                    if self._is_free(box):
                        cost += off_centre + self._crowding(box, stroke, beside=bool(side))
                        if best is None or cost < best[0]:
                            best = cost, Label(box.centre, text, stroke.ink, backed=not side)
            away += 4
        return best[1]

    def _is_free(self, box: Box) -> bool:
        return all(box.gap(other) >= 1 for square in self._squares(box, 1) for other in self.boxes.get(square, ()))

    def _crowding(self, box: Box, own: Stroke, beside: bool) -> float:
        """High where another stroke comes close. A little counts from afar, so that labels go to the open side."""
        clear, gap = 8 if beside else 1, float(self._SQUARE)
        for square in self._squares(box, gap):
            for p, stroke in self.ink.get(square, ()):
                distance = box.gap(Box(p, 0))
                if stroke is not own or (beside and distance < 0):
                    gap = min(gap, distance)
        return max(clear - gap, 0) / 2 + (self._SQUARE - gap) / 80

    def _squares(self, box: Box, margin: float) -> Iterator[tuple[int, int]]:
        low, high = ((box.centre + sign * (box.half + margin * (1 + 1j))) / self._SQUARE for sign in (-1, 1))
        for i in range(floor(low.real), floor(high.real) + 1):
            for j in range(floor(low.imag), floor(high.imag) + 1):
                yield i, j
