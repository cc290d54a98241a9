"""Inexact search: A* over the coarse grid's arcs picks chunks, and A* over tiles keeps to them.

The tile search is free within that corridor, so paths are drawn to no centre or entrance. They
are dearer than the best only where the corridor itself was the wrong choice. With one-way steps
a corridor may hold no path though one exists; the caller then searches without it.
"""

import cython

from ..base.job import Budget
from ..base.native import Bytes, Flag, Index, Void, Word, bytes_of
from ..base.storage import NEXT, Stack
from ..base.units import NEVER, plus
from ..base.workspace import Workspace
from ..guides.coarse_graph import CoarseGraph
from ..guides.pieces import CENTRE, EDGE_CHUNKS, FIRST_ARC, Pieces
from .astar import Search

WIDE_ENDS = cython.declare(Index, 2)  # in arcs
# Sets of chunks around one, with a bit for each of the three by three.
MIDDLE_CHUNK = cython.declare(Word, 0x10)
ALL_NINE = cython.declare(Word, 0x1FF)


@cython.cfunc
def admit(pieces: Pieces, inside: Bytes, middle: Index, chunk_bits: Word) -> Void:
    bit: Index
    for bit in range(9):
        chunk: Index = pieces.chunk_beside(middle, bit)
        if chunk >= 0 and chunk_bits >> bit & 1:
            inside[chunk] = True


@cython.final
@cython.cclass
class CoarseSearch(Search):
    """Its nodes are the centres of pieces, and the two ends."""

    pieces: Pieces
    graph: CoarseGraph
    last_legs: Stack  # pairs: a centre, and the units from it to the goal

    def __init__(self, graph: CoarseGraph, space: Workspace) -> None:
        Search.__init__(self, graph.board, space)
        self.uses_pieces = True
        self.graph = graph
        self.pieces = graph.pieces
        self.last_legs = Stack()
        self.frontier.reset(self.board.census.step_bits() + 4)

    def join(self, start: Index, first_legs: Stack, goal: Index, last_legs: Stack) -> None:
        """Begin from the true ends. A piece's centre may lie across a swamp from them."""
        self.goal = goal
        self.last_legs = last_legs
        self.record(start, 0, start, 0)
        if self.centre_of(start) == start:
            self.enqueue(start, start % self.lattice.stride, start // self.lattice.stride)
        pair: Index
        for pair in range(0, first_legs.size, 2):
            self.reach_tile(first_legs.items[pair], first_legs.items[pair + 1], start, 0)

    def centre_of(self, tile: Index) -> int:
        piece: Index = self.pieces.piece_at(tile, Budget())
        return self.pieces.records.get(piece, CENTRE) if piece else tile

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        self.estimate.replace_outdated_tables()
        while self.frontier.size and not self.found:
            tile: Index = self.frontier.peek()
            if budget.left <= 0:
                return False
            if self.is_waiting(tile):
                piece: Index = self.pieces.piece_at(tile, budget)
                if piece and not self.graph.survey(piece, self.pieces.chunk_of(tile), budget):
                    return False
            self.visit(self.frontier.pop(), budget)
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def first_arc(self, tile: Index) -> Index:
        piece: Index = self.pieces.piece_of[tile]
        return self.pieces.records.get(piece, FIRST_ARC) if piece else 0

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        arc: Index = self.first_arc(tile)
        while arc:
            centre: Index = self.graph.centre_after(arc, budget)
            units: Word = self.graph.units_to(arc, centre)
            if self.board.is_open(centre):
                self.reach_tile(centre, plus(self.units_at(tile), min(units, NEVER >> 2)), tile, 0)
            arc = self.pieces.edges.get(arc, NEXT)
            budget.left -= 1
        pair: Index
        for pair in range(0, self.last_legs.size, 2):
            if self.last_legs.items[pair] == tile:
                units = plus(self.units_at(tile), self.last_legs.items[pair + 1])
                self.reach_tile(self.goal, units, tile, 0)

    def corridor(self) -> bytearray:
        """A flag for each chunk on the way found, and for those around it near each end."""
        chunks = bytearray(self.pieces.chunks)
        inside: Bytes = bytes_of(chunks)
        budget: Budget = Budget()
        way = [self.goal]
        while self.parent_of(way[-1]) != way[-1]:
            way.append(self.parent_of(way[-1]))
        position: Index
        for position in range(len(way)):
            near_end: Flag = min(position, len(way) - 1 - position) < WIDE_ENDS
            passed: Word = ALL_NINE if near_end else MIDDLE_CHUNK
            arc: Index = self.first_arc(way[position]) if position else 0
            while arc:
                if self.graph.centre_after(arc, budget) == way[position - 1]:
                    passed |= self.pieces.edges.get(arc, EDGE_CHUNKS)
                arc = self.pieces.edges.get(arc, NEXT)
            admit(self.pieces, inside, self.pieces.chunk_of(way[position]), passed)
        return chunks


@cython.cclass
class CorridorSearch(Search):
    pieces: Pieces
    inside: Bytes
    corridor: bytearray

    def __init__(self, pieces: Pieces, space: Workspace, corridor: bytearray) -> None:
        Search.__init__(self, pieces.board, space)
        self.pieces = pieces
        self.corridor = corridor
        self.inside = bytes_of(corridor)

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        if self.inside[self.pieces.chunk_of(tile)]:
            Search.expand(self, tile, budget)


@cython.final
@cython.cclass
class LegSearch(CorridorSearch):
    """Finds the true costs between one end of a path and the centres in the chunks around it."""

    middle: Index

    def __init__(self, pieces: Pieces, space: Workspace, end: Index, is_goal: Flag) -> None:
        CorridorSearch.__init__(self, pieces, space, bytearray(pieces.chunks))
        self.middle = pieces.chunk_of(end)
        admit(pieces, self.inside, self.middle, ALL_NINE)
        self.backward = is_goal
        self.plant(end)

    def legs(self, budget: Budget) -> Stack:
        """Pairs: a centre, and its units."""
        legs: Stack = Stack()
        bit: Index
        for bit in range(9):
            chunk: Index = self.pieces.chunk_beside(self.middle, bit)
            piece: Index = 0
            if chunk >= 0:
                self.pieces.label(chunk, budget)
                piece = self.pieces.first_piece[chunk]
            while piece:
                centre: Index = self.pieces.records.get(piece, CENTRE)
                if self.is_reached(centre):
                    legs.push(centre)
                    legs.push(self.units_at(centre))
                piece = self.pieces.following(piece)
        return legs
