"""Running, jumping and climbing under the rules of Arcade's platformer engine.

Every position here is that of one body's centre, in pixels with y up, and time is in frames.
"""

from typing import TYPE_CHECKING

from ..._build import is_usable


def _extension() -> object:
    from . import _compiled  # type: ignore[attr-defined]

    return _compiled


if TYPE_CHECKING or not is_usable(_extension):
    from .flights import Flight, Simulator
    from .moves import CLIMB, DROP, JUMP, WALK, Move, Surveyor
    from .obstacles import Layer, Obstacle, Shape
    from .space import Space
    from .stands import Stand, Stands
else:
    from ._compiled import *  # noqa: F403

__all__ = [
    "CLIMB",
    "DROP",
    "JUMP",
    "WALK",
    "Flight",
    "Layer",
    "Move",
    "Obstacle",
    "Shape",
    "Simulator",
    "Space",
    "Stand",
    "Stands",
    "Surveyor",
]
