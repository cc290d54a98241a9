"""A follower on a map that is seen from above."""

from __future__ import annotations

from abc import abstractmethod

from arcade import BasicSprite

from pathing import Cell, Field, Route, Walker
from pathing.arcade._checks import not_negative
from pathing.arcade._following.base import BaseFollower
from pathing.arcade._following.options import Option, as_face, as_flag, as_positive, as_priority
from pathing.arcade._following.orders import Flee, FollowField


class Follower(BaseFollower):
    """Moves one sprite round the walls. Made by `Navigator.follower`, moved by its `update`.

    It carries out one order at a time: `go_to`, `chase`, `flee`, `patrol` or `follow_field`.
    Giving the order that it already has changes nothing, so that may be done every frame. The
    game may move the sprite too; the follower carries on from wherever it finds it.

    Its options may be assigned at any time. `on_arrive`, `on_stuck` and `on_reroute` are called
    with the follower, at the end of `update`.
    """

    exact = Option(as_flag, "False allows routes from the coarse grid.")
    partial = Option(as_flag, "Whether it goes as near as it can when there is no way.")
    priority = Option(as_priority, "Higher routes are served first.")
    wait = Option(as_flag, "Whether it stands until the cheapest way is known.")
    smooth = Option(as_flag, "Whether it walks straight lines at any angle.")
    slow_on_cost = Option(as_flag, "Whether its speed is divided by the cost of the ground.")
    face = Option(as_face, "Which way its picture points, if it is to turn to its heading.")
    turn_speed = Option(as_positive, "Degrees a second.")
    spacing = Option(not_negative, "Pixels to keep from other followers that have a spacing.")

    def __repr__(self) -> str:
        return f"<Follower {self._state.value} at {self.cell}>"

    @property
    @abstractmethod
    def walker(self) -> Walker | None:
        """Its size and terrain prices, if it has any of its own."""

    @property
    @abstractmethod
    def cell(self) -> Cell:
        """The cell that the middle of its hit box is in."""

    @property
    @abstractmethod
    def route(self) -> Route | None:
        """The route that it is following, to be read and not changed. None if there is none."""

    @property
    def solid(self) -> bool:
        """Does it keep its tiles to itself?"""
        return False

    @property
    def waiting(self) -> bool:
        """Does it want to move, but have no step to take yet?"""
        return self.moving and self.velocity == (0, 0)

    def flee(self, sprite: BasicSprite, distance: float = 300) -> None:
        """Keep `distance` pixels from another sprite, by ways that do not pass it.

        It has arrived while it is that far away, and is stuck while it is cornered.
        """
        if not isinstance(sprite, BasicSprite):
            raise TypeError(f"flee takes a sprite, not {sprite!r}")
        self._give(Flee(sprite, not_negative(distance, "distance")))

    def follow_field(self, field: Field) -> None:
        """Walk down a flow field, made for the same walker, to the nearest of its goals."""
        if not isinstance(field, Field):
            raise TypeError(f"follow_field takes a Field from finder.field(), not {field!r}")
        self._give(FollowField(field.goals, field))
