"""Shapes against two judges: plain geometry, and the pictures that Tiled itself draws."""

import itertools
import os
import random
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageDraw

from pathing.formats import Layout
from tests.formats.tiled_maps import (
    ACROSS,
    DIAGONAL,
    DOWN,
    TURNED,
    box,
    element,
    layer,
    line,
    objects,
    tile,
    tileset,
    tmx,
    walls_of,
)

HEX = {"orientation": "hexagonal", "tilewidth": 28, "tileheight": 32}
# Tiled 1.8 draws columns of hexes off its own grid if their sides are odd, so only rows try that.
MAPS = {
    "orthogonal": {"tilewidth": 32, "tileheight": 24},
    "isometric": {"orientation": "isometric", "tilewidth": 48, "tileheight": 24},
} | {
    f"hex-{index}-{axis}": HEX | {"staggeraxis": axis, "staggerindex": index, "hexsidelength": side}
    for axis, side in [("x", 14), ("y", 15)]
    for index in ("odd", "even")
}
WIDTH, HEIGHT = 22, 17
CELLS = list(itertools.product(range(WIDTH), range(HEIGHT)))
HOOK = [(0, 0), (150, 0), (150, 40), (60, 40), (60, 110), (0, 110)]  # unlike all its mirror images

each_map = pytest.mark.parametrize("how", MAPS.values(), ids=MAPS)


