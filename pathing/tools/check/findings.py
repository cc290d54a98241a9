"""Turns what the check sees on each route into one finding for each cause, in plain words."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from pathing import Cell, Grid
from pathing.formats import Door, Level, LevelObject, Npc
from pathing.tools.check.breach import Breach
from pathing.tools.check.ground import cell_array
from pathing.tools.check.islands import Island
from pathing.tools.check.model import Finding, Kind, Leg, in_order, size_of
from pathing.tools.check.network import Indexes, components, distinct, groups
from pathing.tools.check.remedies import at, how_to_breach, sentence, tiles_between
from pathing.tools.terminal import count, format_cost, listing

# Costs are exact to one part in a million.
_COST_TOLERANCE = 1 + 1e-6

_EMPTY_ISLANDS = (
    "They have open ground, with nothing on it, that nobody can reach. If that does no harm, put "
    'allow = ["empty-islands"] under [check] in the project file.'
)


class Stopped(NamedTuple):
    """A leg with no way, and what might mend it more simply than a breach."""

    leg: Leg
    nearer: Cell | None
    dead_portal: LevelObject | None


class _Misplaced(NamedTuple):
    cell: Cell
    problem: str
    nearest: Cell | None
    remedy: str


class Findings:
    """Collects observations, and merges those with one cause."""

    def __init__(self, level: Level, opened: Grid, doors: Sequence[Door]) -> None:
        self._level, self._grid, self._doors = level, opened, doors
        self._at = partial(at, level)
        self._rank = {npc.name: rank for rank, npc in enumerate(level.npcs)}
        self._misplaced: dict[_Misplaced, dict[str, list[Npc]]] = defaultdict(dict)
        self._blocked: dict[tuple[Kind, frozenset[object]], tuple[Breach, list[Stopped]]] = {}
        self._door_users: dict[int, list[Npc]] = defaultdict(list)
        self._shut_doors: set[int] = set()
        self._vital_doors: set[int] = set()
        self._corridors: list[tuple[Npc, Indexes]] = []
        self._others: list[Finding] = []
        self.suggested_walls: set[Cell] = set()

    def in_wall(self, npc: Npc, role: str, cell: Cell, nearest: Cell | None) -> None:
        """An NPC does not fit at its start, goal or patrol point, as `role` says."""
        misplaced = self._misplace(cell, size_of(npc), nearest)
        self._misplaced[misplaced].setdefault(role, []).append(npc)

    def start_in_wall(self, start: LevelObject, size: int, nearest: Cell | None) -> None:
        """The player does not fit at a start."""
        cell, problem, _, remedy = self._misplace(start.cell, size, nearest)
        which = f'the start "{start.name}"' if start.name else "a start"
        self._others.append(
            Finding(
                kind=Kind.IN_WALL,
                cell=cell,
                message=f"{self._at(cell)} is {which}, but {problem}. {remedy}.",
                area=cell_array([cell] if cell in self._grid else []),
                nearest=nearest,
            )
        )

    def _misplace(self, cell: Cell, size: int, nearest: Cell | None) -> _Misplaced:
        problem = "is in a wall" if self._level.has_tile(cell) else "is off the map"
        tile = "open tile"
        if size > 1:
            tile = f"tile with room for {size}x{size}"
            if self._grid.is_open(cell):
                problem = f"has no room for {size}x{size} tiles, counted right and down"
        elif self._grid.is_open(cell):
            problem = f"is {self._grid.terrain(cell)}, priced as a wall"
        remedy = f"The nearest {tile} is {self._at(nearest)}" if nearest else f"There is no {tile}"
        return _Misplaced(cell, problem, nearest, remedy)

    def blocked(self, kind: Kind, stopped: Stopped, breach: Breach) -> None:
        """A leg has no route until the breach is made."""
        cause = frozenset([*breach.walls, *map(frozenset, breach.fences)])
        self._blocked.setdefault((kind, cause), (breach, []))[1].append(stopped)
        self.suggested_walls.update(breach.walls)

    def needs_door(self, npc: Npc, door: int, *, shut: bool, vital: bool) -> None:
        """An NPC depends on a door. One that is not `vital` could be replaced by other doors."""
        self._door_users[door].append(npc)
        if shut:
            self._shut_doors.add(door)
        if vital:
            self._vital_doors.add(door)

    def corridor(self, npc: Npc, tiles: Indexes) -> None:
        """A wall on any of these tiles would cut a route of this NPC."""
        self._corridors.append((npc, tiles))

    def island(self, island: Island, why: str) -> None:
        """This ground is out of reach."""
        area = island.area
        x, y = area[np.square(area - area.mean(axis=0)).sum(axis=1).argmin()].tolist()
        what = f"An area of {count(len(area), 'open tile')}"
        if names := [f'"{name}"' for name in dict.fromkeys(island.objects) if name]:
            what += f", with {listing(names)} on it,"
        message = f"{what} is {why}. Connect it, or make it wall."
        self._others.append(
            Finding(
                kind=Kind.ISLAND,
                cell=(x, y),
                message=message,
                area=area,
                in_general=None if island.objects else _EMPTY_ISLANDS,
            )
        )

    def listed(self, more: Iterable[Finding]) -> tuple[Finding, ...]:
        """These and `more` findings, by kind and then in the order of the level's NPCs."""
        findings = [*self._in_walls(), *self._breaches(), *self._door_findings()]
        findings += [*self._chokepoints(), *self._others, *more]
        return in_order(sorted(findings, key=lambda found: self._rank.get(found.npc or "", 0)))

    def _names(self, npcs: Iterable[Npc]) -> tuple[str, ...]:
        return tuple(sorted({npc.name for npc in npcs}, key=self._rank.__getitem__))

    def _in_walls(self) -> Iterator[Finding]:
        for (cell, problem, nearest, remedy), roles in self._misplaced.items():
            uses = [f"{role} of {listing(self._names(npcs))}" for role, npcs in roles.items()]
            yield Finding(
                kind=Kind.IN_WALL,
                cell=cell,
                message=f"{self._at(cell)} is {listing(uses)}, but {problem}. {remedy}.",
                area=cell_array([cell] if cell in self._grid else []),
                npcs=self._names(npc for npcs in roles.values() for npc in npcs),
                nearest=nearest,
            )

    def _breaches(self) -> Iterator[Finding]:
        for (kind, _), (breach, stopped) in self._blocked.items():
            leg = min((each.leg for each in stopped), key=lambda leg: self._rank[leg.npc.name])
            names = self._names(each.leg.npc for each in stopped)
            problem = f"{leg.npc.name} has no way from {leg.ends}"
            if kind is Kind.TOO_NARROW:
                size = size_of(leg.npc)
                problem = f"{leg.npc.name} is {size}x{size}, too big for every way from {leg.ends}"
            if len(names) > 1:
                problem += f"; the same stops {listing(names[1:])}"
            remedy, move = how_to_breach(self._level, breach), _one_move(stopped)
            if portal := stopped[0].dead_portal:
                where = f'"{portal.name}" at {self._at(portal.cell)}'
                remedy = f'the portal {where} has no "to": give it one, or else {remedy}'
            elif move and move.nearer:
                point = "goal" if move.leg.goal == move.leg.npc.goal else "patrol point"
                far = count(tiles_between(move.leg.goal, move.nearer), "tile")
                remedy = f"move the {point} {far}, to {self._at(move.nearer)}, or {remedy}"
            cells = [*breach.walls, *(cell for edge in breach.fences for cell in edge)]
            yield Finding(
                kind=kind,
                cell=cells[0],
                message=f"{problem}. {sentence(remedy)}",
                area=cell_array(cells),
                npcs=names,
                nearest=move and move.nearer,
                open=breach.walls,
                fences=breach.fences,
            )

    def _door_findings(self) -> Iterator[Finding]:
        for index, npcs in self._door_users.items():
            door, names = self._doors[index], self._names(npcs)
            which, who = f'the door "{door.name}"', listing(names)
            if index in self._shut_doors:
                or_another = "" if index in self._vital_doors else ", or another,"
                message = f"There is no way for {who} until {which}{or_another} is opened."
            else:
                message = f"Closing {which} would leave no way for {who}."
            yield Finding(
                kind=Kind.NEEDS_DOOR,
                cell=door.cells[len(door.cells) // 2],
                message=message,
                area=cell_array(door.cells),
                npcs=names,
                door=door.name,
            )

    def _chokepoints(self) -> Iterator[Finding]:
        """Stretches that share a tile are one corridor, whoever walks them and whichever way."""
        if not self._corridors:
            return
        stretches = sorted(self._corridors, key=lambda stretch: self._rank[stretch[0].name])
        all_tiles = np.concatenate([tiles for _, tiles in stretches])
        owners = np.repeat(np.arange(len(stretches)), [len(tiles) for _, tiles in stretches])
        one_owner = np.zeros(all_tiles.max() + 1, np.intp)
        one_owner[all_tiles] = owners
        for members in groups(components(len(stretches), np.array([owners, one_owner[all_tiles]]))):
            npcs, parts = zip(*(stretches[member] for member in members), strict=True)
            names, tiles = self._names(npcs), distinct(np.concatenate(parts))
            y, x = divmod(int(parts[0][len(parts[0]) // 2]), self._grid.width)
            place = "here" if len(tiles) == 1 else f"in this passage of {len(tiles):,} tiles"
            yield Finding(
                kind=Kind.CHOKEPOINT,
                cell=(x, y),
                message=f"One blocked tile {place} would cut off {listing(names)}. "
                "Widen it, or add a second way.",
                area=np.column_stack(np.divmod(tiles, self._grid.width)[::-1]),
                npcs=names,
            )


def over_budget(legs: Sequence[Leg]) -> Iterator[Finding]:
    """A finding if the dearest of one NPC's legs costs too much."""
    leg = max((leg for leg in legs if leg.path), key=lambda leg: leg.cost, default=None)
    max_cost = leg.npc.max_cost if leg else None
    if leg is None or max_cost is None or leg.cost <= max_cost * _COST_TOLERANCE:
        return
    enough = math.ceil(round(leg.cost * 1000, 4)) / 1000
    paid = leg.cost if round(leg.cost, 3) > max_cost else enough
    yield Finding(
        kind=Kind.OVER_BUDGET,
        cell=leg.path.cells[-1],
        message=f"{leg.npc.name} pays {format_cost(paid)} from {leg.ends}, over its max_cost of "
        f"{max_cost:,.10g}. Shorten the way, or raise max_cost to {enough:.15g}.",
        area=cell_array(leg.path.cells),
        npcs=(leg.npc.name,),
        cost=enough,
    )


def near_misses(level: Level) -> Iterator[Finding]:
    for miss in level.near_misses:
        area = cell_array([miss.cell] if miss.cell in level.grid else [])
        message = miss.message + ("" if miss.message.endswith("?") else ".")
        yield Finding(
            kind=Kind.NEAR_MISS, cell=miss.cell, message=message, area=area, target=miss.name
        )


def _one_move(stopped: Sequence[Stopped]) -> Stopped | None:
    """A leg whose goal can be moved so that all these legs are mended."""
    move = next((each for each in stopped if each.nearer), None)
    if move is None:
        return None
    point = move.leg.goal

    def is_mended(each: Stopped) -> bool:
        is_way_back = each.leg.start == point and each.leg.npc.start != point
        return is_way_back or (each.leg.goal, each.nearer) == (point, move.nearer)

    return move if all(map(is_mended, stopped)) else None
