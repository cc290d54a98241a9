"""Enemy tanks. Hunters, heavies and hovercraft differ only in the walker that they route with."""

import math

from pathing import Cell, Route
from pathing.arcade import Follower

from .arena import Arena
from .breach import first_obstacle
from .events import Happening
from .mission import Post
from .tank import Tank
from .units import FRAME, TILE, Point, bearing, tiles_between, turn_between, turned

SIGHT_TILES = 7.5
SIGHT_HALF_ANGLE = math.radians(38)
_EARSHOT_TILES = 1.8
_STAND_OFF_TILES = 2.6
_COARSE_BEYOND_TILES = 48
_EXACT_WITHIN_TILES = 40
_TURRET_TURN = 4.0
_ON_TARGET = 0.08
_BREACH_LOOKAHEAD = 200
_BREACH_RETRY_SECONDS = 2.0
_PATROL_PACE = 0.55
_LOOK_ROUND_SECONDS = 3.0


class Enemy(Tank):
    """Chases the player, and breaks through when it is walled out."""

    def __init__(self, arena: Arena, post: Post, player: Tank) -> None:
        super().__init__(arena, post.kind, post.cell)
        self.post = post
        self._player = player
        self.target: Point | None = None
        self.breaking: Cell | None = None
        self.rerouted_at = -math.inf
        self._breach: Route | None = None
        self._may_breach_at = 0.0
        self._exact = True
        self.follower = self._new_follower()

    @property
    def is_waiting(self) -> bool:
        return self.follower.waiting

    def think(self) -> None:
        """Choose where to go and what to shoot. Called a few times a second."""
        player = self._player.point
        distance = tiles_between(self.point, player)
        self._use_exact_routes(
            distance < (_COARSE_BEYOND_TILES if self._exact else _EXACT_WITHIN_TILES)
        )
        if distance <= self.kind.reach and self.arena.in_sight(self.point, player):
            self._attack()
        else:
            self._pursue(player if self._exact else self.arena.rumour)

    def act(self) -> None:
        """Turn and fire. Called every frame."""
        if self.follower.moving:
            self.turn_hull(self.follower.heading)
        wanted = bearing(self.point, self.target) if self.target else self._resting_aim()
        self.turret = turned(self.turret, wanted, _TURRET_TURN * FRAME)
        if self.target and abs(turn_between(self.turret, wanted)) < _ON_TARGET:
            self.fire()

    def retire(self) -> None:
        self._end_breach()
        self.follower.remove()
        self.body.remove_from_sprite_lists()

    def _resting_aim(self) -> float:
        return self.hull

    def _attack(self) -> None:
        self._end_breach()
        self.target = self._player.point
        self._head_for(self.target)

    def _pursue(self, point: Point) -> None:
        """Head for a point. The follower's partial route brings it as near as it can get."""
        arena, self.target = self.arena, None
        if self.follower.stuck and not self._breach and arena.time >= self._may_breach_at:
            goal = arena.navigator.cell_at(point)
            self._breach = arena.finder.request(
                self.cell, goal, walker=self.kind.breaker, partial=True
            )
        if not (self._breach and self._break_through(self._breach, point)):
            self._head_for(point)

    def _head_for(self, point: Point) -> None:
        if self._is_hunting():
            self.follower.chase(self._player.body, within=(_STAND_OFF_TILES + self.radius) * TILE)
        else:
            self.follower.go_to(point)

    def _is_hunting(self) -> bool:
        """Whether it knows exactly where the player is."""
        return self._exact

    def _break_through(self, route: Route, point: Point) -> bool:
        """Go to the first block on the way and shoot it. False when no block is left."""
        navigator = self.arena.navigator
        cells = route.path.cells[:_BREACH_LOOKAHEAD]
        obstacle = first_obstacle(self.arena.terrain, cells, self.kind.size)
        if obstacle is None and not route.pending:
            self._end_breach()
            self._may_breach_at = self.arena.time + _BREACH_RETRY_SECONDS
            return False
        route.move_to(self.cell)
        route.retarget(navigator.cell_at(point))
        if obstacle:
            self.breaking = obstacle.block
            stand = navigator.point_at(obstacle.stand, self.kind.walker)
            self.follower.go_to(stand)
            if self._can_shoot_from(stand):
                self.target = navigator.point_at(obstacle.block)
        return True

    def _can_shoot_from(self, stand: Point) -> bool:
        """Others may be in the way of the very spot."""
        return tiles_between(self.point, stand) < 1.1

    def _end_breach(self) -> None:
        if self._breach:
            self._breach.cancel()
        self._breach = self.breaking = None

    def _use_exact_routes(self, exact: bool) -> None:
        """Far from the player the coarse grid is good enough, and much cheaper."""
        if exact != self._exact:
            self._exact = exact
            self.follower.remove()
            self.follower = self._new_follower()

    def _new_follower(self) -> Follower:
        return self.arena.navigator.follower(
            self.body,
            self.kind.speed * TILE,
            walker=self.kind.walker,
            exact=self._exact,
            priority=int(self._exact),
            slow_on_cost=True,
            spacing=1.1 * TILE * self.kind.size if self._exact else 0,
            on_reroute=self._note_reroute,
        )

    def _note_reroute(self, follower: Follower) -> None:
        if self.arena.just_edited:
            self.rerouted_at = self.arena.time


