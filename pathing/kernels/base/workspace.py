"""The memory that one search works in. It is reused, and nothing in it is cleared between uses."""

from typing import Any

import cython
import numpy as np

from .estimate import Estimate
from .frontier import Frontier
from .native import Flag, Index, Void, Word, Words, words_of
from .pages import lazy_zeros
from .storage import Stack

# A node is two words: its cost so far, and a mark. The mark holds, from the top, a stamp that
# tells when the node was written, its parent, and these flags.
CLOSED = cython.declare(Word, 1)
BY_JUMP = cython.declare(Word, 2)  # tiles lie between the node and its parent
SET_ASIDE = cython.declare(Word, 4)
PARENT_SHIFT = cython.declare(Index, 3)
STAMP_SHIFT = cython.declare(Index, 30)
# Half of what a mark can hold, which leaves a long-lived tree the rest.
LAST_STAMP = cython.declare(Word, 0x2_0000_0000)


@cython.final
@cython.cclass
class Workspace:
    tiles: Index
    nodes: Words
    stamp = cython.declare(Word, visibility="readonly")
    first_stamp: Word  # of the search that has it now
    frontier: Frontier
    estimate = cython.declare(Estimate, visibility="readonly")
    scratch: Stack
    array: Any

    def __init__(self, tiles: Index, is_eager: Flag = False) -> None:
        """Unless eager, it takes memory only where searches go."""
        self.array = (
            np.full(2 * tiles, 0, np.uint64) if is_eager else lazy_zeros((2 * tiles,), np.uint64)
        )
        self.tiles = tiles
        self.nodes = words_of(self.array)
        self.stamp = self.first_stamp = 0
        self.frontier = Frontier()
        self.estimate = Estimate()
        self.scratch = Stack()

    @cython.cfunc
    @cython.nogil
    def begin(self, step_bits: Index) -> Void:
        word: Index
        if self.stamp >= LAST_STAMP:
            for word in range(2 * self.tiles):
                self.nodes[word] = 0
            self.stamp = 0
        self.stamp += 1
        self.first_stamp = self.stamp
        self.frontier.reset(step_bits)
