"""Tolls that steer a new way round the rest of the crowd. An agent alone pays none."""

import cython
import numpy as np

from ...base.lattice import Lattice
from ...base.native import Halves, Index, Void, Word, halves_of
from ...base.pages import lazy_zeros
from .body import Body, Goal
from .steps import Steps

# In sixteenths of the step's own cost.
ONCOMING_TOLL = cython.declare(Index, 4)  # for each way that takes the step in reverse
RESTING_TOLL = cython.declare(Index, 32)  # for a tile on which an agent stands or will stand
IN_RANGE_WEIGHT = cython.declare(Index, 4)  # in resting tolls: such an agent makes no room
HIGHEST_TOLL = cython.declare(Index, 1024)
# Dearer than any way round. It is no wall, so that with no way round agents queue behind it.
FIXED_UNITS = cython.declare(Word, 0x10_0000_0000_0000)

# The counts kept for a tile. The ways that leave it follow, by direction.
RESTING = cython.declare(Index, 0)
FIXED = cython.declare(Index, 1)
LEAVING = cython.declare(Index, 2)


@cython.final
@cython.cclass
class Traffic:
    counts: Halves
    width: Index
    buffer: object

    def __init__(self, lattice: Lattice) -> None:
        self.width = LEAVING + (4 if lattice.ways_round == 3 else 8)
        self.buffer = lazy_zeros((lattice.tiles, self.width), np.uint32)
        self.counts = halves_of(self.buffer)

    @cython.cfunc
    def count_resting(self, goal: Goal, change: Index) -> Void:
        part: Index
        if goal.tile >= 0:
            for part in range(goal.steps.size * goal.steps.size):
                tile: Index = goal.steps.covered(goal.tile, part)
                if tile < goal.steps.lattice.tiles:
                    self.counts[tile * self.width + RESTING] += change

    @cython.cfunc
    def count_fixed(self, body: Body, change: Index) -> Void:
        part: Index
        for part in range(body.parts):
            self.counts[body.steps.covered(body.tile, part) * self.width + FIXED] += change

    @cython.cfunc
    def count_in_range(self, body: Body, change: Index) -> Void:
        part: Index
        for part in range(body.parts):
            tile: Index = body.steps.covered(body.tile, part)
            self.counts[tile * self.width + RESTING] += IN_RANGE_WEIGHT * change

    @cython.cfunc
    def add_step(self, goal: Goal, tile: Index, direction: Index) -> Void:
        goal.ways.push(tile * self.width + LEAVING + direction)
        self.counts[tile * self.width + LEAVING + direction] += 1

    @cython.cfunc
    def remove_ways(self, goal: Goal) -> Void:
        while goal.ways.size:
            step: Index = goal.ways.pop()
            self.counts[step] -= 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def goals_on(self, tile: Index) -> Index:
        return self.counts[tile * self.width + RESTING]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def oncoming(self, entered: Index, direction: Index) -> Index:
        return self.counts[entered * self.width + LEAVING + (direction ^ 2)]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def with_tolls(self, steps: Steps, source: Index, units: Word, oncoming: Index) -> Word:
        """The cost of a step. A tile's toll is paid on leaving, so it is part of its distance."""
        resting: Index = self.counts[source * self.width + RESTING]
        fixed: Index = self.counts[source * self.width + FIXED]
        part: Index
        for part in range(1, steps.size * steps.size):
            resting = max(resting, self.counts[steps.covered(source, part) * self.width + RESTING])
            fixed |= self.counts[steps.covered(source, part) * self.width + FIXED]
        toll: Word = min(ONCOMING_TOLL * oncoming + RESTING_TOLL * resting, HIGHEST_TOLL)
        return units + (units * toll >> 4) + (FIXED_UNITS if fixed else 0)
