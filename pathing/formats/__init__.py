"""Level readers: Tiled maps, text levels and Moving AI maps. See docs/level-format.md."""

from pathing.formats._load import LEVEL_SUFFIXES, is_level, load_level
from pathing.formats.layout import Layout
from pathing.formats.level import Door, Level, LevelError, LevelObject, Npc, Portal

__all__ = [
    "LEVEL_SUFFIXES",
    "Door",
    "Layout",
    "Level",
    "LevelError",
    "LevelObject",
    "Npc",
    "Portal",
    "is_level",
    "load_level",
]
