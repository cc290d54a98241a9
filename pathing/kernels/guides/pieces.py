"""The map cut into square chunks, and each chunk into the pieces that hang together inside it.

Chunks are labelled when first needed, and an edit makes only its own chunks forget.
"""

from typing import Any

import cython
import numpy as np

from ..base.board import Board
from ..base.job import Budget
from ..base.lattice import Lattice
from ..base.native import (
    Bytes,
    Flag,
    Halves,
    Index,
    Void,
    Word,
    bytes_of,
    halves_of,
    lowest_bit,
    whole,
)
from ..base.pages import lazy_zeros
from ..base.storage import NEXT, Records, Stack
from ..base.units import INFINITE, NOWHERE, UNITS, gap

# What is known of a chunk. All but the first also depend on the chunks around it.
LABELLED = cython.declare(Word, 1)
TOUCHES_LISTED = cython.declare(Word, 2)
ARCS_CURRENT = cython.declare(Word, 4)

# A piece's fields. NEXT is the next piece of its chunk.
CENTRE = cython.declare(Index, 1)
TILE_COUNT = cython.declare(Index, 2)
LEADER = cython.declare(Index, 3)
ISLAND_TILES = cython.declare(Index, 4)
FIRST_TOUCH = cython.declare(Index, 5)
FIRST_ARC = cython.declare(Index, 6)
IS_SURVEYED = cython.declare(Index, 7)
TILE_UNITS = cython.declare(Index, 8)  # the mean cost of its tiles
SEARCH_MARK = cython.declare(Index, 9)  # these three are for a search over pieces
SEARCH_UNITS = cython.declare(Index, 10)
SEARCH_NEXT = cython.declare(Index, 11)
PIECE_FIELDS = cython.declare(Index, 12)

# An edge's fields, for both arcs and touches. A touch names a piece that can step into this one,
# and has no units. For a link it has the link's, and names the tile that the link leaves, since a
# far chunk can be labelled afresh without this one hearing of it.
EDGE_END = cython.declare(Index, 1)
EDGE_UNITS = cython.declare(Index, 2)
EDGE_CHUNKS = cython.declare(Index, 3)


