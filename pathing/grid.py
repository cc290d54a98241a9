"""The map: tile costs, terrain, closed edges and links, and the edits that change them."""

import threading
import weakref
from collections import deque
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._map.cells import Cell, OffMapError, as_cell, as_choice, as_count, as_number
from ._map.costs import (
    DEAREST,
    MAX_SIDE,
    MAX_TILES,
    WALL,
    Array,
    as_cost,
    as_mask,
    as_table,
    by_terrain,
    costs_from_text,
    write_costs,
)
from ._map.edit_lock import EditLock
from ._map.pickles import PICKLE_FORMAT, check_format
from ._map.tiles import Tiles, saved_costs
from ._map.view import Bounds, View
from .kernels import DIRECTIONS, Ground, Lattice
from .walker import Walker

__all__ = ["DIRECTIONS", "MAX_SIDE", "MAX_TILES", "MOVES", "WALL", "Cell", "Grid"]

MOVES = (
    "square4",
    "square8",
    "square8-cut",
    "square8-squeeze",
    "hex-odd-r",
    "hex-even-r",
    "hex-odd-q",
    "hex-even-q",
)
"""The move rules."""

_ANYONE = Walker()


class Grid:
    """A map of tiles, copied from any 2-D array or nested list of costs, indexed `[y, x]`.

    A tile costs from 0.001 to 1,000,000; 0, False and `WALL` make a wall. A step costs its length
    times the cost of the tile it enters. `terrain` maps names to boolean masks, and `blocked` is
    a mask of tiles to `block` from the start. Finders follow edits by themselves, and an edit that
    raises has changed nothing.

    >>> grid = Grid([[1, 0, 1], [1, 3, 1]], moves="square4")
    >>> grid.cost((1, 1)), grid.is_open((1, 0))
    (3.0, False)
    """

    def __init__(
        self,
        costs: Any,
        moves: str = "square8",
        diagonal_cost: float = 2**0.5,
        *,
        terrain: Mapping[str, Any] | None = None,
        blocked: Any = None,
    ) -> None:
        self._moves = as_choice("moves", moves, MOVES)
        self._diagonal_cost = as_number("diagonal_cost", diagonal_cost, 1, 2)
        table = as_table(costs)
        self._height, self._width = map(int, table.shape)
        self._ground = Ground(Lattice(self._width, self._height, moves, self._diagonal_cost))
        self._tiles = Tiles(self._ground)
        write_costs(table, self._tiles.costs)
        for name, mask in by_terrain("terrain", terrain).items():
            covered = as_mask(f"terrain {name!r}", mask, table.shape)
            self._tiles.terrain[covered] = self._tiles.add_terrain(name)
        if blocked is not None:
            self._tiles.block_all(as_mask("blocked", blocked, table.shape))
        self._links: dict[tuple[Cell, Cell], float] = {}
        self._closed: set[tuple[Cell, Cell]] = set()
        self._one_way_count = 0
        self._version = 0
        self._lock = threading.RLock()
        self._edit_lock = EditLock(self._lock)
        self._plain_view = View(self._ground, _ANYONE, {}).built()
        # Other walkers' views live while a finder uses them, or while they are among the newest.
        self._views: weakref.WeakValueDictionary[Walker, View] = weakref.WeakValueDictionary()
        self._newest_views: deque[View] = deque(maxlen=8)

    @classmethod
    def from_walls(
        cls, walls: Any, moves: str = "square8", diagonal_cost: float = 2**0.5
    ) -> "Grid":
        """A grid with a wall wherever `walls` is not zero, and a cost of 1 elsewhere."""
        table = as_table(walls)
        if table.dtype.kind == "f" and np.isnan(table).any():
            y, x = np.argwhere(np.isnan(table))[0]
            raise ValueError(f"cell ({x}, {y}) is NaN, which is neither a wall nor open")
        return cls(table == 0, moves, diagonal_cost)

    @classmethod
    def from_text(cls, text: str, moves: str = "square8", diagonal_cost: float = 2**0.5) -> "Grid":
        """A grid drawn in text: '#' is a wall, 1 to 9 that cost, and '.', 'S' and 'G' cost 1."""
        return cls(costs_from_text(text), moves, diagonal_cost)

    def copy(self, moves: str | None = None) -> "Grid":
        """An independent copy. Under other `moves`, closed edges that are no step are dropped."""
        twin = Grid.__new__(Grid)
        twin.__setstate__(self.__getstate__() | {"moves": moves or self._moves})
        return twin

    @property
    def width(self) -> int:
        """The number of columns."""
        return self._width

    @property
    def height(self) -> int:
        """The number of rows."""
        return self._height

    @property
    def moves(self) -> str:
        """The move rule, one of `MOVES`."""
        return self._moves

    @property
    def diagonal_cost(self) -> float:
        """The length of a diagonal step."""
        return self._diagonal_cost

    @property
    def version(self) -> int:
        """A number that rises with each edit."""
        return self._version

    @property
    def costs(self) -> Array:
        """A live, read-only `[y, x]` array of the tiles' costs. Walls are infinite."""
        return _read_only(self._tiles.costs)

    @property
    def terrains(self) -> dict[str, Array]:
        """A boolean `[y, x]` mask for each terrain."""
        tiles = self._tiles
        return {name: tiles.terrain == code for name, code in tiles.terrain_codes.items()}

    @property
    def links(self) -> dict[tuple[Cell, Cell], float]:
        """The cost of each link, by its (from, to). A two-way link is two."""
        return dict(self._links)

    @property
    def closed_edges(self) -> frozenset[tuple[Cell, Cell]]:
        """Each forbidden step, as (from, to). A fence is two."""
        return frozenset(self._closed)

    def __contains__(self, cell: Cell) -> bool:
        return self._plain_view.tile_of(as_cell(cell)) >= 0

    def cost(self, cell: Cell, walker: Walker | None = None) -> float:
        """A tile's cost, or what a walker pays there; `WALL` for a wall."""
        x, y = self._on_map(cell)
        if walker is None:
            return float(self._tiles.costs[y, x])
        with self._lock:
            view = self._view(walker).built()
            return float(view.board.true_cost(view.tile_of((x, y))))

    def terrain(self, cell: Cell) -> str | None:
        """The name of a tile's terrain, if it has one."""
        x, y = self._on_map(cell)
        return self._tiles.terrain_names[int(self._tiles.terrain[y, x])]

    def is_open(self, cell: Cell, walker: Walker | None = None) -> bool:
        """Whether the walker can stand there. False off the map."""
        with self._lock:
            view = self._view(walker).built()
            return view.is_open(view.tile_of(as_cell(cell)))

    def neighbours(self, cell: Cell, walker: Walker | None = None) -> dict[Cell, float]:
        """Where the walker can go from a cell in one step or link, and at what cost."""
        with self._lock:
            view = self._view(walker).built()
            tile = view.tile_of(as_cell(cell))
            steps = view.board.neighbours(tile) if tile >= 0 else {}
            return {view.cell_of(other): cost for other, cost in steps.items()}

    def steps(self, walker: Walker | None = None) -> Array:
        """A live, read-only `[y, x]` array: bit i is set where step `DIRECTIONS[i]` is legal."""
        with self._lock:
            return _read_only(self._view(walker).built().board.exit_array[:, : self._width])

    def costs_for(self, walker: Walker | None) -> Array:
        """A new `[y, x]` array of what the walker pays, infinite where it cannot stand."""
        with self._lock:
            prices = np.empty(self._ground.cost_array.shape)
            self._view(walker).built().board.write_prices(prices)
            return prices[:, : self._width]

    def set_cost(self, cell: Cell, cost: float, terrain: str | None = None) -> None:
        """Set a tile's cost, and its terrain or lack of one."""
        x, y = self._on_map(cell)
        cost = as_cost(cost, "cell ({}, {})", x, y)
        with self._edit_lock:
            self._tiles.write_one(x, y, cost, self._terrain_code(terrain))
            self._changed((x, y, x, y))

    def block(self, cell: Cell) -> None:
        """Make a tile a wall for every walker, whatever its terrain."""
        self.set_cost(cell, WALL)

    def unblock(self, cell: Cell) -> None:
        """Give a wall the cost and terrain it had before, or else a cost of 1."""
        x, y = self._on_map(cell)
        with self._edit_lock:
            self._tiles.reopen(x, y)
            self._changed((x, y, x, y))

    def fill(
        self, cell: Cell, width: int, height: int, cost: float, terrain: str | None = None
    ) -> None:
        """Set the cost and terrain of the rectangle whose smallest x and y are `cell`."""
        x, y = self._on_map(cell)
        width, height = as_count("width", width, 0), as_count("height", height, 0)
        cost = as_cost(cost, "the area at ({}, {})", x, y)
        if width and height:
            self._write(self._rectangle(x, y, width, height), cost, terrain)

    def paste(self, cell: Cell, costs: Any) -> None:
        """Copy an array of costs, with no terrain, so that its `[0, 0]` lands on `cell`."""
        x, y = self._on_map(cell)
        table = as_table(costs)
        bounds = self._rectangle(x, y, table.shape[1], table.shape[0])
        checked = np.empty(table.shape)
        write_costs(table, checked, x, y)
        self._write(bounds, checked, None)

    def close_edge(self, a: Cell, b: Cell, two_way: bool = True) -> None:
        """Forbid the step between neighbours: a fence, or with `two_way=False` only from a to b."""
        self._set_edge(a, b, two_way, True)

    def open_edge(self, a: Cell, b: Cell, two_way: bool = True) -> None:
        """Undo `close_edge`."""
        self._set_edge(a, b, two_way, False)

    def link(self, a: Cell, b: Cell, cost: float, two_way: bool = True) -> None:
        """Add a step between any two cells, at a total cost from 0 to 1,000,000.

        It works while both ends are open, and replaces an earlier link between them.
        """
        a, b = self._on_map(a), self._on_map(b)
        if a == b:
            raise ValueError(f"a link needs two different cells, but both ends are {a}")
        cost = as_number(f"the cost of link {a} to {b}", cost, 0, DEAREST)
        self._set_links(dict.fromkeys([(a, b), (b, a)] if two_way else [(a, b)], cost))

    def unlink(self, a: Cell, b: Cell, two_way: bool = True) -> None:
        """Remove a link, if there is one."""
        a, b = self._on_map(a), self._on_map(b)
        self._set_links(dict.fromkeys([(a, b), (b, a)] if two_way else [(a, b)]))

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return {
                "format": PICKLE_FORMAT,
                "moves": self._moves,
                "diagonal_cost": self._diagonal_cost,
                "closed_edges": sorted(self._closed),
                "links": dict(self._links),
                **self._tiles.saved(),
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format("Grid", state)
        Grid.__init__(self, saved_costs(state), state["moves"], state["diagonal_cost"])
        self._tiles.restore(state)
        for a, b in state["closed_edges"]:
            if self._direction(a, b) is not None:
                self.close_edge(a, b, two_way=False)
        for (a, b), cost in state["links"].items():
            self.link(a, b, cost, two_way=False)

    def __copy__(self) -> "Grid":
        return self.copy()

    def __deepcopy__(self, memo: object) -> "Grid":
        return self.copy()

    def __repr__(self) -> str:
        return f"<Grid {self._width}x{self._height}, {self._moves}>"

    def _on_map(self, cell: Cell, what: str = "cell") -> Cell:
        x, y = cell = as_cell(cell)
        if not (0 <= x < self._width and 0 <= y < self._height):
            raise OffMapError(f"{what} {cell} is outside the {self._width}x{self._height} map")
        return cell

    def _rectangle(self, x: int, y: int, width: int, height: int) -> Bounds:
        if x + width > self._width or y + height > self._height:
            raise OffMapError(
                f"the {width}x{height} area at ({x}, {y}) reaches outside "
                f"the {self._width}x{self._height} map"
            )
        return x, y, x + width - 1, y + height - 1

    def _view(self, walker: Walker | None) -> View:
        """The walker's view, which may not be built yet."""
        if walker is None or walker == _ANYONE:
            return self._plain_view
        if not isinstance(walker, Walker):
            raise TypeError(f"walker must be a Walker or None, not {walker!r}")
        view = self._views.get(walker)
        if view is None:
            if walker.size > 1 and self._ground.lattice.is_hex:
                raise ValueError(f"a walker of size {walker.size} needs a square grid, not hexes")
            view = self._views[walker] = View(self._ground, walker, self._tiles.terrain_codes)
            self._newest_views.append(view)
        return view

    def _all_views(self) -> list[View]:
        return [self._plain_view, *self._views.values()] if self._views else [self._plain_view]

    def _terrain_code(self, name: str | None) -> int:
        if name is None:
            return 0
        code = self._tiles.terrain_codes.get(name)
        if code is None:
            code = self._tiles.add_terrain(name)
            for view in self._all_views():
                view.learn_terrain(name, code)
        return code

    def _write(self, bounds: Bounds, costs: "Array | float", terrain: str | None) -> None:
        left, top, right, bottom = bounds
        area = slice(top, bottom + 1), slice(left, right + 1)
        with self._edit_lock:
            self._tiles.write(area, costs, self._terrain_code(terrain))
            self._changed(bounds)

    def _changed(self, bounds: Bounds) -> None:
        self._version += 1
        for view in self._all_views():
            view.follow(bounds)

    def _direction(self, a: Cell, b: Cell) -> int | None:
        step = b[0] - a[0], b[1] - a[1]
        if step not in DIRECTIONS:
            return None
        direction: int = DIRECTIONS.index(step)
        return direction if self._ground.lattice.neighbour_mask(*a) >> direction & 1 else None

    def _set_edge(self, a: Cell, b: Cell, two_way: bool, closed: bool) -> None:
        a, b = self._on_map(a), self._on_map(b)
        direction = self._direction(a, b)
        if direction is None:
            raise ValueError(f"cells {a} and {b} are not neighbours, so they share no edge")
        with self._edit_lock:
            for source, target, bit in [(a, b, direction), (b, a, direction ^ 2)][
                : 2 if two_way else 1
            ]:
                if ((source, target) in self._closed) != closed:
                    self._closed ^= {(source, target)}
                    self._one_way_count += -1 if ((target, source) in self._closed) == closed else 1
                    self._ground.closed_array[source[1], source[0]] ^= 1 << bit
                    self._ground.has_closed_edges = True
                    self._ground.closed_count = len(self._closed)
            self._changed((min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1])))

    def _set_links(self, costs: Mapping[tuple[Cell, Cell], float | None]) -> None:
        """One edit of any number of links, which are trusted. A cost of None removes one."""
        links, stored, stride = self._links, self._ground.links, self._ground.lattice.stride
        with self._edit_lock:
            self._version += 1
            views = self._all_views()
            for ends, cost in costs.items():
                before = links.get(ends)
                if before == cost:
                    continue
                source, target = ends
                tiles = source[1] * stride + source[0], target[1] * stride + target[0]
                if before is not None:
                    del links[ends]
                    stored.remove(*tiles)
                if cost is not None:
                    links[ends] = cost
                    stored.add(*tiles, cost)
                if before is None or cost is None:
                    paired = ((target, source) in links) == (cost is not None)
                    self._one_way_count += -1 if paired else 1
                gained = cost is not None and (before is None or cost < before)
                for view in views:
                    view.follow_link(source, target, gained)


def _read_only(array: Array) -> Array:
    # Through a read-only buffer, so that the flag cannot be turned back on.
    return np.asarray(array.data.toreadonly())
