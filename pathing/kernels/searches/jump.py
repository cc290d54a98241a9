"""Jump Point Search, for equal costs and diagonals that cut no corners.

Of the many equally cheap ways between two tiles it follows only the one that takes its
diagonals first. That way turns only beside the end of a wall, and bit scans find those places.
"""

import cython

from ..base.job import Budget
from ..base.native import Flag, Index, Void, Word, Words, lowest_bit, prefetch, whole
from ..base.units import gap, plus, sign
from ..base.workspace import BY_JUMP
from .astar import Search

LONGEST_SCAN = cython.declare(Index, 1000)
LONGEST_DIAGONAL = cython.declare(Index, 64)


@cython.final
@cython.cclass
class JumpSearch(Search):
    # Of the tile being expanded:
    goal_x: Index
    goal_y: Index
    scan_limit: Index
    tile_cost: float
    straight_units: Word

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        stride: Index = self.lattice.stride
        x: Index = tile % stride
        y: Index = tile // stride
        self.goal_x = self.goal % stride
        self.goal_y = self.goal // stride
        # Stopping early only adds a node, and keeps a short query on a vast plain short.
        self.scan_limit = min(gap(x, self.goal_x) + gap(y, self.goal_y) + 100, LONGEST_SCAN)
        self.tile_cost = self.board.census.cheapest()
        self.straight_units = whole(self.tile_cost * self.lattice.unit_length[0] + 0.5)
        directions: Word = self.onward_directions(tile, x, y) & self.board.exits[tile]
        self.space.scratch.size = 0
        while directions:
            direction: Index = lowest_bit(directions)
            directions &= directions - 1
            if direction < 4:
                bit: Index = self.board.planes.bit_of(x, y, direction)
                self.jump_straight(x, y, direction, bit, self.units_at(tile))
                budget.left -= 1
            else:
                budget.left -= self.jump_diagonally(x, y, direction, self.units_at(tile))
        self.reach_landings(tile)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def onward_directions(self, tile: Index, x: Index, y: Index) -> Word:
        parent: Index = self.parent_of(tile)
        if parent == tile:
            return 0xFF
        across: Index = x - parent % self.lattice.stride
        down: Index = y - parent // self.lattice.stride
        step_x: Index = sign(across) * (gap(across, 0) >= gap(down, 0))
        step_y: Index = sign(down) * (gap(down, 0) >= gap(across, 0))
        heading: Index = self.lattice.directions[3 * step_y + step_x + 4]
        if heading >= 4:
            return 1 << heading | 1 << (heading & 3) | 1 << ((heading + 1) & 3)
        behind: Word = self.board.exits[tile - self.lattice.offset[heading]]
        right: Index = (heading + 1) & 3
        left: Index = (heading + 3) & 3
        directions: Word = 1 << heading
        if not behind >> right & 1:
            directions |= 1 << right | 16 << heading
        if not behind >> left & 1:
            directions |= 1 << left | 16 << left
        return directions

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def jump_straight(self, x: Index, y: Index, direction: Index, bit: Index, cost: Word) -> Void:
        """`bit` is the tile's place in that direction's plane."""
        along_row: Flag = direction & 1 == 0
        steps: Index = self.board.planes.first_forced_turn(bit, self.scan_limit)
        if y == self.goal_y if along_row else x == self.goal_x:
            to_goal: Index = (self.goal_x - x + self.goal_y - y) * (1 if direction < 2 else -1)
            if 0 < to_goal < gap(steps, 0):
                steps = to_goal
        if steps > 0:
            self.land(
                x + steps * self.lattice.step_x[direction],
                y + steps * self.lattice.step_y[direction],
                plus(cost, steps * self.straight_units),
            )

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def jump_diagonally(self, x: Index, y: Index, direction: Index, cost: Word) -> Index:
        """Scan sideways from each tile of a diagonal, and return how many there were."""
        units: Word = whole(self.tile_cost * self.lattice.unit_length[direction] + 0.5)
        step_x: Index = self.lattice.step_x[direction]
        step_y: Index = self.lattice.step_y[direction]
        row_bit: Index = self.board.planes.bit_of(x, y, 1 - step_x)
        column_bit: Index = self.board.planes.bit_of(x, y, 2 - step_y)
        next_row: Index = step_y * self.board.planes.row_bits
        next_column: Index = step_x * self.board.planes.column_bits
        steps: Index = 0
        while self.board.planes.is_open_corner(row_bit, next_row):
            x += step_x
            y += step_y
            row_bit += next_row + 1
            column_bit += next_column + 1
            cost = plus(cost, units)
            steps += 1
            if (x == self.goal_x and y == self.goal_y) or steps == LONGEST_DIAGONAL:
                self.land(x, y, cost)
                break
            self.jump_straight(x, y, 1 - step_x, row_bit, cost)
            self.jump_straight(x, y, 2 - step_y, column_bit, cost)
        return steps

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def land(self, x: Index, y: Index, cost: Word) -> Void:
        """Landings lie far apart in memory, so they are noted first and loaded side by side."""
        prefetch(self.nodes, 2 * (y * self.lattice.stride + x))
        self.estimate.expect(y * self.lattice.stride + x)
        position: Index = self.space.scratch.extend(2)
        self.space.scratch.items[position] = y << 16 | x
        self.space.scratch.items[position + 1] = cost

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def reach_landings(self, origin: Index) -> Void:
        landings: Words = self.space.scratch.items
        position: Index
        for position in range(0, self.space.scratch.size, 2):
            x: Index = landings[position] & 0xFFFF
            y: Index = landings[position] >> 16
            tile: Index = y * self.lattice.stride + x
            if self.improves(tile, landings[position + 1]):
                self.record(tile, landings[position + 1], origin, BY_JUMP)
                self.enqueue(tile, x, y)
