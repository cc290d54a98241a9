"""The memory that searches work in."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..kernels import Lattice, Workspace

_TREE_MEMORY = 150_000_000
_NODE_BYTES = 16


class Workspaces:
    """Lends out search memory. Giving it back to the system and asking again would cost a frame."""

    def __init__(self, lattice: Lattice) -> None:
        self._tiles = lattice.tiles
        self.most_trees = min(max(_TREE_MEMORY // (_NODE_BYTES * lattice.tiles), 1), 512)
        self._spare: list[Workspace] = []
        self._warmed = 0

    def take(self) -> Workspace:
        try:
            return self._spare.pop()
        except IndexError:
            return Workspace(self._tiles)

    @contextmanager
    def for_short_searches(self) -> Iterator[Workspace]:
        """It leaves the latest one, whose pages are in memory already, to the next long search."""
        space = self._spare.pop(0) if len(self._spare) > 1 else Workspace(self._tiles)
        try:
            yield space
        finally:
            if len(self._spare) < self.most_trees + 2:
                self._spare.insert(0, space)

    def warm(self, trees: int) -> None:
        """Have the system hand over the memory for that many trees and two searches now."""
        is_cheap = self.most_trees >= 8
        wanted = min(trees, self.most_trees) + 2 if trees or is_cheap else 0
        for _ in range(self._warmed, wanted):
            self._spare.append(Workspace(self._tiles, True))
            self._warmed += 1
        del self._spare[: -(self.most_trees + 2)]

    def give_back(self, space: Workspace) -> None:
        if len(self._spare) < self.most_trees + 2:
            self._spare.append(space)
