import pytest

from pathing import Pathfinder, Walker
from tests.formats.tiled_maps import (
    box,
    drawn,
    element,
    layer,
    line,
    objects,
    point,
    tile,
    tileset,
    tmx,
)

EVERYTHING = (
    tileset(tile(2, props={"Hard": True}), tile(3, kind="Rock"), tile(4, box(4, 4, 24, 24))),
    layer("Trees [old]", "1......"),
    element("group", layer("Low", ".1....."), name="Hedges"),
    layer("Ground", "1123411"),
    objects("Things", box(160, 0, 32, 32, name="Well"), box(192, 0, 32, 32, type="rock")),
)


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        (["layer:TREES*"], "#......"),
        (["layer:Trees [old]"], "#......"),
        (["layer:hedges"], ".#....."),
        (["layer:hedges/low"], ".#....."),
        (["layer:things"], ".....##"),
        (["property:hard"], "..#...."),
        (["Class:ROCK"], "...#..#"),
        (["shapes"], "....#.."),
        (["name:well"], ".....#."),
        (["layer:low", "shapes", "name:well"], ".#..##."),
        (["none"], "......."),
    ],
)
def test_rules_add_up_and_ignore_case(load, rules, expected):
    level = load(tmx((7, 1), *EVERYTHING), walls=rules)
    assert drawn(level) == expected
    assert [rule.lower() for rule in level.wall_rules] == [rule.lower() for rule in rules]


@pytest.mark.parametrize("between", [", ", "\n", ";", " "])
def test_the_map_may_hold_the_rules_and_the_caller_overrules_it(load, between):
    text = tmx((7, 1), *EVERYTHING, props={"Walls": f"shapes{between}name:well"})
    assert drawn(load(text)) == "....##."
    assert drawn(load(text, walls=["layer:low"])) == ".#....."


@pytest.mark.parametrize(
    "name", ["Collision", "MAP_COLLISION_LAYER", "treeCollisions2", "Walls", "trees_blocking"]
)
def test_usual_layer_names(load, name):
    level = load(tmx((2, 1), layer("Ground", "##"), layer(name, "#.")))
    assert (drawn(level), level.wall_rules) == ("#.", (f"layer:{name}",))


@pytest.mark.parametrize(
    "name", ["Wallpaper", "water_nonblocking", "NonBlocking", "no collision", "Seawall"]
)
def test_names_that_only_look_like_walls(refusal, name):
    assert "no walls found" in refusal(tmx((1, 1), layer(name, "#")))


@pytest.mark.parametrize("flag", ["collides", "Blocked", "solid"])
def test_a_collision_flag_outranks_a_layer_named_walls(load, flag):
    tiles = tileset(tile(1, props={flag: False}), tile(2, props={flag: True}))
    level = load(tmx((3, 1), tiles, layer("Walls", "12.")))
    assert (drawn(level), level.wall_rules) == (".#.", (f"property:{flag.lower()}",))


def test_a_flag_on_a_tile_that_is_not_placed_does_not_count(load):
    text = tmx((2, 1), tileset(tile(2, props={"solid": True})), layer("Walls", "1."))
    assert drawn(load(text)) == "#."


def test_the_second_choice_takes_classes_names_and_shapes(load):
    tiles = tileset(tile(1, box(0, 0, 32, 32)))
    things = box(32, 0, 32, 32, name="wall"), box(64, 0, 32, 32, kind="StoneWall")
    spawn = box(96, 0, 32, 32, name="player")
    level = load(tmx((4, 1), tiles, layer("Ground", "1..."), objects("Things", *things, spawn)))
    assert drawn(level) == "###."
    assert level.wall_rules == ("class:StoneWall", "name:wall", "shapes")


def test_numbered_walls_make_one_rule(load):
    things = [box(32 * i, 0, 32, 32, name=f"wall{i}") for i in range(4)]
    assert load(tmx((5, 1), objects("Things", *things))).wall_rules == ("name:wall*",)
    paper = box(128, 0, 32, 32, name="wallpaper")
    assert drawn(load(tmx((5, 1), objects("Things", *things, paper)))) == "####."


def test_with_no_walls_the_error_lists_the_layers_and_a_rule(refusal):
    text = tmx((1, 1), layer("Ground", "#"), layer("Blockers", "#"), layer("Trees", "#"))
    told = (
        "no walls found. Layers: Ground, Blockers, Trees. Name them, as in --walls layer:Blockers"
    )
    assert told in refusal(text)
    assert "nothing matches layer:Blokers. Layers: Ground" in refusal(text, walls="layer:Blokers")
    assert "'Blockers' is not a wall rule" in refusal(text, walls=["Blockers"])


