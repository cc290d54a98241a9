"""Jump Point Search, for equal costs and diagonals that cut no corners.

Of the many equally cheap ways between two tiles it follows only the one that takes its
diagonals first. That way turns only beside the end of a wall, and bit scans find those places.
"""

import cython

from .astar import Search
from .job import Budget
from .native import Flag, Index, Void, Word, lowest_bit
from .units import gap, plus, sign
from .workspace import BY_JUMP

LONGEST_SCAN = cython.declare(Index, 1000)
LONGEST_DIAGONAL = cython.declare(Index, 16)


@cython.final
@cython.cclass
class JumpSearch(Search):
    # Of the tile being expanded:
    origin: Index
    goal_x: Index
    goal_y: Index
    scan_limit: Index
    straight_units: Word

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        stride: Index = self.lattice.stride
        x: Index = tile % stride
        y: Index = tile // stride
        self.origin = tile
        self.goal_x = self.goal % stride
        self.goal_y = self.goal // stride
        # Stopping early only adds a node, and keeps a short query on a vast plain short.
        self.scan_limit = min(gap(x, self.goal_x) + gap(y, self.goal_y) + 100, LONGEST_SCAN)
        self.straight_units = self.board.units(tile, 0)
        directions: Word = self.onward_directions(tile, x, y) & self.board.exits[tile]
        while directions:
            direction: Index = lowest_bit(directions)
            directions &= directions - 1
            if direction < 4:
                self.jump_straight(x, y, direction, self.nodes[2 * tile])
                budget.left -= 1
            else:
                budget.left -= self.jump_diagonally(x, y, direction)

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
    def jump_straight(self, x: Index, y: Index, direction: Index, cost: Word) -> Void:
        along_row: Flag = direction & 1 == 0
        steps: Index = self.board.planes.first_forced_turn(
            self.board.planes.bit_of(x, y, direction), along_row, self.scan_limit
        )
        step_x: Index = self.lattice.step_x[direction]
        step_y: Index = self.lattice.step_y[direction]
        if y == self.goal_y if along_row else x == self.goal_x:
            to_goal: Index = (self.goal_x - x) * step_x + (self.goal_y - y) * step_y
            if 0 < to_goal < gap(steps, 0):
                steps = to_goal
        if steps > 0:
            self.land(
                x + steps * step_x, y + steps * step_y, plus(cost, steps * self.straight_units)
            )

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def jump_diagonally(self, x: Index, y: Index, direction: Index) -> Index:
        """Scan sideways from each tile of a diagonal, and return how many there were."""
        tile: Index = self.origin
        cost: Word = self.nodes[2 * tile]
        units: Word = self.board.units(tile, direction)
        steps: Index = 0
        while self.board.exits[tile] >> direction & 1:
            tile += self.lattice.offset[direction]
            x += self.lattice.step_x[direction]
            y += self.lattice.step_y[direction]
            cost = plus(cost, units)
            steps += 1
            if tile == self.goal or steps == LONGEST_DIAGONAL:
                self.land(x, y, cost)
                break
            self.jump_straight(x, y, 0 if self.lattice.step_x[direction] > 0 else 2, cost)
            self.jump_straight(x, y, 1 if self.lattice.step_y[direction] > 0 else 3, cost)
        return steps

    @cython.cfunc
    @cython.nogil
    def land(self, x: Index, y: Index, cost: Word) -> Void:
        tile: Index = y * self.lattice.stride + x
        if self.improves(tile, cost):
            self.record(tile, cost, self.origin, BY_JUMP)
            self.enqueue(tile, x, y)
