"""Solid agents on five instances of the Moving AI multi-agent set, and at scale.

The sum of costs adds up the step at which each agent is home for good; ours is the median of the
seeds. Throughput is goals reached a step over 1,000 steps, when each arrival gets a new random
goal. The figures of lacam0 and lacam3, K. Okumura's C++ solvers, are their first solutions, as
recorded in ../shared/data/README.md. The first seed's solution is put to the tests' validator.

A whole solve runs from an array of costs to the last arrival. pymapf is timed on `solve` alone.
A step is timed after the first, which finds the ways, and while nearly all are still walking.
The searches across the map are the longest tenth of the agents' own trips.
"""

import random
import statistics
from functools import partial

import numpy as np

from pathing import Crowd, Grid, Pathfinder
from tests.benchmarks import maps, ours
from tests.benchmarks.harness import (
    Figure,
    Table,
    benchmark,
    in_new_process,
    peak_bytes,
    require,
    shared_data,
    side_by_side,
    timed,
)
from tests.crowd.instances import read_instance

# Agents, the lower bound, the sums of lacam0 and lacam3, and the throughput of lacam0's PIBT.
INSTANCES = {
    "random-32-32-20": (200, 4_429, 7_540, 6_571, 5.13),
    "room-64-64-8": (500, 29_771, 82_940, 74_510, 2.31),
    "warehouse-10-20-10-2-1": (500, 40_358, 76_235, 52_529, 3.73),
    "den520d": (1_000, 167_907, 222_786, 175_943, 4.94),
    "Paris_1_256": (1_000, 189_158, 234_851, 192_439, 4.72),
}
MOST_STEPS = 5_000


def instance(name):
    files = shared_data(f"crowds/{name}.map"), shared_data(f"crowds/{name}-random-1.scen")
    return read_instance(*files, INSTANCES[name][0])


def crowd_of(costs, pairs, seed=0):
    crowd = Crowd(Pathfinder(Grid(costs, "square4"), threads=0), seed)
    for start, goal in pairs:
        crowd.add(start, goal)
    return crowd


def solve(costs, pairs, seed=0):
    """The sum of costs, and the number of steps."""
    crowd, last_move = crowd_of(costs, pairs, seed), {}
    for step in range(1, MOST_STEPS):
        moved = crowd.step()
        last_move.update(dict.fromkeys(moved, step))
        if not moved and all(agent.cell == agent.goal for agent in crowd.agents):
            return sum(last_move.values()), max(last_move.values())
    raise AssertionError(f"not everybody is home after {MOST_STEPS} steps")


def validate(costs, pairs, steps):
    from tests.core.oracle import Oracle
    from tests.crowd.validator import check_moves

    crowd, oracle = crowd_of(costs, pairs), Oracle(costs, "square4")
    cells = [start for start, _ in pairs]
    for _ in range(steps):
        crowd.step()
        before, cells = cells, [agent.cell for agent in crowd.agents]
        check_moves(oracle, [(*move, None) for move in zip(before, cells, strict=True)])
    assert cells == [goal for _, goal in pairs]


def throughput(costs, pairs, steps=1000, seed=0):
    crowd, chance, reached = crowd_of(costs, pairs, seed), random.Random(seed), 0
    places = [(int(x), int(y)) for y, x in np.argwhere(maps.mainland(costs))]
    for _ in range(steps):
        for agent in crowd.step():
            if agent.cell == agent.goal:
                reached += 1
                while agent.goal == agent.cell:
                    agent.goal = chance.choice(places)
    return reached / steps


@benchmark
def crowd_costs(quick):
    """Solid agents: the sum of costs, against lacam0 and lacam3."""
    rows = []
    for name, (agents, bound, lacam0, lacam3, _) in INSTANCES.items():
        costs, pairs = instance(name)
        runs = [timed(partial(solve, costs, pairs, seed)) for seed in range(1 if quick else 5)]
        if not quick:
            validate(costs, pairs, runs[0][1][1])
        total = statistics.median(total for _, (total, _) in runs)
        sums = {"lower bound": bound, "ours": total, "lacam0": lacam0, "lacam3": lacam3}
        took = statistics.median(seconds for seconds, _ in runs)
        rows.append({"map": name, "agents": agents, **sums, "our solve, ms": 1e3 * took})
    yield Table("Sums of costs", rows, "Everybody got home, with every seed.")
    for peer, target in ("lacam0", 1), ("lacam3", None):
        ratio = statistics.geometric_mean(row["ours"] / row[peer] for row in rows)
        yield Figure(f"a crowd's sum of costs, against {peer}'s", ratio, "x", at_most=target)


@benchmark
def crowd_throughput(quick):
    """Solid agents: goals reached a step, against lacam0's PIBT."""
    rows = []
    for name, (agents, *_, theirs) in list(INSTANCES.items())[: 3 if quick else None]:
        rate = throughput(*instance(name))
        rows.append({"map": name, "agents": agents, "ours": rate, "lacam0's PIBT": theirs})
    yield Table("Goals reached a step", rows)
    ratios = [row["ours"] / row["lacam0's PIBT"] for row in rows]
    what = "a crowd's throughput, against that of lacam0's PIBT"
    yield Figure(what, statistics.geometric_mean(ratios), "x", at_least=1)
    yield Figure("the same on the worst map", min(ratios), "x", at_least=1)


