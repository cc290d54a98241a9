"""A standing request for a path, kept right while the agent walks and the map changes."""

from ._map.cells import Cell, as_cell
from ._routes.route_set import RouteSet
from .path import Path, Status
from .walker import Walker

__all__ = ["Route"]

_STATUSES = tuple(Status)


class Route:
    """One agent's way to its goal, from `Pathfinder.request`. `Pathfinder.update` does the work.

    The finder keeps a route up to date until it is cancelled.

    >>> from pathing import Grid, Pathfinder
    >>> finder = Pathfinder(Grid.from_text("S.G\\n..."))
    >>> route = finder.request((0, 0), (2, 0))
    >>> finder.update(steps=1000), route.next_cell
    (0, (1, 0))
    >>> finder.grid.block((1, 0))
    >>> finder.update(steps=1000), route.next_cell, route.path.source
    (0, (0, 1), 'repair')
    """

    __slots__ = (
        "__weakref__",
        "_goal",
        "_last_answer",
        "_last_touched",
        "_live",
        "_lock",
        "_position",
        "_routes",
        "_row",
        "_table",
        "_walker",
    )

    def __init__(
        self,
        routes: RouteSet,
        row: int,
        ends: tuple[Cell, Cell],
        walker: Walker | None,
        live: dict["Route", None],
    ) -> None:
        self._routes = routes
        self._table = routes.table
        self._row = row  # negative once it is cancelled
        self._lock = routes.searcher.grid._lock
        self._position, self._goal = ends
        self._walker = walker
        self._live = live
        live[self] = None

    @property
    def path(self) -> Path:
        """The newest answer, from where the agent is; PENDING while there is none from there.

        While `pending`, it may lead to an earlier goal, or through a new wall.
        """
        with self._lock:
            row, paths = self._row, self._table.paths
            path: Path | None = paths[row] if row >= 0 else None
            if path is None:
                answer = self._table.answer_of(row) if row >= 0 else self._last_answer
                path = Path(_STATUSES[answer[0]], *answer[1:])
                if row >= 0:
                    paths[row] = path
            return path

    @property
    def pending(self) -> bool:
        """Whether the answer may be out of date."""
        return (row := self._row) >= 0 and self._table.is_pending(row)

    @property
    def next_cell(self) -> Cell | None:
        """The next step, if there is one and it is legal right now.

        While `pending`, it may come from an early way, and not from `path`.
        """
        with self._lock:
            return self._table.next_cell(self._row) if self._row >= 0 else None

    @property
    def position(self) -> Cell:
        """Where the agent is."""
        return self._position

    @property
    def goal(self) -> Cell:
        """Where it wants to go."""
        return self._goal

    @property
    def walker(self) -> Walker | None:
        """The kind of agent it was requested for."""
        return self._walker

    @property
    def cancelled(self) -> bool:
        """Whether `cancel` was called."""
        return self._row < 0

    @property
    def touched(self) -> tuple[Cell, ...]:
        """With `trace=True`, the cells that the latest search or repair dropped or expanded."""
        tiles = self._last_touched if self.cancelled else self._routes.touched.get(self._row, [])
        return tuple(map(self._routes.view.cell_of, dict.fromkeys(tiles)))

    def move_to(self, cell: Cell) -> None:
        """Say where the agent is now. Moving along the path needs no search."""
        cell = as_cell(cell)
        with self._lock:
            if cell != self._position and self._row >= 0:
                self._position = cell
                self._table.move_to(self._row, cell)

    def retarget(self, goal: Cell) -> None:
        """Change the goal. The agent can keep walking the old path until the new one is ready."""
        goal = as_cell(goal)
        with self._lock:
            if goal != self._goal and self._row >= 0:
                self._goal = goal
                self._table.retarget(self._row, goal)

    def cancel(self) -> None:
        """Stop keeping the route. It has no next cell from now on, and ignores further calls."""
        with self._lock:
            if (row := self._row) >= 0:
                self._last_answer = self._table.answer_of(row)
                self._last_touched = self._routes.touched.get(row, [])
                self._row = -1
                self._routes.remove(row)
                del self._live[self]

    def _ahead(self, count: int) -> tuple[Cell, ...]:
        """Up to `count` cells of the way that `next_cell` follows, starting at the position."""
        with self._lock:
            return self._table.ahead(self._row, count) if self._row >= 0 else ()

    def __reduce__(self) -> str:
        raise TypeError("a Route belongs to its finder and cannot be copied; request another")

    def __repr__(self) -> str:
        with self._lock:
            if self.cancelled:
                state = "cancelled"
            else:
                state = _STATUSES[self._table.answer_of(self._row)[0]].value
        return f"<Route {self._position} to {self._goal}, {state}>"
