import math
import random

import arcade
import numpy as np
import pytest

from pathing import WALL, Grid, Pathfinder, Walker, load_level
from pathing.arcade import Navigator
from tests.arcade.scenes import box, sprite_list, wall_cells


def watched(text="....\n....\n....", sprites=()):
    navigator, walls = Navigator(Grid.from_text(text), 32), sprite_list(sprites)
    navigator.watch(walls)
    return navigator, walls


def test_row_zero_is_at_the_top_and_a_tile_owns_its_left_and_bottom_edges():
    navigator = Navigator(Grid(np.ones((3, 4))), (20, 10), offset=(-100, 5))
    assert navigator.point_at((0, 0)) == (-90, 30)
    assert navigator.cell_at((-100, 5)) == (0, 2)
    assert navigator.cell_at((-80, 15)) == (1, 1)
    assert navigator.cell_at((-100.01, 35)) == (-1, -1)
    assert navigator.point_at((0, 0), Walker(size=2)) == (-80, 25)
    assert navigator.cell_at((-83, 27), Walker(size=2)) == (0, 0)
    assert navigator.bounds == arcade.LBWH(-100, 5, 80, 30)


@pytest.mark.parametrize("name", ["base.tmx", "iso.tmx", "hex.tmx", "infinite.tmx"])
def test_a_levels_cells_convert_both_ways_inside_its_bounds(shared, name):
    level = load_level(shared / "data/tiled/edge-cases" / name, walls=["layer:*"])
    navigator = Navigator.from_level(level, scaling=1.5, offset=(40, -7))
    assert navigator.grid is level.grid and navigator.level is level
    assert navigator.tile_size == (level.layout.tile_width * 1.5, level.layout.tile_height * 1.5)
    assert navigator.bounds.bottom_left == (40, -7)
    for cell in np.ndindex(level.grid.width, level.grid.height):
        x, y = navigator.point_at(cell)
        assert navigator.bounds.point_in_rect((x, y))
        assert navigator.cell_at((x + 2, y - 1)) == cell


def test_hexes_have_their_centres_one_tile_size_apart():
    navigator = Navigator(Grid(np.ones((5, 5)), "hex-even-q"), 30)
    centre = navigator.point_at((2, 2))
    around = [math.dist(centre, navigator.point_at(n)) for n in navigator.grid.neighbours((2, 2))]
    assert around == pytest.approx([30] * 6)


def test_keeps_a_finder_that_it_is_given():
    finder = Pathfinder(Grid.from_text(".."), cache=0)
    assert Navigator(finder, 8).finder is finder


def test_the_grid_is_lined_up_with_the_wall_sprites():
    walls = sprite_list([box(0, 0), box(64, 0), box(-32, 64), box(32, 32, 96, 32)])
    navigator = Navigator.from_sprites(walls, bounds=arcade.LRBT(-70, 100, -10, 100))
    assert navigator.tile_size == (32, 32)
    assert navigator.bounds == arcade.LRBT(-80, 112, -16, 112)
    blocked = {navigator.point_at(cell) for cell in wall_cells(navigator)}
    assert blocked == {(0, 0), (64, 0), (-32, 64), (0, 32), (32, 32), (64, 32)}


def test_the_default_bounds_hold_every_list_of_walls():
    navigator = Navigator.from_sprites(sprite_list([box(-48, -16)]), sprite_list([box(4016, 48)]))
    assert (navigator.bounds.left, navigator.bounds.right) == (-64, 4032)
    assert len(wall_cells(navigator)) == 2


def test_notices_walls_that_come_move_grow_and_go():
    navigator, walls = watched()

    def after_update():
        navigator.update()
        return wall_cells(navigator)

    walls.append(crate := box(16, 16))
    assert after_update() == {(0, 2)}
    crate.position = 48, 48
    assert after_update() == {(1, 1)}
    crate.width = 96
    assert after_update() == {(0, 1), (1, 1), (2, 1)}
    crate.angle = 90
    assert after_update() == {(1, 0), (1, 1), (1, 2)}
    walls[0] = box(112, 80)
    assert after_update() == {(3, 0)}
    walls.clear()
    assert after_update() == set()


def test_edits_only_the_tiles_that_change(monkeypatch):
    navigator, walls = watched(sprites=[box(16, 16), box(64, 48, 64, 32)])
    edits = []
    monkeypatch.setattr(Grid, "block", lambda _, cell: edits.append(("block", cell)))
    monkeypatch.setattr(Grid, "unblock", lambda _, cell: edits.append(("unblock", cell)))
    walls[0].center_x += 1
    walls.reverse()
    navigator.update()
    assert edits == []
    walls[0].center_x += 32
    navigator.update()
    assert edits == [("block", (3, 1)), ("unblock", (1, 1))]


