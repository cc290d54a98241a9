"""Finds the ways to one goal, and the distances beside them. Resumable.

First A* runs back from the goal until it has met each of the goal's agents. Their ways, widened
a little, make a band. Dijkstra's algorithm then gives every tile of the band its distance within
the band, so that an agent which is pushed aside knows where to go without another search.
"""

import cython
import numpy as np

from ...base.area import Area
from ...base.frontier import Frontier
from ...base.lattice import Lattice
from ...base.native import (
    Flag,
    Index,
    Void,
    Word,
    Words,
    highest_bit,
    words_of,
)
from ...base.pages import lazy_zeros
from ...base.storage import Stack
from ...base.units import COST_CAP, NEVER, plus
from .body import Body, Goal
from .distances import RUN, RUN_BITS, Distances
from .steps import Steps
from .traffic import FIXED_UNITS, Traffic

BAND_MARGIN = cython.declare(Index, 2)
# What one agent's way may add to a band. It holds a goal's memory to about 35 kB an agent.
MOST_RUNS = cython.declare(Index, 400)
# A tile's mark is its state in this search, above the tile that its way goes on to.
STATE_SHIFT = cython.declare(Index, 27)
ONWARD_MASK = cython.declare(Word, 0x7FF_FFFF)
SEEN = cython.declare(Word, 0)
SETTLED = cython.declare(Word, 1)
TRACED = cython.declare(Word, 2)
STATES = cython.declare(Word, 3)


