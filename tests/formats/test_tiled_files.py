"""Every way in which Tiled can store a map."""

import json

import numpy as np
import pytest

from pathing import Pathfinder
from pathing.formats._tiled.parts import read_as_drawn
from tests.formats.tiled_maps import (
    ACROSS,
    COMPRESSORS,
    DIAGONAL,
    DOWN,
    box,
    chunked_layer,
    drawn,
    element,
    gids_of,
    layer,
    line,
    objects,
    packed,
    point,
    tile,
    tileset,
    tmx,
    walls_of,
)

YARD = "#.. ..#"


def tmj(*layers, **keys):
    usual = {"width": 3, "height": 2, "tilewidth": 32, "tileheight": 32}
    return json.dumps(usual | {"tilesets": [{"firstgid": 1}], "layers": layers} | keys, indent=1)


def json_layer(**keys):
    return {"type": "tilelayer", "name": "Walls", "width": 3, "height": 2} | keys


@pytest.mark.parametrize("compression", COMPRESSORS)
def test_base64_in_every_compression(load, compression):
    how = {"encoding": "base64", "compression": compression}
    data = packed(YARD, compression)
    assert drawn(load(tmx((3, 2), layer("Walls", YARD, element("data", data, **how))))) == YARD
    assert drawn(load(tmj(json_layer(data=data, **how)), "town.tmj")) == YARD


def test_csv_lists_and_one_element_a_tile(load):
    gids = gids_of(YARD).ravel().tolist()
    elements = "".join(f'<tile gid="{gid}"/>' if gid else "<tile/>" for gid in gids)
    assert drawn(load(tmx((3, 2), layer("Walls", YARD)))) == YARD
    assert drawn(load(tmx((3, 2), layer("Walls", YARD, f"<data>{elements}</data>")))) == YARD
    assert drawn(load(tmj(json_layer(data=gids)), "town.json")) == YARD


def test_an_old_doctype_and_a_declared_encoding(load):
    head = '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE map SYSTEM "map.dtd">'
    text = head + tmx((3, 2), layer("Forêt", YARD))
    assert drawn(load(text.encode("latin-1"), walls="layer:FORÊT")) == YARD


def test_json_from_before_tiled_1_2(load):
    tiles = {"firstgid": 1, "tileproperties": {"1": {"cost": 4}}, "tiles": {"0": {"type": "wall"}}}
    text = tmj(json_layer(name="Ground", data=[1, 2, 0, 0, 0, 1]), tilesets=[tiles])
    assert drawn(load(text, "town.json")) == "#4. ..#"


def test_flip_flags_are_no_part_of_the_tile_number(load):
    tiles = [[2 | ACROSS, 2 | DOWN | DIAGONAL, 1 | ACROSS, ACROSS]]
    text = tmx((4, 1), tileset(tile(2, props={"solid": True})), layer("Ground", tiles))
    assert drawn(load(text)) == "##.."


def test_external_tilesets_in_either_syntax_are_read_and_listed(load, tmp_path):
    (tmp_path / "Art").mkdir()
    (tmp_path / "Art/rock.tsx").write_text(tileset(tile(1, props={"solid": True})))
    mud = {"tiles": [{"id": 0, "properties": [{"name": "cost", "type": "int", "value": 4}]}]}
    (tmp_path / "mud.tsj").write_text(json.dumps(mud))
    level = load(
        tmx(
            (3, 1),
            element("tileset", firstgid=1, source="art\\ROCK.tsx"),
            element("tileset", firstgid=3, source="mud.tsj"),
            layer("Ground", "123"),
        )
    )
    assert drawn(level) == "#.4"
    assert [file.name.lower() for file in level.sources] == ["town.tmx", "rock.tsx", "mud.tsj"]


def test_a_template_numbers_tiles_by_its_own_tileset(load, tmp_path):
    (tmp_path / "things").mkdir()
    (tmp_path / "rock.tsx").write_text(tileset(tile(1, props={"solid": True, "hits": 1})))
    rock = element("object", gid=1, width=32, height=32, name="rock", props={"hits": 2, "ore": 5})
    source = element("tileset", firstgid=1, source="../rock.tsx")
    (tmp_path / "things/rock.tx").write_text(element("template", source, rock))
    placed = element("object", template="things/rock.tx", x=32, y=32, props={"ore": 9})
    level = load(tmx((3, 1), element("group", objects("Things", placed), name="All")))
    assert drawn(level) == ".#."
    assert level.objects[0].name == "rock"
    assert level.objects[0].properties == {"solid": True, "hits": 2, "ore": 9}
    assert len(level.sources) == 3


def test_an_object_overrides_its_json_template(load, tmp_path):
    template = {"type": "template", "object": {"width": 32, "height": 32, "type": "wall"}}
    (tmp_path / "wall.tj").write_text(json.dumps(template))
    wide = element("object", template="wall.tj", x=0, y=0, width=64)
    rug = element("object", template="wall.tj", x=64, y=0, kind="rug")
    assert drawn(load(tmx((3, 1), objects("Things", wide, rug)))) == "##."


def test_offsets_add_up_through_hidden_groups(load):
    tiles = layer("Walls", "#... .... ....", offsetx=30, visible=0)
    shapes = objects("More walls", box(0, 0, 32, 32), offsety=32)
    group = element("group", tiles, shapes, name="Upstairs", offsetx=32, offsety=32, visible=0)
    assert drawn(load(tmx((4, 3), group))) == ".... ..#. .#.."


