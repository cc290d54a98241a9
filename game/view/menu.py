"""A column of buttons, worked by keys or mouse."""

from collections.abc import Callable
from typing import NamedTuple

import arcade
from arcade import key

from ..rules.units import Point
from . import looks
from .pen import Pen, Style

_HEIGHT, _GAP = 42, 6


class Choice(NamedTuple):
    label: str
    action: Callable[[], None]
    note: str = ""
    icon: str = ""


class Menu:
    def __init__(self, pen: Pen, choices: list[Choice], selected: int = 0) -> None:
        self.choices = choices
        self.selected = selected
        self.boxes: list[arcade.Rect] = []
        self._pen = pen

    def draw(self, top_centre: Point, width: float) -> None:
        pen, (x, top) = self._pen, top_centre
        self.boxes = [
            arcade.XYWH(x, top - _HEIGHT / 2 - row * (_HEIGHT + _GAP), width, _HEIGHT)
            for row in range(len(self.choices))
        ]
        for row, (choice, box) in enumerate(zip(self.choices, self.boxes, strict=True)):
            chosen = row == self.selected
            ink = looks.NIGHT if chosen else looks.WHITE
            pen.panel(box, looks.GOLD if chosen else (48, 56, 72, 235))
            if choice.icon:
                pen.picture(looks.tile(choice.icon), arcade.XYWH(box.left + 28, box.y, 34, 34))
            indent = 58 if choice.icon else 20
            pen.text(choice.label, (box.left + indent, box.y), Style(14, ink, heading=True))
            if choice.note:
                pen.text(choice.note, (box.right - 16, box.y), Style(12, ink, anchor="right"))

    def press(self, symbol: int) -> None:
        if symbol in (key.UP, key.W, key.DOWN, key.S):
            step = -1 if symbol in (key.UP, key.W) else 1
            self.selected = (self.selected + step) % len(self.choices)
        elif symbol in (key.ENTER, key.NUM_ENTER):
            self.choices[self.selected].action()

    def hover(self, pixel: Point) -> bool:
        """Select the button under the pointer. Returns whether there is one."""
        for row, box in enumerate(self.boxes):
            if box.point_in_rect(self._pen.to_page(pixel)):
                self.selected = row
                return True
        return False

    def click(self, pixel: Point) -> None:
        if self.hover(pixel):
            self.choices[self.selected].action()
