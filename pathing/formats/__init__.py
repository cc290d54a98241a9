"""Level readers: Tiled maps, text levels and Moving AI maps. See docs/level-format.md."""

from pathing.formats._layout import Layout
from pathing.formats._level import Door, Level, LevelError, LevelObject, Npc, Portal
from pathing.formats._load import load_level

__all__ = ["Door", "Layout", "Level", "LevelError", "LevelObject", "Npc", "Portal", "load_level"]
