"""Single paths on a map that changes. All times are CPU time, through `.cells`, cache off.

repair: on each weighted map, a route is solved and a wall lands on a random tile between its
ends. Three contenders then answer, in rotating order: `update` until the route is no longer
pending (with whatever else `update` does in that time), plain A* from scratch, and `find` on a
second finder. Their costs must agree. A wall that leaves no way at all is not counted. Speed-ups
are ratios of total times on a map, so the rare large repairs weigh in full.

changing-map: the whole scenario, pastes included, on a finder that is never prepared. nano-astar's
edits are assignments to its array. Both are checked against the published lengths.

edit-scaling: the large map is the small one repeated 16x16 times, and each query is asked in a
random copy, so the two differ only in size. A tile on the path is walled, the path found, the tile
opened and the path found again. The first round also pays for memory touched for the first time.
"""

import math
import random
from collections import defaultdict
from statistics import geometric_mean, median
from typing import NamedTuple

import numpy as np

from pathing import Pathfinder
from tests.benchmarks import answers, maps, ours, peers
from tests.benchmarks.harness import Figure, Table, benchmark, shared_data, side_by_side, timed


@benchmark
def repair(quick):
    """Repair after a wall lands on a weighted route, against searching again."""
    set_ups = [
        ("prepared", "square8", 8, 1.5),
        ("with no tables", "square8", 3, None),
        ("prepared, four-way", "square4", None, None),
    ]
    for label, moves, over_plain, over_find in set_ups[: 2 if quick else 3]:
        rows = [
            _repair_row(
                maps.problem(name, 6 if quick else 24, weighted=True, moves=moves),
                with_tables=label.startswith("prepared"),
            )
            for name in maps.BENCHMARK_SET
        ]
        yield Table(f"Repair, {label}", rows)
        for rival, target in (("plain A*", over_plain), ("fresh find", over_find)):
            gain = geometric_mean(row[f"against {rival}"] for row in rows)
            yield Figure(f"repair, {label}, against {rival}", gain, at_least=target)


def _repair_row(problem, with_tables):
    finder = (ours.prepared if with_tables else ours.without_tables)(problem.costs, problem.moves)
    fresh = Pathfinder(finder.grid, cache=0)
    chance = random.Random(maps.SEED)
    samples = defaultdict(list)
    fresh.search(*problem.pairs[-1])
    for turn, pair in enumerate(problem.pairs):
        if with_tables:  # the previous wall's removal is not this repair's work
            finder.prepare()
            fresh.prepare()
        route = finder.request(*pair)
        ours.settle(finder)
        before = route.path  # held, since no other contender is timed freeing a path
        wall = chance.choice(before.cells[1:-1])
        finder.grid.block(wall)
        for name, took in _answer_three_ways(finder, fresh, route, turn).items():
            samples[name].append(1e3 * took)
        route.cancel()
        finder.grid.unblock(wall)
    mean = {name: sum(times) / len(times) for name, times in samples.items()}
    return {
        "map": problem.name,
        "median repair, ms": median(samples["repair"]),
        **{f"{name}, ms": mean[name] for name in ("repair", "plain A*", "fresh find")},
        **{f"against {name}": mean[name] / mean["repair"] for name in ("plain A*", "fresh find")},
    }


def _answer_three_ways(finder, fresh, route, turn):
    def repaired(_start, _goal):
        ours.settle(finder)
        return route.path

    def with_cells(find):
        path = find(route.position, route.goal)
        _ = path.cells
        return path

    ways = [("repair", repaired), ("plain A*", fresh.search), ("fresh find", fresh.find)]
    seconds, paths = {}, {}
    for name, find in ways[turn % 3 :] + ways[: turn % 3]:
        seconds[name], paths[name] = timed(lambda find=find: with_cells(find))
    for name, path in paths.items():
        answers.check(path.cost, paths["plain A*"].cost, name)
    if not paths["plain A*"]:
        return {}
    assert paths["repair"].source == "repair", f"the answer came by {paths['repair'].source}"
    return seconds


class _Paste(NamedTuple):
    cell: tuple
    costs: np.ndarray
    walls: np.ndarray


class _Query(NamedTuple):
    pair: tuple
    length: float


@benchmark
def changing_map(quick):
    """The changing-map scenario, edits included, never prepared, against nano-astar."""
    shape, commands = _read_changing_scenario()
    lengths = [command.length for command in commands if type(command) is _Query]
    replays = {"ours": _replay_ours, "nano-astar": _replay_nano_astar}
    rounds = 1 if quick else 3
    finders = [ours.unprepared(np.ones(shape)) for _ in range(rounds)]
    costs = {}

    def contender(name, make_map):
        return lambda: costs.update({name: replays[name](make_map(), commands)})

    peers.nano_astar_solver(np.zeros(shape, np.uint8))  # imports it, or skips
    seconds = side_by_side(
        {
            "ours": contender("ours", finders.pop),
            "nano-astar": contender("nano-astar", lambda: np.zeros(shape, np.uint8)),
        },
        rounds,
    )
    wrong = {
        name: sum(not answers.agree(*both) for both in zip(found, lengths, strict=True))
        for name, found in costs.items()
    }
    rows = [{"who": name, "ms": 1e3 * seconds[name], "wrong": wrong[name]} for name in replays]
    yield Table(f"{len(lengths):,} queries and {len(commands) - len(lengths)} pastes", rows)
    gain = seconds["nano-astar"] / seconds["ours"]
    yield Figure("changing map, never prepared, against nano-astar", gain, at_least=20)
    yield Figure("changing map, wrong answers", wrong["ours"], "", at_most=0)
    assert not any(wrong.values()), "some answers were wrong"


