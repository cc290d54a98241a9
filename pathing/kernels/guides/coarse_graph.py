"""The coarse grid's edges: true costs from each piece's centre to the centres around it.

A survey is a Dijkstra search within the three by three chunks around one piece.
"""

import cython
import numpy as np

from ..base.board import Board
from ..base.frontier import Frontier
from ..base.job import Budget, Job
from ..base.lattice import Lattice
from ..base.native import Flag, Index, Void, Word, Words, lowest_bit, whole, words_of
from ..base.storage import NEXT
from ..base.units import NEVER, UNITS, plus
from .pieces import (
    ARCS_CURRENT,
    CENTRE,
    EDGE_CHUNKS,
    EDGE_END,
    EDGE_UNITS,
    FIRST_ARC,
    IS_SURVEYED,
    Pieces,
)

# An arc's EDGE_CHUNKS has a bit for each of the nine chunks that it passes through, and this one
# if it ends in a link. Such an arc ends at the link's far end, and others end at a centre.
ENDS_IN_LINK = cython.declare(Word, 0x200)
# Flags of a tile in the window, beside the chunks on the way to it.
IS_CENTRE = cython.declare(Word, 0x400)
SURVEYED = cython.declare(Word, 0x800)
CHUNK_BITS = cython.declare(Word, 0x1FF)


