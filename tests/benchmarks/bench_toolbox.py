"""Every algorithm, heuristic, weight and tie-break that `finder.search` offers.

All answer the same evenly spaced scenario rows, eight-way, on a prepared finder. An untimed pass
builds any table that a choice needs, counts the tiles expanded and checks the costs: a path that
says it is exact must be as cheap as SciPy's Dijkstra. Then the choices take turns, timed through
`.cells` in CPU time. Times and tiles are geometric means over the maps of the mean for a path; the
cost over the best is the mean over all paths. Theta* leaves the grid's steps, so it can be
cheaper than the best path that keeps to them.
"""

from collections import defaultdict
from statistics import fmean, geometric_mean

from pathing.finder import ALGORITHMS, HEURISTICS, TIE_BREAKS
from tests.benchmarks import answers, maps, ours
from tests.benchmarks.harness import Table, benchmark, side_by_side

FEW_MAPS = ("den520d", maps.BERLIN, "16room_000")
WEIGHTS = (0, 0.5, 1, 1.2, 1.5, 2, 5)


@benchmark
def algorithms(quick):
    """All algorithms: time, tiles expanded and cost over the best."""
    names = FEW_MAPS if quick else maps.BENCHMARK_SET
    yield from _compare({"algorithm": ALGORITHMS}, names, queries=4)


@benchmark
def search_options(quick):
    """A* under each heuristic, weight and tie-break, on three maps."""
    options = {
        "heuristic": [name for name in HEURISTICS if name != "hex"],
        "weight": WEIGHTS,
        "tie_break": TIE_BREAKS,
    }
    yield from _compare(options, FEW_MAPS[:1] if quick else FEW_MAPS, queries=6)


def _compare(options, names, queries):
    choices = [(option, value) for option, values in options.items() for value in values]
    for weighted in (False, True):
        samples, refusals = defaultdict(list), {}
        for name in names:
            _measure(maps.problem(name, queries, weighted=weighted), choices, samples, refusals)
        for option, values in options.items():
            rows = [_row(option, v, samples[option, v]) for v in values if samples[option, v]]
            note = " ".join(refusals[option, v] for v in values if (option, v) in refusals)
            yield Table(f"`{option}`, {'weighted' if weighted else 'uniform costs'}", rows, note)


def _measure(problem, choices, samples, refusals):
    finder = ours.prepared(problem.costs)
    costs_to = answers.scipy_dijkstra(problem.costs)
    cheapest = [costs_to(goal)[y, x] for (x, y), goal in problem.pairs]
    paths, calls = {}, {}
    for choice in choices:
        option = dict([choice])
        try:
            paths[choice] = [finder.search(*pair, **option) for pair in problem.pairs]
        except ValueError as reason:
            refusals[choice] = f"Left out, `{choice[1]}`: {reason}."
        else:
            calls[choice] = ours.through_cells(finder.search, problem.pairs, **option)
    for choice, took in side_by_side(calls, rounds=2).items():
        extras = []
        for path, best in zip(paths[choice], cheapest, strict=True):
            assert path, f"{choice} found no path on {problem.name}"
            if path.exact:
                answers.check(path.cost, best, f"{choice} on {problem.name}")
            extras.append(100 * (path.cost / best - 1))
        samples[choice].append(
            {
                "ms": 1e3 * took / len(extras),
                "expanded": fmean(path.expanded for path in paths[choice]),
                "extra": fmean(extras),
                "exact": all(path.exact for path in paths[choice]),
            }
        )


def _row(option, value, by_map):
    return {
        option: str(value),
        "ms a path": geometric_mean(sample["ms"] for sample in by_map),
        "tiles expanded": round(geometric_mean(sample["expanded"] for sample in by_map)),
        "cost over the best, %": round(fmean(sample["extra"] for sample in by_map), 3),
        "exact": "yes" if all(sample["exact"] for sample in by_map) else "no",
    }
