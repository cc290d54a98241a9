"""One pane of the map: takes the mouse as a widget, and draws under the other widgets."""

from __future__ import annotations

from pathlib import PurePath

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
from numpy.typing import NDArray

from pathing import Cell, Level
from pathing.tools.art import NoArt
from pathing.tools.check import Finding
from pathing.tools.lab import colours
from pathing.tools.lab.colours import Pixels, colour_in, ground_colour
from pathing.tools.lab.overlays import ROUTE, mask_of
from pathing.tools.lab.pointer import Pointer
from pathing.tools.lab.state import Lab
from pathing.tools.lab.ui import marks, theme
from pathing.tools.lab.ui.art import ArtTextures
from pathing.tools.lab.ui.canvas import Canvas, measure, shorten
from pathing.tools.lab.ui.sheet import Sheet
from pathing.tools.lab.ui.tiles import TilePainter
from pathing.tools.picture import PAPER
from pathing.tools.shapes import MOST_FILLED_TILES

ZOOM_STEP = 1.25
GLOW_SECONDS = 1.5
MOST_NAMES = 30
LARGEST_MARK = 44  # on tiles of more pixels, pins and lines grow no further


class Scenery:
    """The textures that both panes share: art, ground, and the glow of repairs and findings."""

    def __init__(self, ctx: arcade.ArcadeContext, lab: Lab) -> None:
        self.painter = TilePainter(ctx)
        self.art: ArtTextures | None = None
        self.why_plain = ""
        self._ctx, self._lab = ctx, lab
        self._level: Level | None = None
        self._ground, self._kinds, self._glow = Sheet(ctx), Sheet(ctx), Sheet(ctx)

    def update(self) -> None:
        if self._level is not self._lab.sketch.level:
            self._level = self._lab.sketch.level
            try:
                self.art, self.why_plain = ArtTextures(self._ctx, self._level), ""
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
        if self.shows_art or lab.sketch.layout.stagger:
            sheets["kinds"] = self._kinds.of(lab.sketch.version, self._classify)
        return sheets

    def _colour(self) -> Pixels:
        """Over art, only painted ground has a colour."""
        sketch = self._lab.sketch
        palette = [ground_colour(ground) for ground in sketch.grounds]
        if not self.shows_art:
            return colour_in(sketch.tiles, palette)
        return colour_in((sketch.tiles + 1) * sketch.painted, [None, *palette], 0.85)

    def _classify(self) -> NDArray[np.uint8]:
        """As the shader's `kind_of` takes them."""
        sketch = self._lab.sketch
        kinds = np.where(np.isinf(sketch.grid.costs), np.uint8(255), np.uint8(128))
        return np.asarray(kinds * sketch.level.tile_mask())

    def _light(self, touched: tuple[Cell, ...] | None, finding: Finding | None) -> Pixels | None:
        if not touched and not finding:
            return None
        shape = self._lab.sketch.tiles.shape
        codes = mask_of(touched or (), shape).astype(np.uint8)
        if finding and len(finding.area) <= MOST_FILLED_TILES:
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
            art = scenery.art if scenery.shows_art else None
            scenery.painter.draw(camera, sheets, art, scenery.glow_strength)
            self._aim()
            self._marks.draw(pane)
            self._canvas.begin(self.width, self.height)
            self._name_warps()
            if not lab.shows_side_view:
                self._letter_pins()
            self._aim()
            self._marks.draw_walkers()
            self._marks.draw_cursor(self._pointer)

    def _aim(self) -> None:
        camera = self._lab.camera
        tile_size = min(camera.tile_size, LARGEST_MARK)
        self._canvas.pen.aim(camera.size, camera.centre, camera.scale, tile_size)

    def _name_warps(self) -> None:
        """Beside each, where it leads, if there is room."""
        camera, canvas = self._lab.camera, self._canvas
        arrivals, warps = self._lab.review.arrivals, self._lab.review.crossings.warps
        taken: list[arcade.Rect] = []
        for warp in sorted(warps, key=lambda warp: warp.state != "broken"):
            x, y = camera.point_of(warp.cell)
            name = shorten(PurePath(warp.to_level or "nowhere").stem, 130, theme.SMALL)
            width, below = measure(name, theme.SMALL) + 10, max(camera.tile_size / 2, 6) + 11
            is_above = y + below + 8 > self.height or camera.cell_at((x, y + below)) in arrivals
            box = arcade.XYWH(
                min(max(x, width / 2), self.width - width / 2),
                y - below if is_above else y + below,
                *(width, 16),
            )
            is_in_view = 0 < x < self.width and 0 < y < self.height
            if is_in_view and len(taken) < MOST_NAMES and not any(map(box.overlaps, taken)):
                taken.append(box)
                canvas.box(*box.lbwh, marks.WARPS[warp.state].colour, 4)
                canvas.text(name, box.x, box.y, PAPER, size=theme.SMALL, align="center")

    def _letter_pins(self) -> None:
        camera, trip = self._lab.camera, self._lab.trip
        size = theme.LARGE if camera.tile_size > 34 else theme.NORMAL
        for letter, cell in (("S", trip.start), ("G", trip.goal))[trip.start == trip.goal :]:
            x, y = camera.point_of(trip.middle(cell))
            self._canvas.text(letter, x, y, PAPER, size=size, bold=True, align="center")