@cython.final
@cython.cclass
class CoarseGraph(Job):
    """`run` surveys every piece; `survey` does one, for a search that needs it now."""

    pieces: Pieces
    board: Board
    lattice: Lattice
    frontier: Frontier
    # The survey under way. Its window has a border that is never entered.
    piece: Index
    chunk: Index
    left: Index
    top: Index
    pitch: Index
    spots: Words  # two words each: cost, then flags
    own_chunk: Words  # the bit of each spot's chunk
    blank: Words
    centres_left: Index
    sweep: Index
    sweep_revision: Index
    buffers: object

    def __init__(self, pieces: Pieces) -> None:
        Job.__init__(self, True)
        self.pieces = pieces
        self.board = pieces.board
        self.lattice = pieces.lattice
        self.frontier = Frontier()
        self.piece = self.chunk = self.sweep = self.sweep_revision = 0
        self.pitch = 3 * pieces.side + 2
        bits = 1 << np.arange(9, dtype=np.uint64).reshape(3, 3)
        own_chunk = np.pad(bits.repeat(pieces.side, 0).repeat(pieces.side, 1), 1)
        blank = np.zeros((self.pitch, self.pitch, 2), np.uint64)
        blank[1:-1, 1:-1, 0] = NEVER
        spots = blank.copy()
        self.buffers = own_chunk, blank, spots
        self.own_chunk = words_of(own_chunk)
        self.blank = words_of(blank)
        self.spots = words_of(spots)

    def share_done(self) -> float:
        return 1.0 * self.sweep / self.pieces.chunks

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        while True:
            # A sweep is finished before edits start another, or edits would starve the far end.
            if self.sweep == self.pieces.chunks:
                if self.sweep_revision == self.pieces.revision:
                    return True
                self.sweep = 0
                self.sweep_revision = self.pieces.revision
            if budget.left <= 0:
                return False
            self.pieces.label(self.sweep, budget)
            piece: Index = self.pieces.first_piece[self.sweep]
            while piece:
                if not self.survey(piece, self.sweep, budget):
                    return False
                piece = self.pieces.following(piece)
            self.sweep += 1
            budget.left -= 1

    @cython.cfunc
    @cython.nogil
    def survey(self, piece: Index, chunk: Index, budget: Budget) -> Flag:
        """Make sure that a piece of a labelled chunk has its arcs."""
        if not self.pieces.known[chunk] & ARCS_CURRENT:
            self.forget_arcs(chunk)
        while not self.pieces.records.get(piece, IS_SURVEYED):
            if budget.left <= 0:
                return False
            if self.piece and self.pieces.known[self.chunk] & ARCS_CURRENT:
                self.explore(budget)  # perhaps for another piece, whose search is paused
            else:
                self.begin(piece, chunk, budget)
        return True

    @cython.cfunc
    @cython.nogil
    def forget_arcs(self, chunk: Index) -> Void:
        piece: Index = self.pieces.first_piece[chunk]
        while piece:
            self.pieces.records.put(piece, IS_SURVEYED, False)
            piece = self.pieces.following(piece)
        self.pieces.learn(chunk, ARCS_CURRENT)
        if chunk == self.chunk:
            self.piece = 0

    @cython.cfunc
    @cython.nogil
    def begin(self, piece: Index, chunk: Index, budget: Budget) -> Void:
        self.piece = piece
        self.chunk = chunk
        self.pieces.edges.release_list(self.pieces.records.get(piece, FIRST_ARC))
        self.pieces.records.put(piece, FIRST_ARC, 0)
        word: Index
        for word in range(2 * self.pitch * self.pitch):
            self.spots[word] = self.blank[word]
        budget.left -= 1 + self.pitch * self.pitch // 64
        middle_row: Index = chunk // self.pieces.columns
        middle_column: Index = chunk % self.pieces.columns
        self.top = (middle_row - 1) * self.pieces.side - 1
        self.left = (middle_column - 1) * self.pieces.side - 1
        self.centres_left = 0
        number: Index
        for number in range(9):
            if self.pieces.chunk_beside(chunk, number) >= 0:
                self.mark_centres(self.pieces.chunk_beside(chunk, number), budget)
        spot: Index = self.spot_of(self.pieces.records.get(piece, CENTRE))
        self.spots[2 * spot] = 0
        self.spots[2 * spot + 1] = self.own_chunk[spot]
        self.centres_left -= 1
        self.frontier.reset(self.board.census.step_bits())
        self.frontier.push(0, 0, spot)

    @cython.cfunc
    @cython.nogil
    def mark_centres(self, chunk: Index, budget: Budget) -> Void:
        self.pieces.label(chunk, budget)
        piece: Index = self.pieces.first_piece[chunk]
        while piece:
            self.spots[2 * self.spot_of(self.pieces.records.get(piece, CENTRE)) + 1] = IS_CENTRE
            self.centres_left += 1
            piece = self.pieces.following(piece)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def spot_of(self, tile: Index) -> Index:
        stride: Index = self.lattice.stride
        return (tile // stride - self.top) * self.pitch + tile % stride - self.left

    @cython.cfunc
    @cython.nogil
    def explore(self, budget: Budget) -> Void:
        while self.frontier.size and (self.centres_left or self.board.links.count):
            if budget.left <= 0:
                break
            spot: Index = self.frontier.pop()
            if not self.spots[2 * spot + 1] & SURVEYED:
                self.spots[2 * spot + 1] |= SURVEYED
                self.expand(spot)
                budget.left -= 1
        else:
            self.pieces.records.put(self.piece, IS_SURVEYED, True)
            self.piece = 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def expand(self, spot: Index) -> Void:
        tile: Index = (self.top + spot // self.pitch) * self.lattice.stride
        tile += self.left + spot % self.pitch
        cost: Word = self.spots[2 * spot]
        chunks: Word = self.spots[2 * spot + 1] & CHUNK_BITS
        if self.spots[2 * spot + 1] & IS_CENTRE:
            self.add_arc(tile, cost, chunks)
            self.centres_left -= 1
        link: Index = self.board.links.first(tile, False)
        while link and self.pieces.piece_of[tile] == self.piece:
            through: Word = plus(cost, self.board.links.units(link))
            self.add_arc(self.board.links.far_end(link), through, chunks | ENDS_IN_LINK)
            link = self.board.links.following(link)
        steps: Word = self.board.exits[tile]
        while steps:
            direction: Index = lowest_bit(steps)
            steps &= steps - 1
            near: Index = spot + self.lattice.step_y[direction] * self.pitch
            near += self.lattice.step_x[direction]
            through = plus(cost, self.board.units(tile + self.lattice.offset[direction], direction))
            if through < self.spots[2 * near]:
                self.spots[2 * near] = through
                self.spots[2 * near + 1] &= IS_CENTRE
                self.spots[2 * near + 1] |= chunks | self.own_chunk[near]
                self.frontier.push(through, 0, near)

    @cython.cfunc
    @cython.nogil
    def add_arc(self, end: Index, units: Word, chunks: Word) -> Void:
        arc: Index = self.pieces.edges.add(self.pieces.records.get(self.piece, FIRST_ARC))
        self.pieces.records.put(self.piece, FIRST_ARC, arc)
        self.pieces.edges.put(arc, EDGE_END, end)
        self.pieces.edges.put(arc, EDGE_UNITS, units)
        self.pieces.edges.put(arc, EDGE_CHUNKS, chunks)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def centre_after(self, arc: Index, budget: Budget) -> Index:
        """The centre that an arc leads to; the arc's own end if that is a wall."""
        end: Index = self.pieces.edges.get(arc, EDGE_END)
        if self.pieces.edges.get(arc, EDGE_CHUNKS) & ENDS_IN_LINK:
            piece: Index = self.pieces.piece_at(end, budget)
            if piece:
                return self.pieces.records.get(piece, CENTRE)
        return end

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def units_to(self, arc: Index, centre: Index) -> Word:
        end: Index = self.pieces.edges.get(arc, EDGE_END)
        units: Word = self.pieces.edges.get(arc, EDGE_UNITS)
        if end == centre:
            return units
        return plus(units, whole(self.lattice.span(end, centre) * self.board.cost[end] * UNITS))

    def arcs(self) -> list[tuple[int, int]]:
        """The centres that each arc joins. Ask only when `run` is done."""
        joined = []
        budget: Budget = Budget()
        chunk: Index
        for chunk in range(self.pieces.chunks):
            piece: Index = self.pieces.first_piece[chunk]
            while piece:
                arc: Index = self.pieces.records.get(piece, FIRST_ARC)
                while arc:
                    centre: Index = self.centre_after(arc, budget)
                    if self.board.is_open(centre):
                        joined.append((self.pieces.records.get(piece, CENTRE), centre))
                    arc = self.pieces.edges.get(arc, NEXT)
                piece = self.pieces.following(piece)
        return joined
