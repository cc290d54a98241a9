"""The shape of a grid: how tiles are numbered, which are neighbours, and how far apart they lie.

A tile is y * stride + x. A hexagon's six neighbours are among a square's eight, so one set of
directions serves both: east, south, west, north, then diagonal 4 + i between i and the next.
The opposite of any direction is direction ^ 2.
"""

import cython
import numpy as np

from .native import Doubles, Flag, Index, Indexes, Word, doubles_of, indexes_of, square_root
from .units import UNITS, gap

DIRECTIONS = ((1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1))
"""The eight steps, as (x, y), in the order of the bits of `Grid.steps`."""
NO_DIRECTION = cython.declare(Index, 8)

# How many of the two ways round a diagonal must be open; three rules diagonals out.
WAYS_ROUND = {"square4": 3, "square8": 2, "square8-cut": 1, "square8-squeeze": 0}


@cython.final
@cython.cclass
class Lattice:
    width = cython.declare(Index, visibility="readonly")
    height = cython.declare(Index, visibility="readonly")
    stride = cython.declare(Index, visibility="readonly")
    tiles = cython.declare(Index, visibility="readonly")
    is_hex = cython.declare(Flag, visibility="readonly")
    ways_round: Index
    shifts_columns: Flag
    shifted_parity: Index
    step_x: Indexes
    step_y: Indexes
    offset: Indexes
    directions: Indexes  # by 3 * (y + 1) + x + 1 of the step
    length: Doubles
    unit_length: Doubles
    buffers: object

    def __init__(self, width: Index, height: Index, moves: str, diagonal_cost: float) -> None:
        self.width = width
        self.height = height
        # Three columns keep the eight offsets distinct. Rows a power of two apart would
        # compete for the same lines of the processor's cache.
        self.stride = width + 8 if width < 3 or width % 64 == 0 else width
        self.tiles = self.stride * height
        self.is_hex = moves.startswith("hex")
        self.ways_round = WAYS_ROUND.get(moves, 0)
        self.shifts_columns = moves.endswith("-q")
        self.shifted_parity = "odd" in moves
        step_x, step_y = np.array(DIRECTIONS, np.int64).T.copy()
        offset = step_y * self.stride + step_x
        directions = np.full(9, NO_DIRECTION, np.int64)
        directions[3 * step_y + step_x + 4] = range(8)
        length = np.repeat([1.0, 1.0 if self.is_hex else diagonal_cost], 4)
        unit_length = length * UNITS
        self.buffers = step_x, step_y, offset, directions, length, unit_length
        self.step_x = indexes_of(step_x)
        self.step_y = indexes_of(step_y)
        self.offset = indexes_of(offset)
        self.directions = indexes_of(directions)
        self.length = doubles_of(length)
        self.unit_length = doubles_of(unit_length)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def contains(self, x: Index, y: Index) -> Flag:
        return 0 <= x < self.width and 0 <= y < self.height

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def direction_between(self, tile: Index, other: Index) -> Index:
        """The direction with that offset. Only a step mask tells if it leaves the map."""
        step_y: Index = (other - tile > 1) - (other - tile < -1)
        step_x: Index = other - tile - step_y * self.stride
        return self.directions[3 * step_y + step_x + 4] if -1 <= step_x <= 1 else NO_DIRECTION

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_shifted(self, x: Index, y: Index) -> Index:
        return self.hex_line(x, y) & 1 == self.shifted_parity

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def hex_line(self, x: Index, y: Index) -> Index:
        """Which of the staggered lines a hexagon is in."""
        return x if self.shifts_columns else y

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def hex_place(self, x: Index, y: Index) -> Index:
        """Where along its line a hexagon is, in half tiles."""
        return 2 * (y if self.shifts_columns else x) + self.is_shifted(x, y)

    @cython.ccall
    @cython.nogil
    def neighbour_mask(self, x: Index, y: Index) -> Word:
        """The directions in which a tile has neighbours, on an endless map."""
        if not self.is_hex:
            return 0xFF
        if self.shifts_columns:
            return 0x3F if self.is_shifted(x, y) else 0xCF
        return 0x9F if self.is_shifted(x, y) else 0x6F

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def hex_steps(self, x: Index, y: Index, to_x: Index, to_y: Index) -> Index:
        lines: Index = gap(self.hex_line(x, y), self.hex_line(to_x, to_y))
        halves: Index = gap(self.hex_place(x, y), self.hex_place(to_x, to_y))
        return lines + (max(halves - lines, 0) >> 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def span_squared(self, x: Index, y: Index, to_x: Index, to_y: Index) -> Index:
        """The squared straight distance between two centres, in half tiles."""
        if not self.is_hex:
            return 4 * ((to_x - x) * (to_x - x) + (to_y - y) * (to_y - y))
        lines: Index = self.hex_line(x, y) - self.hex_line(to_x, to_y)
        halves: Index = self.hex_place(x, y) - self.hex_place(to_x, to_y)
        return halves * halves + 3 * lines * lines

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def span(self, tile: Index, other: Index) -> float:
        stride: Index = self.stride
        squared: Index = self.span_squared(
            tile % stride, tile // stride, other % stride, other // stride
        )
        return square_root(squared) / 2

    @cython.ccall
    @cython.nogil
    @cython.exceptval(check=False)
    def king_steps(self, tile: Index, other: Index) -> Index:
        across: Index = gap(tile % self.stride, other % self.stride)
        return max(across, gap(tile // self.stride, other // self.stride))

    def flatten(self, cell: tuple[int, int]) -> tuple[int, int]:
        """Coordinates in which straight lines are straight, on hexagons too."""
        x, y = cell
        return (self.hex_place(x, y), self.hex_line(x, y)) if self.is_hex else cell
