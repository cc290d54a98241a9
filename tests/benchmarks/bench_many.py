"""Many paths at once, on weighted maps with the cache off.

one-goal: 1,000 routes from random tiles of Berlin to one goal, from the first `request` until
every route's `.cells` has been read, on a prepared finder. "One whole-map Dijkstra" is measured
twice: SciPy's on a ready-made graph, and our own full field. Each round has a new goal.

find-many: `find_many` against a loop of `find` over the same pairs, prepared, through `.cells`,
in wall-clock time. The process is held to two cores, and needs both to be otherwise idle.

fields: a full field (`finder.field([goal]).costs`) of Berlin, against tcod's `dijkstra2d` with its
arrays ready-made. That has no corner rule, so the eight-way race is under `square8-squeeze`. Then
one random tile at a time is walled or given another cost, and the field is mended by `update`, or
by reading `.costs`, which also copies it out. Each is set against a new field made the same way.
"""

import os
import random
import time
from collections import defaultdict
from functools import partial
from statistics import fmean, geometric_mean, median

import numpy as np

from pathing import WALL
from tests.benchmarks import answers, maps, ours, peers
from tests.benchmarks.harness import Figure, Skip, Table, benchmark, require, side_by_side, timed


@benchmark
def one_goal(quick):
    """1,000 routes to one goal, against one whole-map Dijkstra."""
    costs = maps.berlin(512)
    cells = maps.random_cells(maps.mainland(costs), 1000 + (3 if quick else 9))
    starts, goals = cells[:1000], cells[1000:]
    finder, for_fields = ours.prepared(costs), ours.without_tables(costs)
    costs_to = answers.scipy_dijkstra(costs)

    def solve(goal):
        routes = [finder.request(start, goal) for start in starts]
        ours.settle(finder)
        return routes

    rounds = []
    for goal in goals:
        solving, routes = timed(lambda goal=goal: solve(goal))
        reading, _ = timed(lambda routes=routes: [route.path.cells for route in routes])
        by_scipy, best = timed(lambda goal=goal: costs_to(goal))
        by_field, _ = timed(lambda goal=goal: for_fields.field([goal]).costs)
        rounds.append((solving + reading, solving, by_scipy, by_field))
        for (x, y), route in zip(starts, routes, strict=True):
            answers.check(route.path.cost, best[y, x], f"the route from {x, y}")
            route.cancel()
    names = ("1,000 routes", "of that, before `.cells`", "SciPy's Dijkstra", "our own full field")
    seconds = dict(zip(names, np.median(rounds, axis=0).tolist(), strict=True))
    yield Table("One goal", [{"what": name, "ms": 1e3 * took} for name, took in seconds.items()])
    for rival in names[2:]:
        ratio = seconds["1,000 routes"] / seconds[rival]
        yield Figure(f"1,000 routes to one goal, against {rival}", ratio, "x", at_most=3)


