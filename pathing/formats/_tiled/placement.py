"""Which tiles a map's objects stand on, and which objects they refer to."""

from functools import partial
from itertools import groupby
from pathlib import Path

import numpy as np

from pathing.formats._files import fold, quote
from pathing.formats._level import LevelObject
from pathing.formats._places import Place, parse_place, same_file
from pathing.formats._spelling import suggestion
from pathing.formats._tiled.lattice import Lattice, Spots
from pathing.formats._tiled.model import Layer, MapObject
from pathing.formats._tiled.outlines import Outline, Points, object_outline
from pathing.formats._tiled.properties import as_text
from pathing.grid import Cell

_NUDGE = 1e-6  # pixels: so that rounding errors do not pick the tile for a point on a border


class Placement:
    """`folders` are where the maps that objects name are looked for."""

    def __init__(
        self, layers: dict[MapObject, Layer], lattice: Lattice, file: Path, folders: list[Path]
    ) -> None:
        self.layers = layers
        self.lattice = lattice
        self.file = file
        self._folders = folders
        self._taken: dict[MapObject, tuple[Cell, ...]] = {}
        self._by_id: dict[int, MapObject] = {}
        self._by_name: dict[str, list[MapObject]] = {}
        for thing in filter(has_own_name, layers):
            self._by_id.setdefault(thing.id, thing)
            self._by_name.setdefault(fold(thing.name), []).append(thing)

    def target(self, thing: MapObject, key: str) -> MapObject | Place | None:
        """What a property refers to: an object here, or else a tile or a place on another map."""
        value = thing.settings.get(key)
        name = as_text(value).strip()
        if not value or not name:  # Tiled writes an unset reference as 0
            return None
        if isinstance(value, str) and fold(name) not in self._by_name:
            place = parse_place(name, self._folders, here=self.file)
            if place is not None and place.object and self.is_here(place):
                name = place.object
            elif place is not None:
                return place
        named = self._by_name.get(fold(name), []) if isinstance(value, str) else []
        named = [other for other in named if other.name == name] or named
        named = [other for other in named if other not in (thing, thing.read_from)] or named
        if len(named) > 1:
            raise thing.error(
                f"{key} is {quote(name)}, but {len(named)} objects have that name. "
                f"Rename them, or make {key} a property of the type object"
            )
        if named:
            return named[0]
        number = name.removesuffix(".0")
        if not (number.isdecimal() and len(number) < 19):
            likely = suggestion(name, [same[0].name for same in self._by_name.values()])
            raise thing.error(f"{key} is {quote(name)}, but no object has that name{likely}")
        if int(number) not in self._by_id:
            raise thing.error(f"{key} refers to object {number}, which does not exist")
        return self._by_id[int(number)]

    def is_here(self, place: Place) -> bool:
        return same_file(place.file, self.file)

    def local_cell(self, place: Place) -> Cell | None:
        """The cell, if the place is a tile of this map. It may lie off the map."""
        if place.tile is None or not self.is_here(place):
            return None
        x, y = self.lattice.layout.cell_of(place.tile)
        return x - self.lattice.first[0], y - self.lattice.first[1]

    def level_object(self, thing: MapObject, is_wall: bool = False) -> LevelObject:
        outline = self._outline(thing)
        return LevelObject(
            name=thing.name,
            kind=thing.kind.lower(),
            cell=_cell_at(_middle(outline.points), self.lattice),
            id=thing.id,
            layer=self.layers[thing].name,
            properties=thing.properties,
            is_wall=is_wall,
            _find_cells=partial(cells_under, outline, self.lattice),
        )

    def cells(self, thing: MapObject) -> tuple[Cell, ...]:
        """The tiles of the map that an object takes."""
        if thing not in self._taken:
            under = cells_under(self._outline(thing), self.lattice).tolist()
            cells = [(x, y) for x, y in under] or [self.cell(thing)]
            self._taken[thing] = tuple(filter(self.is_on_map, cells))
        return self._taken[thing]

    def anchor(self, thing: MapObject) -> Cell:
        """One tile for an object that is at least partly on the map."""
        middle = self.cell(thing)
        return middle if self.is_on_map(middle) else self.cells(thing)[0]

    def cell(self, thing: MapObject, size: int = 1) -> Cell:
        """The tile under an object's middle. A big walker is centred on an object as big as it."""
        points = self._outline(thing).points
        if size == 1:
            return self._cell_near(_middle(points))
        spots = self.lattice.from_pixels(points)
        span = np.ptp(spots, axis=0).round().clip(1, size)
        u, v = _middle(spots) - (span - 1) / 2
        return self._cell_near(np.array(self.lattice.layout.centre((u, v))))

    def corners(self, line: MapObject) -> tuple[Cell, ...]:
        cells = [self._cell_near(point) for point in self._outline(line).points]
        corners = [cell for cell, _ in groupby(cells)]
        if line.form == "polygon" and len(corners) > 1 and corners[0] == corners[-1]:
            corners.pop()
        return tuple(corners)

    def is_on_map(self, cell: Cell) -> bool:
        (x, y), (width, height), (left, top) = cell, self.lattice.size, self.lattice.first
        return 0 <= x < width and 0 <= y < height and self.lattice.layout._covers(x + left, y + top)

    def _outline(self, thing: MapObject) -> Outline:
        layout = self.lattice.layout
        if thing.at is not None:
            return Outline(np.array([layout.centre(layout.cell_of(thing.at))]), is_area=False)
        return object_outline(thing, layout).moved(self.layers[thing].offset)

    def _cell_near(self, pixel: Points) -> Cell:
        """The tile under a pixel. A point snapped to the map's far edge is on the last tile."""
        for nudge in ((0, 0), (-1, 0), (0, -1), (-1, -1), (1, 0)):
            if self.is_on_map(cell := _cell_at(pixel + np.array(nudge) * 8 * _NUDGE, self.lattice)):
                return cell
        return _cell_at(pixel, self.lattice)


def has_own_name(thing: MapObject) -> bool:
    """What a rule reads from an object is found through that object, unless the rule names it."""
    return thing.read_from is None or thing.name != thing.read_from.name


def _middle(points: Points) -> Points:
    middle: Points = (points.min(axis=0) + points.max(axis=0)) / 2
    return middle


def _cell_at(pixel: Points, lattice: Lattice) -> Cell:
    x, y = lattice.layout.cell_at((float(pixel[0]) + _NUDGE, float(pixel[1]) + 2 * _NUDGE))
    return x - lattice.first[0], y - lattice.first[1]


def cells_under(outline: Outline, lattice: Lattice) -> Spots:
    """In reading order."""
    cells = np.empty((0, 2), np.int64)
    if outline.is_area:
        cells = lattice.cells(lattice.footprint(outline).covered)
    if not len(cells) and not outline.is_point:
        line = _spine(outline.points) if outline.is_area else outline.points
        cells = lattice.cells(lattice.under_line(line))
    if not len(cells):
        middle = np.array([_cell_at(_middle(outline.points), lattice)])
        cells = lattice.cells(lattice.from_cells(middle))
    width = lattice.size[0]
    rows, columns = np.divmod(np.unique(cells[:, 1] * width + cells[:, 0]), width)
    return np.column_stack([columns, rows])


def _spine(points: Points) -> Points:
    """A line down the middle of a thin area, as long as its longest side."""
    sides = np.roll(points, -1, axis=0) - points
    longest = sides[np.hypot(*sides.T).argmax()]
    return np.array([_middle(points) - longest / 2, _middle(points) + longest / 2])
