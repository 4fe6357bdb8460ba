"""Rows of figures, and verdicts. A target counts as met only if every one of its cases was run and was right."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from benchmarks.clock import Failure


class NothingChosen(Exception):
    """`--only` leaves a section no case."""


@dataclass(frozen=True)
class Target:
    """`met` is None where there is no verdict."""

    name: str
    figure: str
    met: bool | None = None

    def __str__(self) -> str:
        verdict = {True: "met", False: "MISSED", None: "-"}[self.met]
        return f"{verdict:8}{self.name:58}{self.figure}"


@dataclass(frozen=True)
class Figures:
    values: list[Any]
    failures: int

    def target(self, name: str, figure: str, holds: bool, cases: int) -> Target:
        if len(self.values) == cases:
            return Target(name, figure, holds)
        note = f"{figure}, on {len(self.values)} of {cases} cases" + f"; {self.failures} failed" * bool(self.failures)
        return Target(name, note, False if self.failures else None)


def each(cases: list[dict[str, Any]], measure: Callable[[dict[str, Any]], Any]) -> Figures:
    values = []
    for case in cases:
        try:
            values.append(measure(case))
        except Failure as failure:
            row(case["name"], str(failure))
    if not values:
        raise Failure("no case has a right answer") if cases else NothingChosen
    return Figures(values, len(cases) - len(values))


def row(name: str, *cells: str) -> None:
    print(f"  {name:40}{''.join(f'{cell:>12}' for cell in cells)}", flush=True)


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{1000 * seconds:.{1 if seconds > 0.001 else 3}f} ms"
