"""A scripted player. It sees the world, and acts only through the same controls as a person."""

from collections import deque

from pathing import WALL, Cell, Pathfinder, Walker

from .breach import first_obstacle
from .kinds import PLAYER
from .mission import Item
from .player import Controls
from .shells import BLAST_RADIUS, PLAYER_SHELL_SPEED
from .units import Point, tiles_between
from .world import World

_FRAMES_PER_DECISION = 10
_STRIDE_TILES = 14
_REPAIR_DETOUR_TILES = 16
_STAND_AND_FIGHT_TILES = 7.5
_SHOOTER = Walker(costs={"crate": 6, "brick": 14, "barricade": 20, "barrel": 60})


class Autopilot:
    def __init__(self, world: World) -> None:
        self._world = world
        # A finder of its own keeps its questions out of the game's figures.
        self._finder = Pathfinder(world.grid, waypoints=0, coarse=0)
        self._errand: Item | None = None
        self._situation: object = None
        self._block: Point | None = None

    def controls(self) -> Controls:
        world = self._world
        threat = self._threat()
        click, barricade = None, False
        if world.frame % _FRAMES_PER_DECISION == 0:
            click = self._next_click()
            barricade = self._should_barricade()
            if threat and self._should_stand(threat):
                click = world.player.point
        aim = threat or self._block
        return Controls(go_to=click, fire=aim is not None, aim=aim, barricade=barricade)

    def _threat(self) -> Point | None:
        """Where to shoot to hit the nearest enemy in sight."""
        world, here = self._world, self._world.player.point
        target = next((p for p in world.targets()[:6] if world.in_sight(here, p)), None)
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
        return towards and in_range and self._world.frame % 300 < 240

    def _should_barricade(self) -> bool:
        world, player = self._world, self._world.player
        spot = player.barricade_spot() if player.barricades else None
        if spot is None or not player.is_gap(spot):
            return False
        routes = (enemy.follower.route for enemy in world.enemies_near)
        return any(route and spot in route.path.cells for route in routes)

    def _next_click(self) -> Point | None:
        world, player = self._world, self._world.player
        errand, self._block = self._current_errand(), None
        if errand is None:
            return None
        if errand.kind == "switch" and player.cell == errand.cell:  # step off, to press it again
            return world.navigator.point_at(next(iter(world.grid.neighbours(errand.cell))))
        cells = self._finder.find(player.cell, errand.cell, walker=_SHOOTER).cells[:_STRIDE_TILES]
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
            self._errand = (self._repair_nearby() if hurt else None) or self._next_objective()
        return self._errand

    def _repair_nearby(self) -> Item | None:
        world = self._world
        kits = [
            item
            for item in world.items
            if item.kind == "repair"
            and tiles_between(world.player.point, world.navigator.point_at(item.cell))
            < _REPAIR_DETOUR_TILES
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
