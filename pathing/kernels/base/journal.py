"""The latest edits of a board. Whatever rests on the board catches up from here when next used."""

from typing import Any

import cython

from .area import Area
from .native import Flag, Index, Void
from .storage import Stack

JOURNAL_LENGTH = cython.declare(Index, 1024)  # whoever falls further behind starts afresh
ENTRY_WORDS = cython.declare(Index, 8)


@cython.final
@cython.cclass
class Journal:
    """Edit n leads from version n to the next.

    It has two areas: what changed, and the part of that where steps were added or got cheaper.
    """

    version = cython.declare(Index, visibility="readonly")
    # The versions at which a step last got cheaper or appeared, last appeared, and a link changed.
    last_gain = cython.declare(Index, visibility="readonly")
    last_opening = cython.declare(Index, visibility="readonly")
    last_link_edit = cython.declare(Index, visibility="readonly")
    entries: Stack

    def __init__(self) -> None:
        self.version = self.last_gain = self.last_opening = self.last_link_edit = 0
        self.entries = Stack()

    @cython.cfunc
    def record(self, changed: Area, gained: Area, has_opened: Flag) -> Void:
        if self.version < JOURNAL_LENGTH:
            self.entries.extend(ENTRY_WORDS)
        self.write_area(self.version, False, changed)
        self.write_area(self.version, True, gained)
        self.version += 1
        if not gained.is_empty():
            self.last_gain = self.version
        if has_opened:
            self.last_opening = self.version

    @cython.cfunc
    def write_area(self, edit: Index, is_gain: Flag, area: Area) -> Void:
        first: Index = edit % JOURNAL_LENGTH * ENTRY_WORDS + 4 * is_gain
        self.entries.items[first] = area.left
        self.entries.items[first + 1] = area.top
        self.entries.items[first + 2] = area.right + 1  # which keeps an empty area's unsigned
        self.entries.items[first + 3] = area.bottom + 1

    @cython.cfunc
    def read_area(self, edit: Index, is_gain: Flag, area: Area) -> Void:
        first: Index = edit % JOURNAL_LENGTH * ENTRY_WORDS + 4 * is_gain
        area.left = self.entries.items[first]
        area.top = self.entries.items[first + 1]
        area.right = self.entries.items[first + 2] - 1
        area.bottom = self.entries.items[first + 3] - 1

    @cython.cfunc
    @cython.inline
    def reaches_back_to(self, version: Index) -> Flag:
        return self.version - version <= JOURNAL_LENGTH

    @cython.cfunc
    def area_changed_since(self, version: Index) -> Area:
        """A rectangle round all of it. A link's edit may bear on any tile."""
        changed: Area = Area()
        if not self.reaches_back_to(version) or self.last_link_edit > version:
            changed.cover(0, 0)
            changed.cover(1 << 30, 1 << 30)
            return changed
        area: Area = Area()
        edit: Index
        for edit in range(version, self.version):
            self.read_area(edit, False, area)
            if not area.is_empty():
                changed.cover(area.left, area.top)
                changed.cover(area.right, area.bottom)
        return changed

    def changes_since(self, version: Index) -> Any:
        """The bounds of both areas of each edit; None if the journal no longer goes that far."""
        if not self.reaches_back_to(version):
            return None
        changes = []
        area: Area = Area()
        edit: Index
        for edit in range(version, self.version):
            self.read_area(edit, False, area)
            changed = area.bounds()
            self.read_area(edit, True, area)
            changes.append((changed, area.bounds()))
        return changes
