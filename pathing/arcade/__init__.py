"""Pathfinding for Arcade games: pixels, sprites that follow routes, and debug drawing.

Names load on first use. Importing Arcade fails on a machine with no OpenGL library, and
`open_window` has to be reachable there to say so.
"""

from typing import TYPE_CHECKING

from pathing.arcade._window import WindowError, open_window

if TYPE_CHECKING:
    from pathing.arcade._exports import (
        AStarBarrierList,
        Follower,
        Navigator,
        PlatformFollower,
        PlatformNavigator,
        astar_calculate_path,
        has_line_of_sight,
    )

__all__ = [
    "AStarBarrierList",
    "Follower",
    "Navigator",
    "PlatformFollower",
    "PlatformNavigator",
    "WindowError",
    "astar_calculate_path",
    "has_line_of_sight",
    "open_window",
]

if not TYPE_CHECKING:  # a type checker would take any misspelt name for a lazy one

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        # A plain statement, which the tools that freeze a game can follow.
        import pathing.arcade._exports as exports

        globals()[name] = getattr(exports, name)
        return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
