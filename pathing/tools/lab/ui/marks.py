"""The lines and dots on the map: routes, pins, NPCs, doors, fences and the like."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pathing import Cell
from pathing.formats import Layout
from pathing.tools.lab import colours
from pathing.tools.lab.analysis import Pane
from pathing.tools.lab.camera import Camera
from pathing.tools.lab.overlays import Graph
from pathing.tools.lab.pointer import PIN_RADIUS, Pointer
from pathing.tools.lab.probe import size_of
from pathing.tools.lab.state import Lab
from pathing.tools.lab.ui.pen import Pen, Segments, Shape, Style
from pathing.tools.picture import PAPER

ROUTE = Style((0, 84, 160), 1.6, 0.1, casing=PAPER)
SHUT_ROUTE = ROUTE._replace(shape=Shape.DASHED, tiles=0)
NPC_ROUTE = Style(colours.NPC, 0.8, 0.04, opacity=0.75)
START = Style((0, 128, 94), PIN_RADIUS - 1, 0.42, casing=PAPER)
GOAL = Style((196, 78, 0), PIN_RADIUS - 1, 0.42, Shape.SQUARE, PAPER)
NPC = Style(colours.NPC, 3, 0.3, casing=PAPER)
STUCK = Style(colours.FAULT, 6, 0.46, Shape.RING, PAPER)
BODY = Style(colours.INK, 0.7, 0.03)
WAYPOINT = Style(colours.WAYPOINT, 5, 0.3, Shape.DIAMOND, colours.INK)
PORTAL = Style((176, 58, 126), 1.4, shape=Shape.DASHED)
PORTAL_TAKEN = PORTAL._replace(least=2.2, casing=PAPER)
PORTAL_MOUTH = Style(PORTAL.colour, 4, 0.38, Shape.RING, PAPER)
DOOR = Style(colours.DOOR, 1.2, 0.07, casing=PAPER)
FENCE = Style(colours.INK, 0.7, 0.07)
GRAPH = Style(colours.INK, 0.6, 0.03, opacity=0.6)
GRAPH_NODE = Style(colours.INK, 2.5, 0.2)
CURRENT = Style(colours.INK, 6, 0.45, Shape.RING, PAPER)
FINDING = Style((214, 30, 120), 20, 0.95, Shape.RING, PAPER)
CURSOR = Style(colours.INK, 0.7, casing=PAPER, opacity=0.8)

Rows = NDArray[np.float64]


class Marks:
    """Draws one pane's marks. Those that can be many are kept until their source changes."""

    def __init__(self, pen: Pen, lab: Lab) -> None:
        self._pen, self._lab = pen, lab
        self._kept: dict[str, tuple[object, Segments]] = {}

    def draw(self, pane: Pane | None) -> None:
        lab, layout, stroke = self._lab, self._lab.camera.layout, self._pen.stroke
        self._draw_level()
        if pane:
            if pane.layer.graph and is_legible(pane.layer.graph, lab.camera):
                self._draw_graph(pane.layer.graph)
            stroke(dots(layout, pane.layer.waypoints), WAYPOINT)
        stroke(dots(layout, list(lab.sketch.waypoints)), WAYPOINT)
        if lab.crowd:
            self._draw_crowd_routes()
        self._draw_route(pane)
        if pane and pane.current:
            stroke(dots(layout, [pane.current]), CURRENT)
        if finding := lab.review.selected:
            stroke(dots(layout, [finding.cell]), FINDING)
            stroke(fences(layout, finding.fences), FENCE._replace(colour=FINDING.colour, least=2))
        if not lab.crowd:
            self._draw_npcs()
        trip = lab.trip
        for cell, style in ((trip.start, START), (trip.goal, GOAL)):
            if trip.size > 1:
                stroke(outline(layout, body(cell, trip.size)), BODY._replace(colour=style.colour))
            stroke(dots(layout, [trip.middle(cell)]), style)

    def draw_walkers(self) -> None:
        """On top of the pins and their letters, as that is where they set off from."""
        if crowd := self._lab.crowd:
            self._draw_npcs()
            stuck = [np.add(s.cell, (s.size - 1) / 2) for s in crowd.strollers if s.is_stuck]
            self._pen.stroke(dots(self._lab.camera.layout, stuck), STUCK)

    def draw_cursor(self, pointer: Pointer) -> None:
        if pointer.cell is not None:
            layout = self._lab.camera.layout
            source = pointer.cell, pointer.paints and pointer.brush
            cells = pointer.footprint(pointer.cell)
            self._keep("cursor", source, CURSOR, lambda: outline(layout, cells))

    def _draw_level(self) -> None:
        sketch, layout = self._lab.sketch, self._lab.camera.layout
        level, version = sketch.level, sketch.version
        self._keep("fences", version, FENCE, lambda: fences(layout, sketch.grid.closed_edges))
        self._keep("doors", level, DOOR, lambda: outline(layout, sketch.doors))
        jumps = [(portal.cell, portal.to) for portal in level.portals]
        self._keep("portals", level, PORTAL, lambda: joins(layout, jumps))
        self._keep("mouths", level, PORTAL_MOUTH, lambda: dots(layout, [a for a, _ in jumps]))

    def _draw_graph(self, graph: Graph) -> None:
        """Only the edges that can be in view."""
        camera = self._lab.camera
        rows = joins(camera.layout, graph.edges)
        reach = np.divide(camera.size, 2 * camera.scale)
        starts, ends = rows[:, :2] - camera.centre, rows[:, 2:] - camera.centre
        rows = rows[
            ((np.minimum(starts, ends) < reach) & (np.maximum(starts, ends) > -reach)).all(1)
        ]
        self._pen.stroke(rows, GRAPH)
        self._pen.stroke(np.tile(np.unique(rows.reshape(-1, 2), axis=0), 2), GRAPH_NODE)

    def _draw_route(self, pane: Pane | None) -> None:
        lab = self._lab
        layout, size = lab.camera.layout, lab.trip.size
        cells = lab.probe.route.path.cells if lab.shows_live_route else pane.cells if pane else ()
        shut = lab.review.way_through_doors(lab.trip)
        links = {(portal.cell, portal.to) for portal in lab.sketch.level.portals}

        def rows(way: Sequence[Cell], jumping: bool = False) -> Rows:
            steps = [step for step in pairwise(way) if (step in links) == jumping]
            return straightened(joins(layout, np.array(steps) + (size - 1) / 2))

        self._keep("shut route", (shut, size), SHUT_ROUTE, lambda: rows(shut))
        self._keep("route", (cells, size), ROUTE, lambda: rows(cells))
        self._keep("jumps", (cells, size), PORTAL_TAKEN, lambda: rows(cells, jumping=True))

    def _draw_crowd_routes(self) -> None:
        """Made again twice a second, as there may be hundreds."""
        crowd, layout = self._lab.crowd, self._lab.camera.layout
        assert crowd is not None

        def rows() -> Rows:
            parts = [np.empty((0, 4))]
            for stroller in crowd.strollers:
                corners = np.array(list(pairwise(stroller.route.path.corners)))
                parts.append(joins(layout, corners + (stroller.size - 1) / 2))
            return np.concatenate(parts)

        beat = int(crowd.seconds * (2 if len(crowd.strollers) > 30 else 30))
        self._keep("crowd", (crowd, beat), NPC_ROUTE, rows)

    def _draw_npcs(self) -> None:
        lab, layout = self._lab, self._lab.camera.layout
        if lab.crowd:
            steps = [(each.size, *each.step) for each in lab.crowd.strollers]
        else:
            steps = [(size_of(npc.walker), npc.start, npc.start, 0) for npc in lab.sketch.npcs]
        for size in {step[0] for step in steps}:
            group = [step for step in steps if step[0] == size]
            ends = joins(layout, np.array([step[1:3] for step in group]) + (size - 1) / 2)
            shares = np.array([step[3:] for step in group])
            places = ends[:, :2] + (ends[:, 2:] - ends[:, :2]) * shares
            self._pen.stroke(np.tile(places, 2), NPC._replace(tiles=size / 2 - 0.2))

    def _keep(self, name: str, source: object, style: Style, make: Callable[[], ArrayLike]) -> None:
        source = source, self._lab.camera.layout
        known, segments = self._kept.get(name) or (None, Segments(self._pen.ctx))
        if known != source:
            segments.load(make())
            self._kept[name] = source, segments
        self._pen.draw(segments, style)


