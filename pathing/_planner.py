"""Working out one route's answer: from what it has, the cache, a fresh search or a kept tree.

A search may be paused while the map changes under it. A tree takes such edits in and carries on.
But if they keep coming it must finish regardless, and its result is then only a stopgap.
"""

from math import inf
from typing import TYPE_CHECKING

from ._delivery import Answer, confirm, deliver
from ._map.costs import DEAREST_PATH
from ._trees import KeptTree
from ._work import Work, counting
from .kernels import Bookmark, Budget
from .path import Status
from .route import Route

if TYPE_CHECKING:
    from ._convoy import Convoy

_CROWD = 12  # routes; past this many, one even search beats aiming at each in turn
_SMALL_MAP = 128 * 128  # a whole tree is cheap, and repairs keep paths steadier
_FEW = 3  # routes; up to this many, or to _FEW_CHASERS, fresh fast searches beat a tree
_FEW_CHASERS = 64
_CATCH_UPS = 9  # times that one turn takes edits in, before it finishes regardless
_CROWD_CATCH_UPS = 2  # each can cost most of a tree
_KEPT_DETOURS = 4  # trees that lead near a goal that cannot be reached


class Planner:
    def __init__(self, convoy: "Convoy") -> None:
        self._convoy = convoy
        self._atlas = atlas = convoy.atlas
        self._view = atlas.view
        self._exact = convoy.exact
        self._goal = atlas.view.tile_of(convoy.goal)
        self._goals = (self._goal,)
        self._trees = convoy.scheduler.trees
        self._detours: dict[tuple[int, ...], None] = {}
        self._nearest: tuple[object, tuple[int, ...]] = None, ()
        self.catch_ups_left = self._turn_version = 0
        self._traced: dict[Route, KeptTree] = {}

    def close(self) -> None:
        for goals in (self._goals, *self._detours):
            self._trees.release(self._atlas, goals, self)

    def begin_turn(self) -> None:
        self.catch_ups_left = _CROWD_CATCH_UPS if self._is_crowd() else _CATCH_UPS
        self._turn_version = self._view.version

    def end_turn(self) -> None:
        for route, tree in list(self._traced.items()):
            route._touched = tree.kernel.logged_tiles()
            if route._convoy is not self._convoy:
                del self._traced[route]
                tree.kernel.start_log(False)
        for tree in self._traced.values():
            tree.kernel.start_log(True)

    def skip_confirmed(self, marks: list[Bookmark], position: int, budget: Budget) -> int:
        """Pass over routes that the goal's tree shows to be right since the turn began."""
        tree = self._trees.peek(self._atlas, self._goals)
        if tree is None:
            return position
        if tree.version < self._turn_version or position == 0:
            self._catch_up(tree, not self._is_crowd(), budget)
        if tree.ignored:
            return position
        tree.kernel.mend(budget)
        return tree.kernel.skip_confirmed(marks, position, budget)

    def plan(self, route: Route, budget: Budget) -> Work[None]:
        atlas, mark = self._atlas, route._mark
        if self._refuse(route):
            return
        is_crowd = self._is_crowd()
        tree = self._trees.peek(atlas, self._goals)
        if is_crowd and tree and not route._is_traced and tree.has_branch_from(mark.tile):
            return deliver(self._convoy, route, _branch_of(tree, route, budget), budget)
        if not (tree and is_crowd and route._status is Status.FOUND) and self._still_holds(
            route, budget
        ):
            return confirm(self._convoy, route, self._view.version)
        answer: Answer | None = None
        if tree is None and not is_crowd:
            answer = self._from_cache(route, budget)
        if answer is None and self._view.is_open(self._goal):
            if tree is None and self._prefers_fresh_search(route):
                answer = yield from self._search_afresh(route, budget)
                if answer is None:
                    return self._convoy.ask(route)
            else:
                answer = yield from self._from_tree(route, self._goals, budget)
        if route._allows_partial and (answer is None or answer.trail is None):
            answer = yield from self._as_near_as_possible(route, answer, budget)
        if answer and not self._refuse(route):
            deliver(self._convoy, route, answer, budget)
            if mark.trail and not is_crowd and not route._has_chased:
                self._remember(route, answer)

    def warm_up(self, route: Route, budget: Budget) -> bool:
        """Grow a tree for a route that the cache answered, so that an edit can be repaired."""
        if route._convoy is not self._convoy or route.pending or self._prefers_fresh_search(route):
            return True
        if not (self._trees.peek(self._atlas, self._goals) or self._trees.has_room()):
            return True
        tree = self._trees.claim(self._atlas, self._goals, self)
        tree.catch_up(budget)
        tree.aim_at(route._mark.tile, budget)
        return tree.grow_to(route._mark.tile, budget)

    def _is_crowd(self) -> bool:
        return len(self._convoy.routes) > _CROWD

    def _catch_up(self, tree: KeptTree, may_ignore: bool, budget: Budget) -> None:
        if tree.version == self._view.version:
            tree.catch_up(budget, may_ignore)
        elif self.catch_ups_left or tree.version < self._turn_version:
            self.catch_ups_left = max(self.catch_ups_left - 1, 0)
            tree.catch_up(budget, may_ignore)

    def _refuse(self, route: Route) -> bool:
        refusal = self._atlas.refusal(route._mark.tile, self._goal, route._allows_partial)
        if refusal:
            deliver(self._convoy, route, Answer(refusal, self._view.version), Budget())
        return refusal is not None

    def _still_holds(self, route: Route, budget: Budget) -> bool:
        if route in self._convoy.unanswered or (self._exact and not route._exact):
            return False
        mark = route._mark
        since = max(route._version, self._convoy.version)
        budget.left -= 2 * (self._view.version - since) + (
            mark.trail.length >> 3 if mark.trail else 0
        )
        return self._atlas.still_holds(route._status, mark.trail, mark.position, since)

    def _from_cache(self, route: Route, budget: Budget) -> Answer | None:
        scheduler = self._convoy.scheduler
        if not scheduler.cache.capacity or route._is_traced or route._status is not Status.PENDING:
            return None
        question = route._position, self._convoy.goal, route._walker, False
        path = scheduler.cache.look_up(self._atlas, question, self._exact)
        if not path:
            return None
        scheduler.cold[route] = None
        return Answer(
            Status.FOUND, self._view.version, path._trail, path._first, path.exact, 0, "cache"
        )

    def _remember(self, route: Route, answer: Answer) -> None:
        cache = self._convoy.scheduler.cache
        if cache.capacity and answer.source != "cache" and route._status is Status.FOUND:
            mark = route._mark
            assert mark.trail is not None
            if not route.pending and mark.trail.cost_from(mark.position) <= DEAREST_PATH:
                cache.store(
                    self._atlas, (route._position, route._goal, route._walker, False), route.path
                )

    def _prefers_fresh_search(self, route: Route) -> bool:
        lattice = self._view.lattice
        if route._is_traced or route._misses >= 2:
            return False
        few = _FEW_CHASERS if route._has_chased else _FEW
        if self._atlas.obstacle_to_jumping() is None:
            return len(self._convoy.routes) <= few and lattice.width * lattice.height > _SMALL_MAP
        is_far = not self._exact and self._atlas.suits_coarse_grid(route._mark.tile, self._goal)
        return is_far and not self._is_crowd()

    def _search_afresh(self, route: Route, budget: Budget) -> Work[Answer | None]:
        """None if the result is of no use, since the agent or the map has moved on."""
        version, start = self._view.version, route._mark.tile
        self._atlas.stats.searches += 1
        trail, exact, expanded = yield from self._atlas.between(
            start, self._goal, self._exact, budget
        )
        first = trail.position_of(route._mark.tile, 0) if trail else 0
        overtaken = version != self._view.version
        if first < 0 or (trail is None and (overtaken or route._mark.tile != start)):
            route._misses += 1
            return None
        route._misses = route._misses + 1 if overtaken and self._exact else 0
        status = Status.FOUND if trail else Status.UNREACHABLE
        return Answer(status, version, trail, first, exact and not overtaken, expanded)

    def _from_tree(self, route: Route, goals: tuple[int, ...], budget: Budget) -> Work[Answer]:
        atlas, mark = self._atlas, route._mark
        regions = atlas.regions
        if self._trees.peek(atlas, goals) is None and regions.patience(mark.tile, goals, 0) == 0:
            yield from regions.refresh(budget)
        if mark.tile < 0 or (regions.is_current() and regions.seem_apart(mark.tile, goals)):
            return Answer(Status.UNREACHABLE, self._view.version)
        tree = self._trees.claim(atlas, goals, self)
        if route._is_traced:
            self._traced[route] = tree
            if tree.kernel.log is None:
                tree.kernel.start_log(True)
        tree.is_busy += 1
        try:
            answer, expanded = yield from counting(self._read_off(tree, route, budget), atlas.stats)
        finally:
            tree.is_busy -= 1
        return answer._replace(expanded=expanded, source=_source(tree, route))

    def _read_off(self, tree: KeptTree, route: Route, budget: Budget) -> Work[Answer]:
        mark = route._mark
        yield from self._settle(tree, mark, not self._is_crowd(), budget)
        if tree.ignored and self._view.is_open(mark.tile) and tree.kernel.is_settled(mark.tile):
            start, version = mark.tile, tree.version
            if version == self._view.version and (found := (yield from tree.detour(start, budget))):
                if found.trail and (first := found.trail.position_of(mark.tile, 0)) >= 0:
                    return Answer(Status.FOUND, version, found.trail, first)
                if mark.tile == start:
                    return Answer(Status.UNREACHABLE, version)
            yield from self._settle(tree, mark, False, budget)
        if not self._view.is_open(mark.tile) or not tree.kernel.is_settled(mark.tile):
            return Answer(Status.UNREACHABLE, self._view.version)
        return _branch_of(tree, route, budget)

    def _settle(
        self, tree: KeptTree, mark: Bookmark, may_ignore: bool, budget: Budget
    ) -> Work[None]:
        """Grow the tree to wherever the agent is. Stops short if it is off the goals' islands."""
        regions, view = self._atlas.regions, self._view
        is_aimed = False
        patience: float | None = None
        while view.is_open(mark.tile):
            self._catch_up(tree, may_ignore, budget)
            if not may_ignore:
                tree.stop_ignoring()
            if tree.kernel.mend(budget):
                if tree.kernel.is_settled(mark.tile):
                    return
                if not is_aimed:
                    tree.aim_at(None if self._is_crowd() else mark.tile, budget)
                    is_aimed = True
                if patience is None:
                    patience = regions.patience(mark.tile, tree.goals, 0)
                if patience <= 0:
                    patience = inf
                    yield from regions.refresh(budget)
                    if mark.tile < 0 or (
                        regions.is_current() and regions.seem_apart(mark.tile, tree.goals)
                    ):
                        return
                    continue
                before = budget.left
                if tree.grow_to(mark.tile, budget):
                    return
                patience -= before - budget.left
            yield

    def _as_near_as_possible(
        self, route: Route, failure: Answer | None, budget: Budget
    ) -> Work[Answer]:
        atlas, mark = self._atlas, route._mark
        version = failure.version if failure else self._view.version
        answer = Answer(Status.UNREACHABLE, version)
        for by_flood in (False, True):
            # A flood costs the whole island, and only one-way steps can make it find anything new.
            is_futile = answer.version != self._view.version or not atlas.grid._one_way_count
            if not self._view.is_open(mark.tile) or (by_flood and is_futile):
                break
            start = mark.tile
            key = (self._view.version, atlas.regions.islands.island_of(start))
            if by_flood or key != self._nearest[0] or not atlas.regions.is_current():
                goals = yield from atlas.nearest_reachable(
                    start, self._convoy.goal, by_flood, budget
                )
                if not by_flood and key[0] == self._view.version:
                    self._nearest = (key[0], atlas.regions.islands.island_of(start)), goals
            else:
                goals = self._nearest[1]
            if goals and mark.tile >= 0:
                self._keep_detour(goals)
                answer = yield from self._from_tree(route, goals, budget)
            # An agent put down elsewhere meanwhile may have other tiles within reach.
            version = min(version, answer.version) if mark.tile == start else -1
            if answer.trail:
                ends_at_goal = answer.trail.tile_at(answer.trail.length - 1) == self._goal
                status = Status.FOUND if ends_at_goal else Status.PARTIAL
                return answer._replace(status=status, version=version)
        return answer._replace(version=-1)

    def _keep_detour(self, goals: tuple[int, ...]) -> None:
        self._detours[goals] = None
        if len(self._detours) > _KEPT_DETOURS:
            oldest = next(iter(self._detours))
            del self._detours[oldest]
            self._trees.release(self._atlas, oldest, self)


def _branch_of(tree: KeptTree, route: Route, budget: Budget) -> Answer:
    """The answer from a settled tile of a tree that ignores nothing."""
    kernel, mark, source = tree.kernel, route._mark, _source(tree, route)
    if route._status is Status.FOUND and route._exact and kernel.confirms(mark, budget):
        return Answer(Status.FOUND, tree.version, mark.trail, mark.position, True, 0, source)
    trail = kernel.trail_from(mark.tile)
    status = Status.FOUND if trail else Status.UNREACHABLE
    return Answer(status, tree.version, trail, 0, True, 0, source, kernel)


def _source(tree: KeptTree, route: Route) -> str:
    has_repaired = tree.version > max(tree.planted_version, route._requested_version)
    return "repair" if has_repaired or route._mark.tree_number == tree.kernel.number else "search"
