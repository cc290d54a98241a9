"""The rule of `from_tilemap`, that walls lie where Arcade's sprites are, judged by the sprites."""

import itertools
import math
import random
import shutil

import arcade
import PIL.Image
import pytest
import pytiled_parser
from arcade.hitbox import algo_bounding_box
from pyglet.math import Vec2

from pathing import load_level
from pathing.arcade import Navigator
from pathing.arcade._walls.snapshot import Snapshot
from tests.arcade.scenes import box, sprite_list, wall_cells
from tests.formats.tiled_maps import (
    ACROSS,
    DIAGONAL,
    DOWN,
    element,
    layer,
    objects,
    tile,
    tileset,
    tmx,
)

SIZE = 8, 6
SOLID, RUG = 1, 2
UNPLAYABLE = {"npc-size-33", "257-waypoints"}
ALIGNMENTS = "topleft top topright left center right bottomleft bottom bottomright"
TILESETS = {
    "plain": {},
    "offset": {"children": [element("tileoffset", x=-32, y=32)]},
    "large": {"size": (64, 64)},
    "tall": {"size": (32, 96)},
    "drawn at grid size": {"size": (64, 64), "tilerendersize": "grid"},
    "fitted": {"size": (64, 32), "tilerendersize": "grid", "fillmode": "preserve-aspect-fit"},
    "isometric grid": {"children": [element("grid", orientation="isometric", width=32, height=16)]},
    **{alignment: {"objectalignment": alignment} for alignment in ALIGNMENTS.split()},
}


class Crate(arcade.Sprite):
    def __init__(self, weight=0, **arguments):
        super().__init__(**arguments)


OPTIONS = {
    "none": {},
    "offset": {"offset": Vec2(64, -32)},
    "scaling": {"scaling": 2},
    "both": {"scaling": 2, "offset": (-96, -64)},
    "spatial hash": {"use_spatial_hash": True},
    "hit box": {"hit_box_algorithm": arcade.hitbox.algo_detailed},
    "class": {"custom_class": Crate, "custom_class_args": {"weight": 3}},
    "atlas": {"texture_atlas": None},
}


def sheet(folder, name="tiles", size=(32, 32), children=(), solid=SOLID, **attributes):
    width, height = size
    PIL.Image.new("RGBA", (2 * width, height), "grey").save(folder / f"{name}.png")
    image = element("image", source=f"{name}.png", width=2 * width, height=height)
    shape = {"tilewidth": width, "tileheight": height, "tilecount": 2, "columns": 2}
    wall = tile(solid, props={"solid": True})
    return tileset(image, wall, *children, name=name, **shape, **attributes)


def tiles(name, placed, **attributes):
    rows = [[placed.get((x, y), 0) for x in range(SIZE[0])] for y in range(SIZE[1])]
    return layer(name, rows, id=1, **attributes)


def thing(gid, x, y, width=32, height=32, **attributes):
    return element("object", id=x + y, gid=gid, x=x, y=y, width=width, height=height, **attributes)


def group(name, *layers, **attributes):
    return element("group", *layers, id=2, name=name, **attributes)


def load(folder, *children, **options):
    required = {"version": "1.10", "tiledversion": "1.10", "renderorder": "right-down"}
    text = tmx(SIZE, *children, infinite=0, nextlayerid=9, nextobjectid=999, **required)
    (folder / "map.tmx").write_text(text)
    return arcade.TileMap(folder / "map.tmx", lazy=True, **options)


def under(navigator, sprites):
    """The cells whose centres Arcade finds in one of the sprites."""
    cells = itertools.product(range(navigator.grid.width), range(navigator.grid.height))
    return {c for c in cells if any(s.collides_with_point(navigator.point_at(c)) for s in sprites)}


def solid_sprites(tile_map):
    return [s for each in tile_map.sprite_lists.values() for s in each if s.properties.get("solid")]


def check(tile_map, walls="property:solid"):
    """As loaded, with every sprite moved, and with all of them gone."""
    navigator, solid = Navigator.from_tilemap(tile_map, walls), solid_sprites(tile_map)
    assert wall_cells(navigator) == under(navigator, solid) != set()
    for sprites in tile_map.sprite_lists.values():
        sprites.move(navigator.tile_size[0], 0)
    navigator.update()
    assert wall_cells(navigator) == under(navigator, solid)
    for sprites in tile_map.sprite_lists.values():
        sprites.clear()
    navigator.update()
    assert not wall_cells(navigator)
    assert not navigator.grid.closed_edges


