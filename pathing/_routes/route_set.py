"""One walker's routes, and all that their tasks share."""

from collections.abc import Callable

from .._guides.cache import Cache
from .._search.searcher import Searcher
from ..kernels import Delivery, RouteQueue, RouteTable
from .trees import TreePool


class RouteSet:
    """A route is known by its row in `table`, which alone changes its state."""

    def __init__(self, searcher: Searcher, trees: TreePool, cache: Cache) -> None:
        self.searcher = searcher
        self.view = searcher.view
        self.trees = trees
        self.cache = cache
        self.table = RouteTable(searcher.board)
        self.queue = RouteQueue(self.table)
        self.delivery = Delivery(self.table, searcher.stats)
        self.callbacks: dict[int, Callable[[], object]] = {}
        self.touched: dict[int, list[int]] = {}  # for the traced ones

    def remove(self, route: int) -> None:
        self.table.remove(route)
        self.callbacks.pop(route, None)
        self.touched.pop(route, None)

    def drop_unwanted_trees(self) -> None:
        abandoned = self.table.goals.abandoned
        while abandoned:
            self.trees.drop_all_of((self.view, abandoned.pop()))
