"""Keeping a grid's walls in step with lists of sprites."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from typing import Any, NamedTuple

from arcade import BasicSprite, SpriteSequence
from arcade.geometry import are_polygons_intersecting
from arcade.types import Point2List

from pathing import WALL, Cell, Grid
from pathing.arcade._projection import Projection
from pathing.arcade._walls.snapshot import Snapshot

Edge = tuple[Cell, Cell]

_OVERHANG = 0.1  # of a tile: a sprite that is a few pixels too wide does not shut a doorway


class Footprint(NamedTuple):
    """The cells that something blocks, and the steps that it closes both ways."""

    cells: Collection[Cell] = ()
    edges: Collection[Edge] = ()


class Walls:
    """Counts what stands on each tile, so that it opens only when the last thing has gone."""

    def __init__(self, grid: Grid, projection: Projection) -> None:
        self._grid = grid
        self._projection = projection
        self._cells: Counter[Cell] = Counter()
        self._edges: Counter[Edge] = Counter()
        # For each cell, the counts at which it was blocked, with the wall's terrain that this hid.
        self._blocked_at: dict[Cell, dict[int, str | None]] = {}
        self._watches: list[_Watch] = []

    @staticmethod
    def check(sprites: object) -> None:
        if not isinstance(sprites, SpriteSequence):
            raise TypeError(f"walls must be in a SpriteList, not a {type(sprites).__name__}")

    def watch(
        self,
        sprites: SpriteSequence[BasicSprite],
        footprint: Callable[[BasicSprite], Footprint] | None = None,
    ) -> None:
        self.check(sprites)
        watch = _Watch(sprites, footprint or self.under_hit_box)
        self._add(watch.changes()[0])
        self.unwatch(sprites)
        self._watches.append(watch)

    def unwatch(self, sprites: SpriteSequence[BasicSprite]) -> None:
        for watch in self._watches:
            if watch.sprites is sprites:
                self._watches.remove(watch)
                return self.remove(watch.footprints.values())

    def catch_up(self) -> None:
        lifted: list[Footprint] = []
        for watch in self._watches:
            placed, gone = watch.changes()
            self._add(placed)
            lifted += gone
        # Removing last means that a tile which stays a wall is never edited.
        self.remove(lifted)

    def adopt(self, footprints: Iterable[Footprint]) -> None:
        """Count walls that are on the grid already, as though they had been added here."""
        for cells, edges in footprints:
            self._cells.update(cells)
            self._blocked_at.update((cell, {1: None}) for cell in cells)
            self._edges.update(edges)

    def remove(self, footprints: Iterable[Footprint]) -> None:
        for cells, edges in footprints:
            for cell in cells:
                if self._cells[cell] in self._blocked_at.get(cell, ()):
                    if terrain := self._blocked_at[cell].pop(self._cells[cell]):
                        self._grid.set_cost(cell, WALL, terrain)
                    else:
                        self._grid.unblock(cell)
                if _count_down(self._cells, cell):
                    self._blocked_at.pop(cell, None)
            for edge in edges:
                if _count_down(self._edges, edge):
                    self._grid.open_edge(*edge)

    def under_hit_box(self, sprite: BasicSprite) -> Footprint:
        """Every tile that the sprite's hit box reaches into."""
        polygon, projection = sprite.hit_box.get_adjusted_points(), self._projection
        if not polygon:
            return Footprint()
        columns, rows = zip(*map(projection.in_cells, polygon), strict=True)
        # Hexes interlock, so try one more all round, and let the outlines decide.
        extra = int(projection.is_hex)
        xs = _span(columns, self._grid.width, extra)
        ys = _span(rows, self._grid.height, extra)
        cells = [(x, y) for y in ys for x in xs]
        is_upright_box = len(set(columns)) == len(set(rows)) == 2 and len(polygon) == 4
        if len(cells) > 1 and (projection.is_hex or not is_upright_box):
            cells = [cell for cell in cells if self._overlaps(polygon, cell)]
        return Footprint(cells)

    def _overlaps(self, polygon: Point2List, cell: Cell) -> bool:
        inset = _OVERHANG if self._projection.is_hex else 0
        return are_polygons_intersecting(polygon, self._projection.outline(cell, 1 - 2 * inset))

    def _add(self, footprints: Iterable[Footprint]) -> None:
        grid = self._grid
        for cells, edges in footprints:
            for cell in cells:
                self._cells[cell] += 1
                # A wall with a terrain, such as water, is still open to some walkers.
                is_wall = grid.cost(cell) == WALL
                terrain = grid.terrain(cell) if is_wall else None
                if terrain or not is_wall:
                    self._blocked_at.setdefault(cell, {})[self._cells[cell]] = terrain
                    grid.block(cell)
            for edge in edges:
                self._edges[edge] += 1
                if self._edges[edge] == 1:
                    grid.close_edge(*edge)


class _Watch:
    """One sprite list, and where each of its sprites was when last seen."""

    def __init__(
        self, sprites: SpriteSequence[BasicSprite], footprint: Callable[[BasicSprite], Footprint]
    ) -> None:
        self.sprites = sprites
        self.footprints: dict[BasicSprite, Footprint] = {}
        self._footprint = footprint
        self._outlines: dict[BasicSprite, Point2List] = {}
        self._snapshot = Snapshot()

    def changes(self) -> tuple[list[Footprint], list[Footprint]]:
        """The footprints that have come and those that have gone since the last call."""
        touched, removed = self._snapshot.compare(self.sprites)
        come, gone = [], []
        for sprite in removed:
            del self._outlines[sprite]
            gone.append(self.footprints.pop(sprite))
        for sprite in touched:
            outline = sprite.hit_box.get_adjusted_points()
            if outline != self._outlines.get(sprite):
                if sprite in self.footprints:
                    gone.append(self.footprints[sprite])
                self._outlines[sprite], self.footprints[sprite] = outline, self._footprint(sprite)
                come.append(self.footprints[sprite])
        return come, gone


def _span(coordinates: Collection[float], side: int, extra: int) -> range:
    """The columns or rows that a shape reaches into, given its corners in cells."""
    low, high = min(coordinates) + 0.5, max(coordinates) + 0.5
    overhang = min(_OVERHANG, (high - low) / 2)
    first, last = math.floor(low + overhang), math.floor(high - overhang)
    return range(max(min(first, last) - extra, 0), min(last + extra + 1, side))


def _count_down(counts: Counter[Any], key: object) -> bool:
    """Take one off. True if that was the last."""
    counts[key] -= 1
    if counts[key]:
        return False
    del counts[key]
    return True
