"""What a designer places on a map: NPCs, waypoints, doors, portals and the game's own objects."""

import math
from collections import Counter
from functools import partial
from itertools import groupby

import numpy as np

from pathing import Cell, Walker
from pathing.formats._files import fold, quote
from pathing.formats._level import Door, LevelObject, Npc, Portal
from pathing.formats._tiled.lattice import Lattice
from pathing.formats._tiled.model import Layer, MapObject, TiledMap
from pathing.formats._tiled.outlines import Outline, Points, object_outline
from pathing.formats._tiled.properties import MAX_COST

_CLASSES = ("npc", "waypoint", "door", "portal")
_LINES = ("polyline", "polygon")
_PRICE_PREFIX = "cost_"
_NUDGE = 1e-6  # pixels: so that rounding errors do not pick the tile for a point on a border


def is_markup(thing: MapObject) -> bool:
    return thing.kind.lower() in _CLASSES


class Markup:
    def __init__(self, tiled: TiledMap, lattice: Lattice) -> None:
        self._lattice = lattice
        self._layers: dict[MapObject, Layer] = {
            thing: layer for layer in tiled.layers for thing in layer.objects
        }
        self._taken: dict[MapObject, tuple[Cell, ...]] = {}
        self._by_id: dict[int, MapObject] = {}
        self._by_name: dict[str, list[MapObject]] = {}
        for thing in self._layers:
            self._by_id.setdefault(thing.id, thing)
            self._by_name.setdefault(fold(thing.name), []).append(thing)

    def not_ground(self) -> set[MapObject]:
        """The objects that are neither wall nor terrain, whatever layer they are in."""
        patrols = {self._patrol_line(npc) for npc in self._of_class("npc")}
        return {thing for thing in self._layers if is_markup(thing) or thing in patrols}

    def npcs(self, terrain_names: list[str]) -> tuple[Npc, ...]:
        things = self._of_class("npc")
        spellings = {fold(name): name for name in terrain_names}
        return tuple(
            self._npc(thing, name, spellings)
            for thing, name in zip(things, _unique_names(things), strict=True)
        )

    def waypoints(self) -> tuple[Cell, ...]:
        return tuple(dict.fromkeys(self._anchor(thing) for thing in self._in_use("waypoint")))

    def doors(self) -> dict[MapObject, Door]:
        things = self._in_use("door")
        return {
            thing: Door(
                name=name,
                cells=self._cells(thing),
                open=thing.is_true("open"),
                id=thing.id,
                properties=thing.properties,
            )
            for thing, name in zip(things, _unique_names(things), strict=True)
        }

    def portals(self) -> tuple[Portal, ...]:
        things = self._in_use("portal")
        portals: dict[tuple[Cell, Cell], Portal] = {}
        for thing, name in zip(things, _unique_names(things), strict=True):
            target = self._target(thing, "to")
            assert target is not None
            if not self._cells(target):
                where = "{},{}, off the {}x{} map".format(*self._cell(target), *self._lattice.size)
                raise thing.error(f"the portal leads to {where}")
            to, cost = self._anchor(target), thing.number("cost", 0, MAX_COST)
            if to == self._anchor(thing):
                raise thing.error("the portal leads to its own tile")
            ways = [(cell, to) for cell in self._cells(thing) if cell != to]
            if thing.is_true("two_way"):
                ways += [(cell, self._anchor(thing)) for cell in self._cells(target)]
            for cell, end in ways:
                portal = Portal(
                    name=name,
                    cell=cell,
                    to=end,
                    cost=1.0 if cost is None else cost,
                    properties=thing.properties,
                )
                if cell != end and portal.cost <= portals.get((cell, end), portal).cost:
                    portals[cell, end] = portal
        return tuple(portals.values())

    def other_objects(self) -> tuple[LevelObject, ...]:
        return tuple(
            LevelObject(
                name=thing.name,
                kind=thing.kind.lower(),
                cell=self._cell_at(_middle(outline.points)),
                id=thing.id,
                layer=layer.name,
                properties=thing.properties,
                _find_cells=partial(_cells_under, outline, self._lattice),
            )
            for thing, layer in self._layers.items()
            if not is_markup(thing) or self._has_no_effect(thing)
            for outline in [self._outline(thing)]
        )

    def _has_no_effect(self, thing: MapObject) -> bool:
        """Markup off the map, or a portal with no `to`: often a game's own way to another map."""
        kind = thing.kind.lower()
        if kind == "portal" and self._target(thing, "to") is None:
            return True
        return kind != "npc" and not self._cells(thing)

    def _in_use(self, kind: str) -> list[MapObject]:
        return [thing for thing in self._of_class(kind) if not self._has_no_effect(thing)]

    def _of_class(self, kind: str) -> list[MapObject]:
        return [thing for thing in self._layers if thing.kind.lower() == kind]

    def _npc(self, thing: MapObject, name: str, spellings: dict[str, str]) -> Npc:
        size = self._size(thing)
        prices = {}
        for key in thing.settings:
            if key.startswith(_PRICE_PREFIX) and (price := thing.cost(key)) is not None:
                terrain = key.removeprefix(_PRICE_PREFIX)
                prices[spellings.get(terrain, terrain)] = price
        goal, line = self._target(thing, "goal"), self._patrol_line(thing)
        patrol = () if line is None else self._corners(line)
        return Npc(
            name=name,
            start=patrol[0] if line is thing else self._cell(thing, size),
            goal=None if goal is None else self._cell(goal, size),
            patrol=patrol,
            loop=line is not None and line.form == "polygon",
            walker=Walker(size=size, costs=prices) if size > 1 or prices else None,
            max_cost=thing.number("max_cost", 0, math.inf) or None,
            properties=thing.properties,
        )

    def _size(self, npc: MapObject) -> int:
        size = npc.number("size", 1, math.inf) or 1
        if size > max(self._lattice.size) or size != int(size):
            raise npc.error(f"size must be a whole number of tiles that fits the map, not {size:g}")
        if size > 1 and self._lattice.layout.orientation.startswith("hex"):
            raise npc.error("size must be 1 on a hex map")
        return int(size)

    def _patrol_line(self, npc: MapObject) -> MapObject | None:
        line = self._target(npc, "patrol")
        if line is None:
            return npc if npc.form in _LINES else None
        if line.form not in _LINES:
            raise npc.error(f"patrol must be a polyline or a polygon, not a {line.form}")
        return line

    def _corners(self, line: MapObject) -> tuple[Cell, ...]:
        cells = [self._cell_near(point) for point in self._outline(line).points]
        corners = [cell for cell, _ in groupby(cells)]
        if line.form == "polygon" and len(corners) > 1 and corners[0] == corners[-1]:
            corners.pop()
        return tuple(corners)

    def _target(self, thing: MapObject, key: str) -> MapObject | None:
        """The object that a property refers to, by reference or by name."""
        value = thing.settings.get(key)
        name = str(value).strip()
        if not value or not name:  # Tiled writes an unset reference as 0
            return None
        named = self._by_name.get(fold(name), []) if isinstance(value, str) else []
        named = [other for other in named if other.name == name] or named
        named = [other for other in named if other is not thing] or named
        if len(named) > 1:
            raise thing.error(
                f"{key} is {quote(name)}, but {len(named)} objects have that name. "
                f"Rename them, or make {key} a property of the type object"
            )
        if named:
            return named[0]
        if not (name.isdecimal() and len(name) < 19):
            raise thing.error(f"{key} is {quote(name)}, but no object has that name")
        if int(name) not in self._by_id:
            raise thing.error(f"{key} refers to object {name}, which does not exist")
        return self._by_id[int(name)]

    def _outline(self, thing: MapObject) -> Outline:
        return object_outline(thing, self._lattice.layout).moved(self._layers[thing].offset)

    def _cells(self, thing: MapObject) -> tuple[Cell, ...]:
        """The tiles of the map that an object takes."""
        if thing not in self._taken:
            cells = _cells_under(self._outline(thing), self._lattice) or (self._cell(thing),)
            self._taken[thing] = tuple(filter(self._is_on_map, cells))
        return self._taken[thing]

    def _anchor(self, thing: MapObject) -> Cell:
        """One tile for an object that is at least partly on the map."""
        middle = self._cell(thing)
        return middle if self._is_on_map(middle) else self._cells(thing)[0]

    def _cell(self, thing: MapObject, size: int = 1) -> Cell:
        """The tile under an object's middle. A big walker is centred on an object as big as it."""
        points = self._outline(thing).points
        if size == 1:
            return self._cell_near(_middle(points))
        spots = self._lattice.from_pixels(points)
        span = np.ptp(spots, axis=0).round().clip(1, size)
        u, v = _middle(spots) - (span - 1) / 2
        return self._cell_near(np.array(self._lattice.layout.centre((u, v))))

    def _cell_at(self, pixel: Points) -> Cell:
        return _cell_at(pixel, self._lattice)

    def _cell_near(self, pixel: Points) -> Cell:
        """The tile under a pixel. A point snapped to the map's far edge is on the last tile."""
        for dx, dy in ((0, 0), (-1, 0), (0, -1), (-1, -1), (1, 0)):
            if self._is_on_map(cell := self._cell_at(pixel + np.array([dx, dy]) * 8 * _NUDGE)):
                return cell
        return self._cell_at(pixel)

    def _is_on_map(self, cell: Cell) -> bool:
        width, height = self._lattice.size
        return 0 <= cell[0] < width and 0 <= cell[1] < height


