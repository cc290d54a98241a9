"""The whole level in a corner of the screen."""

import arcade
import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from ..art.sheet import TILE_INDEX
from ..rules.units import TILE
from . import looks
from .looks import Colour
from .pen import Pen
from .routes import points_at
from .scene import Scene

_LARGE_TILES = 128
_SIDE, _LARGE_SIDE = 170, 240
_MOST_PIXELS = 512
_ROUTE_STRIDE = 5
_ROUTE_REFRESH_FRAMES = 20


class Minimap:
    def __init__(self, scene: Scene, pen: Pen) -> None:
        self._scene, self._world, self._pen = scene, scene.world, pen
        blocks, floor = scene.ground.blocks, scene.ground.floor
        palette = np.array([looks.average_colour(name) for name in TILE_INDEX], np.uint8)
        picture = Image.fromarray(palette[np.where(blocks, blocks, floor)])
        picture.thumbnail((_MOST_PIXELS, _MOST_PIXELS))
        self._texture = arcade.Texture(picture.convert("RGBA"))
        self._is_large = max(blocks.shape) >= _LARGE_TILES
        self._tile_size = (_LARGE_SIDE if self._is_large else _SIDE) / max(blocks.shape)
        self._routes: ArrayLike = ()
        self._routes_frame = -_ROUTE_REFRESH_FRAMES

    def draw(self) -> None:
        world, pen, frame = self._world, self._pen, self._frame()
        pen.panel(arcade.XYWH(frame.x, frame.y, frame.width + 6, frame.height + 6), looks.NIGHT)
        pen.picture(self._texture, frame, 0.62, sharp=not self._is_large)
        if self._scene.show_routes and self._is_large:
            self._draw_routes()
        self._dots([bug.body.position for bug in world.swarm.bugs], looks.KIND_COLOURS["swarm"], 2)
        self._dots([enemy.point for enemy in world.enemies], looks.RED, 3.5)
        for kind, colour in (("flag", looks.GOLD), ("exit", looks.GREEN)):
            goals = points_at(world, [item.cell for item in world.items if item.kind == kind])
            self._dots(goals, looks.NIGHT, 9)
            self._dots(goals, colour, 6)
        self._dots(world.player.point, looks.WHITE, 9)
        self._dots(world.player.point, (30, 120, 230), 6)

    def _draw_routes(self) -> None:
        world = self._world
        if world.frame - self._routes_frame >= _ROUTE_REFRESH_FRAMES:
            routes = filter(None, (enemy.follower.route for enemy in world.enemies))
            cells = {cell for route in routes for cell in route.path.cells[::_ROUTE_STRIDE]}
            self._routes, self._routes_frame = points_at(world, list(cells)), world.frame
        self._dots(self._routes, looks.faded(looks.WHITE, 0.7), 1.2)
        self._dots(points_at(world, world.finder.waypoints), looks.KIND_COLOURS["hovercraft"], 5)

    def _frame(self) -> arcade.Rect:
        grid, size = self._world.grid, self._tile_size
        left = self._pen.page.right - 16 - grid.width * size
        return arcade.LBWH(left, 46, grid.width * size, grid.height * size)

    def _dots(self, points: ArrayLike, colour: Colour, size: float) -> None:
        frame, scale = self._frame(), self._pen.scale
        spots = np.reshape(points, (-1, 2)) * (self._tile_size / TILE) + (frame.left, frame.bottom)
        self._pen.shapes.dots(spots * scale, colour, size * scale)
