"""The overlay that shows what the pathfinder is doing."""

import math
from collections import defaultdict
from itertools import pairwise

import arcade

from pathing import Cell

from ..rules.units import TILE, Point, ahead, bearing
from ..rules.world import World
from . import looks
from .looks import Colour
from .shapes import Shapes

_FLASH_SECONDS = 0.7
_LANES = {"hunter": 0, "guard": 5, "heavy": 0, "hovercraft": -5}
_FLOW_REFRESH_FRAMES = 10


class RouteOverlay:
    """Routes in their owners' colours, white when just repaired, over the swarm's flow field."""

    def __init__(self, world: World, shapes: Shapes) -> None:
        self._world = world
        self._shapes = shapes
        self._flow: list[Point] = []
        self._flow_frame = -_FLOW_REFRESH_FRAMES

    def draw(self, view: arcade.Rect) -> None:
        world = self._world
        if world.swarm.bugs:
            self._draw_flow(view)
        legs: dict[tuple[Colour, float], list[Point]] = defaultdict(list)
        for enemy in world.enemies_near:
            name = enemy.kind.name
            flash = 1 - (world.time - enemy.rerouted_at) / _FLASH_SECONDS
            style = (looks.WHITE, 4 + 5 * flash) if flash > 0 else (looks.KIND_COLOURS[name], 4.0)
            points = [(x + _LANES[name], y + _LANES[name]) for x, y in enemy.follower.points[:120]]
            legs[style] += [end for leg in pairwise(points) for end in leg]
            if enemy.breaking:
                target = arcade.XYWH(*world.navigator.point_at(enemy.breaking), TILE, TILE)
                arcade.draw_rect_outline(target, looks.RED, 4)
        for (colour, width), ends in legs.items():
            self._shapes.lines(ends, looks.faded(looks.NIGHT, 0.35), width + 3)
            self._shapes.lines(ends, colour, width)

    def _draw_flow(self, view: arcade.Rect) -> None:
        world = self._world
        if world.frame - self._flow_frame >= _FLOW_REFRESH_FRAMES:
            self._flow_frame = world.frame
            left, top = world.navigator.cell_at((view.left, view.top))
            right, bottom = world.navigator.cell_at((view.right, view.bottom))
            cells = ((x, y) for y in range(top, bottom + 1) for x in range(left, right + 1))
            sparse = (cell for cell in cells if sum(cell) % 2 and world.grid.is_open(cell))
            self._flow = [end for cell in sparse for end in self._chevron(cell)]
        self._shapes.lines(self._flow, (150, 62, 10, 150), 2.5)

    def _chevron(self, cell: Cell) -> list[Point]:
        step, point_at = self._world.swarm.next_cell(cell), self._world.navigator.point_at
        if step is None:
            return []
        angle = bearing(point_at(cell), point_at(step))
        tip = ahead(point_at(cell), angle, 0.2)
        barbs = [ahead(tip, angle + side * math.radians(140), 0.2) for side in (-1, 1)]
        return [tip, barbs[0], tip, barbs[1], tip, ahead(tip, angle, -0.4)]
