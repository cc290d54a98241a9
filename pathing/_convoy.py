"""The routes that share a walker, a goal and a priority, and so take their turn together."""

from typing import TYPE_CHECKING, TypeAlias

from ._atlas import Atlas
from ._map.cells import Cell
from ._planner import Planner
from ._work import Work
from .kernels import Bookmark, Budget
from .route import Route

if TYPE_CHECKING:
    from ._scheduler import Scheduler

ConvoyKey: TypeAlias = tuple[Atlas, Cell, float, bool]  # goal, priority, exact

_ROUTE_STEPS = 30  # the bookkeeping for one route, in steps of search


class Convoy:
    def __init__(self, scheduler: "Scheduler", key: ConvoyKey) -> None:
        self.scheduler = scheduler
        self.key = key
        atlas, self.goal, self.priority, self.exact = key
        self.atlas = atlas
        self.view = atlas.view
        self.lock = atlas.grid._lock
        self.routes: dict[Bookmark, Route] = {}
        self.unanswered: dict[Route, None] = {}  # new, strayed, retargeted or given a stopgap
        self.version = atlas.view.version  # all other routes were right at this one, or since
        self.answered_version = -1  # the newest at which a single route was
        self.planner = Planner(self)
        self.is_queued = False
        self.queued_frame = self.turn_frame = 0
        self.turn: Work[None] | None = None
        self._last_to_leave: Route | None = None

    def add(self, route: Route) -> None:
        route._convoy = self
        self.routes[route._mark] = route
        self.ask(route)

    def remove(self, route: Route) -> None:
        route._convoy = None
        del self.routes[route._mark]
        self.unanswered.pop(route, None)
        self.scheduler.tally.note_fewer(self)

    def ask(self, route: Route) -> None:
        self.unanswered[route] = None
        self.scheduler.tally.note_fewer(self)
        if not self.is_queued:
            self.scheduler.enqueue(self)

    def has_work(self) -> bool:
        return bool(self.unanswered) or self.version != self.view.version

    def pending_count(self) -> int:
        version = self.view.version
        if self.version == version:
            return len(self.unanswered)
        if self.answered_version != version:
            return len(self.routes)
        return sum(r._version != version or r in self.unanswered for r in self.routes.values())

    def take_turn(self, budget: Budget) -> Work[None]:
        """Give every route an answer once. This ends however fast the map and the goals change."""
        while not self.view.build(budget):
            yield
        version = self.view.version
        self._last_to_leave = None
        self.planner.begin_turn()
        for route in list(self.unanswered):
            yield from self._serve(route, budget)
        if self.version != version:
            yield from self._review(version, budget)
            self.version = version
            self.scheduler.tally.note_more(self)
        self.planner.end_turn()

    def _review(self, version: int, budget: Budget) -> Work[None]:
        """After edits, look again at the routes that they may have spoiled."""
        marks = list(self.routes)
        position = 0
        while position < len(marks):
            position = self.planner.skip_confirmed(marks, position, budget)
            if budget.left <= 0:
                yield
            if position < len(marks):
                route = self.routes.get(marks[position])
                if route and route._version < version and route not in self.unanswered:
                    yield from self._serve(route, budget)
                position += 1
                budget.left -= 2

    def _serve(self, route: Route, budget: Budget) -> Work[None]:
        if self._keeps(route):
            plan = self.planner.plan(route, budget)
            try:
                for _ in plan:
                    yield
                    if not self._keeps(route):
                        break
            finally:
                plan.close()
        budget.left -= _ROUTE_STEPS
        if budget.left <= 0 or self.scheduler.changed:
            yield

    def _keeps(self, route: Route) -> bool:
        """Whether to go on with a route. One whose goal has moved is handed on."""
        if route._convoy is not self:
            return False
        if route._goal == self.goal or route._is_committed:
            return True
        # Those that chase one thing stay together, even if it moves again while they leave.
        leader, goal = self._last_to_leave, route._goal
        if leader and leader._convoy and leader._convoy is not self and leader._goal == goal:
            goal = leader._convoy.goal
        self.scheduler.hand_on(route, goal)
        self._last_to_leave = route
        return False
