"""The cheapest way across several grids that warps and shared edges join."""

import threading
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from math import inf

from ._journeys.areas import Area, JoinedArea, Part, Step
from ._journeys.graph import Exit, WarpGraph
from ._map.cells import Cell, as_cell
from ._map.costs import Array
from .grid import Grid
from .path import Path, Status
from .walker import Walker

__all__ = ["Journey", "JourneyFinder"]

_MOST_WALKERS = 8


@dataclass(frozen=True)
class Journey:
    """An answer from `World.find`. It is true if there is something to walk.

    `legs` holds a (map's name, path) for each stretch on one map. From the end of each, one warp
    or step leads to the start of the next. `cost` includes those, and is infinite with no way.
    """

    status: Status
    cost: float = inf
    legs: list[tuple[str, Path]] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.status is Status.FOUND


class JourneyFinder:
    """The search behind `World.find`, which follows edits. Safe to share between threads.

    Each of `warps` is (name, cells, other name, cell, cost), with all its cells on their grids.
    Each of `seamless` lays grids with the same moves side by side: it maps a name to where that
    grid's cell (0, 0) lies, a mask of the cells that count, and the closed steps across its edge.
    """

    def __init__(
        self,
        grids: Mapping[str, Grid],
        warps: Iterable[tuple[str, tuple[Cell, ...], str, Cell, float]],
        seamless: Iterable[Mapping[str, tuple[Cell, Array, Iterable[Step]]]] = (),
    ) -> None:
        self._grids = dict(grids)
        self._areas: dict[str, Area] = {}
        for places in seamless:
            joined = JoinedArea({name: Part(grids[name], *at) for name, at in places.items()})
            self._areas |= dict.fromkeys(places, joined)
        self._areas |= {name: Area(name, grids[name]) for name in grids if name not in self._areas}
        exits: dict[Area, list[Exit]] = {area: [] for area in self._areas.values()}
        for name, cells, to_name, to_cell, cost in warps:
            area, to_area = self._areas[name], self._areas[to_name]
            sources = tuple(area.cell_of(name, cell) for cell in cells)
            exits[area].append(Exit(sources, cost, to_area, to_area.cell_of(to_name, to_cell)))
        self._exits = exits
        self._graphs: dict[Walker | None, WarpGraph] = {}  # the last to be used comes last
        self._edited: set[str] = set()
        for name, grid in grids.items():
            grid._edit_lock.listeners.append(partial(self._edited.add, name))
        self._lock = threading.Lock()

    def find(
        self, start: tuple[str, Cell], goal: tuple[str, Cell], walker: Walker | None = None
    ) -> Journey:
        """The cheapest journey between two (name, cell), on the grids as they are now."""
        if walker is not None and not isinstance(walker, Walker):
            raise TypeError(f"walker must be a Walker or None, not {walker!r}")
        named = [(name, as_cell(cell)) for name, cell in (start, goal)]
        if not all(cell in self._grids[name] for name, cell in named):
            return Journey(Status.OUT_OF_BOUNDS)
        with self._lock:
            ends = []
            refusals = Status.START_BLOCKED, Status.GOAL_BLOCKED
            for (name, cell), refusal in zip(named, refusals, strict=True):
                area = self._areas[name]
                if not area.is_open(name, cell, walker):
                    return Journey(refusal)
                ends.append((area, area.cell_of(name, cell)))
            cost, legs = self._graph_for(walker).cheapest(*ends)
        return Journey(Status.FOUND, cost, legs) if legs else Journey(Status.UNREACHABLE)

    def _graph_for(self, walker: Walker | None) -> WarpGraph:
        graphs = self._graphs
        while self._edited:
            area = self._areas[self._edited.pop()]
            for each in graphs.values():
                each.stale.add(area)
        graph = graphs.pop(walker) if walker in graphs else WarpGraph(self._exits, walker)
        graphs[walker] = graph
        if len(graphs) > _MOST_WALKERS:
            del graphs[next(iter(graphs))]
        return graph
