"""What `load_level` returns, whichever format the file was in."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pathing.formats._layout import Layout

if TYPE_CHECKING:
    from pathing import Cell, Grid, Walker


class LevelError(ValueError):
    """A level cannot be read. The message is one line that names the file and the place."""


@dataclass(frozen=True, kw_only=True)
class Npc:
    """Someone who starts at `start` and walks to `goal`, round `patrol`, or neither.

    `patrol` holds the corners of the patrol; with `loop` the last leads back to the first,
    and without it the NPC turns round at each end. `walker` is None for a one-tile walker who
    pays the map's own costs. Names are unique within a level. `properties` holds all the
    object's custom properties. A cell may be in a wall or off the map: `pathing check` says so.
    """

    name: str
    start: Cell
    goal: Cell | None = None
    patrol: tuple[Cell, ...] = ()
    loop: bool = False
    walker: Walker | None = None
    max_cost: float | None = None
    properties: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Door:
    """Tiles of the terrain "door" that start open or shut, as `open` says.

    Shut it with `grid.block` on each of its `cells`, and open it with `grid.unblock`.
    """

    name: str
    cells: tuple[Cell, ...]
    open: bool = False
    id: int = 0
    properties: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Portal:
    """A one-way link from `cell` to `to`, already made on the grid. A way back is a second one."""

    name: str
    cell: Cell
    to: Cell
    cost: float = 1.0
    properties: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class LevelObject:
    """An object that is no NPC, waypoint, door or portal: a flag, a switch, a spawn point.

    `kind` is its class in Tiled, in lower case. `cell` is the tile under its middle, which may
    be off the map. A property that refers to an object holds that object's `id`.
    """

    name: str
    kind: str
    cell: Cell
    id: int = 0
    layer: str = ""
    properties: Mapping[str, Any] = field(default_factory=dict)
    _find_cells: Callable[[], tuple[Cell, ...]] = field(default=tuple, repr=False, compare=False)

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        """The map's tiles whose centres it covers; for a point or a thin shape, those under it."""
        # Worked out on demand, as a camera's bounds may cover millions of tiles.
        return self._find_cells()


@dataclass(frozen=True, kw_only=True, eq=False)
class Level:
    """A grid, and everything that the designer placed on it.

    `wall_rules` are the rules that chose the walls of a Tiled map, in the form that `walls=`
    takes; other formats have none. `unmatched_rules` were given, but took nothing on this map.
    `sources` is `file` and then every tileset and template read with it. `properties` are the
    map's custom properties. `layout` places cells in pixels.
    """

    grid: Grid
    file: Path
    sources: tuple[Path, ...] = ()
    layout: Layout = field(default_factory=Layout)
    npcs: tuple[Npc, ...] = ()
    waypoints: tuple[Cell, ...] = ()
    doors: tuple[Door, ...] = ()
    portals: tuple[Portal, ...] = ()
    objects: tuple[LevelObject, ...] = ()
    wall_rules: tuple[str, ...] = ()
    unmatched_rules: tuple[str, ...] = ()
    properties: Mapping[str, Any] = field(default_factory=dict)
