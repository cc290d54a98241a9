"""Portals: links within a map, and warps, which leave it or lead nowhere."""

from pathing.formats._files import LevelError, quote
from pathing.formats._level import Portal, Warp
from pathing.formats._places import Place, parse_place
from pathing.formats._tiled.markup import unique_names
from pathing.formats._tiled.model import MapObject
from pathing.formats._tiled.placement import Placement
from pathing.formats._tiled.properties import MAX_COST, as_text
from pathing.grid import Cell


class Portals:
    """With `keep_broken`, a portal that leads nowhere is a warp for the check to report.

    So is any that a rule reads, since a project file must not make a map unreadable.
    """

    def __init__(self, things: list[MapObject], placement: Placement, keep_broken: bool) -> None:
        self._placement = placement
        self._keep_broken = keep_broken
        self._links: dict[tuple[Cell, Cell], Portal] = {}
        self.warps: list[Warp] = []
        for thing, name in unique_names(things).items():
            self._read(thing, name)

    @property
    def links(self) -> tuple[Portal, ...]:
        return tuple(self._links.values())

    def _read(self, thing: MapObject, name: str) -> None:
        placement = self._placement
        if "to" in thing.lacking:
            problem = f"has no {quote(thing.lacking['to'])} to say where it leads"
            return self._add_warp(thing, name, None, problem)
        try:
            target = placement.target(thing, "to")
        except LevelError as error:
            self._refuse(thing, error)
            return self._add_warp(thing, name, self._as_place(thing))
        if isinstance(target, MapObject):
            if not placement.cells(target):
                where = placement.lattice.off_map(placement.cell(target))
                self._refuse(thing, thing.error(f"the portal leads to {where}"))
                return self._add_warp(thing, name, self._as_place(thing))
            to, far_side = placement.anchor(target), placement.cells(target)
        else:
            cell = None if target is None else placement.local_cell(target)
            if cell is None or not placement.is_on_map(cell):
                return self._add_warp(thing, name, target)
            to, far_side = cell, (cell,)
        if to == placement.anchor(thing):
            self._refuse(thing, thing.error("the portal leads to its own tile"))
            return self._add_warp(thing, name, None, "leads to its own tile")
        ways = [(cell, to) for cell in placement.cells(thing)]
        if thing.is_true("two_way"):
            ways += [(cell, placement.anchor(thing)) for cell in far_side]
        return self._add_links(thing, name, ways)

    def _refuse(self, thing: MapObject, error: LevelError) -> None:
        if not self._keep_broken and thing.read_from is None:
            raise error

    def _as_place(self, thing: MapObject) -> Place:
        """A reference to an object on this map."""
        file, text = self._placement.file, as_text(thing.settings["to"]).strip()
        place = parse_place(text, [file.parent], here=file)
        name = place.object if place and self._placement.is_here(place) else None
        return Place(file=file, object=name or text, text=text)

    def _add_links(self, thing: MapObject, name: str, ways: list[tuple[Cell, Cell]]) -> None:
        cost = _cost(thing)
        for cell, to in ways:
            portal = Portal(name=name, cell=cell, to=to, cost=cost, properties=thing.properties)
            if cell != to and cost <= self._links.get((cell, to), portal).cost:
                self._links[cell, to] = portal

    def _add_warp(
        self, thing: MapObject, name: str, to: Place | None, problem: str | None = None
    ) -> None:
        warp = Warp(
            name=name,
            cell=self._placement.anchor(thing),
            cells=self._placement.cells(thing),
            to=to,
            cost=_cost(thing),
            two_way=thing.is_true("two_way"),
            problem=problem,
            id=thing.id,
            properties=thing.properties,
        )
        self.warps.append(warp)


def _cost(portal: MapObject) -> float:
    cost = portal.number("cost", 0, MAX_COST)
    return 1.0 if cost is None else cost
