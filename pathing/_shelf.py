"""A finder's atlases, one for each walker, and the building of their tables."""

from collections.abc import Callable, Iterable
from typing import Any

from ._atlas import DEFAULT_CHUNK, Atlas
from ._map.cells import as_cells, as_count
from ._map.view import View
from ._waypoints import BYTES_A_TILE, Waypoints
from ._work import Stats, Workspaces
from .grid import Grid
from .kernels import Budget, compiled
from .walker import Walker

_AUTO_WAYPOINTS = 16
_MOST_WAYPOINTS = 256
_AUTO_MEMORY = 128_000_000  # for all walkers together
_MOST_MEMORY = 4_000_000_000
_LARGEST_CHUNK = 128
_MOST_ATLASES = 16
# Below these many tiles, "auto" tables are built only on request, not in spare time.
_WORTH_WAYPOINTS = 64 * 64 if compiled else 2**62
_PREPARE_STEPS = 200_000 if compiled else 2000  # between reports of progress


class Shelf:
    def __init__(self, grid: Grid, waypoints: Any, coarse: Any, stats: Stats) -> None:
        self._grid = grid
        self._stats = stats
        view = grid._plain_view
        self.spaces = Workspaces(view.lattice)
        self.chunk = (
            DEFAULT_CHUNK
            if _is_auto("coarse", coarse)
            else as_count("coarse", coarse, 0, _LARGEST_CHUNK)
        )
        self.settings = {"waypoints": waypoints, "coarse": coarse}
        self._waypoint_bytes = BYTES_A_TILE * view.lattice.tiles
        self._given: list[int] | None = None
        self._count: int | None = None  # None for "auto"
        if not _is_auto("waypoints", waypoints):
            if isinstance(waypoints, Iterable):
                cells = dict.fromkeys(as_cells("waypoints", waypoints))
                self._given = [view.tile_of(grid._on_map(cell, "waypoint")) for cell in cells]
                self.settings["waypoints"] = list(cells)
                waypoints = len(self._given)
            most = min(_MOST_WAYPOINTS, _MOST_MEMORY // self._waypoint_bytes)
            self._count = as_count("the number of waypoints", waypoints, 0, most)
        self._atlases: dict[View, Atlas] = {}
        self.plain = self._add(view)

    def atlas_for(self, walker: Walker | None) -> Atlas:
        """Its view may not be built yet."""
        if walker is None:
            return self.plain
        view = self._grid._view(walker)
        return self._atlases.get(view) or self._add(view)

    def _add(self, view: View) -> Atlas:
        atlas = Atlas(self._grid, view, self.chunk, self.spaces, self._stats)
        count = self._count
        if count is None:
            taken = sum(
                known.waypoints.count for known in self._atlases.values() if known.waypoints
            )
            room = _AUTO_MEMORY // self._waypoint_bytes - taken
            count = min(_AUTO_WAYPOINTS, room - room // 4)  # the rest is for later walkers
        if count:
            atlas.waypoints = Waypoints(view, atlas.regions, count, self._given)
        self._atlases[view] = atlas
        return atlas

    def discard_surplus(self, is_in_use: Callable[[Atlas], bool], wanted: Atlas) -> Atlas | None:
        """A game that makes up walkers as it goes must not keep them all."""
        if len(self._atlases) > _MOST_ATLASES:
            for atlas in list(self._atlases.values())[1:]:
                if atlas is not wanted and not is_in_use(atlas):
                    return self._atlases.pop(atlas.view)
        return None

    def do_chores(self, budget: Budget) -> bool:
        """Build and mend tables in spare time. True when there is nothing left to do."""
        for atlas in self._atlases.values():
            if not atlas.view.build(budget):
                return False
            tables = atlas.waypoints
            is_worth = self._count is not None or atlas.view.lattice.tiles >= _WORTH_WAYPOINTS
            if tables and (is_worth or tables.array is not None) and not tables.run(budget):
                return False
        for atlas in self._atlases.values():
            if atlas.wants_roads and not atlas.regions.survey_roads(budget):
                return False
        return True

    def prepare(self, walkers: Iterable[Walker | None], report: Callable[[float], object]) -> None:
        atlases = dict.fromkeys([*self._atlases.values(), *map(self.atlas_for, walkers)])
        stages: list[tuple[float, Callable[[Budget], bool], Callable[[], float]]] = []
        for atlas in atlases:
            regions = atlas.regions
            stages += [(1, atlas.view.build, float), (1, regions.try_refresh, float)]
            if tables := atlas.waypoints:
                tables.begin_preparing()
                stages.append((2 * tables.count, tables.run, tables.share_done))
            if self.chunk:
                stages.append((8, regions.survey_roads, regions.roads.share_done))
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


def _is_auto(name: str, setting: object) -> bool:
    if isinstance(setting, str) and setting != "auto":
        raise ValueError(f'{name} may be "auto", but not {setting!r}')
    return isinstance(setting, str)
