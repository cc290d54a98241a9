"""Thousands of bugs that run down a flow field towards the player."""

import math
from dataclasses import dataclass
from random import Random

import arcade

from pathing import Cell, Field, Pathfinder
from pathing.arcade import Follower

from .arena import Arena
from .breach import first_obstacle
from .events import Happening
from .kinds import SWARM
from .posts import Barracks
from .tank import Tank
from .units import FRAME, TILE, Point, tiles_between

SPACING_TILES = 0.45
_HIT_BOX_PIXELS = 14
_BITE_TILES = 0.36
_HATCH_TILES = 0.3
_FRAMES_PER_ROUND = 24
_NEAR_TILES = 16
_FAR_TILES = 40
_ROUNDS_PER_FAR_VISIT = 4
_DRIFT_TILES = 5.5  # how far a bug and the player can close on each other in one round
_HELD_UP_TILES = 0.3
_STEPS_AT_A_TIME = 100_000
_FRAMES_PER_GNAW = round(0.9 / FRAME)


class _Marker(arcade.SpriteSolidColor):
    """A sprite that is never drawn and hits nothing, so a move need only note its position."""

    # The slot itself, which spares a Python call for each bug in each frame.
    position = vars(arcade.BasicSprite)["_position"]


@dataclass(slots=True, eq=False)
class Bug:
    """`body` is never drawn: it is the sprite that `follower` moves."""

    number: int
    home: Barracks
    body: arcade.Sprite
    follower: Follower
    last_seen_at: Point
    field: Field | None = None
    is_far: bool = True  # so it has no spacing until a visit finds it near

    @property
    def point(self) -> Point:
        x, y = self.body.position
        return x, y


class RenewedField:
    """A field to a moving goal. The last one is kept while the finder grows the next."""

    def __init__(self, finder: Pathfinder) -> None:
        self.field: Field | None = None
        self._finder = finder
        self._growing: Field | None = None

    def aim(self, goal: Cell) -> None:
        if self._growing and not self._growing.pending:
            self.field, self._growing = self._growing, None
        if not (self._growing or (self.field and self.field.goals == (goal,))):
            self._growing = self._finder.field([goal], walker=SWARM.breaker)


