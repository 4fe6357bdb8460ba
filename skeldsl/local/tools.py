"""One entry for each tool that depends on the kind of place, shared by the language and by Python."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from skeldsl.errors import InputError
from skeldsl.geometry.disks import Annulus, Disk
from skeldsl.local import expansions, mixed
from skeldsl.local import primes as kummer_dedekind
from skeldsl.valued.polynomial import Polynomial


def puiseux(
    g: Polynomial, at: Disk | Annulus | None, height: Fraction | Sequence[Fraction] | None, end: str | None
) -> expansions.Expansions | mixed.MixedExpansions:
    if not isinstance(at, Annulus):
        if end is not None:
            raise InputError("only an annulus has ends", "leave out `end`, or give `annulus(c, a, b)`")
        if isinstance(height, Sequence):
            raise InputError("only an annulus takes a pair of heights", "write one number, as in `height = 10`")
        return expansions.puiseux(g, at, height)
    if not isinstance(height, Sequence):
        return mixed.puiseux(g, at, None if height is None else (height, height), end)
    if len(height) != 2:
        raise InputError("a height on an annulus is one number or two", "`height = [4, 6]` is one for u and one for v")
    return mixed.puiseux(g, at, (height[0], height[1]), end)


def primes(g: Polynomial, at: Disk | Annulus | None) -> kummer_dedekind.Primes | kummer_dedekind.Chains:
    return kummer_dedekind.chains(g, at) if isinstance(at, Annulus) else kummer_dedekind.primes(g, at)
