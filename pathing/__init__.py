"""Pathfinding on tile grids: exact by default, repaired after edits, within a frame budget.

>>> from pathing import Grid, Pathfinder
>>> Pathfinder(Grid.from_text("S#G\\n...")).find((0, 0), (2, 0)).cells
((0, 0), (0, 1), (1, 1), (2, 1), (2, 0))

`WALL` is the cost of a wall, `Cell` is the type of an `(x, y)` pair, and `compiled` tells whether
the searches are running as machine code.
"""

import importlib
from typing import TYPE_CHECKING

from ._map.cells import Cell
from ._map.costs import WALL
from .crowd import Agent, Crowd
from .field import Field
from .finder import Pathfinder
from .grid import Grid
from .journey import Journey
from .kernels import compiled
from .path import HeuristicReport, Path, Status
from .route import Route
from .trace import Trace
from .walker import Walker

if TYPE_CHECKING:
    from . import graph as graph
    from .formats import Level, LevelError, World, load_level, load_world

__all__ = [
    "WALL",
    "Agent",
    "Cell",
    "Crowd",
    "Field",
    "Grid",
    "HeuristicReport",
    "Journey",
    "Level",
    "LevelError",
    "Path",
    "Pathfinder",
    "Route",
    "Status",
    "Trace",
    "Walker",
    "World",
    "compiled",
    "load_level",
    "load_world",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # The level readers load on first use, to keep `import pathing` quick.
        if name in ("Level", "LevelError", "World", "load_level", "load_world"):
            return getattr(importlib.import_module(".formats", __name__), name)
        if name == "graph":
            return importlib.import_module(".graph", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