def take_steps(crowd, count):
    for _ in range(count):
        crowd.step()


def peak_of_ten_thousand(steps):
    costs = maps.read_map(maps.BERLIN)
    crowd = crowd_of(costs, maps.random_pairs(maps.mainland(costs), 10_000))
    first, _ = timed(crowd.step)
    take_steps(crowd, steps)
    return peak_bytes(), first


@benchmark
def crowd_solve(quick):
    """Solid agents: a whole solve, against pymapf's LaCAM."""
    pymapf, rows = require("pymapf"), []
    for name in list(INSTANCES)[: 1 if quick else 2]:
        costs, pairs = instance(name)
        agents = [pymapf.Agent(str(pair), pair[0][::-1], pair[1][::-1]) for pair in pairs]
        problem = pymapf.MAPFProblem(pymapf.GridMap(np.isinf(costs).tolist()), agents)

        def theirs(problem=problem):
            assert pymapf.solve(problem, "lacam", time_limit=None) is not None

        seconds = side_by_side({"ours": partial(solve, costs, pairs), "pymapf": theirs}, 3)
        rows.append({"map": name, **{f"{who}, ms": 1e3 * took for who, took in seconds.items()}})
        what = f"a whole solve of {name}, against pymapf's LaCAM"
        yield Figure(what, seconds["pymapf"] / seconds["ours"], at_least=30)
    yield Table("A whole solve", rows)


@benchmark
def crowd_steps(quick):
    """Solid agents: the cost of a step, and how it grows."""
    costs, pairs = instance("Paris_1_256")
    finder = ours.without_tables(costs, "square4")
    trips = sorted(pairs, key=lambda pair: finder.search(*pair).cost)
    samples = {"across": trips[-100:], "any": trips[5::10]}
    searches = {name: ours.through_cells(finder.search, sample) for name, sample in samples.items()}
    crowds = {1000: crowd_of(costs, pairs)}
    for count in 100, 10_000:
        crowds[count] = crowd_of(costs, maps.random_pairs(maps.mainland(costs), count))
    for crowd in crowds.values():
        crowd.step()
    steps = {count: partial(take_steps, crowd, 10) for count, crowd in sorted(crowds.items())}
    seconds = side_by_side(searches | steps, 3 if quick else 5)
    step = {count: seconds[count] / 10 for count in steps}
    rows = [{"agents": count, "a step, ms": 1e3 * took} for count, took in step.items()]
    yield Table("A step on Paris_1_256", rows)
    what = "a step of 1,000 solid agents, in plain A* searches across the map"
    yield Figure(what, step[1000] / (seconds["across"] / 100), "x", at_most=2)
    yield Figure("the same, in searches of any length", step[1000] / (seconds["any"] / 100), "x")
    for few in 100, 1000:
        what = f"a step of {10 * few:,} solid agents, against one of {few:,}"
        yield Figure(what, step[10 * few] / step[few], "x", at_most=15)


@benchmark
def crowd_memory(quick):
    """Solid agents: 10,000 with a goal each on 512x512."""
    peak, first = in_new_process(peak_of_ten_thousand, 10 if quick else 100)
    yield Figure("10,000 solid agents on 512x512, whole process", peak / 1e6, "MB", at_most=500)
    yield Figure("their first step, which finds every way", first, "s")


@benchmark
def crowd_frames(quick):
    """Solid followers: their planning against the budget, while the map is edited."""
    from arcade import SpriteSolidColor

    from pathing.arcade import Navigator

    costs, pairs = instance("room-64-64-8")
    grid, chance = Grid(costs, "square4"), random.Random(0)
    navigator = Navigator(Pathfinder(grid, threads=0), 32)
    places = [goal for _, goal in pairs]

    def send_on(follower):
        follower.go_to(navigator.point_at(chance.choice(places)))

    for start, _ in pairs:
        sprite = SpriteSolidColor(32, 32, *navigator.point_at(start))
        send_on(navigator.follower(sprite, chance.uniform(80, 160), solid=True, on_arrive=send_on))
    planning, updates, wall = [], [], None
    for frame in range(600 if quick else 1800):
        if frame % 60 == 0:
            if wall:
                grid.unblock(wall)
            grid.block(wall := chance.choice(places))
        updates.append(1e3 * timed(partial(navigator.update, 1 / 60, ours.BUDGET_MS))[0])
        planning.append(navigator.path_ms)
    what = f"{len(pairs)} solid followers"
    yield Figure(
        f"{what}, planning in a 2 ms budget, p99", np.percentile(planning, 99), "ms", at_most=2.5
    )
    yield Figure(f"{what}, whole update, median", np.median(updates), "ms")
    yield Figure(f"{what}, whole update, p99", np.percentile(updates, 99), "ms")
