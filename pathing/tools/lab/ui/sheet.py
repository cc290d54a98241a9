"""Arrays as textures."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from arcade import ArcadeContext
from arcade.gl import Texture2D
from numpy.typing import NDArray


class Sheet:
    """A texture with a texel for each tile, made again only when its `source` is another."""

    def __init__(self, ctx: ArcadeContext) -> None:
        self._ctx = ctx
        self._source: object = self
        self._texture: Texture2D | None = None

    def of(self, source: object, make: Callable[[], NDArray[np.uint8] | None]) -> Texture2D | None:
        if source != self._source:
            self._source = source
            values = make()
            self._texture = None if values is None else upload(self._ctx, values)
        return self._texture


def upload(ctx: ArcadeContext, values: NDArray[np.uint8]) -> Texture2D:
    height, width, components = np.atleast_3d(values).shape
    edge = ctx.CLAMP_TO_EDGE
    return ctx.texture(
        (width, height), components=components, data=values.tobytes(), wrap_x=edge, wrap_y=edge
    )
