"""The panel of live pathfinding figures."""

from collections import deque

import arcade

from ..rules.world import BUDGET_MS, World
from . import looks
from .pen import Pen, Style

_HISTORY_FRAMES = 120
_REFRESH_FRAMES = 15
_LABEL = Style(12, looks.MUTED)
_VALUE = Style(12, anchor="right")


class Figures:
    def __init__(self, world: World) -> None:
        self._world = world
        self._path_ms: deque[float] = deque([0.0], maxlen=_HISTORY_FRAMES)
        self._rows: dict[str, str] = {}

    def follow(self) -> None:
        self._path_ms.append(self._world.navigator.path_ms)
        if self._world.frame % _REFRESH_FRAMES == 0:
            self._rows = {}

    def draw(self, pen: Pen) -> None:
        self._rows = self._rows or self._read()
        box = arcade.LBWH(14, pen.page.top - 342, 264, 278)
        left, right = box.left + 12, box.right - 12
        pen.panel(box, looks.faded(looks.NIGHT, 0.85))
        pen.text("Pathfinding", (left, box.top - 18), Style(12, looks.GOLD, heading=True))
        self._draw_chart(pen, arcade.LRBT(left, right, box.top - 80, box.top - 36))
        for row, (label, value) in enumerate(self._rows.items()):
            y = box.top - 96 - 20 * row
            pen.text(label, (left, y), _LABEL)
            pen.text(value, (right, y), _VALUE)
        pen.text("A route flashes white when repaired", (left, box.bottom + 17), Style(11))

    def _read(self) -> dict[str, str]:
        world, recent = self._world, list(self._path_ms)[-_REFRESH_FRAMES:]
        stats = world.finder.stats
        return {
            "Time per frame": f"{sum(recent) / len(recent):.2f} of {BUDGET_MS:g} ms",
            "Agents": f"{world.agents:,}",
            "Agents waiting": f"{world.agents_waiting:,}",
            "Routes pending": f"{world.routes_pending} of {len(world.finder.routes)}",
            "Searches": f"{stats.searches:,}",
            "Repairs": f"{stats.repairs:,}",
            "Cache hits": f"{stats.cache_hits:,}",
            "Tiles expanded": f"{stats.expanded:,}",
        }

    def _draw_chart(self, pen: Pen, box: arcade.Rect) -> None:
        """A bar for each recent frame, under a line that marks the budget."""
        pen.panel(box, (0, 0, 0, 120))
        budget_height = box.height * 0.7
        ends = []
        for frame, spent in enumerate(self._path_ms):
            x = (box.left + (frame + 0.5) * box.width / _HISTORY_FRAMES) * pen.scale
            height = min(box.height, 1 + budget_height * spent / BUDGET_MS)
            ends += [(x, box.bottom * pen.scale), (x, (box.bottom + height) * pen.scale)]
        pen.shapes.lines(ends, looks.GREEN, 2 * pen.scale)
        pen.panel(arcade.LBWH(box.left, box.bottom + budget_height, box.width, 1), looks.GOLD)
        pen.text("budget", (box.right - 3, box.top - 6), Style(8, looks.GOLD, anchor="right"))
