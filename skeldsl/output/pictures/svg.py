"""A scene as an SVG file. It brings its own white ground, so it is legible on a dark page."""

from html import escape
from itertools import groupby

from skeldsl.output.pictures.lettering import FONT_SIZE, SCRIPT, runs
from skeldsl.output.pictures.scene import LIGHTNESS, Box, Ink, Label, Scene, Stroke, is_straight
from skeldsl.output.texts import printable

_FONTS = "'Latin Modern Roman', 'CMU Serif', 'Times New Roman', Times, serif"
_PIXELS_PER_POINT = 1.8  # a screen is further from the eye than a page


def to_svg(scene: Scene) -> str:
    page = scene.bounds(margin=8)
    size = 2 * page.half * _PIXELS_PER_POINT
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size.real:.0f}" height="{size.imag:.0f}" role="img"'
        f' viewBox="{_point(page.centre - page.half)} {_point(2 * page.half)}"'
        f' font-family="{_FONTS}" font-size="{FONT_SIZE}" text-anchor="middle" stroke-linecap="round">',
        f"<title>{_text(printable(scene.title))}</title>",
        _rectangle(page, "white"),
        *(_rectangle(band, "pale") for band in scene.bands),
        *map(_path, scene.strokes),
    ]
    for dot in scene.dots:
        paint = f'fill="#ffffff" stroke="{_colour(dot.ink)}" stroke-width="0.7"'
        paint = paint if dot.hollow else f'fill="{_colour(dot.ink)}"'
        lines.append(f'<circle cx="{dot.centre.real:.1f}" cy="{dot.centre.imag:.1f}" r="{dot.radius:.1f}" {paint}/>')
    for label in scene.labels:
        if label.backed:
            lines.append(_rectangle(Box(label.centre, label.box.half + 1), "white"))
        lines.append(_label(label))
    return "\n".join([*lines, "</svg>\n"])


def _text(text: str) -> str:
    return escape(text).encode("ascii", "xmlcharrefreplace").decode()


def _point(p: complex) -> str:
    return f"{p.real:.1f} {p.imag:.1f}"


def _colour(ink: Ink) -> str:
    return "#" + f"{LIGHTNESS[ink] * 255 // 100:02x}" * 3


def _rectangle(box: Box, ink: Ink) -> str:
    corner, size = box.centre - box.half, 2 * box.half
    return (
        f'<rect x="{corner.real:.1f}" y="{corner.imag:.1f}" width="{size.real:.1f}" height="{size.imag:.1f}"'
        f' rx="3" fill="{_colour(ink)}"/>'
    )


def _path(stroke: Stroke) -> str:
    steps = [f"L{_point(arc[3])}" if is_straight(arc) else "C" + " ".join(map(_point, arc[1:])) for arc in stroke.arcs]
    return (
        f'<path d="M{_point(stroke.arcs[0][0])} {" ".join(steps)}"'
        f' fill="none" stroke="{_colour(stroke.ink)}" stroke-width="{stroke.width}"/>'
    )


def _label(label: Label) -> str:
    # Scripts move by `dy`, because not every browser knows `baseline-shift`.
    spans, height = [], 0.0
    for (level, italic), group in groupby(runs(label.text), key=lambda run: (run.level, run.italic)):
        wanted = {1: -0.38, 0: 0, -1: 0.2}[level] * FONT_SIZE
        style = f' dy="{wanted - height:.1f}"' if wanted != height else ""
        back = SCRIPT * FONT_SIZE / 2 if wanted < 0 < height else 0  # a power stands above an index
        style += f' dx="{0.4 - back:.1f}" font-size="{SCRIPT * FONT_SIZE}"' if level else ""
        style += ' font-style="italic"' if italic else ""
        text = _text("".join(run.text for run in group))
        spans.append(f"<tspan{style}>{text}</tspan>" if style else text)
        height = wanted
    place = f'x="{label.baseline.real:.1f}" y="{label.baseline.imag:.1f}"'
    return f'<text xml:space="preserve" {place} fill="{_colour(label.ink)}">{"".join(spans)}</text>'
