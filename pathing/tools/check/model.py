"""What a check finds out about a level, and about a world of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path as FilePath
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pathing.tools.terminal import describe

if TYPE_CHECKING:
    from pathing import Cell, Path
    from pathing.formats import Level, Npc
    from pathing.formats._world import World
    from pathing.tools.check.side_view_model import SideViewCheck


class Kind(StrEnum):
    """The kinds of finding, in the order in which they are listed: errors, then warnings."""

    BAD_WARP = "bad-warp"
    IN_WALL = "in-wall"
    UNREACHABLE = "unreachable"
    TOO_NARROW = "too-narrow"
    OVER_BUDGET = "over-budget"
    OUT_OF_REACH = "out-of-reach"
    NEAR_MISS = "near-miss"
    UNREACHED_MAP = "unreached-map"
    UNREACHED_WARP = "unreached-warp"
    TRAP = "trap"
    NEEDS_DOOR = "needs-door"
    CHOKEPOINT = "chokepoint"
    ISLAND = "island"


WORLD_KINDS = frozenset({Kind.BAD_WARP, Kind.UNREACHED_MAP, Kind.UNREACHED_WARP, Kind.TRAP})
"""The kinds that depend on other maps, and that `check_level` therefore leaves out."""

WARNINGS = frozenset(list(Kind)[list(Kind).index(Kind.NEAR_MISS) :])


def allows(level: Level, what: Literal["empty-islands", "warps-in-walls"]) -> bool:
    """Does the project's `[check]` table say that this is as it should be?"""
    return level.project is not None and what in level.project.allowed


def entrances(level: Level) -> list[tuple[str, tuple[Cell, ...]]]:
    """The name and the cells of each warp, and of each portal within the map."""
    portals: dict[str, list[Cell]] = defaultdict(list)
    for portal in level.portals:
        portals[portal.name].append(portal.cell)
    warps = [(warp.name, warp.cells) for warp in level.warps]
    return warps + [(name, tuple(cells)) for name, cells in portals.items()]


def size_of(npc: Npc) -> int:
    """How many tiles wide and high an NPC is."""
    return 1 if npc.walker is None else npc.walker.size


class Elsewhere(NamedTuple):
    """The map on which a warp or goal misses, and the nearest open tile as that map shows it."""

    level: str
    nearest: Cell | None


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
    nearest: Cell | None = None  # where on this map to move it
    elsewhere: Elsewhere | None = None
    open: tuple[Cell, ...] = ()  # unreachable, too-narrow: walls to remove
    fences: tuple[tuple[Cell, Cell], ...] = ()  # closed steps to open, if walls are not enough
    cost: float | None = None  # over-budget: the max_cost that would do
    door: str | None = None  # needs-door: its name
    target: str | None = None  # the warp, object or side-view target concerned
    short_by: float | None = None  # out-of-reach: pixels by which the nearest jump misses
    accepted: bool = False  # a warning that the baseline has too
    in_general: str | None = None  # what to say, once, if many maps have such a warning

    @property
    def severity(self) -> Literal["error", "warning"]:
        return "warning" if self.kind in WARNINGS else "error"

    @property
    def npc(self) -> str | None:
        """The first NPC affected; None for an island."""
        return self.npcs[0] if self.npcs else None


