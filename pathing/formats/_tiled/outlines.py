"""Where Tiled draws objects and tiles, as outlines in the map's pixels."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from pathing.formats._layout import Layout
from pathing.formats._tiled.model import (
    FLIPPED_ACROSS,
    FLIPPED_DIAGONALLY,
    FLIPPED_DOWN,
    TURNED_120,
    MapObject,
    Pair,
    Tile,
)

Points = NDArray[np.float64]  # [n, 2]

_UNIT_SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], float)
_CURVE_TOLERANCE = 0.01  # pixels


@dataclass(frozen=True)
class Outline:
    """The rim of an area, or else a line or a single point."""

    points: Points
    is_area: bool

    def moved(self, by: Pair) -> "Outline":
        return replace(self, points=self.points + by)

    @property
    def is_point(self) -> bool:
        return len(self.points) == 1


def object_outline(thing: MapObject, layout: Layout) -> Outline:
    """The outline of an object, before its layer's offset.

    A tile object on an isometric or hex map is taken to stand on a tile-shaped base as wide as
    its picture, since the rest of the picture is height and not ground.
    """
    if thing.tile is None:
        return _shape_outline(thing, _isometric_grid(layout), _isometric_left(layout))
    width, height = _object_size(thing, thing.tile, layout)
    points = _UNIT_SQUARE * (width, height)
    if layout.orientation != "orthogonal":
        scale = width / layout.tile_width
        base = (np.array(layout.outline((0, 0))) - layout.origin) * scale
        points = base + np.array([width, max(2 * height - layout.tile_height * scale, height)]) / 2
    return Outline(_place_picture(points, thing, thing.tile, layout), is_area=True)


def shape_on_object(shape: MapObject, thing: MapObject, layout: Layout) -> Outline:
    """A collision shape of a tile object's tile."""
    assert thing.tile is not None
    outline = _shape_on_picture(shape, thing.tile)
    size = np.array(_object_size(thing, thing.tile, layout))
    from_middle = _flip(_fit(outline.points, thing.tile, size), thing.flips)
    return replace(
        outline, points=_place_picture(from_middle + size / 2, thing, thing.tile, layout)
    )


def shape_on_tile(shape: MapObject, tile: Tile, flips: int, layout: Layout) -> Outline:
    """A collision shape of a tile that lies on cell (0, 0) of a tile layer."""
    outline = _shape_on_picture(shape, tile)
    points = _fit(outline.points, tile, _drawn_size(tile, layout))
    if layout.orientation.startswith("hex"):
        turn = 60 * bool(flips & FLIPPED_DIAGONALLY) + 120 * bool(flips & TURNED_120)
        points = _turn(_flip(points, flips), turn)
    else:
        points = _flip(points[:, ::-1] if flips & FLIPPED_DIAGONALLY else points, flips)
    return replace(outline, points=points + tile_box(tile, flips, layout).mean(axis=0))


def tile_box(tile: Tile, flips: int, layout: Layout) -> Points:
    """The top left and bottom right of the picture of a tile that lies on cell (0, 0)."""
    size = _drawn_size(tile, layout)
    offset = _scaled_offset(tile, size)
    if flips & FLIPPED_DIAGONALLY and not layout.orientation.startswith("hex"):
        size = size[::-1]
    left = layout.origin[0] - layout.tile_width / 2 + offset[0]
    bottom = layout.origin[1] + layout.tile_height / 2 + offset[1]
    return np.array([(left, bottom - size[1]), (left + size[0], bottom)])


def _shape_outline(thing: MapObject, grid: Pair | None, left: float) -> Outline:
    """`grid` is the tile size if the object's numbers run along isometric axes."""
    width, height = thing.size
    is_area = thing.form != "polyline"
    if thing.form == "point" or not (thing.points or width or height):
        points, is_area = np.zeros((1, 2)), False
    elif thing.points:
        points, is_area = np.array(thing.points), is_area and len(thing.points) > 2
    elif not (width and height):
        points, is_area = np.array([(0, 0), (width, height)], float), False
    elif thing.form == "ellipse":
        points = _rounded_box(width, height, (width / 2, height / 2))
    elif thing.form == "capsule":
        points = _rounded_box(width, height, (min(width, height) / 2,) * 2)
    else:
        points = _UNIT_SQUARE * (width, height)
    # Tiled turns an object on the screen, after projecting it.
    turned = _turn(_project(points, grid), thing.rotation)
    return Outline(turned + _project(np.array([thing.position]), grid) + (left, 0), is_area)


