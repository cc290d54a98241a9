"""Answering the routes to one goal: from the cache, a fresh search or the goal's kept tree.

A task takes edits in when it turns to a tree, and then finishes whatever else happens. So it ends
however fast edits come, and `Delivery` judges what its results are still worth.
"""

from math import inf

from .._budget.work import Work
from .._guides.cache import Question
from .._map.costs import DEAREST_PATH
from ..kernels import Branches, Budget, Claim, Result
from ..path import Path, Status
from .route_set import RouteSet
from .trees import KeptTree

_SMALL_MAP = 128 * 128  # a whole tree is cheap, and repairs keep paths steadier
_TREES_A_GOAL = 4  # its own, and those that lead near it


def jumps_beat_trees(routes: RouteSet) -> bool:
    lattice = routes.view.lattice
    return lattice.width * lattice.height > _SMALL_MAP and bool(routes.view.board.suits_jumps())


class GoalSearch:
    def __init__(self, routes: RouteSet, goal_number: int, claim: Claim, budget: Budget) -> None:
        self._routes = routes
        self._searcher, self._view = routes.searcher, routes.view
        self._table, self._delivery = routes.table, routes.delivery
        self._goal_number, self._claim = goal_number, claim
        self._budget = budget
        self._cell = routes.table.goals.cell_of(goal_number)
        self._owner = routes.view, self._cell
        self._goal = routes.view.tile_of(self._cell)
        self._goals = (self._goal,) if self._goal >= 0 else ()
        self._is_crowd = routes.queue.is_crowd(goal_number)
        self._taken: list[KeptTree] = []
        # Ways near the goal are the cheapest only if nothing has opened since this version.
        self._no_way_since: int | None = None

    def run(self) -> Work[None]:
        began = self._view.version
        rows = self._claim.routes.to_list()
        try:
            if not self._is_crowd:
                for route in rows:
                    yield from self._try_without_tree(route)
                rows = self._held(rows)
            if rows and (unreached := (yield from self._from_tree(self._goals, rows))):
                self._no_way_since = began
                yield from self._as_near_as_possible(unreached)
        finally:
            self._put_back_trees(0)

    def _held(self, rows: list[int]) -> list[int]:
        return [route for route in rows if self._table.holds(self._claim, route)]

    def _try_without_tree(self, route: int) -> Work[None]:
        routes, table, budget = self._routes, self._table, self._budget
        if not table.holds(self._claim, route) or self._delivery.refuse(route, budget):
            return
        if not self._view.is_open(self._goal) or route in routes.touched:
            return
        if routes.trees.has(self._owner, self._goals) or routes.queue.was_outrun(route):
            return
        start, version = table.tile_at(route), self._view.version
        is_exact = not table.is_inexact(route)
        if routes.cache.capacity and not table.has_answer(route):
            path = routes.cache.look_up(self._view, self._question(start), is_exact)
            if path:
                result = Result(path._trail, start, version, path.exact, 0, "cache")
                self._delivery.deliver(route, result, budget)
                return
        if jumps_beat_trees(routes) or (
            not is_exact and self._searcher.suits_coarse_grid(start, self._goal)
        ):
            self._searcher.stats.searches += 1
            found = yield from self._searcher.between(start, self._goal, is_exact, budget)
            if table.holds(self._claim, route) and (found.trail or not table.may_be_partial(route)):
                is_first = not table.has_answer(route)
                version = version if version == self._view.version else -1
                result = Result(found.trail, start, version, found.exact, found.expanded)
                self._delivery.deliver(route, result, budget)
                if is_first:
                    self._remember(route)

    def _question(self, start: int) -> Question:
        is_plain = self._view is self._searcher.grid._plain_view
        return self._view.cell_of(start), self._cell, None if is_plain else self._view.walker, False

    def _remember(self, route: int) -> None:
        if self._routes.cache.capacity and not self._table.is_pending(route):
            _, trail, first, is_exact, _, _ = self._table.answer_of(route)
            is_whole = trail and trail.tile_at(trail.length - 1) == self._goal
            if trail and is_whole and trail.cost_from(first) <= DEAREST_PATH:
                path = Path(Status.FOUND, trail, first, is_exact)
                self._routes.cache.store(self._view, self._question(trail.tile_at(first)), path)

    def _from_tree(self, goals: tuple[int, ...], rows: list[int]) -> Work[list[int]]:
        """Return the partial routes that have no way to those goals. The tree stays taken."""
        tree = self._routes.trees.take(self._owner, self._searcher, goals)
        self._taken.append(tree)
        touched = self._routes.touched
        traced = [route for route in rows if route in touched] if touched else []
        tree.kernel.start_log(bool(traced))
        try:
            if self._is_crowd:
                return (yield from self._for_crowd(tree, rows))
            unreached = []
            for route in rows:
                if self._table.holds(self._claim, route):
                    unreached += yield from self._for_one(tree, route)
            return unreached
        finally:
            for route in touched.keys() & traced:
                touched[route] = tree.kernel.logged_tiles()

    def _for_crowd(self, tree: KeptTree, rows: list[int]) -> Work[list[int]]:
        tree.catch_up(self._budget)
        tree.aim_at(None, self._budget)
        branches = Branches(self._delivery, self._claim, tree.kernel, rows)
        yield from self._settle(tree, branches, self._table.tile_at(rows[0]))
        if tree.goals == self._goals:
            self._table.goals.set_crowd_tree(self._goal_number, tree.kernel)
        while not branches.start_agents(self._budget):
            yield None
        return (yield from self._read_off(tree, branches, None))

    def _for_one(self, tree: KeptTree, route: int) -> Work[list[int]]:
        table, budget, before = self._table, self._budget, tree.expanded
        is_first = not table.has_answer(route)
        tree.catch_up(budget, self._no_way_since is None)
        tree.kernel.want_none()
        while not tree.run(budget):
            yield tree.kernel
        if not table.holds(self._claim, route):
            return []
        if not tree.kernel.is_settled(table.tile_at(route)):
            tree.aim_at(table.tile_at(route), budget)
        branches = Branches(self._delivery, self._claim, tree.kernel, [route])
        yield from self._settle(tree, branches, table.tile_at(route))
        if tree.ignored and not branches.unreached:
            yield from self._try_detour(tree, branches, route, before)
            if table.holds(self._claim, route):
                tree.stop_ignoring()
                yield from self._settle(tree, branches, table.tile_at(route))
        unreached = yield from self._read_off(tree, branches, before)
        if is_first:
            self._remember(route)
        return unreached

    def _settle(self, tree: KeptTree, branches: Branches, tile: int) -> Work[None]:
        """Grow the tree to the agents, but not in search of those on other islands."""
        regions, budget = self._searcher.regions, self._budget
        patience = regions.patience(tile, tree.goals, 0) if tile >= 0 else 0
        limit = tree.expanded + patience
        branches.want()
        while tree.expanded < limit:
            if tree.run(budget):
                return
            yield tree.kernel
        yield from regions.refresh(budget)
        while regions.is_current() and not branches.skip_other_islands(regions.islands, budget):
            yield None
        if branches.want():
            while not tree.run(budget):
                yield tree.kernel

    def _try_detour(
        self, tree: KeptTree, branches: Branches, route: int, before: int
    ) -> Work[None]:
        table, start = self._table, self._table.tile_at(route)
        is_ready = table.holds(self._claim, route) and tree.version == self._view.version
        is_ready = is_ready and self._view.is_open(start) and tree.kernel.is_settled(start)
        if is_ready and tree.kernel.cost_of(start) < inf:  # or else it would flood the map
            found = yield from tree.detour(start, self._budget)
            is_answer = found and (found.trail or not table.may_be_partial(route))
            if found and is_answer and table.holds(self._claim, route):
                branches.repaired_version = tree.repaired_version
                source = "repair" if branches.is_repair(route) else "search"
                expanded = tree.expanded - before
                result = Result(found.trail, start, tree.version, True, expanded, source)
                self._delivery.deliver(route, result, self._budget)

    def _read_off(self, tree: KeptTree, branches: Branches, before: int | None) -> Work[list[int]]:
        """`before` is the tree's count of expansions when work on this one route began."""
        budget, since = self._budget, self._no_way_since
        branches.repaired_version = tree.repaired_version
        while True:
            is_proof = since is None or self._view.journal.last_opening <= since
            branches.version = tree.version if is_proof else -1
            branches.expanded = 0 if before is None else tree.expanded - before
            if branches.answer(budget):
                unreached: list[int] = branches.unreached
                return unreached
            if budget.left <= 0:
                yield None
            else:
                while not tree.run(budget):
                    yield tree.kernel

    def _as_near_as_possible(self, rows: list[int]) -> Work[None]:
        """Try the tiles nearest the goal on a route's island, and then the next nearest.

        Only one-way steps can make the first try fail. What leads to tiles out of reach is out of
        reach too, so each tree that fails rules out all its tiles, such as a whole one-way room.
        """
        searcher, regions, budget = self._searcher, self._searcher.regions, self._budget
        while rows := self._held(rows):
            yield from regions.refresh(budget)
            route, revision = rows[0], regions.pieces.revision
            if not self._table.holds(self._claim, route):
                continue
            start = self._table.tile_at(route)
            if len(self._taken) == _TREES_A_GOAL:
                goals = yield from searcher.nearest_by_flood(start, self._cell, budget)
                yield from self._from_tree(goals, [rows.pop(0)])
            else:
                failed = [tree.kernel for tree in self._taken if tree.is_exhausted()]
                goals = yield from searcher.nearest_on_island(start, self._cell, failed, budget)
                if revision != regions.pieces.revision:
                    self._no_way_since = -1
                rows = yield from self._from_tree(goals, rows)
            if route not in rows:
                self._put_back_trees(1)

    def _put_back_trees(self, keep: int) -> None:
        while len(self._taken) > keep:
            self._routes.trees.put_back(self._owner, self._taken.pop(), _TREES_A_GOAL)
