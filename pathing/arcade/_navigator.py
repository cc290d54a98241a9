"""The one object that joins a grid to an Arcade game."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from typing import Literal

import arcade
import numpy as np
from arcade import LBWH, BasicSprite, Rect, Sprite, SpriteSequence, TileMap
from arcade.types import Point2

from pathing import Cell, Grid, Pathfinder, Walker
from pathing.arcade._checks import as_point, as_size, not_negative
from pathing.arcade._debug.view import DebugView
from pathing.arcade._following.follower import Follower
from pathing.arcade._following.roster import Roster
from pathing.arcade._movement.formation import places_for
from pathing.arcade._movement.steering import Steering
from pathing.arcade._projection import Point, Projection
from pathing.arcade._solid.follower import as_unused
from pathing.arcade._solid.movement import SolidMovement
from pathing.arcade._walls import (
    Walls,
    commonest_size,
    fit_lattice,
    read_tilemap,
    watch_wall_sprites,
)
from pathing.formats import Layout, Level
from pathing.formats._level import finder_for
from pathing.formats._project import ProjectChoice

Callback = Callable[[Follower], object]


class Navigator:
    """A grid laid over a game's world, with its pathfinder and the sprites that follow routes.

    Build one with `from_tilemap`, `from_sprites` or `from_level`, and call `update` once a frame.
    The constructor takes a `Grid`, or a `Pathfinder` set up as you like it; the size of a tile in
    pixels, as one number or a width and height; and where the map's bottom left corner lies.

    `grid` and `finder` are there to be edited and asked. `level` is None unless it came from a
    file. `path_ms` is how long the finder worked in the last `update`. Row 0 is the top row.
    """

    def __init__(
        self,
        source: Grid | Pathfinder,
        tile_size: float | Point2,
        offset: Point2 = (0, 0),
        *,
        layout: Layout | None = None,
    ) -> None:
        if not isinstance(source, Grid | Pathfinder):
            raise TypeError(
                f"Navigator takes a Grid or a Pathfinder, not a {type(source).__name__}; "
                "see Navigator.from_tilemap, from_sprites and from_level"
            )
        self.finder = source if isinstance(source, Pathfinder) else Pathfinder(source)
        self.grid = grid = self.finder.grid
        self.level: Level | None = None
        self.path_ms = 0.0
        width, height = as_size(tile_size, "tile_size")
        if layout is None:
            layout, scale = Layout.regular(grid.moves, 1), (width, height)
        else:
            scale = width / layout.tile_width, height / layout.tile_height
        shape = grid.width, grid.height
        self._projection = Projection(layout, shape, scale, as_point(offset, "offset"))
        self._walls = Walls(grid, self._projection)
        self._roster: Roster[Follower] = Roster()
        self._steering = Steering(self.finder, self._projection, self._roster)
        self._solids: SolidMovement | None = None  # made when first needed
        self._debug_view: DebugView | None = None

    @classmethod
    def from_tilemap(
        cls,
        tile_map: TileMap,
        walls: str | Iterable[str] | None = None,
        moves: str | None = None,
        *,
        project: ProjectChoice = None,
    ) -> Navigator:
        """For a Tiled map that Arcade has loaded, under its scaling and offset.

        `walls`, `moves` and `project` are as for `load_level`, which reads the map's file again.
        The sprites that Arcade made for its walls are watched. Raises `LevelError`.
        """
        drawn = read_tilemap(tile_map, walls, moves, project)
        navigator = cls.from_level(drawn.level, scaling=tile_map.scaling, offset=tile_map.offset)
        watch_wall_sprites(tile_map, drawn, navigator._walls)
        return navigator

    @classmethod
    def from_sprites(
        cls,
        *walls: SpriteSequence[BasicSprite],
        tile_size: float | Point2 | None = None,
        bounds: Rect | None = None,
        moves: str = "square8",
    ) -> Navigator:
        """For lists of wall sprites, which are watched. The grid is lined up with them.

        `tile_size` defaults to the commonest size of wall. `bounds`, such as `arcade.LRBT(...)`,
        is the playing field; without it the grid is the box round the walls and the window, and
        chasers follow their quarry out of that.
        """
        if bounds is not None and not isinstance(bounds, Rect):
            raise TypeError(f"bounds must be a Rect, such as arcade.LRBT(...), not {bounds!r}")
        for sprite_list in walls:
            Walls.check(sprite_list)
        if moves.startswith("hex"):
            raise ValueError("from_sprites lays out squares; for hexes, use Navigator(grid, ...)")
        sprites = [sprite for sprite_list in walls for sprite in sprite_list]
        size = commonest_size(sprites) if tile_size is None else as_size(tile_size, "tile_size")
        offset, (columns, rows) = fit_lattice(sprites, size, bounds)
        navigator = cls(Grid(np.ones((rows, columns), bool), moves), size, offset)
        navigator._steering.targets.is_unbounded = bounds is None
        for sprite_list in walls:
            navigator.watch(sprite_list)
        return navigator

    @classmethod
    def from_level(
        cls,
        level: Level,
        tile_size: float | Point2 | None = None,
        scaling: float = 1,
        offset: Point2 = (0, 0),
    ) -> Navigator:
        """For a level from `load_level`, whose grid it shares and whose waypoints it uses.

        Tiles lie as Tiled draws them, hexes and isometric ones too. `tile_size` replaces the
        level's own (one number is the width), and `scaling` multiplies it.
        """
        if not isinstance(level, Level):
            raise TypeError(f"from_level takes a Level from load_level, not {level!r}")
        layout = level.layout
        size = layout.tile_width, layout.tile_height
        if isinstance(tile_size, int | float):
            size = as_size((tile_size, tile_size * size[1] / size[0]), "tile_size")
        elif tile_size is not None:
            size = as_size(tile_size, "tile_size")
        scale_x, scale_y = as_size(scaling, "scaling")
        finder = finder_for(level)
        navigator = cls(finder, (size[0] * scale_x, size[1] * scale_y), offset, layout=layout)
        navigator.level = level
        return navigator

    @property
    def tile_size(self) -> Point:
        """The width and height of a tile in pixels."""
        return self._projection.tile_size

    @property
    def bounds(self) -> Rect:
        """The box round the whole grid, in pixels."""
        return LBWH(*self._projection.box)

    @property
    def followers(self) -> tuple[Follower, ...]:
        """The live followers, oldest first."""
        return self._roster.followers

    def cell_at(self, point: Point2, walker: Walker | None = None) -> Cell:
        """The cell under a point, or that of a walker centred on it. It may be off the map."""
        return self._projection.cell_at(as_point(point, "point"), walker.size if walker else 1)

    def point_at(self, cell: Cell, walker: Walker | None = None) -> Point:
        """The centre of a cell in pixels, or of all the tiles that a walker there covers."""
        (x, y), middle = as_point(cell, "cell"), (walker.size - 1) / 2 if walker else 0
        return self._projection.centre((x + middle, y + middle))

    def watch(self, sprites: SpriteSequence[BasicSprite]) -> None:
        """Make every tile under these sprites a wall, and keep it so as they come, go and move."""
        self._walls.watch(sprites)

    def unwatch(self, sprites: SpriteSequence[BasicSprite]) -> None:
        """Stop treating these sprites as walls, and open the tiles that only they blocked."""
        self._walls.unwatch(sprites)

    def follower(
        self,
        sprite: Sprite,
        speed: float,
        *,
        walker: Walker | None = None,
        exact: bool = True,
        partial: bool = True,
        priority: int = 0,
        wait: bool = False,
        smooth: bool = False,
        slow_on_cost: bool = False,
        face: Literal["up", "right", "down", "left"] | None = None,
        turn_speed: float = 720,
        spacing: float = 0,
        solid: bool = False,
        physics: bool | arcade.PymunkPhysicsEngine = False,
        on_arrive: Callback | None = None,
        on_stuck: Callback | None = None,
        on_reroute: Callback | None = None,
    ) -> Follower:
        """Take charge of a sprite, in place of any follower it had. `speed` is in pixels a second.

        `walker`, `exact`, `partial`, `priority` and `wait` are as for `Pathfinder.request`.
        `smooth` walks straight lines at any angle. `slow_on_cost` divides the speed by the cost
        of the tile being entered. `face` says which way the sprite's picture points, and turns
        it to its heading at `turn_speed` degrees a second. Followers with a `spacing` keep their
        centres about that many pixels apart. With `physics=True` it sets `change_x` and `change_y`
        and leaves the moving to a `PhysicsEngineSimple`, to be updated after this navigator;
        with `face` too, a hit box that has no room to turn in a corridor is made to stay upright.
        `physics` may also be the `PymunkPhysicsEngine` that has the sprite.

        A `solid` follower keeps its tiles to itself, and glides from centre to centre. If its
        sprite is on a taken tile or a wall, it is put on the nearest free one.
        """
        options = {
            "speed": speed,
            "exact": exact,
            "partial": partial,
            "priority": priority,
            "wait": wait,
            "smooth": smooth,
            "slow_on_cost": slow_on_cost,
            "face": face,
            "turn_speed": turn_speed,
            "spacing": spacing,
            "on_arrive": on_arrive,
            "on_stuck": on_stuck,
            "on_reroute": on_reroute,
        }
        if not solid:
            return self._steering.add(sprite, walker, physics, options)
        as_unused(physics, "physics")
        return self._solid_movement().add(sprite, walker, options)

    def add_solid(self, sprite: BasicSprite) -> None:
        """Have solid followers keep clear of a sprite that the game moves, such as the player."""
        if not isinstance(sprite, BasicSprite):
            raise TypeError(f"add_solid takes a sprite, not {sprite!r}")
        self._solid_movement().add_obstacle(sprite)

    def remove_solid(self, sprite: BasicSprite) -> None:
        """Undo `add_solid`. Removing the sprite from its lists does this too."""
        if self._solids is not None:
            self._solids.discard_obstacle(sprite)

    def solid_at(self, point: Point2) -> Sprite | None:
        """The sprite of the solid follower that is on, entering or leaving the tile at a point."""
        cell = self.cell_at(point)
        follower = self._solids.follower_on(cell) if self._solids else None
        return follower.sprite if follower else None

    def send(self, followers: Iterable[Follower], point: Point2, formation: bool = True) -> None:
        """Send a group to a point, each follower to a place of its own.

        With `formation` they stand round the point as they stand now, drawn in if they are
        scattered. Without it they take the free places nearest to the point.
        """
        point, group = as_point(point, "point"), list(followers)
        for follower in group:
            if not isinstance(follower, Follower):
                raise TypeError(f"send takes followers, from Navigator.follower, not {follower!r}")
            if follower not in self._roster:
                raise ValueError(f"{follower!r} was removed, or belongs to another navigator")
        for follower, place in places_for(group, point, self._steering.targets, formation).items():
            follower.go_to(place)

    def update(
        self, delta_time: float = 1 / 60, budget_ms: float = 2.0, steps: int | None = None
    ) -> int:
        """Notice changed walls, work on routes, move the followers and call their callbacks.

        Routes get `budget_ms`, or else `steps` of work, which gives the same result on every run.
        Returns how many routes are still pending.
        """
        seconds = not_negative(delta_time, "delta_time")
        self._walls.catch_up()
        self._steering.look()
        finder, solids = self.finder, self._solids
        if solids:
            solids.look()
        began = time.perf_counter()
        if solids:
            budget_ms = solids.plan(budget_ms, steps)
        pending = finder.update(budget_ms) if steps is None else finder.update(steps=steps)
        self.path_ms = (time.perf_counter() - began) * 1000
        if solids:
            solids.move(seconds)
            pending += solids.pending
        self._steering.move(seconds)
        self._roster.call_back()
        return pending

    def draw(
        self,
        *,
        walls: bool = True,
        costs: bool = True,
        routes: bool | Iterable[Follower] = True,
        waypoints: bool = True,
        chunks: bool = True,
    ) -> None:
        """Draw the debug view under the current camera, in two draw calls.

        `routes` may be some followers, to show only theirs.
        """
        if self._debug_view is None or not self._debug_view.is_for_this_window():
            self._debug_view = DebugView(self.finder, self._projection)
        self._debug_view.draw(
            self.followers if routes is True else routes or (),
            other_routes=routes is True,
            walls=walls,
            costs=costs,
            waypoints=waypoints,
            chunks=chunks,
        )

    def _solid_movement(self) -> SolidMovement:
        if self._solids is None:
            self._solids = SolidMovement(self._steering.targets, self._roster)
        return self._solids
