"""Named algorithms and heuristics, set up for one search from scratch."""

from collections.abc import Callable
from math import inf
from typing import TypeAlias

import numpy as np

from ._atlas import Atlas
from ._map.cells import OFF_MAP, Cell, as_choice, as_number
from ._map.view import View
from ._waypoints import Waypoints
from ._work import finish
from .kernels import (
    TIE_BREAKS,
    Budget,
    CallbackGuide,
    CoarseGuide,
    CoarseSearch,
    Estimate,
    FringeSearch,
    Guide,
    JumpSearch,
    Ranking,
    Rectangles,
    RectangleSearch,
    Search,
    SkipLinks,
    SkipSearch,
    ThetaSearch,
    Tree,
    ViaGuide,
    Workspace,
    heuristic_faults,
)
from .path import HeuristicReport, Path, Status
from .trace import Trace

Heuristic: TypeAlias = str | Callable[[Cell, Cell], float] | None

ALGORITHMS = ("astar", "dijkstra", "bfs", "greedy", "fringe", "jps", "rsr", "skip-links", "theta")
"""The names that `Pathfinder.search` takes as `algorithm`."""
_DISTANCES = ("zero", "manhattan", "octile", "chebyshev", "euclidean", "hex")
_ESTIMATES = ("via-waypoints", "via-waypoint-pairs", "coarse-grid")
HEURISTICS = (*_DISTANCES, "waypoints", *_ESTIMATES)
"""The names that `Pathfinder.search` takes as `heuristic`."""

_NEARBY = 4


