"""A scene as a `tikzpicture` that needs no TikZ library and no other package."""

from skeldsl.output.formula import tex_formula, tex_text
from skeldsl.output.pictures.lettering import FONT_SIZE
from skeldsl.output.pictures.scene import LIGHTNESS, Box, Ink, Scene, is_straight

_LARGEST = 8000  # points; TeX has no dimension above 16383, and TikZ adds dimensions


def to_tikz(scene: Scene) -> str:
    page = scene.bounds()
    scale = min(1, _LARGEST / (2 * max(page.half.real, page.half.imag)))

    def point(p: complex) -> str:
        p = (p - page.centre + page.half) * scale
        return f"({p.real:z.1f},{p.imag:z.1f})"

    def rectangle(box: Box, ink: Ink) -> str:
        corners = f"{point(box.centre - box.half)} rectangle {point(box.centre + box.half)}"
        return rf"\fill[{_colour(ink)}, rounded corners={3 * scale:.2g}pt] {corners};"

    lines = [rectangle(band, "pale") for band in scene.bands]
    for stroke in scene.strokes:
        path = point(stroke.arcs[0][0])
        for arc in stroke.arcs:
            path += " -- " if is_straight(arc) else f" .. controls {point(arc[1])} and {point(arc[2])} .. "
            path += point(arc[3])
        lines.append(rf"\draw[{_colour(stroke.ink)}, line width={stroke.width * scale:.2g}pt] {path};")
    for dot in scene.dots:
        command = rf"\draw[{_colour(dot.ink)}, fill=white, line width=0.7pt]"
        command = command if dot.hollow else rf"\fill[{_colour(dot.ink)}]"
        lines.append(f"{command} {point(dot.centre)} circle[radius={dot.radius * scale:.2f}pt];")
    for label in scene.labels:
        if label.backed:
            lines.append(rectangle(Box(label.centre, label.box.half + 1), "white"))
        formula = tex_formula(label.text, stacked=False)
        lines.append(rf"\node[text={_colour(label.ink)}] at {point(label.baseline)} {{${formula}$}};")

    nodes = rf"anchor=base, inner sep=0pt, font=\fontsize{{{FONT_SIZE}}}{{{FONT_SIZE}}}\selectfont"
    nodes += f", scale={scale:.3f}" if scale < 1 else ""
    head = rf"\begin{{tikzpicture}}[x=1pt, y=-1pt, line cap=round, every node/.style={{{nodes}}}]"
    body = [f"  {line}" for line in [f"% {tex_text(scene.title)}", *lines]]
    return "\n".join([head, *body, r"\end{tikzpicture}", ""])


def _colour(ink: Ink) -> str:
    return ink if ink in ("black", "white") else f"black!{100 - LIGHTNESS[ink]}"
