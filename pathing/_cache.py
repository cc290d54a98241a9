"""Recent answers. Each is checked against the journal when next asked for, never before."""

from collections import OrderedDict
from typing import TypeAlias

from ._atlas import Atlas
from ._map.cells import Cell
from .path import Path, Status
from .walker import Walker

Question: TypeAlias = tuple[Cell, Cell, Walker | None, bool]  # start, goal, walker, partial


class Entry:
    __slots__ = ("atlas", "exact", "path", "version", "view")

    def __init__(self, atlas: Atlas, path: Path) -> None:
        self.atlas = atlas
        self.view = atlas.view
        self.version = atlas.view.version
        self.exact = path._exact
        self.path = Path(path._status, path._trail, path._first, path._exact, 0, "cache")


class Cache:
    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.entries: OrderedDict[Question, Entry] = OrderedDict()
        self._found_to: dict[tuple[Atlas, Cell], dict[Question, Entry]] = {}

    def look_up(self, atlas: Atlas, question: Question, exact: bool) -> Path | None:
        """Ask only about ends that `Atlas.refusal` lets pass."""
        entry = self.entries.get(question)
        if entry is not None and (entry.exact or not exact) and self._is_fresh(question, entry):
            atlas.stats.cache_hits += 1
            return entry.path
        return self._look_up_tail(atlas, question, exact)

    def _look_up_tail(self, atlas: Atlas, question: Question, exact: bool) -> Path | None:
        """Any tail of a cheapest path is one too."""
        to_goal = self._found_to.get((atlas, question[1]))
        if to_goal is None:
            return None
        start = atlas.view.tile_of(question[0])
        for other, entry in reversed(to_goal.items()):
            trail = entry.path._trail
            assert trail is not None
            first = trail.position_of(start, entry.path._first)
            usable = first >= 0 and (entry.exact or not exact)
            if usable and atlas.still_holds(Status.FOUND, trail, first, entry.version):
                self.entries.move_to_end(other)
                atlas.stats.cache_hits += 1
                return Path(Status.FOUND, trail, first, entry.exact, 0, "cache")
        return None

    def _is_fresh(self, question: Question, entry: Entry) -> bool:
        path = entry.path
        if not entry.atlas.still_holds(path._status, path._trail, path._first, entry.version):
            return False
        entry.version = entry.view.version
        self.entries.move_to_end(question)
        return True

    def store(self, atlas: Atlas, question: Question, path: Path) -> None:
        if question in self.entries:
            self._drop(question)
        entry = self.entries[question] = Entry(atlas, path)
        if path._status is Status.FOUND:
            self._found_to.setdefault((atlas, question[1]), {})[question] = entry
        if len(self.entries) > self.capacity:
            self._drop(next(iter(self.entries)))

    def forget(self, atlas: Atlas) -> None:
        for question in [key for key, entry in self.entries.items() if entry.atlas is atlas]:
            self._drop(question)

    def _drop(self, question: Question) -> None:
        entry = self.entries.pop(question)
        if entry.path._status is Status.FOUND:
            to_goal = self._found_to[entry.atlas, question[1]]
            del to_goal[question]
            if not to_goal:
                del self._found_to[entry.atlas, question[1]]