def test_a_rectangle_a_pixel_too_wide_leaves_the_doorway_open(load):
    level = load(tmx((3, 3), objects("Walls", box(0, 31, 33, 34), box(63, 31, 33, 34))))
    assert drawn(level) == "... #.# ..."
    assert not level.grid.closed_edges
    assert Pathfinder(level.grid).find((1, 0), (1, 2)).cost == 2


@pytest.mark.parametrize("moves", ["square4", "square8", "square8-cut", "square8-squeeze"])
@pytest.mark.parametrize(
    "wall",
    [
        [box(62, 0, 4, 128)],
        [box(62, 0, 4, 48), box(62, 48, 4, 16), box(62, 64, 4, 64)],
        [box(64, 0, 0, 128)],
        [line((64, 0), (64, 128))],
        [line((64, 0), (64, 64)), line((64, 64), (64, 128))],
        [line((128, 0), (0, 128))],
        [line((96, 0), (0, 96))],
        [line((70, -5), (40, 50), (90, 77), (50, 140))],
        [box(120, -20, 2, 200, rotation=40)],
    ],
    ids=range(9),
)
def test_thin_walls_hold(load, wall, moves):
    level = load(tmx((4, 4), objects("Walls", *wall)), moves=moves)
    assert Pathfinder(level.grid).find((0, 0), (3, 3)).status.value == "unreachable"


def test_points_text_and_markup_in_a_wall_layer_are_no_walls(load):
    guard = box(64, 0, 32, 32, kind="npc", props={"patrol": "beat"})
    beat = line((16, 16), (80, 16), name="beat")
    things = point((0, 0)), box(32, 0, 32, 32, "<text>Hello</text>"), guard, beat
    assert drawn(load(tmx((3, 1), objects("Collision", *things)))) == "..."


def test_a_shape_far_larger_than_the_map_costs_no_more(load):
    shapes = box(32, -1e11, 32, 2e11), box(1e9, 1e9, 1e11, 1e11, "<ellipse/>")
    assert drawn(load(tmx((3, 2), objects("Walls", *shapes)))) == ".#. .#."


def test_the_topmost_cost_and_terrain_win(load):
    tiles = tileset(tile(2, props={"cost": 5, "terrain": "mud"}))
    level = load(
        tmx(
            (5, 1),
            tiles,
            layer("Grass", "1222.", props={"Cost": 2, "terrain": "grass"}),
            objects("Bridge", box(64, 0, 32, 32, props={"cost": 3.0, "terrain": "planks"})),
            element("group", layer("Cover", "...1."), name="Woods", props={"terrain": "wood"}),
        ),
        walls="none",
    )
    assert drawn(level) == "2535."
    terrains = [level.grid.terrain((x, 0)) for x in range(5)]
    assert terrains == ["grass", "mud", "planks", "wood", None]


def test_a_cost_may_be_a_member_of_a_class_property(load):
    text = tmx((2, 1), tileset(tile(1, props={"nav": {"cost": 3}})), layer("Ground", "1."))
    assert drawn(load(text, walls="none")) == "3."


def test_a_line_with_a_cost_is_a_road_and_no_fence(load):
    road = line((10, 10), (80, 10), (80, 60), props={"cost": 2})
    level = load(tmx((3, 2), objects("Roads", road)), walls="none")
    assert (drawn(level), level.grid.closed_edges) == ("222 ..2", frozenset())


def test_a_bridge_opens_cost_zero_but_not_a_wall(load):
    river, bridge = layer("River", "###", props={"cost": 0}), layer("Top", ".##", props={"cost": 2})
    assert drawn(load(tmx((3, 1), river, layer("Walls", "..#"), bridge))) == "#2#"


def test_removing_a_wall_brings_back_the_ground_under_it(load):
    sand = layer("Sand", "#.", props={"cost": 3, "terrain": "sand"})
    grid = load(tmx((2, 1), sand, layer("Walls", "##"))).grid
    assert not grid.is_open((0, 0), Walker(costs={"sand": 1}))
    grid.unblock((0, 0))
    grid.unblock((1, 0))
    assert (grid.costs.tolist(), grid.terrain((0, 0))) == ([[3, 1]], "sand")


def test_a_wall_with_a_terrain_is_open_to_those_who_price_it(load):
    water = layer("Water", "##", props={"solid": True, "terrain": "water"})
    grid = load(tmx((2, 1), layer("Collision", ".#"), water)).grid
    boat = Walker(costs={"water": 1})
    assert [grid.is_open((0, 0)), grid.is_open((0, 0), boat)] == [False, True]
    assert not grid.is_open((1, 0), boat)
