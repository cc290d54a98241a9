"""The real window, driven through its events."""

import numpy as np
import pytest
from pyglet.window import key, mouse

from pathing.arcade import open_window
from pathing_game.catalogue import level_files
from pathing_game.records import records_file
from pathing_game.rules.autopilot import Autopilot
from pathing_game.rules.mission import load_mission
from pathing_game.rules.world import Outcome
from tests.game.support import write_level


class Session:
    def __init__(self, window, files):
        from pathing_game.view.app import App

        self.window = window
        self.app = App(window, [load_mission(file) for file in files], records_file())

    @property
    def screen(self):
        return self.window.current_view

    @property
    def labels(self):
        return [choice.label for choice in self.screen.menu.choices]

    def send(self, *event):
        self.window.dispatch_event(*event)
        self.window.dispatch_events()

    def wait(self, seconds):
        for _ in range(round(seconds * 60)):
            self.screen.on_update(1 / 60)

    def press(self, symbol, seconds=0.05):
        self.send("on_key_press", symbol, 0)
        self.wait(seconds)
        self.send("on_key_release", symbol, 0)

    def click(self, pixel, button=mouse.LEFT):
        for event in ("on_mouse_press", "on_mouse_release"):
            self.send(event, *pixel, button, 0)
        self.wait(0.05)

    def play(self, index=0):
        self.app.play(index)
        self.wait(0.05)
        return self.screen.world

    def pixel_of(self, cell):
        return self.screen.scene.to_window(self.screen.world.navigator.point_at(cell))

    def picture(self):
        import arcade

        self.screen.on_draw()
        return np.asarray(arcade.get_image().convert("RGB"), int)[::-1]

    def colour_of(self, cell):
        x, y = map(round, self.pixel_of(cell))
        return self.picture()[y - 8 : y + 8, x - 8 : x + 8].mean((0, 1))


@pytest.fixture(scope="module")
def window(display):
    window = open_window(1280, 720, "Detour", resizable=True, antialiasing=False)
    # Other tests' windows share the display and take the focus, which would pause the game.
    dispatch = window.dispatch_event
    window.dispatch_event = lambda name, *rest: name != "on_deactivate" and dispatch(name, *rest)
    window.dispatch_events()
    yield window
    window.close()


@pytest.fixture
def own(window, tmp_path):
    """A session on a small level with a crate between the player and the flag."""
    session = Session(window, [write_level(tmp_path, "######### #.P.c.FX# #..~##### #########")])
    session.play()
    return session


def test_the_title_leads_to_a_chosen_level_by_mouse(window):
    session = Session(window, level_files()[:2])
    session.app.show_title()
    session.wait(0.2)
    for _ in range(2):
        session.picture()
        session.click(session.screen.menu.boxes[1].center)
    assert session.screen.world.mission.title == "Night Watch"


def test_a_level_is_won_by_keys_and_can_be_played_again(own):
    crate = own.colour_of((4, 1))
    assert crate[0] > crate[1] > crate[2]
    assert own.colour_of((3, 2)).argmax() == 2  # water
    own.press(key.SPACE)
    own.wait(1)
    assert own.colour_of((4, 1)).argmax() == 1  # grass
    own.press(key.D, 3)
    assert own.screen.world.outcome is Outcome.WON
    assert own.labels[0] == "Retry"
    assert own.app.best_time(0) == pytest.approx(own.screen.world.time, abs=0.01)
    own.press(key.ENTER)
    assert not own.screen.world.grid.is_open((4, 1))


def test_a_level_is_won_by_mouse(own):
    own.click(own.pixel_of((4, 1)), mouse.RIGHT)
    own.wait(0.5)
    own.click(own.pixel_of((7, 1)))
    own.wait(2)
    assert own.screen.world.outcome is Outcome.WON


