"""skeldsl beside MCLF, the nearest open tool, and beside PARI, whose C code for genus 2 sets the floor."""

import json
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

import skeldsl
from benchmarks import twins
from benchmarks.clock import Cost, Failure, forked, median
from benchmarks.corpus import Case, Corpus, reduction, warm_up
from benchmarks.report import Target, duration, each, row
from scripts.environment import ROOT, environment

_FLOOR_CURVES = 100


def against_mclf(corpus: Corpus, python: Path | None) -> Iterator[Target]:
    cases = corpus.cases("padic-peers", lambda case: case.get("bench"))
    command = [str(python or _install_mclf()), "-m", "benchmarks.mclf_side"]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as mclf:

        def ratio(case: Case) -> float:
            ours, theirs = corpus.cost(case).seconds, _ask(mclf, case).seconds
            row(case["name"], duration(ours), duration(theirs), f"{theirs / ours:.0f}")
            return theirs / ours

        row("", "skeldsl", "MCLF", "ratio")
        ratios = each(corpus.chosen(cases), ratio)
    mean, least = geometric_mean(ratios.values), min(ratios.values)
    yield ratios.target("MCLF, geometric mean: 100 times faster", f"{mean:.0f} times", mean >= 100, len(cases))
    yield ratios.target("MCLF, every case: 20 times faster", f"{least:.0f} times", least >= 20, len(cases))


def _install_mclf() -> Path:
    sage = ["--only-binary", ":all:", "passagemath-standard"]
    return environment(ROOT / "benchmarks" / ".mclf", "mclf==1.0.7", sage, ["mclf==1.0.7"])


def _ask(mclf: "subprocess.Popen[str]", case: Case) -> Cost:
    assert mclf.stdin and mclf.stdout
    print(json.dumps(case), file=mclf.stdin, flush=True)
    if isinstance(report := json.loads(mclf.stdout.readline() or '"it has stopped"'), str):
        raise Failure(f"MCLF: {report}")
    # MCLF lists conjugate components as one, so the genera are compared as sets.
    expected = {"genus": case["expect"]["genus"], "positive_genera": sorted(set(case["expect"]["positive_genera"]))}
    if report["answer"] != expected:
        raise Failure(f"MCLF is WRONG: {report['answer']}, expected {expected}")
    return Cost(**report)


def against_pari() -> Iterator[Target]:
    """One curve is too quick for PARI to be timed, so both take the whole list in one child."""
    from cypari import pari

    curves = twins.curves(_FLOOR_CURVES)

    def ours() -> Cost:
        return forked(
            lambda: [reduction(f"Qp({curve.p})", curve.equation) for curve in curves],
            lambda skeleta: [[str(n) for n in skeldsl.stable(S).lengths] for S in skeleta],
            warm_up,
            cap=600,
        )

    def theirs() -> Cost:
        return forked(
            lambda: [pari(str(curve.sextic)).genus2red(curve.p) for curve in curves],
            lambda results: [_lengths_of_type(str(result)) for result in results],
            lambda: pari("x^6 + x^2 + 13").genus2red(13),
            cap=600,
        )

    seconds = {}
    for name, run in ("skeldsl", ours), ("PARI genus2red", theirs):
        cost = median(run)
        if cost.answer != [list(map(str, curve.lengths)) for curve in curves]:
            raise Failure(f"{name} is WRONG on a curve of genus 2")
        seconds[name] = cost.seconds / len(curves)
        row(name, duration(seconds[name]), "a curve")
    yield Target("PARI, genus 2: the floor", f"{seconds['skeldsl'] / seconds['PARI genus2red']:.0f} times its time")


def _lengths_of_type(text: str) -> list[str]:
    """From the name I{l-m-n} of Namikawa and Ueno."""
    match = re.search(r"\[I\{(\d+)-(\d+)-(\d+)\}\]", text)
    return sorted((n for n in match.groups() if n != "0"), key=int) if match else [text]
