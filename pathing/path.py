"""The answers that a finder gives."""

from enum import Enum
from math import inf
from typing import Any, NamedTuple

from ._map.cells import Cell
from ._map.costs import within_limit
from .kernels import Lattice, Trail
from .trace import Trace

__all__ = ["HeuristicReport", "Path", "Status"]


class Status(Enum):
    """What became of a question. Only FOUND and PARTIAL have something to walk."""

    FOUND = "found"
    PARTIAL = "partial"
    PENDING = "pending"
    UNREACHABLE = "unreachable"
    START_BLOCKED = "start_blocked"
    GOAL_BLOCKED = "goal_blocked"
    OUT_OF_BOUNDS = "out_of_bounds"


class HeuristicReport(NamedTuple):
    """Whether a heuristic never overestimates, and never falls by more than a step costs.

    `overestimates` holds the cells or nodes at fault, and `inconsistent` the steps, as pairs.
    The report is true if the heuristic is admissible.
    """

    admissible: bool
    consistent: bool
    overestimates: tuple[Any, ...]
    inconsistent: tuple[tuple[Any, Any], ...]

    def __bool__(self) -> bool:
        return self.admissible

    def __repr__(self) -> str:
        return (
            f"<HeuristicReport admissible={self.admissible}, consistent={self.consistent}, "
            f"{len(self.overestimates)} overestimates, {len(self.inconsistent)} inconsistent>"
        )


class Path:
    """An immutable answer, made by a `Pathfinder`. It is true if there is something to walk.

    Paths are equal when their status, cells and cost are.
    """

    __slots__ = (
        "_cells",
        "_corners",
        "_cost",
        "_exact",
        "_expanded",
        "_first",
        "_source",
        "_status",
        "_trace",
        "_trail",
    )

    def __init__(
        self,
        status: Status,
        trail: Trail | None = None,
        first: int = 0,
        exact: bool = True,
        expanded: int = 0,
        source: str = "search",
    ) -> None:
        self._status = status
        self._trail = trail
        self._first = first
        self._exact = exact
        self._expanded = expanded
        self._source = source
        self._cells: tuple[Cell, ...] | None = None
        self._corners: tuple[Cell, ...] | None = None
        self._trace: Trace | None = None
        self._cost = inf if trail is None else within_limit(trail.cost_from(first))

    @property
    def status(self) -> Status:
        """Whether a path was found, and if not, why."""
        return self._status

    @property
    def cells(self) -> tuple[Cell, ...]:
        """Every step, both ends included; empty if there is nothing to walk."""
        if self._cells is None:
            self._cells = () if self._trail is None else self._trail.cells(self._first)
        return self._cells

    @property
    def corners(self) -> tuple[Cell, ...]:
        """Only the ends, the turns, and both ends of each link."""
        if self._corners is None:
            self._corners = () if self._trail is None else _turns(self.cells, self._trail.lattice)
        return self._corners

    @property
    def cost(self) -> float:
        """The true cost of `cells`; infinite if there is nothing to walk."""
        return self._cost

    @property
    def exact(self) -> bool:
        """Whether the cost is sure to be within a part in a million of the cheapest."""
        return self._exact

    @property
    def expanded(self) -> int:
        """How many tiles were expanded for this answer."""
        return self._expanded

    @property
    def source(self) -> str:
        """Where the answer came from: "search", "cache" or "repair"."""
        return self._source

    @property
    def trace(self) -> Trace | None:
        """Each step of the search, if `Pathfinder.search` was asked to record them."""
        return self._trace

    def _with_cells(
        self, cells: tuple[Cell, ...], corners: tuple[Cell, ...], cost: float
    ) -> "Path":
        """Fill in a new path that has no trail."""
        self._cells, self._corners = cells, corners
        self._cost = within_limit(cost) if cells else inf
        return self

    def __bool__(self) -> bool:
        return self._cost < inf

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Path):
            return NotImplemented
        return (self._status, self._cost, self.cells) == (other._status, other._cost, other.cells)

    def __hash__(self) -> int:
        return hash((self._status, self._cost, self.cells))

    def __reduce__(self) -> tuple[Any, ...]:
        facts = self._status, None, 0, self._exact, self._expanded, self._source
        state = {"_cells": self.cells, "_corners": self.corners, "_cost": self._cost}
        return Path, facts, (None, state)

    def __repr__(self) -> str:
        if not self:
            return f"<Path {self._status.value}>"
        cells = self.cells
        return (
            f"<Path {self._status.value}, {cells[0]} to {cells[-1]}, "
            f"{len(cells) - 1} steps, cost {self._cost:g}>"
        )


def _turns(cells: tuple[Cell, ...], lattice: Lattice) -> tuple[Cell, ...]:
    points = [lattice.flatten(cell) for cell in cells]
    turns = [cells[0]]
    for position in range(1, len(cells) - 1):
        (x0, y0), (x1, y1), (x2, y2) = points[position - 1 : position + 2]
        is_link = abs(x1 - x0) > 1 + lattice.is_hex or abs(y1 - y0) > 1
        if is_link or (x1 - x0, y1 - y0) != (x2 - x1, y2 - y1):
            turns.append(cells[position])
    return (*turns, cells[-1]) if len(cells) > 1 else cells
