"""The lines and dots on the map: routes, pins, NPCs, doors, fences and the like."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from pathing import Cell
from pathing.formats import Layout
from pathing.tools.lab import colours
from pathing.tools.lab.analysis import Pane
from pathing.tools.lab.camera import Camera
from pathing.tools.lab.overlays import Graph
from pathing.tools.lab.pointer import PIN_RADIUS, Pointer
from pathing.tools.lab.probe import size_of
from pathing.tools.lab.solid import SolidWalk
from pathing.tools.lab.state import Lab
from pathing.tools.lab.ui.pen import Pen, Segments, Shape, Style
from pathing.tools.picture import HEAT, PAPER
from pathing.tools.shapes import MOST_FILLED_TILES, Rows, centres, fences, outline

if TYPE_CHECKING:
    from pathing.tools.check.side_view_model import Ledge, SideViewCheck

QUEUE_STEPS = 1, 3, 10, 30  # waited on a tile, from which it takes each shade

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
BORDER = Style(FINDING.colour, 2, casing=PAPER)
FAULT = Style(colours.FAULT, 9, 0.72, Shape.RING, PAPER)
WARPS = {
    "fine": Style(PORTAL.colour, 1.4, casing=PAPER),
    "broken": Style((196, 60, 0), 2, casing=PAPER),
    "unreached": Style((96, 103, 118), 1.4, casing=PAPER),
}
ARRIVAL = Style(PAPER, 2.5, 0.12, casing=PORTAL.colour)
BAD_LANDING = Style(WARPS["broken"].colour, 4, 0.2, Shape.DIAMOND, PAPER)
PLAY_START = Style(START.colour, 6, 0.3, Shape.DIAMOND, PAPER)
QUEUES = [Style(colour, 3, 0.46, Shape.SQUARE, opacity=0.85) for colour in HEAT]
WAITING = Style(colours.INK, 5, 0.42, Shape.RING, PAPER)
ARC = Style((0, 114, 178), 0.5, casing=PAPER, opacity=0.6)
POINTED_ARC = Style(FINDING.colour, 1.3, casing=PAPER)
LEDGES = {
    "Out of reach": Style(colours.FAULT, 1.8, shape=Shape.DASHED, casing=PAPER),
    "In reach": Style(START.colour, 2, casing=PAPER),
    "Trap": Style(colours.TOUCHED, 2, casing=colours.INK),
}
TARGET = Style(START.colour, 5, casing=PAPER)
MISSED_TARGET = Style(colours.FAULT, 6, shape=Shape.SQUARE, casing=PAPER)
MISS = Style(colours.FAULT, 1.4, casing=PAPER)
CURSOR = Style(colours.INK, 0.7, casing=PAPER, opacity=0.8)


class Marks:
    """Draws one pane's marks. Those that can be many are kept until their source changes."""

    def __init__(self, pen: Pen, lab: Lab) -> None:
        self._pen, self._lab = pen, lab
        self._kept: dict[str, tuple[object, Segments]] = {}

    def draw(self, pane: Pane | None) -> None:
        lab, layout, stroke = self._lab, self._lab.camera.layout, self._pen.stroke
        self._draw_level()
        self._draw_warps()
        if isinstance(lab.crowd, SolidWalk):
            self._draw_queues(lab.crowd)
        if pane:
            if pane.layer.graph and is_legible(pane.layer.graph, lab.camera):
                self._draw_graph(pane.layer.graph)
            stroke(dots(layout, pane.layer.waypoints), WAYPOINT)
        stroke(dots(layout, list(lab.sketch.waypoints)), WAYPOINT)
        if lab.crowd:
            self._draw_crowd_routes()
        if not lab.shows_side_view:
            self._draw_route(pane)
        elif lab.review.result and lab.review.result.side_view:
            self._draw_side_view(lab.review.result.side_view)
        if pane and pane.current:
            stroke(dots(layout, [pane.current]), CURRENT)
        self._draw_findings()
        if not lab.crowd:
            self._draw_npcs()
        trip = lab.trip
        for cell, style in () if lab.shows_side_view else ((trip.start, START), (trip.goal, GOAL)):
            if trip.size > 1:
                stroke(outline(layout, body(cell, trip.size)), BODY._replace(colour=style.colour))
            stroke(dots(layout, [trip.middle(cell)]), style)

    def draw_walkers(self) -> None:
        """On top of the pins and their letters, as that is where they set off from."""
        if crowd := self._lab.crowd:
            self._draw_npcs()
            stuck = [np.add(s.cell, (s.size - 1) / 2) for s in crowd.stuck]
            self._pen.stroke(dots(self._lab.camera.layout, stuck), STUCK)
            if isinstance(crowd, SolidWalk):
                waiting = [np.add(s.cell, (s.size - 1) / 2) for s in crowd.waiting]
                self._pen.stroke(dots(self._lab.camera.layout, waiting), WAITING)

    def draw_cursor(self, pointer: Pointer) -> None:
        if pointer.cell is not None:
            layout = self._lab.camera.layout
            source = pointer.cell, pointer.paints and pointer.brush
            cells = pointer.footprint(pointer.cell)
            self._keep("cursor", source, CURSOR, lambda: outline(layout, cells))
            result = self._lab.review.result
            if self._lab.shows_side_view and result and result.side_view:
                self._draw_arcs_from(pointer.cell, result.side_view)

    def _draw_level(self) -> None:
        sketch, layout = self._lab.sketch, self._lab.camera.layout
        level, version = sketch.level, sketch.version
        self._keep("fences", version, FENCE, lambda: fences(layout, sketch.grid.closed_edges))
        self._keep("doors", level, DOOR, lambda: outline(layout, [*sketch.doors]))
        jumps = [(portal.cell, portal.to) for portal in level.portals]
        self._keep("portals", level, PORTAL, lambda: joins(layout, jumps))
        self._keep("mouths", level, PORTAL_MOUTH, lambda: dots(layout, [a for a, _ in jumps]))

    def _draw_warps(self) -> None:
        lab, layout = self._lab, self._lab.camera.layout
        crossings = lab.review.crossings
        self._pen.stroke(dots(layout, lab.review.arrivals), ARRIVAL)
        self._pen.stroke(dots(layout, crossings.bad_landings), BAD_LANDING)
        self._pen.stroke(dots(layout, crossings.starts), PLAY_START)
        for state, style in WARPS.items():
            cells = [c for w in crossings.warps if w.state == state for c in w.cells or [w.cell]]
            self._keep(f"{state} warps", cells, style, partial(outline, layout, cells))

    def _draw_findings(self) -> None:
        review, layout = self._lab.review, self._lab.camera.layout
        errors = [each.cell for each in review.findings if each.severity == "error"]
        if (finding := review.selected) is None:
            return self._pen.stroke(dots(layout, errors), FAULT)
        if len(finding.area) > MOST_FILLED_TILES:
            source = finding, id(finding.area)
            self._keep("border", source, BORDER, lambda: outline(layout, finding.area))
        self._pen.stroke(dots(layout, [finding.cell]), FINDING)
        self._pen.stroke(fences(layout, finding.fences), BORDER._replace(casing=None))

    def _draw_queues(self, crowd: SolidWalk) -> None:
        cells = np.array(list(crowd.waits)).reshape(-1, 2)
        shades = np.searchsorted(QUEUE_STEPS, list(crowd.waits.values()), "right") - 1
        for shade, style in enumerate(QUEUES):
            self._pen.stroke(dots(self._lab.camera.layout, cells[shades == shade]), style)

    def _draw_side_view(self, side: SideViewCheck) -> None:
        arcs = [arc.points for arc in side.arcs if arc.is_reached]
        self._keep("arcs", id(side), ARC, lambda: chains(arcs))
        for name, style in LEDGES.items():
            ledges = [(*each.start, *each.end) for each in side.ledges if ledge_name(each) == name]
            self._pen.stroke(ledges, style)
        self._pen.stroke([np.ravel(each.miss) for each in side.targets if each.miss], MISS)
        for is_reached, style in ((True, TARGET), (False, MISSED_TARGET)):
            points = [each.point for each in side.targets if each.is_reached == is_reached]
            self._pen.stroke([(*point, *point) for point in points], style)

    def _draw_arcs_from(self, cell: Cell, side: SideViewCheck) -> None:
        """Those that leave from a tile, which are hard to tell from the rest."""
        layout = self._lab.camera.layout

        def rows() -> Rows:
            feet = [(arc.points[0][0], arc.points[0][1] - 1) for arc in side.arcs]
            found = zip(side.arcs, map(layout.cell_at, feet), strict=True)
            return chains([arc.points for arc, start in found if start == cell])

        self._keep("pointed arcs", (id(side), cell), POINTED_ARC, rows)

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


def ledge_name(ledge: Ledge) -> str:
    return "Trap" if ledge.is_trap else "In reach" if ledge.is_reached else "Out of reach"


def chains(lines: Sequence[ArrayLike]) -> Rows:
    """The segments of polylines."""
    points = [np.asarray(line, float) for line in lines]
    return np.concatenate([np.empty((0, 4)), *(np.hstack([p[:-1], p[1:]]) for p in points)])


def is_legible(graph: Graph, camera: Camera) -> bool:
    return graph.spacing * camera.tile_size >= 36


def body(cell: Cell, size: int) -> list[Cell]:
    return [(cell[0] + dx, cell[1] + dy) for dx in range(size) for dy in range(size)]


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
