"""The finder's other questions, each put at random to a playthrough and judged by its oracle."""

import math

import numpy as np

from pathing.finder import ALGORITHMS, HEURISTICS, TIE_BREAKS
from tests.core import turns
from tests.core.oracle import HEX_MOVES, cells_where, exactly


def the_grid_itself(game, walker):
    grid, oracle, view = game.grid, game.oracle, game.oracle.view(walker)
    assert np.array_equal(grid.costs, oracle.costs)
    assert np.array_equal(game.call("grid", grid.costs_for, walker), view.costs)
    assert (grid.links, grid.closed_edges) == (oracle.links, oracle.closed_edges)
    for cell in (game.sore_spot() for _ in range(5)):
        assert grid.terrain(cell) == oracle.terrain.get(cell)
        assert grid.is_open(cell, walker) == view.is_open(cell)
        assert game.call("grid", grid.neighbours, cell, walker) == exactly(view.neighbours(cell))


def connected(game, walker):
    a, b = game.place(walker), game.place(walker)
    expected = game.oracle.view(walker).cost(a, b) < math.inf
    assert game.ask("connected", a, b, walker=walker) == expected


def islands(game, walker):
    labels, truth = game.ask("islands", walker), game.oracle.view(walker).islands()
    assert np.array_equal(labels == 0, truth == 0)
    pairings = set(zip(labels.flat, truth.flat, strict=True))
    assert len(pairings) == len(np.unique(labels)) == len(np.unique(truth))


def find_nearest(game, walker):
    start, goals = game.place(walker), [game.place(walker) for _ in range(3)]
    view = game.oracle.view(walker)
    best = min(view.cost(start, goal) for goal in goals)
    path = game.ask("find_nearest", start, goals, walker=walker)
    assert path.cost == exactly(best)
    if path:
        assert path.cells[-1] in goals
        game.oracle.check(path, start, path.cells[-1], walker)


def find_many(game, walker):
    pairs = [(game.place(walker), game.place(walker)) for _ in range(3)]
    for pair, path in zip(pairs, game.ask("find_many", pairs, walker=walker), strict=True):
        game.oracle.check(path, *pair, walker)


def within(game, walker):
    start, limit = game.place(walker), game.palette[0] * game.rng.uniform(0, 12)
    costs = game.oracle.view(walker).costs_from(start)
    expected = {(x, y): costs[y, x] for x, y in cells_where(costs <= limit)}
    assert game.ask("within", start, limit, walker=walker) == exactly(expected)


def nearest_open(game, walker):
    cell, view = game.rng.choice([game.place(), game.sore_spot()]), game.oracle.view(walker)
    stands = np.isfinite(view.costs)
    expected = view.nearest(stands, cell) if stands.any() else [None]
    assert game.ask("nearest_open", cell, walker=walker) in expected


def search(game, walker):
    rng, start, goal = game.rng, game.place(walker), game.place(walker)
    algorithm = rng.choice([name for name in ALGORITHMS if name != "theta"])
    heuristic = rng.choice([None, rng.choice(HEURISTICS)])
    weight = rng.choice([1, 1, 1, 0, 0.5, 1.5, 4])
    options = {"weight": weight, "tie_break": rng.choice(TIE_BREAKS), "walker": walker}
    options |= {"algorithm": algorithm, "heuristic": heuristic, "trace": game.chance(0.2)}
    try:
        path = game.ask("search", start, goal, **options)
    except ValueError:
        if _may_refuse(game, algorithm, heuristic):
            return
        raise
    game.oracle.check(path, start, goal, walker, exact=False)
    if algorithm == "astar" and heuristic is None and options["tie_break"] != "scale":
        best = game.oracle.view(walker).cost(start, goal)
        assert path.cost <= best * max(weight, 1) or path.cost == exactly(best * max(weight, 1))


def _may_refuse(game, algorithm, heuristic):
    return (
        algorithm in ("jps", "rsr")
        or (heuristic == "hex" and game.oracle.moves not in HEX_MOVES)
        or ("waypoint" in str(heuristic) and game.options.get("waypoints") == 0)
        or (heuristic == "coarse-grid" and game.options.get("coarse") == 0)
    )


def safe_heuristics_never_overestimate(game, walker):
    view, goal = game.oracle.view(walker), game.place(walker)
    heuristic = game.rng.choice([None, "waypoints" if game.options.get("waypoints") else "zero"])
    if view.is_open(goal):
        report = game.ask("check_heuristic", goal, heuristic, walker=walker)
        assert (report.admissible, report.overestimates) == (True, ())


ALL = [the_grid_itself, connected, islands, find_nearest, find_many, within, nearest_open]
ALL += [*turns.ALL, search, search, search, safe_heuristics_never_overestimate]
