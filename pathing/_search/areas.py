"""Questions about an area, rather than for a path."""

from .._map.cells import Cell
from .._map.costs import within_limit
from ..kernels import Budget, Flood
from .searcher import Searcher

_CELLS_BETWEEN_LOOKS = 50_000  # at Ctrl-C


def costs_within(searcher: Searcher, start: Cell, max_cost: float) -> dict[Cell, float]:
    view = searcher.view
    tile = view.tile_of(start)
    if not view.is_open(tile):
        return {}
    space = searcher.spaces.take()
    try:
        # A little over, so that rounding loses no cell at the very limit.
        flood = Flood(searcher.board, space, tile, max_cost * (1 + 2e-7))
        flood.start_log(True)
        flood.run(Budget())
        searcher.stats.searches += 1
        searcher.stats.expanded += flood.expanded
        log = flood.log
        assert log is not None
        costs = flood.true_costs(log)
    finally:
        searcher.spaces.give_back(space)
    within_limit(costs.max())
    cells: dict[Cell, float] = {}
    for first in range(0, log.size, _CELLS_BETWEEN_LOOKS):
        part = costs[first : first + _CELLS_BETWEEN_LOOKS].tolist()
        cells.update(zip(flood.logged_cells(first, len(part)), part, strict=True))
    return cells
