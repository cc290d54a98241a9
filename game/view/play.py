"""The screen on which a level is played, paused, won and lost."""

from functools import partial

import arcade
from arcade import key

from ..rules.player import Controls
from ..rules.units import FRAME, Point
from ..rules.world import Outcome, World
from . import looks
from .hud import Hud, clock_time, draw_keys
from .menu import Choice, Menu
from .pen import Style
from .scene import Clock, Scene
from .screen import Screen
from .session import Session

_DIRECTIONS = {
    (0, 1): {key.W, key.UP},
    (0, -1): {key.S, key.DOWN},
    (-1, 0): {key.A, key.LEFT},
    (1, 0): {key.D, key.RIGHT},
}
_KEYS = {
    "W A S D": "drive",
    "Click": "go there",
    "Space": "fire ahead",
    "Right click": "fire at pointer",
    "E": "barricade",
    "Tab": "routes",
    "Esc": "pause",
    "R": "retry",
}
_LEFT, _RIGHT = arcade.MOUSE_BUTTON_LEFT, arcade.MOUSE_BUTTON_RIGHT
_VERDICT_DELAY_SECONDS = 0.9
_FRAMES_PER_DRAG = 8


class _Input:
    """Keys and buttons, held or tapped since the last frame. Their codes do not clash."""

    def __init__(self) -> None:
        self.pointer: Point = (0, 0)
        self.held: set[int] = set()
        self.tapped: dict[int, Point] = {}  # with where the pointer was at the time

    def press(self, code: int) -> None:
        self.held.add(code)
        self.tapped[code] = self.pointer

    def take(self, scene: Scene) -> Controls:
        tapped, self.tapped = self.tapped, {}
        down = self.held | tapped.keys()
        ways = [way for way, keys in _DIRECTIONS.items() if keys & down]
        goal, aim = (scene.to_world(tapped.get(button, self.pointer)) for button in (_LEFT, _RIGHT))
        dragging = _LEFT in down and scene.world.frame % _FRAMES_PER_DRAG == 0
        return Controls(
            drive=(sum(x for x, _ in ways), sum(y for _, y in ways)),
            go_to=goal if _LEFT in tapped or dragging else None,
            fire=key.SPACE in down or _RIGHT in down,
            aim=aim if _RIGHT in down else None,
            barricade=key.E in tapped,
        )


class PlayScreen(Screen):
    def __init__(self, app: Session, index: int, world: World) -> None:
        super().__init__(app)
        self.world = world
        self.scene = Scene(world)
        self.scene.show_routes = app.show_routes
        self._index = index
        self._hud = Hud(self.scene, app.pen)
        self._clock = Clock()
        self._input = _Input()
        self._since_end = 0.0

    def on_update(self, delta_time: float) -> None:
        if not (self.menu and not self.world.outcome):
            for _ in self._clock.frames(delta_time):
                self.advance(self._input.take(self.scene))

    def advance(self, controls: Controls) -> None:
        """Play one frame."""
        world = self.world
        was_playing = not world.outcome
        world.step(controls)
        self.scene.follow()
        if not self.app.records.muted:
            self.app.sounds.follow(world)
        self._hud.figures.follow()
        if world.outcome and not self.menu:
            if was_playing and world.outcome is Outcome.WON:
                self.app.record_win(self._index, world.time)
            self._since_end += FRAME
            if self._since_end > _VERDICT_DELAY_SECONDS:
                self._open_menu()

    def on_draw(self) -> None:
        self.scene.draw()
        self._hud.draw()
        if self.menu:
            self._draw_menu(self.menu)
        else:
            self._hud.draw_messages()
        draw_keys(self.pen, _KEYS | {"M": self.mute_action})
        self.app.notice.draw()

    def on_resize(self, width: int, height: int) -> None:
        self.scene.resize()

    def on_deactivate(self) -> None:
        self._input = _Input()  # keys let go in another window are never reported
        if not self.menu and not self.world.outcome:
            self._open_menu()

    def on_key_press(self, symbol: int, modifiers: int) -> None:
        if symbol in (key.ESCAPE, key.P):
            if not self.world.outcome:
                (self._resume if self.menu else self._open_menu)()
        elif symbol == key.TAB:
            self.app.show_routes = self.scene.show_routes = not self.scene.show_routes
        elif symbol == key.R:
            self.app.play(self._index)
        else:
            if not self.menu:
                self._input.press(symbol)
            super().on_key_press(symbol, modifiers)

    def on_key_release(self, symbol: int, modifiers: int) -> None:
        self._input.held.discard(symbol)

    def on_mouse_press(self, x: int, y: int, button: int, modifiers: int) -> None:
        self._input.pointer = x, y
        if not self.menu:
            self._input.press(button)
        super().on_mouse_press(x, y, button, modifiers)

    def on_mouse_release(self, x: int, y: int, button: int, modifiers: int) -> None:
        self._input.held.discard(button)

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        self._input.pointer = x, y
        super().on_mouse_motion(x, y, dx, dy)

    def _resume(self) -> None:
        self.menu = None

    def _open_menu(self) -> None:
        app, outcome = self.app, self.world.outcome
        choices = [
            Choice("Retry", partial(app.play, self._index)),
            Choice("Choose a level", partial(app.show_title, levels=True)),
            Choice("Quit", self.window.close),
        ]
        if outcome is None:
            choices.insert(0, Choice("Resume", self._resume))
        elif outcome is Outcome.WON and self._index + 1 < len(app.missions):
            choices.insert(0, Choice("Onward", partial(app.play, self._index + 1)))
        self.menu = Menu(self.pen, choices)

    def _draw_menu(self, menu: Menu) -> None:
        world, pen, page = self.world, self.pen, self.pen.page
        flags = f"{world.flags_held} of {world.flags_needed} flags"
        best = clock_time(self.app.best_time(self._index) or world.time)
        all_won = not self.app.unwon and len(self.app.missions) > 1
        heading, colour, detail = {
            None: ("Paused", looks.WHITE, world.mission.hint),
            Outcome.LOST: ("Destroyed", looks.RED, f"You had {flags}. {world.mission.hint}"),
            Outcome.WON: (
                "All clear!" if all_won else "Got away!",
                looks.GREEN,
                f"{flags} in {clock_time(world.time)}. Your best is {best}.",
            ),
        }[world.outcome]
        box = arcade.XYWH(page.x, page.y, 460, 176 + 48 * len(menu.choices))
        pen.panel(page, looks.faded(looks.NIGHT, 0.45))
        pen.panel(box, looks.faded(looks.NIGHT, 0.94), colour)
        pen.text(heading, (box.x, box.top - 48), Style(32, colour, heading=True, anchor="center"))
        pen.text(detail, (box.x, box.top - 108), Style(13, looks.MUTED, anchor="center"), 400)
        menu.draw((box.x, box.top - 154), 400)
