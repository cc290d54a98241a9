"""Keeps each goal's distances good enough to walk by, as agents stray and the map changes."""

from typing import Any

import cython

from ...base.area import Area
from ...base.lattice import Lattice
from ...base.native import Flag, Index, Void, Word
from ...base.storage import Stack
from ...base.units import NEVER, NOWHERE
from .body import Body, Goal
from .distances import RUN, Distances
from .steps import Steps
from .traffic import Traffic
from .ways import BAND_MARGIN, WaySearch


@cython.final
@cython.cclass
class Guidance:
    traffic: Traffic
    search: WaySearch
    unknown: Distances
    shared: dict[tuple[Any, int], Any]  # goals, by kind of walker and tile
    # Sets of goals that keep their order.
    guided: dict[Any, None]  # those that have distances
    needed: dict[Any, None]  # an agent of theirs cannot step until they are searched
    stale: dict[Any, None]
    found: Stack

    def __init__(self, lattice: Lattice) -> None:
        self.traffic = Traffic(lattice)
        self.search = WaySearch(lattice, self.traffic)
        self.unknown = Distances(0)
        self.shared = {}
        self.guided = {}
        self.needed = {}
        self.stale = {}
        self.found = Stack()

    @cython.cfunc
    def goal_on(self, steps: Steps, tile: Index, is_idle: Flag) -> Goal:
        if not is_idle and (steps, tile) in self.shared:
            return self.shared[steps, tile]
        goal: Goal = Goal(steps, tile, is_idle, self.unknown)
        self.traffic.count_resting(goal, 1)
        if not is_idle:
            self.shared[steps, tile] = goal
        return goal

    @cython.cfunc
    def join(self, body: Body) -> Void:
        body.goal.bodies[body] = None
        if len(body.goal.bodies) > body.goal.room and body.goal in self.guided:
            self.mark_stale(body.goal)

    @cython.cfunc
    def leave(self, body: Body) -> Void:
        goal: Goal = body.goal
        del goal.bodies[body]
        if not goal.bodies:
            self.forget(goal)
            self.traffic.count_resting(goal, -1)
            if not goal.is_idle:
                del self.shared[goal.steps, goal.tile]

    @cython.cfunc
    def forget(self, goal: Goal) -> Void:
        if self.is_searching(goal):
            self.search.stop()
        self.traffic.remove_ways(goal)
        goal.distances = self.unknown
        goal.is_stale = False
        self.guided.pop(goal, None)
        self.needed.pop(goal, None)
        self.stale.pop(goal, None)

    @cython.cfunc
    @cython.inline
    def is_searching(self, goal: Goal) -> Flag:
        return self.search.is_running and self.search.goal is goal

    @cython.cfunc
    @cython.inline
    def check(self, body: Body) -> Void:
        """Ask for a search if no step that it knows of leads nearer."""
        goal: Goal = body.goal
        is_in_doubt: Flag = body.distance == NEVER or goal.is_stale or goal.distances.is_partial
        may_ask: Flag = is_in_doubt and not (body.is_lost or self.is_searching(goal))
        if may_ask and self.step_on(body, body.tile) == NOWHERE:
            self.needed[goal] = None

    @cython.cfunc
    def step_on(self, body: Body, tile: Index) -> Index:
        """The best step from a tile that leads nearer, or NOWHERE."""
        self.found.size = 0
        body.steps.list_from(tile, self.found)
        best: Index = NOWHERE
        least: Word = NEVER
        position: Index
        for position in range(0, self.found.size, 2):
            distance: Word = body.distance_at(self.found.items[position])
            cost: Word = distance + self.found.items[position + 1]
            if distance < body.distance_at(tile) and cost < least:
                best, least = self.found.items[position], cost
        return best

    @cython.cfunc
    def mark_stale(self, goal: Goal) -> Void:
        goal.is_stale = True
        self.stale[goal] = None

    @cython.cfunc
    def notice(self, area: Area, is_gain: Flag) -> Void:
        """Steps in an area have changed. A gain is one that is new or cheaper."""
        goal: Goal
        for goal in self.guided:
            if not goal.is_stale and (
                self.is_searching(goal)
                or self.is_beside_ways(goal, area)
                or (is_gain and self.may_be_shortcut(goal, area))
            ):
                self.mark_stale(goal)

    @cython.cfunc
    def notice_fixed(self, body: Body) -> Void:
        """An agent has become fixed, or free. A solid player does so on every tile it crosses."""
        goal: Goal
        for goal in self.guided:
            if self.is_in_band(goal, body) if body.is_fixed else goal.has_met_fixed:
                self.mark_stale(goal)
        if self.search.is_running:
            self.mark_stale(self.search.goal)

    @cython.cfunc
    def is_in_band(self, goal: Goal, body: Body) -> Flag:
        part: Index
        own: Index
        for part in range(body.parts):
            for own in range(goal.steps.size * goal.steps.size):
                tile: Index = body.steps.covered(body.tile, part) - goal.steps.covered(0, own)
                if tile >= 0 and goal.distances.at(tile) != NEVER:
                    return True
        return False

    @cython.cfunc
    @cython.inline
    def is_beside_ways(self, goal: Goal, area: Area) -> Flag:
        margin: Index = BAND_MARGIN + goal.steps.size
        return self.lies_within(goal.band, area, margin + RUN, margin)

    @cython.cfunc
    @cython.inline
    def lies_within(self, one: Area, other: Area, across: Index, down: Index) -> Flag:
        return (
            max(one.left - other.right, other.left - one.right) <= across
            and max(one.top - other.bottom, other.top - one.bottom) <= down
        )

    @cython.cfunc
    def may_be_shortcut(self, goal: Goal, area: Area) -> Flag:
        if goal.longest == NEVER or goal.steps.links.count:
            return True
        from_area: Word = goal.steps.least_units(goal.tile, area)
        if from_area >= goal.longest:
            return False
        reach: Index = (goal.longest - from_area) // goal.steps.least_step() + 2 * goal.steps.size
        return self.lies_within(goal.starts, area, reach, reach)

    @cython.cfunc
    def run(self, goals: dict[Any, None], budget: Index) -> Index:
        """Search for the goals `needed` or those `stale`, and return the budget that is left."""
        while budget > 0 and (goals or self.search.is_running):
            if not self.search.is_running:
                goal: Goal = next(iter(goals))
                self.needed.pop(goal, None)
                self.stale.pop(goal, None)
                self.guided[goal] = None
                self.search.begin(goal)
            budget = self.search.run(budget)
        return budget
