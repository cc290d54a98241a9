"""The object that answers questions about a grid."""

import functools
import weakref
from collections.abc import Callable, Iterable
from math import inf
from time import perf_counter
from typing import Any, Literal

import numpy as np

from ._budget.stats import Stats
from ._budget.work import finish
from ._budget.workers import MOST_THREADS, Workers
from ._guides.cache import Cache
from ._map.cells import (
    OFF_MAP,
    Cell,
    as_cell,
    as_cells,
    as_count,
    as_number,
    as_one_or_more,
    as_pair,
)
from ._map.costs import Array
from ._map.pickles import PICKLE_FORMAT, check_format
from ._routes.scheduler import Scheduler
from ._search.areas import costs_within
from ._search.by_name import ALGORITHMS, HEURISTICS, Heuristic, Toolbox
from ._search.parallel import search_all
from ._search.searcher import Searcher
from ._search.searchers import Searchers, is_auto
from ._search.turns import Avoiding, overlay_of, vantage_tiles
from .field import Field
from .grid import Grid
from .kernels import TIE_BREAKS, Budget, Sight, Smoother
from .path import HeuristicReport, Path, Status
from .route import Route
from .walker import Walker

__all__ = ["ALGORITHMS", "HEURISTICS", "TIE_BREAKS", "Pathfinder"]


