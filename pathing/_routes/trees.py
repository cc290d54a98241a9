"""Search trees that outlive their first answer, and the bounded pool that routes draw them from."""

from collections.abc import Hashable

from .._budget.memory import Workspaces
from .._budget.work import Work
from .._map.view import Bounds
from .._search.searcher import Outcome, Searcher
from ..kernels import Budget, DetourSearch, Estimate, Ranking, Tree, TreeGuide, Workspace

_MOST_IGNORED = 256  # edits


class KeptTree:
    """A kernel tree, told of each edit, with an estimate that stays a lower bound.

    It may ignore edits that only made tiles dearer. Its costs are then mere lower bounds and its
    branches are not to be walked, but `detour` finds paths with them.
    """

    def __init__(self, searcher: Searcher, goals: tuple[int, ...], space: Workspace) -> None:
        self.searcher = searcher
        self.goals = goals
        self.space = space
        self.kernel = Tree(searcher.board, space, list(goals))
        self.expanded = 0  # by its own growth and by detours
        self._counted = 0  # of the kernel's expansions, in the finder's totals
        self._plant()

    def _plant(self) -> None:
        self.version = self._planted_version = self.searcher.view.version
        self._target: int | None = None
        self._basis: object = None
        self.ignored: dict[Bounds, None] = {}
        self._detour_work = 0
        self.searcher.stats.searches += 1

    @property
    def repaired_version(self) -> int:
        """Negative if it has met no edit."""
        return self.version if self.version > self._planted_version else -1

    def catch_up(self, budget: Budget, may_ignore: bool = False) -> None:
        view = self.searcher.view
        changes = view.changes_since(self.version)
        if changes is None or self.kernel.has_failed:
            self.space.estimate.switch_off()
            self.kernel.start_over()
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

    def stop_ignoring(self) -> None:
        for changed in self.ignored:
            self.kernel.absorb(*changed, False)
        self.ignored.clear()
        self._detour_work = 0

    def is_exhausted(self) -> bool:
        """Whether it has reached just the tiles that lead to its goals."""
        return not self.ignored and self.kernel.is_settled(-1)

    def run(self, budget: Budget) -> bool:
        """Mend it, and settle the tiles that the kernel wants."""
        is_done: bool = self.kernel.run(budget)
        self._count(self.kernel.expanded - self._counted)
        self._counted = self.kernel.expanded
        return is_done

    def _count(self, expanded: int) -> None:
        self.expanded += expanded
        self.searcher.stats.expanded += expanded

    def detour(self, start: int, budget: Budget) -> Work[Outcome | None]:
        """Search from a settled tile, guided by the tree. None if map or tables then change."""
        searcher, (goal,) = self.searcher, self.goals
        estimate = Estimate()  # not the workspace's, which the search would load ahead
        searcher.aim(estimate, (start, goal), False, budget)
        space = searcher.spaces.take()
        search = DetourSearch(self.kernel, space)
        try:
            search.begin(start, goal, Ranking(TreeGuide(estimate, self.kernel), 1, "low-h", False))
            search.log = self.kernel.log
            # One wall seldom cuts a goal off, so the islands can wait.
            patience = searcher.regions.patience(start, self.goals, 0) + self.kernel.expanded
            for job in searcher.run_unless_apart(search, start, self.goals, patience, budget):
                yield job
                if self.version != searcher.view.version:
                    return None
            self._detour_work += search.expanded
            return None if search.is_void() else Outcome.of(search)
        finally:
            self._count(search.expanded)
            searcher.spaces.give_back(space)

    def _current_basis(self, budget: Budget) -> object:
        """All that the estimate rests on."""
        searcher, waypoints = self.searcher, self.searcher.waypoints
        tables = waypoints and waypoints.usable(budget) and waypoints.revision
        return searcher.board.census.cheapest(), searcher.view.journal.last_link_edit, tables

    def aim_at(self, tile: int | None, budget: Budget) -> None:
        """Grow towards a tile, or with None evenly, which suits a crowd."""
        if tile != self._target and self.goals:
            self._aim(tile, budget)

    def _aim(self, tile: int | None, budget: Budget) -> None:
        self._target = tile
        if tile is None:
            self.space.estimate.switch_off()
        else:
            self._basis = self._current_basis(budget)
            self.searcher.aim(self.space.estimate, (self.goals[0], tile), True, budget)
        self.kernel.rekey()


class TreePool:
    """Each owner has trees of its own. One that is taken out is never dropped."""

    def __init__(self, spaces: Workspaces) -> None:
        self._spaces = spaces
        self._idle: dict[KeptTree, Hashable] = {}  # least recently used first
        self._by_owner: dict[Hashable, dict[tuple[int, ...], KeptTree]] = {}
        self._taken = 0

    def has(self, owner: Hashable, goals: tuple[int, ...]) -> bool:
        return goals in self._by_owner.get(owner, ())

    def take(self, owner: Hashable, searcher: Searcher, goals: tuple[int, ...]) -> KeptTree:
        if not self.has(owner, goals):
            return KeptTree(searcher, goals, self.take_space())
        self._taken += 1
        return self._remove(self._by_owner[owner][goals])

    def put_back(self, owner: Hashable, tree: KeptTree, most: int) -> None:
        """The owner keeps at most that many."""
        self._taken -= 1
        if self.has(owner, tree.goals):
            self._drop(self._by_owner[owner][tree.goals])
        self._idle[tree] = owner
        owned = self._by_owner.setdefault(owner, {})
        owned[tree.goals] = tree
        if len(owned) > most:
            self._drop(next(iter(owned.values())))

    def take_space(self) -> Workspace:
        """Memory that counts as a tree's."""
        while self._idle and len(self._idle) + self._taken >= self._spaces.most_trees:
            self._drop(next(iter(self._idle)))
        space = self._spaces.take()
        self._taken += 1
        return space

    def give_back_space(self, space: Workspace) -> None:
        self._taken -= 1
        self._spaces.give_back(space)

    def drop_all_of(self, owner: Hashable) -> None:
        for tree in list(self._by_owner.get(owner, {}).values()):
            self._drop(tree)

    def _drop(self, tree: KeptTree) -> None:
        self._spaces.give_back(self._remove(tree).space)

    def _remove(self, tree: KeptTree) -> KeptTree:
        owner = self._idle.pop(tree)
        del self._by_owner[owner][tree.goals]
        if not self._by_owner[owner]:
            del self._by_owner[owner]
        return tree
