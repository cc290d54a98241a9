"""One attempt at one level."""

from collections.abc import Callable
from enum import Enum, auto

from pathing import Cell

from .arena import Arena
from .column import ColumnTank
from .enemies import Enemy, Guard
from .events import Happening
from .gunfire import Gunfire
from .kinds import COLUMN, GUARD, PLAYER, SIGHT, SWARM
from .mission import Item, Mission
from .player import Controls, Player
from .posts import Barracks
from .swarm import Swarm
from .units import FRAME, tiles_between

BUDGET_MS = 2.0
_NEAR_TILES = 30
_FRAMES_PER_THOUGHT = 6
_FRAMES_PER_FAR_THOUGHT = 60
_FRAMES_PER_RUMOUR = 240
_PICKUP_TILES = 0.85
_SIGN_TILES = 3.4
_BARRICADES_PER_SUPPLY = 3
_ARMOUR_PER_REPAIR = 4
_ROUTES_RESERVED = 40  # about as many goals as the busiest level has at once
_ENEMY_CLASSES = {GUARD: Guard, COLUMN: ColumnTank}


class Outcome(Enum):
    WON = auto()
    LOST = auto()


class World(Arena):
    """Call `step` once a frame. With `steps`, path work is counted and not timed, so the same
    controls give the same game on every run."""

    def __init__(self, mission: Mission, steps: int | None = None) -> None:
        super().__init__(mission)
        self.outcome: Outcome | None = None
        self.routes_pending = 0
        self.flags_held = 0
        self.flags_needed = sum(item.kind == "flag" for item in self.items)
        self.jams = 0
        self.jams_needed = sum(post.count for post in mission.posts if post.kind is COLUMN)
        self.switched_on: set[Item] = set()
        self.barracks = [Barracks(post) for post in mission.posts]
        self.enemies: dict[Enemy, Barracks] = {}
        self.enemies_near: list[Enemy] = []
        self.swarm = Swarm(self)
        self.player = Player(self, self.swarm, self.enemies_near)
        self._gunfire = Gunfire(self, self.player, self.swarm)
        self._steps = steps
        self._touching: list[Item] = []

    def prepare(self, progress: Callable[[float], None] | None = None) -> None:
        """Build the finder's tables now, so that play does not start with that work."""
        kinds = dict.fromkeys(post.kind for post in self.mission.posts)
        walkers = [kind.walker for kind in kinds if kind.walker]
        self.finder.prepare(progress, walkers=walkers, routes=_ROUTES_RESERVED)
        for walker in (SIGHT, *(kind.breaker for kind in kinds)):
            self.grid.steps(walker)
        self.swarm.prepare()

    def step(self, controls: Controls) -> None:
        self.events.clear()
        self.terrain.changed.clear()
        if self.outcome:
            return
        self.frame += 1
        self.time = self.frame * FRAME
        self.player.obey(controls)
        self._touch_items()
        for cell in self.terrain.close_gates(self._is_vacant):
            self.swarm.crush(cell)
        self._send_reinforcements()
        self._gunfire.update(self.enemies, self.enemies_near)
        self._command_enemies()
        self.swarm.update(self.player)
        self._note_edits()
        self.routes_pending = self.navigator.update(FRAME, BUDGET_MS, steps=self._steps)
        if not self.player.armour:
            self._end(Outcome.LOST)

    @property
    def exit_is_open(self) -> bool:
        return self.flags_held == self.flags_needed and self.jams >= self.jams_needed

    @property
    def agents(self) -> int:
        return len(self.enemies) + len(self.swarm.bugs)

    @property
    def agents_waiting(self) -> int:
        """How many want to move, and have no step to take."""
        return sum(enemy.is_waiting for enemy in self.enemies) + self.swarm.waiting

    def sign_in_reach(self) -> Item | None:
        signs = [item for item in self.items if item.kind == "sign"]
        nearest = min(signs, key=self._tiles_to, default=None)
        return nearest if nearest and self._tiles_to(nearest) < _SIGN_TILES else None

    def _is_vacant(self, cell: Cell) -> bool:
        return not any(tank.overlaps(cell) for tank in (self.player, *self.enemies))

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
            if post.kind is COLUMN and not self._is_vacant(post.cell):
                continue
            barracks.note_departure()
            if post.kind is SWARM:
                self.swarm.hatch(barracks)
                continue
            enemy = _ENEMY_CLASSES.get(post.kind, Enemy)(self, post, self.player)
            self.enemies[enemy] = barracks
            if barracks.has_hatch:
                self.report(Happening.ENEMY_ARRIVED, enemy.point)

    def _force_hatch(self, cell: Cell, size: int) -> None:
        """A barricade on a hatch holds it for a few seconds."""
        if self.frame % _FRAMES_PER_RUMOUR == 0:
            for tile in range(size * size):
                self.strike((cell[0] + tile % size, cell[1] + tile // size), 1, True)

    def _command_enemies(self) -> None:
        here = self.player.point
        if self.frame % _FRAMES_PER_RUMOUR == 0:
            self.rumour = here
        for enemy in [enemy for enemy in self.enemies if not enemy.armour]:
            enemy.retire()
            self.jams += enemy.kind is COLUMN
            self.enemies.pop(enemy).note_loss()
        self.enemies_near.clear()  # the player holds this list too
        for turn, enemy in enumerate(self.enemies, self.frame):
            near = tiles_between(here, enemy.point) < _NEAR_TILES
            if turn % (_FRAMES_PER_THOUGHT if near else _FRAMES_PER_FAR_THOUGHT) == 0:
                enemy.think()
            if near:
                self.enemies_near.append(enemy)
            if near or enemy.target or enemy.kind is COLUMN:
                enemy.act()

    def _end(self, outcome: Outcome) -> None:
        if self.outcome is None:
            self.outcome = outcome
            won = outcome is Outcome.WON
            self.report(Happening.WON if won else Happening.LOST, self.player.point)
