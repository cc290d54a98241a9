"""Where a grid's cells lie in the picture of its map."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

_Number = TypeVar("_Number", float, NDArray[np.float64])
_Whole = TypeVar("_Whole", int, NDArray[np.intp])


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The shape and size of tiles, in pixels as Tiled draws them: x to the right, y down.

    `orientation` is "orthogonal", "isometric" or one of the four hex move rules. `hex_side` is
    the length of a hex's two sides that run along an axis. `origin` is the centre of cell
    (0, 0). `first_tile` is what Tiled calls that cell: (0, 0), except on infinite and staggered
    maps. A staggered map is isometric, with a `stagger` such as "odd-r" that says how Tiled
    numbers it, and `stagger_size` tiles by that numbering unless it is infinite.
    """

    orientation: str = "orthogonal"
    tile_width: float = 32
    tile_height: float = 32
    hex_side: float = 0
    origin: tuple[float, float] = (16, 16)
    first_tile: tuple[int, int] = (0, 0)
    stagger: str = ""
    stagger_size: tuple[int, int] | None = None

    @classmethod
    def regular(cls, moves: str, tile_size: float = 32) -> Layout:
        """Squares or regular hexes to suit a move rule, with centres `tile_size` apart."""
        width = height = tile_size
        if not moves.startswith("hex"):
            return cls(tile_width=width, tile_height=height, origin=(width / 2, height / 2))
        side = tile_size / math.sqrt(3)
        first_shift = tile_size / 2 if "even" in moves else 0
        if moves.endswith("r"):
            height, origin = 2 * side, (tile_size / 2 + first_shift, side)
        else:
            width, origin = 2 * side, (side, tile_size / 2 + first_shift)
        return cls(
            orientation=moves, tile_width=width, tile_height=height, hex_side=side, origin=origin
        )

    def centre(self, cell: tuple[_Number, _Number]) -> tuple[_Number, _Number]:
        """The pixel at the centre of a cell. Takes a pair of arrays too."""
        x, y = cell
        left, top = self.origin
        across, down = self._pitch
        if self.orientation == "orthogonal":
            return left + x * across, top + y * down
        if self.orientation == "isometric":
            return left + (x - y) * across / 2, top + (x + y) * down / 2
        shift = 0.5 if "odd" in self.orientation else -0.5
        if self.orientation.endswith("r"):
            return left + (x + shift * (y % 2)) * across, top + y * down
        return left + x * across, top + (y + shift * (x % 2)) * down

    def cell_at(self, pixel: tuple[float, float]) -> tuple[int, int]:
        """The cell under a pixel, which may be off the map."""
        x, y = self._in_cells(pixel)
        column, row = math.floor(x + 0.5), math.floor(y + 0.5)
        if not self.orientation.startswith("hex"):
            return column, row
        around = [(column + dx, row + dy) for dy in (1, 0, -1) for dx in (1, 0, -1)]
        return min(around, key=lambda cell: self._hex_radius(cell, pixel))

    def outline(self, cell: tuple[int, int]) -> tuple[tuple[float, float], ...]:
        """The corners of a cell in pixels, clockwise."""
        dx, dy, side = self.tile_width / 2, self.tile_height / 2, self.hex_side / 2
        corners: tuple[tuple[float, float], ...]
        if self.orientation == "orthogonal":
            corners = (-dx, -dy), (dx, -dy), (dx, dy), (-dx, dy)
        elif self.orientation == "isometric":
            corners = (0, -dy), (dx, 0), (0, dy), (-dx, 0)
        elif self.orientation.endswith("r"):
            corners = (0, -dy), (dx, -side), (dx, side), (0, dy), (-dx, side), (-dx, -side)
        else:
            corners = (-side, -dy), (side, -dy), (dx, 0), (side, dy), (-side, dy), (-dx, 0)
        x, y = self.centre(cell)
        return tuple((x + right, y + below) for right, below in corners)

    def tile_of(self, cell: tuple[_Whole, _Whole]) -> tuple[_Whole, _Whole]:
        """The column and row that Tiled gives a cell. Takes a pair of arrays too."""
        left, top = self._along_axes(self.first_tile)
        x, y = cell[0] + left, cell[1] + top
        if not self.stagger:
            return x, y
        across, down = x - y, x + y
        if self.stagger.endswith("r"):
            return (across - self._shift * (down % 2)) // 2, down
        return across, (down - self._shift * (across % 2)) // 2

    def cell_of(self, tile: tuple[_Whole, _Whole]) -> tuple[_Whole, _Whole]:
        """The inverse of `tile_of`."""
        (x, y), (left, top) = self._along_axes(tile), self._along_axes(self.first_tile)
        return x - left, y - top

    def shown(self, cell: tuple[int, int]) -> tuple[int, int]:
        """A cell as the commands print it: itself, or on a staggered map Tiled's tile."""
        return self.tile_of(cell) if self.stagger else cell

    def from_shown(self, shown: tuple[int, int]) -> tuple[int, int]:
        """The inverse of `shown`."""
        return self.cell_of(shown) if self.stagger else shown

    def label(self, cell: tuple[int, int]) -> str:
        """`shown` as text, as in "3,14"."""
        return "{},{}".format(*self.shown(cell))

    def _covers(self, x: Any, y: Any) -> Any:
        """False for the cells that only square off the grid of a staggered map."""
        if self.stagger_size is None:
            return True
        (column, row), (width, height) = self.tile_of((x, y)), self.stagger_size
        return (column >= 0) & (row >= 0) & (column < width) & (row < height)

    def _along_axes(self, tile: tuple[_Whole, _Whole]) -> tuple[_Whole, _Whole]:
        """From Tiled's zigzag numbers to ones that run along the diamonds' sides."""
        if not self.stagger:
            return tile
        across, down = tile  # in half tiles, once the one that zigzags is doubled
        if self.stagger.endswith("r"):
            across = 2 * across + self._shift * (down % 2)
        else:
            down = 2 * down + self._shift * (across % 2)
        return (down + across) // 2, (down - across) // 2

    @property
    def _shift(self) -> int:
        return 1 if "odd" in self.stagger else -1

    @property
    def _pitch(self) -> tuple[float, float]:
        """Pixels from one column to the next, and from one row to the next."""
        if not self.orientation.startswith("hex"):
            return self.tile_width, self.tile_height
        if self.orientation.endswith("r"):
            return self.tile_width, (self.tile_height + self.hex_side) / 2
        return (self.tile_width + self.hex_side) / 2, self.tile_height

    def _in_cells(self, pixel: tuple[_Number, _Number]) -> tuple[_Number, _Number]:
        """The inverse of `centre`, unrounded; on hexes it is off by up to half a cell."""
        across, down = self._pitch
        x, y = (pixel[0] - self.origin[0]) / across, (pixel[1] - self.origin[1]) / down
        return (y + x, y - x) if self.orientation == "isometric" else (x, y)

    def _hex_radius(self, cell: tuple[int, int], pixel: tuple[float, float]) -> float:
        """By how much the hex must be scaled to reach the pixel: at most 1 inside it."""
        x, y = self.centre(cell)
        flat, pointed = abs(pixel[0] - x) / self.tile_width, abs(pixel[1] - y) / self.tile_height
        slope = 1 - self.hex_side / self.tile_height
        if self.orientation.endswith("q"):
            flat, pointed, slope = pointed, flat, 1 - self.hex_side / self.tile_width
        return 2 * max(flat, pointed + slope * flat)
