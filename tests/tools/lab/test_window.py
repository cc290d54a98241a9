"""The real window at 1280x720, worked by mouse and keys and judged by its pixels."""

import itertools
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from pathing import WALL, Status, load_level
from pathing.arcade import open_window
from pathing.grid import MOVES
from pathing.tools.lab import colours
from pathing.tools.lab.command import WINDOW_SIZE, open_lab
from pathing.tools.lab.overlays import OVERLAYS
from pathing.tools.picture import GROUND
from pathing.tools.picture import WALL as WALL_COLOUR
from tests.tools.lab.helpers import ROOMS, lab_on, notice_saves, thing, tiled_map

ART = (10, 200, 30), (200, 10, 30), (10, 30, 200)


@pytest.fixture(scope="module")
def window(display):
    window = open_window(*WINDOW_SIZE, "test", resizable=True, antialiasing=False)
    yield window
    window.close()


@pytest.fixture
def key(window):
    from arcade import key

    return key


@pytest.fixture
def drive(window, tmp_path, monkeypatch):
    from tests.tools.lab.driver import Driver

    monkeypatch.chdir(tmp_path)
    yield lambda lab=None: Driver(window, lab or open_lab(None))
    window.hide_view()


def draw_tileset(folder):
    image = Image.new("RGB", (48, 16))
    for index, colour in enumerate(ART):
        image.paste(colour, (16 * index, 0, 16 * index + 16, 16))
    image.save(folder / "tiles.png")


def test_dragging_the_pins_moves_the_route(drive, tmp_path):
    user = drive(lab_on(tmp_path))
    user.drag(user.spot((9, 3)), user.spot((7, 2)), user.spot((4, 4)))
    user.drag(user.spot((0, 0)), user.spot((0, 4)))
    assert user.lab.probe.route.path.cells == tuple((x, 4) for x in range(5))
    assert user.colour_at((2, 4)) != GROUND == user.colour_at((5, 2))


def test_painting_lights_the_repair_and_undo_takes_it_back(drive, key):
    user = drive()
    before = user.lab.probe.route.path
    user.press("Wall")
    cell = before.cells[4]
    user.click(user.spot(cell))
    assert user.colour_at(cell) == WALL_COLOUR
    route = user.lab.probe.route.path.cells
    grid = user.lab.sketch.grid
    lit = next(c for c in user.lab.probe.touched if c not in route and grid.cost(c) == 1)
    red, _, blue = user.colour_at(lit)
    assert red - blue > 100
    user.key(key.Z, key.MOD_CTRL)
    assert user.lab.probe.route.path.cost == pytest.approx(before.cost)
    user.press("Redo")
    assert grid.cost(cell) == WALL


def test_terrain_waypoints_and_doors(drive, key):
    user = drive()
    sketch = user.lab.sketch
    user.choose("Mud, cost 3")
    user.choose("3\u00d73 tiles")
    user.click(user.spot((12, 21)))
    assert sketch.grid.terrain((11, 22)) == "mud"
    assert user.colour_at((11, 22)) == colours.TERRAIN["mud"]
    user.key(key.KEY_5)
    user.click(user.spot((16, 22)))
    assert user.colour_at((16, 22)) == colours.WAYPOINT
    user.choose("Ogre (2\u00d72)")
    user.key(key.KEY_6)
    user.click(user.spot((29, 7)))
    assert user.lab.probe.route.path.status is Status.UNREACHABLE
    user.click(user.spot((30, 7)))
    assert user.lab.probe.route.path.status is Status.FOUND


def test_each_overlay_draws_something_of_its_own_and_has_a_legend(drive, key):
    user = drive()
    user.choose("Manhattan")
    user.choose(OVERLAYS[0].name)
    pictures = set()
    for overlay in OVERLAYS:
        assert user.lab.overlay is overlay
        legend = user.view.legend.look()
        assert legend.lines and (legend.overlay or legend.span), overlay.name
        pictures.add(user.map_pixels().tobytes())
        user.key(key.O)
    assert len(pictures) == len(OVERLAYS)


