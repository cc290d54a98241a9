"""Text, panels and icons, laid out on a page of at least 1280x720 and scaled to the window."""

from collections import OrderedDict
from typing import NamedTuple

import arcade

from ..rules.units import Point
from . import looks
from .looks import Colour
from .shapes import Shapes

_PAGE = 1280, 720
_SMALLEST_SCALE = 0.1  # a minimised window may have no size
_TEXTS_KEPT = 200


class Style(NamedTuple):
    size: float
    colour: Colour = looks.WHITE
    heading: bool = False
    anchor: str = "left"
    bold: bool = False


class Pen:
    def __init__(self, window: arcade.Window) -> None:
        arcade.resources.load_kenney_fonts()
        arcade.resources.load_liberation_fonts()
        self.shapes = Shapes()
        self._texts: OrderedDict[tuple[str, Style, float, float], arcade.Text] = OrderedDict()
        self.fit(*window.size)
        window.push_handlers(on_resize=self.fit)

    def fit(self, width: int, height: int) -> None:
        self.scale = max(min(width / _PAGE[0], height / _PAGE[1]), _SMALLEST_SCALE)
        self.page = arcade.LBWH(0, 0, width / self.scale, height / self.scale)

    def to_page(self, pixel: Point) -> Point:
        return pixel[0] / self.scale, pixel[1] / self.scale

    def text(self, words: str, point: Point, style: Style, wrap: float = 0) -> float:
        """Write words, centred on the point's height. Returns their width."""
        text = self._laid_out(words, style, wrap)
        position = round(point[0] * self.scale), round(point[1] * self.scale)
        if (text.x, text.y) != position:
            text.position = position
        text.draw()
        return text.content_width / self.scale

    def measure(self, words: str, style: Style, wrap: float = 0) -> Point:
        text = self._laid_out(words, style, wrap)
        return text.content_width / self.scale, text.content_height / self.scale

    def panel(self, rect: arcade.Rect, colour: Colour, edge: Colour | None = None) -> None:
        arcade.draw_rect_filled(self._in_window(rect), colour)
        if edge:
            arcade.draw_rect_outline(self._in_window(rect), edge, 2 * self.scale)

    def picture(
        self, texture: arcade.Texture, rect: arcade.Rect, alpha: float = 1, sharp: bool = False
    ) -> None:
        arcade.draw_texture_rect(
            texture, self._in_window(rect), alpha=round(255 * alpha), pixelated=sharp
        )

    def _in_window(self, rect: arcade.Rect) -> arcade.Rect:
        return arcade.LBWH(*(length * self.scale for length in rect.lbwh))

    def _laid_out(self, words: str, style: Style, wrap: float) -> arcade.Text:
        """Laying text out is slow, so the latest are kept."""
        key = words, style, wrap, self.scale
        if key not in self._texts:
            self._texts[key] = arcade.Text(
                words,
                0,
                0,
                style.colour,
                style.size * self.scale,
                width=round(wrap * self.scale) or None,
                multiline=bool(wrap),
                align=style.anchor if wrap else "left",
                font_name="Kenney Future" if style.heading else "Liberation Sans",
                bold=style.bold,
                anchor_x=style.anchor,
                anchor_y="center",
            )
            if len(self._texts) > _TEXTS_KEPT:
                self._texts.popitem(last=False)[1].label.delete()
        self._texts.move_to_end(key)
        return self._texts[key]
