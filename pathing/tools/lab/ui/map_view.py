"""One pane of the map: takes the mouse as a widget, and draws under the other widgets."""

from __future__ import annotations

import math

import arcade
import numpy as np
from arcade.gl import Texture2D
from arcade.gui import (
    UIEvent,
    UIMouseDragEvent,
    UIMouseEvent,
    UIMousePressEvent,
    UIMouseReleaseEvent,
    UIMouseScrollEvent,
    UIWidget,
)

from pathing import Cell, Level
from pathing.tools.check import Finding
from pathing.tools.lab import colours
from pathing.tools.lab.colours import Pixels, colour_in, ground_colour
from pathing.tools.lab.overlays import ROUTE, mask_of
from pathing.tools.lab.pointer import Pointer
from pathing.tools.lab.state import Lab
from pathing.tools.lab.ui import marks, theme
from pathing.tools.lab.ui.art import Art, NoArt, load_art
from pathing.tools.lab.ui.canvas import Canvas
from pathing.tools.lab.ui.tiles import WALL_OPACITY, Sheet, TilePainter
from pathing.tools.picture import PAPER

ZOOM_STEP = 1.25
GLOW_SECONDS = 1.5
LARGEST_MARK = 44  # on tiles of more pixels, pins and lines grow no further


class Scenery:
    """The textures that both panes share: art, ground, and the glow of repairs and findings."""

    def __init__(self, ctx: arcade.ArcadeContext, lab: Lab) -> None:
        self.painter = TilePainter(ctx)
        self.art: Art | None = None
        self.why_plain = ""
        self._ctx, self._lab = ctx, lab
        self._level: Level | None = None
        self._ground, self._glow = Sheet(ctx), Sheet(ctx)

    def update(self) -> None:
        if self._level is not self._lab.sketch.level:
            self._level = self._lab.sketch.level
            try:
                self.art, self.why_plain = load_art(self._ctx, self._level), ""
            except NoArt as reason:
                self.art, self.why_plain = None, str(reason)

    @property
    def shows_art(self) -> bool:
        sketch = self._lab.sketch
        return bool(self.art) and self._lab.show_art and sketch.layout is sketch.level.layout

    @property
    def glow_strength(self) -> float:
        """A repair stays lit on its own overlay, and fades from the others."""
        lab = self._lab
        stays = lab.overlay is ROUTE or lab.review.selected is not None
        return 1.0 if stays else min(max(GLOW_SECONDS - lab.probe.age, 0), 1)

    def sheets(self) -> dict[str, Texture2D | None]:
        lab = self._lab
        sheets = {"ground": self._ground.of((lab.sketch.version, self.shows_art), self._colour)}
        if self.glow_strength:
            finding = lab.review.selected
            touched = lab.probe.touched if lab.overlay is ROUTE or not finding else None
            source = touched, finding, lab.sketch.tiles.shape
            sheets["glow"] = self._glow.of(source, lambda: self._light(touched, finding))
        if self.art and self.shows_art:
            sheets |= {"art": self.art.picture, "stacks": self.art.stacks}
        return sheets

    def _colour(self) -> Pixels:
        """Over art, walls are hatched and only painted ground has a colour."""
        sketch = self._lab.sketch
        palette = [ground_colour(ground) for ground in sketch.grounds]
        if not self.shows_art:
            return colour_in(sketch.tiles, palette)
        walls = [WALL_OPACITY * math.isinf(ground.cost) for ground in sketch.grounds]
        codes = sketch.tiles + sketch.painted * len(palette)
        inks = [colours.INK] * len(palette)
        return colour_in(codes, inks + palette, walls + [0.85] * len(palette))

    def _light(self, touched: tuple[Cell, ...] | None, finding: Finding | None) -> Pixels | None:
        if not touched and not finding:
            return None
        shape = self._lab.sketch.tiles.shape
        codes = mask_of(touched or (), shape).astype(np.uint8)
        if finding:
            area = finding.area.reshape(-1, 2)
            xs, ys = area[((area >= 0) & (area < shape[::-1])).all(axis=1)].T
            codes[ys, xs] = 2
        codes[(codes == 1) & np.isinf(self._lab.sketch.prices(self._lab.trip.walker))] = 0
        return colour_in(codes, [None, colours.TOUCHED, marks.FINDING.colour], [0, 0.85, 0.55])


class MapView(UIWidget):
    def __init__(
        self, index: int, lab: Lab, pointer: Pointer, scenery: Scenery, canvas: Canvas
    ) -> None:
        super().__init__()
        self._index, self._lab, self._pointer = index, lab, pointer
        self._scenery, self._canvas = scenery, canvas
        self._marks = marks.Marks(canvas.pen, lab)
        self._overlay, self._arrows = Sheet(canvas.pen.ctx), Sheet(canvas.pen.ctx)
        self._camera = arcade.Camera2D()
        self._held: int | None = None

    def on_event(self, event: UIEvent) -> bool | None:
        if not isinstance(event, UIMouseEvent):
            return None
        pointer, point = self._pointer, (event.x - self.left, self.top - event.y)
        if self._held is not None and isinstance(event, UIMouseDragEvent):
            pointer.drag(point)
        elif isinstance(event, UIMouseReleaseEvent) and event.button == self._held:
            self._held = None
            pointer.release()
        elif not self.rect.point_in_rect(event.pos):
            if pointer.pane == self._index and self._held is None:
                pointer.point = None
        elif isinstance(event, UIMousePressEvent):
            self._held, pointer.pane = event.button, self._index
            pointer.press(point, pan=event.button != arcade.MOUSE_BUTTON_LEFT)
        elif isinstance(event, UIMouseScrollEvent):
            self._lab.camera.zoom(ZOOM_STEP**event.scroll_y, point)
        elif not isinstance(event, UIMouseDragEvent):
            pointer.point, pointer.pane = point, self._index
        return None

    def draw(self) -> None:
        lab, scenery, camera = self._lab, self._scenery, self._lab.camera
        pane = lab.pane(self._index)
        layer = pane.layer if pane else None
        sheets = scenery.sheets()
        sheets["overlay"] = self._overlay.of(layer, lambda: layer.pixels if layer else None)
        sheets["arrows"] = self._arrows.of(layer, lambda: layer.arrows if layer else None)
        self._camera.viewport = self.rect
        self._camera.projection = arcade.LBWH(0, 0, self.width, self.height)
        self._camera.position = 0, 0
        with self._camera.activate():
            slot = scenery.art.slot if scenery.art else 1
            scenery.painter.draw(camera, sheets, slot, scenery.glow_strength)
            self._aim()
            self._marks.draw(pane)
            self._letter_pins()
            self._aim()
            self._marks.draw_walkers()
            self._marks.draw_cursor(self._pointer)

    def _aim(self) -> None:
        camera = self._lab.camera
        tile_size = min(camera.tile_size, LARGEST_MARK)
        self._canvas.pen.aim(camera.size, camera.centre, camera.scale, tile_size)

    def _letter_pins(self) -> None:
        camera, trip = self._lab.camera, self._lab.trip
        size = theme.LARGE if camera.tile_size > 34 else theme.NORMAL
        self._canvas.begin(self.width, self.height)
        for letter, cell in (("S", trip.start), ("G", trip.goal))[trip.start == trip.goal :]:
            x, y = camera.point_of(trip.middle(cell))
            self._canvas.text(letter, x, y, PAPER, size=size, bold=True, align="center")