class Swarm:
    """The navigator moves the bugs, so the game need only visit a few of them each frame.

    The fields are made for a walker to whom blocks are dear ground, so they lead through one where
    the way round is long. The bugs cannot follow there, and gnaw. Like distant tanks, bugs far off
    the screen make for the rumour, keep no spacing and get fewer visits. `near` holds those that
    were close to the player at their last visit.
    """

    def __init__(self, arena: Arena) -> None:
        self.bugs: list[Bug] = []
        self.near: dict[Bug, None] = {}
        self._arena = arena
        self._has_nests = any(post.kind is SWARM for post in arena.mission.posts)
        self._dice = Random(0)
        self._player_at = arena.rumour
        self._to_player = RenewedField(arena.finder)
        self._to_rumour = self._to_player
        if math.hypot(arena.grid.width, arena.grid.height) > 2 * _FAR_TILES:
            self._to_rumour = RenewedField(arena.finder)
        self._gnawed: set[Cell] = set()
        # Followers are used again: making them in play is slow, and wakes the garbage collector.
        self._spare: list[Follower] = []

    @property
    def field(self) -> Field | None:
        """The one that leads to the player."""
        return self._to_player.field

    @property
    def waiting(self) -> int:
        """How many have no step to take, and no block beside them to gnaw."""
        idle = (bug for bug in self.bugs if bug.follower.waiting or not bug.field)
        return sum(not self._is_beside_a_block(bug.follower.cell) for bug in idle)

    def prepare(self) -> None:
        """Make the bugs and grow the first fields now, so that play starts with neither to do."""
        count = sum(post.count for post in self._arena.mission.posts if post.kind is SWARM)
        self._spare += (self._new_follower() for _ in range(count))
        while self._has_nests and not (self._to_player.field and self._to_rumour.field):
            self._renew_fields(self._arena.mission.start)
            self._arena.finder.update(steps=_STEPS_AT_A_TIME)

    def hatch(self, home: Barracks) -> None:
        navigator, dice = self._arena.navigator, self._dice
        spread = _HATCH_TILES * TILE
        x, y = (at + dice.uniform(-spread, spread) for at in navigator.point_at(home.post.cell))
        follower = self._spare.pop() if self._spare else self._new_follower()
        follower.sprite.position = x, y
        follower.speed = SWARM.speed * TILE * dice.uniform(0.9, 1.1)
        self.bugs.append(Bug(len(self.bugs), home, follower.sprite, follower, (x, y)))
        self._visit(self.bugs[-1])

    def update(self, player: Tank) -> None:
        self._player_at = player.point
        frame = self._arena.frame
        if self._has_nests and frame % _FRAMES_PER_ROUND == 1:
            self._renew_fields(player.cell)
        rounds, first = divmod(frame, _FRAMES_PER_ROUND)
        for bug in self.bugs[first::_FRAMES_PER_ROUND]:
            if not bug.is_far or (bug.number + rounds) % _ROUNDS_PER_FAR_VISIT == 0:
                self._visit(bug)
        if self.squash(player.point, player.radius + _BITE_TILES):
            player.hurt(SWARM.damage)
        if frame % _FRAMES_PER_GNAW == 0:
            for block in sorted(self._gnawed):
                self._arena.strike(block, 1, by_enemy=True)
            self._gnawed.clear()

    def next_cell(self, cell: Cell) -> Cell | None:
        """The way downhill. None while the field is being mended, which is the finder's work."""
        return self.field.next_cell(cell) if self.field and not self.field.pending else None

    def squash(self, point: Point, tiles: float) -> int:
        """Kill the bugs round a point, and count them."""
        all_are_near = tiles_between(point, self._player_at) + tiles < _NEAR_TILES - _DRIFT_TILES
        bugs, radius = self.near if all_are_near else self.bugs, tiles * TILE
        victims = [bug for bug in bugs if math.dist(bug.body.position, point) < radius]
        for bug in victims:
            self.bugs.remove(bug)
            self.near.pop(bug, None)
            bug.follower.stop()
            bug.follower.spacing = 0
            self._spare.append(bug.follower)
            bug.home.note_loss()
            self._arena.report(Happening.BUG_SQUASHED, bug.point)
        return len(victims)

    def crush(self, cell: Cell) -> None:
        """A wall has landed: kill the bugs under it."""
        self.squash(self._arena.navigator.point_at(cell), math.sqrt(0.5))

    def _new_follower(self) -> Follower:
        x, y = self._arena.navigator.point_at(self._arena.mission.start)
        body = _Marker(_HIT_BOX_PIXELS, _HIT_BOX_PIXELS, x, y)
        return self._arena.navigator.follower(body, 0, slow_on_cost=True)

    def _renew_fields(self, player: Cell) -> None:
        self._to_player.aim(player)
        if self._to_rumour is not self._to_player:
            self._to_rumour.aim(self._arena.navigator.cell_at(self._arena.rumour))

    def _visit(self, bug: Bug) -> None:
        point, follower = bug.point, bug.follower
        distance = tiles_between(point, self._player_at)
        if distance < _NEAR_TILES:
            self.near[bug] = None
        else:
            self.near.pop(bug, None)
        is_far = distance > _FAR_TILES
        if is_far != bug.is_far:
            bug.is_far, follower.spacing = is_far, 0 if is_far else SPACING_TILES * TILE
        field = (self._to_rumour if is_far else self._to_player).field
        if field and field is not bug.field:
            bug.field = field
            follower.follow_field(field)
        if tiles_between(point, bug.last_seen_at) < _HELD_UP_TILES:
            self._gnaw(bug)
        bug.last_seen_at = point

    def _is_beside_a_block(self, cell: Cell) -> bool:
        (x, y), breakable = cell, self._arena.terrain.breakable
        return any(map(breakable, ((x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1))))

    def _gnaw(self, bug: Bug) -> None:
        cell = bug.follower.cell
        step = bug.field.next_cell(cell) if bug.field and not bug.field.pending else None
        if step and (obstacle := first_obstacle(self._arena.terrain, (cell, step))):
            self._gnawed.add(obstacle.block)
