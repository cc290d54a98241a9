"""All that a finder knows of one walker's view, and the choice of the fastest correct search."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from .._budget.memory import Workspaces
from .._budget.stats import Stats
from .._budget.work import Work, complete, run_for
from .._guides.regions import Regions
from .._guides.waypoints import Waypoints
from .._map.cells import Cell
from .._map.view import View
from ..grid import Grid
from ..kernels import (
    Budget,
    CoarseSearch,
    CorridorSearch,
    Estimate,
    Flood,
    JumpSearch,
    LegSearch,
    Nearest,
    Search,
    Trail,
    Tree,
)
from ..path import Path, Status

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


class Searcher:
    def __init__(
        self, grid: Grid, view: View, chunk: int, spaces: Workspaces, stats: Stats
    ) -> None:
        self.grid = grid
        self.view = view
        self.board = view.board
        self._king_steps = view.lattice.king_steps
        self.chunk = chunk  # 0 with the coarse grid turned off
        self.spaces = spaces
        self.stats = stats
        self.regions = Regions(view, chunk or DEFAULT_CHUNK)
        self.waypoints: Waypoints | None = None
        self.wants_graph = False
        self._needless_work = 0  # tiles expanded for exactness that nobody asked for

    def refusal(self, start: int, goal: int, partial: bool) -> Status | None:
        """The answer, if it takes no search."""
        if start < 0 or (goal < 0 and not partial):
            return Status.OUT_OF_BOUNDS
        if not self.board.is_open(start):
            return Status.START_BLOCKED
        if not partial and not self.board.is_open(goal):
            return Status.GOAL_BLOCKED
        return None

    def suits_coarse_grid(self, start: int, goal: int) -> bool:
        """Whether the ends are far enough apart, and the coarse graph built or worth building."""
        if not 0 < self.chunk * _SHORTEST_COARSE <= self._king_steps(start, goal):
            return False
        self.wants_graph = True
        # Surveying as it goes costs a search several times what an exact one would.
        is_overdue = self._needless_work > _SURVEY_STEPS * self.board.census.open_tiles
        return self.regions.has_graph or is_overdue

    def aim(
        self, estimate: Estimate, ends: tuple[int, int], backward: bool, budget: Budget
    ) -> None:
        """Give a search from `ends[0]` to `ends[1]` the best lower bound to hand."""
        estimate.aim(self.board, ends[1], backward)
        if self.waypoints and (tables := self.waypoints.usable(budget)):
            estimate.consult(tables, ends[0])

    def towards(self, start: int, goal: Cell, exact: bool, budget: Budget) -> Work[Path]:
        """Search from an open tile to a goal, or else to the nearest it can get."""
        outcome = Outcome(None)
        if self.view.is_open(self.view.tile_of(goal)):
            outcome = yield from self.between(start, self.view.tile_of(goal), exact, budget)
        for by_flood in () if outcome.trail else (False, True):
            if by_flood:
                nearest = yield from self.nearest_by_flood(start, goal, budget)
            else:
                yield from self.regions.refresh(budget)
                nearest = yield from self.nearest_on_island(start, goal, (), budget)
            trail, is_exact, expanded = yield from self.to_any(start, nearest, budget)
            if trail:
                return Path(Status.PARTIAL, trail, 0, is_exact, outcome.expanded + expanded)
        return outcome.to_path()

    def between(self, start: int, goal: int, exact: bool, budget: Budget) -> Work[Outcome]:
        """Search between two open tiles."""
        if self.regions.is_current() and self.regions.seem_apart(start, (goal,)):
            return Outcome(None)
        can_jump = self.board.suits_jumps()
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
                    yield search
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
        if (yield from run_for(search, budget, patience)):
            return True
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
            coarse = CoarseSearch(regions.graph, space)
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
            tree.want(start)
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

    def nearest_on_island(
        self, start: int, point: Cell, excluded: Iterable[Search], budget: Budget
    ) -> Work[tuple[int, ...]]:
        """The tiles nearest a point, but for those that the searches have reached.

        Refresh the islands first. Where steps are one-way, the tiles may be out of reach.
        """
        nearest = self.nearest_to(point)
        if island := self.regions.islands.island_of(start):
            nearest.keep_to_island(self.regions.islands, island)
            for search in excluded:
                nearest.exclude(search)
            yield from complete(nearest, budget)
        return tuple(sorted(nearest.tiles.to_list()))

    def nearest_by_flood(self, start: int, point: Cell, budget: Budget) -> Work[tuple[int, ...]]:
        """The tiles nearest a point, among all that can be reached."""
        nearest = self.nearest_to(point)
        space = self.spaces.take()
        try:
            flood = Flood(self.board, space, start, inf)
            yield from complete(flood, budget)
            self.stats.expanded += flood.expanded
            nearest.keep_to_reached(flood)
            yield from complete(nearest, budget)
            return tuple(sorted(nearest.tiles.to_list()))
        finally:
            self.spaces.give_back(space)