@benchmark
def find_many(quick):
    """`find_many` on two cores, against a loop."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    if (os.cpu_count() or 1) < 2:
        raise Skip("this machine has one core")
    names = maps.BENCHMARK_SET[::4] if quick else maps.BENCHMARK_SET
    rows = [_find_many_row(maps.problem(name, 60, weighted=True)) for name in names]
    yield Table("60 paths on two cores", rows)
    gain = geometric_mean(row["times faster"] for row in rows)
    yield Figure("`find_many` on two cores, against a loop", gain, at_least=1.6)


def _find_many_row(problem):
    finder, pairs = ours.prepared(problem.costs), problem.pairs
    for pair, path in zip(pairs, finder.find_many(pairs), strict=True):
        answers.check(path.cost, finder.find(*pair).cost, f"find_many's path for {pair}")
    calls = {
        "loop, ms": lambda: [finder.find(start, goal).cells for start, goal in pairs],
        "find_many, ms": lambda: [path.cells for path in finder.find_many(pairs)],
    }
    seconds = side_by_side(calls, 5, time.perf_counter)
    row = {"map": problem.name} | {name: 1e3 * took for name, took in seconds.items()}
    return row | {"times faster": row["loop, ms"] / row["find_many, ms"]}


@benchmark
def fields(quick):
    """A full flow field against tcod's `dijkstra2d`, and its repair against a new one."""
    costs = maps.berlin(512)
    goals = maps.random_cells(maps.mainland(costs), 3)
    mending, building = _mend_fields(costs, goals[0], 40 if quick else 200)
    rows = [
        {
            "by": way,
            "new field, ms": 1e3 * building[way],
            "median repair, ms": 1e3 * median(times),
            "mean repair, ms": 1e3 * fmean(times),
            "worst repair, ms": 1e3 * max(times),
        }
        for way, times in mending.items()
    ]
    yield Table("A field after one random edit", rows)
    for way, target in (("`update`", 20), ("reading `.costs`", None)):
        gain = building[way] / median(mending[way])
        yield Figure(f"a field's median repair by {way}, against a new one", gain, at_least=target)

    rules = ("square4", "square8-squeeze")
    rows = [_race_dijkstra2d(costs, moves, goals, 3 if quick else 7) for moves in rules]
    yield Table("A full field of weighted 512x512", rows)
    for row in rows:
        what = f"a full field, {row['moves']}, against tcod's `dijkstra2d`"
        yield Figure(what, row["tcod, ms"] / row["ours, ms"], at_least=2)


def _race_dijkstra2d(costs, moves, goals, rounds):
    tcod = require("tcod.path")
    finder, prices = ours.without_tables(costs, moves), peers.tcod_costs(costs)
    diagonal = 0 if moves == "square4" else peers.TCOD_DIAGONAL

    def by_tcod(goal):
        distances = tcod.maxarray(costs.shape)
        distances[goal[::-1]] = 0
        return tcod.dijkstra2d(distances, prices, peers.TCOD_STRAIGHT, diagonal, out=distances)

    # tcod prices the way out from the goal and a field the way in, so each is checked its own way.
    goal = goals[0]
    outward, inward = by_tcod(goal) / peers.TCOD_STRAIGHT, finder.field([goal]).costs
    for x, y in maps.random_cells(maps.mainland(costs), 5, seed=2):
        answers.check(outward[y, x], finder.search(goal, (x, y)).cost, "tcod's way out")
        answers.check(inward[y, x], finder.search((x, y), goal).cost, "the field's way in")
    calls = {
        "ours, ms": lambda: [finder.field([goal]).costs for goal in goals],
        "tcod, ms": lambda: [by_tcod(goal) for goal in goals],
    }
    seconds = side_by_side(calls, rounds)
    return {"moves": moves} | {name: 1e3 * took / len(goals) for name, took in seconds.items()}


def _mend_fields(costs, goal, edits):
    """Return, for each way to finish a field, its repair times and its median time when new."""
    finder, for_new_fields = ours.without_tables(costs), ours.without_tables(costs)

    def by_update(owner, field):
        while field.pending:
            owner.update(ours.BUDGET_MS)

    ways = {"`update`": by_update, "reading `.costs`": lambda _owner, field: field.costs}
    field = finder.field([goal])
    by_update(finder, field)
    chance = random.Random(maps.SEED)
    cells = iter(maps.random_cells(maps.mainland(costs), 2 * edits, seed=2))
    mending, building = defaultdict(list), defaultdict(list)

    def edit_and_mend(cell, cost, finish):
        finder.grid.set_cost(cell, cost)
        finish(finder, field)

    def build(finish):
        finish(for_new_fields, for_new_fields.field([goal]))

    for turn in range(edits):
        for way, finish in ways.items():
            cell = next(cells)
            cost = chance.choice([c for c in (1, 2, 3, 5, WALL) if c != finder.grid.cost(cell)])
            mending[way].append(timed(partial(edit_and_mend, cell, cost, finish))[0])
            if turn % 10 == 0:
                building[way].append(timed(partial(build, finish))[0])
    best = answers.scipy_dijkstra(finder.grid.costs)(goal)
    assert np.allclose(field.costs, best, rtol=1e-6), "the mended field is wrong"
    return mending, {way: median(times) for way, times in building.items()}