class Toolbox:
    """`interrupt` abandons paused searches, which may be reading tables about to be rebuilt."""

    def __init__(self, atlas: Atlas, interrupt: Callable[[], None]) -> None:
        self.atlas = atlas
        self._interrupt = interrupt
        self._rectangles: tuple[int, Rectangles] | None = None  # with the view's version
        self._skips: tuple[int, SkipLinks] | None = None

    def search(
        self,
        ends: tuple[Cell, Cell],
        algorithm: str,
        heuristic: Heuristic,
        weight: float,
        tie_break: str,
        trace: bool,
    ) -> Path:
        atlas = self.atlas
        as_choice("tie_break", tie_break, TIE_BREAKS)
        weight = as_number("weight", weight, 0, 10**9)
        self._check_algorithm(algorithm)
        self._check_heuristic(heuristic)
        start, goal = map(atlas.view.tile_of, ends)
        if refusal := atlas.refusal(start, goal, False):
            return Path(refusal)
        if algorithm in ("dijkstra", "bfs"):
            heuristic = "zero"
        elif algorithm == "theta" and heuristic is None:
            heuristic = "euclidean"
        with_spare = heuristic == "coarse-grid"
        spaces = [atlas.spaces.take() for _ in range(1 + with_spare)]
        try:
            search = self._make_search(algorithm, spaces[0])
            guide = self._make_guide(heuristic, (start, goal), spaces[0].estimate, spaces[-1])
            ranking = Ranking(guide, weight, tie_break, trace)
            is_blind = weight == 0 or heuristic == "zero"
            is_bound = is_blind or (weight <= 1 and self._is_lower_bound(heuristic))
            if algorithm == "bfs":
                ranking.be_breadth_first()
            elif algorithm == "greedy":
                ranking.be_greedy()
            # Reopening buys the guarantees with an inconsistent heuristic, and jump and fringe
            # search need it. Otherwise it only costs time, and with a high weight a great deal.
            needs_reopening = callable(heuristic) or is_bound or algorithm in ("jps", "fringe")
            if algorithm != "bfs" and (algorithm == "greedy" or not needs_reopening):
                ranking.never_reopen()
            search.start_log(trace)
            search.begin(start, goal, ranking)
            search.run(Budget())
            exact = self._is_exact(algorithm, is_blind or (is_bound and tie_break != "scale"))
            return self._path_of(search, ranking, exact)
        finally:
            for space in spaces:
                atlas.spaces.give_back(space)

    def check(self, goal: Cell, heuristic: Heuristic) -> HeuristicReport:
        atlas, view = self.atlas, self.atlas.view
        self._check_heuristic(heuristic)
        tile = view.tile_of(goal)
        if not view.is_open(tile):
            raise ValueError(
                f"cannot check a heuristic towards {goal}: it is a wall or off the map"
            )
        tree = Tree(atlas.board, Workspace(view.lattice.tiles), [tile])
        tree.wanted = OFF_MAP
        tree.run(Budget())
        guide = self._make_guide(heuristic, (0, tile), Estimate(), Workspace(view.lattice.tiles))
        too_high, too_steep = heuristic_faults(guide, tree)
        steps = tuple((view.cell_of(a), view.cell_of(b)) for a, b in dict.fromkeys(too_steep))
        consistent = not steps and tile not in too_high
        return HeuristicReport(not too_high, consistent, tuple(map(view.cell_of, too_high)), steps)

    def _check_algorithm(self, algorithm: str) -> None:
        as_choice("algorithm", algorithm, ALGORITHMS)
        atlas = self.atlas
        obstacle = atlas.obstacle_to_jumping() if algorithm == "jps" else None
        if algorithm == "rsr" and atlas.view.lattice.is_hex:
            obstacle = "its tiles are hexagons, not squares"
        elif algorithm == "rsr" and (atlas.grid._closed or atlas.grid._links):
            obstacle = "the grid has closed edges or links"
        if obstacle:
            raise ValueError(f"{algorithm} cannot search this grid: {obstacle}. Use astar")

    def _check_heuristic(self, heuristic: Heuristic) -> None:
        if heuristic is not None and not callable(heuristic):
            as_choice("heuristic", heuristic, HEURISTICS)
        if heuristic == "hex" and not self.atlas.view.lattice.is_hex:
            raise ValueError(f"the hex heuristic needs a hex grid, not {self.atlas.grid.moves}")
        if heuristic == "coarse-grid" and not self.atlas.chunk:
            raise ValueError("the coarse-grid heuristic needs the coarse grid, but coarse is 0")

    def _is_lower_bound(self, heuristic: Heuristic) -> bool:
        grid = self.atlas.grid
        if heuristic == "manhattan":
            return grid.moves == "square4" or ("square" in grid.moves and grid.diagonal_cost == 2)
        return not callable(heuristic) and heuristic not in _ESTIMATES

    def _is_exact(self, algorithm: str, has_lower_bound: bool) -> bool:
        if algorithm == "bfs":
            grid = self.atlas.grid
            same_length = grid.moves == "square4" or "hex" in grid.moves or grid.diagonal_cost == 1
            return same_length and not grid._links and self.atlas.board.census.is_uniform()
        return has_lower_bound and algorithm not in ("greedy", "theta")

    def _make_search(self, algorithm: str, space: Workspace) -> Search:
        board, version = self.atlas.board, self.atlas.view.version
        if algorithm == "rsr":
            if self._rectangles is None or self._rectangles[0] != version:
                self._rectangles = version, Rectangles(board)
            return RectangleSearch(self._rectangles[1], space)
        if algorithm == "skip-links":
            if self._skips is None or self._skips[0] != version:
                self._skips = version, SkipLinks(board)
            return SkipSearch(self._skips[1], space)
        kinds = {"jps": JumpSearch, "fringe": FringeSearch, "theta": ThetaSearch}
        search: Search = kinds.get(algorithm, Search)(board, space)
        return search

    def _make_guide(
        self, heuristic: Heuristic, ends: tuple[int, int], estimate: Estimate, spare: Workspace
    ) -> Guide:
        atlas, goal = self.atlas, ends[1]
        if callable(heuristic):
            return CallbackGuide(_checked(heuristic, atlas.view, goal))
        if heuristic == "waypoints":
            self._built_waypoints()
            atlas.aim(estimate, ends, False, Budget())
        elif heuristic != "zero":
            estimate.aim(atlas.board, goal, False, heuristic if heuristic in _DISTANCES else None)
        if heuristic == "coarse-grid":
            atlas.regions.catch_up()
            flood = CoarseSearch(atlas.regions.roads, spare)
            flood.flood(flood.centre_of(goal), inf)
            flood.run(Budget())
            return CoarseGuide(estimate, flood)
        if heuristic in _ESTIMATES:
            return self._via_guide(estimate, goal, heuristic == "via-waypoint-pairs")
        return Guide(estimate)

    def _built_waypoints(self) -> Waypoints:
        tables = self.atlas.waypoints
        if tables is None:
            raise ValueError(
                "this heuristic needs waypoints, and the finder has none. "
                "Give it some, as in Pathfinder(grid, waypoints=8)"
            )
        revision = tables.revision
        tables.run(Budget())
        finish(self.atlas.regions.refresh(Budget()))
        if tables.revision != revision:
            self._interrupt()
        return tables

    def _via_guide(self, estimate: Estimate, goal: int, tries_nearby: bool) -> Guide:
        view = self.atlas.view
        tiles, between = self._built_waypoints().all_pairs(goal)
        if not tiles:
            return Guide(estimate)
        to_goal = np.array([estimate.at_tile(tile) for tile in tiles], float)
        last = np.argsort(to_goal, kind="stable")[: _NEARBY if tries_nearby else 1]
        onward = (between[:, last] + to_goal[last]).min(axis=1)
        places = np.array([view.cell_of(tile) for tile in tiles], np.int64)
        return ViaGuide(estimate, places, onward, tries_nearby)

    def _path_of(self, search: Search, ranking: Ranking, exact: bool) -> Path:
        view, stats = self.atlas.view, self.atlas.stats
        stats.searches += 1
        stats.expanded += search.expanded
        if not search.found:
            path = Path(Status.UNREACHABLE, expanded=search.expanded)
        elif isinstance(search, ThetaSearch):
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
