"""`pathing check` with `[side_view]`. Tiles are 32 pixels, and the usual jump rises by 45."""

import json
import random

import arcade
import numpy as np
import pytest

from pathing import load_level
from pathing.tools.check import Kind, check_files, check_level
from pathing.tools.check.side_view.stage import Stage
from pathing.tools.cli import main
from tests.formats.tiled_maps import box, layer, line, objects, point, tmx
from tests.project import run_python
from tests.side_view.oracle import explore
from tests.side_view.scenes import ARCADE_MAPS, Scene
from tests.side_view.scenes import box as body

LAYERS = {"#": "Walls", "H": "Ladders", "o": "Coins", "E": "Exits", "^": "Spikes"}
RULES = {"ladders": "Ladders", "targets": "Coins", "exits": "Exits", "hazards": "Spikes"}
LEDGE = """
    .......o.
    .........
    ......###
    .S....###
    #########
"""
PIT = """
    .S.....E.
    ###.#####
    ###.#####
    ###.#####
    #########
"""


@pytest.fixture
def write(tmp_path):
    def write(text, *things, name="level.tmx", **player):
        rows = text.split()
        layers = [
            layer(title, [[int(each == mark) for each in row] for row in rows])
            for mark, title in LAYERS.items()
        ]
        starts = [
            point((row.index("S"), y), kind="start", id=99)
            for y, row in enumerate(rows)
            if "S" in row
        ]
        size = len(rows[0]), len(rows)
        (tmp_path / name).write_text(tmx(size, *layers, objects("Things", *starts, *things)))
        settings = {key: [f"layer:{title}"] for key, title in RULES.items()}
        settings |= {"jump_speed": 10, "run_speed": 3, "body": [20, 28]} | player
        lines = [f"{key} = {json.dumps(value)}" for key, value in settings.items()]
        top = 'walls = ["layer:Walls", "class:wall"]\n[side_view]\n'
        (tmp_path / "pathing.toml").write_text(top + "\n".join(lines))
        return tmp_path / name

    return write


def checked(file):
    outcome = check_files([file]).outcomes[0]
    assert outcome.error is None
    return outcome.check


def kinds(file):
    return [finding.kind for finding in checked(file).findings]


def test_a_ledge_that_is_too_high_is_measured(write):
    (finding,) = checked(write(LEDGE.replace(".......o.", "........o"))).findings
    assert (finding.kind, finding.cell, finding.short_by) == (Kind.OUT_OF_REACH, (8, 0), 64 - 45)
    assert finding.message == (
        'The player cannot reach "Coins" at (8,0). '
        "The nearest jump falls 19 pixels short of the ledge at (5,1)."
    )


def test_a_better_jump_or_a_ladder_finishes_the_level(write):
    assert not kinds(write(LEDGE, jump_speed=12))
    assert not kinds(write(LEDGE.replace("......###", ".....H###")))


def test_a_coin_in_the_air_is_measured_from_the_head(write):
    (finding,) = checked(write("..o.. ..... ..... .S... #####")).findings
    assert finding.short_by == 96 - 28 - 45
    assert not kinds(write("..o.. ..... .S... #####"))


def test_a_gap_is_too_wide_by_what_it_would_take_to_cross_it(write):
    def bridged_by(pixels):
        plank = box(64, 32, pixels, 32, kind="wall")
        return checked(write(".S.......E ##....####", plank)).findings

    short_by = 1 + bridged_by(1)[0].short_by
    assert not bridged_by(short_by + 3)  # the figure is the distance to a slanting arc
    assert bridged_by(short_by - 3)


def test_a_sealed_room_is_not_called_a_short_jump(write):
    (finding,) = checked(write("....##### .S..#.oo# #########")).findings
    assert '"Coins" at (6,1) and "Coins" at (7,1)' in finding.message
    assert "a wall is in the way" in finding.message


