"""Drawing ledges, arcs and routes. All are shown as the way that the feet go."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from weakref import WeakKeyDictionary

import arcade
from arcade.shape_list import Shape, ShapeElementList, create_lines_with_colors

from pathing._platforms import PlatformGraph, Point
from pathing.kernels.agents.platforms import CLIMB, DROP, JUMP, WALK

_LEDGE = 90, 255, 130, 255
_ROUTE = 120, 215, 255, 255
_ARCS = {JUMP: (255, 225, 120, 90), DROP: (255, 150, 200, 90), CLIMB: (90, 255, 130, 160)}

_Lines = list[tuple[Point, Point, tuple[int, int, int, int]]]


class DebugView:
    """Keeps each graph's lines on the graphics card until it changes."""

    def __init__(self) -> None:
        self._drawn: WeakKeyDictionary[PlatformGraph, tuple[object, ShapeElementList[Shape]]]
        self._drawn = WeakKeyDictionary()

    def draw_graphs(self, graphs: Iterable[PlatformGraph], ledges: bool, arcs: bool) -> None:
        for graph in graphs:
            state = graph.version, ledges, arcs, arcade.get_window()
            if graph not in self._drawn or self._drawn[graph][0] != state:
                lines = (_arcs(graph) if arcs else []) + (_ledges(graph) if ledges else [])
                self._drawn[graph] = state, _shapes(lines, graph.physique.feet)
            self._drawn[graph][1].draw()

    def draw_route(self, points: Sequence[Point], graph: PlatformGraph) -> None:
        feet = graph.physique.feet
        if len(points) > 1:
            ends = [(x, y + feet) for line in pairwise(points) for x, y in line]
            arcade.draw_lines(ends, _ROUTE, 3)


def _ledges(graph: PlatformGraph) -> _Lines:
    return [
        (
            (stand.low, stand.height(stand.low) + up),
            (stand.high, stand.height(stand.high) + up),
            _LEDGE,
        )
        for stand in graph.stand_of.values()
        if not stand.is_rung
        for up in (0, 1, 2)  # lines of this kind are a pixel wide
    ]


def _arcs(graph: PlatformGraph) -> _Lines:
    lines: _Lines = []
    for move in graph.moves.values():
        if move.kind != WALK:
            points = graph.trace(move)
            lines += [(a, b, _ARCS[move.kind]) for a, b in pairwise(points[:-1:2] + points[-1:])]
    return lines


def _shapes(lines: _Lines, feet: float) -> ShapeElementList[Shape]:
    shapes: ShapeElementList[Shape] = ShapeElementList()
    if lines:
        points = [(x, y + feet) for a, b, _ in lines for x, y in (a, b)]
        colours = [colour for _, _, colour in lines for _ in range(2)]
        shapes.append(create_lines_with_colors(points, colours))
    return shapes
