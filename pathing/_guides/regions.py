"""A view's pieces, islands and coarse graph: made when first needed, then kept up with edits."""

from functools import cached_property

from .._budget.work import Work
from .._map.view import View
from ..kernels import Budget, CoarseGraph, Islands, Pieces, PieceSearch

_SMALL_MAP = 600 * 600  # labelling it costs less than making its grid did


class Regions:
    def __init__(self, view: View, side: int) -> None:
        self._view = view
        self._version = view.version
        self.has_graph = self._has_labelled = self._is_refreshing = False
        self._waiting = 0  # calls of `refresh` that are under way
        self.pieces = Pieces(view.board, side)
        self.islands = Islands(self.pieces)

    @cached_property
    def graph(self) -> CoarseGraph:
        return CoarseGraph(self.pieces)

    @cached_property
    def piece_search(self) -> PieceSearch:
        return PieceSearch(self.pieces)

    def catch_up(self) -> None:
        view = self._view
        if self._version != view.version:
            changes = view.changes_since(self._version)
            if changes is None:
                self.pieces.forget(0, 0, view.lattice.width - 1, view.lattice.height - 1)
            for changed, _ in changes or ():
                self.pieces.forget(*changed)
            self._version = view.version

    def catch_up_unless_awaited(self) -> None:
        """For those that can do with old pieces: catching up restarts the pass for islands."""
        if not self._waiting:
            self.catch_up()

    def is_current(self) -> bool:
        return self._version == self._view.version and self.islands.is_current()

    def refresh(self, budget: Budget) -> Work[None]:
        """Find the islands. They are not current if an edit lands meanwhile."""
        self.catch_up()
        self._waiting += 1
        try:
            while not self.try_refresh(budget):
                yield self.islands
        finally:
            self._waiting -= 1

    def try_refresh(self, budget: Budget) -> bool:
        """Like `refresh`, a budget at a time; edits do not restart a pass that is under way."""
        if not self._is_refreshing:
            self.catch_up()
        self._is_refreshing = not self.islands.run(budget)
        self._has_labelled |= not self._is_refreshing
        return not self._is_refreshing

    def build_graph(self, budget: Budget) -> bool:
        self.catch_up()
        is_done: bool = self.graph.run(budget)
        self.has_graph |= is_done
        return is_done

    def seem_apart(self, start: int, goals: tuple[int, ...]) -> bool:
        """Whether no goal is on the start's island. Only a hint, unless the islands are current."""
        island_of = self.islands.island_of
        island = island_of(start)
        if len(goals) == 1:
            return bool(island_of(goals[0]) != island)
        return island not in map(island_of, goals)

    def steps_to_refresh(self) -> int:
        pieces = self.pieces
        stale = min(pieces.unlabelled + self._view.version - self._version, pieces.chunks)
        steps: int = pieces.chunks * 2 + stale * pieces.side**2 // 3
        return steps

    def patience(self, start: int, goals: tuple[int, ...], likely_steps: int) -> int:
        """How many steps a search should take before stale islands are worth refreshing.

        Refreshing costs the whole map's chunks, so a short query after an edit must not pay for
        it; but a search that would flood an island should.
        """
        if not self._has_labelled and self._view.lattice.tiles <= _SMALL_MAP:
            return 0
        if self.is_current() or self.seem_apart(start, goals):
            return 0
        steps = self.steps_to_refresh()
        return 0 if steps <= likely_steps else 3 * steps
