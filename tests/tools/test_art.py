"""A map's art, judged by Tiled's own renderer where that is installed."""

import os
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from pathing import load_level
from pathing.tools import shapes
from pathing.tools.art import NO_ART, NoArt, draw_art, picture
from tests.formats.tiled_maps import (
    ACROSS,
    DIAGONAL,
    DOWN,
    element,
    layer,
    objects,
    tileset,
    tmx,
)

TILES = [[1, 2, 3, 4], [1 | ACROSS, 2 | DOWN, 3 | DIAGONAL, 4 | ACROSS | DIAGONAL], [0, 1, 0, 2]]
SHEET = element("image", source="sheet.png")
STAGGERS = [{"staggeraxis": a, "staggerindex": i} for a in "xy" for i in ("odd", "even")]


def thing(gid, x, y, width=32, height=32, **more):
    return element("object", gid=gid, x=x, y=y, width=width, height=height, **more)


def image_layer(**attributes):
    return element("imagelayer", element("image", source="one.png"), **attributes)


def with_sheet(*layers, shape=None, children=(), **settings):
    return tmx((4, 3), tileset(SHEET, *children, **settings), *layers, **(shape or {}))


MAPS = {
    "flips": with_sheet(layer("A", TILES)),
    "margin and spacing": with_sheet(layer("A", "1234 .... 4321"), margin=4, spacing=8),
    "tall tiles": with_sheet(layer("A", ".... .1.. 1.2."), tileheight=64),
    "tint, opacity and hiding": with_sheet(
        layer("A", TILES),
        element("group", layer("B", "4444 .... ....", tintcolor="#80ff00"), opacity=0.5),
        element("group", layer("C", "1111 1111 1111"), visible=0),
    ),
    "objects": with_sheet(
        objects("A", thing(1, 16, 80, 64, 32), thing(2 | ACROSS, 40, 64)),
        objects("B", thing(3, 96, 0, rotation=90), thing(4, 0, 32, visible=0)),
    ),
    "alignment": with_sheet(objects("A", thing(1, 32, 32)), objectalignment="center"),
    "image layers": with_sheet(image_layer(repeatx=1), layer("A", "1... .... ...2")),
    "clear colour": tmx(
        (4, 3), tileset(element("image", source="sheet.png", trans="ff00ff")), layer("A", TILES)
    ),
    "collection": tmx(
        (4, 3),
        tileset(element("tile", element("image", source="one.png"), id=6)),
        layer("A", ".... 7..7 ...."),
    ),
    "isometric": with_sheet(layer("A", TILES), shape={"orientation": "isometric"}),
    "hexagonal": with_sheet(
        layer("A", "1234 4321 .1.2"),
        shape={"orientation": "hexagonal", "hexsidelength": 16, **STAGGERS[2]},
    ),
    **{
        f"staggered {each}": with_sheet(
            layer("A", TILES), shape={"orientation": "staggered", **each}
        )
        for each in STAGGERS
    },
}


@pytest.fixture
def load(tmp_path):
    blocks = np.random.default_rng(0).integers(0, 256, (20, 20, 3), np.uint8)
    blocks[::3, ::2] = 255, 0, 255
    sheet = Image.fromarray(blocks).resize((80, 80), Image.Resampling.NEAREST)
    sheet.save(tmp_path / "sheet.png")
    sheet.crop((8, 8, 32, 24)).save(tmp_path / "one.png")

    def load(text):
        (tmp_path / "map.tmx").write_text(text)
        return load_level(tmp_path / "map.tmx", "none")

    return load


