"""Where a body can run, jump and climb in a side-view level. Nothing here needs Arcade."""

from .graph import PlatformGraph
from .physique import Physique, check_gravity, check_physics
from .scenery import Outline, Piece, Point, Role, Scenery

__all__ = [
    "Outline",
    "Physique",
    "Piece",
    "PlatformGraph",
    "Point",
    "Role",
    "Scenery",
    "check_gravity",
    "check_physics",
]