def test_a_click_goes_where_it_was_made_and_a_drag_steers(own):
    player, first, second = own.screen.world.player, own.pixel_of((1, 2)), own.pixel_of((3, 1))
    for event in ("on_mouse_press", "on_mouse_release"):
        own.send(event, *first, mouse.LEFT, 0)
    own.send("on_mouse_motion", *second, 0, 0)
    own.wait(1)
    assert player.cell == (1, 2)
    own.send("on_mouse_press", *first, mouse.LEFT, 0)
    own.send("on_mouse_drag", *own.pixel_of((3, 1)), 0, 0, mouse.LEFT, 0)
    own.wait(1.5)
    assert player.cell == (3, 1)


def test_pause_stops_time_and_mute_toggles(own):
    world = own.screen.world
    own.press(key.ESCAPE)
    frame = world.frame
    own.press(key.D, 0.5)
    assert (world.frame, own.labels[0]) == (frame, "Resume")
    own.press(key.M)
    assert own.app.records.muted
    own.press(key.ESCAPE)
    assert world.frame > frame


def test_a_win_and_the_mute_setting_are_there_the_next_time(own, window):
    own.press(key.M)
    own.press(key.SPACE)
    own.press(key.D, 4)
    later = Session(window, [own.app.missions[0].level.file, level_files()[0]])
    later.app.record_win(1, 83)
    later.app.show_title(levels=True)
    assert later.screen.mute_action == "unmute"
    assert [choice.note for choice in later.screen.menu.choices[:2]] == [
        "won in 0:01",
        "won in 1:23",
    ]
    assert later.app.records.best_time("Boot Camp") == 83


def test_damaged_records_are_reported_on_screen_and_in_the_terminal(window, capsys):
    records_file().parent.mkdir(parents=True)
    records_file().write_text("{")
    session = Session(window, level_files()[:1])
    session.app.show_title()
    assert "records.damaged-1.json" in capsys.readouterr().err
    assert tuple(session.picture()[46, 900]) == (255, 92, 76)  # the notice's red edge


def test_the_hud_and_clicks_keep_their_places_after_a_resize(own, window):
    try:
        window.set_size(800, 600)
        own.send("on_resize", 800, 600)
        assert own.colour_of((3, 2)).argmax() == 2
        first_armour_plate = own.picture()[600 - round(34 * 0.625), round(68 * 0.625)]
        assert tuple(first_armour_plate) == (93, 240, 160)
        own.click(own.pixel_of((1, 2)))
        own.wait(1)
        assert own.screen.world.player.cell == (1, 2)
    finally:
        window.set_size(1280, 720)
        own.send("on_resize", 1280, 720)


def test_losing_offers_a_retry_and_tab_shows_routes(window, tmp_path):
    session = Session(window, [write_level(tmp_path, "P............h FX............")])
    world = session.play()
    session.wait(0.2)
    assert session.colour_of((7, 0)).argmax() == 1  # grass
    session.press(key.TAB)
    x, y = map(round, session.pixel_of((7, 0)))
    assert session.picture()[y, x].argmax() == 0  # the hunter's red line
    session.wait(30)
    assert (world.outcome, session.labels[0]) == (Outcome.LOST, "Retry")


def test_the_ground_is_painted_afresh_as_the_camera_travels(window, tmp_path):
    rows = ["P" + "." * 89, "." * 80 + "~~~.....FX", *["." * 80 + "~~~......."] * 2]
    session = Session(window, [write_level(tmp_path, " ".join(rows))])
    world = session.play()
    while world.player.cell[0] < 81:
        session.press(key.D, 1)
        assert session.colour_of((max(world.player.cell[0] - 7, 0), 2)).argmax() == 1  # grass
    assert session.colour_of((81, 2)).argmax() == 2  # water


@pytest.mark.slow
@pytest.mark.parametrize("file", level_files(), ids=lambda file: file.stem)
def test_the_camera_follows_the_player_through_each_level(window, file):
    session = Session(window, [file])
    world = session.play()
    session.press(key.TAB)
    pilot, first = Autopilot(world), session.picture()
    for _ in range(600):
        session.screen.advance(pilot.controls())
    assert session.screen.scene.view.point_in_rect(world.player.point)
    assert (session.picture() != first).any(2).mean() > 0.1
