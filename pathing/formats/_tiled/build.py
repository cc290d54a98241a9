"""From a Tiled file to a level."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from pathing import Grid
from pathing.formats._files import quote, size_problem
from pathing.formats._layout import Layout
from pathing.formats._level import Door, Level, Portal
from pathing.formats._tiled.documents import Node, read_document
from pathing.formats._tiled.ground import Ground
from pathing.formats._tiled.lattice import Lattice
from pathing.formats._tiled.markup import Markup
from pathing.formats._tiled.model import MapObject, TiledMap
from pathing.formats._tiled.outlines import object_outline
from pathing.formats._tiled.paint import Painter
from pathing.formats._tiled.parse import parse_map
from pathing.formats._tiled.walls import WallRules
from pathing.grid import MOVES

LEVEL_FORMAT = 1

_Pair = tuple[int, int]


class LevelBuilder:
    def __init__(
        self,
        file: Path,
        text: str,
        walls: str | Iterable[str] | None,
        moves: str | None,
        *,
        adjust: Callable[[TiledMap], None] | None = None,
    ) -> None:
        root = read_document(file, text, "map")
        layout = _layout(root)
        self.tiled = parse_map(root)
        _check_format(self.tiled)
        if adjust:
            adjust(self.tiled)
        self._moves = _move_rule(self.tiled, layout, moves)
        self.lattice = Lattice(layout, *_extent(self.tiled, layout), self._moves)
        self._rules = WallRules(
            self.tiled, [walls] if isinstance(walls, str) else list(walls or ())
        )
        self._markup = Markup(self.tiled, self.lattice)
        self.painter = Painter(self.lattice, self._rules, skip=self._markup.not_ground())

    def build(self) -> Level:
        doors, portals = self._markup.doors(), self._markup.portals()
        grid = self._grid(doors, portals)
        layout, first = self.lattice.layout, self.lattice.first
        return Level(
            grid=grid,
            file=self.tiled.sources[0],
            sources=tuple(self.tiled.sources),
            layout=replace(layout, origin=layout.centre(first), first_tile=first),
            npcs=self._markup.npcs(self.painter.terrain_names),
            waypoints=self._markup.waypoints(),
            doors=tuple(doors.values()),
            portals=portals,
            objects=self._markup.other_objects(),
            wall_rules=tuple(map(str, self._rules.rules)),
            unmatched_rules=tuple(map(str, self._rules.unmatched)),
            properties=self.tiled.properties,
        )

    def _grid(self, doors: dict[MapObject, Door], portals: Iterable[Portal]) -> Grid:
        ground = Ground(self.lattice, self.painter)
        for layer in self.tiled.layers:
            ground.add_layer(layer)
        for thing, door in doors.items():
            ground.add_door(thing, door.cells)
        grid = ground.to_grid(self._moves, self.tiled.number("diagonal_cost", 1, 2) or math.sqrt(2))
        for door in doors.values():
            for cell in () if door.open else door.cells:
                grid.block(cell)
        for portal in portals:
            grid.link(portal.cell, portal.to, portal.cost, two_way=False)
        return grid


def _layout(root: Node) -> Layout:
    """The layout in which cells are numbered as Tiled numbers its tiles."""
    if "tilewidth" not in root and "layers" not in root:
        raise root.error("this is not a Tiled map: it has no tile size and no layers")
    orientation = root.text("orientation", "orthogonal").lower()
    width, height = root.whole("tilewidth"), root.whole("tileheight")
    if min(width, height) < (2 if orientation == "hexagonal" else 1):
        raise root.error(f"tiles cannot be {width}x{height} pixels")
    if orientation == "hexagonal":
        return _hex_layout(root, width, height)
    if orientation not in ("orthogonal", "isometric"):
        raise root.error(
            f"{quote(orientation)} maps are not supported. Use orthogonal, isometric or hexagonal"
        )
    left = width / 2 * (root.whole("height", 0) if orientation == "isometric" else 1)
    return Layout(
        orientation=orientation, tile_width=width, tile_height=height, origin=(left, height / 2)
    )


def _hex_layout(root: Node, width: int, height: int) -> Layout:
    # Tiled spaces hexes by whole pixels, which comes to rounding each length down to even.
    width, height, side = (n - n % 2 for n in (width, height, root.whole("hexsidelength", 0)))
    by_columns = root.text("staggeraxis").lower() == "x"
    is_even = root.text("staggerindex").lower() == "even"
    if side < 0:
        raise root.error("hexsidelength cannot be negative")
    return Layout(
        orientation=f"hex-{'even' if is_even else 'odd'}-{'q' if by_columns else 'r'}",
        tile_width=width,
        tile_height=height,
        hex_side=side,
        origin=(
            width if is_even and not by_columns else width / 2,
            height if is_even and by_columns else height / 2,
        ),
    )


def _check_format(tiled: TiledMap) -> None:
    version = tiled.number("level_format", 1, math.inf) or LEVEL_FORMAT
    if version > LEVEL_FORMAT:
        raise tiled.error(
            f"this is level format {version:g}, and only format {LEVEL_FORMAT} can be read. "
            "Upgrade arcade-pathing"
        )


def _move_rule(tiled: TiledMap, layout: Layout, moves: str | None) -> str:
    own = tiled.settings.get("moves")
    if moves is None and isinstance(own, str):  # a number would be the game's own business
        moves = own.strip().lower()
    if layout.orientation in MOVES:
        fitting = [layout.orientation]
    else:
        fitting = [rule for rule in MOVES if rule.startswith("square")]
    if moves is None:
        return "square8" if "square8" in fitting else fitting[0]
    if moves not in fitting:
        raise tiled.error(f"moves {quote(moves)} does not fit this map. Use {', '.join(fitting)}")
    return moves


def _extent(tiled: TiledMap, layout: Layout) -> tuple[_Pair, _Pair]:
    """The first tile and the size of the grid. An infinite map is cut to what is on it."""
    if not tiled.is_infinite:
        return (0, 0), (tiled.width, tiled.height)
    tiles = []
    for layer in tiled.layers:
        if layer.chunk is not None and layer.tiles:
            columns = np.flatnonzero(layer.chunk.gids.any(axis=0)) + layer.chunk.left
            rows = np.flatnonzero(layer.chunk.gids.any(axis=1)) + layer.chunk.top
            # Two of each end, as an offset moves odd and even rows of hexes differently.
            for column in columns[[0, -1]].tolist():
                for row in {*rows[:2].tolist(), *rows[-2:].tolist()}:
                    x, y = layout.centre((column, row))
                    tiles.append(layout.cell_at((x + layer.offset[0], y + layer.offset[1])))
        for thing in layer.objects:
            outline = object_outline(thing, layout).moved(layer.offset)
            points = outline.points
            if outline.is_area:  # an edge on a tile's border does not reach into the next tile
                points = points + (points.mean(axis=0) - points) * 1e-6
            tiles += [layout.cell_at((x, y)) for x, y in points.tolist()]
    if not tiles:
        tiles = [(0, 0), (max(tiled.width - 1, 0), max(tiled.height - 1, 0))]
    (left, right), (top, bottom) = ((min(axis), max(axis)) for axis in zip(*tiles, strict=True))
    # Starting on an even row or column keeps the same ones shifted as in Tiled.
    if layout.orientation.startswith("hex"):
        by_columns = layout.orientation.endswith("q")
        left, top = (left - left % 2, top) if by_columns else (left, top - top % 2)
    size = right - left + 1, bottom - top + 1
    if problem := size_problem(*size):
        raise tiled.error(f"what is on it runs from {left},{top} to {right},{bottom}: {problem}")
    return (left, top), size
