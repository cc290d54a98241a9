"""A level with the designer's painting on top, and the history of that painting."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pathing import WALL, Cell, Grid, Level, Walker
from pathing.formats import Door, Layout, Npc
from pathing.tools.check.ground import one_tile

USUAL_TERRAIN = {"road": 0.5, "forest": 2.0, "mud": 3.0, "water": 8.0}


class Ground(NamedTuple):
    """What a tile is made of."""

    cost: float
    terrain: str | None = None


SOLID = Ground(WALL)
FLOOR = Ground(1.0)

Place = tuple[Literal["tile", "waypoint", "door"], Cell]
Mark = Ground | bool | None  # True: a waypoint is there, or a door open. None: as the level has it


class Sketch:
    """`level` is never edited. `grid`, `waypoints` and `tiles` show it with the `marks` applied.

    `tiles` is [y, x], each an index into `grounds`. `version` is new after every change.
    """

    def __init__(self, level: Level) -> None:
        self.marks: dict[Place, Mark] = {}
        self._saved: dict[Place, Mark] = {}
        self._stroke: dict[Place, Mark] = {}
        self._undo: list[dict[Place, Mark]] = []
        self._redo: list[dict[Place, Mark]] = []
        self._prices: tuple[object, NDArray[np.float64]] = None, np.empty(0)
        self.version = 0
        self.rebase(level, level.grid.moves)

    def rebase(self, level: Level, moves: str) -> None:
        """Put the same painting on a level that it `fits`, or under another move rule."""
        self.grid = level.grid.copy(moves=moves)
        self.level = level
        self.layout = layout_for(level, moves)
        self.npcs = tuple(fitted(npc, moves) for npc in level.npcs)
        self.waypoints = dict.fromkeys(level.waypoints)
        self.grounds, self.tiles = classify(self.grid)
        self.terrains = terrain_brushes(self.grounds, self.tiles)
        self._unpainted = self.tiles.copy()
        self.doors = {cell: door for door in level.doors for cell in door.cells}
        self._fences: dict[Cell, list[tuple[Cell, Cell]]] = defaultdict(list)
        for fence in self.grid.closed_edges:
            for end in fence:
                self._fences[end].append(fence)
        for place, mark in list(self.marks.items()):
            self._apply(place, mark)
        self.version += 1

    def fits(self, level: Level) -> bool:
        """Do cells mean the same places in that level?"""
        return (
            level.grid.costs.shape == self.grid.costs.shape
            and level.layout.first_tile == self.level.layout.first_tile
        )

    def forget(self) -> None:
        """Drop the painting and its history. Follow with `rebase`."""
        for record in (self.marks, self._saved, self._stroke, self._undo, self._redo):
            record.clear()

    def snapshot(self) -> Level:
        """The level as painted, with a grid of its own."""
        return replace(
            self.level,
            grid=self.grid.copy(),
            layout=self.layout,
            npcs=self.npcs,
            waypoints=tuple(self.waypoints),
            doors=tuple(replace(door, open=self.is_open(door)) for door in self.level.doors),
        )

    @property
    def unsaved(self) -> bool:
        return bool(self.marks) and self.marks != self._saved

    def mark_saved(self) -> None:
        self._saved = dict(self.marks)

    @property
    def painted(self) -> NDArray[np.bool_]:
        """Which tiles differ from the level's, [y, x]."""
        return np.not_equal(self.tiles, self._unpainted)

    @property
    def has_fences(self) -> bool:
        return bool(self._fences)

    def prices(self, walker: Walker | None) -> NDArray[np.float64]:
        """What a walker pays at each tile, kept because hovering asks every frame."""
        if walker is None:
            return self.grid.costs
        if self._prices[0] != (self.version, walker):
            self._prices = (self.version, walker), self.grid.costs_for(walker)
        return self._prices[1]

    def is_open(self, door: Door) -> bool:
        return bool(self.marks.get(("door", door.cells[0]), door.open)) if door.cells else door.open

    def paint(self, cells: Iterable[Cell], ground: Ground) -> None:
        """Doors are left alone. Painting `FLOOR` takes down a tile's fences too."""
        for cell in cells:
            if self.level.has_tile(cell) and cell not in self.doors:
                clears_fence = ground == FLOOR and cell in self._fences
                same = ground == self._original(cell) and not clears_fence
                self._change(("tile", cell), None if same else ground)

    def toggle_waypoint(self, cell: Cell) -> None:
        place: Place = "waypoint", cell
        wanted = cell not in self.waypoints
        self._change(place, None if wanted == (cell in self.level.waypoints) else wanted)

    def toggle_door(self, door: Door) -> None:
        wanted = not self.is_open(door)
        self._change(("door", door.cells[0]), None if wanted == door.open else wanted)

    def clear(self) -> None:
        """Take all painting off, as one step that can be undone."""
        self.end_stroke()
        for place in list(self.marks):
            self._change(place, None)
        self.end_stroke()

    def end_stroke(self) -> None:
        """Everything since the last call is undone together."""
        if self._stroke:
            self._undo.append(self._stroke)
            self._redo.clear()
            self._stroke = {}

    @property
    def can_undo(self) -> bool:
        return bool(self._undo or self._stroke)

    @property
    def can_redo(self) -> bool:
        return bool(self._redo)

    def undo(self) -> None:
        self._travel(self._undo, self._redo)

    def redo(self) -> None:
        self._travel(self._redo, self._undo)

    def _travel(self, source: list[dict[Place, Mark]], target: list[dict[Place, Mark]]) -> None:
        self.end_stroke()
        if source:
            stroke = source.pop()
            target.append({place: self.marks.get(place) for place in stroke})
            for place, mark in stroke.items():
                self._apply(place, mark)

    def _change(self, place: Place, mark: Mark) -> None:
        if mark != self.marks.get(place):
            self._stroke.setdefault(place, self.marks.get(place))
            self._apply(place, mark)

    def _apply(self, place: Place, mark: Mark) -> None:
        kind, cell = place
        if mark is None:
            self.marks.pop(place, None)
        else:
            self.marks[place] = mark
        self.version += 1
        if kind == "waypoint":
            self.waypoints.pop(cell, None)
            if mark or (mark is None and cell in self.level.waypoints):
                self.waypoints[cell] = None
        elif kind == "tile" and cell not in self.doors:
            self._lay(cell, mark if isinstance(mark, Ground) else self._original(cell))
        elif kind == "door" and (door := self.doors.get(cell)):
            for part in door.cells:
                (self.grid.unblock if self.is_open(door) else self.grid.block)(part)
                self._note(part)

    def _lay(self, cell: Cell, ground: Ground) -> None:
        self.grid.set_cost(cell, *ground)
        self._note(cell)
        for fence in self._fences.get(cell, ()):
            erased = any(self.marks.get(("tile", end)) == FLOOR for end in fence)
            (self.grid.open_edge if erased else self.grid.close_edge)(*fence, two_way=False)

    def _note(self, cell: Cell) -> None:
        ground = Ground(self.grid.cost(cell), self.grid.terrain(cell))
        if ground not in self.grounds:
            self.grounds.append(ground)
        self.tiles[cell[1], cell[0]] = self.grounds.index(ground)

    def _original(self, cell: Cell) -> Ground:
        return self.grounds[int(self._unpainted[cell[1], cell[0]])]


