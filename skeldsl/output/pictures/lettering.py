"""A formula as runs of characters, for SVG, and the room that it needs in SVG and TikZ alike."""

from dataclasses import dataclass, replace
from functools import lru_cache

from skeldsl.output.formula import needs_dot, read_formula

FONT_SIZE = 8
SCRIPT = 0.75

# In ems: those of Computer Modern at 8 points, rounded up. Times is narrower.
_WIDTHS = {
    **dict.fromkeys("0123456789/", 0.54),
    **dict.fromkeys("()[]tijlf", 0.43),
    **dict.fromkeys("abcdeghknopqrsuvxyz", 0.6),
    **dict.fromkeys("+−×=≥≤B", 0.84),
    **{" ": 0.36, ",": 0.48, "·": 0.78, "⋯": 1.26},
}


@dataclass(frozen=True)
class Run:
    """`level` is 1 in a superscript and -1 in a subscript."""

    text: str
    italic: bool = False
    level: int = 0


def runs(text: str, script: bool = False) -> list[Run]:
    found: list[Run] = []
    tokens = read_formula(text)
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        if token.kind in ("sup", "sub"):
            found += [replace(run, level=1 if token.kind == "sup" else -1) for run in runs(token.text, script=True)]
        elif token.kind == "root":
            inner = runs(token.text, script)
            found += [Run("√"), *inner] if token.text.isalnum() else [Run("√("), *inner, Run(")")]
        elif token.kind == "symbol" and token.text in "+-=≥≤":
            binary = found and found[-1].text[-1] not in "(, " and not script
            found.append(Run((f" {token.text} " if binary else token.text).replace("-", "−")))
        else:
            found.append(Run(token.text, italic=token.kind == "name" and len(token.text) == 1))
            found += [Run("·")] * needs_dot(token, following)
    return found


@lru_cache(maxsize=4096)
def text_size(text: str) -> complex:
    """An upper bound for the width and the height of a formula, about its middle."""
    pieces = runs(text)
    width = sum(_WIDTHS.get(c, 1.07) * (0.87 if run.level else 1) for run in pieces for c in run.text)
    height = 1.45 if any(run.level for run in pieces) else 0.85 if text.lstrip("-").isdigit() else 1.1
    return complex(width, height) * FONT_SIZE
