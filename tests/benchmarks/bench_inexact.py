"""`exact=False` on large weighted levels: what it saves, and how much dearer its paths are.

Berlin's streets are scaled up and then weighted, so patches of terrain keep their size in tiles.
The finder is prepared, with its cache off. Speed is the total CPU time, through `.cells`, of evenly
spaced scenario rows scaled with the map; the contenders take turns query by query.

The extra cost is judged on those rows and, apart, on pairs 100 to 400 tiles from each other,
where a detour weighs most. Only paths of over 100 steps count. Every path is walked to check that
it is legal and costs what it says. The figures are the worse of the two samples.
"""

from statistics import fmean

from tests.benchmarks import answers, maps, ours
from tests.benchmarks.harness import Figure, Table, benchmark, timed


@benchmark
def inexact(quick):
    """`exact=False` on Berlin at 2048x2048 and 4096x4096, against plain A*."""
    sizes = [(2048, 8, 20)] if quick else [(2048, 20, 20), (4096, 10, 30)]
    speeds, qualities, figures = [], [], []
    for side, count, target in sizes:
        size = f"{side}x{side}"
        costs = maps.berlin(side)
        finder = ours.prepared(costs)
        scaled = _scaled_rows(side, count)
        nearby = maps.nearby_pairs(maps.mainland(costs), 60 if quick else 200, (100, 400))
        milliseconds, best = _time_three_ways(finder, scaled)
        speeds.append({"map": size} | milliseconds)
        gain = milliseconds["plain A*"] / milliseconds["exact=False"]
        figures.append(Figure(f"`exact=False` at {size}, against plain A*", gain, at_least=target))
        samples = {
            "scenario rows": best,
            "100 to 400 tiles apart": {pair: finder.search(*pair) for pair in nearby},
        }
        for name, cheapest in samples.items():
            qualities.append({"map": size, "pairs": name} | _extra_cost(finder, costs, cheapest))
    yield Table("Large weighted levels: ms a path", speeds)
    yield Table("`exact=False`: cost over the best, on paths of over 100 steps", qualities)
    yield from figures
    for column, target in (("on average", 3), ("at worst", 10)):
        extra = max(row[f"{column}, %"] for row in qualities)
        yield Figure(f"`exact=False`, dearer {column}", extra, "%", at_most=target)


def _scaled_rows(side, count):
    scale = side // 512
    return [
        tuple((x * scale + scale // 2, y * scale + scale // 2) for x, y in pair)
        for pair in maps.problem(maps.BERLIN, count).pairs
    ]


def _time_three_ways(finder, pairs):
    """Return the mean milliseconds of each way, and plain A*'s path for each pair."""
    ways = {
        "exact=False": lambda pair: finder.find(*pair, exact=False),
        "exact": lambda pair: finder.find(*pair),
        "plain A*": lambda pair: finder.search(*pair),
    }

    def with_cells(find, pair):
        path = find(pair)
        _ = path.cells
        return path

    for find in ways.values():
        find(pairs[0])
    milliseconds, best = dict.fromkeys(ways, 0.0), {}
    for pair in pairs:
        paths = {}
        for name, find in ways.items():  # the quickest goes first, so finds no memory warmed
            took, paths[name] = timed(lambda find=find, pair=pair: with_cells(find, pair))
            milliseconds[name] += 1e3 * took / len(pairs)
        best[pair] = paths["plain A*"]
        answers.check(paths["exact"].cost, best[pair].cost, f"the exact path for {pair}")
    return milliseconds, best


def _extra_cost(finder, costs, cheapest):
    extras = []
    for pair, best in cheapest.items():
        path = finder.find(*pair, exact=False)
        assert path, f"no path for {pair}"
        answers.check(path.cost, answers.walked_cost(costs, path.cells, pair), "an inexact path")
        if len(best.cells) - 1 > 100:
            extras.append(100 * (path.cost / best.cost - 1))
    return {"paths": len(extras), "on average, %": fmean(extras), "at worst, %": max(extras)}
