"""Checking one level: route every leg, then explain those that fail or are fragile."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, pairwise

import numpy as np

from pathing import Cell, Grid, Pathfinder, Status, Walker
from pathing.formats import Level, LevelObject, Npc
from pathing.tools.check.breach import Breacher
from pathing.tools.check.cuts import Cuts, door_positions, find_cuts
from pathing.tools.check.doors import with_doors_open
from pathing.tools.check.findings import Findings, Stopped, near_misses, over_budget
from pathing.tools.check.ground import Ground, fitted, one_tile
from pathing.tools.check.hints import hint
from pathing.tools.check.islands import Coverage
from pathing.tools.check.model import Kind, Leg, LevelCheck, in_order
from pathing.tools.check.network import Indexes, Network
from pathing.tools.check.remedies import nearer_goal
from pathing.tools.check.side_view import check_side_view, is_tiled


def check_level(
    level: Level,
    progress: Callable[[float], object] | None = None,
    arrivals: Sequence[Cell] = (),
    detour: Callable[[Leg], Leg] = lambda leg: leg,
) -> LevelCheck:
    """Route every NPC and list what is wrong. The level's grid is read, never changed.

    `progress` is called with the share done, from 0 to 1; an exception from it ends the check.
    `arrivals` are where the player comes onto the map, besides its starts. `detour` is handed
    each leg that has no way on this map, and may give it one through others.
    """
    arrivals = list(dict.fromkeys([*(start.cell for start in level.starts), *arrivals]))
    progress = progress or (lambda share: None)
    if level.project and level.project.side_view:
        check = check_side_view(level, level.project.side_view, arrivals, progress)
        if level.npcs and is_tiled(level):
            # How they jump is not known, but what stops one that flies stops them.
            flying = _Check(level, lambda share: progress(1.0), (), detour).run()
            errors = [each for each in flying.findings if each.severity == "error"]
            check = replace(check, legs=flying.legs, findings=(*errors, *check.findings))
    else:
        check = _Check(level, progress, arrivals, detour).run()
    return replace(check, findings=in_order([*check.findings, *near_misses(level)]))


def player_on(level: Level) -> Walker | None:
    """How the player moves."""
    return fitted(level.project.player if level.project else None, level.grid)


def trips(npc: Npc) -> list[tuple[Cell, Cell]]:
    """The ends of each leg. A patrol's way back counts, as it may differ from the way there."""
    ends = [] if npc.goal is None else [(npc.start, npc.goal)]
    if npc.patrol:
        way_back = npc.patrol[:1] if npc.loop else npc.patrol[-2::-1]
        ends += [(a, b) for a, b in pairwise([npc.start, *npc.patrol, *way_back]) if a != b]
    return ends


def _places(npc: Npc) -> Iterator[tuple[str, Cell]]:
    yield "the start", npc.start
    if npc.goal is not None:
        yield "the goal", npc.goal
    for point in npc.patrol:
        if point != npc.start:
            yield "a patrol point", point


def _finder(grid: Grid) -> Pathfinder:
    return Pathfinder(grid, cache=0, waypoints=0, coarse=0)


