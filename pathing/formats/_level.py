"""What `load_level` returns, whichever format the file was in."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathing.finder import Pathfinder
from pathing.formats._files import LevelError as LevelError  # where 0.1.0 pickled it
from pathing.formats._layout import Layout
from pathing.formats._pickles import cells_of_runs, check_format, numbered, runs_of_cells
from pathing.formats._places import Place
from pathing.formats._project import Project, parse_project
from pathing.grid import Cell, Grid
from pathing.walker import Walker


@dataclass(frozen=True, kw_only=True)
class Npc:
    """Someone who starts at `start` and walks to `goal`, round `patrol`, or neither.

    `patrol` holds the corners of the patrol; with `loop` the last leads back to the first,
    and without it the NPC turns round at each end. `walker` is None for a one-tile walker who
    pays the map's own costs. Names are unique within a level. `properties` holds all the
    object's custom properties. A cell may be in a wall or off the map: `pathing check` says so.
    A goal on another map is in `goal_place`, for `World.locate`, and `goal` is then None.
    """

    name: str
    start: Cell
    goal: Cell | None = None
    goal_place: Place | None = None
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
class Warp:
    """A portal to another map, from each of its `cells`. A `World` joins it up.

    One that leads nowhere is a warp too. If it names no place at all, `problem` says why.
    """

    name: str
    cell: Cell
    cells: tuple[Cell, ...]
    to: Place | None
    cost: float = 1.0
    two_way: bool = False
    problem: str | None = None
    id: int = 0
    properties: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class NearMiss:
    """Markup that does nothing, such as the class "ncp". `likely` is the word that was meant."""

    name: str
    cell: Cell
    message: str
    likely: str | None = None


@dataclass(frozen=True, kw_only=True)
class LevelObject:
    """An object that is no NPC, waypoint, door or portal: a flag, a switch, a spawn point.

    `kind` is its class in Tiled, in lower case. `cell` is the tile under its middle, which may
    be off the map. A property that refers to an object holds that object's `id`. `is_wall`
    says whether a wall rule takes it.
    """

    name: str
    kind: str
    cell: Cell
    id: int = 0
    layer: str = ""
    properties: Mapping[str, Any] = field(default_factory=dict)
    is_wall: bool = False
    _find_cells: Callable[[], NDArray[np.int64]] = field(
        default=partial(cells_of_runs, b""), repr=False, compare=False
    )

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        """The map's tiles whose centres it covers; for a point or a thin shape, those under it."""
        # Worked out on demand, as a camera's bounds may cover millions of tiles.
        return tuple((x, y) for x, y in self._find_cells().tolist())


@dataclass(frozen=True, kw_only=True, eq=False)
class Level:
    """A grid, and everything that the designer placed on it.

    `wall_rules` are the rules that chose the walls of a Tiled map, in the form that `walls=`
    takes; other formats have none. `unmatched_rules` were given, but took nothing on this map.
    `sources` is `file` and then every tileset, template and project file read with it.
    `properties` are the map's custom properties. `layout` places cells in pixels. `starts` are
    where the player begins. A level pickles and deep-copies whole, with its grid as it is now.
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
    warps: tuple[Warp, ...] = ()
    starts: tuple[LevelObject, ...] = ()
    near_misses: tuple[NearMiss, ...] = ()
    project: Project | None = None
    # The NPCs, doors and so on as objects, since a place may name those too.
    _marked_objects: tuple[LevelObject, ...] = field(default=(), repr=False)
    _used_rules: frozenset[str] = field(default=frozenset(), repr=False)
    # What a project's rule could name here, as ("class", "warp"), for spotting a misspelt one.
    _vocabulary: frozenset[tuple[str, str]] = field(default=frozenset(), repr=False)
    # Steps across the map's edge, from and to, that are forbidden where another map joins it.
    _closed_borders: frozenset[tuple[Cell, Cell]] = field(default=frozenset(), repr=False)

    @property
    def size(self) -> tuple[int, int]:
        """The grid's width and height; for a staggered map, those that Tiled shows."""
        return self.layout.stagger_size or (self.grid.width, self.grid.height)

    def has_tile(self, cell: Cell) -> bool:
        """Whether a cell is on the map. The corners of a staggered map's grid are not."""
        return cell in self.grid and bool(self.layout._covers(*cell))

    def tile_mask(self) -> NDArray[np.bool_]:
        """`has_tile` for every cell, as a read-only `[y, x]` array."""
        y, x = np.ogrid[: self.grid.height, : self.grid.width]
        return np.broadcast_to(self.layout._covers(x, y), (self.grid.height, self.grid.width))

    def __getstate__(self) -> dict[str, Any]:
        """Plain data, so that a save outlives our private classes and opens on any system."""
        state = _fields_of(self)
        for key in _RECORDS:
            state[key] = [_saved_record(record) for record in state[key]]
        project = self.project
        return numbered(
            state
            | {
                "file": self.file.as_posix(),
                "sources": [source.as_posix() for source in self.sources],
                "layout": _fields_of(self.layout),
                "project": project and (project.file.as_posix(), project.text),
            }
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = check_format("Level", state)
        for key, kind in _RECORDS.items():
            state[key] = tuple(_restored_record(kind, saved) for saved in state[key])
        project = state["project"]
        state |= {
            "file": Path(state["file"]),
            "sources": tuple(map(Path, state["sources"])),
            "layout": Layout(**state["layout"]),
            "project": project and parse_project(Path(project[0]), project[1]),
        }
        Level.__init__(self, **state)


def finder_for(level: Level, grid: Grid | None = None) -> Pathfinder:
    """With the level's waypoints. They only speed searches up, so too many are no error."""
    grid = level.grid if grid is None else grid
    try:
        return Pathfinder(grid, waypoints=level.waypoints or "auto")
    except ValueError:
        return Pathfinder(grid)


_RECORDS = {
    "npcs": Npc,
    "doors": Door,
    "portals": Portal,
    "warps": Warp,
    "near_misses": NearMiss,
    "objects": LevelObject,
    "starts": LevelObject,
    "_marked_objects": LevelObject,
}
_PLACE_FIELDS = ("goal_place", "to")


def _fields_of(record: Any) -> dict[str, Any]:
    return {each.name: getattr(record, each.name) for each in fields(record)}


def _saved_record(record: Any) -> dict[str, Any]:
    saved = _fields_of(record)
    for key in _PLACE_FIELDS:
        if isinstance(place := saved.get(key), Place):
            saved[key] = _fields_of(place) | {"file": place.file.as_posix()}
    if isinstance(record, LevelObject):
        saved["runs"] = runs_of_cells(saved.pop("_find_cells")())
    return saved


def _restored_record(kind: type, saved: dict[str, Any]) -> Any:
    saved = dict(saved)
    for key in _PLACE_FIELDS:
        if isinstance(place := saved.get(key), dict):
            saved[key] = replace(Place(**place), file=Path(place["file"]))
    if kind is LevelObject:
        saved["_find_cells"] = partial(cells_of_runs, saved.pop("runs"))
    return kind(**saved)
