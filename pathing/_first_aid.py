"""Quick stopgaps for agents that stand still while edits keep their convoy's turn far off."""

from collections import OrderedDict

from ._delivery import Answer, offer_stopgap
from ._work import Work, resume
from .kernels import Budget
from .path import Status
from .route import Route

_PATIENCE = 3  # frames; an exact answer that comes this soon is worth the wait


class FirstAid:
    def __init__(self) -> None:
        self.frame = 0
        self._stalled: OrderedDict[Route, int] = OrderedDict()  # since which frame
        self._work: Work[None] | None = None

    def note_stall(self, route: Route) -> None:
        self._stalled.setdefault(route, self.frame)

    def forget(self, route: Route) -> None:
        self._stalled.pop(route, None)

    def is_wanted(self) -> bool:
        return self._work is not None or self._has_overdue()

    def _has_overdue(self) -> bool:
        return bool(self._stalled) and self.frame - next(iter(self._stalled.values())) > _PATIENCE

    def run(self, budget: Budget) -> None:
        work, self._work = self._work or self._help_all(budget), None
        if not resume(work):
            self._work = work

    def _help_all(self, budget: Budget) -> Work[None]:
        while self._has_overdue():
            route, _ = self._stalled.popitem(last=False)
            yield from _help(route, budget)
            budget.left -= 8
            if budget.left <= 0:
                yield


def _help(route: Route, budget: Budget) -> Work[None]:
    convoy, start = route._convoy, route._mark.tile
    if convoy is None or not _is_stalled(route):
        return
    tree = convoy.scheduler.trees.peek(convoy.atlas, (convoy.view.tile_of(convoy.goal),))
    if tree is None or tree.version == convoy.view.version:
        return
    trail, _, expanded = yield from tree.rough_way(start, budget)
    if trail and route._convoy is convoy and route._mark.tile == start and _is_stalled(route):
        answer = Answer(Status.FOUND, tree.version, trail, 0, False, expanded, "repair")
        offer_stopgap(convoy, route, answer, budget)


def _is_stalled(route: Route) -> bool:
    view, mark = route._view, route._mark
    return route.pending and view.is_open(mark.tile) and mark.next_cell(view.board) is None
