"""Each kind of order, as a source of ways for the steering kernel."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable

from pathing import Cell
from pathing.arcade._following.orders import Patrol
from pathing.arcade._following.roster import Event
from pathing.arcade._movement.router import AT_GOAL, Router, Way
from pathing.arcade._projection import Point
from pathing.kernels.agents.steering import Gathering

MOVING, ARRIVED, STUCK = range(1, 4)  # as in the kernel's agent


class Guide(ABC):
    """`head_for` is told each cell that the agent makes for, from which the next way starts."""

    head_for: Callable[[Cell], None]

    @abstractmethod
    def way(self, count: int) -> Way:
        """About `count` cells, or fewer if no more are known."""

    def finish(self, at_goal: bool) -> int:
        """The state to take at the end of the way; MOVING if there is another way to ask for."""
        return ARRIVED if at_goal else STUCK

    def release(self) -> None:  # noqa: B027
        """Note that another order has taken over."""


class TripGuide(Guide):
    def __init__(self, router: Router, goal: Cell, point: Point, gathering: Gathering) -> None:
        self._router = router
        self.head_for = router.aim(goal).move_to
        router.agent.take(self, gathering, None)
        router.agent.end_on(*point)

    def way(self, count: int) -> Way:
        return self._router.way(count)


class PatrolGuide(Guide):
    def __init__(
        self,
        router: Router,
        patrol: Patrol,
        note: Callable[[Patrol], None],
        tell: Callable[[Event], None],
    ) -> None:
        self._router = router
        self._note, self._tell = note, tell
        self._goals = [router.ground.goal_for(point, router.body) for point in patrol.lap]
        self._misses = 0  # points in a row that it could not reach
        self._aim(patrol)
        router.agent.take(self, Gathering(), None)
        router.agent.end_on(*patrol.lap[patrol.index])

    def way(self, count: int) -> Way:
        way = self._router.way(count)
        if way[1] == AT_GOAL:
            self._router.prepare(self._goals[(self._patrol.index + 1) % len(self._goals)])
        return way

    def finish(self, at_goal: bool) -> int:
        self._misses = 0 if at_goal else self._misses + 1
        if self._misses >= len(self._goals):
            return self._look_for_a_way()
        self._tell("on_arrive" if at_goal else "on_stuck")
        self._aim(self._patrol.advanced())
        return MOVING

    def _look_for_a_way(self) -> int:
        """After a whole lap of misses it stands, until an edit lets it reach some point."""
        ground, here, patrol = self._router.ground, self._router.agent.next_cell(), self._patrol
        for _ in self._goals:
            patrol = patrol.advanced()
            if ground.finder.connected(here, self._goals[patrol.index], ground.walker):
                self._aim(patrol)
                return MOVING
        return STUCK

    def _aim(self, patrol: Patrol) -> None:
        self._patrol = patrol
        self._note(patrol)
        self.head_for = self._router.aim(self._goals[patrol.index]).move_to
        self._router.agent.end_on(*patrol.lap[patrol.index])
