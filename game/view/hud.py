"""What is written over the game: armour, flags, hints, pointers and the keys."""

import math

import arcade

from ..rules.enemies import Guard
from ..rules.kinds import PLAYER
from ..rules.units import Point, bearing
from . import looks
from .figures import Figures
from .minimap import Minimap
from .pen import Pen, Style
from .scene import Scene

_SHADE = looks.faded(looks.NIGHT, 0.8)
_INTRO_SECONDS = 4.5
_NOTE_WIDTH = 680
_COUNT = Style(17, bold=True)


def clock_time(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(int(seconds), 60))


def draw_keys(pen: Pen, keys: dict[str, str]) -> None:
    """A strip along the foot of the window that says what each key does."""
    key_style, action_style = Style(11, looks.GOLD), Style(11)
    pen.panel(arcade.LBWH(0, 0, pen.page.width, 32), _SHADE)
    width = sum(
        pen.measure(key, key_style)[0] + pen.measure(action, action_style)[0] + 34
        for key, action in keys.items()
    )
    x = pen.page.x - width / 2 + 14
    for key, action in keys.items():
        x += pen.text(key, (x, 16), key_style) + 6
        x += pen.text(action, (x, 16), action_style) + 28


class Hud:
    def __init__(self, scene: Scene, pen: Pen) -> None:
        self._scene, self._world, self._pen = scene, scene.world, pen
        self._minimap = Minimap(scene, pen)
        self.figures = Figures(scene.world)

    def draw(self) -> None:
        self._draw_alerts()
        self._draw_pointer()
        self._draw_status()
        self._minimap.draw()
        if self._scene.show_routes:
            self.figures.draw(self._pen)

    def draw_messages(self) -> None:
        world, y = self._world, self._pen.page.top - 96
        if world.time < _INTRO_SECONDS:
            self._draw_note(world.mission.hint, y, looks.WHITE)
            y -= 72
        if sign := world.sign_in_reach():
            self._draw_note(sign.text, y, looks.GOLD)
        elif world.flags_held == world.flags_needed and not world.exit_is_open:
            left = world.jams_needed - world.jams
            self._draw_note(f"Jam {left} more to open the exit.", y, looks.GREEN)

    def _draw_note(self, words: str, y: float, edge: looks.Colour) -> None:
        if not words:
            return
        pen, style = self._pen, Style(15, anchor="center")
        wrap = _NOTE_WIDTH if pen.measure(words, style)[0] > _NOTE_WIDTH else 0
        width, height = pen.measure(words, style, wrap)
        pen.panel(arcade.XYWH(pen.page.x, y, width + 36, height + 22), _SHADE, edge)
        pen.text(words, (pen.page.x, y), style, wrap)

    def _draw_status(self) -> None:
        world, pen, player = self._world, self._pen, self._world.player
        y = pen.page.top - 34
        pen.panel(arcade.LBWH(14, y - 22, 620 if world.jams_needed else 424, 44), _SHADE)
        pen.picture(looks.tile("player"), arcade.XYWH(38, y, 30, 30))
        healthy = looks.GREEN if player.armour > 2 else looks.RED
        for plate in range(PLAYER.armour):
            colour = healthy if plate < player.armour else (70, 78, 92)
            pen.panel(arcade.XYWH(68 + 15 * plate, y, 11, 20), colour)
        pen.picture(looks.tile("flag"), arcade.XYWH(240, y, 32, 32))
        pen.text(f"{world.flags_held}/{world.flags_needed}", (260, y), _COUNT)
        pen.picture(looks.tile("barricade"), arcade.XYWH(364, y, 26, 26))
        pen.text(str(player.barricades), (386, y), _COUNT)
        if world.jams_needed:
            pen.picture(looks.tile("column"), arcade.XYWH(448, y, 30, 30))
            x = 470 + pen.text(f"{world.jams}/{world.jams_needed}", (470, y), _COUNT)
            pen.text("jammed", (x + 8, y), Style(13, looks.MUTED))

        title, style = world.mission.title[:30], Style(13, heading=True)
        left = pen.page.right - pen.measure(title, style)[0] - 118
        pen.panel(arcade.LRBT(left, pen.page.right - 14, y - 22, y + 22), _SHADE)
        pen.text(title, (left + 14, y), style)
        clock = Style(15, looks.GOLD, anchor="right")
        pen.text(clock_time(world.time), (pen.page.right - 28, y), clock)

    def _on_page(self, point: Point) -> Point:
        return self._pen.to_page(self._scene.to_window(point))

    def _draw_alerts(self) -> None:
        for guard in self._world.enemies_near:
            if isinstance(guard, Guard) and guard.last_seen:
                x, y = self._on_page(guard.point)
                colour = looks.RED if guard.sees_player else looks.GOLD
                self._pen.panel(arcade.XYWH(x, y + 46, 22, 26), _SHADE, colour)
                style = Style(14, colour, anchor="center", bold=True)
                self._pen.text("!" if guard.sees_player else "?", (x, y + 46), style)

    def _draw_pointer(self) -> None:
        """An arrow that circles the player, towards the nearest objective if it is off screen."""
        world, pen = self._world, self._pen
        wanted = "exit" if world.exit_is_open else "flag"
        goals = [world.navigator.point_at(item.cell) for item in world.items if item.kind == wanted]
        goal = min(goals, key=lambda point: math.dist(point, world.player.point), default=None)
        if goal is None or self._scene.view.point_in_rect(goal) or world.outcome:
            return
        angle, (x, y) = bearing(world.player.point, goal), self._scene.to_window(world.player.point)
        corners = [
            (
                x + math.cos(angle + turn) * far * pen.scale,
                y + math.sin(angle + turn) * far * pen.scale,
            )
            for turn, far in ((0, 74), (0.17, 56), (0, 60), (-0.17, 56))
        ]
        arcade.draw_polygon_filled(corners, looks.GREEN if world.exit_is_open else looks.GOLD)
        arcade.draw_polygon_outline(corners, looks.NIGHT, 1.5)
