"""Searches over flat arrays. Private: they trust their arguments, and may change in any release.

The files here are in Cython's pure-Python mode. setup.py joins them into the one extension
`_compiled`, so their top-level names must differ. Without it, the same files run interpreted.
"""

import os
import warnings
from typing import TYPE_CHECKING

from ._digest import source_digest


def _build_is_usable() -> bool:
    if os.environ.get("PATHING_INTERPRETED", "0") not in ("", "0"):
        return False
    try:
        from ._compiled import SOURCE_DIGEST
    except ImportError:
        problem = "pathing's kernels are not compiled"
        remedy = "Install a C compiler, then reinstall with pip's --force-reinstall --no-cache-dir"
    else:
        if source_digest() in (SOURCE_DIGEST, None):
            return True
        problem = "pathing's compiled kernels are stale, as their source has changed"
        remedy = "Rebuild them with: pip install -e ."
    warnings.warn(
        f"{problem}, so searches run interpreted, about 100 times slower. {remedy}",
        RuntimeWarning,
        stacklevel=2,
    )
    return False


compiled = _build_is_usable()
"""Whether the searches are running as machine code."""

if TYPE_CHECKING or not compiled:
    from .astar import Search
    from .audit import Audit
    from .board import Board
    from .coarse import CoarseSearch, CorridorSearch, LegSearch
    from .estimate import Estimate, Heights
    from .faults import heuristic_faults
    from .fringe import FringeSearch
    from .ground import Ground
    from .guides import CallbackGuide, CoarseGuide, ViaGuide
    from .hindsight import DetourSearch, Hindsight
    from .islands import Islands
    from .job import Budget, Job
    from .jump import JumpSearch
    from .lane import Lane
    from .lattice import DIRECTIONS, Lattice
    from .nearest import Nearest
    from .pages import lazy_zeros
    from .pieces import Pieces
    from .ranking import TIE_BREAKS, Guide, Ranking
    from .roads import Roads
    from .rsr import Rectangles, RectangleSearch
    from .sight import Sight
    from .skiplinks import SkipLinks, SkipSearch
    from .smoothing import Smoother
    from .theta import ThetaSearch
    from .trail import Bookmark, Trail
    from .tree import Tree
    from .workspace import Workspace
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