def _middle(points: Points) -> Points:
    middle: Points = (points.min(axis=0) + points.max(axis=0)) / 2
    return middle


def _cell_at(pixel: Points, lattice: Lattice) -> Cell:
    x, y = lattice.layout.cell_at((float(pixel[0]) + _NUDGE, float(pixel[1]) + 2 * _NUDGE))
    return x - lattice.first[0], y - lattice.first[1]


def _cells_under(outline: Outline, lattice: Lattice) -> tuple[Cell, ...]:
    cells = np.empty((0, 2), np.int64)
    if outline.is_area:
        cells = lattice.cells(lattice.footprint(outline).covered)
    if not len(cells) and not outline.is_point:
        line = _spine(outline.points) if outline.is_area else outline.points
        cells = lattice.cells(lattice.under_line(line))
    if not len(cells):
        middle = np.array([_cell_at(_middle(outline.points), lattice)])
        cells = lattice.cells(lattice.from_cells(middle))
    rows, columns = np.divmod(
        np.unique(cells[:, 1] * lattice.size[0] + cells[:, 0]), lattice.size[0]
    )
    return tuple(zip(columns.tolist(), rows.tolist(), strict=True))


def _spine(points: Points) -> Points:
    """A line down the middle of a thin area, as long as its longest side."""
    sides = np.roll(points, -1, axis=0) - points
    longest = sides[np.hypot(*sides.T).argmax()]
    return np.array([_middle(points) - longest / 2, _middle(points) + longest / 2])


def _unique_names(things: list[MapObject]) -> list[str]:
    """Objects with no name, or with one that they share, are told apart by Tiled's id."""
    uses = Counter(thing.name for thing in things)
    names: dict[str, None] = {}
    for index, thing in enumerate(things, start=1):
        name = thing.name
        if not name or uses[name] > 1:
            name = f"{name or thing.kind.lower()} #{thing.id or index}"
        while name in names:
            name += f" ({index})"
        names[name] = None
    return list(names)
