"""A follower's route, and the way along it as the steering kernel asks for it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

from pathing import Cell, Route
from pathing.arcade._movement.body import Body
from pathing.arcade._movement.ground import Ground
from pathing.arcade._movement.outskirts import Outskirts
from pathing.kernels.agents.steering import Agent

GOES_ON, AT_GOAL, AT_DEAD_END = range(3)  # as in the kernel's corridor
ROUTE_OPTIONS = ("exact", "partial", "priority", "wait")

# Cells from the one that the agent is heading for, how they end, and whether that is final.
Way = tuple[tuple[Cell, ...], int, bool]


class Router:
    """Outlives each order, so that a new goal has the old path to be going on with.

    The route starts from the cell that the follower is heading for, not the one it has left, so
    that a repair made on the way is ready to be walked when it gets there.
    """

    def __init__(
        self,
        agent: Agent,
        ground: Ground,
        outskirts: Outskirts | None,
        options: Mapping[str, Any],
        on_reroute: Callable[[], None],
    ) -> None:
        self.agent = agent
        self.ground = ground
        self.outskirts = outskirts
        self.body = Body()
        self.route: Route | None = None
        self.goal: Cell = (0, 0)
        self._next_route: Route | None = None
        self._options = options
        self._on_reroute = on_reroute

    def aim(self, goal: Cell) -> Route:
        start = self.agent.next_cell()
        if self._next_route is not None:
            if self._next_route.goal == goal:
                self.route, self._next_route = self._next_route, self.route
                if not self.route.pending:
                    self._on_reroute()
            self._cancel_next()
        # A goal that only sways between two cells must not cost it the way that it has taken.
        if self._options["wait"] and math.dist(goal, self.goal) > 1.5:
            self.agent.forget_way()
            start = self.agent.next_cell()
        if self.route is None:
            self.route = self._request(start, goal)
        self.route.move_to(start)
        self.retarget(goal)
        return self.route

    def retarget(self, goal: Cell) -> None:
        """Change the goal, which may lie in the outskirts."""
        assert self.route is not None
        self.goal = goal
        if self.agent.terrain.is_unbounded:
            self.agent.is_stale = True
        else:
            self.route.retarget(goal)

    def prepare(self, goal: Cell) -> None:
        """Ask for the route that will follow this one, so that there is no pause between."""
        if self._next_route is None:
            self._next_route = self._request(self.goal, goal)

    def cancel(self) -> None:
        self._cancel_next()
        if self.route is not None:
            self.route.cancel()
            self.route = None

    def way(self, count: int, *, may_leave: bool = False) -> Way:
        """With `may_leave`, a goal in the outskirts is walked to."""
        route, outskirts = self.route, self.outskirts
        assert route is not None
        if outskirts is not None:
            leaves = may_leave and self.goal in outskirts
            is_outside = leaves or route.position in outskirts
            agent = self.agent
            if is_outside or agent.terrain.is_unbounded:
                is_coming_in = agent.terrain.cell_at(agent.x, agent.y) in outskirts
                agent.terrain = self.ground.terrain(self.body, unbounded=is_outside or is_coming_in)
                if is_outside:
                    return self._way_outside(route, outskirts, count, leaves)
                route.retarget(self.goal)
                if is_coming_in:  # not final, so that it asks again when it is inside
                    return *self._way_along(route, count)[:2], False
        return self._way_along(route, count)

    def _way_along(self, route: Route, count: int) -> Way:
        cells, is_final = route._ahead(count), not route.pending
        if cells and cells[-1] == route.goal:
            return cells, AT_GOAL, is_final
        if is_final and len(cells) < count:
            return cells or (route.position,), AT_DEAD_END, True
        return cells, GOES_ON, is_final

    def _way_outside(self, route: Route, outskirts: Outskirts, count: int, leaves: bool) -> Way:
        here, goal = route.position, self.goal
        finder, walker = self.ground.finder, self.ground.walker
        if here not in outskirts:
            gate = outskirts.gate(goal, lambda gate: finder.connected(here, gate, walker))
            if gate != here:
                route.retarget(gate or outskirts.nearest_inside(goal))
                cells, ending, is_final = self._way_along(route, count)
                return cells, GOES_ON if gate or ending == GOES_ON else AT_DEAD_END, is_final
        if leaves:
            cells = outskirts.way(here, goal, count)
            return cells, AT_GOAL if cells[-1] == goal else GOES_ON, True
        gate = outskirts.gate(here, lambda gate: finder.connected(gate, goal, walker))
        gate = gate or outskirts.gate(goal, lambda _: True)
        if gate is None:
            return (here,), AT_DEAD_END, True
        return outskirts.way(here, gate, count), GOES_ON, True

    def _request(self, start: Cell, goal: Cell) -> Route:
        options = {name: self._options[name] for name in ROUTE_OPTIONS}
        return self.ground.finder.request(
            start, goal, self.ground.walker, on_change=self._notice_answer, **options
        )

    def _notice_answer(self, route: Route) -> None:
        if route is self.route:
            self.agent.is_stale = True
            self._on_reroute()

    def _cancel_next(self) -> None:
        if self._next_route is not None:
            self._next_route.cancel()
            self._next_route = None
