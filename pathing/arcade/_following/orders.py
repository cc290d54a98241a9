"""What a follower can be told, as values that a game may compare, save and give again."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import Any

from arcade import BasicSprite

from pathing import Cell, Field, Walker
from pathing.arcade._projection import Point

_FORMAT = 1


@dataclass(frozen=True)
class Order:
    def __reduce__(self) -> tuple[Any, ...]:
        kept = [part.name for part in dataclasses.fields(self) if part.compare]
        return restore, (_FORMAT, type(self).__name__, {name: getattr(self, name) for name in kept})


@dataclass(frozen=True)
class GoTo(Order):
    point: Point


@dataclass(frozen=True)
class Chase(Order):
    sprite: BasicSprite
    within: float = 0
    sight: bool | Walker = True


@dataclass(frozen=True)
class Flee(Order):
    sprite: BasicSprite
    distance: float = 300


@dataclass(frozen=True)
class Patrol(Order):
    """`index` is the place in `lap` of the point that it is heading for."""

    points: tuple[Point, ...]
    loop: bool = True
    index: int = 0

    @property
    def lap(self) -> tuple[Point, ...]:
        return self.points if self.loop else self.points + self.points[-2:0:-1]

    def advanced(self) -> Patrol:
        return Patrol(self.points, self.loop, (self.index + 1) % len(self.lap))


@dataclass(frozen=True)
class FollowField(Order):
    """A field belongs to its finder, so only its goals are saved."""

    goals: tuple[Cell, ...]
    field: Field | None = dataclasses.field(default=None, compare=False, repr=False)


def restore(version: int, kind: str, parts: dict[str, Any]) -> Order:
    """Saved games name this function and its module."""
    if version > _FORMAT:
        raise ValueError(
            f"this order was saved in format {version}, and this pathing reads up to {_FORMAT}; "
            "upgrade arcade-pathing"
        )
    return {each.__name__: each for each in Order.__subclasses__()}[kind](**parts)
