import json

import pytest

from pathing import LevelError, Pathfinder, load_level
from pathing.formats._load import is_level
from tests.formats.tiled_maps import drawn, layer, tmx

TEXT = "S.#\n.3G\n"
MOVING_AI = "type octile\nheight 2\nwidth 4\nmap\n.GS@\nOTW.\n"
SAVED_AS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text.replace("\n", " \n\n"),
    "no last newline": str.rstrip,
}


def test_s_and_g_make_one_npc(load):
    level = load(TEXT, "yard.txt")
    assert drawn(level) == "..# .3."
    assert [(npc.start, npc.goal) for npc in level.npcs] == [((0, 0), (2, 1))]
    assert level.sources == (level.file,)


def test_a_text_level_needs_no_npc(load):
    assert load("..\n#.", "yard.txt").npcs == ()


def test_moves_replaces_the_move_rule(load):
    level = load("S.\n.G", "yard.txt", moves="square4")
    assert Pathfinder(level.grid).find((0, 0), (1, 1)).cost == 2
    assert load("S.\n.G", "yard.txt", moves="hex-even-q").layout.orientation == "hex-even-q"


def test_an_unknown_move_rule_is_refused_with_the_choices(refusal):
    assert "square8-cut" in refusal(TEXT, "yard.txt", moves="knight")


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_a_file_reads_alike_however_it_was_saved(load, save):
    assert drawn(load(save(TEXT), "yard.txt")) == "..# .3."
    assert drawn(load(save(MOVING_AI), "yard.map")) == "...# ###."
    assert drawn(load(save(tmx((2, 2), layer("Walls", "#. ..")) + "\n"))) == "#. .."


def test_letter_case_does_not_matter(load):
    assert load(TEXT.lower(), "YARD.TXT").npcs[0].goal == (2, 1)
    assert drawn(load(MOVING_AI.swapcase(), "YARD.MAP")) == "...# ###."


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("S..\n\n.x.\n", "line 3: 'x' in column 2 is not a tile"),
        ("S..\n..\n", "line 2: this row has 2 tiles, but the first has 3"),
        ("S.G\n.S.\n", "line 2: a second S"),
        ("..\n.\x1b\n", "line 2: '\\x1b'"),
        (b"..\n.\xe9\n", "line 2: not utf-8 text"),
        (" \n", "empty"),
        ("." * 16385, "too large"),
        (".\n" * 16385, "line 16385: a map has at most 16,384 rows"),
        ("version 1\n", "pathing replay"),
        (MOVING_AI.replace("octile", "octile-corner"), "line 1: 'type octile-corner' is another"),
        (MOVING_AI.replace("height 2", "height two"), "line 2: the height must be a whole number"),
        (MOVING_AI.replace("width 4\n", ""), "line 3: the header gives no width"),
        (MOVING_AI.replace("map\n", ""), "line 4: expected the line 'map'"),
        (MOVING_AI.replace("height 2", "height 3"), "line 6: the file ends after 2 of 3 rows"),
        (MOVING_AI.replace("height 2", "height 1"), "line 6: there are more rows"),
        (MOVING_AI.replace("OTW.", "OTW"), "line 6: this row has 3 tiles"),
        (MOVING_AI.replace("OTW.", "OT?."), "line 6: '?' in column 3"),
        (MOVING_AI.replace("width 4", "width 99999"), "99999x2 is too large"),
    ],
    ids=range(18),
)
def test_a_broken_file_is_named_with_its_line(refusal, content, told):
    assert told in refusal(content, "yard.txt")


def test_what_is_no_readable_file_is_a_level_error(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as huge:
        huge.truncate(256 * 2**20 + 1)
    for name, told in [("absent.txt", "no such file"), ("", "a folder"), ("huge.txt", "256 MB")]:
        with pytest.raises(LevelError, match=told):
            load_level(tmp_path / name)


def test_is_level_picks_the_levels_out_of_a_folder(tmp_path):
    levels = {
        "a.TMX": "<map",
        "b.json": json.dumps({"type": "map", "layers": []}),
        "cut.json": '{"compressionlevel": -1, "hei',
        "c.txt": TEXT,
        "slip.txt": "S..x\n...G",
        "d.map": MOVING_AI,
    }
    others = {
        "tiles.json": json.dumps({"type": "tileset", "tilewidth": 32}),
        "tiles.tsx": "<tileset/>",
        "notes.txt": "Type the level's name to play it.",
        "empty.txt": "",
        "game.js.map": '{"version": 3}',
    }
    for name, text in (levels | others).items():
        (tmp_path / name).write_text(text)
    assert {file.name for file in tmp_path.iterdir() if is_level(file)} == set(levels)