def test_playing_pausing_and_stepping(drive, key):
    user = drive()
    user.press("Step")
    user.key(key.PERIOD)
    assert int(user.lab.pane(0).trace.closed.sum()) == 2
    user.press("Play search")
    for _ in range(5):
        user.frame(0.1)
    user.key(key.SPACE)
    paused = user.lab.playback.step
    user.frame(0.1)
    assert user.lab.playback.step == paused > 2
    user.press("Back")
    assert int(user.lab.pane(0).trace.closed.sum()) == paused - 1


def test_comparing_shows_each_side_its_own_search(drive):
    user = drive()
    user.press("Compare")
    first, second = (pane.study.path for pane in user.lab.answer.panes)
    assert first.cost == pytest.approx(second.cost) and first.expanded < second.expanded
    assert user.colour_at((0, 23), side=0) == GROUND != user.colour_at((0, 23), side=1)
    user.choose("4 ways")
    assert [setup.moves for setup in user.lab.setups] == ["square8", "square4"]
    assert user.lab.pane(1).study.path.cost > first.cost


def test_hovering_gives_a_tiles_numbers(drive, tmp_path):
    from pathing.tools.lab.ui.readouts import TileFacts

    user = drive(lab_on(tmp_path, "S3.G"))
    user.hover(user.spot((1, 0)))
    facts = next(each for each in user.view.widgets if isinstance(each, TileFacts))
    assert facts.look() == ["Tile 1, 0", "Ground, cost 3", "g 3   h 2   f 5", "closed, 1 visit"]


def test_npcs_walk_on_screen(drive, key):
    user = drive()
    user.key(key.W)
    for _ in range(10):
        user.frame(0.1)
    scout = user.lab.crowd.strollers[0]
    cell, heading, share = scout.step
    assert cell != scout.npc.start
    assert user.colour_at(cell if share < 0.5 else heading) != GROUND


def test_clicking_a_finding_goes_to_its_place(drive, tmp_path):
    rows = ["." * 120] * 40 + ["." * 117 + "###", "." * 117 + "#.#", "S" + "." * 115 + "G###"]
    user = drive(lab_on(tmp_path, "\n".join(rows)))
    panel = user.view.findings
    finding, top, _, _ = next(panel.cards())
    user.click((panel.center_x, panel.top - top - 10))
    assert finding.cell == (118, 41)
    assert user.spot(finding.cell) == pytest.approx(user.view.maps[0].center, abs=1)
    assert user.colour_at(finding.cell) != GROUND


def test_zoom_keeps_the_tile_under_the_pointer_and_the_right_button_pans(drive):
    user = drive()
    user.press("Wall")
    x, y = user.spot((9, 8))
    user.send("on_mouse_scroll", x, y, 0, 3)
    assert user.spot((9, 8)) == pytest.approx((x, y), abs=2)
    user.drag((x, y), (x + 40, y - 25), button=4)
    assert user.spot((9, 8)) == pytest.approx((x + 40, y - 25), abs=2)
    assert not user.lab.sketch.marks


@pytest.mark.parametrize("shape", [*MOVES[-4:], "isometric"])
def test_hexes_and_diamonds_are_drawn_where_the_mouse_finds_them(drive, tmp_path, shape):
    rows = ["#..#.", ".##..", "#...#", ".#.#."]
    if shape == "isometric":
        lab = lab_on(tmp_path, tiled_map(rows, "", 'orientation="isometric"'), "map.tmx")
    else:
        lab = lab_on(tmp_path, "\n".join(rows))
        lab.choose(moves=shape)
    user = drive(lab)
    pixels = user.map_pixels()
    hits = 0
    for y, x in itertools.product(*(range(3, side, 9) for side in pixels.shape[:2])):
        cell = lab.camera.cell_at((x + 0.5, y + 0.5))
        if tuple(pixels[y, x]) in (GROUND, WALL_COLOUR):
            assert (tuple(pixels[y, x]) == GROUND) == lab.sketch.grid.is_open(cell)
            hits += 1
    assert hits > 500


