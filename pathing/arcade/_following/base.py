"""The orders, states and callbacks of any follower, whether seen from above or from the side."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from difflib import get_close_matches
from enum import Enum
from typing import TYPE_CHECKING, Any

from arcade import BasicSprite, Sprite
from arcade.types import Point2

from pathing import Walker
from pathing.arcade._checks import as_point, not_negative
from pathing.arcade._following.options import Option, as_callback
from pathing.arcade._following.orders import Chase, Flee, GoTo, Order, Patrol
from pathing.arcade._following.roster import Event, Roster
from pathing.arcade._projection import Point

_LIKENESS_OF_A_MISSPELLING = 0.75


class State(Enum):
    IDLE = "idle"
    MOVING = "moving"
    ARRIVED = "arrived"
    STUCK = "stuck"


class BaseFollower(ABC):
    """Checks what a game says and remembers it. A subclass does the moving."""

    speed = Option(not_negative, "Pixels a second; 0 holds it still.")
    on_arrive = Option(as_callback, "Called on each arrival, and at each patrol point.")
    on_stuck = Option(as_callback, "Called when it can get no nearer.")
    on_reroute = Option(as_callback, "Called when its route has a new answer.")

    _options: dict[str, Any]
    _roster: Roster[Any]
    _sprite: Sprite
    _order: Order | None = None
    _last_patrol: Patrol | None = None
    _state = State.IDLE

    def __init__(self, roster: Roster[Any], sprite: Sprite, options: dict[str, Any]) -> None:
        """`options` has a value for each `Option`. The caller adds it to the roster."""
        if not isinstance(sprite, Sprite):
            raise TypeError(f"a follower moves an arcade.Sprite, not {sprite!r}")
        kind = type(self)
        self._options = {name: getattr(kind, name).check(options[name], name) for name in options}
        self._roster = roster
        self._sprite = sprite

    if not TYPE_CHECKING:  # a type checker would take any name for an attribute

        def __setattr__(self, name, value):
            if name == "physics":
                raise AttributeError("physics cannot be changed; make a new follower of the sprite")
            # A game may keep its own data on a follower, so only a near miss is an error.
            if name[0] != "_" and not hasattr(type(self), name) and name not in vars(self):
                likely = get_close_matches(name, self._options, 1, _LIKENESS_OF_A_MISSPELLING)
                if likely:
                    raise AttributeError(f"a follower has no {name!r}; did you mean {likely[0]!r}?")
            object.__setattr__(self, name, value)

    @property
    def sprite(self) -> Sprite:
        """The sprite that it moves."""
        return self._sprite

    @property
    def moving(self) -> bool:
        """Is it on its way, or waiting for its route?"""
        return self._state is State.MOVING

    @property
    def arrived(self) -> bool:
        """Has it reached its goal, or the crowd that stands round it?"""
        return self._state is State.ARRIVED

    @property
    def stuck(self) -> bool:
        """Has it come as near as it can without arriving? It sets off again when a way opens."""
        return self._state is State.STUCK

    @property
    @abstractmethod
    def in_range(self) -> bool:
        """Is it really at its goal, or within reach and sight of its quarry?"""

    @property
    @abstractmethod
    def heading(self) -> Point:
        """The way it is going or last went, as a unit vector; (0, 0) before its first step."""

    @property
    @abstractmethod
    def velocity(self) -> Point:
        """How it moved in the last update, in pixels a second; (0, 0) at rest."""

    @property
    @abstractmethod
    def points(self) -> list[Point]:
        """The way still to go in pixels, from the sprite through each turn. Empty at rest."""

    @property
    def order(self) -> Order | None:
        """What it was last told, or None. It can be pickled, and assigned to any follower."""
        return self._order

    @order.setter
    def order(self, order: Order | None) -> None:
        if order is None:
            return self.stop()
        if not isinstance(order, Order):
            raise TypeError(f"order must be None or another follower.order, not {order!r}")
        self._give(order)

    def go_to(self, point: Point2) -> None:
        """Walk to a point in pixels, or as near to it as the sprite fits."""
        self._give(GoTo(as_point(point, "point")))

    def chase(self, sprite: BasicSprite, within: float = 0, sight: bool | Walker = True) -> None:
        """Keep walking to another sprite, until their centres are `within` pixels apart.

        Being that near with a wall in between does not count, unless `sight` is False. With a
        Walker it sees over what that could cross. The chase ends when that sprite is removed
        from its lists.
        """
        if not isinstance(sprite, BasicSprite):
            raise TypeError(f"chase takes a sprite, not {sprite!r}; use go_to for a point")
        if not isinstance(sight, bool | Walker):
            raise TypeError(f"sight must be True, False or a Walker, not {sight!r}")
        self._give(Chase(sprite, not_negative(within, "within"), sight))

    def patrol(self, points: Iterable[Point2], loop: bool = True) -> None:
        """Walk from point to point for ever, calling `on_arrive` at each.

        With `loop` the last point leads to the first; without, it turns round at each end. Given
        the points of its last patrol, it takes that up where it left off. A point that cannot be
        reached is skipped after `on_stuck`, and tried again on the next lap.
        """
        patrol = Patrol(tuple(as_point(point, "a patrol point") for point in points), bool(loop))
        if not patrol.points:
            raise ValueError("a patrol needs at least one point")
        if len(set(patrol.points)) == 1:
            return self.go_to(patrol.points[0])
        last = self._last_patrol
        self._give(last if last is not None and last.lap == patrol.lap else patrol)

    def stop(self) -> None:
        """Drop the order and its route, and stand still."""
        if self._order is not None:
            self._start(None)
            self._order = None

    def remove(self) -> None:
        """Stop for good, and leave the navigator. Removing the sprite from its lists does this."""
        if self in self._roster:
            self.stop()
            self._roster.discard(self)
            self._leave()

    def _give(self, order: Order) -> None:
        if self not in self._roster:
            raise ValueError("this follower was removed, or its sprite was; make a new one")
        if isinstance(order, Chase | Flee) and order.sprite is self._sprite:
            raise ValueError(f"a follower cannot {type(order).__name__.lower()} its own sprite")
        if not self._is_doing(order):
            self._start(order)
            self._note(order)

    def _is_doing(self, order: Order) -> bool:
        return order == self._order

    def _note(self, order: Order) -> None:
        """Remember an order, or how far a patrol has got."""
        self._order = order
        if isinstance(order, Patrol):
            self._last_patrol = order

    def _tell(self, event: Event) -> None:
        """Have a callback called at the end of the update."""
        self._roster.events.append((self, event))

    @abstractmethod
    def _start(self, order: Order | None) -> None:
        """Drop the present order for this one, or else raise and change nothing."""

    @abstractmethod
    def _option_changed(self, name: str) -> None: ...

    @abstractmethod
    def _leave(self) -> None:
        """Let go of the sprite. It has been stopped."""
