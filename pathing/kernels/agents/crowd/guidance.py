"""Keeps each goal's distances good enough to walk by, as agents stray and the map changes."""

from typing import Any

import cython

from ...base.area import Area
from ...base.lattice import Lattice
from ...base.native import Flag, Index, Void, Word
from ...base.storage import Stack
from ...base.units import NEVER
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
        if is_in_doubt and not (body.is_lost or self.has_way_on(body) or self.is_searching(goal)):
            self.needed[goal] = None

    @cython.cfunc
    def has_way_on(self, body: Body) -> Flag:
        self.found.size = 0
        body.steps.list_from(body.tile, self.found)
        position: Index
        for position in range(0, self.found.size, 2):
            if body.distance_at(self.found.items[position]) < body.distance:
                return True
        return False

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
