"""Maps from real games, and the odd files in ../shared/data/tiled/edge-cases."""

import numpy as np
import pytest
import pytiled_parser

from pathing import LevelError, Pathfinder, load_level
from tests.formats.tiled_maps import walls_of

RULES_OF_GAMES = {
    "farmhouse.json": ["layer:walls_blocking", "layer:furniture_blocking"],
    "dungeon_lvl_three_maze.json": ["layer:walls_blocking"],
    "main_map.json": [
        "layer:water_blocking",
        "layer:misc_blocking",
        "layer:trees_blocking",
        "shapes",
    ],
    "level1.tmx": ["layer:walls", "name:wall"],
    "mysticgarden/**/map.tmx": ["layer:collision"],
    "farm_new.tmx": ["layer:Collisions"],
    "skyoffice/**/map.tmx": ["property:collides"],
}


@pytest.fixture
def find(shared):
    return lambda pattern: next((shared / "data/tiled").rglob(pattern))


@pytest.mark.parametrize(("name", "rules"), RULES_OF_GAMES.items())
def test_real_games_load_unchanged_and_in_silence(find, capfd, name, rules):
    level = load_level(find(name))
    assert list(level.wall_rules) == rules
    again = load_level(find(name), walls=level.wall_rules)
    assert np.array_equal(level.grid.costs, again.grid.costs)
    assert walls_of(level) or level.grid.closed_edges
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("name", list(RULES_OF_GAMES)[:3])
def test_tile_layers_agree_with_pytiled_parser(find, name):
    layers = pytiled_parser.parse_map(find(name)).layers
    blocking = [layer.data for layer in layers if layer.name.endswith("_blocking")]
    level = load_level(find(name), walls="layer:*_blocking")
    assert np.array_equal(np.isinf(level.grid.costs), np.any(blocking, axis=0))


def test_zombies_can_reach_the_player(find):
    # The layer "walls" is only art in this game, and it has doors painted shut.
    level = load_level(find("level1.tmx"), walls="name:wall")
    (player,) = (thing.cell for thing in level.objects if thing.name == "player")
    zombies = [thing.cell for thing in level.objects if thing.name == "zombie"]
    finder = Pathfinder(level.grid)
    assert [bool(finder.find(zombie, player)) for zombie in zombies] == [True] * 11


def test_every_edge_case_loads_unless_it_is_broken(find, capfd):
    refused, walls = set(), {}
    for file in find("edge-cases").iterdir():
        if file.suffix.lower() in (".tmx", ".tmj", ".json"):
            try:
                walls[file.name] = walls_of(load_level(file, walls="layer:*"))
            except LevelError:
                refused.add(file.name)
    assert refused == {"empty.tmx", "missing_tileset.tmx"}
    for name in ["UPPER.TMX", "bom.tmj", "flip.tmx", "hex.tmx", "hidden.tmx", "iso.tmx"]:
        assert walls[name] == {(1, 1)}
    assert walls["template_in_group.tmx"] == walls["template_json_in_tmx.tmx"] == {(0, 0)}
    assert walls["group_offset.tmx"] == walls["layer_offset.tmx"] == {(1, 2)}
    assert capfd.readouterr() == ("", "")
