"""Questions about the map with walls that it does not have, as turn-based games ask them.

The islands know nothing of those walls. So a search from the other end runs beside each one, at a
fraction of its pace, and ends both if that end is shut in.
"""

from collections.abc import Collection, Iterable
from math import inf
from typing import Any

from .._map.cells import Cell, as_cell
from .._map.view import View
from ..kernels import (
    Budget,
    Estimate,
    Flood,
    JumpSearch,
    Overlay,
    Search,
    Sight,
    Tree,
    Vantage,
    Workspace,
)
from ..path import Path, Status
from .searcher import Outcome, Searcher

_FIRST_STEPS = 64
_PACE = 4  # steps of a search, for one from its other end
_MOST_POCKETS = 3  # that are ruled out one by one, before a flood finds all that can be reached


def overlay_of(view: View, cells: Any, spared: Collection[int]) -> Overlay:
    """Walls on those cells, but none under a walker on a spared tile."""
    overlay = Overlay(view.board)
    try:
        overlay.add_walls(cells, spared, as_cell)
    except TypeError as error:
        raise TypeError(f"avoid must be a list of cells, as in [(x, y)]: {error}") from None
    return overlay


class Avoiding:
    """Use it in a `with`, which puts the overlay's walls up."""

    def __init__(self, searcher: Searcher, overlay: Overlay) -> None:
        self._searcher = searcher
        self._board = searcher.board
        self._overlay = overlay
        # Now, or they would be mended to suit the overlay.
        self._tables = searcher.waypoints and searcher.waypoints.usable(Budget())
        self._spaces: list[Workspace] = []

    def __enter__(self) -> "Avoiding":
        self._overlay.__enter__()
        return self

    def __exit__(self, *error: object) -> None:
        self._overlay.__exit__(*error)
        while self._spaces:
            self._searcher.spaces.give_back(self._spaces.pop())

    def to_any(self, start: int, goals: tuple[int, ...]) -> Outcome:
        """From an open tile to the cheapest of several."""
        return self._search(start, goals)[0]

    def towards(self, start: int, goal: Cell) -> Path:
        """To a goal, or else to the tile nearest it."""
        searcher, regions = self._searcher, self._searcher.regions
        tile = searcher.view.tile_of(goal)
        pockets: list[Search] = []
        goals = (tile,) if searcher.view.is_open(tile) else ()
        while True:
            outcome, exhausted = self._search(start, goals)
            if outcome.trail:
                status = Status.FOUND if goals == (tile,) else Status.PARTIAL
                return Path(status, outcome.trail, 0, True, outcome.expanded)
            nearest = searcher.nearest_to(goal)
            if isinstance(exhausted, Tree):
                pockets.append(exhausted)
            if len(pockets) > _MOST_POCKETS or not isinstance(exhausted, Tree | None):
                flood = Flood(self._board, self._take_space(), start, inf)
                flood.run(Budget())
                nearest.keep_to_reached(flood)
            elif regions.is_current():
                nearest.keep_to_island(regions.islands, regions.islands.island_of(start))
            for pocket in pockets:
                nearest.exclude(pocket)
            nearest.run(Budget())
            goals = tuple(sorted(nearest.tiles.to_list()))

    def all_reach(self, starts: list[int], goal: int) -> bool:
        if not all(map(self._searcher.view.is_open, [*starts, goal])):
            return False
        if len(starts) == 1:
            return self.to_any(starts[0], (goal,)).trail is not None
        tree = Tree(self._board, self._take_space(), [goal])
        spare = self._take_space()
        # The way to the farthest passes many of the others.
        king_steps = self._board.lattice.king_steps
        for start in sorted(starts, key=lambda tile: -king_steps(tile, goal)):
            if tree.cost_of(start) == inf:
                self._aim(tree.space.estimate, goal, start, True)
                tree.rekey()
                tree.want(start)
                flood = Flood(self._board, spare, start, inf)
                first = _first_to_end(tree, flood)
                if first.cost_of(start if first is tree else goal) == inf:
                    return False
        return True

    def _search(self, start: int, goals: tuple[int, ...]) -> tuple[Outcome, Search | None]:
        """With no way, also the search that proved it by running out of tiles, if any did."""
        regions = self._searcher.regions
        if not goals or (regions.is_current() and regions.seem_apart(start, goals)):
            return Outcome(None), None
        tree = Tree(self._board, self._take_space(), list(goals))
        tree.want(start)
        forward: Search
        if len(goals) == 1:
            kind = JumpSearch if self._board.suits_jumps() else Search
            forward = kind(self._board, self._take_space())
            self._aim(forward.space.estimate, start, goals[0], False)
            forward.begin(start, goals[0])
            first = _first_to_end(forward, tree)
        else:
            forward = Flood(self._board, self._take_space(), start, inf)
            self._aim(tree.space.estimate, goals[0], start, True)
            first = _first_to_end(tree, forward)
            if first is forward and min(map(forward.cost_of, goals)) < inf:
                first = tree
                tree.run(Budget())
        expanded = tree.expanded + forward.expanded
        self._searcher.stats.expanded += expanded
        if first is tree:
            return Outcome(tree.trail_from(start), True, expanded), tree
        return Outcome(forward.trail() if forward.found else None, True, expanded), forward

    def _aim(self, estimate: Estimate, source: int, target: int, backward: bool) -> None:
        estimate.aim(self._board, target, backward)
        if self._tables:
            estimate.consult(self._tables, source)

    def _take_space(self) -> Workspace:
        self._spaces.append(self._searcher.spaces.take())
        return self._spaces[-1]


def _first_to_end(search: Search, other_end: Search) -> Search:
    budget, steps = Budget(), _FIRST_STEPS
    while True:
        budget.left = steps
        if search.run(budget):
            return search
        budget.left = steps // _PACE
        if other_end.run(budget):
            return other_end
        steps *= 2


def vantage_tiles(
    view: View, eyes: View | None, ends: tuple[int, int], reach: float, avoid: Iterable[Cell]
) -> tuple[int, ...]:
    """Where a walker at `ends[0]` could go to reach `ends[1]`, and to see it on that view."""
    start, target = ends
    if eyes is None:
        return _in_vantage(Vantage(view.board, target, reach, None), start)
    was_open = view.is_open(target)
    sides, stride = range(view.walker.size), view.lattice.stride
    body = {start + y * stride + x for y in sides for x in sides}
    overlay = overlay_of(eyes, avoid, {*body, target})
    with overlay:
        overlay.open_tile(target)
        tiles = _in_vantage(Vantage(view.board, target, reach, Sight(eyes.board)), start)
    return tuple(tile for tile in tiles if was_open or tile != target)


def _in_vantage(vantage: Vantage, start: int) -> tuple[int, ...]:
    return (start,) if vantage.includes(start) else tuple(vantage.tiles())
