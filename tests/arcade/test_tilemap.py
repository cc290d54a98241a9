import random

import arcade
import numpy as np
import PIL.Image
import pytest
import pytiled_parser
from arcade.hitbox import algo_bounding_box
from pyglet.math import Vec2

from pathing import LevelError, load_level
from pathing.arcade import Navigator
from tests.arcade.scenes import STEPS, box, wall_cells

TILESET = """
<tileset firstgid="1" name="t" tilewidth="16" tileheight="16" tilecount="3" columns="3">
 <image source="tiles.png" width="48" height="16"/>
 <tile id="1"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="2"><properties><property name="cost" type="float" value="4"/></properties></tile>
</tileset>"""


def layer(name, rows, attributes=""):
    data = ",".join("".join(rows.split()).replace(".", "0"))
    return (
        f'<layer id="1" name="{name}" width="4" height="3" {attributes}>'
        f'<data encoding="csv">{data}</data></layer>'
    )


def objects(name, *things):
    return f'<objectgroup id="2" name="{name}">{"".join(things)}</objectgroup>'


@pytest.fixture
def load(tmp_path):
    def load(*layers, orientation="orthogonal", **options):
        PIL.Image.new("RGBA", (48, 16), "grey").save(tmp_path / "tiles.png")
        (tmp_path / "map.tmx").write_text(
            f'<map version="1.10" tiledversion="1.10" orientation="{orientation}" width="4" '
            'height="3" renderorder="right-down" tilewidth="16" tileheight="16" infinite="0" '
            f'nextlayerid="9" nextobjectid="9">{TILESET}{"".join(layers)}</map>'
        )
        return arcade.TileMap(tmp_path / "map.tmx", lazy=True, **options)

    return load


def after_update(navigator):
    navigator.update()
    return wall_cells(navigator)


@pytest.mark.parametrize("shift", ["", 'offsetx="32" offsety="-16"'])
def test_walls_lie_under_their_sprites_whatever_the_scaling_and_offsets(load, shift):
    tile_map = load(layer("Walls", "1... .1.. ...1", shift), scaling=2.5, offset=Vec2(-70, 33))
    navigator = Navigator.from_tilemap(tile_map)
    assert {navigator.point_at(cell) for cell in wall_cells(navigator)} == {
        sprite.position for sprite in tile_map.sprite_lists["Walls"]
    }


def test_a_wall_layer_with_an_offset_of_its_own(load):
    tile_map = load(layer("Walls", "1... .... ...."), layer_options={"Walls": {"offset": (32, 0)}})
    assert wall_cells(Navigator.from_tilemap(tile_map)) == {(2, 0)}


def test_takes_the_rules_of_load_level(load):
    tile_map = load(layer("Ground", "1111 1111 1111"), layer("Trees", ".1.. .... ...."))
    with pytest.raises(LevelError, match="Ground, Trees"):
        Navigator.from_tilemap(tile_map)
    navigator = Navigator.from_tilemap(tile_map, ["layer:trees"], moves="square4")
    assert wall_cells(navigator) == {(1, 0)}
    assert navigator.grid.moves == "square4"


def test_a_wall_layer_is_watched_and_the_ground_comes_back(load):
    tile_map = load(layer("Ground", "3... .... ...."), layer("Walls", "11.. ..1. ...."))
    walls = tile_map.sprite_lists["Walls"]
    walls.pop()
    navigator = Navigator.from_tilemap(tile_map)
    assert wall_cells(navigator) == {(0, 0), (1, 0)}
    walls[0].center_y -= 16
    walls.append(box(56, 8, 16))
    assert after_update(navigator) == {(0, 1), (1, 0), (3, 2)}
    assert navigator.grid.cost((0, 0)) == 4


def test_in_a_mixed_layer_only_the_colliding_tiles_are_walls(load):
    tile_map = load(layer("Things", "12.. .... ..2."))
    navigator = Navigator.from_tilemap(tile_map)
    rug, table, _ = tile_map.sprite_lists["Things"]
    rug.center_y -= 16
    table.center_x += 32
    assert after_update(navigator) == {(3, 0), (2, 2)}


