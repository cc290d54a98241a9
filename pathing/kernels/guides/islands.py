"""Which pieces are joined by steps or links, in either direction. No path leaves its island."""

from typing import Any

import cython

from ..base.board import Board
from ..base.job import Budget, Job
from ..base.native import Flag, Halves, Index, Void, Word, halves_of
from ..base.storage import NEXT
from .pieces import (
    EDGE_END,
    EDGE_UNITS,
    FIRST_TOUCH,
    ISLAND_TILES,
    LEADER,
    TILE_COUNT,
    Pieces,
)


@cython.final
@cython.cclass
class Islands(Job):
    """Union-find over pieces, redone from their kept touches whenever any chunk forgets."""

    pieces: Pieces
    board: Board
    revision: Index
    progress: Index  # one pass over the chunks to part them, then one to join them
    link: Index
    is_done: Flag

    def __init__(self, pieces: Pieces) -> None:
        Job.__init__(self, True)
        self.pieces = pieces
        self.board = pieces.board
        self.revision = -1
        self.is_done = False

    @cython.ccall
    def is_current(self) -> Flag:
        return self.is_done and self.revision == self.pieces.revision

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        if self.revision != self.pieces.revision:
            self.revision = self.pieces.revision
            self.progress = self.link = 0
            self.is_done = False
        while not self.is_done and budget.left > 0:
            budget.left -= 1
            if self.progress < self.pieces.chunks:
                self.part(self.progress, budget)
            elif self.progress < 2 * self.pieces.chunks:
                self.join_neighbours(self.progress - self.pieces.chunks, budget)
            else:
                self.join_next_link()
            self.progress += 1
        return self.is_done

    @cython.cfunc
    @cython.nogil
    def part(self, chunk: Index, budget: Budget) -> Void:
        self.pieces.label(chunk, budget)
        piece: Index = self.pieces.first_piece[chunk]
        while piece:
            self.pieces.records.put(piece, LEADER, piece)
            self.pieces.records.put(piece, ISLAND_TILES, self.pieces.records.get(piece, TILE_COUNT))
            piece = self.pieces.following(piece)

    @cython.cfunc
    @cython.nogil
    def join_neighbours(self, chunk: Index, budget: Budget) -> Void:
        self.pieces.list_touches(chunk, budget)
        piece: Index = self.pieces.first_piece[chunk]
        while piece:
            touch: Index = self.pieces.records.get(piece, FIRST_TOUCH)
            while touch:
                if not self.pieces.edges.get(touch, EDGE_UNITS):
                    self.join(piece, self.pieces.edges.get(touch, EDGE_END))
                touch = self.pieces.edges.get(touch, NEXT)
            piece = self.pieces.following(piece)
            budget.left -= 1

    @cython.cfunc
    @cython.nogil
    def join_next_link(self) -> Void:
        self.link = self.board.links.next_of_all(self.link, False)
        self.is_done = self.link == 0
        if self.link:
            source: Index = self.pieces.piece_of[self.board.links.near_end(self.link)]
            target: Index = self.pieces.piece_of[self.board.links.far_end(self.link)]
            if source and target:
                self.join(source, target)

    @cython.cfunc
    @cython.nogil
    def join(self, piece: Index, other: Index) -> Void:
        piece = self.leader_of(piece)
        other = self.leader_of(other)
        if piece != other:
            tiles: Word = self.pieces.records.get(piece, ISLAND_TILES)
            other_tiles: Word = self.pieces.records.get(other, ISLAND_TILES)
            if tiles < other_tiles:
                piece, other = other, piece
            self.pieces.records.put(other, LEADER, piece)
            self.pieces.records.put(piece, ISLAND_TILES, tiles + other_tiles)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def leader_of(self, piece: Index) -> Index:
        leader: Index = self.pieces.records.get(piece, LEADER)
        while leader != piece:
            piece = leader
            leader = self.pieces.records.get(piece, LEADER)
        return piece

    @cython.ccall
    @cython.nogil
    def island_of(self, tile: Index) -> Index:
        """A number shared by the whole island, or 0 for a wall. Ask only when current."""
        piece: Index = self.pieces.piece_of[tile]
        return self.leader_of(piece) if piece else 0

    def write_islands(self, out: Any) -> None:
        """Number the islands from 1, in reading order, in a uint32 array over the padded rows."""
        numbers: Halves = halves_of(out)
        numbering: dict[int, int] = {0: 0}
        last_island: Index = 0
        number: Index = 0
        tile: Index
        for tile in range(self.board.lattice.tiles):
            island: Index = self.island_of(tile)
            if island != last_island:
                last_island = island
                number = numbering.setdefault(island, len(numbering))
            numbers[tile] = number
