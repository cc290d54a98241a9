"""All the maps of a real game, read by a short project file, against a reading of our own."""

import random
from pathlib import Path

import numpy as np
import pytest

from pathing import load_world
from tests.core.oracle import cells_where, exactly
from tests.formats import tuxemon
from tests.formats.world_oracle import AllTiles, oracle_of, warps_of

pytestmark = pytest.mark.slow

PROJECT = Path(__file__).parent / "samples/tuxemon.toml"


@pytest.fixture(scope="module")
def world(shared):
    return load_world(shared / "data/worlds/tuxemon/maps", PROJECT)


def test_the_project_file_is_short_and_every_rule_is_used(world):
    assert len(PROJECT.read_text().splitlines()) < 40
    assert world.unmatched_rules == ()


def test_walls_water_and_one_way_tiles_are_the_games(world):
    # A map with wall rules of its own was not made for this game.
    maps = {name: level for name, level in world.levels.items() if "walls" not in level.properties}
    water = one_way = 0
    for name, level in maps.items():
        grid, surfer, game = level.grid, world.project.player, tuxemon.read(level.file)
        ground, closed = set(cells_where(np.isfinite(grid.costs_for(surfer)))), grid.closed_edges
        assert ground == game.ground(), name
        assert set(cells_where(np.isfinite(grid.costs))) == ground - game.water, name
        steps = {
            (cell, to)
            for cell in ground
            for dx, dy in tuxemon.STEPS.values()
            if (to := (cell[0] + dx, cell[1] + dy)) in ground and (cell, to) not in closed
        }
        assert (grid.moves, steps) == ("square4", game.steps()), name
        water += len(ground & game.water)
        one_way += sum((to, cell) not in steps for cell, to in steps)
    assert min(len(maps), water, one_way) > 200


def test_journeys_across_the_game_cost_what_scipy_says(world):
    rng, player = random.Random(0), world.project.player
    oracles = {name: oracle_of(level.grid) for name, level in world.levels.items()}
    tiles, longest = AllTiles(oracles, warps_of(world), player), 0
    for start in tuxemon.STARTS:
        costs = tiles.costs_from(start)
        for name in rng.sample(list(oracles), 80):
            goal = name, rng.choice(oracles[name].view(player).open_cells())
            journey = world.find(start, goal, player)
            assert journey.cost == exactly(costs[tiles.index(goal)])
            assert not journey or tiles.walk(journey) == exactly(journey.cost)
            longest = max(longest, len(journey.legs))
    assert longest > 10
