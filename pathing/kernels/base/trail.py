"""A found path in compact form, and an agent's place on one."""

from __future__ import annotations

import cython

from .board import Board
from .lattice import Lattice
from .native import Doubles, Flag, Halves, Index, Word, cells_of, doubles_of, halves_of
from .storage import Stack
from .units import INFINITE, NOWHERE, gap


@cython.final
@cython.no_gc
@cython.cclass
class Trail:
    """Tiles, each with the true cost from there to the end. Never changed, so tails share it."""

    lattice = cython.declare(Lattice, visibility="readonly")
    length = cython.declare(Index, visibility="readonly")
    tiles: Halves
    remaining: Doubles
    tile_buffer: bytearray
    cost_buffer: bytearray

    @cython.cfunc
    def lay(self, board: Board, tiles: Stack, reverse: Flag) -> None:
        self.lattice = board.lattice
        self.length = tiles.size
        self.tile_buffer = bytearray(4 * tiles.size)
        self.cost_buffer = bytearray(8 * tiles.size)
        self.tiles = halves_of(self.tile_buffer)
        self.remaining = doubles_of(self.cost_buffer)
        last: Index = tiles.size - 1
        position: Index
        for position in range(tiles.size):
            self.tiles[position] = tiles.items[last - position if reverse else position]
        # Where all tiles cost the same, there is no need to fetch each one from memory.
        is_even: Flag = board.census.is_uniform() and not (board.is_rounded or board.links.count)
        even_cost: float = board.census.cheapest()
        cost: float = 0
        for position in range(last, 0, -1):
            source: Index = self.tiles[position - 1]
            if is_even:
                distance: Index = gap(source, self.tiles[position])
                is_diagonal: Index = (distance != 1) & (distance != self.lattice.stride)
                cost += even_cost * self.lattice.length[4 * is_diagonal]
            else:
                cost += board.step_cost(source, self.tiles[position])
            self.remaining[position - 1] = cost

    def cells(self, first: Index) -> tuple[tuple[int, int], ...]:
        return cells_of(self.tiles, first, self.length, self.lattice.stride)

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

    def legal_part(self, board: Board, first: Index) -> Trail:
        """The steps from `first` up to the first that is illegal now, at today's costs."""
        tiles: Stack = Stack()
        tiles.push(self.tiles[first])
        position: Index
        for position in range(first + 1, self.length):
            if board.step_cost(self.tiles[position - 1], self.tiles[position]) == INFINITE:
                break
            tiles.push(self.tiles[position])
        return trail_over(board, tiles, False)


@cython.cfunc
def trail_over(board: Board, tiles: Stack, reverse: Flag) -> Trail:
    trail: Trail = Trail.__new__(Trail)
    trail.lay(board, tiles, reverse)
    return trail


@cython.final
@cython.cclass
class Bookmark:
    """Where an agent stands, and which tree last vouched for the trail ahead of it."""

    tile = cython.declare(Index, visibility="public")
    trail: Trail | None = cython.declare(Trail, visibility="readonly")
    position = cython.declare(Index, visibility="readonly")
    tree_number = cython.declare(Index, visibility="readonly")
    stamp: Word  # the trail was the tree's own branch at this stamp; 0 if it was not

    def __init__(self, tile: Index) -> None:
        self.tile = tile
        self.tree_number = 0
        self.follow(None, 0)

    @cython.ccall
    def follow(self, trail: Trail | None, position: Index) -> None:
        self.trail = trail
        self.position = position
        self.stamp = 0

    def advance_to(self, tile: Index) -> bool:
        """Move to `tile`, and tell whether it lies ahead on the trail."""
        self.tile = tile
        position: Index = (
            NOWHERE if self.trail is None else self.trail.position_of(tile, self.position)
        )
        if position >= 0:
            self.position = position
        return position >= 0

    def next_cell(self, board: Board) -> tuple[int, int] | None:
        if self.trail is None or self.position + 1 >= self.trail.length:
            return None
        following: Index = self.trail.tiles[self.position + 1]
        if board.step_cost(self.tile, following) == INFINITE:
            return None
        return following % board.lattice.stride, following // board.lattice.stride