def side(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def cross(a, b, c, d):
    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


@each_map
@pytest.mark.parametrize("form", ["polygon", "polyline"])
def test_shapes_block_the_centres_they_cover_and_close_the_steps_they_cross(load, how, form):
    chance = random.Random(4)
    moves = None if "staggeraxis" in how else "square8-squeeze"
    empty = load(tmx((9, 8), **how), walls="none", moves=moves)
    centres = {c: empty.layout.centre(c) for c in itertools.product(range(9), range(8))}
    for _ in range(6):
        points = [(chance.uniform(-60, 300), chance.uniform(-60, 260)) for _ in range(5)]
        level = load(tmx((9, 8), objects("Walls", line(*points, form=form)), **how), moves=moves)
        if how.get("orientation") == "isometric":
            points = [(x - y + 8 * 24, (x + y) / 2) for x, y in points]
        sides = list(itertools.pairwise(points + points[:1] * (form == "polygon")))
        covered = {
            cell
            for cell, centre in centres.items()
            if form == "polygon" and sum(cross(centre, (9e3, 7e3), *s) for s in sides) % 2
        }
        crossed = {
            (a, b)
            for a in centres.keys() - covered
            for b in empty.grid.neighbours(a).keys() - covered
            if any(cross(centres[a], centres[b], *s) for s in sides)
        }
        assert walls_of(level) == covered
        assert level.grid.closed_edges == crossed


@each_map
def test_a_pixel_belongs_to_the_cell_whose_outline_holds_it(load, how):
    layout = load(tmx((5, 5), **how), walls="none").layout
    chance = random.Random(2)
    for _ in range(300):
        pixel = chance.uniform(-99, 99), chance.uniform(-99, 99)
        corners = layout.outline(layout.cell_at(pixel))
        assert all(side(a, b, pixel) >= 0 for a, b in itertools.pairwise(corners + corners[:1]))


@pytest.mark.parametrize("moves", ["square4", "hex-odd-r", "hex-even-r", "hex-odd-q", "hex-even-q"])
def test_a_regular_layout_starts_at_the_top_left(moves):
    layout = Layout.regular(moves, 10)
    corners = [p for cell in itertools.product(range(2), repeat=2) for p in layout.outline(cell)]
    assert np.min(corners, axis=0) == pytest.approx((0, 0))


@pytest.fixture
def as_tiled_draws(tmp_path):
    """Checks that a level's walls are the cells whose centres Tiled paints."""
    if shutil.which("tmxrasterizer") is None:
        pytest.skip("Tiled's tmxrasterizer is not installed")
    hook = Image.new("RGBA", (150, 110))
    ImageDraw.Draw(hook).polygon(HOOK, fill="black")
    hook.save(tmp_path / "hook.png")
    Image.new("RGBA", (150, 110), "black").save(tmp_path / "slab.png")

    def check(level):
        picture = tmp_path / "tiled.png"
        environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
        command = ["tmxrasterizer", level.file, picture]
        subprocess.run(command, env=environment, check=True, capture_output=True)
        is_painted = np.array(Image.open(picture).convert("RGBA"))[:, :, 3] > 0
        walls, agreed = walls_of(level), []
        for cell in CELLS:
            x, y = map(int, level.layout.centre(cell))
            around = is_painted[y - 3 : y + 4, x - 3 : x + 4]  # Tiled's rims have width
            if around.all() or not around.any():
                assert (cell in walls) == around.all(), cell
                agreed.append(cell in walls)
        assert 5 < sum(agreed) < len(agreed) - 5

    return check


def picture_tileset(image, *children, **attributes):
    picture = element("image", source=image, width=150, height=110)
    size = {"tilewidth": 150, "tileheight": 110, "tilecount": 1, "columns": 1}
    return tileset(*children, picture, **size, **attributes)


HOOK_SHAPE = tile(1, line(*HOOK, form="polygon"))
OFFSET = element("tileoffset", x=13, y=-9)


@each_map
def test_shapes_lie_where_tiled_draws_them(load, as_tiled_draws, how):
    shapes = objects(
        "Walls",
        box(70, 20, 140, 60, rotation=25),
        box(250, 60, 150, 190, "<ellipse/>", rotation=-20),
        line(*HOOK, form="polygon", x=190, y=210, rotation=70),
        offsetx=11,
        offsety=5,
    )
    group = element("group", shapes, name="All", offsetx=20, offsety=30)
    as_tiled_draws(load(tmx((WIDTH, HEIGHT), group, **how)))


@each_map
def test_shapes_of_flipped_tiles_lie_where_tiled_draws_them(load, as_tiled_draws, how):
    flags = [ACROSS, DOWN, DIAGONAL] + [TURNED] * ("staggeraxis" in how)
    flips = [sum(some) for n in range(5) for some in itertools.combinations(flags, n)]
    for start in range(0, len(flips), 4):
        gids = np.zeros((HEIGHT, WIDTH), np.uint32)
        gids[[6, 7, 14, 15], [2, 13, 3, 12]] = [1 | flip for flip in flips[start : start + 4]]
        tiles = picture_tileset("hook.png", OFFSET, HOOK_SHAPE)
        text = tmx((WIDTH, HEIGHT), tiles, layer("Things", gids, offsetx=7, offsety=18), **how)
        as_tiled_draws(load(text, walls="shapes"))


@each_map
@pytest.mark.parametrize("alignment", ["unspecified", "center", "topright"])
def test_shapes_of_tile_objects_lie_where_tiled_draws_them(load, as_tiled_draws, how, alignment):
    things = objects(
        "Things",
        box(150, 160, 200, 90, gid=1 | ACROSS, rotation=30),
        box(330, 300, 120, 160, gid=1 | DOWN, rotation=-100),
        element("object", x=130, y=330, gid=1),
    )
    tiles = picture_tileset("hook.png", OFFSET, HOOK_SHAPE, objectalignment=alignment)
    as_tiled_draws(load(tmx((WIDTH, HEIGHT), tiles, things, **how), walls="shapes"))


def test_whole_pictures_lie_where_tiled_draws_them(load, as_tiled_draws):
    gids = np.zeros((HEIGHT, WIDTH), np.uint32)
    gids[[5, 15], [1, 3]] = 1, 1 | DIAGONAL
    thing = objects("More walls", box(350, 200, 200, 90, gid=1, rotation=30))
    children = picture_tileset("slab.png", OFFSET), layer("Walls", gids, offsetx=9), thing
    as_tiled_draws(load(tmx((WIDTH, HEIGHT), *children, **MAPS["orthogonal"])))


def test_shapes_drawn_on_an_isometric_tileset_follow_its_grid(load):
    grid = element("grid", orientation="isometric", width=64, height=32)
    fence = tile(1, box(30, 0, 2, 32))  # along the side that faces the next column
    tiles = tileset(grid, fence, tilewidth=64, tileheight=80)
    text = tmx((3, 3), tiles, layer("Things", "... .#. ..."), orientation="isometric", tilewidth=64)
    closed = load(text).grid.closed_edges
    assert {(a, b) for a, b in closed if a < b and (a[0] == b[0] or a[1] == b[1])} == {
        ((1, 1), (2, 1))
    }
