"""What a best-first search knows about each tile or node: its cost so far, and if that is final.

Dijkstra's search reaches most items in order of their cost, and all of them where steps cost the
same. Those wait in a plain queue, and only the others are sorted by the frontier.
"""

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
    bits_of,
    doubles_of,
    indexes_of,
)
from ...base.storage import Stack
from ...base.units import INFINITE, NEVER, NOWHERE

# The bits of a positive double rise with its value, so they serve as a key for costs of any size.
# With keys this far apart, a bucket of the frontier holds a 512th of a doubling.
KEY_STEP_BITS = cython.declare(Index, 51)


@cython.final
@cython.cclass
class Labels:
    costs: Doubles
    parents: Indexes
    stamps: Indexes  # `stamp` once reached in this search, and one more once settled
    stamp: Index
    frontier: Frontier
    queue: Stack  # pairs of a key and an item, with rising keys
    head: Index
    last_key: Word
    buffers: object

    def __init__(self, count: Index) -> None:
        costs = np.empty(count)
        parents, stamps = np.zeros((2, count), np.int64)
        self.buffers = costs, parents, stamps
        self.parents = indexes_of(parents)
        self.costs = doubles_of(costs)
        self.stamps = indexes_of(stamps)
        self.stamp = 0
        self.frontier = Frontier()
        self.queue = Stack()

    @cython.cfunc
    def begin(self, start: Index) -> Void:
        self.stamp += 2
        self.frontier.reset(KEY_STEP_BITS)
        self.queue.size = self.head = 0
        self.last_key = 0
        self.reach(start, NOWHERE, 0, 0)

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
    def reach(self, item: Index, parent: Index, cost: float, estimate: float) -> Void:
        self.parents[item] = parent
        self.costs[item] = cost
        self.stamps[item] = self.stamp
        key: Word = bits_of(cost + estimate)
        # A* needs the frontier's order among equals, which dives towards the goal.
        if estimate == 0 and key >= self.last_key:
            self.last_key = key
            place: Index = self.queue.extend(2)
            self.queue.items[place] = key
            self.queue.items[place + 1] = item
        else:
            self.frontier.push(key, 0, item)

    @cython.cfunc
    @cython.inline
    def settle_next(self) -> Index:
        while self.frontier.size or self.head < self.queue.size:
            item: Index = self.take_first()
            if self.stamps[item] == self.stamp:
                self.stamps[item] += 1
                return item
        return NOWHERE

    @cython.cfunc
    @cython.inline
    def take_first(self) -> Index:
        queued: Word = self.queue.items[self.head] if self.head < self.queue.size else NEVER
        if self.frontier.size and self.frontier.smallest_key() < queued:
            return self.frontier.pop()
        self.head += 2
        return self.queue.items[self.head - 1]

    @cython.cfunc
    def way_to(self, item: Index) -> list[int]:
        way: list[int] = []
        while item != NOWHERE:
            way.append(item)
            item = self.parents[item]
        way.reverse()
        return way
