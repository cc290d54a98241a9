"""Questions about an area, rather than for a path."""

from ._atlas import Atlas
from ._map.cells import OFF_MAP, Cell
from ._map.costs import within_limit
from ._work import finish
from .kernels import Budget, Estimate, Guide, Ranking, Search


def costs_within(atlas: Atlas, start: Cell, max_cost: float) -> dict[Cell, float]:
    view = atlas.view
    tile = view.tile_of(start)
    if not view.is_open(tile):
        return {}
    space = atlas.spaces.take()
    try:
        flood = Search(atlas.board, space)
        flood.start_log(True)
        flood.flood(tile, max_cost * (1 + 2e-7))  # so that rounding loses no cell at the very limit
        flood.run(Budget())
        atlas.stats.searches += 1
        atlas.stats.expanded += flood.expanded
        costs = flood.logged_costs()
    finally:
        atlas.spaces.give_back(space)
    within_limit(max(costs.values()))
    return dict(zip(map(view.cell_of, costs), costs.values(), strict=True))


def would_cut(atlas: Atlas, wall: Cell, start: Cell, goal: Cell) -> bool:
    view, board = atlas.view, atlas.board
    ends = view.tile_of(start), view.tile_of(goal)
    if atlas.refusal(*ends, False):
        return True
    trail = finish(atlas.between(*ends, True, Budget())).trail
    if trail is None or view.tile_of(wall) == OFF_MAP:
        return trail is None
    # The wall goes up on the board alone and comes down again, so no journal hears of it.
    space = atlas.spaces.take()
    try:
        board.pretend_wall = view.tile_of(wall)
        board.refresh(*wall, *wall)
        if trail.legal_part(board, 0).length == trail.length and board.is_open(ends[0]):
            return False
        if atlas.refusal(*ends, False):
            return True
        search = Search(board, space)
        estimate = Estimate()
        estimate.aim(board, ends[1], False)
        ranking = Ranking(Guide(estimate), 1, "newest", False)
        ranking.be_greedy()
        ranking.never_reopen()
        search.begin(*ends, ranking)
        search.run(Budget())
        return not search.found
    finally:
        board.pretend_wall = OFF_MAP
        board.refresh(*wall, *wall)
        atlas.spaces.give_back(space)
