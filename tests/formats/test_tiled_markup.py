import json
from pathlib import Path

import pytest

from pathing import WALL, Pathfinder, Walker
from tests.formats.tiled_maps import (
    Ref,
    box,
    drawn,
    layer,
    line,
    objects,
    point,
    tile,
    tileset,
    tmx,
)

PROJECT = Path(__file__).parents[2] / "levels" / "pathing.tiled-project"


def town(*things, walls="..... ..... ....."):
    return tmx((5, 3), layer("Walls", walls), objects("Things", *things))


@pytest.mark.parametrize("goal", [Ref(2), "Well", "well", "2"])
def test_a_goal_is_a_reference_or_a_name(load, goal):
    ann = point((0, 1), id=1, name="Ann", type="NPC", props={"Goal": goal, "mood": "calm"})
    (npc,) = load(town(ann, box(128, 64, 32, 32, id=2, name="Well"))).npcs
    assert (npc.name, npc.start, npc.goal) == ("Ann", (0, 1), (4, 2))
    assert (npc.patrol, npc.walker, npc.max_cost) == ((), None, None)
    assert npc.properties["mood"] == "calm"


@pytest.mark.parametrize(("form", "loop"), [("polyline", False), ("polygon", True)])
def test_a_patrol_is_a_line_that_the_npc_names_or_is(load, form, loop):
    points = (0, 0), (5, 5), (150, 0), (150, 86)  # the last two lie on the map's edge
    beat = line(*points, form=form, x=10, y=10, id=2)
    guard = point((2, 1), kind="npc", props={"patrol": Ref(2)})
    named, itself = load(town(guard, beat, line(*points, form=form, x=10, y=10, kind="npc"))).npcs
    assert named.patrol == itself.patrol == ((0, 0), (4, 0), (4, 2))
    assert (named.start, itself.start) == ((2, 1), (0, 0))
    assert named.loop == itself.loop == loop


def test_size_prices_and_budget(load):
    props = {"size": 2, "max_cost": 12.5, "cost_water": 2, "cost_door": 0}
    water = box(0, 0, 32, 32, props={"terrain": "Water"})
    (npc,) = load(town(water, point((1, 1), kind="npc", props=props))).npcs
    assert npc.walker == Walker(size=2, costs={"Water": 2, "door": WALL})
    assert (npc.start, npc.max_cost) == ((1, 1), 12.5)


def test_a_big_npc_stands_on_the_tiles_it_is_drawn_over(load):
    ogre = box(31, 33, 64, 64, kind="npc", props={"size": 2, "goal": "den"})
    (npc,) = load(town(ogre, box(96, 0, 64, 64, name="den"))).npcs
    assert (npc.start, npc.goal) == ((1, 1), (3, 0))


def test_a_tile_object_takes_class_and_properties_from_its_tile(load):
    tiles = tileset(tile(2, kind="npc", props={"max_cost": 9}))
    level = load(tmx((3, 2), tiles, objects("People", box(32, 64, 32, 32, gid=2))), walls="none")
    assert [(npc.start, npc.max_cost) for npc in level.npcs] == [((1, 1), 9)]


def test_npcs_get_names_that_tell_them_apart(load):
    names = ["Ann", "guard", "guard", ""]
    things = [point((i, 0), id=i + 1, name=name, kind="npc") for i, name in enumerate(names)]
    assert [n.name for n in load(town(*things)).npcs] == ["Ann", "guard #2", "guard #3", "npc #4"]


def test_waypoints(load):
    things = [point(cell, kind="waypoint") for cell in [(4, 0), (1, 2), (4, 0)]]
    assert load(town(*things)).waypoints == ((4, 0), (1, 2))


@pytest.mark.parametrize("is_open", [True, False])
def test_a_door_cuts_through_its_wall_and_can_be_worked(load, is_open):
    gate = box(64, 0, 32, 64, name="gate", kind="door", props={"open": is_open})
    level = load(town(gate, walls="..#.. ..#.. ..#.."))
    (door,) = level.doors
    finder = Pathfinder(level.grid)
    assert (door.name, door.cells, door.open) == ("gate", ((2, 0), (2, 1)), is_open)
    assert bool(finder.find((0, 0), (4, 0))) == is_open
    level.grid.unblock((2, 0))
    assert finder.find((0, 0), (4, 0)).cost == 4
    assert not finder.find((0, 0), (4, 0), walker=Walker(costs={"door": WALL}))


def test_a_door_cuts_through_a_wall_drawn_as_a_shape(load):
    door = box(32, 32, 32, 32, kind="door", props={"open": True})
    level = load(tmx((3, 3), objects("Collision", box(31, 0, 34, 96), door)))
    assert Pathfinder(level.grid).find((0, 1), (2, 1)).cost == 2


def test_a_thin_door_takes_the_tiles_along_it(load):
    assert drawn(load(town(box(32, 34, 96, 4, kind="door")))) == "..... .###. ....."


