"""The trace of a local algorithm, such as `puiseux`: its runs, one after another."""

from collections.abc import Sequence

from skeldsl.algebra.function_fields import FunctionField
from skeldsl.algebra.text import sum_text
from skeldsl.algebra.variables import U
from skeldsl.local.runs import Run
from skeldsl.output.trace.document import Detail, Item, Section, Trace, note
from skeldsl.output.trace.places import Place
from skeldsl.output.trace.scribe import Scribe
from skeldsl.output.trace.script import Script
from skeldsl.output.trace.steps import Telling, legend

_TITLE = "The steps of the Newton-Puiseux algorithm"


def trace_runs(runs: Sequence[Run], detail: Detail) -> Trace:
    if not runs:
        return Trace(_TITLE, None, [note("This result keeps no expansions of its own.")], {})
    field = runs[0].field
    scribe = Scribe(field, detail)
    sections: list[Item] = [Section("run", run.title, _tell(run, scribe)) for run in runs]
    body = [*legend(detail, " A multiple root counts once."), *sections]
    return Trace(_TITLE, str(field), body, scribe.meanings)


def _tell(run: Run, scribe: Scribe) -> list[Item]:
    scribe.turn_page()
    field, ring = run.field, run.cluster.ring
    names = {U: scribe.free(run.coordinate, "U")} if isinstance(ring.residue_field, FunctionField) else {}
    script = Script(scribe, run.base.source, field.symbol, field.symbol_e, names).after(run.base, run.uniformizer)
    start: list[Item] = []
    if run.x:
        origin, offset = run.x
        x = sum_text(
            [*([] if origin is None or origin.is_zero else [scribe.brief(str(origin))]), script.element(offset)]
        )
        start.append(scribe.line("coordinate", "", f"Put `x = {x}`", *script.relations, value=x))
    return start + Telling(Place(run.cluster, script), run.unknown, "Z" if run.unknown == "z" else "z").steps()
