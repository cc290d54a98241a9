"""`pathing check`: can everyone get where they must, and if not, what should change?"""

from pathing.tools.check.checker import check_level
from pathing.tools.check.model import (
    WORLD_KINDS,
    Finding,
    Kind,
    Leg,
    LevelCheck,
    Outcome,
    RouteChange,
    WarpCheck,
    WorldCheck,
)
from pathing.tools.check.world import check_files

__all__ = [
    "WORLD_KINDS",
    "Finding",
    "Kind",
    "Leg",
    "LevelCheck",
    "Outcome",
    "RouteChange",
    "WarpCheck",
    "WorldCheck",
    "check_files",
    "check_level",
]