@pytest.mark.parametrize("repeats", [1, pytest.param(75, marks=pytest.mark.slow)])
def test_the_levels_own_art_is_shown_on_small_and_large_maps(drive, tmp_path, key, repeats):
    draw_tileset(tmp_path)
    rows = [row * repeats for row in ["...~", "..#.", "...."] * repeats]
    npc = thing(1, "npc", (0, 2), goal="there") + thing(2, "", (1, 2), "there")
    user = drive(lab_on(tmp_path, tiled_map(rows, npc), "map.tmx"))
    user.lab.camera.go_to([(1, 1)])
    assert user.colour_at((0, 0)) == ART[0]
    for cell, channel in (((2, 1), 0), ((3, 0), 2)):
        colour = user.colour_at(cell)
        assert colour[channel] == max(colour) and colour not in ART  # its art, hatched
    user.key(key.A)
    assert user.colour_at((0, 0)) == GROUND


def strip_optional_attributes(text):
    return re.sub(r' (tiledversion|infinite|nextlayerid|renderorder)="[^"]*"', "", text).encode()


@pytest.mark.parametrize(
    "saved",
    [
        strip_optional_attributes,
        lambda text: b"\r\n" + text.encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
    ],
    ids=["bare", "blank line", "BOM", "UTF-16"],
)
def test_art_is_shown_from_files_that_arcades_parser_refuses(drive, tmp_path, saved):
    draw_tileset(tmp_path)
    (tmp_path / "map.tmx").write_bytes(saved(tiled_map(["#...", "....", "...."])))
    assert drive(open_lab("map.tmx")).colour_at((3, 0)) == ART[0]


def test_art_follows_its_layers_offset(drive, tmp_path):
    draw_tileset(tmp_path)
    text = tiled_map(["#...", "....", "...."]).replace(
        '"Ground"', '"Ground" offsetx="48" offsety="0"'
    )
    user = drive(lab_on(tmp_path, text, "map.tmx"))
    red, green, _ = user.colour_at((3, 0))
    assert user.lab.sketch.grid.cost((3, 0)) == WALL and red > 3 * green


def test_the_games_levels_have_their_art(drive):
    level = next((Path(__file__).parents[3] / "levels").glob("1-*.tmx"))
    assert drive(open_lab(str(level))).view.scenery.shows_art


def test_the_legend_owns_up_to_ground_that_it_has_no_room_for(drive, tmp_path, monkeypatch):
    monkeypatch.setattr("pathing.tools.lab.ui.legend.MOST_GROUNDS", 3)
    labels = [entry.label for entry in drive(lab_on(tmp_path, "S22345G")).view.legend.look().map]
    assert labels[-4:-1] == [f"Ground, cost {cost}" for cost in (1, 2, 3)]
    assert labels[-1].startswith("2 more")


def test_a_touchpads_small_steps_scroll_the_findings(drive, tmp_path):
    user = drive(lab_on(tmp_path, "\n".join(["#" * 27, "SG" + "#." * 12 + "#", "#" * 27])))
    panel = user.view.findings
    for _ in range(4):
        user.send("on_mouse_scroll", *panel.center, 0, -0.25)
    assert next(panel.cards())[0] is user.lab.review.findings[1]


def test_without_its_images_a_map_is_plain_and_says_why(drive, tmp_path):
    user = drive(lab_on(tmp_path, tiled_map(["#...", "...."]), "map.tmx"))
    assert user.colour_at((0, 0)) == WALL_COLOUR
    user.press("Why no art?")
    assert "missing" in user.view.banner.text


def test_a_broken_save_shows_its_error_until_a_good_one(drive, tmp_path):
    user = drive(lab_on(tmp_path))
    file = user.lab.sketch.level.file
    file.write_text(ROOMS[:15])
    notice_saves(user.lab)
    assert user.colour_at((5, 4)) == WALL_COLOUR
    assert "rooms.txt" in user.view.banner.text
    file.write_text(ROOMS.removesuffix("#....\n") + ".....")
    notice_saves(user.lab)
    assert user.colour_at((5, 4)) == GROUND


