"""Work on many routes at once, with no Python call for each."""

from collections.abc import Callable

from .._budget.work import Work
from ..kernels import Batch, Budget, Claim, EarlyBatch, ExactBatch, QuickWays
from .route_set import RouteSet

_LIKELY_STEPS = 2000  # for one route of a batch


def review(routes: RouteSet, budget: Budget) -> Work[None]:
    """Hold every answer to the edits made since. A new walker's board is filled in first."""
    while not (routes.view.build(budget) and routes.delivery.review(budget)):
        yield None


def give_quick_ways(routes: RouteSet, budget: Budget) -> Work[None]:
    with routes.searcher.spaces.for_short_searches() as space:
        quick_ways = QuickWays(routes.table, space)
        while not quick_ways.run(budget):
            yield None


def give_early_ways(routes: RouteSet, rows: list[int], budget: Budget) -> Work[None]:
    regions = routes.searcher.regions
    with routes.searcher.spaces.for_short_searches() as space:
        batch = EarlyBatch(regions.piece_search, rows, space)

        def refresh() -> None:
            regions.catch_up_unless_awaited()
            batch.refresh(routes.table)

        yield from _run_batch(routes, batch, refresh, budget)


def search_each(routes: RouteSet, claim: Claim, budget: Budget) -> Work[None]:
    """A search from scratch for each route, for when there are too many to keep a tree each."""
    searcher, regions = routes.searcher, routes.searcher.regions
    if regions.steps_to_refresh() <= claim.held * _LIKELY_STEPS:
        yield from regions.refresh(budget)
    space = routes.trees.take_space()
    try:
        batch = ExactBatch(searcher.board, claim, space)

        def refresh() -> None:
            if searcher.waypoints and (tables := searcher.waypoints.usable(budget)):
                batch.use_tables(tables)
            islands = regions.islands if regions.is_current() else None
            batch.refresh(routes.delivery, islands, budget)

        yield from _run_batch(routes, batch, refresh, budget)
    finally:
        routes.trees.give_back_space(space)


def _run_batch(
    routes: RouteSet, batch: Batch, refresh: Callable[[], None], budget: Budget
) -> Work[None]:
    while not batch.take_results(routes.delivery, budget):
        refresh()
        batch.run(budget)
        if budget.left <= 0:
            yield batch
