"""Level readers: Tiled maps, text levels and Moving AI maps. See docs/level-format.md."""

from pathing.formats._connections import Connection
from pathing.formats._files import LevelError
from pathing.formats._layout import Layout
from pathing.formats._level import Door, Level, LevelObject, NearMiss, Npc, Portal, Warp
from pathing.formats._load import load_level
from pathing.formats._load_world import load_world
from pathing.formats._places import Place
from pathing.formats._world import World

__all__ = [
    "Connection",
    "Door",
    "Layout",
    "Level",
    "LevelError",
    "LevelObject",
    "NearMiss",
    "Npc",
    "Place",
    "Portal",
    "Warp",
    "World",
    "load_level",
    "load_world",
]
