"""The object that answers questions about a grid."""

from collections.abc import Callable, Iterable
from typing import Any, Literal

import numpy as np

from ._atlas import Atlas
from ._cache import Cache
from ._map.cells import OFF_MAP, Cell, as_cell, as_cells, as_count, as_number, as_pair
from ._map.costs import Array
from ._map.pickles import PICKLE_FORMAT, check_format
from ._parallel import search_all
from ._scheduler import Scheduler
from ._shelf import Shelf
from ._surveys import costs_within, would_cut
from ._toolbox import ALGORITHMS, HEURISTICS, Heuristic, Toolbox
from ._work import Stats, finish
from .field import Field
from .grid import Grid
from .kernels import TIE_BREAKS, Budget, Sight, Smoother
from .path import HeuristicReport, Path
from .route import Route
from .walker import Walker

__all__ = ["ALGORITHMS", "HEURISTICS", "TIE_BREAKS", "Pathfinder"]


class Pathfinder:
    """Finds paths on a grid, and follows its edits. Safe to share between threads.

    `cache` is the number of answers kept. `waypoints` is a count or a list of cells, and `coarse`
    the side of a chunk in tiles; both speed up large levels. 0 turns any of them off.

    >>> finder = Pathfinder(Grid.from_text("S#G\\n...", moves="square4"))
    >>> finder.find((0, 0), (2, 0)).cost
    4.0
    >>> finder.grid.unblock((1, 0))
    >>> finder.find((0, 0), (2, 0)).cost
    2.0
    """

    def __init__(
        self,
        grid: Grid,
        cache: int = 1024,
        waypoints: Literal["auto"] | int | Iterable[Cell] = "auto",
        coarse: Literal["auto"] | int = "auto",
    ) -> None:
        if not isinstance(grid, Grid):
            raise TypeError(
                f"a Pathfinder needs a Grid, not {type(grid).__name__}; try Grid(costs)"
            )
        self._grid = grid
        self._lock = grid._lock
        self._stats = Stats()
        self._cache = Cache(as_count("cache", cache, 0))
        self._entries = self._cache.entries
        self._shelf = Shelf(grid, waypoints, coarse, self._stats)
        self._scheduler = Scheduler(self._shelf.spaces, self._cache, self._shelf.do_chores)
        self._toolbox: Toolbox | None = None

    def __getstate__(self) -> dict[str, Any]:
        """The grid and the settings. Routes and tables are left behind."""
        return {
            "format": PICKLE_FORMAT,
            "grid": self._grid,
            "settings": {"cache": self._cache.capacity, **self._shelf.settings},
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format("Pathfinder", state)
        Pathfinder.__init__(self, state["grid"], **state["settings"])

    @property
    def grid(self) -> Grid:
        """The grid that it searches."""
        return self._grid

    @property
    def stats(self) -> Stats:
        """Live totals: `searches`, `cache_hits`, `repairs` and tiles `expanded`."""
        return self._stats

    @property
    def routes(self) -> tuple[Route, ...]:
        """The routes not yet cancelled, oldest first."""
        return tuple(self._scheduler.routes)

    @property
    def waypoints(self) -> tuple[Cell, ...]:
        """The waypoints placed so far, for the default walker."""
        atlas = self._shelf.plain
        return tuple(map(atlas.view.cell_of, atlas.waypoints.tiles() if atlas.waypoints else ()))

    @property
    def chunk_size(self) -> int:
        """The side of the coarse grid's chunks; 0 if it is turned off."""
        return self._shelf.chunk

    def prepare(
        self,
        progress: Callable[[float], object] | None = None,
        *,
        walkers: Iterable[Walker | None] = (),
        routes: int = 0,
    ) -> None:
        """Build the tables now, as behind a loading screen, rather than in `update`'s spare time.

        `progress` is called with the share done, from 0 to 1. Tables are built for the default
        walker, for those already asked about, and for `walkers`. Searches otherwise take their
        memory as they spread; `routes` takes it now, for that many with distinct goals.
        """
        if progress is not None and not callable(progress):
            raise TypeError(f"progress must be a function of the share done, not {progress!r}")
        routes = as_count("routes", routes, 0)
        with self._lock:
            self._scheduler.interrupt()
            self._shelf.spaces.warm(routes)
            self._shelf.prepare(walkers, progress or float)

    def find(
        self,
        start: Cell,
        goal: Cell,
        walker: Walker | None = None,
        exact: bool = True,
        partial: bool = False,
    ) -> Path:
        """The cheapest path on the map as it is, now, however long the search takes.

        `exact=False` allows the coarse grid, for a path a few percent dearer, much sooner. With
        `partial=True`, a goal that cannot be reached gives a PARTIAL path to the tile nearest it.
        """
        try:
            question = start, goal, walker, partial
            entry = self._entries.get(question)
            if (
                entry
                and entry.version == entry.view.version
                and (entry.exact or not exact)
                # 1.0 equals 1, but is no coordinate.
                and type(start[0]) is type(start[1]) is type(goal[0]) is type(goal[1]) is int
            ):
                self._entries.move_to_end(question)
                self._stats.cache_hits += 1
                return entry.path
        except (TypeError, KeyError):  # cells given as lists, or another thread's eviction
            pass
        question = start, goal, _, _ = as_cell(start), as_cell(goal), walker, bool(partial)
        with self._lock:
            atlas, cache = self._atlas(walker), self._cache
            start_tile, goal_tile = atlas.view.tile_of(start), atlas.view.tile_of(goal)
            if refusal := atlas.refusal(start_tile, goal_tile, partial):
                return Path(refusal)
            if cache.capacity and (path := cache.look_up(atlas, question, exact)) is not None:
                return path
            self._stats.searches += 1
            if partial:
                path = finish(atlas.towards(start_tile, goal, exact, Budget()))
            else:
                path = finish(atlas.between(start_tile, goal_tile, exact, Budget())).to_path()
            if cache.capacity:
                cache.store(atlas, question, path)
            return path

    def request(
        self,
        start: Cell,
        goal: Cell,
        walker: Walker | None = None,
        exact: bool = True,
        partial: bool = False,
        priority: float = 0,
        on_change: Callable[[Route], object] | None = None,
        *,
        trace: bool = False,
        wait: bool = False,
    ) -> Route:
        """Ask for a route, which `update` answers and keeps right. This call searches nothing.

        Higher priorities are served first. `update` calls `on_change` with the route whenever its
        answer has changed. `trace=True` fills `Route.touched`.
        """
        start, goal = as_cell(start), as_cell(goal)
        priority = as_number("priority", priority)
        if on_change is not None and not callable(on_change):
            raise TypeError(f"on_change must be a function of the route, not {on_change!r}")
        with self._lock:
            atlas = self._unbuilt_atlas(walker)
            route = Route(atlas.view, (start, goal), walker, bool(partial), on_change, trace)
            self._scheduler.add(route, (atlas, goal, priority, bool(exact)))
            return route

    def update(self, budget_ms: float = 2.0, steps: int | None = None) -> int:
        """Work on routes, then fields and tables, for one frame. Return the routes still pending.

        It stops when `budget_ms` is spent, even in mid-search. With `steps` it counts work, about
        one step to a tile expanded, and ignores the clock: the same calls give the same paths.
        """
        seconds = as_number("budget_ms", budget_ms, 0) / 1000 if steps is None else None
        steps = 2**62 * bool(seconds) if steps is None else as_count("steps", steps, 0)
        # Another thread's long search must not cost this one its frame.
        if self._lock.acquire(timeout=-1 if seconds is None or seconds > 60 else seconds):
            try:
                return self._scheduler.update(seconds, steps)
            finally:
                self._lock.release()
        return sum(route.pending for route in self.routes)

    def find_many(
        self, pairs: Iterable[tuple[Cell, Cell]], walker: Walker | None = None
    ) -> list[Path]:
        """The cheapest path for each (start, goal), searched on all cores."""
        questions = [(*as_pair(pair), walker, False) for pair in pairs]
        with self._lock:
            atlas, cache = self._atlas(walker), self._cache
            paths, ends = {}, {}
            for question in dict.fromkeys(questions):
                tiles = atlas.view.tile_of(question[0]), atlas.view.tile_of(question[1])
                if refusal := atlas.refusal(*tiles, False):
                    paths[question] = Path(refusal)
                elif cache.capacity and (path := cache.look_up(atlas, question, True)) is not None:
                    paths[question] = path
                else:
                    ends[question] = tiles
            self._stats.searches += len(ends)
            for question, path in zip(ends, search_all(atlas, list(ends.values())), strict=True):
                paths[question] = path
                if cache.capacity:
                    cache.store(atlas, question, path)
            return [paths[question] for question in questions]

    def find_nearest(
        self, start: Cell, goals: Iterable[Cell], walker: Walker | None = None
    ) -> Path:
        """The path to whichever goal is cheapest to reach."""
        start, goals = as_cell(start), as_cells("goals", goals)
        with self._lock:
            atlas = self._atlas(walker)
            start_tile, tiles = atlas.view.tile_of(start), list(map(atlas.view.tile_of, goals))
            open_tiles = tuple(dict.fromkeys(filter(atlas.view.is_open, tiles)))
            best_hope = open_tiles[0] if open_tiles else max(tiles, default=start_tile)
            if refusal := atlas.refusal(start_tile, best_hope, False):
                return Path(refusal)
            self._stats.searches += 1
            return finish(atlas.to_any(start_tile, open_tiles, Budget())).to_path()

    def connected(self, a: Cell, b: Cell, walker: Walker | None = None) -> bool:
        """Whether there is any way from a to b."""
        a, b = as_cell(a), as_cell(b)
        with self._lock:
            atlas = self._atlas(walker)
            start, goal = atlas.view.tile_of(a), atlas.view.tile_of(b)
            if atlas.refusal(start, goal, False):
                return False
            finish(atlas.regions.refresh(Budget()))
            if self._grid._one_way_count:
                return finish(atlas.between(start, goal, True, Budget())).trail is not None
            return not atlas.regions.seem_apart(start, (goal,))

    def within(
        self, start: Cell, max_cost: float, walker: Walker | None = None
    ) -> dict[Cell, float]:
        """Every cell that can be reached for at most `max_cost`, with its cost, cheapest first."""
        start, max_cost = as_cell(start), as_number("max_cost", max_cost, 0)
        with self._lock:
            return costs_within(self._atlas(walker), start, max_cost)

    def field(self, goals: Iterable[Cell], walker: Walker | None = None) -> Field:
        """A flow field towards the nearest of the goals, which follows edits."""
        cells = tuple(as_cells("goals", goals))
        with self._lock:
            field = Field(self._unbuilt_atlas(walker), cells)
            self._scheduler.watch(field)
            return field

    def nearest_open(self, cell: Cell, walker: Walker | None = None) -> Cell | None:
        """The nearest cell, in a straight line, where the walker can stand; None if nowhere."""
        cell = as_cell(cell)
        with self._lock:
            atlas = self._atlas(walker)
            if atlas.view.is_open(atlas.view.tile_of(cell)):
                return cell
            nearest = atlas.nearest_to(cell)
            nearest.run(Budget())
            tiles = nearest.tiles.to_list()
            return atlas.view.cell_of(min(tiles)) if tiles else None

    def would_cut(self, cell: Cell, start: Cell, goal: Cell, walker: Walker | None = None) -> bool:
        """Whether a wall at `cell` would leave no way from start to goal. Changes nothing."""
        cell, start, goal = as_cell(cell), as_cell(start), as_cell(goal)
        with self._lock:
            return would_cut(self._atlas(walker), cell, start, goal)

    def line_of_sight(self, a: Cell, b: Cell, walker: Walker | None = None) -> bool:
        """Whether the line between two cells' centres meets no wall and no closed edge.

        It is exact and symmetric. Through the very corner of a tile it follows the corner rule.
        """
        a, b = as_cell(a), as_cell(b)
        with self._lock:
            view = self._atlas(walker).view
            ends = view.tile_of(a), view.tile_of(b)
            return OFF_MAP not in ends and Sight(view.board).is_clear(*ends)

    def smooth(self, path: Path | Iterable[Cell], walker: Walker | None = None) -> tuple[Cell, ...]:
        """The fewest of a path's cells that can be joined by straight lines instead.

        The walker's whole body clears walls and closed edges, no line is dearer than the steps it
        replaces, and both ends of each link are kept.
        """
        cells = path.cells if isinstance(path, Path) else tuple(path)
        cells = tuple(self._grid._on_map(cell) for cell in cells)
        if len(cells) <= 2:
            return cells
        with self._lock:
            view = self._atlas(walker).view
            kept = Smoother(view.board, list(map(view.tile_of, cells))).turning_points()
            return tuple(cells[position] for position in kept)

    def search(
        self,
        start: Cell,
        goal: Cell,
        algorithm: str = "astar",
        heuristic: Heuristic = None,
        weight: float = 1.0,
        tie_break: str = "low-h",
        trace: bool = False,
        walker: Walker | None = None,
    ) -> Path:
        """Run one named algorithm from scratch, past the cache.

        The names are in `ALGORITHMS`, `HEURISTICS` and `TIE_BREAKS`; `heuristic` may also be a
        function of (cell, goal). With a `weight` above 1 the cost is at most that many times the
        best. `path.exact` is False where a choice gives up the guarantee, and an algorithm that
        cannot honour the grid raises ValueError.
        """
        ends = as_cell(start), as_cell(goal)
        with self._lock:
            return self._tools(walker).search(ends, algorithm, heuristic, weight, tie_break, trace)

    def check_heuristic(
        self, goal: Cell, heuristic: Heuristic, walker: Walker | None = None
    ) -> HeuristicReport:
        """Test a heuristic towards one goal, at every open cell and step."""
        goal = as_cell(goal)
        with self._lock:
            return self._tools(walker).check(goal, heuristic)

    def islands(self, walker: Walker | None = None) -> Array:
        """A `[y, x]` array that numbers from 1 the areas joined by steps in either direction.

        Walls are 0.
        """
        with self._lock:
            atlas = self._atlas(walker)
            finish(atlas.regions.refresh(Budget()))
            numbers = np.zeros(atlas.board.cost_array.shape, np.int32)
            atlas.regions.islands.write_islands(numbers)
            return numbers[:, : self._grid.width]

    def coarse_graph(self, walker: Walker | None = None) -> tuple[tuple[Cell, Cell], ...]:
        """The coarse grid's edges, each from the centre of a chunk's piece to another's."""
        with self._lock:
            atlas = self._atlas(walker)
            if not atlas.chunk:
                return ()
            atlas.regions.survey_roads(Budget())
            cell_of = atlas.view.cell_of
            return tuple((cell_of(a), cell_of(b)) for a, b in atlas.regions.roads.graph() if a != b)

    def _unbuilt_atlas(self, walker: Walker | None) -> Atlas:
        atlas = self._shelf.atlas_for(walker)
        if surplus := self._shelf.discard_surplus(self._scheduler.is_using, atlas):
            self._cache.forget(surplus)
        return atlas

    def _atlas(self, walker: Walker | None) -> Atlas:
        if walker is None:
            return self._shelf.plain
        atlas = self._unbuilt_atlas(walker)
        atlas.view.built()
        return atlas

    def _tools(self, walker: Walker | None) -> Toolbox:
        atlas = self._atlas(walker)
        if self._toolbox is None or self._toolbox.atlas is not atlas:
            self._toolbox = Toolbox(atlas, self._scheduler.interrupt)
        return self._toolbox
