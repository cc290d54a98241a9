"""`pathing check`: can every NPC get where it must, and if not, what should change?"""

from pathing.tools.check.checker import check_level
from pathing.tools.check.model import Finding, Kind, Leg, LevelCheck

__all__ = ["Finding", "Kind", "Leg", "LevelCheck", "check_level"]
