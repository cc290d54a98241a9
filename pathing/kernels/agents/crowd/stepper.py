"""A crowd of solid agents. `think` does the searching that is due, and `step` moves everybody."""

from typing import Any

import cython

from ...base.area import Area
from ...base.lattice import Lattice
from ...base.links import Links
from ...base.native import Flag, Index, Void, Word
from ...base.storage import Stack
from ...base.units import NEVER, NOWHERE
from .body import Body, Goal
from .distances import Distances
from .guidance import Guidance
from .jams import Jams
from .occupancy import Occupancy
from .pibt import Pibt
from .steps import Steps
from .ways import WaySearch

LOADED_TOGETHER = cython.declare(Index, 32)  # agents


def distance_of(body: Body) -> int:
    return body.distance


@cython.final
@cython.cclass
class Stepper:
    lattice: Lattice
    links = cython.declare(Links, visibility="readonly")
    kinds: list[Any]
    occupancy: Occupancy
    guidance: Guidance
    pibt: Pibt
    jams: Jams
    spare_numbers: list[int]
    travellers: list[Any]  # in order of priority: the longest under way comes first
    found: Stack
    work = cython.declare(Index, visibility="readonly")  # tiles and states searched so far

    def __init__(self, grid: Any, seed: Word, glides: Flag) -> None:
        self.lattice = Lattice(grid.width, grid.height, grid.moves, grid.diagonal_cost)
        self.links = Links(self.lattice.tiles)
        self.kinds = []
        self.occupancy = Occupancy(self.lattice, glides)
        self.guidance = Guidance(self.lattice)
        self.pibt = Pibt(self.occupancy, seed)
        self.jams = Jams(self.occupancy, self.kinds)
        self.spare_numbers = []
        self.travellers = []
        self.found = Stack()
        self.work = 0

    def add_kind(self, board: Any, size: Index) -> Steps:
        steps: Steps = Steps(self.lattice, self.links, size, board)
        self.kinds.append(steps)
        return steps

    @cython.ccall
    def owner_on(self, tile: Index) -> Any:
        return self.occupancy.body_on(tile).owner if self.occupancy.occupant[tile] else None

    def add(self, steps: Steps, tile: Index) -> Body:
        """An idle agent. Its tiles must be on the map, and free."""
        if not self.spare_numbers:
            self.spare_numbers.append(len(self.occupancy.bodies))
            self.occupancy.bodies.append(None)
        body: Body = Body(self.spare_numbers.pop(), tile, self.guidance.goal_on(steps, tile, True))
        self.occupancy.bodies[body.number] = body
        self.occupancy.write(body, body.number)
        self.guidance.join(body)
        self.disturb(body)
        self.set_fixed(body, not steps.is_open(tile))
        return body

    def remove(self, body: Body) -> None:
        self.disturb(body)
        self.set_fixed(body, False)
        self.set_in_range(body, False)
        self.guidance.leave(body)
        self.occupancy.write(body, 0)
        self.occupancy.bodies[body.number] = body.owner = None
        self.spare_numbers.append(body.number)
        body.number = 0

    def set_goal(self, body: Body, tile: Index, is_idle: Flag) -> None:
        """A negative tile is a goal that cannot be reached."""
        self.disturb(body)
        self.set_in_range(body, False)
        self.guidance.leave(body)
        body.is_queued = False  # a new goal starts at the back
        body.take_goal(self.guidance.goal_on(body.steps, tile, is_idle), self.jams.now)
        self.guidance.join(body)

    def move_goal(self, body: Body, tile: Index) -> None:
        """For a goal that has moved a little: it walks by the old distances until there are new."""
        distances: Distances = body.goal.distances
        was_queued, was_gathered = body.is_queued, body.is_gathered
        self.set_goal(body, tile, False)
        if body.goal.distances is self.guidance.unknown:
            body.goal.distances = distances
            body.take_goal(body.goal, self.jams.now)
            self.guidance.mark_stale(body.goal)
        body.is_queued, body.is_gathered = was_queued, was_gathered

    def place(self, body: Body, tile: Index) -> None:
        """Put it elsewhere, with the same goal. Its new tiles must be on the map, and free."""
        self.disturb(body)
        self.set_fixed(body, False)
        self.set_in_range(body, False)
        self.occupancy.write(body, 0)
        body.tile = tile
        self.occupancy.write(body, body.number)
        body.take_goal(body.goal, self.jams.now)
        self.pin(body, body.is_pinned)

    @cython.ccall
    def set_in_range(self, body: Body, is_in_range: Flag) -> None:
        """One that is in range stays where it is, and those with its goal go round it."""
        if is_in_range != body.is_in_range:
            body.is_in_range = is_in_range
            self.guidance.traffic.count_in_range(body, 1 if is_in_range else -1)
            if is_in_range and len(body.goal.bodies) > 1:
                self.guidance.mark_stale(body.goal)

    def is_beside(self, body: Body, owner: object) -> bool:
        """Whether a step, other than a diagonal, would take it into a body of that owner's."""
        direction: Index
        part: Index
        for direction in range(8 if self.lattice.is_hex else 4):
            if body.steps.leads_from(body.tile, direction):
                for part in range(body.parts):
                    tile: Index = body.tile + self.lattice.offset[direction]
                    if self.owner_on(body.steps.covered(tile, part)) is owner:
                        return True
        return False

    def way_of(self, body: Body) -> list[int]:
        """The tiles that it would walk if nobody were in its way, as far as they are known."""
        way: list[int] = []
        tile: Index = self.guidance.step_on(body, body.tile)
        while tile != NOWHERE:
            way.append(tile)
            tile = self.guidance.step_on(body, tile)
        return way

    def count_needed(self) -> int:
        search: WaySearch = self.guidance.search
        return len(self.guidance.needed) + (search.is_running and search.goal.searches == 0)

    def awaits_first_search(self, body: Body) -> bool:
        goal: Goal = body.goal
        is_due: Flag = goal.is_stale or goal in self.guidance.needed
        return goal.searches == 0 and (is_due or self.guidance.is_searching(goal))

    def pin(self, body: Body, is_pinned: Flag) -> None:
        body.is_pinned = is_pinned
        self.set_fixed(body, is_pinned or not body.steps.is_open(body.tile))

    def notice_edit(self, bounds: tuple[int, int, int, int], is_gain: Flag) -> None:
        area: Area = Area()
        area.cover(bounds[0], bounds[1])
        area.cover(bounds[2], bounds[3])
        self.guidance.notice(area, is_gain)
        self.jams.stir_area(area.left, area.top, area.right, area.bottom)

    def notice_walls(self) -> None:
        """Call after edits. An agent under a wall stays where it is."""
        body: Body
        for body in self.occupancy.bodies:
            if body is not None:
                self.set_fixed(body, body.is_pinned or not body.steps.is_open(body.tile))

    @cython.cfunc
    def disturb(self, body: Body) -> Void:
        self.jams.stir(body.tile)
        if body.is_held:
            self.jams.drop_plans_of(body)

    @cython.cfunc
    def set_fixed(self, body: Body, is_fixed: Flag) -> Void:
        if is_fixed != body.is_fixed:
            body.is_fixed = is_fixed
            body.is_lost = False
            self.disturb(body)
            self.guidance.traffic.count_fixed(body, 1 if is_fixed else -1)
            self.guidance.notice_fixed(body)

    def review(self) -> None:
        """See who needs a search. Call before `think`."""
        body: Body
        for body in self.occupancy.bodies:
            if body is not None and body.distance and not (body.is_fixed or body.is_in_range):
                self.guidance.check(body)
                if self.jams.is_due(body):
                    self.jams.suspects[body] = None

    def find_needed_ways(self, budget: Index) -> bool:
        """Search for the agents that know no step. True if there is more to do."""
        left: Index = self.guidance.run(self.guidance.needed, budget)
        self.work += budget - left
        return left <= 0

    def think(self, budget: Index) -> bool:
        """Renew ways that edits have made stale, and work on jams. True if there is more to do."""
        for_ways: Index = self.guidance.run(self.guidance.stale, budget)
        for_jams: Index = self.jams.run(budget)
        self.work += 2 * budget - for_ways - for_jams
        return min(for_ways, for_jams) <= 0

    def step(self, beats: Index) -> list[Any]:
        """Returns the owners of those that moved. Patience with a jam is counted in `beats`."""
        self.jams.now += beats
        for _, moves in self.jams.plans:
            self.jams.follow_plan(moves)
        body: Body
        bodies: list[Any] = self.in_order_of_priority()
        place: Index
        for place in range(len(bodies)):
            if place % LOADED_TOGETHER == 0:
                self.load_distances(bodies[place : place + LOADED_TOGETHER])
            body = bodies[place]
            if body.is_free():
                self.pibt.lead(body)
        for body in self.occupancy.movers:
            self.set_in_range(body, False)
        movers: list[Any] = self.occupancy.make_moves()
        for body in self.occupancy.bodies:
            if body is not None:
                self.take_stock(body)
        if self.jams.plans:
            self.jams.drop_finished_plans()
        return [body.owner for body in movers]

    @cython.cfunc
    def load_distances(self, bodies: list[Any]) -> Void:
        """A large crowd's distances do not fit the cache, and one at a time each miss stalls."""
        body: Body
        row: Index
        for body in bodies:
            for row in range(-1, 2):
                body.goal.distances.expect_slot(max(body.tile + row * self.lattice.stride, 0))
        for body in bodies:
            for row in range(-1, 2):
                body.goal.distances.expect_run(max(body.tile + row * self.lattice.stride, 0))

    @cython.cfunc
    def in_order_of_priority(self) -> list[Any]:
        """Travellers; then the gathered, from the outside in; then those who have given up."""
        travellers: list[Any] = []
        newcomers: list[Any] = []
        gathered: list[Any] = []
        resigned: list[Any] = []
        body: Body
        for body in self.travellers:
            body.is_queued = body.is_queued and body.number != 0 and self.is_travelling(body)
            if body.is_queued:
                travellers.append(body)
        for body in self.occupancy.bodies:
            if body is None or body.is_queued or body.is_lost:
                continue
            if body.distance == 0 or body.is_in_range:
                continue
            if self.is_travelling(body):
                body.is_queued = True
                newcomers.append(body)
            else:
                (gathered if body.is_gathered else resigned).append(body)
        newcomers.sort(key=distance_of, reverse=True)
        gathered.sort(key=distance_of, reverse=True)
        self.travellers = travellers + newcomers
        return self.travellers + gathered + resigned

    @cython.cfunc
    @cython.inline
    def is_travelling(self, body: Body) -> Flag:
        return not (body.is_home() or body.is_lost or body.has_given_up or body.is_fixed)

    @cython.cfunc
    @cython.inline
    def take_stock(self, body: Body) -> Void:
        was_home: Flag = body.is_home()
        before: Word = body.distance
        if body.next_tile != NOWHERE:
            body.distance = body.distance_at(body.tile)
        if not body.is_busy:
            body.has_advanced = body.distance < before
        body.next_tile = NOWHERE
        goal: Goal = body.goal
        if body.distance != before and body.distance != NEVER:
            body.last_known = body.distance
            body.is_lost = False
            if body.distance < body.nearest:
                body.nearest = body.distance
                body.try_afresh(self.jams.now)
                self.jams.stir(body.tile)
            if body.distance == 0 and len(goal.bodies) == 1:
                self.guidance.forget(goal)
        may_gather: Flag = was_home or not body.has_advanced
        body.is_gathered = may_gather and body.distance != 0 and self.is_behind_arrival(body)

    @cython.cfunc
    def is_behind_arrival(self, body: Body) -> Flag:
        """Whether a step nearer its goal is blocked by one that has arrived at the same goal."""
        if body.is_lost or body.goal.tile < 0:
            return False
        if len(body.goal.bodies) == 1 and self.guidance.traffic.goals_on(body.goal.tile) < 2:
            return False
        self.found.size = 0
        body.steps.list_from(body.tile, self.found)
        position: Index
        part: Index
        for position in range(0, self.found.size, 2):
            tile: Index = self.found.items[position]
            for part in range(body.parts):
                covered: Index = body.steps.covered(tile, part)
                if self.occupancy.has_other(body, covered):
                    other: Body = self.occupancy.body_on(covered)
                    if (
                        other.is_home()
                        and other.goal.tile == body.goal.tile
                        and not other.goal.is_idle
                        and body.distance_at(tile) < body.distance
                    ):
                        return True
        return False
