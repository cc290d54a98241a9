"""A spatial hash that finds the pairs of agents who are near each other, by a counting sort."""

import cython
import numpy as np

from ...base.native import Doubles, Index, Indexes, Void, doubles_of, indexes_of
from .plane import round_down

NOTICE = cython.declare(cython.double, 1.6)  # spacings within which agents heed each other
MOST_PAIRS_EACH = cython.declare(Index, 16)  # bounds the work when hundreds stand on one spot


@cython.final
@cython.cclass
class ProximityGrid:
    """`clear` it, `add` each agent, and `find_pairs`. Agents are numbered as they are added."""

    count: Index
    capacity: Index
    buckets: Index  # a power of two
    row_length: Index
    per_pixel: float
    buffers: object
    added: Doubles  # by agent: x, y and the spacing
    places: Doubles  # the same, by slot
    bucket_of: Indexes  # by agent
    starts: Indexes  # by bucket: its first slot
    agent_in: Indexes  # by slot
    pairs: Indexes  # two agents for each
    pair_count: Index

    def __init__(self) -> None:
        self.count = self.capacity = self.pair_count = 0

    @cython.cfunc
    def clear(self, most: Index, widest: float) -> None:
        """Make ready for up to `most` agents, none with a spacing above `widest`."""
        if not self.capacity >> 3 <= most <= self.capacity:
            self.make_room(most)
        self.count = self.pair_count = 0
        self.per_pixel = 1 / (NOTICE * widest)
        bucket: Index
        for bucket in range(self.buckets + 2):
            self.starts[bucket] = 0

    @cython.cfunc
    def make_room(self, most: Index) -> None:
        self.capacity = max(1 << int(most).bit_length(), 16)
        self.buckets = 4 * self.capacity
        self.row_length = int(self.buckets**0.5 * 0.618) | 1
        lengths = self.capacity, self.buckets + 2, self.capacity
        numbers = [np.zeros(length, np.int64) for length in lengths]
        pairs = np.zeros(2 * MOST_PAIRS_EACH * self.capacity, np.int64)
        added, places = np.zeros(3 * self.capacity), np.zeros(3 * self.capacity)
        self.buffers = numbers, pairs, added, places
        self.bucket_of = indexes_of(numbers[0])
        self.starts = indexes_of(numbers[1])
        self.agent_in = indexes_of(numbers[2])
        self.pairs = indexes_of(pairs)
        self.added = doubles_of(added)
        self.places = doubles_of(places)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def add(self, x: float, y: float, spacing: float) -> Void:
        row: Index = round_down(y * self.per_pixel)
        bucket: Index = (row * self.row_length + round_down(x * self.per_pixel)) & (
            self.buckets - 1
        )
        self.bucket_of[self.count] = bucket
        self.starts[bucket + 2] += 1
        self.added[3 * self.count] = x
        self.added[3 * self.count + 1] = y
        self.added[3 * self.count + 2] = spacing
        self.count += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def find_pairs(self) -> Void:
        """Each agent looks to its right and into the row above, so each pair is met once."""
        self.sort()
        slot: Index
        for slot in range(self.count):
            limit: Index = self.pair_count + MOST_PAIRS_EACH
            own: Index = self.bucket_of[self.agent_in[slot]]
            self.scan_buckets(slot, slot + 1, own + 2, limit)
            above: Index = (own + self.row_length - 1) & (self.buckets - 1)
            self.scan_buckets(slot, self.starts[above], above + 3, limit)

    @cython.cfunc
    @cython.exceptval(check=False)
    def sort(self) -> Void:
        bucket: Index
        for bucket in range(self.buckets):
            self.starts[bucket + 2] += self.starts[bucket + 1]
        agent: Index
        for agent in range(self.count):
            slot: Index = self.starts[self.bucket_of[agent] + 1]
            self.starts[self.bucket_of[agent] + 1] += 1
            self.agent_in[slot] = agent
            self.places[3 * slot] = self.added[3 * agent]
            self.places[3 * slot + 1] = self.added[3 * agent + 1]
            self.places[3 * slot + 2] = self.added[3 * agent + 2]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def scan_buckets(self, slot: Index, first: Index, end_bucket: Index, limit: Index) -> Void:
        """From slot `first` up to a bucket, which may lie round the end of the table."""
        self.scan(slot, first, self.starts[min(end_bucket, self.buckets)], limit)
        if end_bucket > self.buckets:
            self.scan(slot, 0, self.starts[end_bucket - self.buckets], limit)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def scan(self, slot: Index, first: Index, end: Index, limit: Index) -> Void:
        x: float = self.places[3 * slot]
        y: float = self.places[3 * slot + 1]
        spacing: float = self.places[3 * slot + 2]
        count: Index = self.pair_count
        other: Index
        for other in range(first, end):
            if count == limit:
                break
            across: float = self.places[3 * other] - x
            up: float = self.places[3 * other + 1] - y
            reach: float = (self.places[3 * other + 2] + spacing) * (NOTICE / 2)
            # Written always and kept only sometimes, which spares the processor a guess.
            self.pairs[2 * count] = self.agent_in[slot]
            self.pairs[2 * count + 1] = self.agent_in[other]
            count += across * across + up * up < reach * reach
        self.pair_count = count
