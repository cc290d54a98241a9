"""Worlds read from folders and .world files, and the places that their maps name."""

import json

import pytest

from pathing import LevelError, Status, load_level, load_world
from tests.formats.tiled_maps import box, layer, line, objects, point, tmx


def room(walls, *things, **attributes):
    rows = walls.split()
    size = len(rows[0]), len(rows)
    return tmx(size, layer("Walls", walls), objects("Things", *things), **attributes)


def portal(cell, to, **props):
    return point(cell, name="way", kind="portal", props={"to": to, **props})


INN = room("..#", point((0, 0), name="mat"), point((1, 0), kind="start"))


def test_a_journey_has_a_leg_on_each_map_and_pays_for_the_portal(game):
    town = room("....", portal((3, 0), "houses/inn.tmx#mat", cost=5, two_way=True))
    world = load_world(game(town=town, **{"houses/inn": INN}))
    assert list(world.levels) == ["town.tmx", "houses/inn.tmx"]
    ends = ("town.tmx", (1, 0)), ("houses/inn.tmx", (1, 0))
    journey = world.find(*ends)
    assert (journey.status, journey.cost) == (Status.FOUND, 2 + 5 + 1)
    assert [(name, path.cells) for name, path in journey.legs] == [
        ("town.tmx", ((1, 0), (2, 0), (3, 0))),
        ("houses/inn.tmx", ((0, 0), (1, 0))),
    ]
    assert world.find(*ends[::-1]).cost == 8
    world.levels["town.tmx"].grid.block((2, 0))
    assert world.find(*ends).status is Status.UNREACHABLE


@pytest.mark.parametrize(
    ("to", "cell"),
    [("inn.tmx#mat", 0), ("INN.tmx # Mat", 0), ("inn#mat", 0), (".\\inn:1,0", 1), ("inn.tmx", 1)],
)
def test_the_ways_to_write_a_place(game, to, cell):
    (way,) = load_world(game(town=room(".", portal((0, 0), to)), inn=INN)).connections
    assert (way.to_level, way.to_cell, way.fault) == ("inn.tmx", (cell, 0), None)


@pytest.mark.parametrize(
    ("to", "fault", "told"),
    [
        ("inm.tmx#mat", "missing-map", "does not exist. Did you mean 'inn.tmx'?"),
        ("inn.tmx#matt", "missing-object", "Did you mean 'mat'?"),
        ("inn.tmx:3,0", "off-map", "off that 3x1 map. The nearest open tile is 1,0"),
        ("inn.tmx:2,0", "in-wall", "in a wall at inn.tmx:2,0. The nearest open tile is 1,0"),
        ("nothing", "missing-object", "no object on town.tmx has that name"),
    ],
)
def test_a_portal_that_leads_nowhere_is_left_out(game, to, fault, told):
    world = load_world(game(town=room(".", portal((0, 0), to)), inn=INN))
    (way,) = world.connections
    assert way.fault == fault
    assert told in way.problem
    assert not world.find(("town.tmx", (0, 0)), ("inn.tmx", (0, 0)))


def test_a_portal_into_a_wall_works_once_the_wall_is_gone(game):
    world = load_world(game(town=room(".", portal((0, 0), "inn.tmx:2,0")), inn=INN))
    world.levels["inn.tmx"].grid.unblock((2, 0))
    assert world.find(("town.tmx", (0, 0)), ("inn.tmx", (0, 0))).cost == 3


def test_an_npcs_goal_may_be_on_another_map(game):
    ann = point((0, 0), kind="npc", props={"goal": "../inn.tmx#mat"})
    folder = game(inn=INN, **{"out/town": room("..", ann, portal((1, 0), "../inn.tmx"))})
    world = load_world(folder / "out")
    (npc,) = world.levels["town.tmx"].npcs
    goal = world.locate(npc.goal_place)
    assert (npc.goal, goal, world.listed) == (None, ("../inn.tmx", (0, 0)), ("town.tmx",))
    assert world.find(("town.tmx", npc.start), goal, npc.walker).cost == 3


def test_one_map_loads_without_those_that_it_leads_to(game):
    level = load_level(game(town=room(".", portal((0, 0), "inn.tmx#mat"))) / "town.tmx")
    assert (level.portals, level.warps[0].to.object) == ((), "mat")


