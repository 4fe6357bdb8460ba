"""The text of a value, such as `-t^24 + 2*t^(51/2)`, read for typesetting, and set in TeX.

Reading never fails: a character with no meaning here is a symbol, and is set as itself.
Nothing in a text can become a TeX command.
"""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from skeldsl.output.texts import printable

Kind = Literal["words", "number", "name", "symbol", "sup", "sub", "root", "fraction"]


@dataclass(frozen=True)
class Token:
    """A piece of a formula. The text of a superscript, subscript or root is a formula in its turn."""

    kind: Kind
    text: str


_TOKEN = re.compile(
    r"""(?P<words>\ where\ |\ ?\(conjugate\ \d+\ of\ \d+\) | \(\d+\ (?:conjugates|more)\) | ^slope\ )
    | \^(?P<sup>\([^()]+\)|-?[^\W_]+)
    | _(?P<sub>\([^()]+\)|[^\W_]+)
    | sqrt(?P<root>\([^()]+\))
    | (?<![/\d])(?P<fraction>\d+/\d+)(?![\^\d])
    | (?P<number>\d+)
    | (?P<name>[^\W\d_]+)(?P<index>[0-9]*)
    | (?P<symbol>\.\.\.|[<>]=|\S)""",
    re.VERBOSE,
)
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_SIGNS = {"infinity": "∞", "...": "⋯", ">=": "≥", "<=": "≤", "*": "·"}
_TEX_SYMBOLS = {
    **{"∞": r"\infty ", "⋯": r"\cdots ", "≥": r"\geq ", "≤": r"\leq ", "·": r"\cdot ", "×": r"\times "},
    **{c: c for c in "+-=<>/()[],.:;!?|'"},
}
_TEX_ESCAPES = {
    **{c: "\\" + c for c in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\textasciigrave{}"},
}


def _greek_name(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    return name.capitalize() if letter.isupper() else name.lower()


_SIGNS |= {_greek_name(letter): letter for letter in _GREEK}


def read_formula(text: str) -> list[Token]:
    """The tokens of `text`. A product keeps its dot only before a digit or after a divisor."""
    tokens: list[Token] = []
    text = printable(text)
    for match in _TOKEN.finditer(text):
        kind = "name" if match["name"] else match.lastgroup
        piece = match[kind or 0]
        if kind in ("sup", "sub", "root"):
            piece = piece.removeprefix("(").removesuffix(")")
        if piece == "*" and re.match(r"[^\W\d]|\(", text[match.end() : match.end() + 1]) and not _divides(tokens):
            continue
        if kind in ("name", "symbol"):
            piece = _SIGNS.get(piece, piece)
        tokens.append(Token("symbol" if piece == "∞" else kind, piece))  # type: ignore[arg-type]
        if match["index"]:
            tokens.append(Token("sub", match["index"]))
    return tokens


def _divides(tokens: list[Token]) -> bool:
    """Whether the last factor is a divisor. Without its dot, 1/(1 - t)*x would look like a quotient by (1 - t) x."""
    depth = 0
    for token in reversed(tokens):
        if token.kind == "symbol":
            if depth == 0 and token.text != ")":
                return token.text == "/"
            depth += {")": 1, "(": -1}.get(token.text, 0)
    return False


def tex_text(text: str) -> str:
    """Words for TeX's text mode. The result is ASCII, so that no engine or encoding can refuse it."""
    return "".join(_TEX_ESCAPES.get(c, c) if c.isascii() else _tex_character(c) for c in printable(text))


def _tex_character(c: str) -> str:
    if c in _GREEK:
        return f"$\\{_greek_name(c)}$"
    if c in _TEX_SYMBOLS:
        return f"${_TEX_SYMBOLS[c]}$"
    decomposed = unicodedata.normalize("NFD", c)
    base, marks = decomposed[0], decomposed[1:]
    accent = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"'}.get(marks)
    return f"\\{accent}{{{base}}}" if accent and base.isascii() else f"[U+{ord(c):04X}]"


def tex_formula(text: str, *, stacked: bool = True) -> str:
    """`text` for TeX's math mode. Unless `stacked`, a fraction keeps its slash."""
    pieces = []
    tokens = read_formula(text)
    scripts: set[str] = set()
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        if token.kind in scripts:
            pieces.append("{}")  # TeX refuses a double superscript
        scripts = scripts | {token.kind} if token.kind in ("sup", "sub") else set()
        pieces.append(_tex_token(token, stacked))
        if needs_dot(token, following) and not stacked:
            pieces.append(r"\cdot ")
        elif following and "name" == token.kind == following.kind and len(token.text + following.text) > 2:
            pieces.append(r"\,")
    return re.sub(r" +", " ", "".join(pieces)).strip()


def needs_dot(token: Token, following: Token | None) -> bool:
    """Whether a fraction that is set on the line would seem to have the next factor in its denominator."""
    return (
        token.kind == "fraction"
        and following is not None
        and (following.kind in ("name", "root") or following.text == "(")
    )


def _tex_token(token: Token, stacked: bool) -> str:
    text = token.text
    match token.kind:
        case "sup" | "sub" | "root":
            command = {"sup": "^", "sub": "_", "root": r"\sqrt"}[token.kind]
            return f"{command}{{{tex_formula(text, stacked=False)}}}"
        case "fraction" if text.isascii():
            return r"\frac{" + text.replace("/", "}{") + "}" if stacked else text
        case "words":
            return rf"\mathopen{{\mbox{{{tex_text(text)}}}}}"  # so that a minus sign after it is no difference
        case "number" if text.isascii():
            return text
        case "name" if text.isascii():
            return text if len(text) == 1 else rf"\mathrm{{{text}}}"
        case "name" if len(text) == 1 and text in _GREEK:
            return f"\\{_greek_name(text)} "
        case "symbol" if text in _TEX_SYMBOLS:
            return f" {_TEX_SYMBOLS[text]} " if text in "=<>" else _TEX_SYMBOLS[text]
    return rf"\mbox{{{tex_text(text)}}}"
