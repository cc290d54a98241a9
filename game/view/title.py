"""The title screen and the choice of level, over a game that the autopilot plays."""

from functools import partial

import arcade

import pathing

from ..catalogue import level_files
from ..rules.autopilot import Autopilot
from ..rules.mission import Mission, load_mission
from ..rules.world import World
from . import looks
from .hud import clock_time, draw_keys
from .menu import Choice, Menu
from .pen import Style
from .scene import Clock, Scene
from .screen import Screen
from .session import Session

_PANEL_WIDTH = 470
_MARGIN = 40
# The marsh, where routes differ the most; interpreted, the autopilot is too slow for it.
_BACKDROP_LEVEL = 3 if pathing.compiled else 0
_CAST = {
    "hunter": "Hunters take the cheapest way to you",
    "guard": "Guards patrol, and search where they saw you",
    "heavy": "Heavies do not fit through narrow gaps",
    "hovercraft": "Hovercraft cross water",
    "swarm": "The swarm follows one flow field",
    "column": "Columns queue, and overheat in a jam",
}


class TitleScreen(Screen):
    def __init__(self, app: Session) -> None:
        super().__init__(app)
        self.choosing_level = False
        self._clock = Clock()
        self._backdrop = load_mission(level_files()[_BACKDROP_LEVEL])
        self._start_backdrop()
        self.show_main_menu()

    @property
    def _next_level(self) -> int:
        return min(self.app.unwon, default=0)

    def show_main_menu(self) -> None:
        app, self.choosing_level = self.app, False
        is_new = len(app.unwon) == len(app.missions)
        choices = [
            Choice("Play" if is_new else "Continue", partial(app.play, self._next_level)),
            Choice("Choose a level", self.show_levels),
            Choice("Quit", self.window.close),
        ]
        self.menu = Menu(self.pen, choices)

    def show_levels(self) -> None:
        app, self.choosing_level = self.app, True
        choices = [
            Choice(
                mission.title[:20],
                partial(app.play, index),
                "" if (best := app.best_time(index)) is None else f"won in {clock_time(best)}",
                _emblem(mission),
            )
            for index, mission in enumerate(app.missions)
        ]
        self.menu = Menu(
            self.pen, [*choices, Choice("Main menu", self.show_main_menu)], self._next_level
        )

    def on_key_press(self, symbol: int, modifiers: int) -> None:
        if symbol == arcade.key.ESCAPE:
            self.show_main_menu()
        else:
            super().on_key_press(symbol, modifiers)

    def on_resize(self, width: int, height: int) -> None:
        self._scene.resize()

    def on_update(self, delta_time: float) -> None:
        for _ in self._clock.frames(delta_time):
            self._scene.world.step(self._pilot.controls())
            self._scene.follow()
        if self._scene.world.outcome:
            self._start_backdrop()

    def on_draw(self) -> None:
        assert self.menu
        pen, top = self.pen, self.pen.page.top
        self._scene.draw()
        pen.panel(arcade.LBWH(0, 32, _PANEL_WIDTH, top), looks.faded(looks.NIGHT, 0.9))
        pen.text("Detour", (_MARGIN + 4, top - 84), Style(58, (150, 84, 20), heading=True))
        pen.text("Detour", (_MARGIN, top - 80), Style(58, looks.GOLD, heading=True))
        pen.text("Take the flags. Reshape the map. Get out.", (_MARGIN, top - 138), Style(15))
        width = _PANEL_WIDTH - 2 * _MARGIN
        self.menu.draw((_PANEL_WIDTH / 2, top - 180), width)
        if not self.choosing_level:
            for row, (kind, words) in enumerate(_CAST.items()):
                y = top - 390 - 48 * row
                pen.picture(looks.tile(kind), arcade.XYWH(_MARGIN + 18, y, 36, 36))
                pen.text(words, (_MARGIN + 52, y), Style(12, looks.MUTED))
        elif self.menu.selected < len(self.app.missions):
            hint = self.app.missions[self.menu.selected].hint
            pen.text(
                hint, (_MARGIN, self.menu.boxes[-1].bottom - 40), Style(13, looks.MUTED), width
            )
        keys = {"Up, Down": "choose", "Enter": "select", "Esc": "back", "F11": "full screen"}
        draw_keys(pen, keys | {"M": self.mute_action})
        self.app.notice.draw()

    def _start_backdrop(self) -> None:
        world = World(self._backdrop)
        self._pilot = Autopilot(world)
        self._scene = Scene(world, covered=_PANEL_WIDTH / 1280)
        self._scene.show_routes = True


def _emblem(mission: Mission) -> str:
    """A picture of what sets a level apart."""
    kinds = [post.kind.name for post in mission.posts]
    if mission.level.waypoints or not kinds:
        return "flag"
    return "switch" if mission.level.doors and kinds[0] != "column" else kinds[0]