@pytest.mark.skipif(not shutil.which("tmxrasterizer"), reason="needs Tiled's tmxrasterizer")
@pytest.mark.parametrize("name", MAPS)
def test_art_is_drawn_as_tiled_draws_it(load, tmp_path, name):
    level = load(MAPS[name])
    command = ["tmxrasterizer", "--no-smoothing", level.file, tmp_path / "tiled.png"]
    subprocess.run(command, env=os.environ | {"QT_QPA_PLATFORM": "offscreen"}, check=True)
    with Image.open(tmp_path / "tiled.png") as drawn:
        expected = np.asarray(drawn.convert("RGBA").convert("RGBa"), int)
    ours = np.asarray(draw_art(level).image.convert("RGBa"), int)
    assert expected.any()
    assert np.abs(ours - expected).max() <= 3


def test_a_tileset_needs_no_tile_count(shared):
    art = draw_art(load_level(shared / "faults/maps/no-tilecount-no-art.tmx"))
    with Image.open(shared / "faults/maps/t.png") as sheet:
        assert art.image.getpixel((72, 8)) == sheet.convert("RGBA").getpixel((24, 8))


@pytest.mark.parametrize("shape", [{}, {"orientation": "staggered", **STAGGERS[2]}])
def test_a_large_map_shares_its_stacks_of_tiles(load, monkeypatch, shape):
    level = load(
        with_sheet(
            layer("A", [*TILES[:2], [4] * 4]),
            layer("B", ".... .... 2.1.", opacity=0.5),
            shape=shape,
        )
    )
    whole = draw_art(level)
    monkeypatch.setattr(picture, "MOST_SPRITES", 3)
    shared = draw_art(level)
    for cell in shapes.cells_of(level.tile_mask()).tolist():
        x, y = np.subtract(level.layout.centre(cell), whole.box[:2])
        column, row = shared.stacks[cell[1], cell[0]] * 32
        # Just above the middle, where no diamond in front covers it.
        assert shared.image.getpixel((column + 16, row + 14)) == whole.image.getpixel((x, y - 2))


def test_what_can_be_drawn_is_drawn_and_the_rest_is_named(load, tmp_path):
    gone = tileset(element("image", source="gone.png"), firstgid=5)
    level = load(tmx((2, 1), tileset(SHEET), gone, layer("A", "15")))
    art = draw_art(level)
    assert art.missing == ("gone.png",)
    assert [art.image.getpixel((x, 16))[3] for x in (16, 48)] == [255, 0]
    (tmp_path / "sheet.png").write_bytes(b"\x89PNG\r\n\x1a\n cut short")
    with pytest.raises(NoArt, match=r"sheet\.png"):
        draw_art(level)


def test_a_map_that_shows_nothing_has_no_art(load):
    with pytest.raises(NoArt, match=NO_ART):
        draw_art(load(with_sheet(layer("A", TILES, visible=0))))


def test_an_object_of_absurd_size_takes_no_memory(load):
    level = load(with_sheet(layer("A", TILES), objects("B", thing(1, 0, 96, 1e9, 1e9))))
    assert draw_art(level).image.size == (128, 96)


@pytest.mark.parametrize("name", ["flips", "isometric", "hexagonal"])
def test_an_outline_is_the_sides_that_no_two_cells_share(load, name):
    layout = load(MAPS[name]).layout
    cells = shapes.cells_of(np.random.default_rng(1).random((7, 7)) < 0.6)
    once = set()
    for cell in cells.tolist():
        corners = np.array(layout.outline(cell))
        once ^= set(map(tuple, (corners + np.roll(corners, 1, axis=0)).round(3) / 2))
    rows = shapes.outline(layout, cells)
    starts, ends = rows[:, None, :2], rows[:, None, 2:]
    middles = np.array(list(once))
    detours = np.hypot(*(middles - starts).T) + np.hypot(*(ends - middles).T)
    assert (np.isclose(detours, np.hypot(*(ends - starts).T)).sum(axis=1) == 1).all()
    if name != "hexagonal":
        side = np.hypot(*np.subtract(*layout.outline((0, 0))[:2]))
        assert np.hypot(*(ends - starts).T).sum() == pytest.approx(side * len(once))
