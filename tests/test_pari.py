"""A sample of the comparison with PARI."""

import random
from collections import Counter
from itertools import islice

import pytest
from cypari import pari
from families import form, put
from pari_oracle import compare, curves, genus_one

import skeldsl
from skeldsl import arithmetic


def test_curves_of_genus_one_and_two():
    counts = Counter(name for case in islice(curves(1), 200) for name in compare(*case))
    assert {f"type {name}" for name in ["I0", "In", "I", "II", "III", "IV", "V", "VI", "VII"]} <= counts.keys()
    assert counts["genus 1: Tamagawa number, not split"] and counts["genus 2: Tamagawa number, not split"]


@pytest.mark.parametrize("p", [5, 7])
def test_plane_cubics(p):
    rng, compared = random.Random(p), 0
    for _ in range(25):
        f = put(f"{form(rng, 1)}*{form(rng, 2, 1)} + t*{form(rng, 3, 3)}", t=p)
        if not pari(f"#ellinit(ellfromeqn({f}))"):
            continue
        S = skeldsl.lift(f, field=f"Qp({p})")
        shape, conductor, _, tamagawa = genus_one(f, p)
        a = arithmetic(S)
        assert (a.stable_type, skeldsl.lengths(skeldsl.stable(S))) == shape
        assert (a.conductor, a.tamagawa) == (conductor, tamagawa if conductor < 2 else None)
        compared += 1
    assert compared > 15
