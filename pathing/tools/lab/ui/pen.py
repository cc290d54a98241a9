"""Smooth lines, dots and boxes, any number of one style in one draw call."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from arcade import ArcadeContext
from arcade.gl import BufferDescription
from numpy.typing import ArrayLike

from pathing.tools.lab.camera import Point
from pathing.tools.picture import Colour

VERTEX_SHADER = """#version 330
uniform vec2 size, centre;
uniform float scale, reach;
uniform int shape;
in vec4 in_ends;
in vec2 in_corner;
out vec2 local;
flat out vec2 extent;

void main() {
    vec2 from = (in_ends.xy - centre) * scale, to = (in_ends.zw - centre) * scale;
    float span = distance(from, to);
    bool upright = shape == BOX || span == 0.0;
    vec2 along = upright ? vec2(1.0, 0.0) : (to - from) / span;
    extent = upright ? abs(to - from) / 2.0 : vec2(span / 2.0, 0.0);
    local = in_corner * (extent + reach + 1.0);
    vec2 point = (from + to) / 2.0 + along * local.x + vec2(-along.y, along.x) * local.y;
    gl_Position = vec4(2.0 * point / size * vec2(1.0, -1.0), 0.0, 1.0);
}
"""
FRAGMENT_SHADER = """#version 330
uniform vec4 colour;
uniform float radius, reach;
uniform int shape;
in vec2 local;
flat in vec2 extent;
out vec4 result;

void main() {
    vec2 beyond = max(abs(local) - extent, 0.0);
    float away = length(beyond);
    if (shape == DIAMOND) away = (beyond.x + beyond.y - 0.3 * radius) * 0.72 + 0.28 * radius;
    float gap = abs(mod(local.x, 14.0) - 7.0) - 2.5;
    if (shape == DASHED) away = length(vec2(max(gap, beyond.x), local.y));
    if (shape == RING) away = abs(away - radius + 1.25) + radius - 1.25;
    if (shape == SQUARE) away = length(max(beyond - 0.6 * radius, 0.0)) + 0.6 * radius;
    result = colour * clamp(reach - away + 0.5, 0.0, 1.0);
}
"""
CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)], np.float32)


class Shape(IntEnum):
    """What is drawn round a segment. One with no length gives a dot of that shape."""

    ROUND = 0
    DASHED = 1
    DIAMOND = 2
    RING = 3
    SQUARE = 4
    BOX = 5  # the segment is its diagonal


class Style(NamedTuple):
    """The radius is `tiles` of a tile, but `least` pixels or more. `casing` outlines it."""

    colour: Colour
    least: float
    tiles: float = 0.0
    shape: Shape = Shape.ROUND
    casing: Colour | None = None
    opacity: float = 1.0


class Segments:
    """Rows of x0, y0, x1, y1, held on the graphics card."""

    def __init__(self, ctx: ArcadeContext) -> None:
        self.count = 0
        self._buffer = ctx.buffer(reserve=len(CORNERS) * 24, usage="dynamic")
        layout = BufferDescription(self._buffer, "4f 2f", ["in_ends", "in_corner"])
        self.geometry = ctx.geometry([layout], mode=ctx.TRIANGLES)

    def load(self, rows: ArrayLike) -> None:
        ends = np.asarray(rows, np.float32).reshape(-1, 1, 4)
        vertices = np.empty((len(ends), len(CORNERS), 6), np.float32)
        vertices[..., :4], vertices[..., 4:] = ends, CORNERS
        self.count = len(ends)
        if self.count:
            self._buffer.orphan(size=max(vertices.nbytes, self._buffer.size))
            self._buffer.write(vertices.tobytes())


class Pen:
    """Draws into the current viewport, with y pointing down."""

    CASING = 1.5

    def __init__(self, ctx: ArcadeContext) -> None:
        self.ctx = ctx
        shapes = "".join(f"\n#define {shape.name} {shape.value}" for shape in Shape)
        self._program = ctx.program(
            vertex_shader=VERTEX_SHADER.replace("330", "330" + shapes, 1),
            fragment_shader=FRAGMENT_SHADER.replace("330", "330" + shapes, 1),
        )
        self._scratch = Segments(ctx)
        self._tile_size = 0.0

    def aim(self, size: Point, centre: Point, scale: float = 1, tile_size: float = 0) -> None:
        self._program["size"], self._program["centre"], self._program["scale"] = size, centre, scale
        self._tile_size = tile_size

    def stroke(self, rows: ArrayLike, style: Style) -> None:
        self._scratch.load(rows)
        self.draw(self._scratch, style)

    def draw(self, segments: Segments, style: Style) -> None:
        if not segments.count:
            return
        program = self._program
        radius = max(style.least, style.tiles * self._tile_size)
        program["radius"], program["shape"] = radius, style.shape
        self.ctx.enable(self.ctx.BLEND)
        self.ctx.blend_func = self.ctx.ONE, self.ctx.ONE_MINUS_SRC_ALPHA
        for colour, reach in ((style.casing, radius + self.CASING), (style.colour, radius)):
            if colour:
                program["colour"] = [part / 255 * style.opacity for part in (*colour, 255)]
                program["reach"] = reach
                segments.geometry.render(program, vertices=len(CORNERS) * segments.count)