def classify(grid: Grid) -> tuple[list[Ground], NDArray[np.intp]]:
    """The kinds of ground on a grid, and for each tile the index of its kind."""
    costs = np.unique(grid.costs)
    codes = np.searchsorted(costs, grid.costs)
    terrains = grid.terrains
    for number, mask in enumerate(terrains.values(), 1):
        codes[mask] += number * len(costs)
    used = np.flatnonzero(np.bincount(codes.ravel()))
    names = [None, *terrains]
    grounds = [Ground(float(costs[code % len(costs)]), names[code // len(costs)]) for code in used]
    return grounds, np.searchsorted(used, codes)


def terrain_brushes(grounds: list[Ground], tiles: NDArray[np.intp]) -> list[Ground]:
    """The level's own terrains, commonest first, and then the usual ones that it lacks."""
    commonest = [grounds[index] for index in np.argsort(-np.bincount(tiles.ravel()), kind="stable")]
    own = [g for g in commonest if g not in (SOLID, FLOOR) and g.terrain != "door"]
    names = {ground.terrain for ground in own}
    return own + [Ground(cost, name) for name, cost in USUAL_TERRAIN.items() if name not in names]


def layout_for(level: Level, moves: str) -> Layout:
    """The level's own layout, unless the move rule needs tiles of another shape."""
    shape = level.layout.orientation
    suits = shape == moves or not (shape.startswith("hex") or moves.startswith("hex"))
    return level.layout if suits else Layout.regular(moves)


def fitted(npc: Npc, moves: str) -> Npc:
    return replace(npc, walker=fitted_walker(npc.walker, moves))


def fitted_walker(walker: Walker | None, moves: str) -> Walker | None:
    """On hexes every walker covers one tile."""
    if walker is not None and walker.size > 1 and moves.startswith("hex"):
        return one_tile(walker)
    return walker
