"""The map as one shape of body meets it: where it may stand, slide and walk straight.

Points are a sprite's position, in pixels. `column` and `row` are the same in cells, unrounded,
for the middle of its hit box: whole numbers are the centres of cells.
"""

from typing import Any

import cython

from ...base.native import Bytes, Flag, Floats, Index, bytes_of, floats_of
from .plane import clamp, length_of, round_down

EVERY_STEP = cython.declare(Index, 255)
STRAIGHT_STEPS = cython.declare(Index, 15)
ROUNDING = cython.declare(cython.double, 1e-9)
# A hex's corner that a line clips is met by one of three rays this many tiles apart.
HEX_PROBE = cython.declare(cython.double, 0.1)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def step_bit(across: Index, down: Index) -> Index:
    """The bit of `Grid.steps` for a step; 0 if it is none."""
    if not (-1 <= across <= 1 and -1 <= down <= 1) or across == down == 0:
        return 0
    if down == 0:
        return 1 if across > 0 else 4
    if across == 0:
        return 2 if down > 0 else 8
    if down > 0:
        return 16 if across > 0 else 32
    return 128 if across > 0 else 64


@cython.final
@cython.cclass
class Terrain:
    __weakref__: object
    view: object  # keeps the arrays live
    exits: Bytes
    costs: Floats
    width: Index
    height: Index
    stride: Index
    size: Index
    tile = cython.declare(cython.double, visibility="readonly")
    has_diagonals: Flag
    cuts_corners: Flag
    is_unbounded = cython.declare(Flag, visibility="readonly")  # open ground lies round the map

    origin_x: float
    origin_y: float
    column_x: float
    column_y: float
    row_x: float
    row_y: float
    columns_per_x: float
    columns_per_y: float
    rows_per_x: float
    rows_per_y: float
    offset_x = cython.declare(cython.double, visibility="readonly")
    offset_y = cython.declare(cython.double, visibility="readonly")
    # How far the body may stray from the middle of its tiles without leaving them, in tiles.
    slack_across: float
    slack_down: float

    is_hex: Flag
    odd_row_shift: float
    odd_column_shift: float
    hex_width: float
    hex_height: float
    hex_slope: float

    def __init__(self, view: Any, moves: str, projection: Any, body: Any, unbounded: Flag) -> None:
        """`body` has the `offset` of its hit box's middle, and its `slack`."""
        self.view = view
        self.exits = bytes_of(view.board.exit_array)
        self.costs = floats_of(view.board.cost_array)
        self.height, self.stride = view.board.exit_array.shape
        self.width, self.size = view.lattice.width, view.walker.size
        self.tile = projection.tile
        self.has_diagonals = moves != "square4"
        self.cuts_corners = moves.startswith("square8-")
        self.is_unbounded = unbounded
        self.offset_x, self.offset_y = body.offset
        self.slack_across, self.slack_down = body.slack
        middle = (view.walker.size - 1) / 2
        self.origin_x, self.origin_y = projection.centre((middle, middle))
        self.origin_x -= self.offset_x
        self.origin_y -= self.offset_y
        self.column_x, self.column_y = projection.column
        self.row_x, self.row_y = projection.row
        self.columns_per_x, self.columns_per_y = projection.per_column
        self.rows_per_x, self.rows_per_y = projection.per_row
        self.is_hex = projection.is_hex
        self.odd_row_shift, self.odd_column_shift = projection.stagger
        self.hex_width, self.hex_height = projection.tile_size
        layout = projection.layout
        length = layout.tile_height if self.odd_row_shift else layout.tile_width
        self.hex_slope = 1 - layout.hex_side / length

    @cython.ccall
    @cython.exceptval(check=False)
    def centre(self, x: Index, y: Index) -> tuple[cython.double, cython.double]:
        return self.in_pixels(x + self.odd_row_shift * (y & 1), y + self.odd_column_shift * (x & 1))

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def in_pixels(self, column: float, row: float) -> tuple[cython.double, cython.double]:
        return (
            self.origin_x + column * self.column_x + row * self.row_x,
            self.origin_y + column * self.column_y + row * self.row_y,
        )

    @cython.ccall
    @cython.exceptval(check=False)
    def in_cells(self, x: float, y: float) -> tuple[cython.double, cython.double]:
        x -= self.origin_x
        y -= self.origin_y
        return (
            x * self.columns_per_x + y * self.columns_per_y,
            x * self.rows_per_x + y * self.rows_per_y,
        )

    @cython.ccall
    @cython.exceptval(check=False)
    def cell_at(self, x: float, y: float) -> tuple[Index, Index]:
        """As everywhere in Arcade, a tile owns its left and bottom edges."""
        column, row = self.in_cells(x, y)
        cell_x: Index = round_down(column + 0.5 + ROUNDING)
        cell_y: Index = -round_down(0.5 - row + ROUNDING)
        if self.is_hex:
            return self.hex_at(x, y, cell_x, cell_y)
        return cell_x, cell_y

    @cython.cfunc
    @cython.exceptval(check=False)
    def hex_at(self, x: float, y: float, near_x: Index, near_y: Index) -> tuple[Index, Index]:
        """The hexagon that must be scaled least to reach the point."""
        best_x: Index = near_x
        best_y: Index = near_y
        least: float = 9
        cell_x: Index
        cell_y: Index
        for cell_y in range(near_y + 1, near_y - 2, -1):
            for cell_x in range(near_x + 1, near_x - 2, -1):
                centre_x, centre_y = self.centre(cell_x, cell_y)
                flat: float = abs(x - centre_x) / self.hex_width
                pointed: float = abs(y - centre_y) / self.hex_height
                if self.odd_column_shift:
                    flat, pointed = pointed, flat
                scale: float = max(flat, pointed + self.hex_slope * flat)
                if scale < least:
                    best_x, best_y, least = cell_x, cell_y, scale
        return best_x, best_y

    @cython.ccall
    @cython.exceptval(check=False)
    def is_on_map(self, x: Index, y: Index) -> Flag:
        return 0 <= x < self.width and 0 <= y < self.height

    @cython.ccall
    @cython.exceptval(check=False)
    def is_open(self, x: Index, y: Index) -> Flag:
        return self.cost(x, y) > 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def cost(self, x: Index, y: Index) -> float:
        """0 where the walker cannot stand."""
        if self.is_unbounded:
            if not (-self.size < x < self.width and -self.size < y < self.height):
                return 1
            # Astride the map's edge, it covers some of the tiles that it would just inside.
            x = max(min(x, self.width - self.size), 0)
            y = max(min(y, self.height - self.size), 0)
        return self.costs[y * self.stride + x] if self.is_on_map(x, y) else 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def steps(self, x: Index, y: Index) -> Index:
        steps: Index = self.exits[y * self.stride + x] if self.is_on_map(x, y) else 0
        return steps | self.steps_outside(x, y) if self.is_unbounded else steps

    @cython.ccall
    @cython.exceptval(check=False)
    def is_inside(self, x: Index, y: Index) -> Flag:
        """Is all of the walker on the map?"""
        return 0 <= x <= self.width - self.size and 0 <= y <= self.height - self.size

    @cython.cfunc
    @cython.exceptval(check=False)
    def steps_outside(self, x: Index, y: Index) -> Index:
        steps: Index = 0
        to_x: Index
        to_y: Index
        for to_y in range(y - 1, y + 2):
            for to_x in range(x - 1, x + 2):
                is_outside: Flag = not (self.is_inside(x, y) and self.is_inside(to_x, to_y))
                is_roomy: Flag = self.is_open(to_x, y) and self.is_open(x, to_y)
                if is_outside and is_roomy and self.is_open(to_x, to_y) and self.is_open(x, y):
                    steps |= step_bit(to_x - x, to_y - y)
        return steps if self.has_diagonals else steps & STRAIGHT_STEPS

    @cython.ccall
    @cython.exceptval(check=False)
    def can_step(self, x: Index, y: Index, to_x: Index, to_y: Index) -> Flag:
        """Is that a legal step on foot? A link is not."""
        return self.steps(x, y) & step_bit(to_x - x, to_y - y) != 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def are_joined(self, x: Index, y: Index, to_x: Index, to_y: Index) -> Flag:
        return self.can_step(x, y, to_x, to_y) and self.can_step(to_x, to_y, x, y)

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_roomy(self, x: Index, y: Index, to_x: Index, to_y: Index) -> Flag:
        """Is that a legal step that cuts no corner?"""
        if not self.can_step(x, y, to_x, to_y):
            return False
        if not self.cuts_corners or x == to_x or y == to_y:
            return True
        return self.is_open_square(x, y, to_x, to_y)

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_open_square(self, x: Index, y: Index, far_x: Index, far_y: Index) -> Flag:
        return (
            self.can_step(x, y, far_x, y)
            and self.can_step(x, y, x, far_y)
            and self.can_step(far_x, y, far_x, far_y)
            and self.can_step(x, far_y, far_x, far_y)
        )

    @cython.ccall
    @cython.exceptval(check=False)
    def fit(
        self, x: float, y: float, cell_x: Index, cell_y: Index
    ) -> tuple[cython.double, cython.double]:
        """The spot nearest the point at which a body in that cell touches no wall."""
        centre_x, centre_y = self.centre(cell_x, cell_y)
        at_x, at_y = self.cell_at(x, y)
        if at_x != cell_x or at_y != cell_y:
            if self.is_hex:
                return centre_x, centre_y
            column, row = self.in_cells(x, y)
            x, y = self.in_pixels(
                clamp(column, cell_x - 0.49, cell_x + 0.49),
                clamp(row, cell_y - 0.49, cell_y + 0.49),
            )
        return self.slide(centre_x, centre_y, x, y)

    @cython.ccall
    @cython.exceptval(check=False)
    def slide(
        self, x: float, y: float, to_x: float, to_y: float
    ) -> tuple[cython.double, cython.double]:
        """Where a move of up to half a tile ends, sliding along any wall in its way.

        A body that overlaps a wall already is not thrown out, but gets no deeper.
        """
        cell_x, cell_y = self.cell_at(x, y)
        steps: Index = self.steps(cell_x, cell_y)
        if steps == EVERY_STEP and not self.cuts_corners:
            return to_x, to_y
        if not self.is_open(cell_x, cell_y):
            return x, y
        if self.is_hex:
            end_x, end_y = self.cell_at(to_x, to_y)
            if (end_x == cell_x and end_y == cell_y) or self.can_step(cell_x, cell_y, end_x, end_y):
                return to_x, to_y
            return x, y

        column, row = self.in_cells(to_x, to_y)
        old_column, old_row = self.in_cells(x, y)
        side_x: Index = 1 if column > cell_x else -1
        side_y: Index = 1 if row > cell_y else -1
        # How far the body pokes out of its own tiles.
        across: float = (column - cell_x) * side_x - self.slack_across
        down: float = (row - cell_y) * side_y - self.slack_down
        old_across: float = (old_column - cell_x) * side_x - self.slack_across
        old_down: float = (old_row - cell_y) * side_y - self.slack_down
        wanted: float = across + down
        if not steps & step_bit(side_x, 0):
            across = min(across, max(old_across, 0.0))
        if not steps & step_bit(0, side_y):
            down = min(down, max(old_down, 0.0))
        overlap: float = max(min(old_across, old_down), 0.0)
        if min(across, down) > overlap and not self.is_open_square(
            cell_x, cell_y, cell_x + side_x, cell_y + side_y
        ):
            # It stays on the side of the corner that it was on, or it would skip round it.
            if old_across < old_down:
                across = overlap
            else:
                down = overlap
        if wanted - across - down < ROUNDING:
            return to_x, to_y
        return self.in_pixels(
            cell_x + (across + self.slack_across) * side_x,
            cell_y + (down + self.slack_down) * side_y,
        )

    @cython.ccall
    @cython.exceptval(check=False)
    def is_clear(self, x: float, y: float, to_x: float, to_y: float) -> Flag:
        """Can the whole body go straight from one point to the other, and back?"""
        if self.is_hex:
            length: float = length_of(to_x - x, to_y - y) + ROUNDING
            aside_x: float = (to_y - y) / length * self.tile * HEX_PROBE
            aside_y: float = (x - to_x) / length * self.tile * HEX_PROBE
            return (
                self.line_cost(x, y, to_x, to_y) >= 0
                and self.line_cost(x + aside_x, y + aside_y, to_x + aside_x, to_y + aside_y) >= 0
                and self.line_cost(x - aside_x, y - aside_y, to_x - aside_x, to_y - aside_y) >= 0
            )
        column, row = self.in_cells(x, y)
        end_column, end_row = self.in_cells(to_x, to_y)
        if end_column < column:
            column, row, end_column, end_row = end_column, end_row, column, row
        reach: float = 1 - self.slack_across - ROUNDING  # it covers the columns this near
        reach_down: float = 1 - self.slack_down - ROUNDING
        run: float = end_column - column
        slope: float = (end_row - row) / run if run > ROUNDING else 0
        last: Index = round_down(end_column + reach)
        cell_x: Index
        cell_y: Index
        for cell_x in range(-round_down(reach - column), last + 1):
            # The rows at which the body enters this column, enters the next, and leaves this.
            enters: float = row + slope * max(cell_x - reach - column, 0.0)
            straddles: float = row + slope * max(cell_x + 1 - reach - column, 0.0)
            leaves: float = end_row - slope * max(end_column - cell_x - reach, 0.0)
            top: Index = -round_down(reach_down - min(enters, leaves))
            bottom: Index = round_down(max(enters, leaves) + reach_down)
            if not self.is_open(cell_x, top):
                return False
            for cell_y in range(top, bottom):
                if not self.are_joined(cell_x, cell_y, cell_x, cell_y + 1):
                    return False
            if cell_x < last:
                top = -round_down(reach_down - min(straddles, leaves))
                for cell_y in range(top, round_down(max(straddles, leaves) + reach_down) + 1):
                    if not self.are_joined(cell_x, cell_y, cell_x + 1, cell_y):
                        return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def line_cost(self, x: float, y: float, to_x: float, to_y: float) -> float:
        """The mean cost under a thin line, or -1 if it meets a wall or a closed edge."""
        return self.follow_line(x, y, to_x, to_y, 1)

    @cython.cfunc
    @cython.exceptval(check=False)
    def follow_line(self, x: float, y: float, to_x: float, to_y: float, until: float) -> float:
        """`line_cost`, for only that share of the line."""
        cell_x, cell_y = self.cell_at(x, y)
        if not self.is_open(cell_x, cell_y):
            return -1
        if self.is_hex:
            return self.sample_line(x, y, x + (to_x - x) * until, y + (to_y - y) * until)
        column, row = self.in_cells(x, y)
        end_column, end_row = self.in_cells(to_x, to_y)
        side_x: Index = 1 if end_column > column else -1
        side_y: Index = 1 if end_row > row else -1
        # The share of the line that a column takes, and at which it next leaves one.
        per_column: float = 1 / max(abs(end_column - column), ROUNDING * ROUNDING)
        per_row: float = 1 / max(abs(end_row - row), ROUNDING * ROUNDING)
        next_column: float = (0.5 + (cell_x - column) * side_x + 2 * ROUNDING) * per_column
        next_row: float = (0.5 + (cell_y - row) * side_y + 2 * ROUNDING) * per_row
        covered: float = 0
        total: float = 0
        while min(next_column, next_row) < until:
            total += (min(next_column, next_row) - covered) * self.cost(cell_x, cell_y)
            covered = min(next_column, next_row)
            from_x: Index = cell_x
            from_y: Index = cell_y
            if next_column < next_row:
                cell_x += side_x
                next_column += per_column
            else:
                cell_y += side_y
                next_row += per_row
            if not self.are_joined(from_x, from_y, cell_x, cell_y):
                return -1
        return total + (until - covered) * self.cost(cell_x, cell_y)

    @cython.cfunc
    @cython.exceptval(check=False)
    def sample_line(self, x: float, y: float, to_x: float, to_y: float) -> float:
        samples: Index = round_down(length_of(to_x - x, to_y - y) / self.tile / HEX_PROBE) + 1
        cell_x, cell_y = self.cell_at(x, y)
        total: float = 0
        sample: Index
        for sample in range(1, samples + 1):
            share: float = 1.0 * sample / samples
            at_x, at_y = self.cell_at(x + (to_x - x) * share, y + (to_y - y) * share)
            is_new: Flag = at_x != cell_x or at_y != cell_y
            if is_new and not self.are_joined(cell_x, cell_y, at_x, at_y):
                return -1
            cell_x, cell_y = at_x, at_y
            total += self.cost(cell_x, cell_y)
        return total / samples