def test_a_pit_with_no_way_out_is_a_trap(write):
    check = checked(write(PIT))
    (finding,) = check.findings
    assert (finding.kind, finding.cell, finding.severity) == (Kind.TRAP, (3, 3), "warning")
    (trapped,) = [ledge for ledge in check.side_view.ledges if ledge.is_trap]
    assert trapped.start == pytest.approx((106, 128))
    assert kinds(write(PIT.replace("E", "o"))) == [Kind.TRAP]
    assert kinds(write(PIT.replace("E", "."))) == [Kind.TRAP]
    assert not kinds(write(PIT.replace("###.#", "###H#")))


@pytest.mark.parametrize("end", "Eo.")
def test_a_drop_that_leads_on_to_the_end_is_no_trap(write, end):
    assert not kinds(write(f"S......... #......... #......... #.......{end}. ##########"))


def test_hazards_bar_the_way(write):
    assert not kinds(write(".S..^....E ##########", jump_speed=14))
    assert kinds(write(".S..^^^..E ##########", jump_speed=14)) == [Kind.OUT_OF_REACH]


def test_a_portal_carries_the_player(write):
    level = "....##### .S..#.o.# #########"
    there = point((5, 1), name="there", id=2)
    portal = point((3, 1), kind="portal", name="in", id=1, props={"to": "there"})
    assert not kinds(write(level, there, portal))


def test_a_warp_is_an_exit_and_its_landing_a_start(write, tmp_path):
    write("....o ..... #####", name="next.tmx")
    warp = point((8, 0), kind="portal", name="door", id=1, props={"to": "next.tmx:1,1"})
    first = write(LEDGE.replace("o", "."), warp)
    outcomes = {each.name: each.check for each in check_files([tmp_path]).outcomes}
    assert 'the exit "door"' in outcomes[first.name].findings[0].message
    assert [target.is_reached for target in outcomes["next.tmx"].side_view.targets] == [True]


def test_a_concave_shape_is_followed_as_it_is_drawn(write):
    valley = line((0, 0), (128, 96), (256, 0), (256, 128), (0, 128), form="polygon", kind="wall")
    text = "........ ...So... ........ ........"
    check = checked(write(text, valley, jump_speed=0))
    assert max(ledge.start[1] for ledge in check.side_view.ledges) == pytest.approx(88.5)
    assert check.side_view.targets[0].is_reached


def test_moving_platforms_are_left_out_and_mentioned(write):
    lift = box(160, 96, 32, 32, kind="wall", props={"change_y": 1.0})
    assert not kinds(write(LEDGE, box(160, 96, 32, 32, kind="wall")))
    (finding,) = checked(write(LEDGE.replace("o.", ".o"), lift)).findings
    assert finding.message.endswith("Moving platforms are not counted.")


@pytest.mark.parametrize(
    ("text", "player", "words"),
    [
        (".S..o ..... ...##", {}, "has no safe ground under it"),
        ("##### ##### ##S## ##### #####", {"body": [40, 56]}, "no room for a body of 40x56"),
        ("....o #####", {}, "has no start"),
    ],
)
def test_a_bad_start_is_an_error(write, text, player, words):
    (finding,) = checked(write(text, **player)).findings
    assert finding.severity == "error"
    assert words in finding.message


def test_a_start_may_mark_the_feet_of_a_tall_body(write):
    start = box(48, 96, 0, 0, "<point/>", kind="start", id=1)
    assert not kinds(write("..... ..... ....o #####", start, body=[20, 90]))


def test_scaling_gives_the_games_pixels(write):
    file = write(LEDGE.replace("o.", ".o"), scaling=2, body=[40, 56], gravity=2, jump_speed=20)
    check = checked(file)
    assert check.findings[0].short_by == 128 - 90
    assert check.side_view.targets[0].point == (272, 16)


def test_tiles_painted_on_the_grid_count(write):
    level = load_level(write(LEDGE.replace("o.", ".o")))
    level.grid.block((5, 3))
    assert not check_level(level).findings
    level.grid.unblock((5, 3))
    assert check_level(level).errors == 1
    level.grid.unblock((6, 2))
    assert not check_level(level).findings


