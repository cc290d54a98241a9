"""All that a finder knows of one walker's view, and the choice of the fastest correct search."""

from math import inf
from typing import NamedTuple

from ._map.cells import Cell
from ._map.view import View
from ._regions import Regions
from ._waypoints import Waypoints
from ._work import Stats, Work, Workspaces, complete, run_briefly
from .grid import Grid
from .kernels import (
    Audit,
    Budget,
    CoarseSearch,
    CorridorSearch,
    Estimate,
    JumpSearch,
    LegSearch,
    Nearest,
    Search,
    Trail,
    Tree,
)
from .path import Path, Status

DEFAULT_CHUNK = 16
_SHORTEST_COARSE = 5  # chunks between the ends; nearer, an exact search is about as quick
_SURVEY_STEPS = 4  # for each tile
_FARTHEST_POINT = 2**29
_JUMP_STEPS = 500  # what a jump search is likely to take


class Outcome(NamedTuple):
    trail: Trail | None
    exact: bool = True
    expanded: int = 0

    @classmethod
    def of(cls, search: Search) -> "Outcome":
        return cls(search.trail() if search.found else None, True, search.expanded)

    def to_path(self) -> Path:
        trail, exact, expanded = self
        return Path(Status.FOUND if trail else Status.UNREACHABLE, trail, 0, exact, expanded)