def test_a_tile_opens_when_the_last_of_its_sprites_goes_and_gets_its_cost_back():
    navigator, walls = watched("5#", [box(16, 16), box(18, 14, 10), box(48, 16)])
    more = sprite_list([walls[0]])
    navigator.watch(more)
    navigator.watch(more)
    while walls:
        walls.pop()
        navigator.update()
        assert navigator.grid.cost((0, 0)) == WALL
    navigator.unwatch(more)
    assert navigator.grid.costs.tolist() == [[5, WALL]]


def test_a_crate_on_water_stops_a_boat_and_leaves_the_water():
    navigator, walls = watched("..")
    boat = Walker(costs={"water": 1})
    navigator.grid.set_cost((0, 0), WALL, "water")
    walls.append(box(16, 16))
    navigator.update()
    assert not navigator.grid.is_open((0, 0), boat)
    walls.pop()
    navigator.update()
    assert navigator.grid.is_open((0, 0), boat) and not navigator.grid.is_open((0, 0))


@pytest.mark.parametrize(
    ("sprite", "cells"),
    [
        (box(48, 48, 36), {(1, 1)}),
        (box(64, 48), {(1, 1), (2, 1)}),
        (box(64, 48, 2, 96), {(2, 0), (2, 1), (2, 2)}),
        (box(0, 0, 64), {(0, 2)}),
        (box(-500, 48), set()),
    ],
    ids=["a little too wide", "astride", "thin, on a border", "partly off the map", "off the map"],
)
def test_a_sprite_blocks_the_tiles_that_it_reaches_into(sprite, cells):
    assert wall_cells(watched(sprites=[sprite])[0]) == cells


def test_a_slanting_plank_cannot_be_crossed_and_leaves_its_corners_open():
    plank = box(64, 64, 190, 2)
    plank.angle = -45
    navigator, _ = watched("....\n" * 4, [plank])
    assert not {(0, 0), (3, 3)} & wall_cells(navigator)
    assert not navigator.finder.connected((0, 0), (3, 3))


@pytest.mark.parametrize("has_arrays", [True, False])
def test_random_changes_leave_the_walls_that_a_new_navigator_finds(has_arrays):
    class Opaque(arcade.SpriteSequence):
        """Walls with none of a SpriteList's insides."""

        def __iter__(self):
            return iter(walls)

    Opaque.__abstractmethods__ = frozenset()
    rng, text, walls = random.Random(1), "........\n" * 8, sprite_list()
    navigator = Navigator(Grid.from_text(text), 32)
    navigator.watch(walls if has_arrays else Opaque())
    for _ in range(150):
        for _ in range(rng.randrange(3)):
            if len(walls) < 4 or rng.random() < 0.3:
                walls.append(box(rng.uniform(0, 256), rng.uniform(0, 256), rng.choice([9, 50])))
            elif rng.random() < 0.5:
                rng.choice(walls).center_x += rng.uniform(-40, 40)
            else:
                walls.remove(rng.choice(walls))
        navigator.update()
        copies = [box(*wall.position, wall.width) for wall in walls]
        assert wall_cells(navigator) == wall_cells(watched(text, copies)[0])


def test_looks_only_at_the_sprites_that_have_changed(monkeypatch):
    navigator, walls = watched(sprites=[box(16, 16) for _ in range(50)])
    looked_at = []
    monkeypatch.setattr(
        arcade.Sprite, "hit_box", property(lambda wall: looked_at.append(wall) or wall._hit_box)
    )
    walls[7].center_x += 32
    walls.pop(3)
    navigator.update()
    assert set(looked_at) == {walls[6]}
    assert wall_cells(navigator) == {(0, 2), (1, 2)}


def test_notices_a_pooled_sprite_that_takes_the_old_place_of_another():
    navigator, walls = watched(sprites=[box(16, 16), box(80, 16)])
    walls.pop(0)
    navigator.update()
    crate = walls.pop()
    crate.position = 16, 16
    walls.append(crate)
    navigator.update()
    assert wall_cells(navigator) == {(0, 2)}


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Navigator(sprite_list(), 32), TypeError, "from_sprites"),
        (lambda: Navigator(Grid([[1]]), 0), ValueError, "tile_size"),
        (lambda: Navigator(Grid([[1]]), (1, 2, 3)), TypeError, "tile_size"),
        (lambda: Navigator(Grid([[1]]), 8, (0, math.inf)), ValueError, "offset"),
        (lambda: Navigator.from_sprites(sprite_list()), ValueError, "pass tile_size"),
        (lambda: Navigator.from_sprites([box(0, 0)]), TypeError, "SpriteList"),
        (lambda: Navigator.from_sprites(bounds=(0, 9, 0, 9)), TypeError, "LRBT"),
        (
            lambda: Navigator.from_sprites(sprite_list([box(0, 0), box(1e9, 0)])),
            ValueError,
            "a side",
        ),
        (lambda: Navigator.from_tilemap("map.tmx"), TypeError, "TileMap"),
        (lambda: Navigator.from_level("map.tmx"), TypeError, "load_level"),
    ],
)
def test_bad_arguments_are_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
