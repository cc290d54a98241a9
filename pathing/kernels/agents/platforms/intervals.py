"""A set of stretches of the x axis."""

from typing import Any

import cython
import numpy as np

from ...base.native import Doubles, Index, doubles_of


@cython.final
@cython.cclass
class Intervals:
    """Open intervals, sorted and apart. Gap `i` is what lies just before interval `i`."""

    count: Index
    ends: Doubles
    capacity: Index
    buffer: Any

    def __init__(self) -> None:
        self.count = 0
        self.capacity = 16
        self.buffer = np.zeros(2 * self.capacity)
        self.ends = doubles_of(self.buffer)

    @cython.cfunc
    def add(self, low: float, high: float) -> None:
        first: Index = self.count
        while first > 0 and self.ends[2 * first - 1] > low:
            first -= 1
        end: Index = first
        while end < self.count and self.ends[2 * end] < high:
            low = min(low, self.ends[2 * end])
            high = max(high, self.ends[2 * end + 1])
            end += 1
        position: Index
        if end == first:
            if self.count == self.capacity:
                self.capacity *= 2
                self.buffer = np.resize(self.buffer, 2 * self.capacity)
                self.ends = doubles_of(self.buffer)
            for position in range(2 * self.count - 1, 2 * first - 1, -1):
                self.ends[position + 2] = self.ends[position]
        elif end > first + 1:
            for position in range(2 * end, 2 * self.count):
                self.ends[position - 2 * (end - first - 1)] = self.ends[position]
        self.count += first + 1 - end
        self.ends[2 * first] = low
        self.ends[2 * first + 1] = high

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def low(self, interval: Index) -> float:
        return self.ends[2 * interval]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def high(self, interval: Index) -> float:
        return self.ends[2 * interval + 1]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def gap_low(self, gap: Index, least: float) -> float:
        return least if gap == 0 else max(least, self.ends[2 * gap - 1])

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def gap_high(self, gap: Index, most: float) -> float:
        return most if gap == self.count else min(most, self.ends[2 * gap])


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)
