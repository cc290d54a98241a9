"""Fringe Search: depth-first passes under a rising limit on f, with no sorted frontier."""

import cython

from ..base.board import Board
from ..base.job import Budget
from ..base.native import Flag, Index, Void, Word
from ..base.storage import Stack
from ..base.units import NEVER, ONE
from ..base.workspace import Workspace
from .astar import Search


@cython.final
@cython.cclass
class FringeSearch(Search):
    now: Stack  # pairs of key and tile, like `later`
    later: Stack
    limit: Word
    smallest_later: Word
    goal_key: Word

    def __init__(self, board: Board, space: Workspace) -> None:
        Search.__init__(self, board, space)
        self.now = Stack()
        self.later = Stack()
        self.limit = 0
        self.smallest_later = self.goal_key = NEVER

    @cython.cfunc
    @cython.nogil
    def enqueue_ranked(self, tile: Index, key: Word, tie: Word) -> Void:
        if tile == self.goal:
            self.goal_key = key
        else:
            self.now.push(key)
            self.now.push(tile)

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        while self.now.size or self.begin_pass():
            if budget.left <= 0:
                return False
            tile: Index = self.now.pop()
            key: Word = self.now.pop()
            if key >= self.goal_key or not self.is_waiting(tile):
                continue
            if key <= self.limit:
                self.visit(tile, budget)
            else:
                self.later.push(key)
                self.later.push(tile)
                self.smallest_later = min(self.smallest_later, key)
        self.found = self.goal_key != NEVER
        return True

    @cython.cfunc
    @cython.nogil
    def begin_pass(self) -> Flag:
        # With fractional costs nearly every key differs, and a pass for each would take ages. So
        # the limit overshoots, and the search goes on until nothing could beat the goal's key.
        if self.later.size:
            self.limit = self.smallest_later + (ONE << self.board.census.step_bits() >> 3)
        self.smallest_later = NEVER
        while self.later.size:
            tile: Word = self.later.pop()
            self.now.push(self.later.pop())
            self.now.push(tile)
        return self.now.size > 0
