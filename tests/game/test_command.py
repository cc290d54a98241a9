"""`pathing-game` says in one line why it cannot start."""

import json
import os
import subprocess
import sys

import pytest

from pathing_game.__main__ import main
from pathing_game.rules.mission import load_mission
from tests.game.support import write_level


def refusal(capsys, *argv):
    assert main([str(word) for word in argv]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    return line


@pytest.mark.parametrize(
    ("drawing", "options", "words"),
    [
        ("P.F#", {}, "has no exit"),
        ("..h#", {}, "no player and no flag and no exit"),
        ("PPFX", {}, "players at (0, 0) and (1, 0)"),
        ("PFXY", {}, "heavy at (3, 0) is in a wall"),
        ("PFXh", {"settings": {"hunter": {"kind": "ogre"}}}, "'ogre'; use one of"),
        ("PFXn", {"settings": {"swarm": {"count": -1}}}, "count = -1"),
        ("PFXh", {"settings": {"hunter": {"delay": "soon"}}}, "delay = 'soon'"),
        ("PFX/D", {"settings": {"switch": {"gates": "\x1b[2J"}}}, r"'\x1b[2J'. Doors: gate"),
    ],
)
def test_a_level_is_told_what_it_lacks(tmp_path, capsys, drawing, options, words):
    file = write_level(tmp_path, drawing, **options)
    line = refusal(capsys, file)
    assert file.name in line
    assert words in line


def test_a_hex_map_is_refused(tmp_path, capsys):
    file = write_level(tmp_path, "PFX")
    hexes = {"orientation": "hexagonal", "staggeraxis": "y", "staggerindex": "odd"}
    file.write_text(json.dumps(json.loads(file.read_text()) | hexes | {"hexsidelength": 24}))
    assert "square tiles" in refusal(capsys, file)


def test_a_missing_file_and_a_wrong_option_are_named(tmp_path, capsys):
    assert "nowhere.tmx" in refusal(capsys, tmp_path / "nowhere.tmx")
    assert "--moves" in refusal(capsys, "--moves", "knight")
    assert "--walls" in refusal(capsys, "--walls", "shapes")


def test_walls_and_moves_reach_the_level(tmp_path):
    file = write_level(tmp_path, "PFX.s")
    with pytest.raises(ValueError, match="supply at"):
        load_mission(file, walls=["name:supply"])
    assert load_mission(file, moves="square4").level.grid.moves == "square4"


@pytest.mark.skipif(sys.platform != "linux", reason="only X11 can be without a display")
def test_without_a_display_it_names_a_command_that_works():
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-m", "pathing_game"]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert result.returncode == 2
    assert "no display" in result.stderr.splitlines()[-1]
    assert "pathing check" in result.stderr.splitlines()[-1]
    assert "Traceback" not in result.stderr
