"""The ground in view, kept as a picture. Painting it all each frame is too slow without a GPU."""

import math

import arcade
import numpy as np
from arcade.gl import BufferDescription, Program

from pathing import Cell

TILES = 35, 21  # more than a view holds
_NO_CELL = -(10**6)


class Canvas:
    """It wraps round at its edges, so as the view moves only the new tiles are painted."""

    def __init__(self, painter: Program, tile_pixels: int) -> None:
        self.tile_pixels = tile_pixels
        self._context = context = arcade.get_window().ctx
        self.texture = context.texture((TILES[0] * tile_pixels, TILES[1] * tile_pixels))
        self._target = context.framebuffer(color_attachments=[self.texture])
        self._painter = painter
        self._slots = np.stack(np.meshgrid(*map(np.arange, TILES)), 2)
        self._cells = np.full_like(self._slots, _NO_CELL)
        self._jobs = context.buffer(reserve=self._slots.size * 2 * 4, usage="stream")
        layout = BufferDescription(self._jobs, "2f 2f", ["cell", "slot"], instanced=True)
        self._geometry = context.geometry([layout], mode=context.TRIANGLE_STRIP)

    def spoil(self, cell: Cell) -> None:
        """Have a tile painted again, with the neighbours that it shades."""
        self._cells[(abs(self._cells - cell) <= 1).all(2)] = _NO_CELL

    def cover(self, left: float, top: float) -> None:
        """Paint what is missing from the view with this corner, in tiles."""
        first = math.floor(left) - 1, math.floor(top) - 1
        wanted = (self._slots - first) % TILES + first
        stale = (wanted != self._cells).any(2)
        self._cells[:] = wanted
        if stale.any():
            jobs = np.concatenate([wanted[stale], self._slots[stale]], 1, dtype=np.float32)
            self._jobs.write(jobs.tobytes())
            with self._target.activate(), self._context.enabled_only():
                self._geometry.render(self._painter, vertices=4, instances=len(jobs))