class Atlas:
    def __init__(
        self, grid: Grid, view: View, chunk: int, spaces: Workspaces, stats: Stats
    ) -> None:
        self.grid = grid
        self.view = view
        self.board = view.board
        self.chunk = chunk  # 0 with the coarse grid turned off
        self.spaces = spaces
        self.stats = stats
        self.regions = Regions(view, chunk or DEFAULT_CHUNK)
        self.waypoints: Waypoints | None = None
        self.wants_roads = False
        self._needless_work = 0  # tiles expanded for exactness that nobody asked for
        self._audit = Audit()

    def refusal(self, start: int, goal: int, partial: bool) -> Status | None:
        """The answer, if it takes no search."""
        if start < 0 or (goal < 0 and not partial):
            return Status.OUT_OF_BOUNDS
        if not self.board.is_open(start):
            return Status.START_BLOCKED
        if not partial and not self.board.is_open(goal):
            return Status.GOAL_BLOCKED
        return None

    def obstacle_to_jumping(self) -> str | None:
        grid = self.grid
        if grid._moves != "square8":
            return f"the moves are {grid.moves}, not square8"
        if grid._closed or grid._links:
            return "the grid has closed edges or links"
        if not self.board.census.is_uniform():
            return "the open tiles differ in cost, and it needs uniform costs"
        return None

    def suits_coarse_grid(self, start: int, goal: int) -> bool:
        """Whether the ends are far enough apart, and the roads surveyed or worth surveying."""
        if not 0 < self.chunk * _SHORTEST_COARSE <= self._king_steps(start, goal):
            return False
        self.wants_roads = True
        # Surveying as it goes costs a search several times what an exact one would.
        is_overdue = self._needless_work > _SURVEY_STEPS * self.board.census.open_tiles
        return self.regions.has_surveyed or is_overdue

    def _king_steps(self, start: int, goal: int) -> int:
        (x, y), (goal_x, goal_y) = self.view.cell_of(start), self.view.cell_of(goal)
        return max(abs(x - goal_x), abs(y - goal_y))

    def aim(
        self, estimate: Estimate, ends: tuple[int, int], backward: bool, budget: Budget
    ) -> None:
        """Give a search from `ends[0]` to `ends[1]` the best lower bound to hand."""
        estimate.aim(self.board, ends[1], backward)
        if self.waypoints and (heights := self.waypoints.usable(budget)):
            estimate.consult(heights, ends[0], backward)

    def towards(self, start: int, goal: Cell, exact: bool, budget: Budget) -> Work[Path]:
        """Search from an open tile to a goal, or else to the nearest it can get."""
        outcome = Outcome(None)
        if self.view.is_open(self.view.tile_of(goal)):
            outcome = yield from self.between(start, self.view.tile_of(goal), exact, budget)
        for by_flood in () if outcome.trail else (False, True):
            nearest = yield from self.nearest_reachable(start, goal, by_flood, budget)
            trail, is_exact, expanded = yield from self.to_any(start, nearest, budget)
            if trail:
                return Path(Status.PARTIAL, trail, 0, is_exact, outcome.expanded + expanded)
        return outcome.to_path()

    def between(self, start: int, goal: int, exact: bool, budget: Budget) -> Work[Outcome]:
        """Search between two open tiles."""
        if self.regions.is_current() and self.regions.seem_apart(start, (goal,)):
            return Outcome(None)
        can_jump = self.obstacle_to_jumping() is None
        if not exact and not can_jump and self.suits_coarse_grid(start, goal):
            outcome = yield from self._through_corridor(start, goal, budget)
            if outcome:
                return outcome
        space = self.spaces.take()
        try:
            search = (JumpSearch if can_jump else Search)(self.board, space)
            self.aim(space.estimate, (start, goal), False, budget)
            search.begin(start, goal)
            if self.regions.is_current():
                while not search.run(budget):
                    yield
            else:
                likely = _JUMP_STEPS if can_jump else self._king_steps(start, goal) ** 2
                patience = self.regions.patience(start, (goal,), likely)
                yield from self.run_unless_apart(search, start, (goal,), patience, budget)
            self.stats.expanded += search.expanded
            if not exact:
                self._needless_work += search.expanded
            return Outcome.of(search)
        finally:
            self.spaces.give_back(space)

    def run_unless_apart(
        self, search: Search, start: int, goals: tuple[int, ...], patience: int, budget: Budget
    ) -> Work[bool]:
        """Run a search, but give up, returning False, if its ends prove to be on two islands.

        It looks at the islands after `patience` steps.
        """
        regions = self.regions
        while patience > 0:
            before = budget.left
            if run_briefly(search, budget, patience):
                return True
            patience -= before - budget.left
            if budget.left <= 0:
                yield
        yield from regions.refresh(budget)
        if regions.is_current() and regions.seem_apart(start, goals):
            return False
        yield from complete(search, budget)
        return True

    def _through_corridor(self, start: int, goal: int, budget: Budget) -> Work[Outcome | None]:
        regions = self.regions
        regions.catch_up()
        expanded = 0
        space = self.spaces.take()
        try:
            legs = []
            for end, is_goal in (start, False), (goal, True):
                flood = LegSearch(regions.pieces, space, end, is_goal)
                yield from complete(flood, budget)
                self.stats.expanded += flood.expanded
                expanded += flood.expanded
                legs.append(flood.legs(budget))
            coarse = CoarseSearch(regions.roads, space)
            self.aim(space.estimate, (start, goal), False, budget)
            coarse.join(start, legs[0], goal, legs[1])
            patience = regions.patience(start, (goal,), 0)
            yield from self.run_unless_apart(coarse, start, (goal,), patience, budget)
            self.stats.expanded += coarse.expanded
            if not coarse.found:
                return None
            corridor = coarse.corridor()
            budget.left -= self._king_steps(start, goal)
            search = CorridorSearch(regions.pieces, space, corridor)
            space.estimate.aim(self.board, goal, False)  # waypoints save little in a corridor
            search.begin(start, goal)
            yield from complete(search, budget)
            self.stats.expanded += search.expanded
            expanded += coarse.expanded + search.expanded
            return Outcome(search.trail(), False, expanded) if search.found else None
        finally:
            self.spaces.give_back(space)

    def to_any(self, start: int, goals: tuple[int, ...], budget: Budget) -> Work[Outcome]:
        """Search from an open tile to the cheapest of several."""
        if len(goals) == 1:
            return (yield from self.between(start, goals[0], True, budget))
        space = self.spaces.take()
        try:
            tree = Tree(self.board, space, list(goals))
            if goals:
                self.aim(space.estimate, (goals[0], start), True, budget)
            tree.wanted = start
            patience = self.regions.patience(start, goals, 0)
            joined = yield from self.run_unless_apart(tree, start, goals, patience, budget)
            self.stats.expanded += tree.expanded
            return Outcome(tree.trail_from(start) if joined else None, True, tree.expanded)
        finally:
            self.spaces.give_back(space)

    def nearest_to(self, point: Cell) -> Nearest:
        x, y = point
        scale = max(abs(x), abs(y), _FARTHEST_POINT)
        return Nearest(
            self.regions.pieces, x * _FARTHEST_POINT // scale, y * _FARTHEST_POINT // scale
        )

    def nearest_reachable(
        self, start: int, point: Cell, by_flood: bool, budget: Budget
    ) -> Work[tuple[int, ...]]:
        """The tiles nearest a point on the start's island; by flood, among those it can reach.

        The two differ only where steps are one-way.
        """
        nearest = self.nearest_to(point)
        if not by_flood:
            yield from self.regions.refresh(budget)
            if island := self.regions.islands.island_of(start):
                nearest.keep_to_island(self.regions.islands, island)
                yield from complete(nearest, budget)
            return tuple(sorted(nearest.tiles.to_list()))
        space = self.spaces.take()
        try:
            flood = Search(self.board, space)
            flood.flood(start, inf)
            yield from complete(flood, budget)
            self.stats.expanded += flood.expanded
            nearest.keep_to_reached(flood)
            yield from complete(nearest, budget)
            return tuple(sorted(nearest.tiles.to_list()))
        finally:
            self.spaces.give_back(space)

    def still_holds(self, status: Status, trail: Trail | None, first: int, version: int) -> bool:
        """Whether an answer that was right at `version` is sure to be right now."""
        view = self.view
        if version == view.version:
            return True
        if trail is None:
            return status is Status.UNREACHABLE and view.last_opening <= version
        # A dearer tile cannot create a shortcut, so it spoils only a path that touches it.
        if not trail.is_intact(self.board, first):
            return False
        if view.last_gain <= version:
            return True
        changes = view.changes_since(version)
        if changes is None or status is Status.PARTIAL:
            return False
        audit = self._audit
        ends = trail.tile_at(first), trail.tile_at(trail.length - 1)
        audit.set_path(self.board, *ends, trail.cost_from(first))
        return not any(gained and audit.could_improve(*gained) for _, gained in changes)
