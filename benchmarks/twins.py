"""Seeded curves of genus 2 over Qp whose skeleta are known, written out as a database would hold them.

If the roots of a sextic h are distinct modulo p, but for pairs c +- sqrt(u p^n), then the minimal skeleton of
y^2 = h(x) has one edge of length n for each pair: a loop, two loops or a theta graph.
"""

from dataclasses import dataclass
from random import Random

from flint import fmpz_poly


@dataclass(frozen=True)
class Curve:
    p: int
    sextic: fmpz_poly
    lengths: list[int]

    @property
    def equation(self) -> str:
        return f"y^2 = {self.sextic}"


def curves(count: int) -> list[Curve]:
    rng, x = Random(2), fmpz_poly([0, 1])
    found = []
    for _ in range(count):
        p = rng.choice([7, 11, 17, 101])
        lengths = sorted(rng.randint(1, 6) for _ in range(rng.randint(1, 3)))
        centres = rng.sample(range(p), 6 - len(lengths))
        sextic = fmpz_poly([1])
        for n in lengths:
            sextic *= (x - centres.pop()) ** 2 - rng.randrange(1, p) * p**n
        for c in centres:
            sextic *= x - c
        found.append(Curve(p, sextic, lengths))
    return found