class Pathfinder:
    """Finds paths on a grid, and follows its edits. Safe to share between threads.

    `cache` is the number of answers kept. `waypoints` is a count or a list of cells, and `coarse`
    the side of a chunk in tiles; both speed up large levels. `threads` carry searches on between
    frames; "auto" leaves the game a core. 0 turns any of them off.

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
        threads: Literal["auto"] | int = "auto",
    ) -> None:
        if not isinstance(grid, Grid):
            raise TypeError(
                f"a Pathfinder needs a Grid, not {type(grid).__name__}; try Grid(costs)"
            )
        self._grid = grid
        self._lock = grid._lock
        self._stats = Stats()
        self._cache = Cache(as_count("cache", cache, 0), self._stats)
        self._entries = self._cache.entries
        self._searchers = Searchers(grid, waypoints, coarse, self._stats)
        count = (
            None if is_auto("threads", threads) else as_count("threads", threads, 0, MOST_THREADS)
        )
        self._settings = self._searchers.settings | {
            "cache": self._cache.capacity,
            "threads": "auto" if count is None else count,
        }
        workers = Workers(count, grid._edit_lock)
        weakref.finalize(self, workers.close)
        self._workers = workers.queue  # held, with the lock, to use what a job may be using
        self._scheduler = Scheduler(self._searchers, self._cache, workers)
        self._routes: dict[Route, None] = {}
        self._toolbox: Toolbox | None = None

    def __getstate__(self) -> dict[str, Any]:
        """The grid and the settings. Routes and tables are left behind."""
        return {
            "format": PICKLE_FORMAT,
            "grid": self._grid,
            "settings": self._settings,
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
        return tuple(self._routes)

    @property
    def waypoints(self) -> tuple[Cell, ...]:
        """The waypoints placed so far, for the default walker."""
        searcher = self._searchers.plain
        return tuple(
            map(searcher.view.cell_of, searcher.waypoints.tiles() if searcher.waypoints else ())
        )

    @property
    def chunk_size(self) -> int:
        """The side of the coarse grid's chunks; 0 if it is turned off."""
        return self._searchers.chunk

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
        with self._lock, self._workers:
            self._scheduler.interrupt()
            self._searchers.spaces.warm(routes)
            self._searchers.prepare(walkers, progress or float)

    def find(
        self,
        start: Cell,
        goal: Cell,
        walker: Walker | None = None,
        exact: bool = True,
        partial: bool = False,
        avoid: Iterable[Cell] | None = None,
    ) -> Path:
        """The cheapest path on the map as it is, now, however long the search takes.

        `exact=False` allows the coarse grid, for a path a few percent dearer, much sooner. With
        `partial=True`, a goal that cannot be reached gives a PARTIAL path to the tile nearest it.
        The cells in `avoid` are walls for this question alone, apart from its ends.
        """
        if avoid is not None:
            return self._find_avoiding(as_cell(start), as_cell(goal), walker, bool(partial), avoid)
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
        with self._lock, self._workers:
            searcher, cache = self._searcher(walker), self._cache
            start_tile, goal_tile = searcher.view.tile_of(start), searcher.view.tile_of(goal)
            if refusal := searcher.refusal(start_tile, goal_tile, partial):
                return Path(refusal)
            if (
                cache.capacity
                and (path := cache.look_up(searcher.view, question, exact)) is not None
            ):
                return path
            self._stats.searches += 1
            if partial:
                path = finish(searcher.towards(start_tile, goal, exact, Budget()))
            else:
                path = finish(searcher.between(start_tile, goal_tile, exact, Budget())).to_path()
            if cache.capacity:
                cache.store(searcher.view, question, path)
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
        answer has changed. `trace=True` fills `Route.touched`. Until the cheapest path is known,
        `next_cell` comes from an early way, unless `wait` is True.
        """
        start, goal = as_cell(start), as_cell(goal)
        priority = as_number("priority", priority)
        if on_change is not None and not callable(on_change):
            raise TypeError(f"on_change must be a function of the route, not {on_change!r}")
        options = not exact, bool(partial), bool(trace), bool(wait), on_change is not None
        with self._lock:
            routes = self._scheduler.routes_of(self._unbuilt_searcher(walker))
            row = routes.table.add(start, goal, priority, options)
            route = Route(routes, row, (start, goal), walker, self._routes)
            if on_change is not None:
                routes.callbacks[row] = functools.partial(on_change, route)
            if trace:
                routes.touched[row] = []
            return route

    def update(self, budget_ms: float = 2.0, steps: int | None = None) -> int:
        """Work on routes, then fields and tables, for one frame. Return the routes still pending.

        It stops when `budget_ms` is spent, even in mid-search, and the workers carry on. With
        `steps` it counts work, about one step to a tile expanded, and uses neither the clock nor
        a worker: the same calls give the same paths.
        """
        seconds = as_number("budget_ms", budget_ms, 0) / 1000 if steps is None else inf
        deadline = perf_counter() + seconds if steps is None else None
        steps = 2**62 * bool(seconds) if steps is None else as_count("steps", steps, 0)
        # Neither another thread's long search nor a worker that has lost its core may cost a frame.
        timeout = seconds if seconds <= 60 else -1
        if self._lock.acquire(timeout=timeout):
            try:
                if self._workers.pause(round(timeout * 1e6) if timeout > 0 else -1):
                    try:
                        self._scheduler.update(deadline, steps)
                    finally:
                        self._workers.resume()
            finally:
                self._lock.release()
        return self._scheduler.pending_count()

    def find_many(
        self, pairs: Iterable[tuple[Cell, Cell]], walker: Walker | None = None
    ) -> list[Path]:
        """The cheapest path for each (start, goal), searched on all cores."""
        questions = [(*as_pair(pair), walker, False) for pair in pairs]
        with self._lock, self._workers:
            searcher, cache = self._searcher(walker), self._cache
            paths, ends = {}, {}
            for question in dict.fromkeys(questions):
                tiles = searcher.view.tile_of(question[0]), searcher.view.tile_of(question[1])
                if refusal := searcher.refusal(*tiles, False):
                    paths[question] = Path(refusal)
                elif (
                    cache.capacity
                    and (path := cache.look_up(searcher.view, question, True)) is not None
                ):
                    paths[question] = path
                else:
                    ends[question] = tiles
            self._stats.searches += len(ends)
            for question, path in zip(ends, search_all(searcher, list(ends.values())), strict=True):
                paths[question] = path
                if cache.capacity:
                    cache.store(searcher.view, question, path)
            return [paths[question] for question in questions]

    def find_nearest(
        self,
        start: Cell,
        goals: Iterable[Cell],
        walker: Walker | None = None,
        avoid: Iterable[Cell] | None = None,
    ) -> Path:
        """The path to whichever goal is cheapest to reach. `avoid` is as for `find`."""
        start, goals = as_cell(start), as_cells("goals", goals)
        with self._lock, self._workers:
            searcher = self._searcher(walker)
            start_tile, *tiles = map(searcher.view.tile_of, [start, *goals])
            overlay = None
            if avoid is not None:
                overlay = overlay_of(searcher.view, avoid, {start_tile, *tiles})
            open_tiles = tuple(dict.fromkeys(filter(searcher.view.is_open, tiles)))
            best_hope = open_tiles[0] if open_tiles else max(tiles, default=start_tile)
            if refusal := searcher.refusal(start_tile, best_hope, False):
                return Path(refusal)
            self._stats.searches += 1
            if overlay is None:
                return finish(searcher.to_any(start_tile, open_tiles, Budget())).to_path()
            with Avoiding(searcher, overlay) as avoiding:
                return avoiding.to_any(start_tile, open_tiles).to_path()

    def approach(
        self,
        start: Cell,
        target: Cell,
        reach: float,
        sight: bool = True,
        walker: Walker | None = None,
        avoid: Iterable[Cell] | None = (),
    ) -> Path:
        """The cheapest path to any cell within `reach` tiles of the target, in a straight line.

        With `sight` the cell must be in view of the target, which may be a wall. A large walker
        reaches and sees from any of its tiles. Cells to `avoid` block the view too.
        """
        start, target, reach = as_cell(start), as_cell(target), as_number("reach", reach, 0)
        avoid = () if avoid is None else list(avoid) if isinstance(avoid, Iterable) else avoid
        with self._lock, self._workers:
            searcher = self._searcher(walker)
            view = searcher.view
            ends = view.tile_of(start), view.tile_of(target)
            overlay = overlay_of(view, avoid, ends[:1])
            if ends[1] == OFF_MAP:
                return Path(Status.OUT_OF_BOUNDS)
            if refusal := searcher.refusal(*ends, True):
                return Path(refusal)
            eyes = view
            if view.walker.size > 1:
                eyes = self._grid._view(Walker(costs=view.walker.costs)).built()
            tiles = vantage_tiles(view, eyes if sight else None, ends, reach, avoid)
            self._stats.searches += 1
            with Avoiding(searcher, overlay) as avoiding:
                return avoiding.to_any(ends[0], tuple(filter(view.is_open, tiles))).to_path()

    def connected(self, a: Cell, b: Cell, walker: Walker | None = None) -> bool:
        """Whether there is any way from a to b."""
        a, b = as_cell(a), as_cell(b)
        with self._lock, self._workers:
            searcher = self._searcher(walker)
            start, goal = searcher.view.tile_of(a), searcher.view.tile_of(b)
            if searcher.refusal(start, goal, False):
                return False
            finish(searcher.regions.refresh(Budget()))
            if self._grid._one_way_count:
                return finish(searcher.between(start, goal, True, Budget())).trail is not None
            return not searcher.regions.seem_apart(start, (goal,))

    def within(
        self,
        start: Cell,
        max_cost: float,
        walker: Walker | None = None,
        avoid: Iterable[Cell] | None = None,
    ) -> dict[Cell, float]:
        """Every cell that can be reached for at most `max_cost`, with its cost, cheapest first.

        `avoid` is as for `find`.
        """
        start, max_cost = as_cell(start), as_number("max_cost", max_cost, 0)
        with self._lock, self._workers:
            searcher = self._searcher(walker)
            if avoid is None:
                return costs_within(searcher, start, max_cost)
            with overlay_of(searcher.view, avoid, (searcher.view.tile_of(start),)):
                return costs_within(searcher, start, max_cost)

    def field(self, goals: Iterable[Cell], walker: Walker | None = None) -> Field:
        """A flow field towards the nearest of the goals, which follows edits."""
        cells = tuple(as_cells("goals", goals))
        with self._lock:
            field = Field(self._unbuilt_searcher(walker), cells, self._workers)
            self._scheduler.watch(field._tree)
            return field

    def nearest_open(self, cell: Cell, walker: Walker | None = None) -> Cell | None:
        """The nearest cell, in a straight line, where the walker can stand; None if nowhere."""
        cell = as_cell(cell)
        with self._lock, self._workers:
            searcher = self._searcher(walker)
            if searcher.view.is_open(searcher.view.tile_of(cell)):
                return cell
            nearest = searcher.nearest_to(cell)
            nearest.run(Budget())
            tiles = nearest.tiles.to_list()
            return searcher.view.cell_of(min(tiles)) if tiles else None

    def would_cut(
        self,
        cell: Cell | Iterable[Cell] | None = None,
        start: Cell | Iterable[Cell] | None = None,
        goal: Cell | None = None,
        walker: Walker | None = None,
        *,
        cells: Cell | Iterable[Cell] | None = None,
        starts: Cell | Iterable[Cell] | None = None,
    ) -> bool:
        """Whether walls on the cells would leave any start with no way to the goal.

        It changes nothing. Give one cell or several, and one start or several, by either name.
        """
        walls = as_one_or_more("cell", cell, cells)
        sources, goal = as_one_or_more("start", start, starts), as_cell(goal)
        with self._lock, self._workers:
            searcher = self._searcher(walker)
            *tiles, goal_tile = map(searcher.view.tile_of, [*dict.fromkeys(sources), goal])
            with Avoiding(searcher, overlay_of(searcher.view, walls, ())) as avoiding:
                return bool(tiles) and not avoiding.all_reach(tiles, goal_tile)

    def line_of_sight(self, a: Cell, b: Cell, walker: Walker | None = None) -> bool:
        """Whether the line between two cells' centres meets no wall and no closed edge.

        It is exact and symmetric. Through the very corner of a tile it follows the corner rule.
        """
        a, b = as_cell(a), as_cell(b)
        with self._lock:
            view = self._searcher(walker).view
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
            view = self._searcher(walker).view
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
        with self._lock, self._workers:
            return self._tools(walker).search(ends, algorithm, heuristic, weight, tie_break, trace)

    def check_heuristic(
        self, goal: Cell, heuristic: Heuristic, walker: Walker | None = None
    ) -> HeuristicReport:
        """Test a heuristic towards one goal, at every open cell and step."""
        goal = as_cell(goal)
        with self._lock, self._workers:
            return self._tools(walker).check(goal, heuristic)

    def islands(self, walker: Walker | None = None) -> Array:
        """A `[y, x]` array that numbers from 1 the areas joined by steps in either direction.

        Walls are 0.
        """
        with self._lock, self._workers:
            searcher = self._searcher(walker)
            finish(searcher.regions.refresh(Budget()))
            numbers = np.zeros(searcher.board.cost_array.shape, np.int32)
            searcher.regions.islands.write_islands(numbers)
            return numbers[:, : self._grid.width]

    def coarse_graph(self, walker: Walker | None = None) -> tuple[tuple[Cell, Cell], ...]:
        """The coarse grid's edges, each from the centre of a chunk's piece to another's."""
        with self._lock, self._workers:
            searcher = self._searcher(walker)
            if not searcher.chunk:
                return ()
            searcher.regions.build_graph(Budget())
            cell_of = searcher.view.cell_of
            return tuple(
                (cell_of(a), cell_of(b)) for a, b in searcher.regions.graph.arcs() if a != b
            )

    def _find_avoiding(
        self, start: Cell, goal: Cell, walker: Walker | None, partial: bool, avoid: Iterable[Cell]
    ) -> Path:
        with self._lock, self._workers:
            searcher = self._searcher(walker)
            ends = searcher.view.tile_of(start), searcher.view.tile_of(goal)
            overlay = overlay_of(searcher.view, avoid, ends)
            if refusal := searcher.refusal(*ends, partial):
                return Path(refusal)
            self._stats.searches += 1
            with Avoiding(searcher, overlay) as avoiding:
                if partial:
                    return avoiding.towards(ends[0], goal)
                return avoiding.to_any(ends[0], ends[1:]).to_path()

    def _unbuilt_searcher(self, walker: Walker | None) -> Searcher:
        searcher = self._searchers.for_walker(walker)
        if surplus := self._searchers.discard_surplus(self._scheduler.is_using, searcher):
            self._cache.forget(surplus.view)
        return searcher

    def _searcher(self, walker: Walker | None) -> Searcher:
        if walker is None:
            return self._searchers.plain
        searcher = self._unbuilt_searcher(walker)
        searcher.view.built()
        return searcher

    def _tools(self, walker: Walker | None) -> Toolbox:
        searcher = self._searcher(walker)
        if self._toolbox is None or self._toolbox.searcher is not searcher:
            self._toolbox = Toolbox(searcher, self._scheduler.interrupt)
        return self._toolbox
