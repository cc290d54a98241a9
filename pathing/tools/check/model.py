"""What a check finds out about one level."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from pathing import Cell, Path
    from pathing.formats import Npc


class Kind(StrEnum):
    """The kinds of finding, in the order in which they are listed."""

    IN_WALL = "in-wall"
    UNREACHABLE = "unreachable"
    TOO_NARROW = "too-narrow"
    OVER_BUDGET = "over-budget"
    NEEDS_DOOR = "needs-door"
    CHOKEPOINT = "chokepoint"
    ISLAND = "island"


WARNINGS = frozenset({Kind.NEEDS_DOOR, Kind.CHOKEPOINT, Kind.ISLAND})


def size_of(npc: Npc) -> int:
    """How many tiles wide and high an NPC is."""
    return 1 if npc.walker is None else npc.walker.size


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One cause of trouble, and everyone it affects.

    `cell` is the place to look at. `area` is every tile concerned, one (x, y) a row: a corridor,
    an island, a door, the walls to remove. `message` holds the level's names as they are, so
    escape it before showing it.
    """

    kind: Kind
    cell: Cell
    message: str
    area: NDArray[np.intp] = field(compare=False, repr=False)
    npcs: tuple[str, ...] = ()
    nearest: Cell | None = None  # in-wall: where to move it
    open: tuple[Cell, ...] = ()  # unreachable, too-narrow: walls to remove
    fences: tuple[tuple[Cell, Cell], ...] = ()  # closed steps to open, if walls are not enough
    cost: float | None = None  # over-budget: the max_cost that would do
    door: str | None = None  # needs-door: its name

    @property
    def severity(self) -> Literal["error", "warning"]:
        return "warning" if self.kind in WARNINGS else "error"

    @property
    def npc(self) -> str | None:
        """The first NPC affected; None for an island."""
        return self.npcs[0] if self.npcs else None


@dataclass(frozen=True, kw_only=True)
class Leg:
    """One walk that an NPC must make: to its goal, or between two points of its patrol.

    `number` counts an NPC's legs from 1. With `doors_open` there is no way while the doors are
    as the level starts, and `path` is the way with all of them open.
    """

    npc: Npc
    number: int
    start: Cell
    goal: Cell
    path: Path
    doors_open: bool = False


@dataclass(frozen=True, kw_only=True)
class LevelCheck:
    """Every leg in the level's order, and the findings, errors first."""

    legs: tuple[Leg, ...] = ()
    findings: tuple[Finding, ...] = ()
    hint: str | None = None

    @property
    def errors(self) -> int:
        return sum(finding.severity == "error" for finding in self.findings)

    @property
    def warnings(self) -> int:
        return len(self.findings) - self.errors