def _rounded_box(width: float, height: float, radii: Pair) -> Points:
    per_corner = min(math.ceil(math.sqrt(max(map(abs, radii)) / _CURVE_TOLERANCE) * 0.56), 512)
    angles = np.linspace(0, math.pi / 2, per_corner + 1)
    arc = np.column_stack([np.cos(angles), np.sin(angles)]) * radii
    middle = np.array([width, height]) / 2
    corner = arc + middle - radii
    corners = [corner, corner[::-1] * (-1, 1), -corner, corner[::-1] * (1, -1)]
    return np.asarray(np.concatenate(corners) + middle)


def _shape_on_picture(shape: MapObject, tile: Tile) -> Outline:
    grid = tile.tileset.isometric_grid
    if grid is None:
        return _shape_outline(shape, None, 0)
    return _shape_outline(shape, grid, grid[0] / 2).moved((0, tile.size[1] - grid[1]))


def _fit(points: Points, tile: Tile, size: Points) -> Points:
    """From a tile's own pixels to those of its picture at this size, counted from the middle."""
    scale = _scale(tile, size)
    if tile.tileset.keeps_aspect:
        scale = np.full(2, scale.min())
    return np.asarray((points - np.array(_own_size(tile, size)) / 2) * scale)


def _own_size(tile: Tile, fallback: Points) -> Pair:
    return tile.size[0] or fallback[0] or 1, tile.size[1] or fallback[1] or 1


def _scale(tile: Tile, size: Points) -> Points:
    return size / _own_size(tile, size)


def _scaled_offset(tile: Tile, size: Points) -> Points:
    return _scale(tile, size) * tile.tileset.offset


def _drawn_size(tile: Tile, layout: Layout) -> Points:
    grid_size = np.array([layout.tile_width, layout.tile_height], float)
    return grid_size if tile.tileset.is_drawn_at_grid_size else np.array(_own_size(tile, grid_size))


def _object_size(thing: MapObject, tile: Tile, layout: Layout) -> Pair:
    width, height = _own_size(tile, np.array([layout.tile_width, layout.tile_height]))
    return thing.size[0] or width, thing.size[1] or height


def _place_picture(points: Points, thing: MapObject, tile: Tile, layout: Layout) -> Points:
    """From the pixels of a tile object's picture to the map's."""
    alignment = tile.tileset.alignment
    if alignment in ("", "unspecified"):
        alignment = "bottom" if _isometric_grid(layout) else "bottomleft"
    across = 0 if "left" in alignment else 1 if "right" in alignment else 0.5
    down = 0 if "top" in alignment else 1 if "bottom" in alignment else 0.5
    size = np.array(_object_size(thing, tile, layout))
    turned = _turn(points - size * (across, down) + _scaled_offset(tile, size), thing.rotation)
    position = _project(np.array([thing.position]), _isometric_grid(layout))
    return turned + position + (_isometric_left(layout), 0)


def _isometric_grid(layout: Layout) -> Pair | None:
    """None for a staggered map too, whose objects are stored in plain pixels."""
    is_projected = layout.orientation == "isometric" and not layout.stagger
    return (layout.tile_width, layout.tile_height) if is_projected else None


def _isometric_left(layout: Layout) -> float:
    return layout.origin[0] if _isometric_grid(layout) else 0


def _project(points: Points, grid: Pair | None) -> Points:
    """Isometric objects are stored along the grid's axes, at one tile height to a tile."""
    if grid is None:
        return points
    x, y = points.T
    return np.column_stack([(x - y) * grid[0] / grid[1] / 2, (x + y) / 2])


def _flip(points: Points, flips: int) -> Points:
    return points * (-1 if flips & FLIPPED_ACROSS else 1, -1 if flips & FLIPPED_DOWN else 1)


def _turn(points: Points, degrees: float) -> Points:
    if not degrees:
        return points
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.asarray(points @ np.array([(cos, sin), (-sin, cos)]))
