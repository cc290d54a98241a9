"""Work that can pause is a generator that yields whenever its budget is spent."""

from collections.abc import Generator
from contextlib import closing
from typing import TypeAlias, TypeVar

from .kernels import Budget, Job, Lattice, Workspace

Result = TypeVar("Result")
Work: TypeAlias = Generator[None, None, Result]

_TREE_MEMORY = 150_000_000
_NODE_BYTES = 16


def finish(work: Work[Result]) -> Result:
    """Run work that was given an unlimited budget."""
    try:
        while True:
            next(work)
    except StopIteration as done:
        result: Result = done.value
        return result


def resume(work: Work[None]) -> bool:
    """Run work to its next pause, and tell whether it has ended instead."""
    return next(work, True) is not None


def complete(job: Job, budget: Budget) -> Work[None]:
    while not job.run(budget):
        yield


def run_briefly(job: Job, budget: Budget, most_steps: int) -> bool:
    held_back = max(budget.left - most_steps, 0)
    budget.left -= held_back
    done = job.run(budget)
    budget.left += held_back
    return done


class Stats:
    """Running totals of a finder's work."""

    __slots__ = ("cache_hits", "expanded", "repairs", "searches")

    def __init__(self) -> None:
        self.searches = 0
        self.cache_hits = 0
        self.repairs = 0
        self.expanded = 0

    def __repr__(self) -> str:
        return (
            f"Stats(searches={self.searches}, cache_hits={self.cache_hits}, "
            f"repairs={self.repairs}, expanded={self.expanded})"
        )


def counting(work: Work[Result], stats: Stats) -> Work[tuple[Result, int]]:
    """Also return the tiles that the work expanded, without those of others while it was paused."""
    expanded = 0
    with closing(work):
        while True:
            expanded -= stats.expanded
            try:
                next(work)
            except StopIteration as done:
                return done.value, expanded + stats.expanded
            expanded += stats.expanded
            yield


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