@cython.final
@cython.cclass
class WaySearch:
    lattice: Lattice
    traffic: Traffic
    frontier: Frontier
    nodes: Words  # for each tile, its cost and its mark
    banded: Words  # for each run of tiles, the `epoch` of the last band that had it
    epoch: Word  # the states of this search count from here
    buffers: object

    goal: Goal
    steps: Steps
    is_running: Flag
    is_filling: Flag
    unmet: set[int]  # the agents' tiles that A* has yet to settle
    starts: list[int]
    link_exits: Area
    to_any_link: Word  # a lower bound, from the agents
    runs: Stack
    way_steps: Stack  # pairs of a tile and a direction
    far_ends: Stack  # pairs of a tile where a long way was cut short, and its cost
    links: Stack
    room_left: Index  # tiles round the goal that the band has still to take in

    def __init__(self, lattice: Lattice, traffic: Traffic) -> None:
        self.lattice = lattice
        self.traffic = traffic
        self.frontier = Frontier()
        runs = lattice.tiles // RUN + 1
        nodes, banded = lazy_zeros((runs * RUN, 2), np.uint64), lazy_zeros((runs,), np.uint64)
        self.buffers = nodes, banded
        self.nodes = words_of(nodes)
        self.banded = words_of(banded)
        self.epoch = 0
        self.is_running = self.is_filling = False
        self.link_exits = Area()
        self.runs = Stack()
        self.way_steps = Stack()
        self.far_ends = Stack()
        self.links = Stack()

    @cython.cfunc
    def begin(self, goal: Goal) -> Void:
        self.goal = goal
        self.steps = goal.steps
        self.is_running = True
        self.is_filling = goal.is_stale = goal.has_met_fixed = False
        # Its agents are not in their own way.
        self.traffic.remove_ways(goal)
        self.traffic.count_resting(goal, -1)
        self.starts = []
        goal.starts.clear()
        body: Body
        for body in goal.bodies:
            if not body.is_fixed:
                self.starts.append(body.tile)
                self.cover(goal.starts, body.tile)
        self.unmet = set(self.starts)
        self.bound_links()
        self.restart()

    @cython.cfunc
    def stop(self) -> Void:
        self.is_running = False
        self.traffic.count_resting(self.goal, 1)

    @cython.cfunc
    def run(self, budget: Index) -> Index:
        """Settle up to that many tiles, and return the budget that is left."""
        while budget > 0 and self.is_running:
            if self.frontier.size and (self.is_filling or self.unmet):
                self.settle(self.frontier.pop())
                budget -= 1
            elif self.is_filling:
                self.publish()
                budget -= self.runs.size + len(self.starts)
            else:
                self.mark_band()
                budget -= self.way_steps.size + len(self.starts)
        return budget

    @cython.cfunc
    def restart(self) -> Void:
        self.epoch += STATES
        self.frontier.reset(highest_bit(self.steps.least_step()) + 1)
        if self.goal.tile >= 0 and self.steps.is_open(self.goal.tile):
            self.reach(self.goal.tile, 0, self.goal.tile)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def has_state(self, tile: Index, state: Word) -> Flag:
        return self.nodes[2 * tile + 1] >> STATE_SHIFT >= self.epoch + state

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def onward(self, tile: Index) -> Index:
        return self.nodes[2 * tile + 1] & ONWARD_MASK

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def mark(self, tile: Index, state: Word, onward: Index) -> Void:
        self.nodes[2 * tile + 1] = (self.epoch + state) << STATE_SHIFT | onward

    @cython.cfunc
    @cython.inline
    def settle(self, tile: Index) -> Void:
        if not self.has_state(tile, SETTLED):
            self.mark(tile, SETTLED, self.onward(tile))
            if not self.is_filling:
                if self.steps.least_units(tile, self.goal.starts) == 0:
                    self.unmet.discard(tile)
            elif self.room_left > 0:
                self.room_left -= 1
                self.widen_band(tile)
            self.relax_entries(tile)

    @cython.cfunc
    @cython.inline
    def relax_entries(self, tile: Index) -> Void:
        direction: Index
        source: Index
        for direction in range(self.steps.directions):
            source = tile - self.lattice.offset[direction]
            if self.steps.leads_from(source, direction) and self.may_reach(source):
                oncoming: Index = self.traffic.oncoming(tile, direction)
                self.relax(source, tile, self.steps.units(tile, direction), oncoming)
        if self.steps.links.count:
            self.steps.list_links(tile, True, self.links)
            while self.links.size:
                units: Word = self.links.pop()
                source = self.links.pop()
                if self.may_reach(source):
                    self.relax(source, tile, units, 0)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def may_reach(self, tile: Index) -> Flag:
        if self.has_state(tile, SETTLED):
            return False
        return not self.is_filling or self.banded[tile >> RUN_BITS] == self.epoch

    @cython.cfunc
    @cython.inline
    def relax(self, source: Index, tile: Index, units: Word, oncoming: Index) -> Void:
        units = self.traffic.with_tolls(self.steps, source, units, oncoming)
        if units >= FIXED_UNITS:
            self.goal.has_met_fixed = True
        self.reach(source, plus(self.nodes[2 * tile], units), tile)

    @cython.cfunc
    @cython.inline
    def reach(self, tile: Index, cost: Word, onward: Index) -> Void:
        if not self.has_state(tile, SEEN) or cost < self.nodes[2 * tile]:
            self.nodes[2 * tile] = cost
            self.mark(tile, SEEN, onward)
            self.frontier.push(cost if self.is_filling else cost + self.estimate(tile), 0, tile)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def estimate(self, tile: Index) -> Word:
        walking: Word = self.steps.least_units(tile, self.goal.starts)
        if walking <= self.to_any_link:
            return walking
        return min(walking, self.to_any_link + self.steps.least_units(tile, self.link_exits))

    @cython.cfunc
    def bound_links(self) -> Void:
        self.to_any_link = NEVER
        self.link_exits.clear()
        link: Index = self.steps.links.next_of_all(0, False)
        while link:
            walk: Word = self.steps.least_units(self.steps.links.near_end(link), self.goal.starts)
            self.to_any_link = min(self.to_any_link, walk)
            self.cover(self.link_exits, self.steps.links.far_end(link))
            link = self.steps.links.next_of_all(link, False)

    @cython.cfunc
    def mark_band(self) -> Void:
        """Trace the ways that A* found, and start filling the band round them."""
        self.runs.size = self.way_steps.size = self.far_ends.size = 0
        self.goal.band.clear()
        self.goal.longest = NEVER if self.unmet else 0
        body: Body
        for body in self.goal.bodies:
            if self.has_state(body.tile, SETTLED):
                body.is_lost = self.nodes[2 * body.tile] == COST_CAP
            else:
                body.is_lost = len(self.unmet) > 0
        start: Index
        for start in self.starts:
            if self.has_state(start, SETTLED):
                self.goal.longest = max(self.goal.longest, self.nodes[2 * start])
                self.trace(start)
        self.is_filling = True
        self.restart()
        run: Index
        for run in range(self.runs.size):
            self.banded[self.runs.items[run]] = self.epoch
        self.goal.room = 2 * len(self.goal.bodies) - 1
        self.room_left = self.goal.room * self.steps.size * self.steps.size
        end: Index
        for end in range(0, self.far_ends.size, 2):
            self.reach(self.far_ends.items[end], self.far_ends.items[end + 1], 0)

    @cython.cfunc
    def trace(self, tile: Index) -> Void:
        most_runs: Index = self.runs.size + MOST_RUNS
        while tile != self.goal.tile and not self.has_state(tile, TRACED):
            self.widen_band(tile)
            if self.runs.size > most_runs:
                self.far_ends.push(tile)
                self.far_ends.push(self.nodes[2 * tile])
                break
            onward: Index = self.onward(tile)
            self.mark(tile, TRACED, onward)
            direction: Index = self.lattice.direction_between(tile, onward)
            if direction < self.steps.directions:
                self.way_steps.push(tile)
                self.way_steps.push(direction)
            tile = onward

    @cython.cfunc
    def widen_band(self, tile: Index) -> Void:
        self.cover(self.goal.band, tile)
        row: Index
        for row in range(-BAND_MARGIN, BAND_MARGIN + 1):
            middle: Index = tile + row * self.lattice.stride
            if 0 <= middle < self.lattice.tiles:
                self.add_to_band(max(middle - BAND_MARGIN, 0) >> RUN_BITS)
                self.add_to_band(middle >> RUN_BITS)
                self.add_to_band(min(middle + BAND_MARGIN, self.lattice.tiles) >> RUN_BITS)

    @cython.cfunc
    @cython.inline
    def add_to_band(self, run: Index) -> Void:
        if self.banded[run] != self.epoch:
            self.banded[run] = self.epoch
            self.runs.push(run)

    @cython.cfunc
    def publish(self) -> Void:
        distances: Distances = Distances(self.runs.size)
        distances.is_partial = self.far_ends.size > 0
        position: Index
        offset: Index
        for position in range(self.runs.size):
            run: Index = self.runs.items[position]
            first: Index = distances.add_run(run)
            for offset in range(RUN):
                tile: Index = run * RUN + offset
                is_known: Flag = self.has_state(tile, SETTLED)
                distances.words[first + offset] = self.nodes[2 * tile] if is_known else NEVER
        self.goal.distances = distances
        self.goal.searches += 1
        for position in range(0, self.way_steps.size, 2):
            tile = self.way_steps.items[position]
            self.traffic.add_step(self.goal, tile, self.way_steps.items[position + 1])
        body: Body
        for body in self.goal.bodies:
            body.take_new_distances()
        self.stop()

    @cython.cfunc
    @cython.inline
    def cover(self, area: Area, tile: Index) -> Void:
        area.cover(tile % self.lattice.stride, tile // self.lattice.stride)
