"""The trace of a local algorithm, such as `puiseux`: its runs, one after another."""

from collections.abc import Sequence

from skeldsl.algebra.function_fields import FunctionField
from skeldsl.algebra.variables import U
from skeldsl.local.runs import Run
from skeldsl.output.trace.document import Detail, Item, Section, Trace, note
from skeldsl.output.trace.scribe import Scribe
from skeldsl.output.trace.script import Script
from skeldsl.output.trace.steps import Telling, legend


def trace_runs(runs: Sequence[Run], detail: Detail) -> Trace:
    field = runs[0].field
    scribe = Scribe(field, detail)
    sections: list[Item] = [Section("run", run.title, _tell(run, scribe)) for run in runs]
    return Trace(f"The Newton-Puiseux algorithm over {field}", str(field), [*legend(detail), *sections])


def _tell(run: Run, scribe: Scribe) -> list[Item]:
    scribe.turn_page()
    field, ring = run.field, run.cluster.ring
    symbol = (run.uniformizer, 1) if run.uniformizer else (field.symbol, field.symbol_e)
    names = {U: scribe.free(run.coordinate, "U")} if isinstance(ring.residue_field, FunctionField) else {}
    script = Script(scribe, run.base.source, *symbol, names).after(run.base)
    relations = ", ".join(f"`{relation}`" for relation in script.relations)
    start = [note(scribe.explain(f"Here {relations}") + ".")] if relations else []
    return [*start, *Telling(scribe.detail, run.unknown, "Z" if run.unknown == "z" else "z").tell(run.cluster, script)]
