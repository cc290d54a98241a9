"""The tree behind a flow field, and the work of growing it."""

import weakref

from .._budget.work import Work
from .._map.cells import OFF_MAP
from .._search.searcher import Searcher
from ..kernels import Budget
from .trees import KeptTree


class FieldTree:
    def __init__(self, searcher: Searcher, goals: tuple[int, ...], field: object) -> None:
        self.view = searcher.view
        self.field = weakref.ref(field)
        self.was_whole = False
        space = searcher.spaces.take()
        weakref.finalize(self, searcher.spaces.give_back, space)
        self._tree = KeptTree(searcher, goals, space)
        self.kernel = self._tree.kernel

    def is_settled(self, tile: int = OFF_MAP) -> bool:
        """Whether the tile's cost is known, or by default every tile's."""
        return self._tree.version == self.view.version and self.kernel.is_settled(tile)

    def settle(self, budget: Budget, tile: int = OFF_MAP) -> bool:
        if not self.view.build(budget):
            return False
        self._tree.catch_up(budget)
        self.kernel.want(tile)
        try:
            return self._tree.run(budget)
        finally:
            self.kernel.want(OFF_MAP)  # for a worker that has the tree as its job

    def grow(self, budget: Budget) -> Work[None]:
        while self.field() is not None and not self.settle(budget):
            yield self.kernel if self.view.is_built else None
        self.was_whole = True
