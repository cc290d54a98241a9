"""Memory, and what `prepare` costs. Each row is measured in a new process, as resident memory.

The count starts once the library is imported and the caller's own array of costs exists, so it
covers the grid, the finder, its tables and all their temporary arrays. A MB is a million bytes.

memory: at 4096x4096 the finder is prepared, and then crosses the map with `find`, with
`exact=False`, with plain A* and with a route that is repaired once. The 1,000 routes join random
tiles of the weighted TheFrozenSea on a prepared finder; each has its `.cells` read.

long-run: 200 agents walk a 256x256 map for many frames. Every frame has two edits, a new goal for
one agent and a new `find`, so that the journal, the trees and the cache all turn over.
"""

import time

import numpy as np

from pathing import Grid, Pathfinder
from tests.benchmarks import maps, ours
from tests.benchmarks.crowd import Crowd
from tests.benchmarks.harness import (
    Figure,
    Table,
    benchmark,
    in_new_process,
    peak_bytes,
    reset_peak,
    resident_bytes,
    timed,
)

MB = 1e6


def _as_bytes(costs):
    """A small form to hand to another process; 0 is a wall too."""
    return np.nan_to_num(costs, posinf=0).astype(np.uint8)


@benchmark
def prepare(quick):
    """What `prepare` costs in time and memory, map by map."""
    levels = {}
    for name in maps.BENCHMARK_SET[1::4] if quick else maps.BENCHMARK_SET:
        levels[name, "uniform"] = maps.read_map(name)
        levels[name, "weighted"] = maps.weigh(levels[name, "uniform"])
    for side in (1024,) if quick else (2048, 4096):
        levels["Berlin, scaled", f"weighted {side}"] = maps.berlin(side)
    rows = [
        {"map": name, "size": "{1}x{0}".format(*costs.shape), "costs": form.split()[0]}
        | in_new_process(_prepare_row, _as_bytes(costs))
        for (name, form), costs in levels.items()
    ]
    yield Table("The cost of `prepare`", rows, "Times are CPU time, over all threads.")


def _prepare_row(costs):
    before = resident_bytes()
    building, finder = timed(lambda: Pathfinder(Grid(costs)), time.process_time)
    unprepared = reset_peak()
    preparing, _ = timed(finder.prepare, time.process_time)
    return {
        "grid and finder, ms": 1e3 * building,
        "grid and finder, MB": (unprepared - before) / MB,
        "prepare, ms": 1e3 * preparing,
        "prepare keeps, MB": (resident_bytes() - unprepared) / MB,
        "at its peak, MB": (peak_bytes() - unprepared) / MB,
        "waypoints": len(finder.waypoints),
    }


@benchmark
def memory(quick):
    """Peak memory at 4096x4096, and that of 1,000 routes to distinct goals on 1024x1024."""
    side = 2048 if quick else 4096
    (start, goal), scale = maps.problem(maps.BERLIN, 50).pairs[-1], side // 512
    across = [(x * scale, y * scale) for x, y in (start, goal)]
    rows = in_new_process(_large_map_rows, _as_bytes(maps.berlin(side)), *across)
    yield Table(f"Weighted {side}x{side}: bytes a tile", rows)
    what = f"peak memory at {side}x{side}, tables included"
    yield Figure(what, rows[-1]["peak so far"], "bytes a tile", at_most=None if quick else 48)

    count = 200 if quick else 1000
    costs = maps.weigh(maps.read_map("TheFrozenSea"))
    pairs = maps.random_pairs(maps.mainland(costs), count)
    rows = in_new_process(_many_routes_rows, _as_bytes(costs), pairs)
    yield Table(f"{count:,} routes to distinct goals on 1024x1024: MB added", rows)
    what = f"peak memory added by {count:,} routes to distinct goals on 1024x1024"
    yield Figure(what, rows[-1]["peak so far"], "MB", at_most=None if quick else 200)


class _Gauge:
    """Notes the memory added since it was made."""

    def __init__(self, unit):
        self.unit, self.base, self.rows = unit, reset_peak(), []

    def note(self, after):
        held, peak = ((size - self.base) / self.unit for size in (resident_bytes(), peak_bytes()))
        self.rows.append({"after": after, "held": held, "peak so far": peak})


def _large_map_rows(costs, start, goal):
    gauge = _Gauge(unit=costs.size)
    finder = Pathfinder(Grid(costs))
    gauge.note("the grid and finder")
    finder.prepare()
    gauge.note("`prepare`")
    assert finder.find(start, goal, exact=False).cells
    assert finder.find(start, goal).cells
    gauge.note("`find`, exact and not")
    assert finder.search(start, goal).cells
    gauge.note("plain A*")
    route = finder.request(goal, start)
    ours.settle(finder)
    finder.grid.block(route.path.cells[len(route.path.cells) // 2])
    ours.settle(finder)
    assert route.path.cells
    gauge.note("a route and its repair")
    return gauge.rows


def _many_routes_rows(costs, pairs):
    finder = Pathfinder(Grid(costs))
    finder.prepare()
    gauge = _Gauge(unit=MB)
    routes = [finder.request(*pair) for pair in pairs]
    ours.settle(finder)
    gauge.note("all are solved")
    assert all(route.path.cells for route in routes)
    gauge.note("every `.cells` is read")
    return gauge.rows


@benchmark
def long_run(quick):
    """Whether memory stays flat as edits, goals and cached paths turn over."""
    frames = 2_000 if quick else 10_000
    rows = in_new_process(_long_run_rows, _as_bytes(maps.berlin(256)), frames)
    yield Table("A long game: MB added", rows)
    growth = rows[-1]["held"] - rows[len(rows) // 2 - 1]["held"]
    yield Figure(f"memory growth over the second half of {frames:,} frames", growth, "MB")


def _long_run_rows(costs, frames):
    finder = Pathfinder(Grid(costs))
    crowd = Crowd(finder, agents=200, goals=10)
    gauge = _Gauge(unit=MB)
    for frame in range(1, frames + 1):
        crowd.swap_walls(crowd.choose_wall())
        crowd.routes[frame % 20].retarget(crowd.open_place())
        _ = finder.find(crowd.open_place(), crowd.open_place()).cells
        finder.update(0.5)
        crowd.walk()
        if frame % (frames // 4) == 0:
            gauge.note(f"{frame:,} frames")
    return gauge.rows
