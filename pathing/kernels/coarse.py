"""Inexact search: A* over the coarse grid's roads picks chunks, and A* over tiles keeps to them.

The tile search is free within that corridor, so paths are drawn to no centre or entrance. They
are dearer than the best only where the corridor itself was the wrong choice. With one-way steps
a corridor may hold no path though one exists; the caller then searches without it.
"""

import cython

from .astar import Search
from .job import Budget
from .native import Bytes, Flag, Index, Void, Word, bytes_of
from .pieces import CENTRE, EDGE_CHUNKS, FIRST_ROAD, Pieces
from .roads import Roads
from .storage import NEXT
from .units import NEVER, plus
from .workspace import Workspace


@cython.final
@cython.cclass
class CoarseSearch(Search):
    """Its nodes are the centres of pieces."""

    pieces: Pieces
    roads: Roads

    def __init__(self, roads: Roads, space: Workspace) -> None:
        Search.__init__(self, roads.board, space)
        self.roads = roads
        self.pieces = roads.pieces
        self.frontier.reset(self.board.census.step_bits() + 4)

    def centre_of(self, tile: Index) -> int:
        piece: Index = self.pieces.piece_at(tile, Budget())
        return self.pieces.records.get(piece, CENTRE) if piece else tile

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        while self.frontier.size and not self.found:
            tile: Index = self.frontier.peek()
            if budget.left <= 0:
                return False
            if self.is_waiting(tile):
                piece: Index = self.pieces.piece_at(tile, budget)
                if piece and not self.roads.survey(piece, self.pieces.chunk_of(tile), budget):
                    return False
            self.visit(self.frontier.pop(), budget)
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def first_road(self, tile: Index) -> Index:
        piece: Index = self.pieces.piece_of[tile]
        return self.pieces.records.get(piece, FIRST_ROAD) if piece else 0

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        road: Index = self.first_road(tile)
        while road:
            centre: Index = self.roads.centre_after(road, budget)
            units: Word = self.roads.units_to(road, centre)
            if self.board.is_open(centre):
                self.reach_tile(centre, plus(self.nodes[2 * tile], min(units, NEVER >> 2)), tile, 0)
            road = self.pieces.edges.get(road, NEXT)
            budget.left -= 1

    def corridor(self, widened: Index) -> bytearray:
        """A flag for each chunk on the way found, and around it within `widened` of each end."""
        chunks = bytearray(self.pieces.chunks)
        inside: Bytes = bytes_of(chunks)
        budget: Budget = Budget()
        way = [self.goal]
        while self.parent_of(way[-1]) != way[-1]:
            way.append(self.parent_of(way[-1]))
        position: Index
        for position in range(len(way)):
            near_end: Flag = min(position, len(way) - 1 - position) < widened
            passed: Word = 0x1FF if near_end else 0x10
            road: Index = self.first_road(way[position]) if position else 0
            while road:
                if self.roads.centre_after(road, budget) == way[position - 1]:
                    passed |= self.pieces.edges.get(road, EDGE_CHUNKS)
                road = self.pieces.edges.get(road, NEXT)
            self.admit(inside, self.pieces.chunk_of(way[position]), passed)
        return chunks

    @cython.cfunc
    def admit(self, inside: Bytes, middle: Index, chunk_bits: Word) -> Void:
        bit: Index
        for bit in range(9):
            column: Index = middle % self.pieces.columns + bit % 3 - 1
            row: Index = middle // self.pieces.columns + bit // 3 - 1
            on_map: Flag = 0 <= column < self.pieces.columns and 0 <= row < self.pieces.rows
            if on_map and chunk_bits >> bit & 1:
                inside[row * self.pieces.columns + column] = True


@cython.final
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
