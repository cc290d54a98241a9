"""From a Tiled file to a level."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from pathing.formats._files import quote, size_problem
from pathing.formats._layout import Layout
from pathing.formats._level import Door, Level, Portal
from pathing.formats._locate import with_project_starts
from pathing.formats._project import ProjectChoice, find_project
from pathing.formats._rules import parse_rule
from pathing.formats._tiled.documents import Node, is_infinite, read_document
from pathing.formats._tiled.ground import Ground
from pathing.formats._tiled.lattice import Lattice
from pathing.formats._tiled.markup import Markup
from pathing.formats._tiled.model import MapObject, TiledMap
from pathing.formats._tiled.near_misses import near_misses
from pathing.formats._tiled.outlines import object_outline
from pathing.formats._tiled.paint import Painter
from pathing.formats._tiled.parse import SharedFiles, parse_map
from pathing.formats._tiled.placement import Placement
from pathing.formats._tiled.portals import Portals
from pathing.formats._tiled.staggered import turn_layers, turned_box
from pathing.formats._tiled.translate import translate
from pathing.formats._tiled.walls import WallRules
from pathing.grid import MOVES, Grid

LEVEL_FORMAT = 1

_Pair = tuple[int, int]


class LevelBuilder:
    """The maps of a `world` share their tilesets, and keep their portals that lead nowhere."""

    def __init__(
        self,
        file: Path,
        text: str,
        walls: str | Iterable[str] | None,
        moves: str | None,
        *,
        project: ProjectChoice = None,
        world: SharedFiles | None = None,
        adjust: Callable[[TiledMap], None] | None = None,
    ) -> None:
        self.project = project = find_project(file, project)
        self._is_in_world = world is not None
        self._used_rules: set[str] = set()
        root = read_document(file, text, "map")
        layout = _layout(root)
        self.tiled = tiled = parse_map(root, world)
        _check_format(tiled)
        if adjust:
            adjust(tiled)
        if layout.stagger:
            turn_layers(tiled, layout)
        self._moves = _move_rule(tiled, layout, moves, project.moves if project else None)
        self.lattice = Lattice(layout, *_extent(tiled, layout), self._moves)
        given = [walls] if isinstance(walls, str) else list(walls or ())
        self._rules = WallRules(tiled, given, project.walls if project else ())
        things = dict(translate(tiled, project.objects if project else (), self._used_rules))
        folders = [file.parent, *([project.file.parent] if project else [])]
        self._placement = Placement(things, self.lattice, file, folders)
        self._markup = Markup(self._placement)
        self.painter = Painter(
            self.lattice,
            self._rules,
            self._markup.not_ground(),
            project.tiles if project else (),
            self._used_rules,
        )

    def build(self) -> Level:
        markup, placement, project = self._markup, self._placement, self.project
        doors = markup.doors()
        portals = Portals(markup.in_use("portal"), placement, keep_broken=self._is_in_world)
        ground = self._ground(doors)
        grid = self._grid(ground, doors.values(), portals.links)
        layout, first = self.lattice.layout, self.lattice.first
        listed = (rule for _, rule in project.listed_rules()) if project else ()
        self._used_rules.update(rule for rule in listed if self._rules.finds(parse_rule(rule)))
        is_seamless = project is not None and project.seamless
        level = Level(
            grid=grid,
            file=self.tiled.sources[0],
            sources=(*self.tiled.sources, *([project.file] if project else [])),
            layout=replace(layout, origin=layout.centre(first), first_tile=layout.tile_of(first)),
            npcs=markup.npcs(self.painter.terrain_names),
            waypoints=markup.waypoints(),
            doors=tuple(doors.values()),
            portals=portals.links,
            warps=tuple(portals.warps),
            starts=markup.starts(),
            objects=tuple(markup.other_objects(self.painter.is_wall)),
            near_misses=tuple(near_misses(self.tiled, placement, markup)),
            wall_rules=tuple(map(str, self._rules.rules)),
            unmatched_rules=tuple(map(str, self._rules.unmatched)),
            properties=self.tiled.properties,
            project=project,
            _marked_objects=tuple(markup.marked_objects()),
            _used_rules=frozenset(self._used_rules),
            _vocabulary=frozenset(self._rules.vocabulary() if project else ()),
            _closed_borders=ground.closed_borders(self._moves) if is_seamless else frozenset(),
        )
        return with_project_starts(level)

    def _ground(self, doors: dict[MapObject, Door]) -> Ground:
        ground = Ground(self.lattice, self.painter)
        for layer in self.tiled.layers:
            ground.add_layer(layer)
        for thing, door in doors.items():
            ground.add_door(thing, door.cells)
        return ground

    def _grid(self, ground: Ground, doors: Iterable[Door], portals: Iterable[Portal]) -> Grid:
        grid = ground.to_grid(self._moves, self.tiled.number("diagonal_cost", 1, 2) or math.sqrt(2))
        for door in doors:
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
    if min(width, height) < (2 if orientation in ("hexagonal", "staggered") else 1):
        raise root.error(f"tiles cannot be {width}x{height} pixels")
    if orientation == "hexagonal":
        return _hex_layout(root, width, height, root.whole("hexsidelength", 0))
    if orientation == "staggered":  # to Tiled, hexes whose sides have no length
        hexes = _hex_layout(root, width, height, 0)
        size = None if is_infinite(root) else (root.whole("width", 0), root.whole("height", 0))
        stagger = hexes.orientation.removeprefix("hex-")
        return replace(hexes, orientation="isometric", stagger=stagger, stagger_size=size)
    if orientation not in ("orthogonal", "isometric"):
        raise root.error(
            f"{quote(orientation)} maps are not supported. "
            "Use orthogonal, isometric, staggered or hexagonal"
        )
    left = width / 2 * (root.whole("height", 0) if orientation == "isometric" else 1)
    return Layout(
        orientation=orientation, tile_width=width, tile_height=height, origin=(left, height / 2)
    )


def _hex_layout(root: Node, width: int, height: int, side: int) -> Layout:
    by_columns = root.text("staggeraxis").lower() == "x"
    is_even = root.text("staggerindex").lower() == "even"
    if side < 0:
        raise root.error("hexsidelength cannot be negative")
    # Tiled spaces hexes by whole pixels: what a tile has beyond its side is rounded down to even.
    width -= (width - side * by_columns) % 2
    height -= (height - side * (not by_columns)) % 2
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


def _move_rule(tiled: TiledMap, layout: Layout, moves: str | None, of_project: str | None) -> str:
    own = tiled.settings.get("moves")
    if moves is None and isinstance(own, str):  # a number would be the game's own business
        moves = own.strip().lower()
    if layout.orientation in MOVES:
        fitting = [layout.orientation]
    else:
        fitting = [rule for rule in MOVES if rule.startswith("square")]
    if moves is None:
        return next(rule for rule in (of_project, "square8", *fitting) if rule and rule in fitting)
    if moves not in fitting:
        raise tiled.error(f"moves {quote(moves)} does not fit this map. Use {', '.join(fitting)}")
    return moves


def _extent(tiled: TiledMap, layout: Layout) -> tuple[_Pair, _Pair]:
    """The first tile and the size of the grid. An infinite map is cut to what is on it."""
    if not tiled.is_infinite:
        whole = (0, 0), (tiled.width, tiled.height)
        return turned_box(tiled, layout, *whole) if layout.stagger else whole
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
