"""The algorithms that `Pathfinder.search` offers. A new one is its own file, and a row here."""

from typing import Any

from .astar import Search
from .fringe import FringeSearch
from .jump import JumpSearch
from .ranking import Ranking
from .rsr import Rectangles, RectangleSearch
from .skiplinks import SkipLinks, SkipSearch
from .theta import ThetaSearch


class Algorithm:
    """`search` is made from a board, or what `prepare` makes of one, and a workspace.

    `needs` and `exact_on` name features of the grid, without which it cannot run, or is not sure
    to find the cheapest path. `reopens` is None where the heuristic decides.
    """

    def __init__(
        self,
        search: Any,
        prepare: Any = None,
        order: Any = None,
        is_blind: bool = False,
        default_heuristic: str | None = None,
        reopens: Any = None,
        needs: tuple[str, ...] = (),
        exact_on: tuple[str, ...] | None = (),
        is_any_angle: bool = False,
    ) -> None:
        self.search = search
        self.prepare = prepare
        self.order = order
        self.is_blind = is_blind
        self.default_heuristic = default_heuristic
        self.reopens = reopens
        self.needs = needs
        self.exact_on = exact_on
        self.is_any_angle = is_any_angle


ALGORITHM_TABLE = {
    "astar": Algorithm(Search),
    "dijkstra": Algorithm(Search, is_blind=True),
    "bfs": Algorithm(
        Search, order=Ranking.be_breadth_first, is_blind=True, exact_on=("equal-steps", "uniform")
    ),
    "greedy": Algorithm(Search, order=Ranking.be_greedy, reopens=False, exact_on=None),
    "fringe": Algorithm(FringeSearch, reopens=True),
    "jps": Algorithm(JumpSearch, reopens=True, needs=("square8", "plain-steps", "uniform")),
    "rsr": Algorithm(RectangleSearch, prepare=Rectangles, needs=("squares", "plain-steps")),
    "skip-links": Algorithm(SkipSearch, prepare=SkipLinks),
    "theta": Algorithm(
        ThetaSearch, default_heuristic="euclidean", exact_on=None, is_any_angle=True
    ),
}
