"""A world as seen through a camera that follows the player."""

import math
from itertools import pairwise

import arcade

from ..rules.enemies import SIGHT_TILES, Guard
from ..rules.units import FRAME, TILE, Point
from ..rules.world import World
from . import actors, looks
from .effects import Effects
from .ground import Ground
from .routes import RouteOverlay
from .shapes import Shapes
from .stamps import Stamps

_TILES_IN_VIEW = 32, 18
_CAMERA_EASE = 0.09
_PAIN_SECONDS = 0.5
_HUD_MARGIN = TILE
_LONGEST_CATCH_UP = 4


class Clock:
    """Turns real time into whole frames of the rules. A slow machine plays slower, not coarser."""

    def __init__(self) -> None:
        self._owed = 0.0

    def frames(self, delta_time: float) -> range:
        self._owed = min(self._owed + delta_time / FRAME, _LONGEST_CATCH_UP)
        due = max(0, round(self._owed))
        self._owed -= due
        return range(due)


class Scene:
    """`covered` is the share of the window, from the left, that something else will hide."""

    def __init__(self, world: World, covered: float = 0) -> None:
        self.world = world
        self._covered = covered
        self.ground = Ground(world.terrain, world.mission.night)
        self.camera = arcade.Camera2D()
        self.show_routes = False
        self.focus = world.player.point
        self._time = 0.0
        self._effects = Effects()
        self._shapes = Shapes()
        self._routes = RouteOverlay(world, self._shapes)
        self._below, self._above = Stamps(), Stamps()
        self.view = self._aim_camera()

    def follow(self) -> None:
        """Take in the frame that the world has just played."""
        world = self.world
        self._time += FRAME
        for cell in world.terrain.changed:
            self.ground.repaint(cell)
        nearby = self._widened(3)
        for event in world.events:
            if nearby.point_in_rect(event.point):
                self._effects.show(event, self._is_land(event.point))
        for tank in (world.player, *world.enemies_near):
            if nearby.point_in_rect(tank.point):
                self._effects.trail(tank)
        self._effects.update()
        (x, y), (player_x, player_y) = self.focus, world.player.point
        self.focus = x + (player_x - x) * _CAMERA_EASE, y + (player_y - y) * _CAMERA_EASE
        self.view = self._aim_camera()

    def to_world(self, pixel: Point) -> Point:
        zoom = self.camera.zoom
        return self.view.left + pixel[0] / zoom, self.view.bottom + pixel[1] / zoom

    def to_window(self, point: Point) -> Point:
        zoom = self.camera.zoom
        return (point[0] - self.view.left) * zoom, (point[1] - self.view.bottom) * zoom

    def resize(self) -> None:
        self.camera.match_window()
        self.view = self._aim_camera()

    def draw(self) -> None:
        world, nearby = self.world, self._widened(2)
        pain = 0 if world.outcome else 1 - (world.time - world.player.hurt_at) / _PAIN_SECONDS
        self.ground.draw(self.view, self._time, max(0, pain))
        with self.camera.activate():
            actors.draw_wires(self._shapes, world)
            self._effects.stamp_marks(self._below)
            actors.stamp_fixtures(self._below, world, nearby, self._time)
            actors.stamp_player_aids(self._below, world)
            self._below.draw()
            beam_reach = self._widened(SIGHT_TILES)
            for enemy in world.enemies_near:
                if isinstance(enemy, Guard) and beam_reach.point_in_rect(enemy.point):
                    actors.draw_beam(self._shapes, self.ground.blocks, enemy)
            if self.show_routes:
                self._routes.draw(self.view)
            course = list(pairwise(world.player.follower.points))
            self._shapes.lines(course, looks.faded(looks.BLUE, 0.75), 4)
            actors.stamp_bugs(self._above, world, nearby)
            for tank in (*world.enemies_near, world.player):
                if tank.armour and nearby.point_in_rect(tank.point):
                    actors.stamp_tank(self._above, tank, self._time)
            actors.stamp_shells(self._above, world)
            self._effects.stamp_particles(self._above)
            self._above.draw()

    def _is_land(self, point: Point) -> bool:
        return self.world.grid.is_open(self.world.navigator.cell_at(point))

    def _widened(self, tiles: float) -> arcade.Rect:
        view, extra = self.view, 2 * tiles * TILE
        return arcade.XYWH(view.x, view.y, view.width + extra, view.height + extra)

    def _aim_camera(self) -> arcade.Rect:
        width, height = arcade.get_window().size
        zoom = max(width / _TILES_IN_VIEW[0], height / _TILES_IN_VIEW[1]) / TILE
        size, grid, shake = (width / zoom, height / zoom), self.world.grid, self._effects.shake()
        centre = []
        for axis, tiles in enumerate((grid.width, grid.height)):
            middle, hidden = tiles * TILE / 2, 0 if axis else size[axis] * self._covered
            play = max(0, middle - (size[axis] - hidden) / 2 + _HUD_MARGIN)
            wanted = middle + max(-play, min(play, self.focus[axis] - middle))
            wanted += shake[axis] - hidden / 2
            centre.append(math.floor(wanted * zoom) / zoom)  # whole pixels do not shimmer
        self.camera.zoom, self.camera.position = zoom, (centre[0], centre[1])
        return arcade.XYWH(centre[0], centre[1], *size)
