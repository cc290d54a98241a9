"""Levels and worlds in a saved game."""

import copy
import pickle
import shutil
from pathlib import Path

import pytest

from pathing import Level, LevelError, Pathfinder, World, load_level, load_world
from tests.formats.tiled_maps import drawn, objects, point, tmx

SAMPLES = Path(__file__).parent / "samples"
TABLE = (3, 0), (4, 0), (5, 0), (3, 1), (4, 1), (5, 1)

each_way = pytest.mark.parametrize(
    "twin_of",
    [copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))],
    ids=["deepcopy", "pickle"],
)


def sample(name):
    return pickle.loads((SAMPLES / name).read_bytes())


def check_manor(level):
    fresh = load_level(SAMPLES / "manor.tmx")
    for name in ("npcs", "doors", "portals", "objects", "waypoints", "layout", "properties"):
        assert getattr(level, name) == getattr(fresh, name)
    assert (level.objects[0].cells, level.grid.links) == (TABLE, {((0, 2), (4, 1)): 9})
    assert drawn(level) == "..#... ..#... ..#..."
    for cell in (2, 0), (2, 1):
        level.grid.unblock(cell)
    assert drawn(level) == "..3... ..2... ..#..."
    assert [level.grid.terrain((2, y)) for y in (0, 1)] == ["carpet", "door"]


@each_way
def test_a_level_comes_back_whole_with_the_ground_under_its_shut_door(twin_of):
    level = load_level(SAMPLES / "manor.tmx")
    check_manor(twin_of(level))
    assert not level.grid.is_open((2, 1))


@each_way
def test_a_level_and_its_finder_still_share_their_edited_grid(twin_of):
    level = load_level(SAMPLES / "manor.tmx")
    level.grid.set_cost((1, 1), 5)
    level, finder = twin_of((level, Pathfinder(level.grid)))
    assert finder.grid is level.grid
    assert level.grid.cost((1, 1)) == 5


@each_way
def test_a_world_needs_none_of_its_files(twin_of, tmp_path):
    folder = tmp_path / "maps"
    folder.mkdir()
    (folder / "pathing.toml").write_text('walls = "none"\nstart = "yard#well"\nmoves = "square4"')
    gate = point((2, 0), kind="portal", props={"to": "manor#table", "two_way": True})
    (folder / "yard.tmx").write_text(tmx((3, 1), objects("o", point((0, 0), name="well"), gate)))
    shutil.copy(SAMPLES / "manor.tmx", folder)
    world = load_world(folder)
    world.levels["yard.tmx"].grid.set_cost((1, 0), 4)
    shutil.rmtree(folder)
    twin = twin_of(world)
    assert (twin.start, twin.connections) == (("yard.tmx", (0, 0)), world.connections)
    assert twin.find(twin.start, ("manor.tmx", (5, 1))).cost == 4 + 1 + 1 + 1
    twin.levels["yard.tmx"].grid.block((1, 0))
    assert not twin.find(twin.start, ("manor.tmx", (5, 1)))
    assert world.find(world.start, ("manor.tmx", (5, 1)))


def test_format_1_opens():
    world = sample("world-format-1.pickle")
    assert world.find(world.start, ("manor.tmx", (5, 1))).cost == 4
    assert world.levels["yard.tmx"].warps[0].to.object == "table"
    assert world.project.moves == "square4"
    check_manor(world.levels["manor.tmx"])


def test_what_0_1_0_could_pickle_opens():
    """That was the parts of a level, and not its grid."""
    saved, level = sample("level-parts-0.1.0.pickle"), load_level(SAMPLES / "manor.tmx")
    for name in ("npcs", "doors", "portals", "objects", "layout"):
        assert saved[name] == getattr(level, name)
    assert saved["objects"][0].cells == TABLE
    assert saved["layout"].label((1, 2)) == "1,2"
    assert (saved["path"].cost, saved["path"].cells) == (11, ((0, 0), (0, 1), (0, 2), (4, 1)))
    assert isinstance(saved["error"], LevelError)


@pytest.mark.parametrize("kind", [Level, World])
def test_a_later_format_is_refused(kind):
    with pytest.raises(ValueError, match=f"{kind.__name__} pickled in format 2 needs a later"):
        kind.__new__(kind).__setstate__({"format": 2})