def test_a_tile_stays_shut_while_another_layer_or_a_shape_walls_it(load):
    tile_map = load(
        layer("collision a", "111. .... ...."),
        layer("collision b", "1... .... ...."),
        objects("collision c", '<object id="1" x="16" y="0" width="16" height="16"/>'),
    )
    navigator = Navigator.from_tilemap(tile_map)
    tile_map.sprite_lists["collision a"].clear()
    assert after_update(navigator) == {(0, 0), (1, 0)}


def test_removing_a_tile_object_opens_its_tile_and_the_steps_round_it(load):
    crate = '<object id="1" gid="1" x="14" y="30" width="20" height="12"/>'
    plank = '<object id="2" gid="1" x="46" y="48" width="4" height="48"/>'
    tile_map = load(objects("Collisions", crate, plank), scaling=2)
    navigator = Navigator.from_tilemap(tile_map)
    assert wall_cells(navigator) == {(1, 1)}
    assert not navigator.finder.connected((0, 0), (3, 0))
    tile_map.sprite_lists["Collisions"].clear()
    assert after_update(navigator) == set()
    assert not navigator.grid.closed_edges


def test_a_map_that_arcade_misplaces_is_refused_by_name(load):
    with pytest.raises(LevelError, match=r"isometric.*from_level"):
        Navigator.from_tilemap(load(layer("Walls", "1... .... ...."), orientation="isometric"))


REAL_MAPS = [
    "community-rpg/resources/maps/farmhouse.json",
    "kidscancode/tilemap/part 16/maps/level1.tmx",
    "mysticgarden/android/assets/map/map.tmx",
    "pydew-valley/data/maps/farm_new.tmx",
    "skyoffice/client/public/assets/map/map.tmx",
]


@pytest.mark.slow
@pytest.mark.parametrize("name", REAL_MAPS)
def test_chasers_cross_real_games_maps_by_legal_steps_alone(shared, name):
    navigator = Navigator.from_level(load_level(shared / "data/tiled" / name), scaling=2)
    grid, tile, rng = navigator.grid, navigator.tile_size[0], random.Random(1)
    islands = navigator.finder.islands()
    mainland = np.argwhere(islands == np.bincount(islands.ravel())[1:].argmax() + 1)
    *starts, goal = rng.sample([(x, y) for y, x in mainland.tolist()], 13)
    player = box(*navigator.point_at(goal))
    for index, start in enumerate(starts):
        sprite = box(*navigator.point_at(start), int(tile * 0.8))
        navigator.follower(sprite, 10 * tile, smooth=index % 2, spacing=tile * 0.7).chase(player)
    followers, cells = navigator.followers, starts
    for _ in range(3000):
        navigator.update(steps=STEPS)
        before, cells = cells, [follower.cell for follower in followers]
        assert all(a == b or b in grid.neighbours(a) for a, b in zip(before, cells, strict=True))
        if all(follower.arrived for follower in followers):
            break
    assert all(follower.arrived for follower in followers)


@pytest.mark.slow
@pytest.mark.parametrize("name", [REAL_MAPS[0], REAL_MAPS[-1]])
def test_real_tile_maps_get_the_walls_of_load_level_each_from_a_sprite(shared, tmp_path, name):
    game = name.partition("/")[0]
    for file in (shared / "data/tiled" / game).rglob("*.*"):
        copy = tmp_path / file.relative_to(shared / "data/tiled")
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(file.read_bytes())
    file = tmp_path / name
    for tileset in pytiled_parser.parse_map(file).tilesets.values():  # the art is not shared
        image = (file.parent / tileset.image).resolve()
        assert image.is_relative_to(tmp_path)
        image.parent.mkdir(parents=True, exist_ok=True)
        PIL.Image.new("RGBA", (tileset.image_width, tileset.image_height), "grey").save(image)

    tile_map = arcade.TileMap(file, 1.5, hit_box_algorithm=algo_bounding_box, lazy=True)
    navigator = Navigator.from_tilemap(tile_map)
    assert len(wall_cells(navigator)) > 100
    assert np.array_equal(navigator.grid.costs, load_level(file).grid.costs)
    for sprites in tile_map.sprite_lists.values():
        sprites.clear()
    assert after_update(navigator) == set()
