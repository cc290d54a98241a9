"""A found path in compact form."""

from __future__ import annotations

import cython

from .area import Area
from .board import Board
from .lattice import Lattice
from .native import Doubles, Flag, Halves, Index, Word, cells_of, doubles_of, halves_of
from .storage import Stack
from .units import INFINITE, NEVER, NOWHERE, gap, plus


@cython.final
@cython.no_gc
@cython.cclass
class Trail:
    """Tiles, each with the true cost from there to the end. Never changed, so tails share it."""

    lattice = cython.declare(Lattice, visibility="readonly")
    length = cython.declare(Index, visibility="readonly")
    may_have_links: Flag
    tiles: Halves
    remaining: Doubles
    tile_buffer: bytearray
    cost_buffer: bytearray

    @cython.cfunc
    def lay(self, board: Board, tiles: Stack, first: Index, length: Index) -> None:
        self.lattice = board.lattice
        self.length = length
        self.may_have_links = board.links.count > 0
        self.tile_buffer = bytearray(4 * length)
        self.cost_buffer = bytearray(8 * length)
        self.tiles = halves_of(self.tile_buffer)
        self.remaining = doubles_of(self.cost_buffer)
        position: Index
        for position in range(length):
            self.tiles[position] = tiles.items[first + position]
        # Where all tiles cost the same, there is no need to fetch each one from memory.
        is_even: Flag = board.census.is_uniform() and not (board.is_rounded or board.links.count)
        even_cost: float = board.census.cheapest()
        cost: float = 0
        for position in range(length - 1, 0, -1):
            source: Index = self.tiles[position - 1]
            if is_even:
                distance: Index = gap(source, self.tiles[position])
                is_diagonal: Index = (distance != 1) & (distance != self.lattice.stride)
                cost += even_cost * self.lattice.length[4 * is_diagonal]
            else:
                cost += board.step_cost(source, self.tiles[position])
            self.remaining[position - 1] = cost

    @cython.ccall
    def cells(self, first: Index, most: Index = 1 << 30) -> tuple[tuple[int, int], ...]:
        end: Index = first + min(most, self.length - first)
        return cells_of(self.tiles, first, end, self.lattice.stride)

    def cost_from(self, position: Index) -> float:
        return self.remaining[position]

    def tile_at(self, position: Index) -> int:
        return self.tiles[position]

    @cython.ccall
    def position_of(self, tile: Index, first: Index) -> Index:
        """Where `tile` is, looking from `first` on; negative if nowhere."""
        position: Index
        for position in range(first, self.length):
            if self.tiles[position] == tile:
                return position
        return NOWHERE

    @cython.ccall
    def is_intact(self, board: Board, first: Index) -> Flag:
        """Whether every step from `first` on is still legal, at the cost it had."""
        cost: float = 0
        position: Index
        for position in range(self.length - 1, first, -1):
            cost += board.step_cost(self.tiles[position - 1], self.tiles[position])
            if abs(cost - self.remaining[position - 1]) > cost * 1e-13 or cost == INFINITE:
                return False
        return board.is_open(self.tiles[first])

    @cython.cfunc
    def units_from(self, board: Board, first: Index) -> Word:
        """What a search would count for the steps from `first` on now; NEVER if one is illegal."""
        units: Word = 0
        position: Index
        for position in range(first + 1, self.length):
            step: Word = board.step_units(self.tiles[position - 1], self.tiles[position])
            if step == NEVER:
                return NEVER
            units = plus(units, step)
        return units

    @cython.cfunc
    def legal_steps(self, board: Board, first: Index, most: Index) -> Index:
        """How many steps from `first` on can be taken now, counting up to `most`."""
        steps: Index = 0
        while steps < min(most, self.length - first - 1):
            if board.step_units(self.tiles[first + steps], self.tiles[first + steps + 1]) == NEVER:
                break
            steps += 1
        return steps

    @cython.cfunc
    def touches(self, area: Area, first: Index) -> Flag:
        """Whether any tile from `first` on lies in the area."""
        stride: Index = self.lattice.stride
        position: Index = first
        while position < self.length:
            tile: Index = self.tiles[position]
            away: Index = area.king_steps_from(tile % stride, tile // stride)
            if away == 0:
                return True
            position += 1 if self.may_have_links else away
        return False

    @cython.cfunc
    def ends_like(self, first: Index, other: Trail) -> Flag:
        """Whether the tiles from `first` on are all of another trail's."""
        if self is other or self.length - first != other.length:
            return self is other and first == 0
        position: Index
        for position in range(other.length):
            if self.tiles[first + position] != other.tiles[position]:
                return False
        return True

    @cython.cfunc
    @cython.inline
    def end(self) -> Index:
        return self.tiles[self.length - 1]


@cython.cfunc
def trail_over(board: Board, tiles: Stack, first: Index, length: Index) -> Trail:
    """From that many tiles on a stack, in walking order."""
    trail: Trail = Trail.__new__(Trail)
    trail.lay(board, tiles, first, length)
    return trail


def trail_through(board: Board, tiles: list[int]) -> Trail:
    """For a search in another extension. Each tile must be a step or a link from the last."""
    stack: Stack = Stack()
    for tile in tiles:
        stack.push(tile)
    return trail_over(board, stack, 0, stack.size)
