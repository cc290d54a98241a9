"""Questions of turn-based games, each judged on a copy of the oracle that really has the walls."""

import copy
import math
from itertools import product

from pathing import Grid, Pathfinder, Walker
from tests.core.oracle import cells_where, exactly, squared_distance


def under(cell, walker):
    sides = range(walker.size if walker else 1)
    return {(cell[0] + dx, cell[1] + dy) for dx, dy in product(sides, sides)}


def walled(game, cells, walker=None, spared=()):
    oracle = copy.deepcopy(game.oracle)
    on_map = [cell for cell in spared if cell in oracle]
    for cell in set(cells).difference(*(under(cell, walker) for cell in on_map)):
        if cell in oracle:
            oracle.block(cell)
    return oracle


def units(game, start, goal, walker):
    """Some stand on the plain path, some round its ends, and some anywhere."""
    cells = [*game.finder.find(start, goal, walker).cells, start, goal, game.place()]
    for end in start, goal:
        cells += game.oracle.touching(end) * game.rng.choice([0, 1, 8])
    return game.rng.choices(cells, k=game.rng.choice([0, 1, 4, 30]))


def find_avoiding(game, walker):
    start, goal, partial = game.place(walker), game.place(walker), game.chance(0.4)
    avoid = units(game, start, goal, walker)
    path = game.ask("find", start, goal, walker=walker, partial=partial, avoid=avoid)
    walled(game, avoid, walker, [start, goal]).check(path, start, goal, walker, partial=partial)


def nearest_avoiding(game, walker):
    start, goals = game.place(walker), [game.place(walker) for _ in range(3)]
    avoid = units(game, start, goals[0], walker)
    oracle = walled(game, avoid, walker, [start, *goals])
    path = game.ask("find_nearest", start, goals, walker=walker, avoid=avoid)
    assert path.cost == exactly(min(oracle.view(walker).cost(start, goal) for goal in goals))
    if path:
        oracle.check(path, start, path.cells[-1], walker)


def within_avoiding(game, walker):
    start, limit = game.place(walker), game.palette[0] * game.rng.uniform(0, 12)
    avoid = units(game, start, game.place(walker), walker)
    costs = walled(game, avoid, walker, [start]).view(walker).costs_from(start)
    expected = {(x, y): costs[y, x] for x, y in cells_where(costs <= limit)}
    assert game.ask("within", start, limit, walker=walker, avoid=avoid) == exactly(expected)


def approach(game, walker):
    start, target, sight = game.place(walker), game.cell(), game.chance(0.6)
    reach = game.rng.choice([0, 1, 1.5, 2, 3.2, 5])
    avoid = units(game, start, target, walker)
    oracle = walled(game, avoid, walker, [start])
    sees = _sight_of(oracle, target, walker) if sight else lambda cell: True
    view, costs = oracle.view(walker), oracle.view(walker).costs_from(start)
    good = [
        cell
        for cell in view.open_cells()
        if any(
            squared_distance(oracle.moves, tile, target) <= 4 * reach**2 and sees(tile)
            for tile in under(cell, walker)
        )
    ]
    path = game.ask("approach", start, target, reach, sight=sight, walker=walker, avoid=avoid)
    assert path.cost == exactly(min((costs[y, x] for x, y in good), default=math.inf))
    if path:
        assert path.cells[-1] in good
        oracle.check(path, start, path.cells[-1], walker)


def _sight_of(oracle, target, walker):
    """By `line_of_sight`, which test_sight.py judges, on a real grid with the target cleared."""
    costs = oracle.view(Walker(costs=walker.costs) if walker else None).costs.copy()
    costs[target[::-1]] = 1
    grid = Grid(costs, oracle.moves)
    for a, b in oracle.closed_edges:
        if b in oracle.touching(a):
            grid.close_edge(a, b, two_way=False)
    finder = Pathfinder(grid)
    return lambda cell: finder.line_of_sight(target, cell)


def would_cut(game, walker):
    starts, goal = [game.place(walker) for _ in range(game.rng.choice([1, 1, 5]))], game.place()
    x, y = game.rng.choice([*game.finder.find(starts[0], goal, walker).cells, game.cell()])
    tower = [cell for cell in under((x, y), Walker(size=2)) if cell in game.oracle]
    cells = game.rng.choice([[(x, y)], sorted(tower)])
    costs = walled(game, cells).view(walker).costs_to([goal])
    expected = any(start not in game.oracle or costs[start[::-1]] == math.inf for start in starts)
    given = [some[0] if len(some) == 1 else some for some in (cells, starts)]
    assert game.ask("would_cut", *given, goal, walker=walker) == expected


ALL = [find_avoiding, nearest_avoiding, within_avoiding, approach, would_cut]
