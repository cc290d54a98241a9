"""Each kind of order, as a source of goals for a solid follower."""

from __future__ import annotations

import math
from collections.abc import Callable

from arcade import BasicSprite

from pathing import Cell, Field
from pathing.arcade._following.base import State
from pathing.arcade._following.orders import Flee, Patrol
from pathing.arcade._following.roster import Event
from pathing.arcade._movement.chase import Hunt
from pathing.arcade._projection import Point
from pathing.arcade._solid.course import Course
from pathing.kernels.agents.steering import escape_way

_FLIGHT_AHEAD = 4  # cells; the crowd's own way to a cell further on might pass the threat
_PLAN_WORK = 500  # the steps that one `plan` is counted as


class Guide:
    """A trip to the course's goal. Other orders move that goal."""

    needs_plan = False

    def __init__(self, course: Course) -> None:
        self._course = course

    def look(self) -> None:
        """Called every frame."""

    def plan(self) -> int:
        """Called inside the budget when it `needs_plan`. Returns the work done."""
        return 0

    def review(self, position: Point) -> State:
        """Called while the follower stands, before the crowd decides on its next step."""
        return self._course.review()

    def is_in_range(self, position: Point) -> bool:
        course = self._course
        return course.cell == course.goal and position == course.ground.plain.centre(*course.goal)

    def release(self) -> None:
        """Note that another order has taken over."""


class PatrolGuide(Guide):
    def __init__(
        self,
        course: Course,
        patrol: Patrol,
        note: Callable[[Patrol], None],
        tell: Callable[[Event], None],
    ) -> None:
        super().__init__(course)
        self._note, self._tell = note, tell
        self._misses = 0  # points in a row that it could not reach
        self._version = course.ground.grid.version
        self._has_turned = False
        self._aim(patrol)

    def look(self) -> None:
        self._has_turned = False

    def review(self, position: Point) -> State:
        """After a whole lap of misses it stands, until its way clears or the map changes."""
        state, version = self._course.review(), self._course.ground.grid.version
        if state is State.MOVING or self._has_turned:
            return State.MOVING
        if state is State.ARRIVED or version != self._version:
            self._misses, self._version = 0, version
        if state is State.STUCK:
            self._misses += 1
            if self._misses >= len(self._patrol.lap):
                return State.STUCK
        self._tell("on_arrive" if state is State.ARRIVED else "on_stuck")
        self._has_turned = True
        self._aim(self._patrol.advanced())
        return State.MOVING

    def _aim(self, patrol: Patrol) -> None:
        self._patrol = patrol
        self._note(patrol)
        self._course.aim(self._course.ground.goal_at(patrol.lap[patrol.index]))


class ChaseGuide(Guide):
    """`owner_of` tells what stands for a sprite in the crowd."""

    vantage: Cell | None = None

    def __init__(
        self, course: Course, hunt: Hunt, owner_of: Callable[[BasicSprite], object]
    ) -> None:
        super().__init__(course)
        self._hunt = hunt
        self._owner_of = owner_of
        hunt.guides[self] = None
        course.aim(hunt.cell)

    def retarget(self) -> None:
        self._course.follow(self._hunt.cell)

    def look(self) -> None:
        self.retarget()

    def review(self, position: Point) -> State:
        course, is_in_range = self._course, self.is_in_range(position)
        course.stepper.set_in_range(course.body, is_in_range)
        if is_in_range:
            return State.ARRIVED
        state = course.review()
        is_behind = course.cell == course.goal != self._hunt.cell
        return State.MOVING if is_behind else state

    def is_in_range(self, position: Point) -> bool:
        """On its tile, or beside it if it is solid, is as near as a solid follower can be."""
        course, hunt = self._course, self._hunt
        if hunt.quarry.is_reached_from(course.ground.plain, *position):
            return True
        cell = course.cell
        return position == course.ground.plain.centre(*cell) and (
            cell == hunt.cell or course.stepper.is_beside(course.body, self._owner_of(hunt.sprite))
        )

    def release(self) -> None:
        del self._hunt.guides[self]


class FleeGuide(Guide):
    def __init__(self, course: Course, order: Flee) -> None:
        super().__init__(course)
        self._order = order
        self._planned_for = order.sprite.position
        self._version = course.ground.grid.version
        self._is_cornered = False
        course.aim(None)

    def look(self) -> None:
        course, ground = self._course, self._course.ground
        shift = math.dist(self._order.sprite.position, self._planned_for)
        has_changed = shift > ground.projection.tile / 2 or self._version != ground.grid.version
        is_over = course.goal is None or (course.body.has_arrived and not self._is_cornered)
        is_safe = self._is_safe(ground.plain.centre(*course.cell))
        self.needs_plan = not is_safe and (has_changed or is_over)

    def plan(self) -> int:
        course, ground, order = self._course, self._course.ground, self._order
        self._planned_for, self._version = order.sprite.position, ground.grid.version
        cells, is_safe = escape_way(
            ground.plain, course.cell, self._planned_for, order.distance, ground.links
        )
        goal = cells[: _FLIGHT_AHEAD + 1][-1]
        self._is_cornered = not is_safe and goal == cells[-1]
        if goal != course.goal:
            course.aim(goal)
        self.needs_plan = False
        return _PLAN_WORK

    def review(self, position: Point) -> State:
        course = self._course
        if self._is_safe(position):
            if course.goal is not None:
                course.aim(None)
            return State.ARRIVED
        is_at_bay = self._is_cornered and course.body.has_arrived
        return State.STUCK if is_at_bay or course.body.is_stuck else State.MOVING

    def is_in_range(self, position: Point) -> bool:
        return False

    def _is_safe(self, position: Point) -> bool:
        return math.dist(position, self._order.sprite.position) >= self._order.distance


class FieldGuide(Guide):
    """Makes for the goal that the field leads to, by the crowd's own way."""

    def __init__(self, course: Course, field: Field) -> None:
        super().__init__(course)
        self.field = field
        self._version = -1
        self._cell: Cell | None = None  # how far down the field it has looked
        course.aim(None)

    def look(self) -> None:
        ground, field = self._course.ground, self.field
        if self._version != ground.grid.version:
            self._version, self._cell = ground.grid.version, self._course.cell
        # Another finder's field gets none of this one's budget, and may get nobody's.
        is_ready = not field.pending or field._finder_stats is not ground.finder.stats
        self.needs_plan = self._cell is not None and is_ready

    def plan(self) -> int:
        assert self._cell is not None
        for _ in range(_PLAN_WORK // 10):
            if (step := self.field.next_cell(self._cell)) is None:
                goal = self._cell if self._cell in self.field.goals else None
                if goal != self._course.goal:
                    self._course.aim(goal)
                self._cell = None
                break
            self._cell = step
        self.needs_plan = self._cell is not None
        return _PLAN_WORK

    def review(self, position: Point) -> State:
        if self._course.goal is not None:
            return self._course.review()
        return State.STUCK if self._cell is None and self._version >= 0 else State.MOVING
