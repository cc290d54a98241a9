"""A journey across a world, asked again after an edit, against SciPy's Dijkstra on all tiles.

The world is Tuxemon's, and the walker its player. Each journey runs from a start of the game to a
seeded tile in the farther half of what can be reached. Before each question one tile changes: on
the journey a wall is built or taken down again, and anywhere a tile of any map is blocked or
opened. Our time includes the paths of all legs. SciPy is handed its matrix already rebuilt, and
gives costs only. Rebuilding empties the processor's caches, so each side answers a journey's
questions in a run of its own, and SciPy is timed on its second call. Every answer is checked.
"""

from functools import partial

import numpy as np

from pathing import load_world
from tests.benchmarks.harness import ROOT, Figure, Table, benchmark, shared_data, timed


def far_goal(tiles, start, chance):
    costs = tiles.costs_from(start)
    reached = np.isfinite(costs)
    index = chance.choice(np.flatnonzero(reached & (costs >= np.median(costs[reached]))))
    name = [name for name in tiles.oracles if tiles.index((name, (0, 0))) <= index][-1]
    y, x = divmod(int(index) - tiles.index((name, (0, 0))), tiles.oracles[name].width)
    return name, (x, y)


def edits(world, journey, chance):
    """Each as (kind, map, cell, method). All are undone, so the journey is the same again."""
    inside = [(name, cell) for name, path in journey.legs for cell in path.cells[1:-1]]
    name, cell = inside[chance.integers(len(inside))]
    yield "a wall on the journey", name, cell, "block"
    yield "that wall taken down", name, cell, "unblock"
    name = str(chance.choice(list(world.levels)))
    grid = world.levels[name].grid
    cell = int(chance.integers(grid.width)), int(chance.integers(grid.height))
    if grid.terrain(cell) is None:
        for method in ("block", "unblock") if grid.is_open(cell) else ("unblock", "block"):
            yield "any tile of any map", name, cell, method


@benchmark
def journeys(quick):
    """A journey across Tuxemon's maps after an edit, against SciPy on all tiles."""
    from tests.core.oracle import exactly
    from tests.formats.tuxemon import STARTS
    from tests.formats.world_oracle import AllTiles, oracle_of, warps_of

    project = ROOT / "tests/formats/samples/tuxemon.toml"
    world = load_world(shared_data("worlds/tuxemon/maps"), project)
    player, chance = world.project.player, np.random.default_rng(1)
    oracles = {name: oracle_of(level.grid) for name, level in world.levels.items()}
    tiles = AllTiles(oracles, warps_of(world), player)
    seconds = {}

    for number in range(4 if quick else 10):
        start = STARTS[number % len(STARTS)]
        goal = far_goal(tiles, start, chance)
        ask = partial(world.find, start, goal, player)
        took, journey = timed(ask)
        answers = [("a new question" if number else "the first question", None, took, journey)]
        for _ in range(3 if quick else 6):
            for kind, name, cell, method in edits(world, journey, chance):
                getattr(world.levels[name].grid, method)(cell)
                answers.append((kind, partial(getattr(oracles[name], method), cell), *timed(ask)))
        for kind, edit, ours, answer in answers:
            if edit:
                edit()
                tiles.rebuild()
            assert answer.cost == exactly(tiles.cost(start, goal))
            theirs, _ = timed(partial(tiles.cost, start, goal))
            seconds.setdefault(kind, []).append((ours, theirs))

    rows = []
    for kind, pairs in seconds.items():
        ours, theirs = np.mean(pairs, axis=0)
        times = {"ours, ms": 1e3 * ours, "SciPy, ms": 1e3 * theirs, "x faster": theirs / ours}
        rows.append({"after": kind, "questions": len(pairs), **times})
    yield Table("A journey across Tuxemon", rows, f"Means, on {tiles.graph.shape[0]:,} tiles.")
    by_kind = {row["after"]: row["x faster"] for row in rows}
    on_it = seconds["a wall on the journey"] + seconds["that wall taken down"]
    ours, theirs = np.sum(on_it, axis=0)
    yield Figure("a journey again after an edit on it, against SciPy", theirs / ours, at_least=20)
    anywhere = by_kind["any tile of any map"]
    yield Figure("a journey again after an edit anywhere, against SciPy", anywhere, at_least=20)
