"""The screen that shows while a level's tables are built."""

import time

import arcade

import pathing

from ..collector import set_aside_what_is_loaded
from ..rules.world import World
from . import looks
from .pen import Style
from .play import PlayScreen
from .screen import Screen
from .session import Session

_SECONDS_PER_REDRAW = 0.1


class LoadingScreen(Screen):
    def __init__(self, app: Session, index: int) -> None:
        super().__init__(app)
        self._index = index
        self._mission = app.missions[index]
        self._fraction = 0.0
        self._drawn_at = 0.0

    def on_update(self, delta_time: float) -> None:
        self._show_progress(0)
        world = World(self._mission)
        if pathing.compiled:  # interpreted, the tables would take minutes on a large level
            world.prepare(self._show_progress)
        self.window.show_view(PlayScreen(self.app, self._index, world))
        set_aside_what_is_loaded()

    def on_draw(self) -> None:
        pen, page = self.pen, self.pen.page
        self.clear(looks.NIGHT)
        title = Style(34, looks.GOLD, heading=True, anchor="center")
        pen.text(self._mission.title[:30], (page.x, page.y + 60), title)
        pen.text(self._mission.hint, (page.x, page.y), Style(15, anchor="center"), 800)
        pen.panel(arcade.XYWH(page.x, page.y - 60, 400, 10), (48, 56, 72))
        pen.panel(arcade.LBWH(page.x - 200, page.y - 65, 400 * self._fraction, 10), looks.GOLD)

    def _show_progress(self, fraction: float) -> None:
        self._fraction = fraction
        if time.monotonic() - self._drawn_at > _SECONDS_PER_REDRAW:
            self.on_draw()
            self.window.flip()
            self._drawn_at = time.monotonic()
