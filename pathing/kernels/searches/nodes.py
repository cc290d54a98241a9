"""What every search keeps: a cost and a parent for each tile reached, and a frontier of them."""

from typing import Any

import cython

from ..base.board import Board
from ..base.estimate import Estimate
from ..base.frontier import TILE_MASK, Frontier
from ..base.job import Job
from ..base.lattice import Lattice
from ..base.native import (
    Doubles,
    Flag,
    Index,
    Void,
    Word,
    Words,
    check_signals,
    doubles_of,
    prefetch,
)
from ..base.storage import Stack
from ..base.trail import Trail, trail_over
from ..base.units import INFINITE, UNITS, gap, sign
from ..base.workspace import BY_JUMP, CLOSED, PARENT_SHIFT, STAMP_SHIFT, Workspace
from .ranking import Ranking


@cython.cclass
class Nodes(Job):
    board: Board
    lattice: Lattice
    space = cython.declare(Workspace, visibility="readonly")
    frontier: Frontier
    estimate: Estimate
    ranking: Ranking | None  # the order of the frontier; None for cost plus estimate
    nodes: Words
    first_mark: Word  # smaller marks were left by earlier searches
    new_mark: Word
    backward: Flag  # follow steps against their direction
    expanded = cython.declare(Index, visibility="readonly")
    log: Stack | None = cython.declare(Stack, visibility="public")  # tiles expanded, in order

    def __init__(self, board: Board, space: Workspace) -> None:
        Job.__init__(self)
        self.board = board
        self.lattice = board.lattice
        self.space = space
        self.frontier = space.frontier
        self.estimate = space.estimate
        self.estimate.switch_off()
        self.nodes = space.nodes
        self.ranking = self.log = None
        self.backward = False
        self.expanded = 0
        self.clear()

    @cython.final
    @cython.cfunc
    @cython.nogil
    def clear(self) -> Void:
        self.space.begin(self.board.census.step_bits())
        self.first_mark = self.new_mark = self.space.stamp << STAMP_SHIFT

    @cython.final
    @cython.cfunc
    def has_its_space(self) -> Flag:
        return self.first_mark == self.space.first_stamp << STAMP_SHIFT

    def start_log(self, wanted: Flag) -> None:
        self.log = Stack() if wanted else None

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def units_at(self, tile: Index) -> Word:
        """The cost so far, of a tile that is reached."""
        return self.nodes[2 * tile]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def mark_at(self, tile: Index) -> Word:
        return self.nodes[2 * tile + 1]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def set_mark(self, tile: Index, mark: Word) -> Void:
        self.nodes[2 * tile + 1] = mark

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def parent_of(self, tile: Index) -> Index:
        """A root is its own parent."""
        return self.mark_at(tile) >> PARENT_SHIFT & TILE_MASK

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_reached(self, tile: Index) -> Flag:
        return self.mark_at(tile) >= self.first_mark

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_waiting(self, tile: Index) -> Flag:
        return self.is_reached(tile) and self.mark_at(tile) & CLOSED == 0

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_new_or_cheaper(self, tile: Index, cost: Word) -> Word:
        """1 or 0, with no branch to mispredict."""
        is_new: Word = self.mark_at(tile) < self.first_mark
        is_cheaper: Word = cost < self.units_at(tile)
        return is_new | is_cheaper

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_final(self, tile: Index) -> Flag:
        """Whether the ranking forbids improving a tile."""
        if self.ranking is None:
            return False
        return self.is_reached(tile) and self.mark_at(tile) & self.ranking.final_marks != 0

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def improves(self, tile: Index, cost: Word) -> Flag:
        return self.is_new_or_cheaper(tile, cost) != 0 and not self.is_final(tile)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def record(self, tile: Index, cost: Word, parent: Index, flags: Word) -> Void:
        self.nodes[2 * tile] = cost
        self.set_mark(tile, self.new_mark | parent << PARENT_SHIFT | flags)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    def close(self, tile: Index) -> Void:
        self.set_mark(tile, self.mark_at(tile) | CLOSED)
        self.expanded += 1
        if self.log is not None:
            self.log.push(tile)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    def enqueue(self, tile: Index, x: Index, y: Index) -> Void:
        if self.ranking is None:
            self.frontier.push(self.units_at(tile) + self.estimate.at(tile, x, y), 0, tile)
        else:
            key: Word = self.ranking.rank(tile, x, y, self.units_at(tile))
            if self.ranking.events is not None:
                self.ranking.events.push(self.parent_of(tile))
                self.ranking.events.push(self.expanded)
            self.enqueue_ranked(tile, key, self.ranking.tie)

    @cython.cfunc
    @cython.nogil
    def enqueue_ranked(self, tile: Index, key: Word, tie: Word) -> Void:
        self.frontier.push(key, tie, tile)

    @cython.final
    @cython.cfunc
    @cython.nogil
    def reach_tile(self, tile: Index, cost: Word, parent: Index, flags: Word) -> Void:
        if self.improves(tile, cost):
            self.record(tile, cost, parent, flags)
            self.enqueue(tile, tile % self.lattice.stride, tile // self.lattice.stride)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    def expect(self, tile: Index) -> Void:
        """Start loading a tile beyond the frontier. It may be off the map, as nothing is read."""
        prefetch(self.nodes, 2 * tile)
        prefetch(self.board.cost, tile)
        prefetch(self.board.exits, tile)
        self.estimate.expect(tile)

    @cython.final
    @cython.cfunc
    def branch(self, tile: Index, most_steps: Index) -> Trail:
        tiles: Stack = self.space.scratch
        tiles.size = 0
        self.write_branch(tile, most_steps, tiles)
        return trail_over(self.board, tiles, 0, tiles.size)

    @cython.final
    @cython.cfunc
    @cython.nogil
    def write_branch(self, tile: Index, most_steps: Index, tiles: Stack) -> Void:
        """Add the tiles between a reached one and its root, in walking order."""
        first: Index = tiles.size
        tiles.push(tile)
        parent: Index = self.parent_of(tile)
        # A tree that has not yet heard of a removed link can have a loose end, or even a loop.
        while parent != tile and self.is_reached(parent) and tiles.size - first <= most_steps:
            if self.mark_at(tile) & BY_JUMP:
                self.fill_jump(tile, parent, tiles)
            else:
                tiles.push(parent)
            tile = parent
            parent = self.parent_of(tile)
        if not self.backward:
            tiles.reverse_from(first)

    @cython.cfunc
    @cython.nogil
    def fill_jump(self, tile: Index, parent: Index, tiles: Stack) -> Void:
        """Add the tiles back to `parent`. From there, a jump runs diagonally, then straight."""
        stride: Index = self.lattice.stride
        across: Index = parent % stride - tile % stride
        down: Index = parent // stride - tile // stride
        diagonals: Index = min(gap(across, 0), gap(down, 0))
        straight: Index = sign(across) if gap(across, 0) > diagonals else sign(down) * stride
        for _ in range(gap(gap(across, 0), gap(down, 0))):
            tile += straight
            tiles.push(tile)
        for _ in range(diagonals):
            tile += sign(across) + sign(down) * stride
            tiles.push(tile)

    def cost_of(self, tile: Index) -> float:
        return self.units_at(tile) / UNITS if self.is_reached(tile) else INFINITE

    def logged_tiles(self) -> list[int]:
        return [] if self.log is None else self.log.to_list()

    def write_costs(self, out: Any) -> float:
        """Fill a [y, x] array of doubles, with infinity where unreached; return the dearest."""
        costs: Doubles = doubles_of(out)
        width: Index = self.lattice.width
        dearest: Word = 0
        x: Index
        y: Index
        for y in range(self.lattice.height):
            check_signals()
            for x in range(width):
                tile: Index = y * self.lattice.stride + x
                costs[y * width + x] = INFINITE
                if self.is_reached(tile):
                    costs[y * width + x] = self.units_at(tile) / UNITS
                    dearest = max(dearest, self.units_at(tile))
        return dearest / UNITS
