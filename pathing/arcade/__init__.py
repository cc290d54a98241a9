"""Pathfinding for Arcade games: pixels, sprites that follow routes, and debug drawing.

Names load on first use. Importing Arcade fails on a machine with no OpenGL library, and
`open_window` has to be reachable there to say so.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pathing.arcade._window import WindowError, open_window

if TYPE_CHECKING:
    from pathing.arcade._follower import Follower
    from pathing.arcade._navigator import Navigator
    from pathing.arcade._paths import AStarBarrierList, astar_calculate_path
    from pathing.arcade._sight import has_line_of_sight

__all__ = [
    "AStarBarrierList",
    "Follower",
    "Navigator",
    "WindowError",
    "astar_calculate_path",
    "has_line_of_sight",
    "open_window",
]

_HOMES = {
    "AStarBarrierList": "_paths",
    "Follower": "_follower",
    "Navigator": "_navigator",
    "astar_calculate_path": "_paths",
    "has_line_of_sight": "_sight",
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for a lazy one

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
