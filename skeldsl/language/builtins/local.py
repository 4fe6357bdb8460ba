"""Local algorithms."""

from __future__ import annotations

from typing import TYPE_CHECKING

from skeldsl.language.declarations import builtin
from skeldsl.language.parts import parts

if TYPE_CHECKING:
    from fractions import Fraction

    from skeldsl.geometry.disks import Disk
    from skeldsl.language.session import Session
    from skeldsl.puiseux.polygon import NewtonPolygon
    from skeldsl.valued.polynomial import Polynomial


@builtin
def newton_polygon(g: Polynomial, at: Disk | None = None) -> NewtonPolygon:
    """The Newton polygon of a polynomial in one variable, or of a curve as a polynomial in y at a disk."""
    from skeldsl.local.polygons import newton_polygon

    return newton_polygon(g, at)


@builtin
def valuations(g: Polynomial, at: Disk | None = None) -> list[Fraction]:
    """The valuations of the nonzero roots, ascending, with multiplicity."""
    return newton_polygon(g, at).valuations


@builtin
def puiseux(session: Session, g: Polynomial, at: Disk | None = None, *, height: Fraction | None = None) -> list:
    """The Puiseux expansions of the roots of a polynomial in one variable, or of a curve at a disk."""
    from skeldsl.local.expansions import puiseux

    return session.traced(puiseux(g, at, height))


@builtin
def primes(session: Session, g: Polynomial, at: Disk | None = None) -> list:
    """The sorted pairs [e, f] of the primes above the valuation of K, or above that of a disk."""
    from skeldsl.local.primes import primes

    return session.traced(primes(g, at))


def _attributes(class_name: str, *names: str) -> None:
    from operator import attrgetter

    parts(class_name, **{name: attrgetter(name) for name in names})


_attributes("Expansion", "series", "relations", "terms", "height", "multiplicity", "e", "f", "residue_field", "conjugates", "value")
