"""Open tiles as bits, laid out once for each straight direction, to be scanned 64 at a time."""

import cython
import numpy as np

from .native import Flag, Index, Void, Word, Words, lowest_bit, words_of
from .units import ALL_BITS, ONE

OPEN = cython.declare(Index, 0)
STOPS = cython.declare(Index, 1)


@cython.final
@cython.cclass
class BitPlanes:
    """Each plane is turned so that its direction runs up the bits, and has a border of walls.

    Words come in pairs: 64 tiles' OPEN bits, then their STOPS. A jump stops at a wall, and beside
    an open tile that comes just past a wall.
    """

    width: Index
    height: Index
    row_bits: Index
    column_bits: Index
    row_plane: Index
    column_plane: Index
    words: Words
    buffer: object

    def __init__(self, width: Index, height: Index) -> None:
        self.width = width
        self.height = height
        self.row_bits = 64 * (width // 64 + 1)
        self.column_bits = 64 * (height // 64 + 1)
        self.row_plane = self.row_bits * (height + 2)
        self.column_plane = self.column_bits * (width + 2)
        pairs = (self.row_plane + self.column_plane) // 32 + 2
        self.buffer = np.tile(np.array([0, ALL_BITS], np.uint64), pairs)
        self.words = words_of(self.buffer)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def bit_of(self, x: Index, y: Index, direction: Index) -> Index:
        if direction == 0:
            return (y + 1) * self.row_bits + x
        if direction == 2:
            return self.row_plane + (y + 1) * self.row_bits + self.width - 1 - x
        column: Index = 2 * self.row_plane + (x + 1) * self.column_bits
        return column + y if direction == 1 else column + self.column_plane + self.height - 1 - y

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def flip(self, x: Index, y: Index) -> Void:
        direction: Index
        for direction in range(4):
            bit: Index = self.bit_of(x, y, direction)
            self.words[2 * (bit >> 6)] ^= ONE << (bit & 63)

    @cython.cfunc
    @cython.nogil
    def refresh_stops(self, left: Index, top: Index, right: Index, bottom: Index) -> Void:
        """Call after flipping tiles within these inclusive bounds."""
        left, right = max(left - 1, 0), min(right + 1, self.width - 1)
        top, bottom = max(top - 1, 0), min(bottom + 1, self.height - 1)
        line: Index
        for line in range(top, bottom + 1):
            self.mark_stops(self.bit_of(left, line, 0), right - left, self.row_bits)
            self.mark_stops(self.bit_of(right, line, 2), right - left, self.row_bits)
        for line in range(left, right + 1):
            self.mark_stops(self.bit_of(line, top, 1), bottom - top, self.column_bits)
            self.mark_stops(self.bit_of(line, bottom, 3), bottom - top, self.column_bits)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def mark_stops(self, bit: Index, further: Index, line_bits: Index) -> Void:
        pair: Index
        for pair in range(bit >> 6, ((bit + further) >> 6) + 1):
            stops: Word = self.words[2 * pair] ^ ALL_BITS
            stops |= self.openings(pair - (line_bits >> 6)) | self.openings(pair + (line_bits >> 6))
            self.words[2 * pair + STOPS] = stops

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def openings(self, pair: Index) -> Word:
        """Where a line has an open tile just past a wall."""
        line: Word = self.words[2 * pair]
        return line & ~(line << 1 | self.words[2 * max(pair - 1, 0)] >> 63)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def window(self, bit: Index, kind: Index) -> Word:
        word: Index = 2 * (bit >> 6) + kind
        low: Word = self.words[word] >> (bit & 63)
        return (low | self.words[word + 2] << 1 << (63 - (bit & 63))) & ALL_BITS

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_open(self, bit: Index) -> Flag:
        return self.words[2 * (bit >> 6)] >> (bit & 63) & 1 == 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_open_corner(self, bit: Index, next_line: Index) -> Flag:
        """Whether a tile, the one ahead and the two beside them on the next line are all open."""
        return self.window(bit, OPEN) & self.window(bit + next_line, OPEN) & 3 == 3

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def first_forced_turn(self, bit: Index, limit: Index) -> Index:
        """Steps to the first tile beside a side opening; negated, to a wall that comes first.

        Past `limit` steps, any open tile will do.
        """
        walked: Index = 0
        stops: Word = self.window(bit + 1, STOPS)
        while stops == 0:
            walked += 64
            if walked >= limit:
                return walked
            stops = self.window(bit + walked + 1, STOPS)
        steps: Index = walked + lowest_bit(stops) + 1
        return steps if self.is_open(bit + steps) else -steps
