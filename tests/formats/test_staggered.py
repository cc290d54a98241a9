"""Staggered maps, against Tiled's own rule for where their diamonds lie."""

import itertools
import math

import numpy as np
import pytest

from pathing import Pathfinder
from tests.formats.tiled_maps import chunked_layer, element, layer, objects, tmx

WIDTH, HEIGHT = 5, 6
TILES = list(itertools.product(range(WIDTH), range(HEIGHT)))


@pytest.fixture(params=itertools.product("xy", ["odd", "even"]), ids="-".join)
def how(request):
    axis, index = request.param
    shape = {"orientation": "staggered", "tilewidth": 64, "tileheight": 32}
    return shape | {"staggeraxis": axis, "staggerindex": index}


def centre(tile, how):
    x, y = tile
    if how["staggeraxis"] == "y":
        return 64 * x + 32 + 32 * (y % 2 == (how["staggerindex"] == "odd")), 16 * y + 16
    return 32 * x + 32, 32 * y + 16 + 16 * (x % 2 == (how["staggerindex"] == "odd"))


def test_walls_and_objects_are_on_the_tiles_that_tiled_shows(load, how):
    is_wall = np.random.default_rng(1).random((HEIGHT, WIDTH)) < 0.4
    pixels = [centre(tile, how) for tile in TILES]
    things = [element("object", "<point/>", x=x + 9, y=y - 4) for x, y in pixels]
    level = load(tmx((WIDTH, HEIGHT), layer("Walls", is_wall), objects("o", *things), **how))
    cells = [level.layout.cell_of(tile) for tile in TILES]
    assert [thing.cell for thing in level.objects] == cells
    assert list(map(level.layout.tile_of, cells)) == TILES
    assert list(map(level.layout.centre, cells)) == pixels
    assert [not level.grid.is_open(cell) for cell in cells] == [is_wall[y, x] for x, y in TILES]
    assert (level.size, level.tile_mask().sum()) == ((WIDTH, HEIGHT), len(TILES))
    assert np.isfinite(level.grid.costs).sum() == (~is_wall).sum()


def test_a_straight_step_leads_to_a_diamond_that_shares_a_side(load, how):
    level = load(tmx((WIDTH, HEIGHT), **how), walls="none", moves="square4")
    for tile in TILES:
        apart = {other: math.dist(centre(tile, how), centre(other, how)) for other in TILES}
        beside = {other for other, pixels in apart.items() if pixels == math.hypot(32, 16)}
        steps = level.grid.neighbours(level.layout.cell_of(tile))
        assert set(map(level.layout.tile_of, steps)) == beside


def test_an_infinite_map_keeps_tileds_numbers(load, how):
    ground = chunked_layer("Ground", {(-3, -5): "#### #### #### ####"})
    level = load(tmx((1, 1), ground, chunked_layer("Walls", {(-2, -4): "#"}), infinite=1, **how))
    wall, start, goal = map(level.layout.cell_of, [(-2, -4), (-3, -5), (0, -2)])
    assert (level.layout.label(wall), level.layout.centre(wall)) == ("-2,-4", centre((-2, -4), how))
    assert not level.grid.is_open(wall)
    assert Pathfinder(level.grid).find(start, goal)