@pytest.mark.parametrize("setting", TILESETS)
@pytest.mark.parametrize("flips", [0, ACROSS | DOWN, DIAGONAL])
def test_every_tileset_setting(tmp_path, setting, flips):
    things = (
        thing(SOLID, 160, 160, 64),
        thing(SOLID, 128, 0, 32, 64, rotation=90),
        thing(RUG, 0, 32),
    )
    layers = tiles("A", {(1, 4): SOLID | flips, (6, 2): RUG}), objects("B", *things, id=3)
    check(load(tmp_path, sheet(tmp_path, **TILESETS[setting]), *layers, scaling=1.5))


@pytest.mark.parametrize("entry", OPTIONS)
@pytest.mark.parametrize("name", ["A", "B"])
def test_every_layer_option_on_a_layer_that_is_only_partly_wall(tmp_path, entry, name):
    a = tiles("A", {(1, 4): SOLID, (2, 4): RUG, (3, 3): SOLID, (3, 5): RUG})
    b = objects("B", thing(SOLID, 64, 128), thing(RUG, 128, 160), id=3)
    shifted = group("Outer", group("Inner", a, offsetx=32, offsety=0), b, offsetx=0, offsety=-64)
    check(load(tmp_path, sheet(tmp_path), shifted, layer_options={name: OPTIONS[entry]}))


def test_sprites_that_the_game_moved_first(tmp_path):
    tile_map = load(tmp_path, sheet(tmp_path), tiles("A", {(1, 1): SOLID, (2, 1): RUG}))
    crate, rug = tile_map.sprite_lists["A"]
    crate.position, rug.position = rug.position, crate.position
    assert wall_cells(Navigator.from_tilemap(tile_map)) == {(2, 1)}


def test_tiles_of_one_number_in_two_tilesets_and_objects_of_one_tile(tmp_path):
    sheets = sheet(tmp_path), sheet(tmp_path, "other", solid=RUG, firstgid=3)
    a = tiles("A", {(0, 0): 1, (1, 0): 2, (2, 0): 3, (3, 0): 4})
    things = thing(RUG, 32, 96, props={"solid": True}), thing(RUG, 64, 96)
    b = objects("B", *things, thing(SOLID, 96, 96, props={"solid": False}), id=3)
    shift = {"offset": (32, -32)}
    check(load(tmp_path, *sheets, a, b, layer_options={"A": shift, "B": shift}))


def test_of_layers_with_one_name_arcade_keeps_the_last(tmp_path, caplog):
    upstairs = group("Upstairs", tiles("A", {(1, 1): SOLID}))
    check(load(tmp_path, sheet(tmp_path), upstairs, group("Down", tiles("A", {(4, 2): SOLID}))))
    assert "'Upstairs/A' has no sprites" in caplog.text


def test_a_namesake_of_a_wall_layer_is_no_wall(tmp_path):
    walls = group("Collision", tiles("A", {(1, 1): RUG}), tiles("B", {(2, 2): RUG}))
    tile_map = load(tmp_path, sheet(tmp_path), walls, group("Decor", tiles("A", {(4, 2): RUG})))
    assert wall_cells(Navigator.from_tilemap(tile_map, "layer:Collision")) == {(2, 2)}


def test_a_namesake_that_holds_only_shapes_takes_no_sprites_away(tmp_path):
    fence = objects("A", element("object", id=1, x=0, y=0, width=32, height=32), id=3)
    layers = group("One", tiles("A", {(4, 2): RUG})), group("Two", fence)
    navigator = Navigator.from_tilemap(load(tmp_path, sheet(tmp_path), *layers), "layer:A")
    assert wall_cells(navigator) == {(0, 0), (4, 2)}


def test_the_project_file_is_honoured(tmp_path):
    tile_map = load(
        tmp_path, sheet(tmp_path), tiles("A", {(1, 1): SOLID}), tiles("B", {(2, 2): RUG})
    )
    (tmp_path / "pathing.toml").write_text('format = 1\nwalls = ["layer:B"]\nmoves = "square4"')
    (tmp_path / "other.toml").write_text('format = 1\nwalls = ["layer:*"]')
    navigator = Navigator.from_tilemap(tile_map)
    assert (wall_cells(navigator), navigator.grid.moves) == ({(2, 2)}, "square4")
    other = Navigator.from_tilemap(tile_map, project=tmp_path / "other.toml")
    assert wall_cells(other) == {(1, 1), (2, 2)}
    assert wall_cells(Navigator.from_tilemap(tile_map, project=False)) == {(1, 1)}
    assert wall_cells(Navigator.from_tilemap(tile_map, "layer:A")) == {(1, 1)}