@cython.final
@cython.cclass
class Pieces:
    board: Board
    lattice: Lattice
    side = cython.declare(Index, visibility="readonly")
    columns: Index
    rows: Index
    chunks = cython.declare(Index, visibility="readonly")
    unlabelled = cython.declare(Index, visibility="readonly")
    revision = cython.declare(Index, visibility="readonly")
    known: Bytes
    first_piece: Halves
    piece_of: Halves  # by tile; 0 for a wall
    piece_array: Any = cython.declare(object, visibility="readonly")
    records: Records
    edges: Records
    members: Stack
    buffers: object

    def __init__(self, board: Board, side: Index) -> None:
        self.board = board
        self.lattice = board.lattice
        self.side = side
        self.columns = (self.lattice.width + side - 1) // side
        self.rows = (self.lattice.height + side - 1) // side
        self.unlabelled = self.chunks = self.columns * self.rows
        self.revision = 0
        self.piece_array = lazy_zeros((self.lattice.height, self.lattice.stride), np.uint32)
        known, first_piece = np.zeros(self.chunks, np.uint8), np.zeros(self.chunks, np.uint32)
        self.buffers = known, first_piece
        self.known = bytes_of(known)
        self.first_piece = halves_of(first_piece)
        self.piece_of = halves_of(self.piece_array)
        self.records = Records(PIECE_FIELDS)
        self.edges = Records(4)
        self.members = Stack()

    def forget(self, left: Index, top: Index, right: Index, bottom: Index) -> None:
        self.revision += 1
        left, right = max(left - 1, 0) // self.side, (right + 1) // self.side
        top, bottom = max(top - 1, 0) // self.side, (bottom + 1) // self.side
        row: Index
        column: Index
        for row in range(max(top - 1, 0), min(bottom + 2, self.rows)):
            for column in range(max(left - 1, 0), min(right + 2, self.columns)):
                chunk: Index = row * self.columns + column
                self.known[chunk] &= LABELLED
                if self.known[chunk] and left <= column <= right and top <= row <= bottom:
                    self.known[chunk] = 0
                    self.unlabelled += 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def chunk_of(self, tile: Index) -> Index:
        stride: Index = self.lattice.stride
        return tile // stride // self.side * self.columns + tile % stride // self.side

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def chunk_beside(self, middle: Index, number: Index) -> Index:
        """One of the three by three chunks around another; negative if it is off the map."""
        column: Index = middle % self.columns + number % 3 - 1
        row: Index = middle // self.columns + number // 3 - 1
        on_map: Flag = 0 <= column < self.columns and 0 <= row < self.rows
        return row * self.columns + column if on_map else NOWHERE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def following(self, piece: Index) -> Index:
        return self.records.get(piece, NEXT)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def learn(self, chunk: Index, fact: Word) -> Void:
        self.known[chunk] |= fact

    @cython.cfunc
    @cython.nogil
    def piece_at(self, tile: Index, budget: Budget) -> Index:
        self.label(self.chunk_of(tile), budget)
        return self.piece_of[tile]

    @cython.cfunc
    @cython.nogil
    def label(self, chunk: Index, budget: Budget) -> Void:
        """Find a chunk's pieces, unless they are known."""
        if not self.known[chunk] & LABELLED:
            self.release_pieces(chunk)
            left: Index = chunk % self.columns * self.side
            top: Index = chunk // self.columns * self.side
            right: Index = min(left + self.side, self.lattice.width)
            bottom: Index = min(top + self.side, self.lattice.height)
            x: Index
            y: Index
            for y in range(top, bottom):
                for x in range(left, right):
                    self.piece_of[y * self.lattice.stride + x] = 0
            for y in range(top, bottom):
                for x in range(left, right):
                    tile: Index = y * self.lattice.stride + x
                    if self.piece_of[tile] == 0 and self.board.is_open(tile):
                        self.add_piece(chunk, x - left, y - top)
            self.known[chunk] = LABELLED
            self.unlabelled -= 1
            budget.left -= 1 + self.side * self.side // 3

    @cython.cfunc
    @cython.nogil
    def release_pieces(self, chunk: Index) -> Void:
        piece: Index = self.first_piece[chunk]
        while piece:
            self.edges.release_list(self.records.get(piece, FIRST_TOUCH))
            self.edges.release_list(self.records.get(piece, FIRST_ARC))
            self.records.put(piece, FIRST_TOUCH, 0)
            self.records.put(piece, FIRST_ARC, 0)
            piece = self.records.release(piece)
        self.first_piece[chunk] = 0

    @cython.cfunc
    @cython.nogil
    def add_piece(self, chunk: Index, x: Index, y: Index) -> Void:
        """Flood from a tile, given within its chunk. Steps count in either direction."""
        piece: Index = self.records.add(self.first_piece[chunk])
        self.first_piece[chunk] = piece
        stride: Index = self.lattice.stride
        last: Index = self.side - 1
        corner: Index = (chunk // self.columns * stride + chunk % self.columns) * self.side
        centre: Index = corner + y * stride + x
        centre_fault: float = INFINITE
        count: Index = 0
        total_cost: float = 0
        self.members.size = 0
        self.piece_of[centre] = piece
        self.members.push(y << 16 | x)
        while self.members.size:
            member: Index = self.members.pop()
            x = member & 0xFFFF
            y = member >> 16
            tile: Index = corner + y * stride + x
            count += 1
            total_cost += self.board.cost[tile]
            # Arcs run between centres, so a centre on cheap ground makes them run true.
            fault: float = self.board.cost[tile] * (last + gap(2 * x, last) + gap(2 * y, last))
            if fault < centre_fault:
                centre = tile
                centre_fault = fault
            outward: Word = (
                0x91 * (x == last) | 0x32 * (y == last) | 0x64 * (x == 0) | 0xC8 * (y == 0)
            )
            steps: Word = (self.board.exits[tile] | self.board.entries[tile]) & ~outward
            while steps:
                direction: Index = lowest_bit(steps)
                steps &= steps - 1
                if self.piece_of[tile + self.lattice.offset[direction]] == 0:
                    self.piece_of[tile + self.lattice.offset[direction]] = piece
                    self.members.push(
                        (y + self.lattice.step_y[direction]) << 16
                        | x + self.lattice.step_x[direction]
                    )
        self.records.put(piece, CENTRE, centre)
        self.records.put(piece, TILE_COUNT, count)
        self.records.put(piece, LEADER, piece)
        self.records.put(piece, FIRST_TOUCH, 0)
        self.records.put(piece, FIRST_ARC, 0)
        self.records.put(piece, IS_SURVEYED, False)
        self.records.put(piece, TILE_UNITS, whole(total_cost / count * UNITS))
        self.records.put(piece, SEARCH_MARK, 0)

    @cython.cfunc
    @cython.nogil
    def list_touches(self, chunk: Index, budget: Budget) -> Void:
        """Find what leads into a chunk's pieces. It and those around it must be labelled."""
        if not self.known[chunk] & TOUCHES_LISTED:
            piece: Index = self.first_piece[chunk]
            while piece:
                self.edges.release_list(self.records.get(piece, FIRST_TOUCH))
                self.records.put(piece, FIRST_TOUCH, 0)
                piece = self.following(piece)
            left: Index = chunk % self.columns * self.side
            top: Index = chunk // self.columns * self.side
            along: Index
            down: Index
            for along in range(self.side):
                self.note_steps_in(left + self.side - 1, top + along, 0x91)
                self.note_steps_in(left + along, top + self.side - 1, 0x32)
                self.note_steps_in(left, top + along, 0x64)
                self.note_steps_in(left + along, top, 0xC8)
                for down in range(self.side if self.board.links.count else 0):
                    self.note_links_in(left + down, top + along)
            self.learn(chunk, TOUCHES_LISTED)
            budget.left -= self.side

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def note_steps_in(self, x: Index, y: Index, outward: Word) -> Void:
        if self.lattice.contains(x, y):
            tile: Index = y * self.lattice.stride + x
            piece: Index = self.piece_of[tile]
            steps: Word = self.board.entries[tile] & outward
            while steps and piece:
                other: Word = self.piece_of[tile + self.lattice.offset[lowest_bit(steps)]]
                steps &= steps - 1
                touch: Index = self.records.get(piece, FIRST_TOUCH)
                while touch and (
                    self.edges.get(touch, EDGE_END) != other or self.edges.get(touch, EDGE_UNITS)
                ):
                    touch = self.edges.get(touch, NEXT)
                if other and not touch:
                    self.add_touch(piece, other, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def note_links_in(self, x: Index, y: Index) -> Void:
        if self.lattice.contains(x, y):
            tile: Index = y * self.lattice.stride + x
            link: Index = self.board.links.first(tile, True)
            while link and self.piece_of[tile]:
                source: Index = self.board.links.far_end(link)
                self.add_touch(self.piece_of[tile], source, self.board.links.units(link))
                link = self.board.links.following(link)

    @cython.cfunc
    @cython.nogil
    def add_touch(self, piece: Index, end: Index, link_units: Word) -> Void:
        touch: Index = self.edges.add(self.records.get(piece, FIRST_TOUCH))
        self.records.put(piece, FIRST_TOUCH, touch)
        self.edges.put(touch, EDGE_END, end)
        self.edges.put(touch, EDGE_UNITS, link_units)