class Guard(Enemy):
    """Patrols until it sees the player, then searches where it last did."""

    def __init__(self, arena: Arena, post: Post, player: Tank) -> None:
        super().__init__(arena, post, player)
        self.last_seen: Point | None = None
        self.sees_player = False
        self._looking_until: float | None = None
        self._resume_patrol()

    def think(self) -> None:
        player = self._player.point
        distance = tiles_between(self.point, player)
        self.sees_player = self._notices(player, distance)
        if self.sees_player:
            self._alert(player)
            self._attack()
        elif self.last_seen:
            self._search(self.last_seen)
        elif self.follower.stuck and self.follower.route:
            # Its beat is walled off: treat the corner that it cannot reach as a place to search.
            self.last_seen = self.arena.navigator.point_at(self.follower.route.goal)

    def hurt(self, damage: int) -> None:
        super().hurt(damage)
        self._alert(self._player.point)

    def _is_hunting(self) -> bool:
        return self.sees_player

    def _notices(self, player: Point, distance: float) -> bool:
        if distance > SIGHT_TILES:
            return False
        in_beam = abs(turn_between(self.turret, bearing(self.point, player))) < SIGHT_HALF_ANGLE
        noticeable = in_beam or self.sees_player or distance < _EARSHOT_TILES
        return noticeable and self.arena.in_sight(self.point, player)

    def _alert(self, point: Point) -> None:
        if self.last_seen is None:
            self.arena.report(Happening.SPOTTED, self.point)
        self.last_seen, self._looking_until = point, None
        self.follower.speed = self.kind.speed * TILE

    def _search(self, point: Point) -> None:
        if self._looking_until is not None:
            if self.arena.time > self._looking_until:
                self._resume_patrol()
            return
        self._pursue(point)
        no_way_in = self.follower.stuck and not self._breach
        if no_way_in or tiles_between(self.point, point) < 1.2:
            self._end_breach()
            self.follower.stop()
            self.target = None
            self._looking_until = self.arena.time + _LOOK_ROUND_SECONDS

    def _resting_aim(self) -> float:
        looking = self._looking_until is not None
        return self.turret + math.tau / _LOOK_ROUND_SECONDS * FRAME if looking else self.hull

    def _resume_patrol(self) -> None:
        self.last_seen = self._looking_until = None
        self.follower.speed = self.kind.speed * TILE * _PATROL_PACE
        beat = [self.arena.navigator.point_at(cell) for cell in self.post.patrol]
        if len(beat) < 2:
            self.follower.go_to(self.arena.navigator.point_at(self.post.cell))
            return
        if not self.post.loop:
            beat += beat[-2:0:-1]
        nearest = beat.index(min(beat, key=lambda corner: math.dist(corner, self.point)))
        self.follower.patrol(beat[nearest:] + beat[:nearest])
