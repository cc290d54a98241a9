"""What newer releases of Tiled write, what other tools write, and markup that does nothing."""

import json

import pytest

from pathing.formats._level import finder_for
from tests.formats.tiled_maps import (
    drawn,
    element,
    layer,
    objects,
    point,
    tile,
    tileset,
    tmx,
)


def tmj(*layers):
    size = {"width": 3, "height": 1, "tilewidth": 32, "tileheight": 32}
    return json.dumps({**size, "layers": layers, "type": "map"})


def things(*listed):
    return {"type": "objectgroup", "name": "Things", "objects": listed}


def list_property(name, *items):
    return element("properties", element("property", *items, name=name, type="list"))


def test_a_list_property_is_a_list_in_both_syntaxes(load):
    items = element("item", value="sword"), element("item", type="int", value=3)
    nested = element("item", element("item", type="bool", value="true"), type="list")
    chest = element("object", list_property("loot", *items, nested), x=0, y=0)
    in_json = [{"type": "string", "value": "sword"}, {"type": "int", "value": 3}]
    in_json.append({"type": "list", "value": [{"type": "bool", "value": True}]})
    same = {"properties": [{"name": "loot", "type": "list", "value": in_json}]}
    for text in tmx((1, 1), objects("Things", chest)), tmj(things(same)):
        assert load(text, walls="none").objects[0].properties == {"loot": ["sword", 3, [True]]}


def test_a_maps_wall_rules_may_be_a_list(load):
    rules = list_property("walls", *(element("item", value=f"layer:{name}") for name in "AB"))
    text = tmx((3, 1), rules, layer("A", "#.."), layer("B", ".#."), layer("Walls", "..#"))
    assert drawn(load(text)) == "##."


@pytest.mark.parametrize(
    ("rule", "walls"),
    [("property:from=", "#.."), ("property:from=u*", ".#."), ("property:from=*", "##.")],
)
def test_a_rule_may_ask_for_a_propertys_value_even_an_empty_one(load, rule, walls):
    tiles = tileset(tile(1, props={"from": ""}), tile(2, props={"from": "Up"}))
    assert drawn(load(tmx((3, 1), tiles, layer("Ground", "123")), walls=rule)) == walls


@pytest.mark.parametrize(("height", "side", "apart"), [(37, 19, 28), (36, 19, 27), (37, 18, 27)])
def test_rows_of_odd_hexes_are_as_far_apart_as_tiled_puts_them(load, height, side, apart):
    npc = element("object", "<point/>", kind="npc", x=80, y=38 * apart + height / 2)
    hexes = {"orientation": "hexagonal", "staggeraxis": "y", "hexsidelength": side}
    level = load(tmx((4, 44), objects("o", npc), tileheight=height, **hexes), walls="none")
    assert level.npcs[0].start == (2, 38)


def test_a_json_layer_of_unknown_type_is_an_error(refusal):
    text = tmj({"type": "tilelayr", "name": "Walls", "data": [1, 0, 0]})
    assert "layer 'Walls': the type 'tilelayr' is unknown. Did you mean" in refusal(text)


@pytest.mark.parametrize(("kind", "value"), [("object", 1.0), ("object", "1.0"), ("float", 1.0)])
def test_a_reference_saved_as_a_fraction_is_that_object(load, kind, value):
    npc = {"type": "npc", "properties": [{"name": "goal", "type": kind, "value": value}]}
    level = load(tmj(things({"id": 1.0, "x": 80, "y": 16}, npc)), walls="none")
    assert level.npcs[0].goal == (2, 0)


@pytest.mark.parametrize("name", ["Old\u00a0guard", "門\u3000番"])
def test_wide_and_no_break_spaces_print_as_written(load, name):
    npc = point((0, 0), name=name, kind="npc", props={"goal": "shop"})
    with pytest.raises(ValueError, match=f"'{name}': goal is"):
        load(tmx((1, 1), objects("o", npc)), walls="none")


def test_an_npc_too_big_for_any_walker_is_named(refusal):
    boss = point((0, 0), name="boss", kind="npc", props={"size": 33})
    assert "'boss': size counts tiles" in refusal(tmx((40, 40), objects("o", boss)), walls="none")


@pytest.mark.parametrize("count", [3, 257])
def test_a_level_has_a_finder_however_many_waypoints_it_has(load, count):
    marks = [point(divmod(number, 20), kind="waypoint") for number in range(count)]
    level = load(tmx((20, 20), objects("o", *marks)), walls="none")
    assert len(level.waypoints) == count
    assert finder_for(level).find((0, 0), (19, 0)).cost == 19


@pytest.mark.parametrize(
    ("thing", "likely"),
    [
        ({"kind": "ncp"}, ["npc"]),
        ({"kind": "Portl"}, ["portal"]),
        ({"kind": "npc", "props": {"gaol": "x"}}, ["goal"]),
        ({"kind": "portal"}, ["to"]),
        ({"props": {"cots": 2}}, ["cost"]),
        ({"kind": "star"}, []),
        ({"kind": "npc", "props": {"gold": 3, "coal": 1}}, []),
    ],
)
def test_a_near_miss_names_the_likely_word(load, thing, likely):
    level = load(tmx((1, 1), objects("o", point((0, 0), **thing))), walls="none")
    assert [miss.likely for miss in level.near_misses] == likely
