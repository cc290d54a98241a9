"""Time, distance and direction. Points are in pixels with y up; angles in radians from east."""

import math

TILE = 48
FRAME = 1 / 60

Point = tuple[float, float]


def tiles_between(a: Point, b: Point) -> float:
    return math.dist(a, b) / TILE


def bearing(origin: Point, target: Point) -> float:
    return math.atan2(target[1] - origin[1], target[0] - origin[0])


def ahead(origin: Point, angle: float, tiles: float) -> Point:
    return origin[0] + math.cos(angle) * tiles * TILE, origin[1] + math.sin(angle) * tiles * TILE


def turn_between(angle: float, target: float) -> float:
    """The shorter turn from one angle to another, from -pi to pi."""
    return math.remainder(target - angle, math.tau)


def turned(angle: float, target: float, most: float) -> float:
    """The angle after turning towards a target by `most` at most."""
    return angle + max(-most, min(most, turn_between(angle, target)))
