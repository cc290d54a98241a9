"""Where a body can run, jump and climb in a side-view level. Nothing here needs Arcade."""

from ..kernels.agents.platforms import Move, Stand
from .airspace import Gap
from .graph import PlatformGraph
from .physique import Physique, check_gravity, check_physics
from .reach import Reach
from .scenery import Outline, Piece, Point, Role, Scenery

__all__ = [
    "Gap",
    "Move",
    "Outline",
    "Physique",
    "Piece",
    "PlatformGraph",
    "Point",
    "Reach",
    "Role",
    "Scenery",
    "Stand",
    "check_gravity",
    "check_physics",
]
