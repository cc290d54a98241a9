"""What the check of a side view finds, for drawing. Points are in the level's pixels, y down."""

from typing import Literal, NamedTuple

Point = tuple[float, float]


class Ledge(NamedTuple):
    """A line under the player's feet."""

    start: Point
    end: Point
    is_ladder: bool
    is_reached: bool
    is_trap: bool


class Arc(NamedTuple):
    """The path of the player's feet."""

    points: tuple[Point, ...]
    kind: Literal["jump", "drop", "climb"]
    is_reached: bool


class Target(NamedTuple):
    """`miss` is the gap between the nearest jump and a target that is out of reach."""

    name: str
    point: Point
    is_exit: bool
    is_reached: bool
    miss: tuple[Point, Point] | None


class SideViewCheck(NamedTuple):
    ledges: tuple[Ledge, ...]
    arcs: tuple[Arc, ...]
    targets: tuple[Target, ...]
    start: Point | None
