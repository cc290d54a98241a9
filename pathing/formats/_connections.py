"""Where each warp of a world really leads, or why it leads nowhere."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from pathing.formats._level import Level, LevelObject, Warp
from pathing.formats._locate import Fault, PlaceError, written
from pathing.formats._places import Place
from pathing.grid import WALL, Cell

Resolver = Callable[[Place], tuple[str, Cell, LevelObject | None]]


@dataclass(frozen=True, kw_only=True)
class Connection:
    """A warp from `cells` of the map `level` to `to_cell` of the map `to_level`.

    One that does not work has a `fault`, and a `problem` that goes on from its name: "lands in a
    wall at ...". `nearest` is then the open cell nearest to where it leads, if the map is there.
    """

    name: str
    level: str
    cell: Cell
    cells: tuple[Cell, ...]
    to_level: str | None = None
    to_cell: Cell | None = None
    cost: float = 1.0
    fault: Fault | None = None
    problem: str = ""
    nearest: Cell | None = None


def connections(levels: Mapping[str, Level], resolve: Resolver) -> Iterator[Connection]:
    """Every warp and its way back, and the portals within a map that land in a wall."""
    crossed = {terrain for level in levels.values() for terrain in _crossed_terrain(level)}
    judged = partial(_judged, levels=levels, crossed=crossed)
    for name, level in levels.items():
        for warp in level.warps:
            yield from map(judged, _of_warp(name, warp, resolve))
        alike: dict[tuple[str, Cell, float], list[Cell]] = {}
        for portal in level.portals:
            alike.setdefault((portal.name, portal.to, portal.cost), []).append(portal.cell)
        for (label, to, cost), cells in alike.items():
            if _is_wall(level, to, crossed):
                here = Connection(name=label, level=name, cell=cells[0], cells=tuple(cells))
                yield judged(replace(here, to_level=name, to_cell=to, cost=cost))


def _of_warp(name: str, warp: Warp, resolve: Resolver) -> Iterator[Connection]:
    way = Connection(name=warp.name, level=name, cell=warp.cell, cells=warp.cells, cost=warp.cost)
    try:
        if warp.to is None:
            raise PlaceError(warp.problem or "leads nowhere")
        to_level, to_cell, target = resolve(warp.to)
    except PlaceError as error:
        yield replace(
            way, to_level=error.level, to_cell=error.cell, fault=error.fault, problem=str(error)
        )
        return
    yield replace(way, to_level=to_level, to_cell=to_cell)
    if warp.two_way:
        cells = (target.cells if target else ()) or (to_cell,)
        yield replace(
            way, level=to_level, cell=to_cell, cells=cells, to_level=name, to_cell=warp.cell
        )


def _judged(way: Connection, levels: Mapping[str, Level], crossed: set[str]) -> Connection:
    if way.to_level is None or way.to_cell is None:
        return way
    level = levels[way.to_level]
    if way.fault is None and not _is_wall(level, way.to_cell, crossed):
        return way
    problem = way.problem or f"lands in a wall at {written(level, way.to_level, way.to_cell)}"
    nearest = _nearest(np.isfinite(level.grid.costs), way.to_cell)
    if nearest is not None:
        problem += ". The nearest open tile is {},{}".format(*level.layout.tile_of(nearest))
    return replace(way, fault=way.fault or "in-wall", problem=problem, nearest=nearest)


def _crossed_terrain(level: Level) -> Iterator[str]:
    """What the player or an NPC has a price for, and what the project calls ground."""
    project = level.project
    for walker in (project.player if project else None, *(npc.walker for npc in level.npcs)):
        yield from (name for name, cost in walker.costs.items() if cost != WALL) if walker else ()
    for rule in project.tiles if project else ():
        yield rule.values.get("terrain", "")


def _is_wall(level: Level, cell: Cell, crossed: set[str]) -> bool:
    """A shut door is none, nor is water or other terrain that somebody may cross."""
    is_solid = level.grid.cost(cell) == WALL and level.grid.terrain(cell) not in crossed
    return is_solid and not any(cell in door.cells for door in level.doors)


def _nearest(is_open: NDArray[np.bool_], cell: Cell) -> Cell | None:
    """Looks in a growing window, as a large map has millions of open tiles."""
    height, width = is_open.shape
    x, y = min(max(cell[0], 0), width - 1), min(max(cell[1], 0), height - 1)
    reach = 4
    while True:
        left, top = max(x - reach, 0), max(y - reach, 0)
        found = np.argwhere(is_open[top : y + reach + 1, left : x + reach + 1])[:, ::-1] + (
            left,
            top,
        )
        distances = np.hypot(*(found - (x, y)).T)
        if distances.min(initial=np.inf) <= reach or reach > width + height:
            return tuple(found[distances.argmin()].tolist()) if len(found) else None
        reach *= 4
