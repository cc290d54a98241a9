"""Side views as they are seen: the guide's game, `draw`, the report and the lab."""

import re
import shutil

import arcade
import numpy as np
import pytest

from pathing.arcade import open_window
from pathing.tools.cli import main
from pathing.tools.lab.command import WINDOW_SIZE, open_lab
from pathing.tools.lab.sketch import SOLID
from tests.project import ROOT
from tests.project.test_manual import EXAMPLE
from tests.tools.lab.helpers import settle, stroke

pytestmark = pytest.mark.slow
PROGRAM = EXAMPLE.findall((ROOT / "docs/platformers.md").read_text("utf-8"))[0]


@pytest.fixture
def game(display, monkeypatch):
    monkeypatch.setattr(arcade, "run", lambda: None)
    exec(PROGRAM, {})
    window = arcade.get_window()
    yield window
    window.close()


@pytest.fixture
def cliff(tmp_path):
    return shutil.copytree(ROOT / "docs/examples/cliff", tmp_path / "cliff") / "cliff.txt"


def test_the_guides_enemy_follows_the_player_to_the_top(game):
    game.player.position = 1100, 1000
    for _ in range(420):
        game.on_update(1 / 60)
    assert game.follower.in_range and game.enemy.center_y > 960
    assert 0 < PROGRAM.count("# new") < 10


def test_draw_shows_ledges_and_arcs_and_follows_edits(game):
    def drawn(**parts):
        game.clear((0, 0, 0))
        game.overview.use()
        game.navigator.draw(**{"ledges": False, "arcs": False, "routes": False} | parts)
        return np.asarray(arcade.get_image().convert("RGB")).any(axis=2)

    sky, floor = np.s_[200:260, :330], np.s_[636:642, 20:250]
    assert not drawn().any()
    assert drawn(ledges=True)[floor].any(axis=0).all() and not drawn(ledges=True)[sky].any()
    assert drawn(arcs=True)[sky].any()
    game.scene["Platforms"].clear()
    game.navigator.update(0)
    assert not drawn(ledges=True)[floor].any()


def test_the_report_draws_arcs_reach_traps_and_the_gap(cliff):
    report = cliff.with_suffix(".html")
    assert main(["check", str(cliff), "--report", str(report)]) == 1
    drawn = re.findall(r'<g class="([\w ]+)"><path class="casing" d="M', report.read_text("utf-8"))
    assert {"arc", "ledge reached", "ledge unreached", "ledge trapped", "miss"} <= set(drawn)


def test_a_step_painted_in_the_lab_brings_the_exit_in_reach(cliff):
    lab = settle(open_lab(str(cliff)))
    assert not lab.review.result.side_view.targets[0].is_reached
    stroke(lab, [(11, 3)], SOLID)
    assert lab.review.result.side_view.targets[0].is_reached


def test_the_lab_picks_out_the_jumps_from_the_tile_under_the_pointer(display, cliff):
    from pathing.tools.lab.ui.marks import POINTED_ARC
    from tests.tools.lab.driver import Driver

    def picked_out(cell):
        driver.hover(driver.spot(cell))
        return (driver.map_pixels() == POINTED_ARC.colour).all(axis=2).sum()

    window = open_window(*WINDOW_SIZE, "test", antialiasing=False)
    try:
        driver = Driver(window, settle(open_lab(str(cliff))))
        assert picked_out((5, 4)) > picked_out((1, 0)) + 50
    finally:
        window.close()