@pytest.mark.parametrize(
    ("name", "walls"),
    [
        ("same-layer-name", {(4, y) for y in range(6)}),
        ("tile-offset", {(3, 2)}),
        ("object-alignment", {(3, 2)}),
        ("render-size", {(3, 1), (4, 1), (3, 2), (4, 2)}),
        ("solid-tile", {(3, 2)}),
    ],
)
def test_known_faults(shared, name, walls):
    tile_map = arcade.TileMap(shared / f"faults/maps/{name}.tmx", lazy=True)
    assert wall_cells(Navigator.from_tilemap(tile_map)) == walls


def test_load_level_goes_on_following_tiled(shared):
    assert load_level(shared / "faults/maps/tile-offset.tmx").grid.cost((3, 3)) == float("inf")


def with_grey_art(file, folder):
    """Outside maps come without images. Returns None for a map that Arcade cannot load."""
    try:
        tiled = pytiled_parser.parse_map(file)
        for each in tiled.tilesets.values():
            for part in (each, *(each.tiles or {}).values()):
                image = part.image and (file.parent / part.image).resolve()
                if image and image.is_relative_to(folder) and not image.exists():
                    image.parent.mkdir(parents=True, exist_ok=True)
                    size = part.image_width, part.image_height
                    PIL.Image.new("RGBA", size, "grey").save(image, compress_level=1)
        return arcade.TileMap(file, hit_box_algorithm=algo_bounding_box, lazy=True)
    except Exception:
        return None


def check_all_sprites_as_walls(tile_map):
    """Shapes are walls too, so it is what the sprites take with them that is compared."""
    navigator = Navigator.from_tilemap(tile_map, "layer:*")
    walls, covered, near = wall_cells(navigator), set(), set()
    for sprite in itertools.chain(*tile_map.sprite_lists.values()):
        size = [math.hypot(*sprite.size)] * 2 if sprite.angle else sprite.size
        rect = arcade.XYWH(*sprite.position, *size)
        (left, top), (right, bottom) = map(navigator.cell_at, (rect.top_left, rect.bottom_right))
        for cell in itertools.product(range(left, right + 1), range(top, bottom + 1)):
            near.add(cell)
            x, y = navigator.point_at(cell)
            is_inside = rect.left < x < rect.right and rect.bottom < y < rect.top
            if is_inside and not sprite.angle and cell in navigator.grid:
                covered.add(cell)
    assert covered <= walls
    for sprites in tile_map.sprite_lists.values():
        sprites.clear()
    navigator.update()
    assert walls - wall_cells(navigator) <= near
    assert tile_map.object_lists or not wall_cells(navigator)


@pytest.mark.slow
@pytest.mark.parametrize(("source", "least"), [("data/tiled", 25), ("faults/maps", 8)])
def test_shared_maps(shared, tmp_path, source, least):
    shutil.copytree(shared / source, tmp_path / "maps", copy_function=shutil.copyfile)
    judged = 0
    for file in sorted(tmp_path.rglob("*")):
        is_map = file.suffix.lower() in (".tmx", ".tmj", ".json") and file.stem not in UNPLAYABLE
        tile_map = with_grey_art(file, tmp_path) if is_map else None
        if tile_map and tile_map.tiled_map.orientation == "orthogonal":
            check_all_sprites_as_walls(tile_map)
            judged += 1
    assert judged >= least


def test_a_snapshot_misses_no_change_to_a_list():
    rng, sprites, snapshot, known = random.Random(1), sprite_list(), Snapshot(), {}
    spare = [box(0, 0) for _ in range(12)]
    for _ in range(600):
        for sprite in rng.choices(spare, k=rng.randrange(5)):
            if sprite not in sprites.sprite_list:
                sprites.insert(rng.randrange(len(sprites) + 1), sprite)
            elif rng.random() < 0.6:
                sprites.remove(sprite)
            else:
                sprite.center_x += 1
        if rng.random() < 0.05:
            rng.choice([sprites.clear, sprites.reverse])()
        touched, removed = snapshot.compare(sprites)
        for sprite in removed:
            del known[sprite]
        known |= {sprite: sprite.position for sprite in touched}
        assert known == {sprite: sprite.position for sprite in sprites}
