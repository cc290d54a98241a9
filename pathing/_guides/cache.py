"""Recent answers. Each is checked against the journal when next asked for, never before."""

from collections import OrderedDict
from typing import TypeAlias

from .._budget.stats import Stats
from .._map.cells import Cell
from .._map.view import View
from ..kernels import Budget
from ..path import Path, Status
from ..walker import Walker

Question: TypeAlias = tuple[Cell, Cell, Walker | None, bool]  # start, goal, walker, partial


class Entry:
    __slots__ = ("exact", "path", "version", "view")

    def __init__(self, view: View, path: Path) -> None:
        self.view = view
        self.version = view.version
        self.exact = path._exact
        self.path = Path(path._status, path._trail, path._first, path._exact, 0, "cache")


class Cache:
    def __init__(self, capacity: int, stats: Stats) -> None:
        self._stats = stats
        self.capacity = capacity
        self.entries: OrderedDict[Question, Entry] = OrderedDict()
        self._found_to: dict[tuple[View, Cell], dict[Question, Entry]] = {}

    def look_up(self, view: View, question: Question, exact: bool) -> Path | None:
        """Ask only about ends that `Searcher.refusal` lets pass."""
        entry = self.entries.get(question)
        if entry is not None and (entry.exact or not exact) and self._is_fresh(question, entry):
            self._stats.cache_hits += 1
            return entry.path
        return self._look_up_tail(view, question, exact)

    def _look_up_tail(self, view: View, question: Question, exact: bool) -> Path | None:
        """Any tail of a cheapest path is one too."""
        to_goal = self._found_to.get((view, question[1]))
        if to_goal is None:
            return None
        start = view.tile_of(question[0])
        for other, entry in reversed(to_goal.items()):
            trail = entry.path._trail
            assert trail is not None
            first = trail.position_of(start, entry.path._first)
            usable = first >= 0 and (entry.exact or not exact)
            if usable and self._still_holds(entry, first):
                self.entries.move_to_end(other)
                self._stats.cache_hits += 1
                return Path(Status.FOUND, trail, first, entry.exact, 0, "cache")
        return None

    def _is_fresh(self, question: Question, entry: Entry) -> bool:
        if not self._still_holds(entry, entry.path._first):
            return False
        entry.version = entry.view.version
        self.entries.move_to_end(question)
        return True

    def _still_holds(self, entry: Entry, first: int) -> bool:
        view, path = entry.view, entry.path
        if entry.version == view.version:
            return True
        is_partial = path._status is Status.PARTIAL
        return bool(view.check.still_holds(path._trail, first, is_partial, entry.version, Budget()))

    def store(self, view: View, question: Question, path: Path) -> None:
        if question in self.entries:
            self._drop(question)
        entry = self.entries[question] = Entry(view, path)
        if path._status is Status.FOUND:
            self._found_to.setdefault((view, question[1]), {})[question] = entry
        if len(self.entries) > self.capacity:
            self._drop(next(iter(self.entries)))

    def forget(self, view: View) -> None:
        for question in [key for key, entry in self.entries.items() if entry.view is view]:
            self._drop(question)

    def _drop(self, question: Question) -> None:
        entry = self.entries.pop(question)
        if entry.path._status is Status.FOUND:
            to_goal = self._found_to[entry.view, question[1]]
            del to_goal[question]
            if not to_goal:
                del self._found_to[entry.view, question[1]]