def is_legible(graph: Graph, camera: Camera) -> bool:
    return graph.spacing * camera.tile_size >= 36


def body(cell: Cell, size: int) -> list[Cell]:
    return [(cell[0] + dx, cell[1] + dy) for dx in range(size) for dy in range(size)]


def centres(layout: Layout, cells: ArrayLike) -> Rows:
    xs, ys = np.asarray(cells, float).reshape(-1, 2).T
    return np.stack(layout.centre((xs, ys)), axis=1)


def dots(layout: Layout, cells: ArrayLike) -> Rows:
    return np.tile(centres(layout, cells), 2)


def joins(layout: Layout, pairs: ArrayLike) -> Rows:
    return centres(layout, pairs).reshape(-1, 4)


def straightened(rows: Rows) -> Rows:
    """Joins each run of like steps into one segment."""
    steps = rows[:, 2:] - rows[:, :2]
    runs_on = np.isclose(steps[1:], steps[:-1]).all(1) & (rows[1:, :2] == rows[:-1, 2:]).all(1)
    first, last = np.r_[True, ~runs_on][: len(rows)], np.r_[~runs_on, True][: len(rows)]
    return np.hstack([rows[first, :2], rows[last, 2:]])


def sides(layout: Layout, cell: Cell) -> set[tuple[float, ...]]:
    corners = [(round(x, 2), round(y, 2)) for x, y in layout.outline(cell)]
    return {(*min(side), *max(side)) for side in pairwise([*corners, corners[0]])}


def outline(layout: Layout, cells: Iterable[Cell]) -> list[tuple[float, ...]]:
    """The sides that belong to just one of the cells."""
    rim: set[tuple[float, ...]] = set()
    for cell in cells:
        rim ^= sides(layout, cell)
    return list(rim)


def fences(layout: Layout, edges: Iterable[tuple[Cell, Cell]]) -> list[tuple[float, ...]]:
    """The side between two cells, or for a closed diagonal a dot on the corner."""
    rows: list[tuple[float, ...]] = []
    for a, b in {(min(edge), max(edge)) for edge in edges}:
        x, y = centres(layout, [a, b]).mean(axis=0)
        rows += sides(layout, a) & sides(layout, b) or [(x, y, x, y)]
    return rows
