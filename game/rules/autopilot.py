"""A scripted player. It sees the world, and acts only through the same controls as a person."""

import math
from collections import deque

from pathing import WALL, Cell, Pathfinder, Walker

from .ambush import ambush
from .breach import first_obstacle
from .gunfire import BLAST_RADIUS, PLAYER_SHELL_SPEED
from .kinds import HEAVY, PLAYER
from .mission import Item
from .player import Controls
from .units import Point, tiles_between
from .world import World

_FRAMES_PER_DECISION = 10
_STRIDE_TILES = 14
_REPAIR_DETOUR_TILES = 10
_STAND_AND_FIGHT_TILES = 7.5
_HEAVY_BERTH = HEAVY.reach + 1.5
_COST_OF_DANGER = 4
_SIDESTEP_COST = 6
_MOB = 300
_BUGS_WORTH_A_BARRICADE = 5
_SHOOTER = Walker(costs={"crate": 6, "brick": 14, "barricade": 20, "barrel": 60})


class Autopilot:
    def __init__(self, world: World) -> None:
        self._world = world
        # A finder of its own keeps its questions out of the game's figures.
        self._finder = Pathfinder(world.grid, waypoints=0, coarse=0)
        self._errand: Item | None = None
        self._situation: object = None
        self._way: tuple[Cell, ...] = ()
        self._block: Point | None = None

    def controls(self) -> Controls:
        world = self._world
        if world.jams < world.jams_needed and (trap := ambush(world, self._finder)):
            return trap
        threat = self._threat()
        click, barricade = None, False
        if world.frame % _FRAMES_PER_DECISION == 0:
            click = self._next_click()
            barricade = self._should_barricade()
            if threat and self._should_stand(threat):
                click = world.player.point
            click = self._way_past_heavies() or click
        aim = (self._block or threat) if self._is_mobbed() else (threat or self._block)
        return Controls(go_to=click, fire=aim is not None, aim=aim, barricade=barricade)

    def _threat(self) -> Point | None:
        """Where to shoot to hit the nearest enemy in sight."""
        world, here = self._world, self._world.player.point
        target = next((p for p in world.player.targets()[:6] if world.in_sight(here, p)), None)
        for enemy in world.enemies_near:
            if enemy.point == target and enemy.follower.moving:
                cost = world.grid.cost(enemy.cell) if not enemy.kind.floats else 1
                lead = (
                    enemy.follower.speed / cost * tiles_between(here, target) / PLAYER_SHELL_SPEED
                )
                heading = enemy.follower.heading
                return target[0] + heading[0] * lead, target[1] + heading[1] * lead
        return target

    def _should_stand(self, threat: Point) -> bool:
        """Do not drive into the guns or jaws of what lies ahead."""
        player = self._world.player
        onward = player.follower.points[1:2] or [threat]
        here = player.point
        towards = sum((onward[0][i] - here[i]) * (threat[i] - here[i]) for i in (0, 1)) > 0
        in_range = tiles_between(here, threat) < _STAND_AND_FIGHT_TILES
        return towards and in_range and self._world.frame % 300 < 240 and not self._is_mobbed()

    def _is_mobbed(self) -> bool:
        """With this many on the way, standing only lets more of them arrive."""
        return self._world.agents > _MOB

    def _way_past_heavies(self) -> Point | None:
        """A heavy is slow and outranged, so skirt it or back away."""
        world, here = self._world, self._world.player.point
        heavies = [
            enemy.point
            for enemy in world.enemies_near
            if enemy.kind is HEAVY
            and tiles_between(here, enemy.point) < _HEAVY_BERTH + 1
            and world.in_sight(here, enemy.point)
        ]
        if not (heavies and self._errand) or (self._block and self._is_mobbed()):
            return None
        to_go = self._finder.field([self._errand.cell], walker=_SHOOTER).cost

        def badness(cell: Cell) -> float:
            spot = world.navigator.point_at(cell)
            danger = sum(max(0, _HEAVY_BERTH - tiles_between(spot, gun)) for gun in heavies)
            return to_go(cell) + _COST_OF_DANGER * danger

        refuges = list(self._finder.within(world.player.cell, _SIDESTEP_COST))
        if self._is_mobbed():  # there is no going back
            refuges = sorted(refuges, key=to_go)[: 1 + len(refuges) // 4]
        return world.navigator.point_at(min(refuges, key=badness))

    def _should_barricade(self) -> bool:
        """Plug a gap that pursuers are heading for, unless the way on lies through it."""
        world, site = self._world, self._world.player.next_barricade()
        if site is None or not site.plugs_gap:
            return False
        gap = set(site.cells)
        routes = (enemy.follower.route for enemy in world.enemies_near)
        pursued = any(route and gap.intersection(route.path.cells) for route in routes)
        centre = world.navigator.point_at(site.cells[0])
        swarmed = sum(
            tiles_between(centre, bug.point)
            < min(_STAND_AND_FIGHT_TILES, tiles_between(world.player.point, bug.point))
            for bug in world.swarm.near
        )
        return (pursued or swarmed >= _BUGS_WORTH_A_BARRICADE) and gap.isdisjoint(self._way)

    def _next_click(self) -> Point | None:
        world, player = self._world, self._world.player
        errand, self._block = self._current_errand(), None
        if errand is None:
            return None
        if errand.kind == "switch" and player.cell == errand.cell:  # step off, to press it again
            return world.navigator.point_at(next(iter(world.grid.neighbours(errand.cell))))
        self._way = self._finder.find(player.cell, errand.cell, walker=_SHOOTER).cells
        cells = self._way[:_STRIDE_TILES]
        if not cells:
            self._situation = None
            return None
        obstacle = first_obstacle(world.terrain, cells)
        if obstacle is None:
            return world.navigator.point_at(cells[-1])
        stand, block = map(world.navigator.point_at, (obstacle.stand, obstacle.block))
        safe = BLAST_RADIUS + 2 if world.terrain.breakable(obstacle.block) == "barrel" else 4
        if tiles_between(player.point, block) < safe and world.in_sight(player.point, stand):
            self._block = block
        return stand

    def _current_errand(self) -> Item | None:
        world = self._world
        hurt = world.player.armour <= PLAYER.armour - 3
        situation = len(world.items), hurt, frozenset(world.switched_on), world.frame // 300
        if situation != self._situation:
            self._situation = situation
            goal = self._next_objective()
            self._errand = (self._repair_on_the_way(goal) if hurt and goal else None) or goal
        return self._errand

    def _repair_on_the_way(self, goal: Item) -> Item | None:
        here = self._world.player.cell
        longest = math.dist(here, goal.cell) + _REPAIR_DETOUR_TILES
        kits = [
            item
            for item in self._world.items
            if item.kind == "repair"
            and math.dist(here, item.cell) + math.dist(item.cell, goal.cell) < longest
        ]
        return self._nearest(kits)

    def _next_objective(self) -> Item | None:
        wanted = "exit" if self._world.exit_is_open else "flag"
        goals = [item for item in self._world.items if item.kind == wanted]
        return self._nearest(goals) or self._first_switch_towards(goals)

    def _nearest(self, items: list[Item]) -> Item | None:
        by_cell = {item.cell: item for item in items}
        if not by_cell:
            return None
        path = self._finder.find_nearest(self._world.player.cell, list(by_cell), walker=_SHOOTER)
        return by_cell[path.cells[-1]] if path else None

    def _first_switch_towards(self, goals: list[Item]) -> Item | None:
        """Search breadth-first over the gates' states for the fewest presses that open a way."""
        world = self._world
        switches = [item for item in world.items if item.kind == "switch"]
        opened = frozenset(index for index, gate in enumerate(world.terrain.gates) if gate.open)
        queue: deque[tuple[Cell, frozenset[int], Item | None]]
        queue = deque([(world.player.cell, opened, None)])
        seen = set()
        while queue:
            cell, opened, first = queue.popleft()
            finder = self._finder_with(opened)
            if first and any(finder.find(cell, goal.cell, walker=_SHOOTER) for goal in goals):
                return first
            for switch in switches:
                state = switch.cell, opened ^ frozenset(switch.gates)
                if state not in seen and finder.find(cell, switch.cell, walker=_SHOOTER):
                    seen.add(state)
                    queue.append((*state, first or switch))
        return None

    def _finder_with(self, opened: frozenset[int]) -> Pathfinder:
        terrain, grid = self._world.terrain, self._world.grid.copy()
        for index, gate in enumerate(terrain.gates):
            for cell in terrain.gate_cells.intersection(gate.cells):
                grid.set_cost(cell, 1 if index in opened else WALL)
        return Pathfinder(grid, waypoints=0, coarse=0)
