"""The texts of centres and points, made fit to show: harmless, short, and with conjugates together.

Such a text is a sum of terms, perhaps followed by `where` and a relation, and by `(conjugate i of n)`.
"""

import re
from collections import Counter
from collections.abc import Iterable

_CONJUGATE = re.compile(r" \(conjugate (\d+) of (\d+)\)$")
_ASCII = str.maketrans({"≥": ">=", "∞": "infinity"} | dict(zip("●○•·│├┤└┬─×↑", "*o#.|+++'-x^", strict=True)))


def printable(text: str) -> str:
    """`text` with control characters spelled out, so that it cannot steer a terminal or break a file."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def to_ascii(text: str) -> str:
    """`text` for a stream that takes only ASCII. The characters of drawings keep their width."""
    return text.translate(_ASCII).encode("ascii", "backslashreplace").decode()


def counted(n: int, one: str, many: str = "") -> str:
    return f"{n} {one if n == 1 else many or one + 's'}"


def series_of(text: str) -> str:
    """The sum alone, without the relation and the number of the conjugate."""
    return _CONJUGATE.sub("", text).partition(" where ")[0]


def conjugate_of(text: str) -> str:
    """The closing `(conjugate i of n)`, or nothing."""
    return match[0].strip() if (match := _CONJUGATE.search(text)) else ""


def terms(text: str) -> list[str]:
    """A sum cut before each ` + ` and ` - ` outside brackets. The pieces join up to `text`."""
    cuts, depth = [0], 0
    for match in re.finditer(r"[()]| [-+] ", text):
        depth += {"(": 1, ")": -1}.get(match[0], 0)
        if depth == 0 and len(match[0]) > 1:
            cuts.append(match.start())
    return [text[i:j] for i, j in zip(cuts, [*cuts[1:], len(text)], strict=True)]


def shorten(text: str, limit: int = 48) -> str:
    """`text` with its sum and its relations each cut to about `limit` characters."""
    conjugate = _CONJUGATE.search(text)
    series, where, relation = _CONJUGATE.sub("", text).partition(" where ")
    relations = ", ".join(_shorten_sum(each, limit) for each in relation.split(", "))
    return _shorten_sum(series, limit) + where + relations + (conjugate[0] if conjugate else "")


def _shorten_sum(text: str, limit: int) -> str:
    """Keep the first terms, which give the size, and the last, which tells near points apart."""
    if len(text) <= limit:
        return text
    first, *middle = [_shorten_term(term, limit) for term in terms(text)]
    last = middle.pop() if middle else ""
    if last[3:].startswith(("...", "O(")) and middle:
        last = middle.pop() + last
    while middle and len(first + middle[0] + " + ..." + last) <= limit:
        first += middle.pop(0)
    return first + (" + ..." if middle else "") + last


def _shorten_term(term: str, limit: int) -> str:
    return term if len(term) <= limit else f"{term[: limit // 3]}[...]{term[-(limit // 3) :]}"


def group_conjugates(texts: Iterable[str]) -> list[tuple[str, int]]:
    """Each text once, with the number of its conjugates among `texts`. One that is alone keeps its number."""
    texts = list(texts)
    keys = [_CONJUGATE.sub("", text) if _CONJUGATE.search(text) else i for i, text in enumerate(texts)]
    sizes = Counter(keys)
    groups = {key: str(key) if sizes[key] > 1 else text for key, text in zip(keys, texts, strict=True)}
    return [(text, sizes[key]) for key, text in groups.items()]
