"""Search trees that outlive their first answer, and the bounded pool that routes draw them from."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from ._atlas import Atlas, Outcome
from ._map.view import Bounds
from ._work import Work, Workspaces
from .kernels import Budget, DetourSearch, Estimate, Hindsight, Ranking, Search, Tree, Workspace

_MOST_IGNORED = 256  # edits
_HASTE = 1.25  # the heuristic's weight, for a rough way
_MOST_ROUGH_STEPS = 20_000


class KeptTree:
    """A kernel tree, told of each edit, with an estimate that stays a lower bound.

    It may ignore edits that only made tiles dearer. Its costs are then mere lower bounds and its
    branches are not to be walked, but `detour` finds paths with them.
    """

    def __init__(self, atlas: Atlas, goals: tuple[int, ...], space: Workspace) -> None:
        self.atlas = atlas
        self.goals = goals
        self.space = space
        self.owners: set[object] = set()
        self.is_busy = 0  # paused work depends on it
        self._plant()

    def _plant(self) -> None:
        self.kernel = Tree(self.atlas.board, self.space, list(self.goals))
        self.version = self.planted_version = self.atlas.view.version
        self._target: int | None = None
        self._basis: object = None
        self.ignored: dict[Bounds, None] = {}
        self._detour_work = 0
        self.atlas.stats.searches += 1

    def catch_up(self, budget: Budget, may_ignore: bool = False) -> None:
        view = self.atlas.view
        if self.version != view.version:
            changes = view.changes_since(self.version)
            if changes is None:
                return self._plant()
            for changed, gained in changes:
                if gained:
                    self.kernel.absorb(*changed, True)
                else:
                    self.ignored[changed] = None
            budget.left -= 4 * len(changes)
            self.version = view.version
        # Once detours have cost as much as the tree did, a true repair is the better buy.
        is_worn = self._detour_work > self.kernel.expanded or len(self.ignored) > _MOST_IGNORED
        if is_worn or not may_ignore or len(self.goals) > 1:
            self.stop_ignoring()
        if self._target is not None and self._basis != self._current_basis(budget):
            self._aim(self._target, budget)

    def has_branch_from(self, tile: int) -> bool:
        """Whether a cheapest path from a tile can be read off with no further work."""
        is_ready = self.version == self.atlas.view.version and not self.ignored
        if not is_ready or self._target is not None or not self.kernel.is_settled(tile):
            return False
        return bool(self.kernel.cost_of(tile) < inf)

    def stop_ignoring(self) -> None:
        for changed in self.ignored:
            self.kernel.absorb(*changed, False)
        self.ignored.clear()
        self._detour_work = 0

    def detour(self, start: int, budget: Budget) -> Work[Outcome | None]:
        """Search from a tile, guided by the mended tree. None if it or the map then changes."""
        basis = self.version, self.space.stamp
        with self._search_from(start, 1, budget) as search:
            search.log = self.kernel.log
            # One wall seldom cuts a goal off, so the islands can wait.
            patience = self.atlas.regions.patience(start, self.goals, 0) + self.kernel.expanded
            for _ in self.atlas.run_unless_apart(search, start, self.goals, patience, budget):
                yield
                if basis != (self.atlas.view.version, self.space.stamp):
                    return None
            self._detour_work += search.expanded
            return Outcome.of(search)

    def rough_way(self, start: int, budget: Budget) -> Work[Outcome]:
        """A path that may not be the cheapest, if even a stale tree leads quickly to one."""
        if self.kernel.cost_of(start) == inf:
            return Outcome(None)
        with self._search_from(start, _HASTE, budget) as search:
            while not search.run(budget) and search.expanded < _MOST_ROUGH_STEPS:
                yield
            return Outcome.of(search)

    @contextmanager
    def _search_from(self, start: int, weight: float, budget: Budget) -> Iterator[Search]:
        atlas, (goal,) = self.atlas, self.goals
        estimate = Estimate()  # not the workspace's, which the search would load ahead
        ranking = Ranking(Hindsight(estimate, self.kernel), weight, "low-h", False)
        if weight > 1:  # in haste, bringing the tables up to date would cost more than it saves
            estimate.aim(atlas.board, goal, False)
            ranking.never_reopen()
        else:
            atlas.aim(estimate, (start, goal), False, budget)
        space = atlas.spaces.take()
        search = DetourSearch(self.kernel, space)
        try:
            search.begin(start, goal, ranking)
            yield search
        finally:
            atlas.stats.expanded += search.expanded
            atlas.spaces.give_back(space)

    def _current_basis(self, budget: Budget) -> object:
        """All that the estimate rests on."""
        atlas = self.atlas
        tables = atlas.waypoints and atlas.waypoints.usable(budget) and atlas.waypoints.revision
        return atlas.board.census.cheapest(), atlas.view.last_link_edit, tables

    def aim_at(self, tile: int | None, budget: Budget) -> None:
        """Grow towards a tile, or with None evenly, which suits a crowd."""
        if tile != self._target:
            self._aim(tile, budget)

    def _aim(self, tile: int | None, budget: Budget) -> None:
        self._target = tile
        if tile is None:
            self.space.estimate.switch_off()
        else:
            self._basis = self._current_basis(budget)
            self.atlas.aim(self.space.estimate, (self.goals[0], tile), True, budget)
        self.kernel.rekey()

    def grow_to(self, tile: int, budget: Budget) -> bool:
        """Settle a tile, or with a negative one all of them."""
        kernel = self.kernel
        kernel.wanted = tile
        before = kernel.expanded
        done = kernel.run(budget)
        self.atlas.stats.expanded += kernel.expanded - before
        return done


class TreePool:
    def __init__(self, spaces: Workspaces) -> None:
        self._spaces = spaces
        self._trees: dict[tuple[Atlas, tuple[int, ...]], KeptTree] = {}  # least recently used first

    def has_room(self) -> bool:
        return len(self._trees) < self._spaces.most_trees

    def peek(self, atlas: Atlas, goals: tuple[int, ...]) -> KeptTree | None:
        return self._trees.get((atlas, goals))

    def claim(self, atlas: Atlas, goals: tuple[int, ...], owner: object) -> KeptTree:
        tree = self._trees.pop((atlas, goals), None)
        if tree is None:
            while not self.has_room() and (idle := self._least_used_idle()):
                self._drop(idle)
            tree = KeptTree(atlas, goals, self._spaces.take())
        self._trees[atlas, goals] = tree
        tree.owners.add(owner)
        return tree

    def release(self, atlas: Atlas, goals: tuple[int, ...], owner: object) -> None:
        if tree := self.peek(atlas, goals):
            tree.owners.discard(owner)
            if not tree.owners and not tree.is_busy:
                self._drop(tree)

    def _least_used_idle(self) -> KeptTree | None:
        return next((tree for tree in self._trees.values() if not tree.is_busy), None)

    def _drop(self, tree: KeptTree) -> None:
        del self._trees[tree.atlas, tree.goals]
        self._spaces.give_back(tree.space)
