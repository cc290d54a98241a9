"""Solid tanks: one to a tile, so in a narrow street they queue, and back up for each other."""

from pathing.arcade import Follower

from .arena import Arena
from .enemies import Enemy
from .events import Happening
from .mission import Post
from .tank import Tank
from .units import FRAME, TILE, Point

_SECONDS_TO_OVERHEAT = 3.0
_SECONDS_TO_COOL = 6.0


class ColumnTank(Enemy):
    """Shells bounce off it. Its `heat` rises while it is held up, and at 1 it blows up."""

    def __init__(self, arena: Arena, post: Post, player: Tank) -> None:
        super().__init__(arena, post, player)
        self.heat = 0.0
        self._was_at = self.point
        self._is_held_up = False

    @property
    def is_waiting(self) -> bool:
        return self._is_held_up

    def act(self) -> None:
        super().act()
        has_player_in_its_sights = self.target is not None and self.breaking is None
        self._is_held_up = self.point == self._was_at and not has_player_in_its_sights
        self._was_at = self.point
        change = 1 / _SECONDS_TO_OVERHEAT if self._is_held_up else -1 / _SECONDS_TO_COOL
        self.heat = max(0, self.heat + change * FRAME)
        if self.heat >= 1:
            self.hurt(self.armour)

    def take_shell(self, damage: int) -> None:
        self.arena.report(Happening.SHELL_BOUNCED, self.point)

    def _can_shoot_from(self, stand: Point) -> bool:
        """Only the head of a queue has a shot."""
        return self.point == stand

    def _new_follower(self) -> Follower:
        return self.arena.navigator.follower(
            self.body,
            self.kind.speed * TILE,
            solid=True,
            slow_on_cost=True,
            on_reroute=self._note_reroute,
        )
