"""The cost of reaching one goal, kept only for the tiles near its agents' ways.

A whole map's worth for each of 10,000 goals would take gigabytes. Tiles are kept in runs of
eight, one line of the processor's cache, which a small hash table finds.
"""

import cython
import numpy as np

from ...base.native import Flag, Index, Void, Word, Words, highest_bit, prefetch, words_of
from ...base.units import NEVER, ONE

RUN_BITS = cython.declare(Index, 3)
RUN = cython.declare(Index, 8)
LOW_HALF = cython.declare(Word, 0xFFFF_FFFF)
GOLDEN_RATIO = cython.declare(Word, 0x9E37_79B1)


@cython.final
@cython.cclass
class Distances:
    """From every tile that it knows, some step leads to a lower one, until the goal.

    Unless it `is_partial`: then a long way stops short, and needs another search from there.
    """

    words: Words  # the slots, each a run's number and where its values start; then the values
    slot_bits: Index
    used: Index
    is_partial: Flag
    buffer: object

    def __init__(self, runs: Index) -> None:
        self.slot_bits = highest_bit(runs + runs // 4 + 1) + 1
        self.used = ONE << self.slot_bits
        self.is_partial = False
        self.buffer = np.zeros(self.used + RUN * runs, np.uint64)
        self.words = words_of(self.buffer)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def first_slot_of(self, run: Word) -> Index:
        return (run * GOLDEN_RATIO & LOW_HALF) >> (32 - self.slot_bits)

    @cython.cfunc
    @cython.inline
    def expect_slot(self, tile: Index) -> Void:
        prefetch(self.words, self.first_slot_of(tile >> RUN_BITS))

    @cython.cfunc
    @cython.inline
    def expect_run(self, tile: Index) -> Void:
        prefetch(self.words, self.words[self.first_slot_of(tile >> RUN_BITS)] & LOW_HALF)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def slot_of(self, run: Word) -> Index:
        """Where the run is listed, or else the empty slot where it would be."""
        slot: Index = self.first_slot_of(run)
        while self.words[slot] and self.words[slot] >> 32 != run:
            slot = (slot + 1) & ((ONE << self.slot_bits) - 1)
        return slot

    @cython.cfunc
    @cython.exceptval(check=False)
    def add_run(self, run: Word) -> Index:
        """Returns where in `words` its values go."""
        self.words[self.slot_of(run)] = run << 32 | self.used
        self.used += RUN
        return self.used - RUN

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def at(self, tile: Index) -> Word:
        first: Word = self.words[self.slot_of(tile >> RUN_BITS)] & LOW_HALF
        return self.words[first + (tile & (RUN - 1))] if first else NEVER
