"""Searches over flat arrays. Private: they trust their arguments, and may change in any release.

The files here are in Cython's pure-Python mode. setup.py joins those imported below, and all that
they import, into the one extension `_compiled`, so their top-level names must differ. Without it,
the same files run interpreted.
"""

from typing import TYPE_CHECKING

from ._build import is_usable


def _extension() -> object:
    from . import _compiled  # type: ignore[attr-defined]

    return _compiled


compiled = is_usable(_extension)
"""Whether the searches are running as machine code."""

if TYPE_CHECKING or not compiled:
    from .base.board import Board
    from .base.estimate import Estimate, Heights
    from .base.ground import Ground
    from .base.job import Budget, Job
    from .base.lattice import DIRECTIONS, Lattice
    from .base.pages import lazy_zeros
    from .base.trail import Bookmark, Trail
    from .base.workspace import Workspace
    from .guides.audit import Audit
    from .guides.islands import Islands
    from .guides.lane import Lane
    from .guides.pieces import Pieces
    from .guides.roads import Roads
    from .searches.astar import Search
    from .searches.coarse import CoarseSearch, CorridorSearch, LegSearch
    from .searches.faults import heuristic_faults
    from .searches.fringe import FringeSearch
    from .searches.heuristics import CallbackGuide, CoarseGuide, ViaGuide
    from .searches.hindsight import DetourSearch, Hindsight
    from .searches.jump import JumpSearch
    from .searches.nearest import Nearest
    from .searches.ranking import TIE_BREAKS, Guide, Ranking
    from .searches.rsr import Rectangles, RectangleSearch
    from .searches.sight import Sight
    from .searches.skiplinks import SkipLinks, SkipSearch
    from .searches.smoothing import Smoother
    from .searches.theta import ThetaSearch
    from .searches.tree import Tree
else:
    from ._compiled import *  # noqa: F403

__all__ = [
    "DIRECTIONS",
    "TIE_BREAKS",
    "Audit",
    "Board",
    "Bookmark",
    "Budget",
    "CallbackGuide",
    "CoarseGuide",
    "CoarseSearch",
    "CorridorSearch",
    "DetourSearch",
    "Estimate",
    "FringeSearch",
    "Ground",
    "Guide",
    "Heights",
    "Hindsight",
    "Islands",
    "Job",
    "JumpSearch",
    "Lane",
    "Lattice",
    "LegSearch",
    "Nearest",
    "Pieces",
    "Ranking",
    "RectangleSearch",
    "Rectangles",
    "Roads",
    "Search",
    "Sight",
    "SkipLinks",
    "SkipSearch",
    "Smoother",
    "ThetaSearch",
    "Trail",
    "Tree",
    "ViaGuide",
    "Workspace",
    "compiled",
    "heuristic_faults",
    "lazy_zeros",
]