class _Check:
    """The level is looked at as it starts and, where that leaves no way, with every door open."""

    def __init__(
        self,
        level: Level,
        progress: Callable[[float], object],
        arrivals: Sequence[Cell],
        detour: Callable[[Leg], Leg],
    ) -> None:
        self.level, self.progress, self.arrivals, self.detour = level, progress, arrivals, detour
        self.doors = [door for door in level.doors if door.cells]
        self.shut = {
            index
            for index, door in enumerate(self.doors)
            if not all(map(level.grid.is_open, door.cells))
        }
        self.opened = with_doors_open(level)
        self.plain = Ground(self.opened, None)
        self.coverage = Coverage(level, self.plain)
        self.findings = Findings(level, self.opened, self.doors)
        # Each leg is routed and then judged; the islands are the last piece of work.
        self.work, self.done = 2 * sum(len(trips(npc)) for npc in level.npcs) + 1, 0

    @cached_property
    def finder(self) -> Pathfinder:
        return _finder(self.level.grid)

    @cached_property
    def opened_finder(self) -> Pathfinder:
        return _finder(self.opened)

    @cached_property
    def door_tiles(self) -> Indexes:
        return self.plain.numbers([cell for door in self.doors for cell in door.cells])

    def run(self) -> LevelCheck:
        self.progress(0.0)
        legs = {npc.name: self.route(npc) for npc in self.level.npcs}
        alike: dict[Walker | None, list[Npc]] = defaultdict(list)
        for npc in self.level.npcs:
            alike[npc.walker].append(npc)
        for walker, npcs in alike.items():
            self.judge(walker, npcs, [leg for npc in npcs for leg in legs[npc.name]])
        self.find_islands()
        self.advance()
        idle = [npc.name for npc in self.level.npcs if not (legs[npc.name] or npc.goal_place)]
        return LevelCheck(
            legs=tuple(leg for own in legs.values() for leg in own),
            findings=self.findings.listed(chain.from_iterable(map(over_budget, legs.values()))),
            hint=hint(self.level, idle, is_played=bool(self.arrivals or self.level.warps)),
        )

    def find_islands(self) -> None:
        why = "out of everyone's reach" if self.arrivals else "out of every NPC's reach"
        if self.arrivals:
            self.follow_player()
        if self.coverage.is_empty:
            why = "cut off from the largest one"
            self.coverage.add_largest()
        if landings := [portal.to for portal in self.level.portals]:
            self.coverage.add(self.plain, self.plain.numbers(landings))
        for island in self.coverage.islands():
            self.findings.island(island, why)

    def follow_player(self) -> None:
        """Report starts in walls, and count the ground that the player can reach."""
        player = player_on(self.level)
        cells = []
        for cell in self.arrivals:
            fits = self.opened.is_open(cell, player)
            nearest = cell if fits else self.finder.nearest_open(cell, walker=player)
            cells += [nearest] if nearest else []
            for start in () if fits else self.level.starts:
                if start.cell == cell:
                    self.findings.start_in_wall(start, player.size if player else 1, nearest)
                    break
        ground = self.plain if player is None else Ground(self.opened, player)
        self.coverage.add(ground, ground.numbers(cells))

    def advance(self) -> None:
        self.done += 1
        self.progress(self.done / self.work)

    def route(self, npc: Npc) -> list[Leg]:
        legs = []
        for number, (start, goal) in enumerate(trips(npc), 2 if npc.goal_place else 1):
            path, doors_open = self.finder.find(start, goal, walker=npc.walker), False
            if not path and self.shut:
                path = self.opened_finder.find(start, goal, walker=npc.walker)
                doors_open = bool(path)
            leg = Leg(
                npc=npc,
                number=number,
                start=start,
                goal=goal,
                shown=(self.level.layout.shown(start), self.level.layout.shown(goal)),
                path=path,
                doors_open=doors_open,
            )
            legs.append(self.detour(leg) if path.status is Status.UNREACHABLE else leg)
            self.advance()
        return legs

    def judge(self, walker: Walker | None, npcs: Sequence[Npc], legs: Sequence[Leg]) -> None:
        """Check NPCs that move alike, and so share all work on the whole map."""
        ground = self.plain if walker is None else Ground(self.opened, walker)
        # Ground that another finding already accounts for is no island.
        accounted = [ground.numbers(self.footholds(npcs))]
        accounted += self.explain(ground, [leg for leg in legs if not leg.path])
        self.coverage.add(ground, np.concatenate(accounted))
        for leg in legs:
            if leg.onward:
                self.advance()
        legs = [leg for leg in legs if not leg.onward]
        self.probe(ground, [leg for leg in legs if leg.doors_open])
        if as_it_starts := [leg for leg in legs if leg.path and not leg.doors_open]:
            self.probe(Ground(self.level.grid, walker) if self.shut else ground, as_it_starts)

    def footholds(self, npcs: Sequence[Npc]) -> list[Cell]:
        """Report points in walls. Returns all the points, those moved to where they fit."""
        cells = []
        for npc in npcs:
            for role, cell in _places(npc):
                if self.opened.is_open(cell, npc.walker):
                    cells.append(cell)
                    continue
                nearest = self.finder.nearest_open(cell, walker=npc.walker)
                self.findings.in_wall(npc, role, cell, nearest)
                cells += [nearest] if nearest else []
        return cells

    def explain(self, ground: Ground, failed: Sequence[Leg]) -> Iterator[Indexes]:
        """Report how to open each leg that is cut off. Yields the positions on those ways."""
        breacher, small = None, None
        for leg in failed:
            if leg.path.status is Status.UNREACHABLE:
                breacher = breacher or Breacher(ground, self.level.tile_mask())
                kind = Kind.UNREACHABLE
                if ground.size > 1:
                    small = small or Ground(self.opened, one_tile(ground.walker))
                    if small.regions.joins(*small.numbers([leg.start, leg.goal])):
                        kind = Kind.TOO_NARROW
                breach = breacher.between(leg.start, leg.goal, self.findings.suggested_walls)
                nearer = nearer_goal(ground, leg.start, leg.goal, breach)
                stopped = Stopped(leg, nearer, self.dead_portal(ground, leg.start))
                self.findings.blocked(kind, stopped, breach)
                yield breach.through
            self.advance()

    def dead_portal(self, ground: Ground, start: Cell) -> LevelObject | None:
        """A portal with no `to` that one can walk to. It may well be meant as the way."""
        missed = {miss.cell for miss in self.level.near_misses}
        for thing in self.level.objects if missed else ():
            is_dead = thing.kind == "portal" and thing.cell in missed and thing.cell in ground.grid
            if is_dead and ground.regions.joins(*ground.numbers([start, thing.cell])):
                return thing
        return None

    def probe(self, ground: Ground, legs: Sequence[Leg]) -> None:
        """Report the doors and chokepoints on legs that all have a route on this ground."""
        if not legs:
            return
        gates = _Gates(ground, self) if legs[0].doors_open else None
        all_cuts = find_cuts(ground, [leg.path.cells for leg in legs], self.doors)
        for leg, cuts in zip(legs, all_cuts, strict=True):
            for door in sorted({*cuts.doors, *(gates.to_open(leg, cuts) if gates else ())}):
                shut, vital = door in self.shut, door in cuts.doors
                self.findings.needs_door(leg.npc, door, shut=shut, vital=vital)
            for tiles in cuts.corridors:
                # A doorway is narrow by nature, and its door has just been reported.
                if not (cuts.doors and np.isin(tiles, self.door_tiles).any()):
                    self.findings.corridor(leg.npc, tiles)
            self.advance()


class _Gates:
    """Picks the shut doors that a leg needs, where no single one may be vital."""

    def __init__(self, ground: Ground, check: _Check) -> None:
        doorways = {door: door_positions(ground, check.doors[door]) for door in check.shut}
        self.ground = ground
        self.network: Network = ground.network(keep=np.concatenate(list(doorways.values())))
        self.nodes = {door: self.network.nodes(at).tolist() for door, at in doorways.items()}

    def to_open(self, leg: Leg, cuts: Cuts) -> set[int]:
        """Doors on the leg's route that together let it through, none of them spare."""
        start, goal = self.ground.numbers([leg.start, leg.goal])
        needed = self.nodes.keys() & cuts.crossed
        for door in sorted(needed.difference(cuts.doors)):
            shut = self.nodes.keys() - needed | {door}
            if self.network.joins(start, goal, {node for d in shut for node in self.nodes[d]}):
                needed.remove(door)
        return needed
