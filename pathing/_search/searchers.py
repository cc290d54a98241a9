"""A finder's searchers, one for each walker, and the building of their tables."""

from collections.abc import Callable, Iterable
from typing import Any

from .._budget.memory import Workspaces
from .._budget.stats import Stats
from .._guides.waypoints import BYTES_A_TILE, Waypoints
from .._map.cells import as_cells, as_count
from .._map.view import View
from ..grid import Grid
from ..kernels import Budget, Job, compiled
from ..walker import Walker
from .searcher import DEFAULT_CHUNK, Searcher

_AUTO_WAYPOINTS = 16
_MOST_WAYPOINTS = 256
_AUTO_MEMORY = 128_000_000  # for all walkers together
_MOST_MEMORY = 4_000_000_000
_LARGEST_CHUNK = 128
_MOST_SEARCHERS = 16
# Below these many tiles, "auto" tables are built only on request, not in spare time.
_WORTH_WAYPOINTS = 64 * 64 if compiled else 2**62
_PREPARE_STEPS = 200_000 if compiled else 2000  # between reports of progress


class Searchers:
    def __init__(self, grid: Grid, waypoints: Any, coarse: Any, stats: Stats) -> None:
        self._grid = grid
        self._stats = stats
        view = grid._plain_view
        self.spaces = Workspaces(view.lattice)
        self.chunk = (
            DEFAULT_CHUNK
            if is_auto("coarse", coarse)
            else as_count("coarse", coarse, 0, _LARGEST_CHUNK)
        )
        self.settings: dict[str, Any] = {
            "waypoints": "auto",
            "coarse": "auto" if is_auto("coarse", coarse) else self.chunk,
        }
        self._waypoint_bytes = BYTES_A_TILE * view.lattice.tiles
        self._given: list[int] | None = None
        self._count: int | None = None  # None for "auto"
        if not is_auto("waypoints", waypoints):
            if isinstance(waypoints, Iterable):
                cells = dict.fromkeys(as_cells("waypoints", waypoints))
                self._given = [view.tile_of(grid._on_map(cell, "waypoint")) for cell in cells]
                waypoints = len(self._given)
            most = min(_MOST_WAYPOINTS, _MOST_MEMORY // self._waypoint_bytes)
            self._count = as_count("the number of waypoints", waypoints, 0, most)
            self.settings["waypoints"] = self._count if self._given is None else list(cells)
        self._searchers: dict[View, Searcher] = {}
        self.plain = self._add(view)

    def for_walker(self, walker: Walker | None) -> Searcher:
        """Its view may not be built yet."""
        if walker is None:
            return self.plain
        view = self._grid._view(walker)
        return self._searchers.get(view) or self._add(view)

    def _add(self, view: View) -> Searcher:
        searcher = Searcher(self._grid, view, self.chunk, self.spaces, self._stats)
        count = self._count
        if count is None:
            taken = sum(
                known.waypoints.count for known in self._searchers.values() if known.waypoints
            )
            room = _AUTO_MEMORY // self._waypoint_bytes - taken
            count = min(_AUTO_WAYPOINTS, room - room // 4)  # the rest is for later walkers
        if count:
            searcher.waypoints = Waypoints(view, searcher.regions, count, self._given)
        self._searchers[view] = searcher
        return searcher

    def discard_surplus(
        self, is_in_use: Callable[[Searcher], bool], wanted: Searcher
    ) -> Searcher | None:
        """A game that makes up walkers as it goes must not keep them all."""
        if len(self._searchers) > _MOST_SEARCHERS:
            for searcher in list(self._searchers.values())[1:]:
                if searcher is not wanted and not is_in_use(searcher):
                    return self._searchers.pop(searcher.view)
        return None

    def build_tables(self, budget: Budget) -> bool:
        """Build and mend tables in spare time. True when there is nothing left to do."""
        for searcher in self._searchers.values():
            if not searcher.view.build(budget):
                return False
            if (tables := self._wanted_tables(searcher)) and not tables.run(budget):
                return False
        for searcher in self._searchers.values():
            if searcher.wants_graph and not searcher.regions.build_graph(budget):
                return False
        return True

    def table_jobs(self) -> list[Job]:
        """What `build_tables` is waiting for."""
        jobs: list[Job] = []
        for searcher in self._searchers.values():
            if searcher.view.is_built and (tables := self._wanted_tables(searcher)):
                jobs += tables.jobs()
            if searcher.wants_graph:
                jobs.append(searcher.regions.graph)
        return jobs

    def _wanted_tables(self, searcher: Searcher) -> Waypoints | None:
        tables = searcher.waypoints
        is_worth = self._count is not None or searcher.view.lattice.tiles >= _WORTH_WAYPOINTS
        return tables if tables and (is_worth or tables.array is not None) else None

    def prepare(self, walkers: Iterable[Walker | None], report: Callable[[float], object]) -> None:
        searchers = dict.fromkeys([*self._searchers.values(), *map(self.for_walker, walkers)])
        stages: list[tuple[float, Callable[[Budget], bool], Callable[[], float]]] = []
        for searcher in searchers:
            regions = searcher.regions
            stages += [(1, searcher.view.build, float), (1, regions.try_refresh, float)]
            if tables := searcher.waypoints:
                tables.begin_preparing()
                stages.append((2 * tables.count, tables.run, tables.share_done))
            if self.chunk:
                stages.append((8, regions.build_graph, regions.graph.share_done))
        total = sum(weight for weight, _, _ in stages)
        done = reported = 0.0
        report(0.0)
        for weight, run, share_done in stages:
            while not run(Budget(_PREPARE_STEPS)):
                reported = max(reported, (done + weight * share_done()) / total)
                report(reported)
            done += weight
            reported = done / total
            report(reported)


def is_auto(name: str, setting: object) -> bool:
    if isinstance(setting, str) and setting != "auto":
        raise ValueError(f'{name} may be "auto", but not {setting!r}')
    return isinstance(setting, str)
