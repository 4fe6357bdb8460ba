"""MCLF on one case after another, in MCLF's own environment. Cases come in and costs go out, as lines of JSON."""

import json
import os
import sys
from dataclasses import asdict
from functools import partial
from typing import Any

import sage.all
import sage.rings.all
from sage.all import QQ, FunctionField, PolynomialRing

from benchmarks.clock import Failure, forked, median

sage.rings.all.GaussValuation = sage.all.GaussValuation  # MCLF looks for it there

import mclf  # noqa: E402

_CAP = 600


def equation(text: str) -> Any:
    """The monic polynomial in y over Q(x)."""
    line = FunctionField(QQ, "x")
    ring = PolynomialRing(line, "y")
    return PolynomialRing(QQ, "x, y")(text)(ring(line.gen()), ring.gen()).monic()


def reduction(f: Any, p: int) -> Any:
    """What is timed. A curve y^n = h(x) takes MCLF's fast path."""
    if len(f.exponents()) == 2 and f[0].denominator() == 1:
        curve = mclf.SuperellipticCurve(-f[0].numerator(), f.degree())
    else:
        curve = mclf.SmoothProjectiveCurve(f.base_ring().extension(f, "y"))
    model = mclf.SemistableModel(curve, QQ.valuation(p))
    if not model.is_semistable():
        raise ValueError("the model is not semistable")
    return model


def answer(model: Any) -> dict[str, Any]:
    genera = {int(component.genus()) for component in model.components_of_positive_genus()}
    return {"genus": int(model.curve().genus()), "positive_genera": sorted(genera)}


def warm_up() -> None:
    for text in ("y^2 - x^3 - x^2 - 13", "y^2 + x*y - x^3 - 13"):
        reduction(equation(text), 13)


def serve() -> None:
    channel = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # MCLF prints as it goes
    warm_up()
    for case in map(json.loads, sys.stdin):
        work = partial(reduction, equation(case["curve"]), int(case["field"].strip("Qp()")))
        try:
            report: object = asdict(median(partial(forked, work, answer, warm_up, _CAP)))
        except Failure as failure:
            report = str(failure)
        print(json.dumps(report), file=channel, flush=True)


serve()
