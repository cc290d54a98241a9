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
    from .base.estimate import Estimate, WaypointTables
    from .base.ground import Ground
    from .base.job import Budget, Job
    from .base.job_queue import JobQueue, Worker
    from .base.lattice import DIRECTIONS, Lattice
    from .base.overlay import Overlay
    from .base.pages import lazy_zeros
    from .base.trail import Trail, trail_through
    from .base.workspace import Workspace
    from .guides.coarse_graph import CoarseGraph
    from .guides.distances import DistanceTable
    from .guides.islands import Islands
    from .guides.path_check import PathCheck
    from .guides.pieces import Pieces
    from .routes.batch import Batch, ExactBatch
    from .routes.branches import Branches
    from .routes.claim import Claim
    from .routes.delivery import Delivery, Result
    from .routes.early import EarlyBatch
    from .routes.queue import RouteQueue
    from .routes.quick import QuickWays
    from .routes.table import RouteTable
    from .searches.adaptive import DetourSearch, TreeGuide
    from .searches.algorithms import ALGORITHM_TABLE, Algorithm
    from .searches.astar import Search
    from .searches.coarse import CoarseSearch, CorridorSearch, LegSearch
    from .searches.faults import heuristic_faults
    from .searches.flood import Flood
    from .searches.heuristics import CallbackGuide, CoarseGuide, ViaGuide
    from .searches.jump import JumpSearch
    from .searches.nearest import Nearest
    from .searches.piece_search import PieceSearch
    from .searches.ranking import TIE_BREAKS, Guide, Ranking
    from .searches.sight import Sight
    from .searches.smoothing import Smoother
    from .searches.tree import Tree
    from .searches.vantage import Vantage
else:
    from ._compiled import *  # noqa: F403

__all__ = [
    "ALGORITHM_TABLE",
    "DIRECTIONS",
    "TIE_BREAKS",
    "Algorithm",
    "Batch",
    "Board",
    "Branches",
    "Budget",
    "CallbackGuide",
    "Claim",
    "CoarseGraph",
    "CoarseGuide",
    "CoarseSearch",
    "CorridorSearch",
    "Delivery",
    "DetourSearch",
    "DistanceTable",
    "EarlyBatch",
    "Estimate",
    "ExactBatch",
    "Flood",
    "Ground",
    "Guide",
    "Islands",
    "Job",
    "JobQueue",
    "JumpSearch",
    "Lattice",
    "LegSearch",
    "Nearest",
    "Overlay",
    "PathCheck",
    "PieceSearch",
    "Pieces",
    "QuickWays",
    "Ranking",
    "Result",
    "RouteQueue",
    "RouteTable",
    "Search",
    "Sight",
    "Smoother",
    "Trail",
    "Tree",
    "TreeGuide",
    "Vantage",
    "ViaGuide",
    "WaypointTables",
    "Worker",
    "Workspace",
    "compiled",
    "heuristic_faults",
    "lazy_zeros",
    "trail_through",
]
