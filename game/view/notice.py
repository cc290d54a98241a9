"""A warning that shows over any screen for a while."""

import sys
import time

import arcade

from ..text import printable
from . import looks
from .pen import Pen, Style

_SECONDS = 12
_WIDTH = 620


class Notice:
    def __init__(self, pen: Pen) -> None:
        self.words = ""
        self._pen = pen
        self._shown_at = 0.0

    def show(self, words: str) -> None:
        """The terminal gets it too, where a file's name can be copied."""
        self.words, self._shown_at = printable(words), time.monotonic()
        print(f"pathing-game: {self.words}", file=sys.stderr)

    def draw(self) -> None:
        if self.words and time.monotonic() - self._shown_at < _SECONDS:
            pen, style = self._pen, Style(13, anchor="center")
            height = pen.measure(self.words, style, _WIDTH)[1] + 22
            box = arcade.LBWH(pen.page.right - _WIDTH - 52, 46, _WIDTH + 36, height)
            pen.panel(box, looks.faded(looks.NIGHT, 0.94), looks.RED)
            pen.text(self.words, (box.x, box.y), style, _WIDTH)
