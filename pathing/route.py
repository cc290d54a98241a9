"""A standing request for a path, kept right while the agent walks and the map changes."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ._map.cells import Cell, as_cell
from ._map.view import View
from .kernels import Bookmark
from .path import Path, Status
from .walker import Walker

if TYPE_CHECKING:
    from ._convoy import Convoy

__all__ = ["Route"]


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
        "_allows_partial",
        "_convoy",
        "_exact",
        "_expanded",
        "_goal",
        "_has_chased",
        "_hops",
        "_is_committed",
        "_is_traced",
        "_mark",
        "_misses",
        "_on_change",
        "_path",
        "_position",
        "_requested_version",
        "_source",
        "_status",
        "_touched",
        "_version",
        "_view",
        "_walker",
    )

    def __init__(
        self,
        view: View,
        ends: tuple[Cell, Cell],
        walker: Walker | None,
        partial: bool,
        on_change: Callable[["Route"], object] | None,
        trace: bool,
    ) -> None:
        self._view = view
        self._position, self._goal = ends
        self._walker = walker
        self._allows_partial = partial
        self._on_change = on_change
        self._is_traced = trace
        self._convoy: Convoy | None = None
        self._mark = Bookmark(view.tile_of(self._position))
        self._requested_version = view.version
        self._version = -1  # of the view, when the answer was last known to be right
        self._hops = 0  # changes of convoy since it last had an answer for its real goal
        self._is_committed = False  # it waits for the answer to its convoy's goal, however old
        self._has_chased = False
        self._misses = 0  # searches in a row that were overtaken by an edit or a move
        self._touched: list[int] = []
        self._set_answer(Status.PENDING, False, 0, "search")

    def _set_answer(self, status: Status, exact: bool, expanded: int, source: str) -> None:
        self._status = status
        self._exact = exact
        self._expanded = expanded
        self._source = source
        self._path: Path | None = None

    @property
    def path(self) -> Path:
        """The newest answer, from where the agent is; PENDING while there is none from there.

        While `pending`, it may lead to an earlier goal, or stop short of a new wall.
        """
        if self._path is None:
            mark = self._mark
            self._path = Path(
                self._status, mark.trail, mark.position, self._exact, self._expanded, self._source
            )
        return self._path

    @property
    def pending(self) -> bool:
        """Whether the answer may be out of date."""
        convoy = self._convoy
        if convoy is None:
            return False
        return self in convoy.unanswered or self._view.version not in (
            convoy.version,
            self._version,
        )

    @property
    def next_cell(self) -> Cell | None:
        """The next step, if there is one and it is legal right now."""
        convoy = self._convoy
        if convoy is None:
            return None
        with convoy.lock:
            cell = self._mark.next_cell(self._view.board)
            if cell is None and self._position != self._goal and self.pending:
                convoy.scheduler.first_aid.note_stall(self)
            return cell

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
        return self._convoy is None

    @property
    def touched(self) -> tuple[Cell, ...]:
        """With `trace=True`, the cells that the latest search or repair dropped or expanded."""
        return tuple(map(self._view.cell_of, dict.fromkeys(self._touched)))

    def move_to(self, cell: Cell) -> None:
        """Say where the agent is now. Moving along the path needs no search."""
        cell = as_cell(cell)
        convoy = self._convoy
        if cell == self._position or convoy is None:
            return
        with convoy.lock:
            self._position = cell
            self._path = None
            if not self._mark.advance_to(self._view.tile_of(cell)):
                if self._mark.trail is not None:
                    self._mark.follow(None, 0)
                    self._set_answer(Status.PENDING, False, 0, "search")
                self._ask_again()

    def retarget(self, goal: Cell) -> None:
        """Change the goal. The agent can keep walking the old path until the new one is ready."""
        goal = as_cell(goal)
        convoy = self._convoy
        if goal != self._goal and convoy is not None:
            with convoy.lock:
                self._goal = goal
                self._has_chased = True
                self._ask_again()

    def cancel(self) -> None:
        """Stop keeping the route. It has no next cell from now on, and ignores further calls."""
        convoy = self._convoy
        if convoy is not None:
            with convoy.lock:
                if self._convoy is not None:
                    self._convoy.scheduler.cancel(self)

    def _ahead(self, count: int) -> tuple[Cell, ...]:
        """Up to `count` cells of the way that `next_cell` follows, starting at the position."""
        return self.path.cells[:count]

    def _ask_again(self) -> None:
        if self._convoy is not None:
            self._convoy.ask(self)

    def __reduce__(self) -> str:
        raise TypeError("a Route belongs to its finder and cannot be copied; request another")

    def __repr__(self) -> str:
        state = "cancelled" if self.cancelled else self._status.value
        return f"<Route {self._position} to {self._goal}, {state}>"
