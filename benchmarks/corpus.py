"""The cases of the corpus, and what they cost us. The corpus's own `check` judges each answer."""

import json
import pkgutil
import re
import runpy
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import skeldsl
from benchmarks.clock import Cost, Failure, forked, median
from skeldsl.output.serial import dumps

Case = dict[str, Any]

# No case has these curves or this prime.
_WARM_UP = [(field, "y^3 - x*y + 13*x^3 + 13^4") for field in ("Qp(13)", "QQ((t))")]


def reduction(field: str, curve: str) -> Any:
    """What is timed: from the text of a curve to its skeleton and its minimal skeleton, with all self-checks."""
    skeleton = skeldsl.lift(curve, field=field)
    skeldsl.stable(skeleton)
    return skeleton


def warm_up() -> None:
    for field, curve in _WARM_UP:
        reduction(field, curve)


def import_everything() -> None:
    """The core imports some modules only for the curves that need them."""
    for package in ("algebra", "valued", "puiseux", "geometry"):
        for module in pkgutil.iter_modules(import_module(f"skeldsl.{package}").__path__):
            import_module(f"skeldsl.{package}.{module.name}")
    warm_up()


class Corpus:
    def __init__(self, shared: Path, only: str, cap: int) -> None:
        if not (shared / "check").exists():
            sys.exit(f"error: there is no corpus in {shared}; give its folder with --shared")
        self._shared, self._only, self._cap = shared, re.compile(only), cap
        self._costs: dict[str, Cost] = {}
        sys.path.insert(0, str(shared))
        self._check = runpy.run_path(str(shared / "check"))

    def cases(self, file: str, wanted: Callable[[Case], object] = bool) -> list[Case]:
        lines = (self._shared / "corpus" / f"{file}.jsonl").read_text("utf-8").splitlines()
        return list(filter(wanted, map(json.loads, lines)))

    def chosen(self, cases: list[Case]) -> list[Case]:
        return [case for case in cases if self._only.search(case["name"])]

    def cost(self, case: Case) -> Cost:
        if case["name"] not in self._costs:
            self._costs[case["name"]] = median(lambda: self.once(case))
        return self._costs[case["name"]]

    def once(self, case: Case) -> Cost:
        cost = forked(lambda: reduction(case["field"], case["curve"]), dumps, warm_up, self._cap)
        try:
            self._check["check_laws"](cover := json.loads(cost.answer))
            self._check["check_geometry"](cover, case["expect"])
        except self._check["Mismatch"] as mismatch:
            raise Failure(f"WRONG: {mismatch}"[:200]) from None
        return cost
