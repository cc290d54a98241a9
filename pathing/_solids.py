"""A crowd's kernel, kept in step with its grid. `Crowd` and solid followers are built on it."""

import random

from ._map.cells import Cell
from ._map.view import Bounds, View
from .grid import Grid
from .kernels.agents.crowd import Stepper, Steps
from .walker import Walker

_MOST_EDITS_APART = 32  # more than this between two steps are taken in as one


class Solids:
    """Hold the grid's lock while using it."""

    def __init__(self, grid: Grid, seed: int, glides: bool) -> None:
        self.grid = grid
        self.view = grid._view(None).built()
        self.stepper = Stepper(grid, random.Random(seed).getrandbits(64), glides)
        self._steps: dict[View, Steps] = {}
        self._versions: dict[View, int] = {}
        self._grid_version = grid.version
        self._links: dict[tuple[Cell, Cell], float] = {}
        self._link_version = -1  # the journal does not go back to links older than the view

    def steps_of(self, walker: Walker | None) -> Steps:
        view = self.grid._view(walker).built()
        if view not in self._steps:
            self._steps[view] = self.stepper.add_kind(view.board, view.walker.size)
            self._steps[view].cheapest = view.board.census.cheapest()
            self._versions[view] = view.version
        return self._steps[view]

    def catch_up(self) -> None:
        """Take in the edits made since the last call."""
        if self._link_version != self.view.journal.last_link_edit:
            self._link_version = self.view.journal.last_link_edit
            self._copy_links()
        if self._grid_version != self.grid.version:
            self._grid_version = self.grid.version
            for view, steps in self._steps.items():
                steps.cheapest = view.board.census.cheapest()
                for bounds, is_gain in self._edits_to(view):
                    self.stepper.notice_edit(bounds, is_gain)
            self.stepper.notice_walls()

    def _edits_to(self, view: View) -> list[tuple[Bounds, bool]]:
        changes = view.changes_since(self._versions[view])
        self._versions[view] = view.version
        if changes is None:
            return [((0, 0, self.grid.width - 1, self.grid.height - 1), True)]
        edits = [(changed, gained is not None) for changed, gained in changes]
        if len(edits) <= _MOST_EDITS_APART:
            return edits
        lefts, tops, rights, bottoms = zip(*(bounds for bounds, _ in edits), strict=True)
        round_all = min(lefts), min(tops), max(rights), max(bottoms)
        return [(round_all, any(is_gain for _, is_gain in edits))]

    def _copy_links(self) -> None:
        links, tile_of = self.grid.links, self.view.tile_of
        for (source, target), cost in self._links.items():
            if links.get((source, target)) != cost:
                self.stepper.links.remove(tile_of(source), tile_of(target))
        for (source, target), cost in links.items():
            if self._links.get((source, target)) != cost:
                self.stepper.links.add(tile_of(source), tile_of(target), cost)
        self._links = links
