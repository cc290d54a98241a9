"""Checks on the points and numbers that a game passes in."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from pyglet.math import Vec3

from pathing.arcade._projection import Point


def as_point(value: Sequence[float], name: str) -> Point:
    """A caller's pair as two finite floats. A camera's `unproject` gives a Vec3, which will do."""
    try:
        x, y = value[:2] if isinstance(value, Vec3) else value
        finite = math.isfinite(x) and math.isfinite(y)
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be a pair of numbers, not {value!r}") from None
    if not finite:
        raise ValueError(f"{name} must be finite, not {value!r}")
    return float(x), float(y)


def as_size(value: float | Sequence[float], name: str) -> Point:
    """A caller's number, or width and height, as two positive floats."""
    size = as_point(value if isinstance(value, Iterable) else (value, value), name)
    if min(size) <= 0:
        raise ValueError(f"{name} must be greater than zero, not {value!r}")
    return size


def as_number(value: float, name: str) -> float:
    if not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def not_negative(value: float, name: str) -> float:
    if not 0 <= as_number(value, name) < math.inf:
        raise ValueError(f"{name} must be a finite number, zero or more, not {value!r}")
    return float(value)