@pytest.mark.parametrize("two_way", [False, True])
def test_a_portal_is_a_link(load, two_way):
    stairs = point((0, 0), kind="portal", props={"to": "top", "cost": 3, "two_way": two_way})
    level = load(town(stairs, point((4, 2), name="top"), walls="..#.. ..#.. ..#.."))
    finder = Pathfinder(level.grid)
    assert finder.find((0, 0), (4, 2)).cost == 3
    assert bool(finder.find((4, 2), (0, 0))) == two_way
    assert {(p.cell, p.to): p.cost for p in level.portals} == level.grid.links
    assert level.grid.cost((0, 0)) == 1


def test_a_wide_portal_works_from_each_of_its_tiles(load):
    level = load(town(box(0, 0, 32, 64, kind="portal", props={"to": Ref(9)}), point((4, 2), id=9)))
    assert level.grid.links == {((0, 0), (4, 2)): 1, ((0, 1), (4, 2)): 1}


def test_other_objects_are_left_for_the_game(load):
    switch = point((3, 1), id=5, name="lever", kind="Switch", props={"opens": Ref(8)})
    away = point((-3, 0), kind="portal", props={"map": "cave.tmx"})
    lever, zone, away = load(town(switch, box(-64, 0, 128, 32), away)).objects
    assert (lever.name, lever.kind, lever.id, lever.layer) == ("lever", "switch", 5, "Things")
    assert (lever.cell, lever.cells, lever.properties) == ((3, 1), ((3, 1),), {"opens": 8})
    assert zone.cells == ((0, 0), (1, 0))
    assert (away.kind, away.cell, away.cells) == ("portal", (-3, 0), ())


@pytest.mark.parametrize(
    ("kind", "props", "told"),
    [
        ("npc", {"goal": Ref(99)}, "goal refers to object 99, which does not exist"),
        ("npc", {"goal": "shop"}, "goal is 'shop', but no object has that name"),
        ("npc", {"goal": "twin"}, "2 objects have that name"),
        ("npc", {"patrol": Ref(2)}, "patrol must be a polyline or a polygon"),
        ("npc", {"size": 1.5}, "size must be a whole number"),
        ("npc", {"size": "big"}, "size must be a number"),
        ("npc", {"max_cost": -1}, "max_cost must be a number"),
        ("npc", {"cost_mud": "nan"}, "cost_mud must be a number"),
        ("portal", {"to": Ref(99)}, "to refers to object 99"),
        ("portal", {"to": Ref(1)}, "its own tile"),
        ("rug", {"cost": -2}, "cost must be a number from 0.001 to 1,000,000"),
    ],
)
def test_a_fault_names_its_object(refusal, kind, props, told):
    twins = [point((1, 1), id=number, name="twin") for number in (2, 3)]
    message = refusal(town(point((0, 0), id=1, name="Ann", kind=kind, props=props), *twins))
    assert "layer 'Things', object 1 'Ann': " in message
    assert told in message


def test_an_npc_off_the_map_is_left_for_the_check_to_report(load):
    (npc,) = load(town(point((7, 0), kind="npc"))).npcs
    assert npc.start == (7, 0)


@pytest.mark.parametrize("kind", ["door", "waypoint", "portal"])
def test_other_markup_off_the_map_is_left_for_the_game(load, kind):
    level = load(town(point((-1, 0), kind=kind, props={"to": "inn"}), point((0, 0), name="inn")))
    assert (level.doors, level.waypoints, level.portals) == ((), (), ())
    assert (level.objects[0].kind, level.objects[0].cell) == (kind, (-1, 0))


def test_a_portal_may_hang_over_the_edge_but_not_lead_off_the_map(load, refusal):
    portal = box(-96, 0, 128, 32, kind="portal", props={"to": "inn", "two_way": True})
    level = load(town(portal, point((4, 0), name="inn")))
    assert set(level.grid.links) == {((0, 0), (4, 0)), ((4, 0), (0, 0))}
    assert "leads to 7,0, off the 5x3 map" in refusal(town(portal, point((7, 0), name="inn")))


def test_the_project_files_defaults_are_the_readers(load):
    # Tiled leaves out of the map any member that has its default value.
    classes = {c["name"]: c for c in json.loads(PROJECT.read_text())["propertyTypes"]}

    def read(spelt_out):
        things = [point((4, 2), id=9)]
        for x, kind in enumerate(["npc", "waypoint", "door", "portal"]):
            members = classes[kind]["members"] if spelt_out else []
            props = {m["name"]: m["value"] for m in members} | {"to": Ref(9)}
            things.append(point((x, 0), kind=kind, props=props))
        level = load(town(*things))
        npc = level.npcs[0]
        return drawn(level), level.grid.links, npc.goal, npc.patrol, npc.walker, npc.max_cost

    assert read(spelt_out=True) == read(spelt_out=False)
