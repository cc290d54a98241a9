"""The frame budget: the CPU time of each `update(2.0)`, as a multiple of those 2 ms.

frame-budget: 1,000 agents walk to 10 goals on weighted Berlin, a whole tile every frame, which is
far faster than in a game. Each frame one wall lands on the way ahead of some agent and the oldest
wall is lifted. Every frame counts, from the first request on. So that work cannot hide outside
`update`, the table also gives the time of the edits and of the agents' own calls, and how many
agents could take their step. At the end the routes settle and are checked against SciPy.

table-budget: on Berlin scaled to 2048x2048, ten agents walk while `update` builds the tables in
its spare time. Then 20 holes are knocked through walls and a cheap road is laid, and it mends them.
Only frames up to the end of that work count, since idle ones would flatter the percentile.

The garbage collector runs as in a game, but what the set-up made is frozen out of its sight.
"""

import gc
import time

import numpy as np

from pathing import Grid, Pathfinder
from tests.benchmarks import answers, maps, ours
from tests.benchmarks.crowd import Crowd
from tests.benchmarks.harness import Figure, Table, benchmark

MOST_FRAMES = 30_000


def _milliseconds(call, *arguments):
    began = time.thread_time()
    result = call(*arguments)
    return 1e3 * (time.thread_time() - began), result


def _spread(times):
    return {
        "frames": len(times),
        "median, ms": float(np.median(times)),
        "p99, ms": float(np.percentile(times, 99)),
        "worst, ms": max(times),
    }


def _figures(what, rows):
    for name, target in (("p99", 1.25), ("worst", 3)):
        share = max(row[f"{name}, ms"] for row in rows) / ours.BUDGET_MS
        yield Figure(f"{what}: {name} frame", share, "x the budget", at_most=target)


@benchmark
def frame_budget(quick):
    """`update(2.0)` with 1,000 walking agents, 10 goals and two edits a frame."""
    costs = maps.berlin(512)
    frames = 400 if quick else 1500
    rows = [
        {"scene": "prepared"} | _play(costs, frames, prepare=True),
        {"scene": "unprepared"} | _play(costs, frames),
        {"scene": "goals move too"} | _play(costs, frames // 2, prepare=True, chase=True),
    ]
    yield Table("1,000 agents: `update(2.0)`, and the rest of the frame", rows)
    yield from _figures("1,000 agents, two edits a frame", rows[:2])
    yield from _figures("1,000 agents chasing moving goals", rows[2:])


def _play(costs, frames, prepare=False, chase=False):
    finder = Pathfinder(Grid(costs))
    if prepare:
        finder.prepare()
    crowd = Crowd(finder, agents=1000, goals=10)
    gc.collect()
    gc.freeze()
    log = []
    for _ in range(frames):
        editing, _ = _milliseconds(crowd.swap_walls, crowd.choose_wall())
        chasing = _milliseconds(crowd.move_goals)[0] if chase else 0
        updating, pending = _milliseconds(finder.update, ours.BUDGET_MS)
        stepping, walking = _milliseconds(crowd.walk)
        log.append((updating, editing, chasing + stepping, walking, pending))
    ours.settle(finder)
    crowd.check()
    updating, editing, stepping, walking, pending = zip(*log, strict=True)
    return _spread(updating) | {
        "edits, p99 ms": float(np.percentile(editing, 99)),
        "agents' calls, p99 ms": float(np.percentile(stepping, 99)),
        "walking, %": 100 * float(np.mean(walking)),
        "pending": round(np.mean(pending)),
    }


@benchmark
def table_budget(quick):
    """`update(2.0)` while it builds and then mends the tables of a 2048x2048 map."""
    costs = maps.berlin(2048)
    finder = Pathfinder(Grid(costs), cache=0)
    crowd = Crowd(finder, agents=10, goals=2)
    gc.collect()
    gc.freeze()
    rows = [{"tables": "being built"} | _until_idle(crowd)]
    assert finder.waypoints, "`update` placed no waypoints"

    beside_a_street = np.isinf(costs) & np.roll(np.isfinite(costs), 1, axis=1)
    for hole in maps.random_cells(beside_a_street, 20):
        finder.grid.set_cost(hole, 1)
    finder.grid.fill((900, 1000), 64 if quick else 256, 2, 1)
    rows.append({"tables": "being mended"} | _until_idle(crowd))
    for route in crowd.routes[:2]:
        pair = route.position, route.goal
        answers.check(finder.find(*pair).cost, finder.search(*pair).cost, "a path on mended tables")

    yield Table("2048x2048: `update(2.0)` with tables to work on", rows)
    for row in rows:
        yield from _figures(f"2048x2048, tables {row['tables']}", [row])


def _until_idle(crowd):
    """Play until `update` hands back most of its budget with no route pending."""
    times = []
    while len(times) < MOST_FRAMES:
        began = time.perf_counter()
        took, pending = _milliseconds(crowd.finder.update, ours.BUDGET_MS)
        times.append(took)
        if not pending and 1e3 * (time.perf_counter() - began) < ours.BUDGET_MS / 4:
            return _spread(times)
        crowd.walk()
    raise AssertionError(f"`update` was still busy after {MOST_FRAMES:,} frames")
