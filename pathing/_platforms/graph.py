"""One physique's stands and moves, kept as the cells and links of a grid."""

import math
from collections.abc import Hashable, Iterable, Iterator
from itertools import count

import numpy as np

from .._map.cells import Cell
from ..finder import Pathfinder
from ..grid import Grid
from ..kernels.agents.platforms import Layer, Move, Obstacle, Shape, Space, Stand, Surveyor
from .physique import FRAMES_A_SECOND, Physique
from .scenery import Box, Outline, Piece, Point, Scenery

_FRAMES_TO_CROSS_A_SQUARE = 12
_SPARE_SQUARES = 8  # round the level, for walls that are added later
_MOST_SQUARES = 1 << 20
_MOST_SQUARES_A_SIDE = 8000
_HAZARD_MARGIN = 1.0  # pixels


class PlatformGraph:
    """A link costs its time in seconds.

    Only the black squares of a chessboard are open, so no cell has a plain step to another. Each
    stand takes the free one nearest it, which keeps "as near as possible" meaning what it says.

    `version` rises with each edit. An edit beyond the grid makes a new `grid` and `finder`.
    """

    def __init__(self, scenery: Scenery, physique: Physique) -> None:
        self.physique = physique
        self.version = 0
        self._scenery = scenery
        self._shapes: dict[tuple[Outline, bool], Shape] = {}
        scenery.changes_for(self)
        self._build()

    def catch_up(self) -> None:
        """Take in the scenery's edits, redoing only the moves that come near them."""
        keys = self._scenery.changes_for(self)
        if not keys:
            return
        self.version += 1
        touched = []
        for key in keys:
            if key in self._placed:
                layer, obstacle = self._placed.pop(key)
                layer.remove(obstacle)
                touched.append(obstacle)
            if piece := self._scenery.pieces.get(key):
                touched.append(self._place(key, piece, self._obstacle(piece)))
        left, right, bottom, top = _box_round(touched)
        inner = self._inner_box
        if inner[0] < left and right < inner[1] and inner[2] < bottom and top < inner[3]:
            self._follow([(each.left, each.right, each.bottom, each.top) for each in touched])
        else:
            self._build()

    def ground_under(self, point: Point) -> Stand | None:
        """Where a body centred here comes to rest, once nudged clear of a floor or a wall."""
        x, y = point
        walls, (width, _) = self.space.walls, self.physique.size
        nudges: list[Point] = [(0, 0)]
        for share in 0.25, 0.5, 0.75, 1.0:
            aside, up = share * width / 2, -share * self.physique.feet
            nudges += (0, up), (aside, 0), (-aside, 0), (aside, up), (-aside, up)
        clear = ((x + dx, y + dy) for dx, dy in nudges if not walls.covers(x + dx, y + dy))
        return next((self.stands.under(*place) for place in clear), None)

    def cell_at(self, point: Point) -> Cell:
        """The cell under a point. It may be off the grid."""
        squares = self.space.squares
        column = math.floor(2 * (point[0] - squares.left) / squares.side)
        row = math.floor(2 * (point[1] - squares.bottom) / squares.side)
        return column, 2 * squares.rows - 1 - row

    def bar(self, move: Move) -> None:
        """Drop a move that has not worked, until an edit nearby."""
        ends = move.source.cell, move.target.cell
        if self.moves.get(ends) is move:
            del self.moves[ends]
            self.grid.unlink(*ends, two_way=False)

    def trace(self, move: Move) -> list[Point]:
        """The way that the body's centre goes in a jump, a drop or a climb."""
        source, target = move.source, move.target
        x = min(max(move.take_off, source.low), source.high)
        if move.kind == "climb":
            end = move.landing, target.height(move.landing)
            flight = self.simulator.climb(x, source.height(x), move.take_off, *end)
        else:
            flight = self.simulator.fly(x, resting_y(source, x), 0, move.lift, move.steering)
        return [] if flight is None else [frame[:2] for frame in flight.frames]

    def _build(self) -> None:
        physique, pieces = self.physique, self._scenery.pieces
        obstacles = [self._obstacle(piece) for piece in pieces.values()]
        left, right, bottom, top = _box_round(obstacles)
        width, height = right - left, top - bottom
        side = max(
            *physique.size,
            physique.run_speed * _FRAMES_TO_CROSS_A_SQUARE,
            math.sqrt(width * height / _MOST_SQUARES),
            max(width, height) / _MOST_SQUARES_A_SIDE,
        )
        # Off the round numbers, at which tiles end, so that no stand is cut down to a point.
        spare = _SPARE_SQUARES * side + 0.371
        columns, rows = (math.ceil((length + 2 * spare) / side) for length in (width, height))
        rim = spare - 2 * side
        self._inner_box = left - rim, right + rim, bottom - rim, top + rim
        self.space = Space(
            (left - spare, bottom - spare, side, (columns, rows)),
            (physique.gravity, physique.jump_speed, physique.run_speed),
            physique.size,
        )
        self.surveyor = Surveyor(self.space)
        self.stands, self.simulator = self.surveyor.stands, self.surveyor.simulator
        self.stand_of: dict[Cell, Stand] = {}
        self.moves: dict[tuple[Cell, Cell], Move] = {}
        self._placed: dict[Hashable, tuple[Layer, Obstacle]] = {}
        for (key, piece), obstacle in zip(pieces.items(), obstacles, strict=True):
            self._place(key, piece, obstacle)
        chessboard = np.tile(np.eye(2) / FRAMES_A_SECOND, (rows, columns))
        self.grid = Grid(chessboard, "square4")
        self._follow([(left, right, bottom, top)])
        self.finder = Pathfinder(self.grid, waypoints=0, coarse=0)

    def _obstacle(self, piece: Piece) -> Obstacle:
        key = piece.outline, piece.role == "hazards"
        shape = self._shapes.get(key)
        if shape is None:
            shape = Shape(piece.outline, self.physique.outline, _HAZARD_MARGIN * key[1])
            self._shapes[key] = shape
        return Obstacle(shape, *piece.position)

    def _place(self, key: Hashable, piece: Piece, obstacle: Obstacle) -> Obstacle:
        layer = getattr(self.space, piece.role)
        layer.add(obstacle)
        self._placed[key] = layer, obstacle
        return obstacle

    def _follow(self, boxes: list[Box]) -> None:
        come, gone, new, old = self.surveyor.follow(boxes)
        for stand in gone:
            self.stand_of.pop(stand.cell, None)
        for stand in come:
            stand.cell = self._free_cell(stand)
            self.stand_of[stand.cell] = stand
        quickest: dict[tuple[Cell, Cell], Move] = {}
        for move in new:
            ends = move.source.cell, move.target.cell
            if move.frames < quickest.setdefault(ends, move).frames:
                quickest[ends] = move
        costs: dict[tuple[Cell, Cell], float | None] = {}
        for move in old:
            ends = move.source.cell, move.target.cell
            if ends not in quickest and ends in self.moves:
                del self.moves[ends]
                costs[ends] = None
        costs.update((ends, move.frames / FRAMES_A_SECOND) for ends, move in quickest.items())
        self.moves.update(quickest)
        self.grid._set_links(costs)

    def _free_cell(self, stand: Stand) -> Cell:
        column, row = self.cell_at((stand.x, stand.y))
        column += (column + row) % 2
        if (column, row) not in self.stand_of:
            return column, row
        nearby = _black_squares_round(column, row)
        return next(cell for cell in nearby if cell not in self.stand_of and cell in self.grid)


def resting_y(stand: Stand, x: float) -> float:
    """The engine keeps y in hundredths of a pixel."""
    return math.ceil(round(float(stand.height(x)) * 100, 4)) / 100


def _box_round(obstacles: Iterable[Obstacle]) -> Box:
    sides = [(each.left, each.right, each.bottom, each.top) for each in obstacles]
    lefts, rights, bottoms, tops = zip(*sides or [(0, 0, 0, 0)], strict=True)
    return min(lefts), max(rights), min(bottoms), max(tops)


def _black_squares_round(column: int, row: int) -> Iterator[Cell]:
    for distance in count(2, 2):
        for down in sorted(range(-distance, distance + 1), key=abs):
            yield column - distance + abs(down), row + down
            yield column + distance - abs(down), row + down
