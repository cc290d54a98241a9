"""One attempt at one level."""

from collections.abc import Callable, Iterable
from enum import Enum, auto

import arcade

from pathing import Cell, Pathfinder
from pathing.arcade import Navigator

from .enemies import Enemy, Guard
from .events import Event, Happening
from .kinds import GUARD, PLAYER, SIGHT, SWARM
from .mission import Item, Mission
from .player import Controls, Player
from .posts import Barracks
from .shells import Shells
from .swarm import Swarm
from .terrain import Terrain
from .units import FRAME, TILE, Point, tiles_between

BUDGET_MS = 2.0
_NEAR_TILES = 30
_FRAMES_PER_THOUGHT = 6
_FRAMES_PER_FAR_THOUGHT = 60
_FRAMES_PER_RUMOUR = 240
_EDIT_ECHO_SECONDS = 0.25
_PICKUP_TILES = 0.85
_SIGN_TILES = 3.4
_BARRICADES_PER_SUPPLY = 3
_ARMOUR_PER_REPAIR = 4
_ROUTES_RESERVED = 40  # about as many goals as the busiest level has at once


class Outcome(Enum):
    WON = auto()
    LOST = auto()


class World:
    """Call `step` once a frame. With `steps`, path work is counted and not timed, so the same
    controls give the same game on every run."""

    def __init__(self, mission: Mission, steps: int | None = None) -> None:
        level = mission.level
        self.mission = mission
        self.grid = level.grid.copy()
        self.terrain = Terrain(level, self.grid)
        self.finder = Pathfinder(self.grid, waypoints=list(level.waypoints) or "auto")
        self.navigator = Navigator(self.finder, TILE)
        self.bodies: arcade.SpriteList[arcade.Sprite] = arcade.SpriteList(lazy=True)
        self.frame = 0
        self.time = 0.0
        self.outcome: Outcome | None = None
        self.events: list[Event] = []
        self.routes_pending = 0
        self.items = list(mission.items)
        self.flags_held = 0
        self.flags_needed = sum(item.kind == "flag" for item in self.items)
        self.switched_on: set[Item] = set()
        self.player = Player(self, mission.start, mission.barricades)
        self.rumour = self.player.point  # where distant enemies believe the player is
        self.shells = Shells(self)
        self.swarm = Swarm(self)
        self.barracks = [Barracks(post) for post in mission.posts]
        self.enemies: dict[Enemy, Barracks] = {}
        self.enemies_near: list[Enemy] = []
        self._steps = steps
        self._touching: list[Item] = []
        self._seen_version, self._edited_at = self.grid.version, -1.0

    def prepare(self, progress: Callable[[float], None] | None = None) -> None:
        """Build the finder's tables now, so that play does not start with that work."""
        kinds = dict.fromkeys(post.kind for post in self.mission.posts)
        walkers = [kind.walker for kind in kinds if kind.walker]
        self.finder.prepare(progress, walkers=walkers, routes=_ROUTES_RESERVED)
        for walker in (SIGHT, *(kind.breaker for kind in kinds)):
            self.grid.steps(walker)

    def step(self, controls: Controls) -> None:
        self.events.clear()
        self.terrain.changed.clear()
        if self.outcome:
            return
        self.frame += 1
        self.time = self.frame * FRAME
        self.player.obey(controls)
        self._touch_items()
        for cell in self.terrain.close_gates(lambda cell: self._is_vacant(cell, self.enemies)):
            self.swarm.crush(cell)
        self._send_reinforcements()
        self.shells.update()
        self._command_enemies()
        self.swarm.update()
        if self.grid.version != self._seen_version:
            self._seen_version, self._edited_at = self.grid.version, self.time
        self.routes_pending = self.navigator.update(FRAME, BUDGET_MS, steps=self._steps)
        if not self.player.armour:
            self._end(Outcome.LOST)

    @property
    def just_edited(self) -> bool:
        return self.time - self._edited_at < _EDIT_ECHO_SECONDS

    @property
    def exit_is_open(self) -> bool:
        return self.flags_held == self.flags_needed

    @property
    def agents(self) -> int:
        return len(self.enemies) + len(self.swarm.bugs)

    def report(self, what: Happening, point: Point) -> None:
        self.events.append(Event(what, point))

    def in_sight(self, eye: Point, target: Point) -> bool:
        cell_at = self.navigator.cell_at
        return self.finder.line_of_sight(cell_at(eye), cell_at(target), walker=SIGHT)

    def targets(self) -> list[Point]:
        """Where the enemies within the player's range are, nearest first."""
        here = self.player.point
        points = [enemy.point for enemy in self.enemies_near]
        points += [(bug.x, bug.y) for bug in self.swarm.near]
        ranged = sorted((tiles_between(here, point), point) for point in points)
        return [point for distance, point in ranged if distance < PLAYER.reach]

    def sign_in_reach(self) -> Item | None:
        signs = [item for item in self.items if item.kind == "sign"]
        nearest = min(signs, key=self._tiles_to, default=None)
        return nearest if nearest and self._tiles_to(nearest) < _SIGN_TILES else None

    def can_build_on(self, cell: Cell) -> bool:
        """For a cell close to the player."""
        return (
            self.grid.is_open(cell)
            and cell not in self.terrain.gate_cells
            and all(item.cell != cell for item in self.items)
            and self._is_vacant(cell, self.enemies_near)
        )

    def _is_vacant(self, cell: Cell, enemies: Iterable[Enemy]) -> bool:
        centre = self.navigator.point_at(cell)
        return not any(tank.overlaps_tile(centre) for tank in (self.player, *enemies))

    def _tiles_to(self, item: Item) -> float:
        return tiles_between(self.player.point, self.navigator.point_at(item.cell))

    def _touch_items(self) -> None:
        x, y = self.player.cell
        touching = [
            item
            for item in self.items
            if abs(item.cell[0] - x) < 2
            and abs(item.cell[1] - y) < 2
            and self._tiles_to(item) < _PICKUP_TILES
        ]
        for item in touching:
            if item.kind == "switch":
                if item not in self._touching:
                    self._press(item)
            elif item.kind == "exit":
                if self.exit_is_open:
                    self._end(Outcome.WON)
            elif self._pick_up(item):
                self.items.remove(item)
                happening = Happening.FLAG if item.kind == "flag" else Happening.PICKUP
                self.report(happening, self.navigator.point_at(item.cell))
        self._touching = touching

    def _pick_up(self, item: Item) -> bool:
        player = self.player
        if item.kind == "flag":
            self.flags_held += 1
        elif item.kind == "supply":
            player.barricades += _BARRICADES_PER_SUPPLY
        elif item.kind == "repair" and player.armour < PLAYER.armour:
            player.mend(_ARMOUR_PER_REPAIR)
        else:
            return False
        return True

    def _press(self, switch: Item) -> None:
        self.switched_on ^= {switch}
        self.report(Happening.SWITCH, self.navigator.point_at(switch.cell))
        for gate in (self.terrain.gates[index] for index in switch.gates):
            self.terrain.toggle(gate)
            for cell in gate.cells:
                self.report(Happening.GATE_MOVED, self.navigator.point_at(cell))

    def _send_reinforcements(self) -> None:
        for barracks in self.barracks:
            post = barracks.post
            if not barracks.is_due(self.flags_held):
                continue
            if not self.grid.is_open(post.cell, post.kind.walker):
                self._force_hatch(post.cell, post.kind.size)
                continue
            barracks.note_departure()
            if post.kind is SWARM:
                self.swarm.hatch(barracks)
                continue
            enemy = Guard(self, post) if post.kind is GUARD else Enemy(self, post)
            self.enemies[enemy] = barracks
            if barracks.has_hatch:
                self.report(Happening.ENEMY_ARRIVED, enemy.point)

    def _force_hatch(self, cell: Cell, size: int) -> None:
        """A barricade on a hatch holds it for a few seconds."""
        if self.frame % _FRAMES_PER_RUMOUR == 0:
            for tile in range(size * size):
                self.shells.strike((cell[0] + tile % size, cell[1] + tile // size), 1, True)

    def _command_enemies(self) -> None:
        here = self.player.point
        if self.frame % _FRAMES_PER_RUMOUR == 0:
            self.rumour = here
        for enemy in [enemy for enemy in self.enemies if not enemy.armour]:
            enemy.retire()
            self.enemies.pop(enemy).note_loss()
        self.enemies_near = []
        for turn, enemy in enumerate(self.enemies, self.frame):
            near = tiles_between(here, enemy.point) < _NEAR_TILES
            if turn % (_FRAMES_PER_THOUGHT if near else _FRAMES_PER_FAR_THOUGHT) == 0:
                enemy.think()
            if near:
                self.enemies_near.append(enemy)
            if near or enemy.target:
                enemy.act()

    def _end(self, outcome: Outcome) -> None:
        if self.outcome is None:
            self.outcome = outcome
            won = outcome is Outcome.WON
            self.report(Happening.WON if won else Happening.LOST, self.player.point)
