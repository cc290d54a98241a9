"""What a designer places on a map: NPCs, waypoints, doors, portals and the game's own objects."""

import math
from collections import Counter
from collections.abc import Callable, Iterator

from pathing.formats._files import fold
from pathing.formats._level import Door, LevelObject, Npc
from pathing.formats._places import Place
from pathing.formats._tiled.model import Layer, MapObject
from pathing.formats._tiled.placement import Placement, cells_under, has_own_name
from pathing.formats._tiled.properties import MAX_SIZE, PRICE_PREFIX
from pathing.grid import Cell
from pathing.walker import Walker

CLASSES = ("npc", "waypoint", "door", "portal")
_LINES = ("polyline", "polygon")
_cells_under = cells_under  # objects that 0.1.0 pickled look for it here


def is_markup(thing: MapObject) -> bool:
    return thing.kind.lower() in CLASSES


class Markup:
    def __init__(self, placement: Placement) -> None:
        self._placement = placement
        things = placement.layers
        self._translated = {thing.read_from for thing in things if thing.read_from}
        self._by_class: dict[str, list[MapObject]] = {}
        for thing in things:
            if thing not in self._translated:
                self._by_class.setdefault(thing.kind.lower(), []).append(thing)
        self._not_ground = {
            *filter(is_markup, things),
            *(thing.read_from for thing in things if thing.read_from and thing.at is None),
            *filter(None, map(self._patrol_line, self.of_class("npc"))),
        }

    def not_ground(self) -> set[MapObject]:
        """The objects that are neither wall nor terrain, whatever layer they are in."""
        return self._not_ground

    def of_class(self, kind: str) -> list[MapObject]:
        """A rule's reading of an object replaces the class that the object has."""
        return self._by_class.get(kind, [])

    def npcs(self, terrain_names: list[str]) -> tuple[Npc, ...]:
        spellings = {fold(name): name for name in terrain_names}
        named = unique_names(self.of_class("npc"))
        return tuple(self._npc(thing, name, spellings) for thing, name in named.items())

    def waypoints(self) -> tuple[Cell, ...]:
        return tuple(dict.fromkeys(map(self._placement.anchor, self.in_use("waypoint"))))

    def doors(self) -> dict[MapObject, Door]:
        return {
            thing: Door(
                name=name,
                cells=self._placement.cells(thing),
                open=thing.is_true("open"),
                id=thing.id,
                properties=thing.properties,
            )
            for thing, name in unique_names(self.in_use("door")).items()
        }

    def starts(self) -> tuple[LevelObject, ...]:
        return tuple(map(self._placement.level_object, self.of_class("start")))

    def other_objects(self, is_wall: Callable[[MapObject, Layer], bool]) -> Iterator[LevelObject]:
        for thing, layer in self._placement.layers.items():
            if self._is_left_to_game(thing):
                yield self._placement.level_object(thing, is_wall(thing, layer))

    def marked_objects(self) -> Iterator[LevelObject]:
        """The objects that a place can name, apart from `other_objects`."""
        for thing in filter(has_own_name, self._placement.layers):
            if not self._is_left_to_game(thing):
                yield self._placement.level_object(thing)

    def in_use(self, kind: str) -> list[MapObject]:
        return [thing for thing in self.of_class(kind) if not self._has_no_effect(thing)]

    def _is_left_to_game(self, thing: MapObject) -> bool:
        return thing.read_from is None and (not is_markup(thing) or self._has_no_effect(thing))

    def _has_no_effect(self, thing: MapObject) -> bool:
        """Markup off the map, or a portal with no `to`: often a game's own way to another map."""
        kind = thing.kind.lower()
        if kind == "portal" and not has_destination(thing):
            return True
        return kind != "npc" and not self._placement.cells(thing)

    def _npc(self, thing: MapObject, name: str, spellings: dict[str, str]) -> Npc:
        placement, size = self._placement, self._size(thing)
        prices = {}
        for key in thing.settings:
            if key.startswith(PRICE_PREFIX) and (price := thing.cost(key)) is not None:
                terrain = key.removeprefix(PRICE_PREFIX)
                prices[spellings.get(terrain, terrain)] = price
        target, line = placement.target(thing, "goal"), self._patrol_line(thing)
        if isinstance(target, Place):
            goal = placement.local_cell(target)
        else:
            goal = None if target is None else placement.cell(target, size)
        patrol = () if line is None else placement.corners(line)
        return Npc(
            name=name,
            start=patrol[0] if line is thing else placement.cell(thing, size),
            goal=goal,
            goal_place=target if isinstance(target, Place) and goal is None else None,
            patrol=patrol,
            loop=line is not None and line.form == "polygon",
            walker=Walker(size=size, costs=prices) if size > 1 or prices else None,
            max_cost=thing.number("max_cost", 0, math.inf) or None,
            properties=thing.properties,
        )

    def _size(self, npc: MapObject) -> int:
        lattice = self._placement.lattice
        size = npc.number("size", 1, math.inf) or 1
        if size > max(lattice.size) or size != int(size):
            raise npc.error(f"size must be a whole number of tiles that fits the map, not {size:g}")
        if size > MAX_SIZE:
            raise npc.error(f"size counts tiles, and can be at most {MAX_SIZE}, not {size:g}")
        if size > 1 and lattice.is_hex:
            raise npc.error("size must be 1 on a hex map")
        return int(size)

    def _patrol_line(self, npc: MapObject) -> MapObject | None:
        line = self._placement.target(npc, "patrol")
        if line is None:
            return npc if npc.form in _LINES else None
        if isinstance(line, Place):
            raise npc.error("patrol must be a polyline or a polygon on the NPC's own map")
        if line.form not in _LINES:
            raise npc.error(f"patrol must be a polyline or a polygon, not a {line.form}")
        return line


def has_destination(portal: MapObject) -> bool:
    """Whether a portal is meant to lead somewhere. Tiled writes an unset reference as 0."""
    return bool(str(portal.settings.get("to") or "").strip()) or "to" in portal.lacking


def unique_names(things: list[MapObject]) -> dict[MapObject, str]:
    """Objects with no name, or with one that they share, are told apart by Tiled's id."""
    uses = Counter(thing.name for thing in things)
    names: dict[str, MapObject] = {}
    for index, thing in enumerate(things, start=1):
        name = thing.name
        if not name or uses[name] > 1:
            name = f"{name or thing.kind.lower()} #{thing.id or index}"
        while name in names:
            name += f" ({index})"
        names[name] = thing
    return {thing: name for name, thing in names.items()}
