"""Theta*: A* whose tiles adopt their grandparent when they can see it, for paths at any angle.

A segment costs its true length times the cost of the ground, so one that spans several tiles
must stay on ground of one cost.
"""

import cython

from ..base.board import Board
from ..base.job import Budget
from ..base.native import Flag, Index, Void, Word, lowest_bit, whole
from ..base.units import COST_CAP, UNITS, plus
from ..base.workspace import BY_JUMP, Workspace
from .astar import Search
from .sight import Sight


@cython.final
@cython.cclass
class ThetaSearch(Search):
    """BY_JUMP marks a tile reached by a straight line, as against a link."""

    sight: Sight

    def __init__(self, board: Board, space: Workspace) -> None:
        Search.__init__(self, board, space)
        self.sight = Sight(board)

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        parent: Index = self.parent_of(tile)
        steps: Word = self.board.exits[tile]
        while steps:
            neighbour: Index = tile + self.lattice.offset[lowest_bit(steps)]
            steps &= steps - 1
            direct: Word = self.cost_from(parent, neighbour)
            is_shorter: Flag = self.is_on_line(tile) and self.improves(neighbour, direct)
            if is_shorter and self.sees_over_even_ground(parent, neighbour):
                self.reach_tile(neighbour, direct, parent, BY_JUMP)
            self.reach_tile(neighbour, self.cost_from(tile, neighbour), tile, BY_JUMP)
        self.follow_links(tile)

    @cython.cfunc
    @cython.nogil
    def is_on_line(self, tile: Index) -> Flag:
        return self.mark_at(tile) & BY_JUMP != 0

    @cython.cfunc
    @cython.nogil
    def cost_from(self, origin: Index, tile: Index) -> Word:
        units: float = self.lattice.span(origin, tile) * self.board.cost[tile] * UNITS
        return plus(self.units_at(origin), whole(units + 0.5)) if units < 8e18 else COST_CAP

    def turning_points(self) -> tuple[list[int], float]:
        """The path's ends, turns and changes of cost, and its true cost."""
        tile: Index = self.goal
        tiles = [tile]
        cost: float = 0
        while self.parent_of(tile) != tile:
            parent: Index = self.parent_of(tile)
            if self.is_on_line(tile):
                cost += self.lattice.span(parent, tile) * self.board.price(tile)
                if len(tiles) > 1 and self.runs_straight_on(parent, tile, tiles[-2]):
                    tiles.pop()
            else:
                cost += self.board.links.cost(self.board.links.between(parent, tile))
            tiles.append(parent)
            tile = parent
        return tiles[::-1], cost

    @cython.cfunc
    def runs_straight_on(self, before: Index, tile: Index, after: Index) -> Flag:
        detour: float = self.lattice.span(before, tile) + self.lattice.span(tile, after)
        is_straight: Flag = detour <= self.lattice.span(before, after) * (1 + 1e-15)
        return is_straight and self.is_on_line(after) and self.sees_over_even_ground(before, after)

    @cython.cfunc
    @cython.nogil
    def sees_over_even_ground(self, origin: Index, tile: Index) -> Flag:
        return self.sight.is_clear(origin, tile) and self.sight.cheapest == self.sight.dearest
