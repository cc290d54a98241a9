"""`pathing check` on 100 NPCs, against their 100 plain A* searches.

The levels are the 512x512 maps of the benchmark set, uniform and weighted, with an NPC for each
of 100 evenly spaced scenario rows. The check is timed whole, from a grid that nothing has looked
at yet: routes, chokepoints, doors and islands. The searches get a finder that is warm already.
Three harder levels are timed apart: an empty field, where A* has least to do; a maze of one-tile
passages, in which every step is a chokepoint; and rooms with doors, walkers of three kinds, and
goals that are walled in.
"""

import random
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from tests.benchmarks import maps
from tests.benchmarks.harness import Figure, Table, benchmark, side_by_side

SIDE = 512
NPCS = 100


@benchmark
def level_check(quick):
    """Checking 100 NPCs on 512x512, against their plain A* searches."""
    rounds = 1 if quick else 3
    names = [name for name in maps.BENCHMARK_SET if maps.read_map(name).shape == (SIDE, SIDE)]
    rows = []
    for name in names[-2:] if quick else names:
        for weighted in (False, True):
            problem = maps.problem(name, NPCS, weighted=weighted)
            title = f"{name}, weighted" if weighted else name
            rows.append(measure(title, plain_level(problem.costs, problem.pairs), rounds))
    usual = geometric_mean(row["ratio"] for row in rows)
    harder = {"empty field": field, "one-tile maze": maze, "faulty rooms": rooms}
    rows += [measure(title, make(), rounds) for title, make in harder.items()]
    yield Table("Level check, 100 NPCs on 512x512", rows)
    yield Figure("level check, against its plain A* searches", usual, "x", at_most=10)
    worst = max(row["ratio"] for row in rows)
    yield Figure("level check, on the level where it does worst", worst, "x", at_most=10)


def measure(title, level, rounds):
    from dataclasses import replace

    from pathing import Pathfinder
    from pathing.tools.check import check_level

    finder = Pathfinder(level.grid, cache=0, waypoints=0, coarse=0)

    def searches():
        return [finder.search(npc.start, npc.goal, walker=npc.walker) for npc in level.npcs]

    check = check_level(level)
    for leg, path in zip(check.legs, searches(), strict=True):
        assert np.isclose(np.inf if leg.doors_open else leg.path.cost, path.cost), leg
    fresh = [replace(level, grid=level.grid.copy()) for _ in range(rounds)]
    contenders = {"check": lambda: check_level(fresh.pop()), "searches": searches}
    seconds = side_by_side(contenders, rounds)
    return {
        "level": title,
        "errors": check.errors,
        "warnings": check.warnings,
        "check, ms": 1e3 * seconds["check"],
        "searches, ms": 1e3 * seconds["searches"],
        "ratio": seconds["check"] / seconds["searches"],
    }


def plain_level(costs, pairs, walkers=(None,), doors=()):
    from pathing import Grid
    from pathing.formats import Level, Npc

    npcs = [
        Npc(name=f"npc {number}", start=start, goal=goal, walker=walkers[number % len(walkers)])
        for number, (start, goal) in enumerate(pairs)
    ]
    return Level(grid=Grid(costs), file=Path("level.tmx"), npcs=tuple(npcs), doors=tuple(doors))


def field():
    is_open = np.ones((SIDE, SIDE), bool)
    return plain_level(is_open, maps.random_pairs(is_open, NPCS))


def maze():
    rng, is_open = random.Random(maps.SEED), np.zeros((SIDE, SIDE), bool)
    is_open[0, 0], trail = True, [(0, 0)]
    while trail:
        x, y = trail[-1]
        beyond = [(x + 2, y), (x - 2, y), (x, y + 2), (x, y - 2)]
        unseen = [
            (u, v) for u, v in beyond if 0 <= min(u, v) <= max(u, v) < SIDE and not is_open[v, u]
        ]
        if not unseen:
            trail.pop()
            continue
        u, v = rng.choice(unseen)
        is_open[v, u] = is_open[(y + v) // 2, (x + u) // 2] = True
        trail.append((u, v))
    return plain_level(is_open, maps.random_pairs(is_open, NPCS))


def rooms():
    """Rooms of 15x15. Of the walls between them a third are whole, and a tenth have a door."""
    from pathing import WALL, Walker
    from pathing.formats import Door

    rng, is_open, doors = random.Random(maps.SEED), np.ones((SIDE, SIDE), bool), []
    is_open[::16] = is_open[:, ::16] = False
    for line in range(16, SIDE, 16):
        for room in range(0, SIDE, 16):
            for turned in (False, True):
                first, width = room + rng.randint(1, 12), rng.choice([0, 0, 1, 2, 3, 3])
                gap = [(line, at) if turned else (at, line) for at in range(first, first + width)]
                for x, y in gap:
                    is_open[y, x] = True
                if gap and rng.random() < 0.15:
                    name, starts_open = f"door {len(doors)}", rng.random() < 0.5
                    doors.append(Door(name=name, cells=tuple(gap), open=starts_open))
    walkers = None, Walker(size=2), Walker(costs={"door": WALL})
    level = plain_level(is_open, maps.random_pairs(is_open, NPCS), walkers, doors)
    for door in doors:
        for cell in door.cells:
            level.grid.set_cost(cell, 1, "door")
            if not door.open:
                level.grid.block(cell)
    return level
