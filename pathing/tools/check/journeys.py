"""NPCs whose way leads over other maps."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

from pathing import Cell, Path, Status
from pathing.formats import Npc
from pathing.formats._locate import PlaceError
from pathing.formats._world import World
from pathing.tools.check.breach import Breacher
from pathing.tools.check.doors import doors_opened, shut_cells
from pathing.tools.check.findings import over_budget
from pathing.tools.check.ground import cell_array
from pathing.tools.check.model import Elsewhere, Finding, Kind, Leg
from pathing.tools.check.reach import Reach, nearest_of
from pathing.tools.check.remedies import at, how_to_breach, sentence
from pathing.tools.terminal import listing


class Journeys:
    """`legs` and `findings` are by the NPC's own map, and `goals` by the map that they are on."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._reach = cache(partial(Reach, world))
        self.legs: dict[str, list[Leg]] = defaultdict(list)
        self.findings: dict[str, list[Finding]] = defaultdict(list)
        self.goals: dict[str, list[Cell]] = defaultdict(list)
        trips = [
            (name, self._plan(name, npc))
            for name in world.listed
            if name in world.levels
            for npc in world.levels[name].npcs
            if npc.goal_place
        ]
        trips = [(name, self._route(name, leg, doors_open=False)) for name, leg in trips]
        if not all(leg.path for _, leg in trips):
            with doors_opened(world.levels.values()):
                trips = [(name, self._route(name, leg, doors_open=True)) for name, leg in trips]
        for name, leg in trips:
            self.legs[name].append(leg)
            self.findings[name] += self._judge(name, leg)

    def detour(self, name: str, leg: Leg) -> Leg:
        """For a leg with no way on its own map, the way through others if there is one."""
        if not (self._world.connections or self._world.seams):
            return leg
        reach = self._reach(leg.npc.walker)
        if reach.flood(reach.nodes(name, [leg.start])).isdisjoint(reach.nodes(name, [leg.goal])):
            return leg
        leg = self._route(name, leg, doors_open=False)
        if not leg.path:
            with doors_opened(self._world.levels.values()):
                leg = self._route(name, leg, doors_open=True)
            self.findings[name] += self._doors(name, leg)
        return leg

    def _plan(self, name: str, npc: Npc) -> Leg:
        """The NPC's leg, as yet with no way."""
        assert npc.goal_place is not None
        start = self._world.levels[name].layout.shown(npc.start)
        leg = partial(Leg, npc=npc, number=1, start=npc.start, path=Path(Status.UNREACHABLE))
        try:
            goal_level, goal = self._world.locate(npc.goal_place)
        except PlaceError as error:
            if error.fault != "unreadable-map":
                kind = Kind.IN_WALL if error.fault == "off-map" else Kind.UNREACHABLE
                message = sentence(f"the goal of {npc.name} {error}")
                self.findings[name].append(_about(npc, kind, message))
            return leg(goal=npc.start, goal_level=str(npc.goal_place), shown=(start, None))
        self.goals[goal_level].append(goal)
        shown = start, self._world.levels[goal_level].layout.shown(goal)
        return leg(goal=goal, goal_level=goal_level, shown=shown)

    def _route(self, name: str, leg: Leg, *, doors_open: bool) -> Leg:
        if leg.path or leg.shown[1] is None:
            return leg
        goal = leg.goal_level or name, leg.goal
        journey = self._world.find((name, leg.start), goal, leg.npc.walker)
        if not journey:
            return replace(leg, path=Path(journey.status))
        (_, path), *onward = journey.legs
        warp_cost = journey.cost - sum(path.cost for _, path in journey.legs)
        return replace(
            leg, path=path, onward=tuple(onward), warp_cost=warp_cost, doors_open=doors_open
        )

    def _judge(self, name: str, leg: Leg) -> Iterator[Finding]:
        """A start in a wall is left to the check of its own map."""
        if leg.path:
            yield from over_budget([leg])
            yield from self._doors(name, leg) if leg.doors_open else ()
        elif leg.shown[1] is not None and leg.path.status is Status.GOAL_BLOCKED:
            yield self._goal_in_wall(leg)
        elif leg.shown[1] is not None and leg.path.status is Status.UNREACHABLE:
            yield self._no_way(name, leg)

    def _doors(self, home: str, leg: Leg) -> Iterator[Finding]:
        for name, path in [(home, leg.path), *leg.onward]:
            level = self._world.levels[name]
            size = leg.npc.walker.size if leg.npc.walker else 1
            under = {
                (x + dx, y + dy) for x, y in path.cells for dx in range(size) for dy in range(size)
            }
            in_the_way = under.intersection(shut_cells(level))
            for door in level.doors:
                if in_the_way.intersection(door.cells):
                    message = (
                        f'There is no way for {leg.npc.name} until the door "{door.name}" in '
                        f"{name}, or another, is opened."
                    )
                    yield replace(_about(leg.npc, Kind.NEEDS_DOOR, message), door=door.name)

    def _goal_in_wall(self, leg: Leg) -> Finding:
        assert leg.goal_level is not None
        level = self._world.levels[leg.goal_level]
        ground = self._reach(leg.npc.walker).grounds[leg.goal_level]
        nearest = nearest_of(ground, ground.open, leg.goal) if ground.open.any() else None
        remedy = f"The nearest open tile is {at(level, nearest)}" if nearest else "It has no floor"
        message = (
            f"{at(level, leg.goal)} in {leg.goal_level} is the goal of {leg.npc.name}, but is in "
            f"a wall. {remedy}."
        )
        elsewhere = Elsewhere(leg.goal_level, nearest and level.layout.shown(nearest))
        return replace(_about(leg.npc, Kind.IN_WALL, message), elsewhere=elsewhere)

    def _no_way(self, home: str, leg: Leg) -> Finding:
        assert leg.goal_level is not None
        reach = self._reach(leg.npc.walker)
        reached = reach.flood(reach.nodes(home, [leg.start]))
        maps = {name for name, _ in reached}
        # The last map on which a wall is to blame: the goal's, or one with a warp towards it.
        ends = [(leg.goal_level, leg.goal)] if leg.goal_level in maps else []
        ends += [
            (warp.level, cell)
            for warp in self._world.connections
            if warp.level in maps and not warp.fault and warp.to_level not in maps
            if reach.flood(reach.landing_nodes(warp)) & reach.nodes(leg.goal_level, [leg.goal])
            for cell in warp.cells
            if reach.nodes(warp.level, [cell])
        ]
        problem = f"{leg.npc.name} has no way from {leg.ends}."
        if not ends:
            remedy = f"No working warp leads there from {listing(sorted(maps))}."
            return _about(leg.npc, Kind.UNREACHABLE, f"{problem} {remedy}")
        name, end = ends[0]
        level, ground = self._world.levels[name], reach.grounds[name]
        near = nearest_of(ground, reach.positions(name, reached), end)
        breach = Breacher(ground, level.tile_mask()).between(near, end)
        remedy = how_to_breach(level, breach) or "mend the bad warp on its way"
        finding = _about(leg.npc, Kind.UNREACHABLE, f"{problem} {sentence(f'in {name}, {remedy}')}")
        return (
            replace(finding, open=breach.walls, fences=breach.fences) if name == home else finding
        )


def _about(npc: Npc, kind: Kind, message: str) -> Finding:
    """A finding that is shown at the NPC, since its cause may be on another map."""
    return Finding(
        kind=kind, cell=npc.start, message=message, area=cell_array([]), npcs=(npc.name,)
    )