def test_a_text_level_goes_from_s_to_g(write, tmp_path):
    write(LEDGE)
    (tmp_path / "steps.txt").write_text("\n".join(LEDGE.replace("o.", ".G").split()))
    check = checked(tmp_path / "steps.txt")
    assert check.findings[0].short_by == 19
    assert not check.legs  # S is no NPC that flies to G


def test_the_command_fails_with_the_gap_in_its_json(write, capsys):
    assert main(["check", str(write(LEDGE.replace("o.", ".o"))), "--json"]) == 1
    (finding,) = json.loads(capsys.readouterr().out)["levels"][0]["findings"]
    assert (finding["kind"], finding["target"], finding["short_by"]) == (
        "out-of-reach",
        "Coins",
        19,
    )


@pytest.mark.parametrize(
    ("player", "words"),
    [
        ({"run_speed": 300}, "run_speed, in pixels a frame"),
        ({"jump_speed": 1, "gravity": 2}, "never leaves the ground"),
        ({"body": [0.5, 20]}, "at least a pixel wide"),
        ({"scaling": 100_000}, "must be within"),
    ],
)
def test_a_player_that_makes_no_sense_is_refused(write, capsys, player, words):
    assert main(["check", str(write(LEDGE, **player))]) == 2
    assert words in "".join(capsys.readouterr())


def test_only_square_tiles_make_a_side_view(write):
    file = write(LEDGE)
    file.write_text(file.read_text().replace("orthogonal", "isometric"))
    assert "needs a map of square tiles" in check_files([file]).outcomes[0].error


@pytest.mark.slow
def test_the_check_needs_no_display_and_no_arcade(write):
    code = "import sys; from pathing.tools.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    result = run_python("-c", code, "check", write(LEDGE), DISPLAY=None)
    assert "1 target" in result.stdout
    assert "arcade" not in result.stdout.split()


def arcades(name, folder):
    project = folder / "pathing.toml"
    project.write_text(
        'walls = ["layer:Platforms"]\n[side_view]\nscaling = 0.5\nbody = [40, 56]\n'
        'ladders = ["layer:Ladders"]'
    )
    return load_level(
        arcade.resources.resolve(f":resources:tiled_maps/{name}.json"), project=project
    )


@pytest.mark.parametrize("name", ARCADE_MAPS)
def test_hit_boxes_are_those_that_arcade_makes(name, tmp_path):
    def corners(points):
        return frozenset((round(x, 2), round(y, 2)) for x, y in points)

    level, scene = arcades(name, tmp_path), Scene.from_arcade(name)
    up = np.array([0, level.grid.height * level.layout.tile_height / 2])
    ours = {
        corners((np.add(piece.outline, piece.position) + up).tolist())
        for piece in Stage(level, level.project.side_view).scenery.pieces.values()
    }
    sprites = [*scene.walls, *scene.ladders]
    assert ours == {corners(sprite.hit_box.get_adjusted_points()) for sprite in sprites}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["map_with_ladders", "level_2"])
def test_wherever_random_keys_lead_is_in_reach(name, tmp_path):
    level, sprite = arcades(name, tmp_path), body(40, 56)
    sprite.position = 224, 200
    places = explore(Scene.from_arcade(name), sprite, (None, 1, 20, 5), random.Random(1), 2000)
    pixels = [(2 * x, 128 * level.grid.height - 2 * (y - 28)) for (x, y), _ in places]
    start = level.layout.cell_at((pixels[0][0], pixels[0][1] - 10))
    reached = [each for each in check_level(level, arrivals=[start]).side_view.ledges if each[3]]
    assert len(places) > 8
    for x, y in pixels:
        assert any(
            start[0] - 1 <= x <= end[0] + 1
            and abs(np.interp(x, (start[0], end[0]), (start[1], end[1])) - y) < 3
            for start, end, *_ in reached
        )
