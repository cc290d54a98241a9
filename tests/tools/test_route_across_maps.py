"""`pathing route` with places on different maps."""

import json

import pytest
from PIL import Image

from pathing.tools.cli import main
from tests.formats.test_worlds import INN, portal, room
from tests.formats.tiled_maps import layer, point, tmx


@pytest.fixture(autouse=True)
def maps(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "maps").mkdir()
    town = room("...#.", point((0, 0), name="well"), portal((2, 0), "inn#mat", two_way=True))
    for name, text in {"town": town, "inn": INN}.items():
        (tmp_path / f"maps/{name}.tmx").write_text(text)
    return tmp_path / "maps"


@pytest.mark.parametrize(
    "words",
    [
        "maps/town.tmx#well maps/inn.tmx:1,0",
        "maps town.tmx:0,0 inn.tmx",
        "maps/town.tmx #well --moves square4 inn.tmx:1,0",
        "maps/town.tmx 0,0 inn:1,0",
    ],
)
def test_a_line_for_each_leg(capsys, words):
    assert main(["route", *words.split()]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "found: cost 4 in 4 steps on 2 maps",
        "town.tmx: 0,0 -> 2,0",
        "inn.tmx: 0,0 -> 1,0",
    ]


def test_the_way_back_as_json_and_as_a_picture(capsys):
    assert main(["route", "maps/inn.tmx:0,0", "maps/town.tmx:1,0", "--json", "--png", "a.png"]) == 0
    assert json.loads(capsys.readouterr().out) == {
        "status": "found",
        "cost": 2,
        "legs": [
            {"level": "inn.tmx", "cost": 0, "cells": [[0, 0]]},
            {"level": "town.tmx", "cost": 1, "cells": [[2, 0], [1, 0]]},
        ],
    }
    assert len(Image.open("a.png").getcolors(1 << 16)) > 3


@pytest.mark.parametrize(
    ("goal", "status", "told"),
    [
        ("town.tmx:4,0", 1, "unreachable: no way leads from inn.tmx:1,0 to town.tmx:4,0"),
        ("town.tmx:3,0", 1, "town.tmx:3,0 is a wall. The nearest open tile is town.tmx:"),
        ("town.tmx:9,0", 1, "town.tmx:9,0 is off the map"),
        ("town.tmx#wel", 2, "Did you mean 'well'?"),
        ("twon.tmx:0,0", 2, "twon.tmx"),
        ("3,4", 2, "'3,4' is not a place on a map"),
    ],
)
def test_with_no_journey_it_says_why(capsys, goal, status, told):
    assert main(["route", "maps", "inn.tmx", goal]) == status
    assert told in "".join(capsys.readouterr())


def test_the_projects_player_is_who_walks(maps):
    (maps / "sea.tmx").write_text(tmx((2, 1), layer("Sea", ".#", props={"terrain": "water"})))
    project = 'walls = "none"\n[[tile]]\nmatch = "layer:Sea"\ncost = 0\n'
    for player, status in ("", 1), ("[player]\ncost_water = 1", 0):
        (maps / "pathing.toml").write_text(project + player)
        assert main(["route", "maps/sea.tmx", "0,0", "1,0"]) == status
        assert main(["route", "maps/sea.tmx:0,0", "maps/sea.tmx:1,0"]) == status


def test_a_staggered_maps_tiles_are_typed_and_printed_as_tiled_shows_them(maps, capsys):
    shape = {"orientation": "staggered", "staggeraxis": "y", "staggerindex": "odd"}
    (maps / "hill.tmx").write_text(room("... ... ... ..#", **shape))
    assert main(["route", "maps/hill.tmx", "0,0", "1,3"]) == 0
    assert "cost 3 in 3 steps\n0,0 -> 1,3\n" in capsys.readouterr().out
    assert main(["route", "maps/hill.tmx", "0,0", "2,3"]) == 1
    assert "2,3 is a wall" in capsys.readouterr().out


def test_a_world_file_that_cannot_be_read_is_not_passed_over(maps, capsys):
    (maps / "all.world").write_text('{"maps": [{"fileName": "town.tmx"},]}')
    assert main(["route", "maps/all.world", "town.tmx#well", "inn.tmx"]) == 2
    out, err = capsys.readouterr()
    assert (out, "all.world, line 1: broken JSON" in err) == ("", True)


def test_a_map_that_cannot_be_read_casts_doubt_on_a_journey(maps, capsys):
    (maps / "lane.tmx").write_text("<map")
    assert main(["route", "maps", "town.tmx#well", "inn.tmx"]) == 0
    assert "lane.tmx could not be read, so a cheaper way" in capsys.readouterr().err


def test_a_missing_map_is_traced_to_the_world_file_that_lists_it(maps, capsys):
    (maps / "all.world").write_text('{"maps": [{"fileName": "mill.tmx"}]}')
    assert main(["route", "maps/all.world", "town.tmx#well", "mill.tmx:0,0"]) == 2
    assert "mill.tmx: no such file, though all.world lists it" in capsys.readouterr().err
