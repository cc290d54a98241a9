"""Open tiles as bits, laid out once for each straight direction, to be scanned 64 at a time."""

import cython
import numpy as np

from .native import Flag, Index, Void, Word, Words, lowest_bit, words_of
from .units import ALL_BITS, ONE


@cython.final
@cython.cclass
class BitPlanes:
    """Each plane is turned so that its direction runs up the bits, and has a border of walls."""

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
        self.buffer = np.zeros((self.row_plane + self.column_plane) // 32 + 2, np.uint64)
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
            self.words[bit >> 6] ^= ONE << (bit & 63)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def window(self, bit: Index) -> Word:
        low: Word = self.words[bit >> 6] >> (bit & 63)
        return (low | self.words[(bit >> 6) + 1] << 1 << (63 - (bit & 63))) & ALL_BITS

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_open_corner(self, bit: Index, next_line: Index) -> Flag:
        """Whether a tile, the one ahead and the two beside them on the next line are all open."""
        return self.window(bit) & self.window(bit + next_line) & 3 == 3

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def side_openings(self, bit: Index) -> Word:
        """Where a line has an open tile just past a wall."""
        line: Word = self.window(bit)
        return line & ~(line << 1)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def first_forced_turn(self, bit: Index, along_row: Flag, limit: Index) -> Index:
        """Steps to the first tile beside a side opening; negated, to a wall that comes first.

        Past `limit` steps, any open tile will do.
        """
        line: Index = self.row_bits if along_row else self.column_bits
        walked: Index = 0
        while walked < limit:
            walls: Word = self.window(bit + walked) ^ ALL_BITS
            openings: Word = self.side_openings(bit + walked - line)
            openings |= self.side_openings(bit + walked + line)
            stops: Word = (walls | openings) >> 1
            if stops:
                steps: Index = lowest_bit(stops) + 1
                return -walked - steps if walls >> steps & 1 else walked + steps
            walked += 63
        return walked
