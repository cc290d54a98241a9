"""The whole level in a corner of the screen."""

from collections.abc import Iterable

import arcade
import numpy as np
from PIL import Image

from ..art.sheet import TILE_INDEX, tile_box
from ..rules.units import TILE, Point
from . import looks
from .looks import Colour
from .pen import Pen
from .scene import Scene

_LONGEST_SIDE = 210
_LARGE_TILES = 128
_MOST_PIXELS = 512


class Minimap:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        tiles = scene.ground.tiles
        palette = np.array([_average_colour(name) for name in TILE_INDEX], np.uint8)
        picture = Image.fromarray(palette[np.where(tiles[..., 0], tiles[..., 0], tiles[..., 2])])
        picture.thumbnail((_MOST_PIXELS, _MOST_PIXELS))
        self._texture = arcade.Texture(picture.convert("RGBA"))
        self._is_large = max(tiles.shape) >= _LARGE_TILES

    def draw(self, pen: Pen) -> None:
        scene, world = self._scene, self._scene.world
        width, height = world.grid.width * TILE, world.grid.height * TILE
        shrink = _LONGEST_SIDE * (1 if self._is_large else 0.8) / max(width, height)
        frame = arcade.LBWH(
            pen.page.right - 14 - width * shrink, 46, width * shrink, height * shrink
        )
        pen.panel(arcade.XYWH(frame.x, frame.y, frame.width + 6, frame.height + 6), looks.NIGHT)
        pen.picture(self._texture, frame, 0.8, sharp=not self._is_large)

        def placed(points: Iterable[Point]) -> list[Point]:
            left, bottom, scale = frame.left * pen.scale, frame.bottom * pen.scale, pen.scale
            return [(left + x * shrink * scale, bottom + y * shrink * scale) for x, y in points]

        def dots(points: Iterable[Point], colour: Colour, size: float) -> None:
            if spots := placed(points):
                arcade.draw_points(spots, colour, size * pen.scale)

        point_at = world.navigator.point_at
        if scene.show_routes and self._is_large:
            routes = (enemy.follower.route for enemy in world.enemies)
            cells = (cell for route in routes if route for cell in route.path.cells[::6])
            dots(map(point_at, cells), looks.faded(looks.WHITE, 0.7), 1)
            dots(map(point_at, world.finder.waypoints), looks.NIGHT, 7)
            dots(map(point_at, world.finder.waypoints), looks.KIND_COLOURS["hovercraft"], 4)
        dots(((bug.x, bug.y) for bug in world.swarm.bugs), looks.KIND_COLOURS["swarm"], 2)
        dots((enemy.point for enemy in world.enemies), looks.RED, 3 if self._is_large else 4)
        for kind, colour in (("flag", looks.GOLD), ("exit", looks.GREEN)):
            goals = [point_at(item.cell) for item in world.items if item.kind == kind]
            dots(goals, looks.NIGHT, 8)
            dots(goals, colour, 5)
        dots([world.player.point], looks.WHITE, 8)
        dots([world.player.point], (30, 120, 230), 5)


def _average_colour(name: str) -> tuple[int, ...]:
    pixels = np.asarray(looks.tileset().crop(tile_box(name))).reshape(-1, 4)
    return tuple(np.average(pixels[:, :3], 0, weights=pixels[:, 3]).astype(int))
