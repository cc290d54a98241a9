"""The debug view: one textured quad for the tiles, and one batch of lines for all the rest."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

import arcade
import numpy as np
from arcade.gl import BufferDescription

from pathing import Pathfinder
from pathing.arcade._debug import shaders
from pathing.arcade._following.follower import Follower
from pathing.arcade._projection import Floats, Point, Projection

# Red, green, blue, alpha, then width in screen pixels. Hues are from Okabe and Ito's palette.
Style = tuple[float, float, float, float, float]
_ROUTE = (0.34, 0.71, 0.91, 1, 2.5)
_PENDING_ROUTE = (0.94, 0.89, 0.26, 1, 2.5)
_WAYPOINT = (1, 1, 1, 1, 2.5)
_CHUNK = (1, 1, 1, 0.45, 1.5)
_FENCE = (0.84, 0.2, 0.1, 1, 3)
_LINK = (0.8, 0.47, 0.65, 1, 3)


class DebugView:
    """Holds what is drawn on the graphics card, and renews the map's part only after an edit."""

    def __init__(self, finder: Pathfinder, projection: Projection) -> None:
        self._finder = finder
        self._projection = projection
        self._context = context = arcade.get_window().ctx
        grid = finder.grid
        self._costs = context.texture(
            (grid.width, grid.height),
            components=1,
            dtype="f4",
            filter=(context.NEAREST, context.NEAREST),
        )
        self._costs_version = self._edges_version = -1
        self._edges = _styled([], _FENCE)

        self._tile_program = tiles = context.program(
            vertex_shader=shaders.TILES_VERTEX, fragment_shader=shaders.TILES_FRAGMENT
        )
        tiles["box"], tiles["origin"] = projection.box, projection.origin
        tiles["axes"] = (*projection.column, *projection.row)
        tiles["stagger"] = projection.stagger
        self._line_program = context.program(
            vertex_shader=shaders.LINES_VERTEX, fragment_shader=shaders.LINES_FRAGMENT
        )
        corners = context.buffer(data=np.array([0, 0, 1, 0, 0, 1, 1, 1], "f4").tobytes())
        quad = BufferDescription(corners, "2f", ["corner"])
        self._line_buffer = context.buffer(reserve=36, usage="stream")
        lines = BufferDescription(
            self._line_buffer, "4f 4f 1f", ["ends", "colour", "width"], instanced=True
        )
        self._tiles = context.geometry([quad], mode=context.TRIANGLE_STRIP)
        self._lines = context.geometry([quad, lines], mode=context.TRIANGLE_STRIP)

    def is_for_this_window(self) -> bool:
        return self._context is arcade.get_window().ctx

    def draw(
        self,
        followers: Iterable[Follower],
        *,
        other_routes: bool,
        walls: bool,
        costs: bool,
        waypoints: bool,
        chunks: bool,
    ) -> None:
        batches = [self._chunk_lines()] if chunks else []
        batches += self._route_lines(followers, other_routes)
        if walls:  # on top, or a route through a portal would seem to cross the walls
            batches.append(self._edge_lines())
        if waypoints:
            batches.append(self._waypoint_lines())
        with self._context.enabled(self._context.BLEND):
            if walls or costs:
                self._draw_tiles(walls, costs)
            self._draw_lines(np.concatenate(batches))

    def _draw_tiles(self, walls: bool, costs: bool) -> None:
        grid = self._finder.grid
        if self._costs_version != grid.version:
            self._costs_version = grid.version
            self._costs.write(grid.costs.astype(np.float32).tobytes())
        self._tile_program["shown"] = float(walls), float(costs)
        self._costs.use(0)
        self._tiles.render(self._tile_program, vertices=4)

    def _draw_lines(self, lines: Floats) -> None:
        if len(lines):
            data = lines.astype(np.float32).tobytes()
            self._line_buffer.orphan(size=len(data))
            self._line_buffer.write(data)
            self._line_program["viewport"] = self._context.viewport[2:]
            self._lines.render(self._line_program, vertices=4, instances=len(lines))

    def _route_lines(self, followers: Iterable[Follower], other_routes: bool) -> list[Floats]:
        strips: dict[bool, list[Sequence[Point]]] = {False: [], True: []}
        followed = set()
        for follower in followers:
            route = follower.route
            followed.add(route)
            strips[route is not None and route.pending].append(follower.points)
        for route in self._finder.routes if other_routes else ():
            if route not in followed and route.path:
                middle = (route.walker.size - 1) / 2 if route.walker else 0
                corners = np.array(route.path.corners) + middle
                strips[route.pending].append(self._projection.centres(corners).tolist())
        return [
            _styled(_segments(strips[False]), _ROUTE),
            _styled(_segments(strips[True]), _PENDING_ROUTE),
        ]

    def _waypoint_lines(self) -> Floats:
        reach = 0.4 * self._projection.tile
        diamond = np.array([(reach, 0), (0, reach), (-reach, 0), (0, -reach), (reach, 0)])
        strips = [(diamond + self._projection.centre(at)).tolist() for at in self._finder.waypoints]
        return _styled(_segments(strips), _WAYPOINT)

    def _chunk_lines(self) -> Floats:
        side, grid, projection = self._finder.chunk_size, self._finder.grid, self._projection
        if not side:
            return _styled([], _CHUNK)
        cells = [(x, 0, x, grid.height) for x in range(side, grid.width, side)]
        cells += [(0, y, grid.width, y) for y in range(side, grid.height, side)]
        corners = np.array(cells).reshape(-1, 2) - 0.5
        return _styled(corners @ [projection.column, projection.row] + projection.origin, _CHUNK)

    def _edge_lines(self) -> Floats:
        """Each closed straight step as a bar across it, and each link from end to end."""
        grid, projection = self._finder.grid, self._projection
        if self._edges_version != grid.version:
            self._edges_version = grid.version
            closed = np.array(list(grid.closed_edges), float).reshape(-1, 2, 2)
            if not projection.is_hex:
                closed = closed[(closed[:, 0] == closed[:, 1]).any(axis=1)]
            middles = (projection.centres(closed[:, 0]) + projection.centres(closed[:, 1])) / 2
            if projection.is_hex:
                halves = (projection.centres(closed[:, 1]) - middles)[:, ::-1] * (0.58, -0.58)
            else:
                across = (closed[:, 1] - closed[:, 0])[:, ::-1] / 2
                halves = across @ [projection.column, projection.row]
            links = projection.centres(np.array(list(grid.links), float).reshape(-1, 2))
            fences = np.hstack((middles - halves, middles + halves))
            self._edges = np.vstack((_styled(fences, _FENCE), _styled(links, _LINK)))
        return self._edges


def _segments(strips: list[Sequence[Point]]) -> Floats:
    """Each neighbouring pair of points in each strip, as x, y, x, y."""
    flat = chain.from_iterable(chain.from_iterable(strips))
    points = np.fromiter(flat, float).reshape(-1, 2)
    strip_of = np.repeat(np.arange(len(strips)), np.array([len(strip) for strip in strips], int))
    return np.compress(strip_of[:-1] == strip_of[1:], np.hstack((points[:-1], points[1:])), axis=0)


def _styled(ends: Floats | list[float], style: Style) -> Floats:
    segments = np.reshape(ends, (-1, 4))
    return np.hstack((segments, np.tile(style, (len(segments), 1))))