def test_closing_with_unsaved_painting_asks_first(drive, tmp_path, key, monkeypatch):
    exits = []
    monkeypatch.setattr("arcade.exit", lambda: exits.append(True))
    user = drive(lab_on(tmp_path))
    user.press("Wall")
    user.click(user.spot((1, 4)))
    user.send("on_close")
    user.rest()
    user.click(user.spot((8, 0)))
    user.key(key.Z, key.MOD_CTRL)
    assert list(user.lab.sketch.marks) == [("tile", (1, 4))]
    user.press("Keep working")
    assert not exits and user.view.dialog is None
    user.key(key.Q, key.MOD_CTRL)
    user.key(key.ENTER)
    assert exits
    assert load_level(tmp_path / "rooms-sketch.tmx").grid.cost((1, 4)) == WALL


def test_saving_a_picture(drive, tmp_path):
    user = drive()
    user.press("Save PNG")
    x, y = user.spot((9, 8))
    with Image.open(tmp_path / "sandbox-lab.png") as picture:
        assert picture.getpixel((x, picture.height - y)) == WALL_COLOUR


@pytest.mark.parametrize("size", [WINDOW_SIZE, None])
def test_no_control_overlaps_another_and_none_of_the_labs_own_text_is_cut(drive, monkeypatch, size):
    from pathing.tools.lab.ui import canvas, view
    from pathing.tools.lab.ui.widgets import Choice, Readout

    cut, shorten = set(), canvas.shorten

    def watched(text, *details):
        if (short := shorten(text, *details)) != text:
            cut.add(text)
        return short

    monkeypatch.setattr(canvas, "shorten", watched)
    user = drive()
    monkeypatch.setattr(type(user.window), "size", size or view.SMALLEST_WINDOW)
    user.press("Compare")
    widgets = [each for each in user.view.widgets if type(each) is not Readout]
    for first, second in itertools.combinations([*widgets, *user.view.maps], 2):
        overlap = first.rect & second.rect
        assert overlap is None or overlap.width * overlap.height == 0, (first, second)
    hints = {each.hint for each in widgets}
    for choice in (each for each in widgets if isinstance(each, Choice)):
        for option in choice.options():
            hints.add(option.hint)
            monkeypatch.setattr(choice, "current", lambda option=option: option)
            user.view.canvas.begin(*choice.size)
            choice.paint(user.view.canvas)
    for hint in hints:
        monkeypatch.setattr(user.view.hint_box, "look", lambda hint=hint: hint)
        user.view.canvas.begin(*user.view.hint_box.size)
        user.view.hint_box.paint(user.view.canvas)
    assert not cut


def test_left_alone_it_slows_down_and_input_wakes_it(drive, monkeypatch):
    user, rates = drive(), []
    monkeypatch.setattr(user.window, "set_update_rate", rates.append)
    for _ in range(4):
        user.send("on_update", 1)
    user.hover((600, 300))
    assert len(rates) == 2 and rates[0] > 0.1 > rates[1]


@pytest.mark.skipif(not shutil.which("xdotool"), reason="needs xdotool")
def test_the_command_takes_real_input_and_saves_on_the_way_out(display, tmp_path):
    def xdotool(words):
        command = ["xdotool", *words.split()]
        return subprocess.run(command, capture_output=True, text=True, timeout=60).stdout

    name = f"{tmp_path.name}.txt"
    (tmp_path / name).write_text(ROOMS)
    code = "import sys; from pathing.tools.cli import main; sys.exit(main())"
    with subprocess.Popen([sys.executable, "-c", code, "lab", tmp_path / name]) as process:
        try:
            found = xdotool(f"search --sync --onlyvisible --name {name}").split()[0]
            xdotool(f"windowfocus --sync {found} mousemove --window {found} 600 300")
            # The window says that it has drawn a frame by saving a picture of it.
            for _ in range(120):
                xdotool("key ctrl+p sleep 0.5")
                if any(tmp_path.glob("*.png")):
                    break
            xdotool("key 2 click 1 key ctrl+q key Return")
            assert process.wait(60) == 0
        finally:
            process.kill()
    (sketch,) = tmp_path.glob("*-sketch.tmx")
    assert (load_level(sketch).grid.costs == WALL).sum() == ROOMS.count("#") + 1
