"""`pathing route`, and what all the commands share."""

import io
import json
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from pathing import Grid
from pathing.grid import MOVES
from pathing.tools import picture
from pathing.tools.cli import main
from pathing.tools.terminal import Progress
from tests.formats.tiled_maps import layer, objects, point, tmx


@pytest.fixture
def yard(tmp_path):
    file = tmp_path / "yard.txt"
    file.write_text("..#.\n.3#.\n")
    return str(file)


def test_a_path_as_json(yard, capsys):
    assert main(["route", yard, "0,0", "1,1", "--json", "--moves", "square4"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["status"], answer["cost"], len(answer["cells"])) == ("found", 4, 3)
    assert answer["cells"][::2] == [[0, 0], [1, 1]]


@pytest.mark.parametrize(
    ("start", "goal", "status", "told"),
    [
        ("0,0", "3,0", "unreachable", "as near as 1,0"),
        ("2,0", "0,0", "start_blocked", "2,0 is a wall. The nearest open tile is"),
        ("0,0", "2,1", "goal_blocked", "2,1 is a wall"),
        ("-1,0", "0,0", "out_of_bounds", "-1,0 is off the map, which runs from 0,0 to 3,1"),
    ],
)
def test_no_path_exits_1_and_says_why(yard, capsys, tmp_path, start, goal, status, told):
    assert main(["route", yard, start, goal, "--png", str(tmp_path / "way.png")]) == 1
    assert told in capsys.readouterr().out
    assert main(["route", yard, start, goal, "--json"]) == 1
    answer = json.loads(capsys.readouterr().out)
    assert (answer["status"], answer["cost"], answer["cells"]) == (status, None, [])


def test_the_wall_rules_are_printed_and_names_stay_text(tmp_path, capsys):
    file = tmp_path / "town.tmx"
    file.write_text(tmx((3, 1), layer("Walls\u009b2J", "..#"), layer("Trees", ".#.")), "utf-8")
    assert main(["route", str(file), "0,0", "1,0"]) == 0
    assert "walls from layer:Walls\\x9b2J" in capsys.readouterr().out
    assert main(["route", str(file), "0,0", "1,0", "--walls", "layer:trees"]) == 1


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ("route absent.txt 0,0 1,1", "absent.txt: no such file"),
        ("route YARD 0.5,0 1,1", "'0.5,0' is not a cell"),
        ("route YARD 0,0", "the goal is missing"),
        ("route YARD 0,0 1,1 --moves knight", "square8"),
        ("route YARD 0,0 1,1 --png absent/way.png", "cannot be written"),
        ("route YARD 0,0 1,1 --png YARD", "ends in .png"),
        ("fly", "invalid choice"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(yard, capsys, words, told):
    assert main([yard if word == "YARD" else word for word in words.split()]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert told in err


def test_a_shut_door_is_told_and_drawn_apart_from_a_wall(tmp_path, capsys):
    file = tmp_path / "town.tmx"
    doors = [point((x, 0), kind="door") for x in (1, 2)]
    file.write_text(tmx((4, 1), layer("Walls", "...#"), objects("Doors", *doors)))
    assert main(["route", str(file), "0,0", "1,0", "--png", f"{file}.png"]) == 1
    assert "1,0 is a shut door" in capsys.readouterr().out
    image = Image.open(f"{file}.png")
    assert image.getpixel((image.width * 5 // 8, image.height // 2)) == picture.DOOR


def test_a_picture_never_replaces_the_level(tmp_path):
    file = tmp_path / "yard"
    file.write_text("..")
    assert main(["route", str(file), "0,0", "1,0", "--png", str(file)]) == 2
    assert file.read_text() == ".."


def test_help_lists_the_commands(capsys):
    assert main([]) == 0
    assert {"route", "replay", "check", "lab"} <= set(capsys.readouterr().out.split())


def test_routing_loads_no_arcade(yard):
    program = (
        "import sys; from pathing.tools.cli import main; "
        "sys.exit(main(sys.argv[1:]) or 'arcade' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program, "route", yard, "0,0", "1,0"], check=True)


def test_the_picture_shows_walls_path_and_ends(yard, tmp_path):
    assert main(["route", yard, "0,1", "1,0", "--moves", "square4", "--png", f"{yard}.png"]) == 0
    image = Image.open(f"{yard}.png")
    size = image.width // 4
    seen = [image.getpixel(((x + 0.5) * size, (y + 0.5) * size)) for y in (0, 1) for x in range(4)]
    assert seen[:4] == [picture.PATH, picture.GOAL, picture.WALL, picture.GROUND]
    assert seen[4] == picture.START
    assert sum(picture.WALL) < sum(seen[5]) < sum(picture.GROUND)


@pytest.mark.parametrize("moves", MOVES)
def test_each_tile_is_drawn_where_the_layout_says(moves):
    is_wall = np.random.default_rng(1).random((5, 8)) < 0.5
    canvas = picture.Picture(Grid.from_walls(is_wall, moves=moves), tile_size=30)
    for (y, x), wall in np.ndenumerate(is_wall):
        centre = np.array(canvas.layout.centre((x, y)))
        for corner in canvas.layout.outline((x, y)):
            pixel = tuple((centre + 0.75 * (corner - centre)).tolist())
            assert canvas.image.getpixel(pixel) == (picture.WALL if wall else picture.GROUND)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_only_once_a_job_is_long(monkeypatch, is_terminal):
    stream, clock = io.StringIO(), iter([0, 0.1, 6])
    stream.isatty = lambda: is_terminal
    with monkeypatch.context() as patch:
        patch.setattr("pathing.tools.terminal.time.monotonic", lambda: next(clock))
        with Progress("Working", stream) as progress:
            progress(0.1)
            assert stream.getvalue() == ""
            progress(0.5)
    if is_terminal:
        assert "[############------------]  50%" in stream.getvalue()
        assert stream.getvalue().endswith(" \r")
    else:
        assert stream.getvalue() == "Working  50% 6 s\n"
