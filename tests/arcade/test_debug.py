import arcade
import numpy as np
import pytest

from pathing import Grid, Pathfinder
from pathing.arcade import Navigator
from tests.arcade.scenes import STEPS, box

PARTS = ["walls", "costs", "routes", "waypoints", "chunks"]
MAP = "\n".join(["................"] * 2 + ["..#..9.........."] + ["................"] * 9)


@pytest.fixture(scope="module")
def window(display):
    window = arcade.Window(320, 240, antialiasing=False)
    yield window
    window.close()


def picture(window, navigator, **shown):
    """Pixels as [y, x], with y up, on black."""
    window.clear(color=arcade.color.BLACK)
    navigator.draw(**dict.fromkeys(PARTS, False) | shown)
    return np.array(arcade.get_image().convert("RGB"))[::-1].astype(int)


def is_lit(pixels, point):
    return pixels[int(point[1]), int(point[0])].any()


@pytest.fixture
def navigator():
    finder = Pathfinder(Grid.from_text(MAP), waypoints=[(12, 2)], coarse=8)
    finder.prepare()
    navigator = Navigator(finder, 20)
    navigator.follower(box(*navigator.point_at((1, 10))), 1).go_to(navigator.point_at((6, 10)))
    navigator.update(steps=STEPS)
    return navigator


@pytest.mark.parametrize("part", PARTS)
def test_each_part_is_drawn_in_its_place_and_only_when_asked_for(window, navigator, part):
    spots = {
        "walls": (50, 190),
        "costs": (110, 190),
        "routes": (80, 30),
        "waypoints": (254, 193),
        "chunks": (160, 130),
    }
    pixels = picture(window, navigator, **{part: True})
    assert [name for name, spot in spots.items() if is_lit(pixels, spot)] == [part]


def test_follows_edits_and_shows_fences_and_links(window, navigator):
    picture(window, navigator, walls=True)
    navigator.grid.unblock((2, 2))
    navigator.grid.close_edge((0, 0), (1, 0))
    navigator.grid.link((8, 5), (14, 5), 1)
    pixels = picture(window, navigator, walls=True)
    assert not is_lit(pixels, (50, 190))
    assert is_lit(pixels, (20, 236)) and is_lit(pixels, (220, 130))


def test_shows_the_games_own_routes_unless_given_followers(window, navigator):
    navigator.finder.request((1, 5), (6, 5))
    navigator.update(steps=STEPS)
    assert is_lit(picture(window, navigator, routes=True), (80, 130))
    pixels = picture(window, navigator, routes=navigator.followers)
    assert is_lit(pixels, (80, 30)) and not is_lit(pixels, (80, 130))


def test_draws_under_the_games_camera(window, navigator):
    with arcade.Camera2D(position=(50, 190), zoom=2).activate():
        pixels = picture(window, navigator, walls=True)
    assert is_lit(pixels, (142, 102)) and not is_lit(pixels, (138, 98))


@pytest.mark.parametrize("moves", ["hex-odd-r", "hex-even-r", "hex-odd-q", "hex-even-q"])
def test_hexes_are_drawn_where_their_cells_are(window, moves):
    navigator = Navigator(Grid(np.random.default_rng(1).random((7, 9)) > 0.5, moves), 28)
    pixels = picture(window, navigator, walls=True)
    for x, y in np.random.default_rng(2).integers((320, 240), size=(300, 2)).tolist():
        cell = navigator.cell_at((x + 0.5, y + 0.501))
        assert is_lit(pixels, (x, y)) == (
            cell in navigator.grid and not navigator.grid.is_open(cell)
        )


def test_takes_two_draw_calls(window, navigator, monkeypatch):
    calls = []
    monkeypatch.setattr(arcade.gl.Geometry, "render", lambda *_, **__: calls.append(1))
    navigator.draw()
    assert len(calls) == 2


def test_the_default_bounds_take_in_the_window(window):
    walls = arcade.SpriteList()
    walls.append(box(50, 50, 20))
    assert Navigator.from_sprites(walls).bounds == window.rect
