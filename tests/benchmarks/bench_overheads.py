"""Answers that should cost next to nothing.

cache-hit: `finder.find(start, goal).cells` for 100 cached paths on weighted Berlin, against
`table[start, goal]` on a dict of the same keys. The time of the bare loop is taken off both.

start-up: wall-clock time of a whole new interpreter that imports the library, builds a small grid
and finds a path, against one that only imports NumPy. Byte code is cached, as after an install.

islands: a goal in a sealed yard of weighted Berlin, which plain A* must flood the map to refuse.
"""

import os
import subprocess
import sys
import time

import numpy as np

from pathing import Grid, Pathfinder, Status
from tests.benchmarks import maps, ours
from tests.benchmarks.harness import ROOT, Figure, Table, benchmark, side_by_side, timed

FIRST_PATH = """
from pathing import Grid, Pathfinder
assert Pathfinder(Grid.from_text("S.#.\\n.3..\\n.#.G")).find((0, 0), (3, 2)).cells
"""


@benchmark
def cache_hit(quick):
    """A cache hit, against a dict look-up of the same key."""
    problem = maps.problem(maps.BERLIN, 100, weighted=True)
    finder = Pathfinder(Grid(problem.costs))
    table = {pair: finder.find(*pair).cells for pair in problem.pairs}
    pairs = problem.pairs * 200

    def hits():
        for start, goal in pairs:
            _ = finder.find(start, goal).cells

    def look_ups():
        for start, goal in pairs:
            _ = table[start, goal]

    def bare_loop():
        for _start, _goal in pairs:
            pass

    searches = finder.stats.searches
    calls = {"a cache hit": hits, "a dict look-up": look_ups, "loop": bare_loop}
    seconds = side_by_side(calls, 7 if quick else 21)
    loop = seconds.pop("loop")
    each = {name: (took - loop) / len(pairs) for name, took in seconds.items()}
    tails = [(cells[len(cells) // 2], goal) for (_, goal), cells in table.items()]
    took, _ = timed(ours.through_cells(finder.find, tails))
    each["a first hit from halfway along a cached path"] = took / len(tails)
    assert finder.stats.searches == searches, "a supposed hit was searched for"

    yield Table("The cache", [{"what": name, "ns": 1e9 * took} for name, took in each.items()])
    ratio = each["a cache hit"] / each["a dict look-up"]
    yield Figure("a cache hit, against a dict look-up", ratio, "x", at_most=30)


@benchmark
def start_up(quick):
    """A new process to its first path, against `import numpy`."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}

    def running(program):
        command = [sys.executable, "-c", program]
        return lambda: subprocess.run(command, cwd=ROOT, env=environment, check=True)

    calls = {"first path": running(FIRST_PATH), "import numpy": running("import numpy")}
    calls["first path"]()
    seconds = side_by_side(calls, 7 if quick else 21, time.perf_counter)
    yield Table("A new process", [{"to": name, "ms": 1e3 * took} for name, took in seconds.items()])
    ratio = seconds["first path"] / seconds["import numpy"]
    yield Figure("a new process to its first path, against `import numpy`", ratio, "x", at_most=1.5)


@benchmark
def islands(quick):
    """Refusing a goal on another island, against the flood that plain A* needs."""
    costs = maps.berlin(512)
    mainland = maps.mainland(costs)
    count = 5 if quick else 20
    yards = maps.random_cells(np.isfinite(costs) & ~mainland, count)
    pairs = list(zip(maps.random_cells(mainland, count), yards, strict=True))
    ready, bare = ours.prepared(costs), ours.unprepared(costs)
    finds = {"prepared": ready.find, "unprepared": bare.find, "plain A*": bare.search}
    for find in finds.values():
        assert all(find(*pair).status is Status.UNREACHABLE for pair in pairs)
    calls = {name: ours.through_cells(find, pairs) for name, find in finds.items()}
    calls["`connected`, prepared"] = lambda: [ready.connected(*pair) for pair in pairs]
    seconds = side_by_side(calls, 3)
    rows = [{"how": name, "microseconds": 1e6 * took / count} for name, took in seconds.items()]
    yield Table("A goal on another island", rows)
    gain = seconds["plain A*"] / seconds["prepared"]
    yield Figure("refusing a goal on another island, prepared, against plain A*", gain)
