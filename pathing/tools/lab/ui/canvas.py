"""Drawing inside one widget, from its top left, with text that is measured before it is set."""

from __future__ import annotations

from functools import lru_cache
from typing import Literal

import arcade
import pyglet

from pathing.tools.lab.ui import theme
from pathing.tools.lab.ui.pen import Pen, Shape, Style
from pathing.tools.picture import Colour
from pathing.tools.terminal import safe

FONT = "Liberation Sans"
LONGEST_TEXT = 2000
Align = Literal["left", "center", "right"]


class Canvas:
    """One for the window. `begin` points it at the widget that is about to be drawn."""

    def __init__(self, ctx: arcade.ArcadeContext) -> None:
        load_fonts()
        self.pen = Pen(ctx)
        self.width = self.height = 0.0
        self._label = lru_cache(maxsize=512)(make_label)

    def begin(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.pen.aim((width, height), (width / 2, height / 2))

    def box(
        self, x: float, y: float, width: float, height: float, colour: Colour, radius: float = 5
    ) -> None:
        radius = max(min(radius, width / 2, height / 2), 0.5)
        diagonal = x + radius, y + radius, x + width - radius, y + height - radius
        self.pen.stroke(diagonal, Style(colour, radius, shape=Shape.BOX))

    def fill(self, colour: Colour) -> None:
        self.box(0, 0, self.width, self.height, colour)

    def dot(self, x: float, y: float, style: Style) -> None:
        self.pen.stroke((x, y, x, y), style)

    def text(
        self,
        text: str,
        x: float,
        middle: float,
        colour: Colour = theme.TEXT,
        *,
        size: int = theme.NORMAL,
        bold: bool = False,
        align: Align = "left",
        room: float | None = None,
    ) -> float:
        """One line, cut short with an ellipsis if it needs more than `room`. Returns its width."""
        if room is None:
            room = {"left": self.width - x, "right": x, "center": self.width}[align]
        text = shorten(text, room, size, bold)
        width = measure(text, size, bold)
        if text:
            label = self._label(text, size, bold, colour)
            left = x - width * {"left": 0, "center": 0.5, "right": 1}[align]
            label.position = round(left), round(self.height - middle - size * 0.47)
            label.draw()
        return width

    def lines(self, lines: list[str], x: float, top: float, colour: Colour = theme.MUTED) -> float:
        """Returns where the next line would begin."""
        for number, line in enumerate(lines):
            self.text(line, x, top + theme.LINE * (number + 0.5), colour)
        return top + theme.LINE * len(lines)

    def keycap(self, key: str, right: float, middle: float, colour: Colour) -> float:
        """The name of a key, on a cap. Returns its width."""
        width = keycap_width(key)
        self.box(right - width, middle - 8, width, 16, colour, 3)
        self.text(key, right - width / 2, middle, theme.MUTED, size=theme.SMALL, align="center")
        return width


@lru_cache(maxsize=1)
def load_fonts() -> None:
    arcade.resources.load_liberation_fonts()


def make_label(text: str, size: int, bold: bool, colour: Colour) -> arcade.Text:
    return arcade.Text(text, 0, 0, colour, size, font_name=FONT, bold=bold)


@lru_cache(maxsize=4096)
def measure(text: str, size: int = theme.NORMAL, bold: bool = False) -> float:
    glyphs, places = font(size, bold).get_glyphs(text)
    return float(sum(g.advance + p.x_advance for g, p in zip(glyphs, places, strict=True)))


def font(size: int, bold: bool) -> pyglet.font.base.Font:
    """pyglet keeps these, and knows which window each belongs to."""
    return pyglet.font.load(FONT, size, weight="bold" if bold else "normal")


def keycap_width(key: str) -> float:
    return max(16, measure(key, theme.SMALL) + 8) if key else 0


def fitting(text: str, room: float, size: int = theme.NORMAL, bold: bool = False) -> int:
    """How many characters fit."""
    for index, character in enumerate(text):
        room -= measure(character, size, bold)
        if room < 0:
            return index
    return len(text)


@lru_cache(maxsize=1024)
def shorten(text: str, room: float, size: int = theme.NORMAL, bold: bool = False) -> str:
    text = safe(text[:LONGEST_TEXT])
    if measure(text, size, bold) <= room:
        return text
    return text[: fitting(text, room - measure("…", size, bold), size, bold)].rstrip() + "…"


def wrap(text: str, room: float, most: int = 99) -> list[str]:
    """Break into at most `most` lines. A word that is too long, such as a path, is split."""
    lines: list[str] = []
    rest = safe(text[:LONGEST_TEXT])
    while rest and len(lines) < most - 1:
        end = max(fitting(rest, room - 2), 1)
        if end < len(rest) and " " in rest[1 : end + 1]:
            end = rest.rindex(" ", 0, end + 1)
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return [*lines, shorten(rest, room)] if rest else lines
