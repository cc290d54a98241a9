"""The overlay that shows what the pathfinder is doing."""

from collections import defaultdict
from itertools import pairwise

import arcade
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..rules.units import TILE, Point
from ..rules.world import World
from . import looks
from .looks import Colour
from .shapes import Shapes

_FLASH_SECONDS = 0.7
_LANES = {"hunter": 0, "guard": 5, "heavy": 0, "hovercraft": -5, "column": 0}
_FLOW_REFRESH_FRAMES = 10
_ARROW = np.array([(10, 0), (2, 6), (10, 0), (2, -6), (10, 0), (-10, 0)])  # pairs of ends


class RouteOverlay:
    """Routes in their owners' colours, white when just repaired, over the swarm's flow field."""

    def __init__(self, world: World, shapes: Shapes) -> None:
        self._world = world
        self._shapes = shapes
        self._flow: ArrayLike = ()
        self._flow_frame = -_FLOW_REFRESH_FRAMES

    def draw(self, view: arcade.Rect) -> None:
        world = self._world
        if world.swarm.bugs:
            self._draw_flow(view)
        legs: dict[tuple[Colour, float], list[Point]] = defaultdict(list)
        for enemy in world.enemies_near:
            name = enemy.kind.name
            flash = 1 - (world.time - enemy.rerouted_at) / _FLASH_SECONDS
            style = (looks.WHITE, 5 + 5 * flash) if flash > 0 else (looks.KIND_COLOURS[name], 5.0)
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
        is_due = world.frame - self._flow_frame >= _FLOW_REFRESH_FRAMES
        if is_due and world.swarm.field and not world.swarm.field.pending:
            self._flow_frame = world.frame
            left, top = world.navigator.cell_at((view.left, view.top))
            right, bottom = world.navigator.cell_at((view.right, view.bottom))
            cells = ((x, y) for y in range(top, bottom + 1) for x in range(left, right + 1))
            sparse = [cell for cell in cells if sum(cell) % 2 and world.grid.is_open(cell)]
            steps = [(cell, step) for cell in sparse if (step := world.swarm.next_cell(cell))]
            self._flow = _arrows(points_at(world, steps))
        self._shapes.lines(self._flow, (150, 62, 10, 150), 2.5)


def points_at(world: World, cells: ArrayLike) -> NDArray[np.float64]:
    """The centres of many cells at once."""
    origin = np.array(world.navigator.point_at((0, 0)))
    return np.asarray(origin + np.reshape(cells, (-1, 2)) * (TILE, -TILE))


def _arrows(ends: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each pair of points, the lines of an arrow at the first that aims at the second."""
    start, end = np.split(ends.reshape(-1, 2, 2), 2, axis=1)
    along = (end - start) / np.linalg.norm(end - start, axis=2, keepdims=True)
    across = along[..., ::-1] * (-1, 1)
    return np.asarray(start + _ARROW[:, :1] * along + _ARROW[:, 1:] * across)
