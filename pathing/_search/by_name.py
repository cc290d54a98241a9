"""Named algorithms and heuristics, set up for one search from scratch."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from .._budget.work import finish
from .._guides.waypoints import Waypoints
from .._map.cells import OFF_MAP, Cell, as_choice, as_number
from .._map.view import View
from ..kernels import (
    ALGORITHM_TABLE,
    TIE_BREAKS,
    Algorithm,
    Budget,
    CallbackGuide,
    CoarseGuide,
    CoarseSearch,
    Estimate,
    Guide,
    Ranking,
    Search,
    Tree,
    ViaGuide,
    Workspace,
    heuristic_faults,
)
from ..path import HeuristicReport, Path, Status
from ..trace import Trace
from .searcher import Searcher

Heuristic: TypeAlias = str | Callable[[Cell, Cell], float] | None

ALGORITHMS = tuple(ALGORITHM_TABLE)
"""The names that `Pathfinder.search` takes as `algorithm`."""
_DISTANCES = ("zero", "manhattan", "octile", "chebyshev", "euclidean", "hex")
_ESTIMATES = ("via-waypoints", "via-waypoint-pairs", "coarse-grid")
HEURISTICS = (*_DISTANCES, "waypoints", *_ESTIMATES)
"""The names that `Pathfinder.search` takes as `heuristic`."""

_NEARBY = 4


class Toolbox:
    """`interrupt` abandons paused searches, which may be reading tables about to be rebuilt."""

    def __init__(self, searcher: Searcher, interrupt: Callable[[], None]) -> None:
        self.searcher = searcher
        self._interrupt = interrupt
        self._prepared: dict[Algorithm, tuple[int, object]] = {}  # with the view's version

    def search(
        self,
        ends: tuple[Cell, Cell],
        name: str,
        heuristic: Heuristic,
        weight: float,
        tie_break: str,
        trace: bool,
    ) -> Path:
        searcher = self.searcher
        as_choice("tie_break", tie_break, TIE_BREAKS)
        weight = as_number("weight", weight, 0, 10**9)
        algorithm = ALGORITHM_TABLE[as_choice("algorithm", name, ALGORITHMS)]
        if lack := self._first_lack(algorithm.needs):
            raise ValueError(f"{name} cannot search this grid: {lack}. Use astar")
        self._check_heuristic(heuristic)
        start, goal = map(searcher.view.tile_of, ends)
        if refusal := searcher.refusal(start, goal, False):
            return Path(refusal)
        if algorithm.is_blind:
            heuristic = "zero"
        elif heuristic is None:
            heuristic = algorithm.default_heuristic
        with_spare = heuristic == "coarse-grid"
        spaces = [searcher.spaces.take() for _ in range(1 + with_spare)]
        try:
            search = self._make_search(algorithm, spaces[0])
            guide = self._make_guide(heuristic, (start, goal), spaces[0].estimate, spaces[-1])
            ranking = Ranking(guide, weight, tie_break, trace)
            is_blind = weight == 0 or heuristic == "zero"
            is_bound = is_blind or (weight <= 1 and self._is_lower_bound(heuristic))
            if algorithm.order:
                algorithm.order(ranking)
            # Reopening buys the guarantees with an inconsistent heuristic. Otherwise it only costs
            # time, and with a high weight a great deal.
            reopens = algorithm.reopens
            if not (callable(heuristic) or is_bound if reopens is None else reopens):
                ranking.never_reopen()
            search.start_log(trace)
            search.begin(start, goal, ranking)
            search.run(Budget())
            is_exact = (
                (is_blind or (is_bound and tie_break != "scale"))
                and algorithm.exact_on is not None
                and not self._first_lack(algorithm.exact_on)
            )
            return self._path_of(search, ranking, is_exact, algorithm.is_any_angle)
        finally:
            for space in spaces:
                searcher.spaces.give_back(space)

    def check(self, goal: Cell, heuristic: Heuristic) -> HeuristicReport:
        searcher, view = self.searcher, self.searcher.view
        self._check_heuristic(heuristic)
        tile = view.tile_of(goal)
        if not view.is_open(tile):
            raise ValueError(
                f"cannot check a heuristic towards {goal}: it is a wall or off the map"
            )
        tree = Tree(searcher.board, Workspace(view.lattice.tiles), [tile])
        tree.run(Budget())
        guide = self._make_guide(heuristic, (0, tile), Estimate(), Workspace(view.lattice.tiles))
        too_high, too_steep = heuristic_faults(guide, tree)
        steps = tuple((view.cell_of(a), view.cell_of(b)) for a, b in dict.fromkeys(too_steep))
        consistent = not steps and tile not in too_high
        return HeuristicReport(not too_high, consistent, tuple(map(view.cell_of, too_high)), steps)

    def _first_lack(self, features: tuple[str, ...]) -> str | None:
        """How the grid falls short of the first of these features that it does not have."""
        if not features:
            return None
        grid = self.searcher.grid
        is_hex = "hex" in grid.moves
        has_one_length = grid.moves == "square4" or is_hex or grid.diagonal_cost == 1
        lacks = {
            "square8": (grid.moves != "square8", f"the moves are {grid.moves}, not square8"),
            "squares": (is_hex, "its tiles are hexagons, not squares"),
            "plain-steps": (grid._closed or grid._links, "the grid has closed edges or links"),
            "equal-steps": (grid._links or not has_one_length, "its steps differ in length"),
            "uniform": (
                not self.searcher.board.census.is_uniform(),
                "the open tiles differ in cost, and it needs uniform costs",
            ),
        }
        return next((lacks[feature][1] for feature in features if lacks[feature][0]), None)

    def _check_heuristic(self, heuristic: Heuristic) -> None:
        if heuristic is not None and not callable(heuristic):
            as_choice("heuristic", heuristic, HEURISTICS)
        if heuristic == "hex" and not self.searcher.view.lattice.is_hex:
            raise ValueError(f"the hex heuristic needs a hex grid, not {self.searcher.grid.moves}")
        if heuristic == "coarse-grid" and not self.searcher.chunk:
            raise ValueError("the coarse-grid heuristic needs the coarse grid, but coarse is 0")

    def _is_lower_bound(self, heuristic: Heuristic) -> bool:
        grid = self.searcher.grid
        if heuristic == "manhattan":
            return grid.moves == "square4" or ("square" in grid.moves and grid.diagonal_cost == 2)
        return not callable(heuristic) and heuristic not in _ESTIMATES

    def _make_search(self, algorithm: Algorithm, space: Workspace) -> Search:
        basis: object = self.searcher.board
        if algorithm.prepare:
            version = self.searcher.view.version
            if self._prepared.get(algorithm, (None,))[0] != version:
                self._prepared[algorithm] = version, algorithm.prepare(basis)
            basis = self._prepared[algorithm][1]
        search: Search = algorithm.search(basis, space)
        return search

    def _make_guide(
        self, heuristic: Heuristic, ends: tuple[int, int], estimate: Estimate, spare: Workspace
    ) -> Guide:
        searcher, goal = self.searcher, ends[1]
        if callable(heuristic):
            return CallbackGuide(_checked(heuristic, searcher.view, goal))
        if heuristic == "waypoints":
            self._built_waypoints()
            searcher.aim(estimate, ends, False, Budget())
        elif heuristic != "zero":
            estimate.aim(
                searcher.board, goal, False, heuristic if heuristic in _DISTANCES else None
            )
        if heuristic == "coarse-grid":
            searcher.regions.catch_up()
            flood = CoarseSearch(searcher.regions.graph, spare)
            flood.begin(flood.centre_of(goal), OFF_MAP)
            flood.run(Budget())
            return CoarseGuide(estimate, flood)
        if heuristic in _ESTIMATES:
            return self._via_guide(estimate, goal, heuristic == "via-waypoint-pairs")
        return Guide(estimate)

    def _built_waypoints(self) -> Waypoints:
        tables = self.searcher.waypoints
        if tables is None:
            raise ValueError(
                "this heuristic needs waypoints, and the finder has none. "
                "Give it some, as in Pathfinder(grid, waypoints=8)"
            )
        revision = tables.revision
        tables.run(Budget())
        finish(self.searcher.regions.refresh(Budget()))
        if tables.revision != revision:
            self._interrupt()
        return tables

    def _via_guide(self, estimate: Estimate, goal: int, tries_nearby: bool) -> Guide:
        view = self.searcher.view
        tiles, between = self._built_waypoints().all_pairs(goal)
        if not tiles:
            return Guide(estimate)
        to_goal = np.array([estimate.at_tile(tile) for tile in tiles], float)
        last = np.argsort(to_goal, kind="stable")[: _NEARBY if tries_nearby else 1]
        onward = (between[:, last] + to_goal[last]).min(axis=1)
        places = np.array([view.cell_of(tile) for tile in tiles], np.int64)
        return ViaGuide(estimate, places, onward, tries_nearby)

    def _path_of(self, search: Any, ranking: Ranking, exact: bool, is_any_angle: bool) -> Path:
        view, stats = self.searcher.view, self.searcher.stats
        stats.searches += 1
        stats.expanded += search.expanded
        if not search.found:
            path = Path(Status.UNREACHABLE, expanded=search.expanded)
        elif is_any_angle:
            tiles, cost = search.turning_points()
            cells = tuple(map(view.cell_of, tiles))
            path = Path(Status.FOUND, None, 0, False, search.expanded)._with_cells(
                cells, cells, cost
            )
        else:
            path = Path(Status.FOUND, search.trail(), 0, exact, search.expanded)
        if ranking.events is not None and search.log is not None:
            events = ranking.events.to_array().reshape(-1, 6)
            path._trace = Trace(view.lattice, search.log.to_array().astype(np.int64), events)
        return path


def _checked(
    heuristic: Callable[[Cell, Cell], float], view: View, goal: int
) -> Callable[[int, int], float]:
    goal_cell, version = view.cell_of(goal), view.version

    def estimate(x: int, y: int) -> float:
        value = heuristic((x, y), goal_cell)
        if view.version != version:
            raise RuntimeError("the heuristic edited the grid in the middle of a search")
        if type(value) is float and value >= 0:
            return value
        # No cost is negative, so 0 is the better bound.
        return max(as_number(f"the heuristic at ({x}, {y})", value), 0)

    return estimate
