"""Several pictures on one sheet, each under a numbered title."""

import io
import math
from collections.abc import Sequence

from PIL import Image, ImageDraw

from pathing.tools.terminal import safe

_PANEL = 480  # pixels, at most
_GAP = 28


def sheet(panels: Sequence[tuple[str, bytes]]) -> bytes:
    """From titles and PNGs, a PNG that reads across and then down."""
    images = [Image.open(io.BytesIO(png)).convert("RGB") for _, png in panels]
    for image in images:
        image.thumbnail((_PANEL, _PANEL))
    width, height = (max(image.size[axis] for image in images) + _GAP for axis in (0, 1))
    columns = math.ceil(math.sqrt(len(images)))
    rows = math.ceil(len(images) / columns)
    whole = Image.new("RGB", (columns * width + _GAP, rows * height + _GAP), "white")
    pen = ImageDraw.Draw(whole)
    for index, ((title, _), image) in enumerate(zip(panels, images, strict=True)):
        row, column = divmod(index, columns)
        left, top = column * width + _GAP, row * height + _GAP
        whole.paste(image, (left, top))
        pen.text((left, top - 20), f"{index + 1}. {safe(title)}", "black", font_size=15)
    saved = io.BytesIO()
    whole.save(saved, "PNG")
    return saved.getvalue()
