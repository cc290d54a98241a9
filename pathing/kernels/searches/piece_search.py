"""A rough A* over pieces, from the goal. It needs nothing prepared, and labels chunks as it goes.

A step between two pieces costs the distance between their centres at their tiles' mean cost.
"""

import cython

from ..base.board import Board
from ..base.estimate import Estimate
from ..base.frontier import Frontier
from ..base.job import Budget
from ..base.native import Flag, Index, Void, Word, whole
from ..base.storage import NEXT, Records
from ..base.units import ESTIMATE_CAP, NOWHERE, plus
from ..guides.pieces import (
    CENTRE,
    EDGE_END,
    EDGE_UNITS,
    FIRST_TOUCH,
    PIECE_FIELDS,
    SEARCH_MARK,
    SEARCH_NEXT,
    SEARCH_UNITS,
    TILE_UNITS,
    TOUCHES_LISTED,
    Pieces,
)

HASTE = cython.declare(cython.double, 1.5)  # the heuristic's weight


@cython.final
@cython.cclass
class PieceSearch:
    """Its state lies in the pieces' records, so there is one to a `Pieces`."""

    pieces: Pieces
    records: Records
    board: Board
    frontier: Frontier
    estimate: Estimate
    start: Index
    goal: Index
    revision: Index  # of the pieces, when it began
    reached_mark: Word  # a closed piece has the next one

    def __init__(self, pieces: Pieces) -> None:
        self.pieces = pieces
        self.records = pieces.records
        self.board = pieces.board
        self.frontier = Frontier()
        self.estimate = Estimate()
        self.estimate.aim(self.board, 0, True)
        self.start = self.goal = self.revision = NOWHERE
        self.reached_mark = 0

    @cython.cfunc
    @cython.nogil
    def is_outdated(self) -> Flag:
        return self.revision != self.pieces.revision

    @cython.cfunc
    @cython.nogil
    def aim(self, start: Index, goal: Index, budget: Budget) -> Void:
        """For the same goal as before, the search just carries on."""
        self.start = start
        if goal != self.goal or self.is_outdated():
            self.goal = goal
            self.revision = self.pieces.revision
            self.reached_mark += 2
            self.frontier.reset(self.board.census.step_bits() + 4)
            self.estimate.move_target(start, HASTE)
            piece: Index = self.pieces.piece_at(goal, budget)
            if piece:
                self.reach(piece, 0, 0)

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        wanted: Index = self.pieces.piece_at(self.start, budget)
        while wanted and self.frontier.size and not self.is_closed(wanted):
            piece: Index = self.frontier.peek() * PIECE_FIELDS
            if not self.prepare_chunk(self.records.get(piece, CENTRE), budget):
                return False
            self.frontier.pop()
            # Labelling may have put another piece in its place.
            if self.records.get(piece, SEARCH_MARK) == self.reached_mark:
                self.records.put(piece, SEARCH_MARK, self.reached_mark + 1)
                self.expand(piece, budget)
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def is_closed(self, piece: Index) -> Flag:
        return self.records.get(piece, SEARCH_MARK) == self.reached_mark + 1

    @cython.cfunc
    @cython.nogil
    def prepare_chunk(self, tile: Index, budget: Budget) -> Flag:
        chunk: Index = self.pieces.chunk_of(tile)
        number: Index
        if budget.left <= 0:
            return False
        if not self.pieces.known[chunk] & TOUCHES_LISTED:
            for number in range(9):
                if self.pieces.chunk_beside(chunk, number) >= 0:
                    if budget.left <= 0:
                        return False
                    self.pieces.label(self.pieces.chunk_beside(chunk, number), budget)
            self.pieces.list_touches(chunk, budget)
        return True

    @cython.cfunc
    @cython.nogil
    def expand(self, piece: Index, budget: Budget) -> Void:
        budget.left -= 2
        touch: Index = self.records.get(piece, FIRST_TOUCH)
        while touch:
            other: Index = self.pieces.edges.get(touch, EDGE_END)
            units: Word = self.pieces.edges.get(touch, EDGE_UNITS)
            if units:
                other = self.pieces.piece_at(other, budget)
            if other and not self.is_closed(other):
                if units:
                    units += self.records.get(piece, TILE_UNITS) * (self.pieces.side >> 1)
                else:
                    units = self.units_between(piece, other)
                self.reach(other, plus(self.records.get(piece, SEARCH_UNITS), units), piece)
            touch = self.pieces.edges.get(touch, NEXT)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def units_between(self, piece: Index, other: Index) -> Word:
        tiles: float = self.board.lattice.span(
            self.records.get(piece, CENTRE), self.records.get(other, CENTRE)
        )
        both: Word = self.records.get(piece, TILE_UNITS) + self.records.get(other, TILE_UNITS)
        return whole(min(tiles * both / 2, 1.0 * ESTIMATE_CAP))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def reach(self, piece: Index, units: Word, following: Index) -> Void:
        is_new: Flag = self.records.get(piece, SEARCH_MARK) != self.reached_mark
        if is_new or units < self.records.get(piece, SEARCH_UNITS):
            self.records.put(piece, SEARCH_MARK, self.reached_mark)
            self.records.put(piece, SEARCH_UNITS, units)
            self.records.put(piece, SEARCH_NEXT, following)
            ahead: Word = self.estimate.at_tile(self.records.get(piece, CENTRE))
            self.frontier.push(units + ahead, 0, piece // PIECE_FIELDS)

    @cython.cfunc
    @cython.nogil
    def tile_ahead(self, reach: Index) -> Index:
        """The goal, or the first centre on the way that is so far off; negative with no way."""
        piece: Index = self.pieces.piece_of[self.start]
        if not piece or not self.is_closed(piece):
            return NOWHERE
        for _ in range(reach):
            piece = self.records.get(piece, SEARCH_NEXT)
            if not piece or not self.records.get(piece, SEARCH_NEXT):
                return self.goal
            centre: Index = self.records.get(piece, CENTRE)
            if not self.is_closed(piece):
                return NOWHERE
            if self.board.lattice.king_steps(self.start, centre) >= reach:
                break
        return self.records.get(piece, CENTRE)
