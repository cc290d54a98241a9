"""What is wrong between maps: warps that lead nowhere, and what the start cannot reach or leave."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pathing import Cell
from pathing.formats._connections import Connection
from pathing.formats._world import World
from pathing.tools.check.breach import Breacher
from pathing.tools.check.ground import cell_array
from pathing.tools.check.model import Elsewhere, Finding, Kind, WarpCheck, allows, entrances
from pathing.tools.check.reach import Node, Reach, landing, nearest_of
from pathing.tools.check.remedies import at, how_to_breach, sentence
from pathing.tools.terminal import listing

_UNREADABLE = "unreadable-map"  # that map's own error says so

_NO_WAY_IN = "No warp leads to them. Add one, or move them out of the game's folder."
_BEYOND = "They are entered only from levels that cannot be reached from the start either."
_NO_WAY_OUT = "They have no warp out. Add one, unless the game ends there or a script leads out."


class _Entrance(NamedTuple):
    """A warp, or a portal within its map."""

    name: str
    cells: Sequence[Cell]


class Warps:
    """Judges a world as its player sees it."""

    def __init__(self, world: World) -> None:
        player = world.project.player if world.project else None
        self._world, self._reach = world, Reach(world, player, is_player=True)
        self._out: dict[str, list[Connection]] = defaultdict(list)
        self._into: dict[str | None, list[Connection]] = defaultdict(list)
        for warp in world.connections:
            self._out[warp.level].append(warp)
            self._into[warp.to_level].append(warp)
        self._sources = {node for name, cell in world.starts for node in self._footing(name, cell)}
        self._reached = self._reach.flood(self._sources)
        self._reached_in: dict[str, list[Node]] = defaultdict(list)
        for node in self._reached:
            self._reached_in[node[0]].append(node)
        # Nobody knows where a map that cannot be read leads on to.
        self._is_complete = bool(self._sources) and not any(
            warp.fault == _UNREADABLE and self._is_used(warp) for warp in world.connections
        )
        # Maps that nothing joins are separate levels, unless the project says where play starts.
        self._is_one_world = bool(
            world.connections or world.seams or (world.project and world.project.starts)
        )
        self._traps: dict[str, list[Finding]] = defaultdict(list)
        for name, finding in self._find_traps():
            self._traps[name].append(finding)

    def arrivals(self, name: str) -> tuple[Cell, ...]:
        """A map's starts, and where one lands on it."""
        cells = [start.cell for start in self._world.levels[name].starts]
        cells += filter(None, map(landing, self._into[name]))
        return tuple(dict.fromkeys(cells + self._reach.seam_landings[name]))

    def is_reached(self, name: str) -> bool | None:
        if name in self._reached_in:
            return True
        return False if self._is_complete and self._is_one_world else None

    def states(self, name: str) -> Iterator[WarpCheck]:
        for warp in self._out[name]:
            is_unreached = self._is_complete and not self._is_used(warp)
            yield WarpCheck(
                name=warp.name,
                level=name,
                cell=warp.cell,
                cells=warp.cells,
                to_level=warp.to_level,
                to_cell=warp.to_cell,
                state="broken" if warp.fault else "unreached" if is_unreached else "fine",
            )

    def findings(self, name: str) -> Iterator[Finding]:
        for warp in self._out[name]:
            if warp.fault not in (None, _UNREADABLE):
                yield self._bad_warp(warp)
        if self.is_reached(name) is False:
            yield self._unreached_map(name)
        elif self.is_reached(name) and self._is_complete:
            yield from self._unreached_warps(name)
        yield from self._traps[name]

    def _footing(self, name: str, cell: Cell) -> set[Node]:
        """A start in a wall is reported, and then counts as if moved out of it."""
        ground = self._reach.grounds[name]
        nodes = self._reach.nodes(name, [cell])
        if nodes or not ground.open.any():
            return nodes
        return self._reach.nodes(name, [nearest_of(ground, ground.open, cell)])

    def _is_used(self, warp: Connection) -> bool:
        return not self._reached.isdisjoint(self._reach.entrances(warp.level, warp.cells))

    def _bad_warp(self, warp: Connection) -> Finding:
        target = self._world.levels.get(warp.to_level or "")
        nearest = target.layout.shown(warp.nearest) if target and warp.nearest else None
        return Finding(
            kind=Kind.BAD_WARP,
            cell=warp.cell,
            message=sentence(f'the warp "{warp.name}" {warp.problem}'),
            area=cell_array(warp.cells),
            target=warp.name,
            elsewhere=Elsewhere(warp.to_level, nearest) if warp.to_level else None,
        )

    def _unreached_map(self, name: str) -> Finding:
        ways_in = [warp for warp in self._into[name] if warp.level != name]
        nearby = [warp for warp in ways_in if warp.level in self._reached_in]
        in_general = None
        if nearby:
            warp = nearby[0]
            where = f"{at(self._world.levels[warp.level], warp.cell)} in {warp.level}"
            why = "cannot be reached" if not self._is_used(warp) else "is broken"
            if self._is_used(warp) and not warp.fault:
                why = "lands where the player cannot stand"
            cause = f'The warp "{warp.name}" at {where} leads here, but {why}'
        elif ways_in:
            others = list(dict.fromkeys(warp.level for warp in ways_in))
            cause = f"It is entered only from {listing(others)}, which cannot be reached either"
            in_general = _BEYOND
        else:
            cause = "No warp leads to it. Add one, or move the map out of the game's folder"
            in_general = _NO_WAY_IN
        places = [*self.arrivals(name), *(warp.cell for warp in self._out[name])]
        grid = self._world.levels[name].grid
        return Finding(
            kind=Kind.UNREACHED_MAP,
            cell=next(filter(grid.__contains__, places), (grid.width // 2, grid.height // 2)),
            message=f"{name} cannot be reached from the start. {cause}.",
            area=cell_array([]),
            in_general=in_general,
        )

    def _unreached_warps(self, name: str) -> Iterator[Finding]:
        """One finding for all the warps on one piece of ground."""
        level = self._world.levels[name]
        if level.project and level.project.side_view:
            return  # the side view's own check says how far short a jump falls
        ways_back = [(warp.name, warp.cells) for warp in self._out[name]]
        together: dict[Node | Cell, list[_Entrance]] = defaultdict(list)
        for entrance in map(_Entrance._make, dict.fromkeys([*entrances(level), *ways_back])):
            nodes = self._reach.nodes(name, entrance.cells)
            is_allowed = not nodes and allows(level, "warps-in-walls")
            if entrance.cells and self._reached.isdisjoint(nodes) and not is_allowed:
                together[min(nodes) if nodes else entrance.cells[0]].append(entrance)
        for group in together.values():
            yield self._unreached_warp(name, group)

    def _unreached_warp(self, name: str, group: Sequence[_Entrance]) -> Finding:
        level, ground = self._world.levels[name], self._reach.grounds[name]
        names = list(dict.fromkeys(entrance.name for entrance in group))
        cells = list(dict.fromkeys(cell for entrance in group for cell in entrance.cells))
        cell = next((cell for cell in cells if self._reach.nodes(name, [cell])), cells[0])
        nodes = self._reach.nodes(name, [cell])
        near = nearest_of(ground, self._reach.positions(name, self._reached_in[name]), cell)
        breach = None
        if not nodes and any(map(level.grid.is_open, cells)):
            cause = (
                f"The player cannot stand on it; the nearest tile in reach is {at(level, near)}."
            )
        elif not nodes:
            cause = (
                f"It lies in a wall; the nearest tile in reach is {at(level, near)}. If the game "
                'fires it all the same, put allow = ["warps-in-walls"] under [check] in the '
                "project file."
            )
        else:
            breach = Breacher(ground, level.tile_mask()).between(near, cell)
            cause = sentence(how_to_breach(level, breach))
        which = "warp" if len(names) == 1 else "warps"
        quoted = listing([f'"{each}"' for each in names])
        return Finding(
            kind=Kind.UNREACHED_WARP,
            cell=cell,
            message=f"The {which} {quoted} cannot be reached from the start. {cause}",
            area=cell_array(cells),
            target=names[0],
            nearest=None if nodes else near,
            open=breach.walls if breach else (),
            fences=breach.fences if breach else (),
        )

    def _find_traps(self) -> Iterator[tuple[str, Finding]]:
        excused = set(self._sources)
        for warp in self._world.connections:
            if warp.fault:  # once mended, it may be the way out
                excused |= self._reach.entrances(warp.level, warp.cells)
                excused |= self._reach.landing_nodes(warp)
        for nodes in self._reach.dead_ends(self._reached):
            maps = sorted({name for name, _ in nodes})
            project = self._world.levels[maps[0]].project
            if excused.isdisjoint(nodes) and not (project and project.side_view):
                yield self._trap(nodes, maps)

    def _trap(self, nodes: set[Node], maps: Sequence[str]) -> tuple[str, Finding]:
        name, cell, source, how = next(self._ways_into(nodes, maps))
        ground = self._reach.grounds[name]
        area = ground.cells(np.flatnonzero(self._reach.positions(name, nodes)))
        place = "this tile" if len(area) == 1 else f"this area of {len(area):,} tiles"
        if others := [other for other in maps if other != name]:
            place += f", and {listing(others)} beyond it,"
        is_bare = source != name and not (self._out[name] or others)
        why = ": the map has no warp out" * is_bare
        message = (
            f"One can enter {place} {how}, but never leave{why}. "
            "Add a way out, unless the game ends here or a script leads out."
        )
        in_general = _NO_WAY_OUT if is_bare else None
        return name, Finding(
            kind=Kind.TRAP, cell=cell, message=message, area=area, in_general=in_general
        )

    def _ways_into(
        self, nodes: set[Node], maps: Sequence[str]
    ) -> Iterator[tuple[str, Cell, str, str]]:
        """The map and cell where one comes in, the map that one comes from, and how."""
        outside = self._reached - nodes
        for name in maps:
            for warp in self._into[name]:
                comes_in = not outside.isdisjoint(self._reach.entrances(warp.level, warp.cells))
                if comes_in and (cell := landing(warp)) and nodes & self._reach.landing_nodes(warp):
                    yield name, cell, warp.level, f'by the warp "{warp.name}" in {warp.level}'
            ground = self._reach.grounds[name]
            before = self._reach.positions(name, outside)
            for a, b in ground.moves_between(before, self._reach.positions(name, nodes)):
                yield name, b, name, f"from {at(self._world.levels[name], a)}"
