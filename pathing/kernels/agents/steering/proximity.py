"""A spatial hash of the agents that keep a spacing, built afresh each frame by a counting sort."""

import cython
import numpy as np

from ...base.native import Doubles, Index, Indexes, Void, doubles_of, indexes_of
from .agent import Agent
from .plane import round_down

NOTICE = cython.declare(cython.double, 1.5)  # spacings within which agents heed each other
MOST_NEIGHBOURS = cython.declare(Index, 32)  # bounds the work when hundreds stand on one spot


@cython.final
@cython.cclass
class ProximityGrid:
    agents: list  # type: ignore[type-arg]
    capacity: Index
    buckets: Index  # a power of two
    row_length: Index
    buffers: object
    bucket_of: Indexes  # by agent
    starts: Indexes  # by bucket: its first slot
    agent_in: Indexes  # by slot
    places: Doubles  # by slot: x, y and the spacing
    found: Indexes  # the neighbours from the latest `find`
    count: Index

    def __init__(self) -> None:
        self.agents = []
        self.capacity = self.count = 0

    @cython.cfunc
    def make_room(self, count: Index) -> None:
        self.capacity = max(1 << int(count).bit_length(), 16)
        self.buckets = 4 * self.capacity
        self.row_length = int(self.buckets**0.5 * 0.618) | 1
        lengths = self.capacity, self.buckets + 2, self.capacity, MOST_NEIGHBOURS + 1
        numbers = [np.zeros(length, np.int64) for length in lengths]
        places = np.zeros(3 * self.capacity)
        self.buffers = numbers, places
        self.bucket_of = indexes_of(numbers[0])
        self.starts = indexes_of(numbers[1])
        self.agent_in = indexes_of(numbers[2])
        self.found = indexes_of(numbers[3])
        self.places = doubles_of(places)

    @cython.cfunc
    def build(self, agents: list, widest: float) -> None:  # type: ignore[type-arg]
        self.agents = agents
        count: Index = len(agents)
        if not self.capacity >> 3 <= count <= self.capacity:
            self.make_room(count)
        per_pixel: float = 1 / (NOTICE * widest)
        agent: Agent
        index: Index
        bucket: Index
        for bucket in range(self.buckets + 2):
            self.starts[bucket] = 0
        for index in range(count):
            agent = agents[index]
            row: Index = round_down(agent.y * per_pixel)
            bucket = (row * self.row_length + round_down(agent.x * per_pixel)) & (self.buckets - 1)
            self.bucket_of[index] = bucket
            self.starts[bucket + 2] += 1
        for bucket in range(self.buckets):
            self.starts[bucket + 2] += self.starts[bucket + 1]
        for index in range(count):
            agent = agents[index]
            slot: Index = self.starts[self.bucket_of[index] + 1]
            self.starts[self.bucket_of[index] + 1] += 1
            self.agent_in[slot] = index
            self.places[3 * slot] = agent.x
            self.places[3 * slot + 1] = agent.y
            self.places[3 * slot + 2] = agent.spacing

    @cython.cfunc
    @cython.exceptval(check=False)
    def find(self, slot: Index) -> Index:
        """Fill `found` with the agents that the one in a slot should heed. Returns how many."""
        self.count = 0
        own: Index = self.bucket_of[self.agent_in[slot]]
        self.scan_row(slot, own)
        self.scan_row(slot, (own + self.row_length) & (self.buckets - 1))
        self.scan_row(slot, (own - self.row_length) & (self.buckets - 1))
        return self.count

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def scan_row(self, slot: Index, middle: Index) -> Void:
        self.scan(slot, max(middle - 1, 0), min(middle + 2, self.buckets))
        if middle == 0:
            self.scan(slot, self.buckets - 1, self.buckets)
        elif middle == self.buckets - 1:
            self.scan(slot, 0, 1)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def scan(self, slot: Index, first_bucket: Index, end_bucket: Index) -> Void:
        x: float = self.places[3 * slot]
        y: float = self.places[3 * slot + 1]
        spacing: float = self.places[3 * slot + 2]
        count: Index = self.count
        other: Index
        for other in range(self.starts[first_bucket], self.starts[end_bucket]):
            if count == MOST_NEIGHBOURS:
                break
            across: float = self.places[3 * other] - x
            up: float = self.places[3 * other + 1] - y
            reach: float = (self.places[3 * other + 2] + spacing) * (NOTICE / 2)
            # Written always and kept only sometimes, which spares the processor a guess.
            self.found[count] = self.agent_in[other]
            count += (across * across + up * up < reach * reach) & (other != slot)
        self.count = count
