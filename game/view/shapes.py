"""Flat shapes in bulk. Arcade's own drawing calls take too long for thousands a frame."""

import arcade
import numpy as np
from arcade.gl import BufferDescription
from numpy.typing import ArrayLike

from .looks import Colour

_VERTEX = """
#version 330
uniform WindowBlock { mat4 projection; mat4 view; } window;
in vec2 corner;
void main() { gl_Position = window.projection * window.view * vec4(corner, 0.0, 1.0); }
"""
_FRAGMENT = """
#version 330
uniform vec4 colour;
out vec4 pixel;
void main() { pixel = colour; }
"""
_SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)]) / 2


class Shapes:
    """Each call is one draw, under the current camera."""

    def __init__(self) -> None:
        self._context = context = arcade.get_window().ctx
        self._program = context.program(vertex_shader=_VERTEX, fragment_shader=_FRAGMENT)
        self._buffer = context.buffer(reserve=8, usage="stream")
        self._geometry = context.geometry([BufferDescription(self._buffer, "2f", ["corner"])])

    def triangles(self, corners: ArrayLike, colour: Colour) -> None:
        data = np.asarray(corners, np.float32).reshape(-1, 2)
        if len(data):
            self._buffer.orphan(data.nbytes)
            self._buffer.write(data.tobytes())
            self._program["colour"] = [part / 255 for part in (*colour, 255)[:4]]
            with self._context.enabled(self._context.BLEND):
                self._geometry.render(self._program, vertices=len(data))

    def dots(self, centres: ArrayLike, colour: Colour, size: float) -> None:
        self.triangles(np.reshape(centres, (-1, 1, 2)) + _SQUARE * size, colour)

    def lines(self, ends: ArrayLike, colour: Colour, width: float) -> None:
        """Join each pair of points."""
        start, end = np.reshape(ends, (-1, 2, 1, 2)).swapaxes(0, 1)
        along = (end - start) / np.maximum(np.linalg.norm(end - start, axis=2, keepdims=True), 1e-9)
        across = along[..., ::-1] * (-width, width)
        length = end - start + along * width / 2  # a little over, to close the joints
        self.triangles(
            (start + end) / 2 + _SQUARE[:, :1] * length + _SQUARE[:, 1:] * across, colour
        )
