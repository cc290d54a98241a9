"""`pathing init`: its draft must work as it stands, and harm nothing."""

import json
import re
import tomllib
from pathlib import Path

import pytest

from pathing import load_world
from pathing.tools.cli import main
from tests.tools.check.levels import write_world

ROOM = "##### #...# #...# #####"
INN = ROOM, ("", "bar", (3, 2), {})


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def drafted(*objects):
    write_world(Path("maps"), town=(ROOM, *objects), inn=INN)
    assert main(["init", "maps"]) == 0
    return Path("maps/pathing.toml").read_text("utf-8")


@pytest.mark.parametrize(
    ("kind", "name", "properties"),
    [
        ("warp", "", {"dest_map": "inn", "dest_x": 3, "dest_y": 2}),
        ("door", "", {"Map": "inn.tmj", "targetX": 3, "targetY": 2}),
        ("", "", {"level": "inn", "tile": "3,2"}),
        ("exit", "", {"level": "inn", "entrance": "bar"}),
        ("exit", "", {"leads": "inn.tmj#bar"}),
        ("teleport", "inn", {"entrance": "bar"}),
        ("event", "", {"act1": "teleport inn.tmj,3,2,0.3"}),
        ("event", "", {"script": "go('inn', 3, 2)"}),
    ],
)
def test_warps_in_a_games_own_markup_work_from_the_draft(kind, name, properties):
    assert "# 1 object on 1 map." in drafted((kind, name, (2, 1), properties))
    assert load_world("maps").find(("town.tmj", (1, 1)), ("inn.tmj", (3, 2))).cost == 2


def test_walls_and_starts_are_counted_and_doubtful_things_are_comments():
    spawns = [("enemy_spawn", "", (x, 2), {}) for x in (1, 2)]
    text = drafted(("PlayerStart", "here", (1, 1), {}), ("stairs", "", (3, 1), {}), *spawns)
    assert '"layer:walls",  # 2 layers on 2 maps' in text
    assert '# 2 objects on 1 map. They may be NPCs.\n# [[object]]\n# match = "class:enemy_' in text
    assert '# match = "class:stairs"' in text
    assert tomllib.loads(text)["object"] == [{"match": "class:playerstart", "is": "start"}]
    Path("maps/pathing.toml").write_text(text.replace("# start =", "start ="))
    assert load_world("maps").start == ("town.tmj", (1, 1))


def test_one_rule_takes_a_command_however_it_is_spaced():
    events = [("event", "", (x, 1), {"act": f"go inn,{' ' * x}3,2"}) for x in (0, 1)]
    assert drafted(*events).count("[[object]]") == 1
    assert [warp.to_cell for warp in load_world("maps").connections] == [(3, 2), (3, 2)]


@pytest.mark.parametrize(
    ("thing", "match"),
    [(("NPCs", "", (1, 1), {}), "class:npcs"), (("", "", (1, 1), {"type": "PORTAL"}), "=portal")],
)
def test_plurals_and_a_property_called_type_are_noticed(thing, match):
    assert f'{match}"' in drafted(thing)


def test_a_warp_that_counts_in_pixels_is_only_suggested():
    text = drafted(("warp", "", (1, 1), {"map": "inn", "x": 96, "y": 64}))
    assert ("look like pixels" in text, "object" in tomllib.loads(text)) == (True, False)


def test_names_from_maps_cannot_break_out_of_the_draft():
    kind = "start\"\nseamless = true\n\x1b\\ 'é"
    text = drafted((kind, "", (1, 1), {}))
    uncommented = re.sub(r"(?m)^# (\[\[|\w+ = )", r"\1", text)
    assert tomllib.loads(uncommented)["object"][0]["match"] == f"class:{kind}"
    assert "seamless" not in tomllib.loads(text)


def test_an_existing_file_is_never_overwritten(capsys):
    write_world(Path("maps"), "# mine", inn=INN)
    assert main(["init", "maps"]) == 2
    assert "exists already" in capsys.readouterr().err
    assert main(["init", "maps", "--project", "new.toml", "--moves", "square4", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {"project": "new.toml", "maps": 1, "unread": 0}
    assert tomllib.loads(Path("new.toml").read_text())["moves"] == "square4"
    assert Path("maps/pathing.toml").read_text() == "format = 1\n# mine\n"


def test_an_unreadable_map_is_named_and_left_out(capsys):
    write_world(Path("maps"), inn=INN)
    Path("maps/torn.tmx").write_text("<map")
    assert main(["init", "maps"]) == 0
    out, err = capsys.readouterr()
    assert ("from 1 map" in out, "torn.tmx" in err) == (True, True)


@pytest.mark.parametrize("words", [["."], ["gone"], [".", "--walls", "trees"]])
def test_bad_input_writes_nothing(capsys, words):
    assert main(["init", *words]) == 2
    assert (capsys.readouterr().err.count("\n"), list(Path().iterdir())) == (1, [])