def _read_changing_scenario():
    text = shared_data("dynamic/dao_arena2.patch").read_text()
    patches = [maps.costs_of(part.partition("patch")[0].split()) for part in text.split("map")[1:]]
    size, commands = {}, []
    for line in shared_data("dynamic/dao_arena2.scen").read_text().splitlines():
        match line.split():
            case ["height" | "width" as side, tiles]:
                size[side] = int(tiles)
            case ["P", _, patch, x, y]:
                costs = patches[int(patch)]
                commands.append(_Paste((int(x), int(y)), costs, np.isinf(costs).astype(np.uint8)))
            case ["Q", _, x, y, goal_x, goal_y, length]:
                pair = (int(x), int(y)), (int(goal_x), int(goal_y))
                commands.append(_Query(pair, math.inf if length == "-1" else float(length)))
    return (size["height"], size["width"]), commands


def _replay_ours(finder, commands):
    costs = []
    for command in commands:
        if type(command) is _Paste:
            finder.grid.paste(command.cell, command.costs)
        else:
            path = finder.find(*command.pair)
            costs.append(path.cost if path.cells else math.inf)
    return costs


def _replay_nano_astar(walls, commands):
    find = peers.nano_astar_solver(walls).find
    costs = []
    for command in commands:
        if type(command) is _Paste:
            (x, y), (height, width) = command.cell, command.walls.shape
            walls[y : y + height, x : x + width] = command.walls
        else:
            answer = find(*command.pair)
            costs.append(answer[1] if answer else math.inf)
    return costs


SMALL, COPIES = 256, 16


@benchmark
def edit_scaling(quick):
    """One edit and the next short query, on 4096x4096 against 256x256."""
    weighted = maps.berlin(SMALL)
    set_ups = {
        "uniform, unprepared": (np.where(np.isinf(weighted), np.inf, 1.0), ours.unprepared),
        "weighted, unprepared": (weighted, ours.unprepared),
    }
    if not quick:
        set_ups["weighted, prepared"] = (weighted, ours.prepared)
    rows = [{"map": label} | _scaling_row(*set_up) for label, set_up in set_ups.items()]
    yield Table("An edit and a short query: microseconds", rows)
    for row in rows:
        what = f"an edit and a short query, 4096x4096 against 256x256, {row['map']}"
        yield Figure(what, row["4096x4096"] / row["256x256"], "x", at_most=3)


def _scaling_row(costs, make_finder):
    jobs = _short_jobs(costs)
    corners = SMALL * np.random.default_rng(maps.SEED).integers(COPIES, size=(len(jobs), 1, 2))
    moved = [list(map(tuple, job)) for job in (np.array(jobs) + corners).tolist()]
    small, large = make_finder(costs), make_finder(np.tile(costs, (COPIES, COPIES)))
    calls = {
        "256x256": lambda: _edit_and_ask(small, jobs),
        "4096x4096": lambda: _edit_and_ask(large, moved),
    }
    first = {size: timed(call) for size, call in calls.items()}
    for in_small, in_large in zip(*(found for _, found in first.values()), strict=True):
        answers.check(in_large, in_small, "a path on the large map")
    seconds = side_by_side(calls, 7)
    seconds |= {f"first round, {size}": took for size, (took, _) in first.items()}
    return {name: 1e6 * took / (2 * len(jobs)) for name, took in seconds.items()}


def _short_jobs(costs):
    """(start, goal, wall) away from the map's rim, with a short way round the wall."""
    finder = ours.unprepared(costs)
    inland = np.pad(maps.mainland(costs)[32:-32, 32:-32], 32)
    jobs = []
    for start, goal in maps.nearby_pairs(inland, 300, (8, 16)):
        cells = finder.search(start, goal).cells
        wall = cells[len(cells) // 2]
        finder.grid.block(wall)
        if 0 < len(finder.search(start, goal).cells) <= 30:
            jobs.append((start, goal, wall))
        finder.grid.unblock(wall)
    return jobs


def _edit_and_ask(finder, jobs):
    costs = []
    for start, goal, wall in jobs:
        for edit in (finder.grid.block, finder.grid.unblock):
            edit(wall)
            path = finder.find(start, goal)
            costs.append(path.cost if path.cells else math.inf)
    return costs
