"""A map's own art, on the graphics card."""

from __future__ import annotations

import numpy as np
from arcade import ArcadeContext
from arcade.gl import Texture2D

from pathing import Level
from pathing.tools.art import draw_art
from pathing.tools.lab.ui.sheet import upload


class ArtTextures:
    """`sheets` go by their names in the shader. See `Art` for the rest. Raises `NoArt`."""

    def __init__(self, ctx: ArcadeContext, level: Level) -> None:
        art = draw_art(level)
        self.box, self.slot, self.background = art.box, art.slot, art.background
        self.missing = art.missing
        picture = upload(ctx, np.asarray(art.image.convert("RGBa")))
        picture.build_mipmaps()
        picture.filter = ctx.LINEAR_MIPMAP_NEAREST, ctx.NEAREST
        self.sheets: dict[str, Texture2D] = {"art": picture}
        # Texels to a pixel of the level.
        self.density = art.slot / level.layout.tile_width or art.image.width / art.box[2]
        if art.stacks is not None:
            low_and_high = np.concatenate([art.stacks % 256, art.stacks // 256], axis=-1)
            self.sheets["stacks"] = upload(ctx, low_and_high.astype(np.uint8))