def test_questions_with_no_answer(game):
    world, mat = load_world(game(inn=INN)), ("inn.tmx", (0, 0))
    assert world.find(mat, ("inn.tmx", (2, 0))).status is Status.GOAL_BLOCKED
    assert world.find(("inn.tmx", (2, 0)), mat).status is Status.START_BLOCKED
    assert world.find(mat, ("inn.tmx", (-1, 10**30))).status is Status.OUT_OF_BOUNDS
    with pytest.raises(ValueError, match=r"goal is on 'inn', which .* Did you mean 'inn\.tmx'"):
        world.find(mat, ("inn", (0, 0)))
    with pytest.raises(TypeError, match="the start must be like"):
        world.find((0, 0), mat)


def test_a_folder_with_no_levels_or_a_broken_one_is_refused(game):
    with pytest.raises(LevelError, match="no levels here"):
        load_world(game())
    with pytest.raises(LevelError, match=r"town\.tmx.*cut short"):
        load_world(game(inn=INN, town=INN[:-20]))


@pytest.fixture
def side_by_side(game):
    """Loads two maps that a .world file lays out, the second at pixel x."""

    def load(west, east, project="seamless = true", x=64):
        folder = game(f'moves = "square4"\n{project}', west=west, east=east)
        maps = [{"fileName": "west.tmx", "x": 0, "y": 0}, {"fileName": "east.tmx", "x": x, "y": 0}]
        (folder / "all.world").write_text(json.dumps({"maps": maps, "type": "world"}))
        return load_world(folder / "all.world")

    return load


OPEN = room(".. ..")
WEST, EAST = ("west.tmx", (1, 0)), ("east.tmx", (0, 0))


def test_maps_that_touch_are_joined_only_if_the_project_says_so(side_by_side):
    assert not side_by_side(OPEN, OPEN, project="").find(WEST, EAST)
    assert not side_by_side(OPEN, OPEN, x=96).find(WEST, EAST)
    journey = side_by_side(OPEN, OPEN, x=66).find(WEST, EAST)
    legs = [(name, path.cells) for name, path in journey.legs]
    assert (journey.cost, legs) == (1, [("west.tmx", ((1, 0),)), ("east.tmx", ((0, 0),))])
    with pytest.raises(LevelError, match=r"all\.world: .*st\.tmx and .*st\.tmx overlap"):
        side_by_side(OPEN, OPEN, x=32)


def test_a_thin_wall_along_a_seam_holds(side_by_side):
    world = side_by_side(OPEN, tmx((2, 2), objects("Walls", line((0, 0), (0, 32)))))
    assert world.find(WEST, EAST).cost == world.find(EAST, WEST).cost == 3
    (seam,) = world.seams
    sides = {seam.level: seam.cells.tolist(), seam.other: seam.other_cells.tolist()}
    assert sides == {"west.tmx": [[1, 1]], "east.tmx": [[0, 1]]}


def test_a_ledge_at_a_seam_is_still_one_way(side_by_side):
    project = 'seamless = true\n[[tile]]\nmatch = "class:ledge"\nenter_from = "left"'
    world = side_by_side(room(".. ..", box(32, 0, 32, 32, kind="ledge")), OPEN, project)
    assert (world.find(WEST, EAST).cost, world.find(EAST, WEST).cost) == (1, 5)


@pytest.mark.parametrize(
    ("folder", "positions"),
    [
        ("static_defined", {"map_01.json": (0, 0), "map_02.json": (160, 0)}),
        ("pattern_matched", {"map_p0-n0.json": (0, 0), "map_p0-n1.json": (0, 160)}),
        (
            "both",
            {
                "map_manual_one.json": (-160, 0),
                "map_p0-n0.json": (0, 0),
                "map_p0-n1.json": (0, 160),
            },
        ),
    ],
)
def test_real_world_files_list_maps_or_match_them(shared, folder, positions):
    file = shared / "data/worlds/world-files" / folder / "world.world"
    assert load_world(file, walls="none").positions == positions


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("{}", "this world has no maps"),
        ('{"maps": [{"x": 0}]}', "map 1: fileName is missing"),
        ('{"maps": [{"fileName": "inn.tmx", "x": "far"}]}', "map 1: x must be a number"),
        ('{"maps": [{"fileName": "absent.tmx"}]}', "absent.tmx: no such file"),
        ('{"patterns": [{"regexp": "inn"}]}', "pattern 1: 'inn' needs two groups"),
        ('{"patterns": [{"regexp": "(("}]}', "pattern 1: '((' is not a regular expression"),
        ('{"maps": [', "the file is cut short"),
    ],
)
def test_a_broken_world_file_is_refused_unless_it_only_lies_in_the_folder(game, text, told):
    folder = game(inn=INN)
    (folder / "all.world").write_text(text)
    with pytest.raises(LevelError) as caught:
        load_world(folder / "all.world")
    assert told in str(caught.value)
    assert list(load_world(folder).levels) == ["inn.tmx"]
