"""skeldsl alone on the corpus: everyday curves, large ones, and how the cost grows."""

from collections.abc import Iterator
from statistics import median

from benchmarks.clock import Cost
from benchmarks.corpus import Case, Corpus
from benchmarks.report import Target, duration, each, row

# Each pair differs tenfold, in the genus or in the order to which roots agree.
_TENFOLD = {"scale-hyperelliptic-g100": "scale-hyperelliptic-g010"} | {
    f"scale-dense-{kind}-200": f"scale-dense-{kind}-020" for kind in ("polynomial", "rational", "algebraic", "sheets")
}
_TURNS = 15  # for a close ratio two cases take turns, so that load weighs on both alike
_LEAST_GROWTH = 1  # megabytes; less than this is not measured reliably


def everyday(corpus: Corpus) -> Iterator[Target]:
    cases = corpus.cases("laurent-qq")
    times = each(corpus.chosen(cases), lambda case: (corpus.cost(case).seconds, case["name"]))
    for seconds, name in sorted(times.values, reverse=True)[:5]:
        row(name, duration(seconds))
    middle, (slowest, _) = median(seconds for seconds, _ in times.values), max(times.values)
    yield times.target("laurent-qq, median: under 50 ms", duration(middle), middle < 0.05, len(cases))
    yield times.target("laurent-qq, slowest: under 2 s", duration(slowest), slowest < 2, len(cases))


def scale(corpus: Corpus) -> Iterator[Target]:
    def measure(case: Case) -> Cost:
        cost = corpus.cost(case)
        row(case["name"], duration(cost.seconds), f"{cost.peak:.0f} MB")
        return cost

    cases = corpus.cases("scale")
    costs = each(corpus.chosen(cases), measure)
    seconds, peak = max(cost.seconds for cost in costs.values), max(cost.peak for cost in costs.values)
    figure = f"at most {duration(seconds)} and {peak:.0f} MB"
    yield costs.target(
        "scale: all right, each within 30 s and 1 GB", figure, seconds <= 30 and peak <= 1000, len(cases)
    )


def sparse(corpus: Corpus) -> Iterator[Target]:
    (plain,) = corpus.cases("laurent-qq", lambda case: case["name"] == "paper-main")

    def ratio(case: Case) -> float:
        pairs = [(corpus.once(plain).seconds, corpus.once(case).seconds) for _ in range(_TURNS)]
        before, after = map(median, zip(*pairs, strict=True))
        row(plain["name"], duration(before))
        row(case["name"], duration(after))
        return after / before

    ratios = each(corpus.chosen(corpus.cases("scale", lambda case: case["name"] == "scale-main-t1000")), ratio)
    (worst,) = ratios.values
    yield Target("t -> t^1000: at most 1.5 times the cost", f"{worst:.2f} times", worst <= 1.5)


def growth(corpus: Corpus) -> Iterator[Target]:
    cases = {case["name"]: case for case in corpus.cases("scale")}

    def ratios(case: Case) -> tuple[float, float]:
        small, large = corpus.cost(cases[_TENFOLD[case["name"]]]), corpus.cost(case)
        time, memory = large.seconds / small.seconds, large.growth / max(small.growth, _LEAST_GROWTH)
        times = duration(small.seconds), duration(large.seconds), f"{time:.1f}"
        row(case["name"], *times, f"{small.growth:.1f} MB", f"{large.growth:.1f} MB", f"{memory:.1f}")
        return time, memory

    row("", "a tenth", "this", "ratio", "a tenth", "this", "ratio")
    figures = each(corpus.chosen([cases[name] for name in _TENFOLD]), ratios)
    for what, worst in zip(("time", "memory"), map(max, zip(*figures.values, strict=True)), strict=True):
        name = f"tenfold genus or order: at most 100 times the {what}"
        yield figures.target(name, f"{worst:.1f} times", worst <= 100, len(_TENFOLD))
