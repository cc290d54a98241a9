"""Turns what the check sees on each route into one finding for each cause, in plain words."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pathing import Cell, Grid
from pathing.formats import Door, Npc
from pathing.tools.check.breach import Breach
from pathing.tools.check.ground import cell_array
from pathing.tools.check.model import Finding, Kind, Leg, size_of
from pathing.tools.check.network import Indexes, components, distinct, groups
from pathing.tools.terminal import count, format_cost, listing

_MOST_CELLS = 8


class _Misplaced(NamedTuple):
    cell: Cell
    problem: str
    nearest: Cell | None
    remedy: str


class Findings:
    """Collects observations, and merges those with one cause."""

    def __init__(self, grid: Grid, npcs: Sequence[Npc], doors: Sequence[Door]) -> None:
        self._grid, self._doors = grid, doors
        self._rank = {npc.name: rank for rank, npc in enumerate(npcs)}
        self._misplaced: dict[_Misplaced, dict[str, list[Npc]]] = defaultdict(dict)
        self._blocked: dict[tuple[Kind, frozenset[object]], tuple[Breach, list[Leg]]] = {}
        self._door_users: dict[int, list[Npc]] = defaultdict(list)
        self._shut_doors: set[int] = set()
        self._vital_doors: set[int] = set()
        self._corridors: list[tuple[Npc, Indexes]] = []
        self._others: list[Finding] = []
        self.suggested_walls: set[Cell] = set()

    def in_wall(self, npc: Npc, role: str, cell: Cell, nearest: Cell | None) -> None:
        """An NPC does not fit at its start, goal or patrol point, as `role` says."""
        size = size_of(npc)
        problem = "is in a wall" if cell in self._grid else "is off the map"
        tile = "open tile"
        if size > 1:
            tile = f"tile with room for {size}x{size}"
            if self._grid.is_open(cell):
                problem = f"has no room for {size}x{size} tiles, counted right and down"
        elif self._grid.is_open(cell):
            problem = f"is {self._grid.terrain(cell)}, priced as a wall"
        remedy = f"The nearest {tile} is {_at(nearest)}" if nearest else f"There is no {tile}"
        self._misplaced[_Misplaced(cell, problem, nearest, remedy)].setdefault(role, []).append(npc)

    def blocked(self, kind: Kind, leg: Leg, breach: Breach) -> None:
        """A leg has no route until the breach is made."""
        cause = frozenset([*breach.walls, *map(frozenset, breach.fences)])
        self._blocked.setdefault((kind, cause), (breach, []))[1].append(leg)
        self.suggested_walls.update(breach.walls)

    def over_budget(self, leg: Leg, max_cost: float) -> None:
        """This is the NPC's dearest leg, and it costs too much."""
        enough = math.ceil(round(leg.path.cost * 1000, 4)) / 1000
        paid = leg.path.cost if round(leg.path.cost, 3) > max_cost else enough
        message = (
            f"{leg.npc.name} pays {format_cost(paid)} from {_at(leg.start)} to {_at(leg.goal)}, "
            f"over its max_cost of {max_cost:,.10g}. Shorten the way, or raise max_cost to "
            f"{enough:.15g}."
        )
        area = cell_array(leg.path.cells)
        self._others.append(
            Finding(
                kind=Kind.OVER_BUDGET,
                cell=leg.goal,
                message=message,
                area=area,
                npcs=(leg.npc.name,),
                cost=enough,
            )
        )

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

    def island(self, area: Indexes) -> None:
        """These cells are out of reach."""
        x, y = area[np.square(area - area.mean(axis=0)).sum(axis=1).argmin()].tolist()
        why = "out of every NPC's reach" if self._rank else "cut off from the largest one"
        message = (
            f"An area of {count(len(area), 'open tile')} is {why}. Connect it, or make it wall."
        )
        self._others.append(Finding(kind=Kind.ISLAND, cell=(x, y), message=message, area=area))

    def listed(self) -> tuple[Finding, ...]:
        """All findings, by kind and then in the order of the level's NPCs."""
        findings = [*self._in_walls(), *self._breaches(), *self._door_findings()]
        findings += [*self._chokepoints(), *self._others]
        kinds = list(Kind)
        findings.sort(
            key=lambda found: (kinds.index(found.kind), self._rank.get(found.npc or "", 0))
        )
        return tuple(findings)

    def _names(self, npcs: Iterable[Npc]) -> tuple[str, ...]:
        return tuple(sorted({npc.name for npc in npcs}, key=self._rank.__getitem__))

    def _in_walls(self) -> Iterator[Finding]:
        for (cell, problem, nearest, remedy), roles in self._misplaced.items():
            uses = [f"{role} of {listing(self._names(npcs))}" for role, npcs in roles.items()]
            yield Finding(
                kind=Kind.IN_WALL,
                cell=cell,
                message=f"{_at(cell)} is {listing(uses)}, but {problem}. {remedy}.",
                area=cell_array([cell] if cell in self._grid else []),
                npcs=self._names(npc for npcs in roles.values() for npc in npcs),
                nearest=nearest,
            )

    def _breaches(self) -> Iterator[Finding]:
        for (kind, _), (breach, legs) in self._blocked.items():
            leg = min(legs, key=lambda leg: self._rank[leg.npc.name])
            names = self._names(leg.npc for leg in legs)
            trip = f"from {_at(leg.start)} to {_at(leg.goal)}"
            problem = f"{leg.npc.name} has no way {trip}"
            if kind is Kind.TOO_NARROW:
                size = size_of(leg.npc)
                problem = f"{leg.npc.name} is {size}x{size}, too big for every way {trip}"
            if len(names) > 1:
                problem += f"; the same stops {listing(names[1:])}"
            cells = [*breach.walls, *(cell for edge in breach.fences for cell in edge)]
            yield Finding(
                kind=kind,
                cell=cells[0],
                message=f"{problem}. {self._remedy(breach)}.",
                area=cell_array(cells),
                npcs=names,
                open=breach.walls,
                fences=breach.fences,
            )

    def _remedy(self, breach: Breach) -> str:
        walls: list[str] = []
        kept_off: dict[str | None, list[str]] = defaultdict(list)  # open to others, so no walls
        for cell in breach.walls:
            is_open = self._grid.is_open(cell)
            (kept_off[self._grid.terrain(cell)] if is_open else walls).append(_at(cell))
        jobs = []
        if walls:
            what = "the wall" if len(walls) == 1 else f"the {len(walls):,} walls"
            jobs.append(f"remove {what} at {listing(walls, _MOST_CELLS)}")
        for terrain, cells in kept_off.items():
            where = listing(cells, _MOST_CELLS)
            jobs.append(f"remove the {terrain} at {where}, which it prices as a wall")
        if breach.fences:
            steps = [f"from {_at(a)} to {_at(b)}" for a, b in breach.fences]
            jobs.append(f"make a gap in the thin wall for the step {listing(steps)}")
        sentence = ", and ".join(jobs)
        return sentence[0].upper() + sentence[1:]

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


def _at(cell: Cell) -> str:
    return f"({cell[0]},{cell[1]})"