def test_a_large_tile_walls_all_that_its_picture_covers(load):
    text = tmx((3, 4), tileset(tilewidth=64, tileheight=96), layer("Walls", "... ... ... .#."))
    assert drawn(load(text)) == "... .## .## .##"


def test_a_tall_isometric_tile_walls_only_its_own_cell(load):
    tall = tileset(tilewidth=64, tileheight=96)
    text = tmx((2, 2), tall, layer("Walls", ".. .#"), orientation="isometric", tilewidth=64)
    assert drawn(load(text)) == ".. .#"


def test_an_infinite_map_is_cut_to_what_is_on_it(load):
    walls = chunked_layer("Walls", {(-4, -2): ".... ..#.", (0, 0): ".#.. ...."})
    guard = objects("People", point((-1, 1), kind="npc"))
    level = load(tmx((9, 9), walls, chunked_layer("Empty", {}), guard, infinite=1))
    assert drawn(level) == "#... ...# ...."
    assert level.layout.first_tile == (-2, -1)
    assert level.npcs[0].start == (1, 2)
    assert level.layout.centre((1, 2)) == (-16, 48)


def test_an_infinite_json_map(load):
    chunks = [{"x": -2, "y": 5, "width": 3, "height": 2, "data": [1, 0, 0, 0, 0, 1]}]
    assert drawn(load(tmj(json_layer(chunks=chunks), infinite=True), "town.tmj")) == YARD


def test_an_infinite_hex_map_keeps_its_shifted_rows(load):
    walls = chunked_layer("Walls", {(0, -1): "#. .#"})
    level = load(tmx((9, 9), walls, infinite=1, orientation="hexagonal", hexsidelength=16))
    assert (level.grid.moves, level.layout.first_tile) == ("hex-odd-r", (0, -2))
    assert {level.layout.centre(cell) for cell in walls_of(level)} == {(32, -8), (48, 16)}


@pytest.mark.parametrize(("axis", "letter"), [("x", "q"), ("y", "r")])
@pytest.mark.parametrize("index", ["odd", "even"])
def test_hexes_that_touch_on_the_screen_are_neighbours(load, axis, letter, index):
    how = {"staggeraxis": axis, "staggerindex": index, "hexsidelength": 16}
    level = load(tmx((5, 5), orientation="hexagonal", **how), walls="none")
    assert level.grid.moves == f"hex-{index}-{letter}"
    for cell in [(2, 2), (1, 1)]:
        corners = set(level.layout.outline(cell))
        shared = [corners & set(level.layout.outline(n)) for n in level.grid.neighbours(cell)]
        assert list(map(len, shared)) == [2] * 6


def test_a_map_may_set_its_move_rule_and_diagonal_cost(load, refusal):
    text = tmx((2, 2), props={"walls": "none", "moves": "Square8-Cut", "diagonal_cost": 1.5})
    assert load(text).grid.moves == "square8-cut"
    assert Pathfinder(load(text).grid).find((0, 0), (1, 1)).cost == 1.5
    assert load(text, moves="square4").grid.moves == "square4"
    assert "does not fit this map" in refusal(text, moves="hex-odd-r")


def test_a_games_own_count_of_moves_is_left_alone(load):
    level = load(tmx((2, 2), props={"moves": 20}), walls="none")
    assert (level.grid.moves, level.properties) == ("square8", {"moves": 20})


def test_as_arcade_draws_it_each_wall_is_traced_to_its_maker(load):
    fence = line((64, 0), (64, 32), id=7)
    text = tmx((3, 1), layer("Walls", "#..", offsetx=32), objects("Thin walls", fence))
    as_drawn = read_as_drawn(load(text).file, None, None)
    assert drawn(as_drawn.level) == "#.."
    assert [(box, part.cells) for box, part in as_drawn.layers[0].walls] == [
        ((16, 16, 32, 32), ((0, 0),))
    ]
    assert [part.edges for part in as_drawn.shapes] == [(((1, 0), (2, 0)),)]


def test_a_script_may_write_tile_numbers_as_floats(load):
    walls = {"type": "tilelayer", "name": "Walls", "data": [0.0, 1.0, 0.0]}
    size = {"width": 3, "height": 1, "tilewidth": 32, "tileheight": 32}
    text = json.dumps(size | {"type": "Map", "tilesets": [{"firstgid": 1}], "layers": [walls]})
    assert drawn(load(text, "town.tmj")) == ".#."


def test_accents_match_however_they_are_stored(load, tmp_path):
    joined, apart = "caf\u00e9", "cafe\u0301"
    (tmp_path / f"{apart}.tsx").write_text(tileset(tile(2, props={"terrain": apart})), "utf-8")
    npc = point((0, 0), kind="npc", props={"goal": joined, f"cost_{joined}": 4})
    text = tmx(
        (3, 1),
        element("tileset", firstgid=1, source=f"{joined}.tsx"),
        layer("Ground", ".2."),
        layer(apart, "..#"),
        objects("People", npc, point((1, 0), name=apart)),
    )
    level = load(text, walls=f"layer:{joined}")
    assert level.grid.costs_for(level.npcs[0].walker).tolist() == [[1, 4, float("inf")]]
    assert level.npcs[0].goal == (1, 0)


@pytest.mark.parametrize("compression", ["zlib", "zstd"])
def test_compressed_data_that_comes_in_many_pieces(load, compression):
    gids = np.random.default_rng(1).integers(0, 2, (300, 400)) * np.arange(1, 401)
    data = element("data", packed(gids, compression), encoding="base64", compression=compression)
    level = load(tmx((400, 300), layer("Walls", gids, data)))
    assert np.array_equal(np.isinf(level.grid.costs), gids > 0)