def in_order(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """By kind, and otherwise as they come."""
    return tuple(sorted(findings, key=lambda finding: list(Kind).index(finding.kind)))


@dataclass(frozen=True, kw_only=True)
class Leg:
    """One walk that an NPC must make: to its goal, or between two points of its patrol.

    `number` counts an NPC's legs from 1. With `doors_open` there is no way while the doors are
    as the level starts, and `path` is the way with all of them open. If the goal is on another
    map, `goal_level` names it. If the way leaves the NPC's map, `path` is the first stretch and
    `onward` has the later ones. `shown` are the ends as Tiled shows them; a goal that does not
    exist is None.
    """

    npc: Npc
    number: int
    start: Cell
    goal: Cell
    shown: tuple[Cell, Cell | None]
    path: Path
    doors_open: bool = False
    goal_level: str | None = None
    onward: tuple[tuple[str, Path], ...] = ()
    warp_cost: float = 0.0

    @property
    def ends(self) -> str:
        """As in "(1,2) to (30,4)" or "(1,2) to (5,5) in inn.tmx"."""
        ends = ["({},{})".format(*cell) for cell in self.shown if cell]
        if self.goal_level:
            ends[1:] = [" in ".join([*ends[1:], self.goal_level])]
        return " to ".join(ends)

    @property
    def cost(self) -> float:
        """Of the whole way, warps included."""
        return self.path.cost + self.warp_cost + sum(path.cost for _, path in self.onward)

    @property
    def steps(self) -> int:
        """Of the whole way. A warp is one."""
        return len(self.path.cells) - 1 + sum(len(path.cells) for _, path in self.onward)


@dataclass(frozen=True, kw_only=True)
class LevelCheck:
    """Every leg in the level's order, and the findings, errors first."""

    legs: tuple[Leg, ...] = ()
    findings: tuple[Finding, ...] = ()
    hint: str | None = None
    side_view: SideViewCheck | None = None
    targets: int = 0  # in a side view, how many things the player has to get to

    @property
    def errors(self) -> int:
        return sum(finding.severity == "error" for finding in self.findings)

    @property
    def warnings(self) -> int:
        """Those that the baseline accepts are not counted."""
        return len(self.findings) - self.errors - self.accepted

    @property
    def accepted(self) -> int:
        return sum(finding.accepted for finding in self.findings)


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """How one file fared: its `level` and `check`, or else the `error` that kept it unchecked.

    `name` is what warps call it. `arrivals` are its starts and the landings of warps. `reached`
    says whether one can get to it from the start, and is None if that is not known.
    """

    file: FilePath
    name: str
    level: Level | None = None
    check: LevelCheck = field(default_factory=LevelCheck)
    error: str | None = None
    arrivals: tuple[Cell, ...] = ()
    reached: bool | None = None

    @property
    def heading(self) -> str:
        """One line on how the level was read."""
        return describe(self.level) if self.level else ""

    def passes(self, strict: bool) -> bool:
        return not (self.error or self.check.errors or (strict and self.check.warnings))


@dataclass(frozen=True, kw_only=True)
class WarpCheck:
    """A portal that leaves its map or leads nowhere. `to_level` may be a map that is missing."""

    name: str
    level: str
    cell: Cell
    cells: tuple[Cell, ...]
    to_level: str | None
    to_cell: Cell | None
    state: Literal["fine", "broken", "unreached"] = "fine"


@dataclass(frozen=True, kw_only=True)
class RouteChange:
    """How a leg differs from the baseline's. A cost is None where there is no way."""

    level: str
    npc: str
    leg: int
    kind: Literal["broken", "mended", "lengthened", "shortened"]
    old_cost: float | None
    cost: float | None
    message: str


class Counts(NamedTuple):
    """How much a run has checked."""

    levels: int
    routes: int
    warps: int
    targets: int


@dataclass(frozen=True, kw_only=True)
class WorldCheck:
    """All that one run found. `notes` are warnings about a project file, not about any one map.

    `compared` is the number of levels that a baseline has too, and is None with no baseline.
    """

    outcomes: tuple[Outcome, ...]
    world: World | None = None
    warps: tuple[WarpCheck, ...] = ()
    start: tuple[str, Cell] | None = None
    notes: tuple[str, ...] = ()
    accepted_notes: tuple[str, ...] = ()
    changes: tuple[RouteChange, ...] = ()
    compared: int | None = None

    @property
    def counts(self) -> Counts:
        read = [outcome for outcome in self.outcomes if outcome.level]
        portals = sum(
            len({portal.name for portal in each.level.portals}) for each in read if each.level
        )
        return Counts(
            levels=len(read),
            routes=sum(len(outcome.check.legs) for outcome in read),
            warps=len(self.warps) + portals,
            targets=sum(outcome.check.targets for outcome in read),
        )

    def passes(self, strict: bool) -> bool:
        return all(each.passes(strict) for each in self.outcomes) and not (strict and self.notes)
