"""What a best-first search knows about each tile or node: its cost so far, and if that is final."""

import cython
import numpy as np

from ...base.frontier import Frontier
from ...base.native import (
    Doubles,
    Flag,
    Index,
    Indexes,
    Void,
    Word,
    Words,
    doubles_of,
    indexes_of,
    words_of,
)
from ...base.units import INFINITE, NOWHERE

# The bits of a positive double rise with its value, so they serve as a key for costs of any size.
# With keys this far apart, a bucket of the frontier holds a 512th of a doubling.
KEY_STEP_BITS = cython.declare(Index, 51)


@cython.final
@cython.cclass
class Labels:
    costs: Doubles
    stamps: Indexes  # `stamp` once reached in this search, and one more once settled
    stamp: Index
    priority: Doubles
    key: Words  # the same memory as `priority`
    frontier: Frontier
    buffers: object

    def __init__(self, count: Index) -> None:
        self.buffers = costs, stamps, key = np.empty(count), np.zeros(count, np.int64), np.zeros(1)
        self.costs = doubles_of(costs)
        self.stamps = indexes_of(stamps)
        self.priority = doubles_of(key)
        self.key = words_of(key)
        self.stamp = 0
        self.frontier = Frontier()

    @cython.cfunc
    def begin(self, start: Index) -> Void:
        self.stamp += 2
        self.frontier.reset(KEY_STEP_BITS)
        self.reach(start, 0, 0)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def cost_of(self, item: Index) -> float:
        return self.costs[item] if self.stamps[item] >= self.stamp else INFINITE

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def improves(self, item: Index, cost: float) -> Flag:
        return cost < self.cost_of(item) and self.stamps[item] <= self.stamp

    @cython.cfunc
    @cython.inline
    def reach(self, item: Index, cost: float, estimate: float) -> Void:
        self.costs[item] = cost
        self.stamps[item] = self.stamp
        self.priority[0] = cost + estimate
        key: Word = self.key[0]
        self.frontier.push(key, 0, item)

    @cython.cfunc
    @cython.inline
    def settle_next(self) -> Index:
        while self.frontier.size:
            item: Index = self.frontier.pop()
            if self.stamps[item] == self.stamp:
                self.stamps[item] += 1
                return item
        return NOWHERE
