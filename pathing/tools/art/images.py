"""The image files of a map, and the picture of each tile in them."""

from __future__ import annotations

import base64
import io
import warnings
from functools import lru_cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageColor

from pathing.formats._files import find_file
from pathing.formats._tiled.documents import Node
from pathing.formats._tiled.model import Tile

_FORMATS = "PNG", "JPEG", "GIF", "BMP", "WEBP", "TGA", "TIFF"
_UNREADABLE = (
    OSError,
    ValueError,
    SyntaxError,
    Image.DecompressionBombError,
    Image.DecompressionBombWarning,
)

Rgba = tuple[int, int, int, int]


class Images:
    """`missing` names the images that were asked for and could not be read."""

    def __init__(self) -> None:
        self.missing: list[str] = []
        self._read: dict[int, Image.Image | None] = {}

    def of(self, owner: Node) -> Image.Image | None:
        """The whole image of a tileset, tile or image layer."""
        if id(owner.data) not in self._read:
            self._read[id(owner.data)] = self._open(owner)
        return self._read[id(owner.data)]

    def of_tile(self, tile: Tile, number: int) -> Image.Image | None:
        own, sheet = tile.node, tile.tileset.node
        if own.data is not sheet.data and (image := self.of(own)):
            left, top = own.whole("x", 0), own.whole("y", 0)
            size = own.whole("width", 0) or image.width, own.whole("height", 0) or image.height
            return _cut(image, left, top, *size)
        if not (image := self.of(sheet)):
            return None
        width, height = map(int, tile.tileset.tile_size)
        margin, spacing = sheet.whole("margin", 0), sheet.whole("spacing", 0)
        # Tiled counts the columns of the image as it is now, whatever the tileset says.
        columns = (image.width - margin + spacing) // max(width + spacing, 1)
        row, column = divmod(number, max(columns, 1))
        left, top = margin + column * (width + spacing), margin + row * (height + spacing)
        return _cut(image, left, top, width, height)

    def _open(self, owner: Node) -> Image.Image | None:
        name, embedded = owner.text("image"), owner.child("imageelement").child("data").text("data")
        if not (name or embedded):
            return None
        clear = owner.text("transparentcolor")
        try:
            if not name:
                return _decode(io.BytesIO(base64.b64decode(embedded)), clear)
            file = find_file(owner.file.parent, name)
            if file.is_file():
                status = file.stat()
                return _read_file(file.resolve(), (status.st_mtime_ns, status.st_size), clear)
        except _UNREADABLE:
            pass
        self.missing.append(name or "an embedded image")
        return None


def parse_colour(text: str) -> Rgba | None:
    """From Tiled's #RRGGBB or #AARRGGBB, whose # is optional."""
    digits = text.strip().lstrip("#")
    if len(digits) not in (6, 8):
        return None
    try:
        red, green, blue, *alpha = ImageColor.getrgb(f"#{digits[-6:]}{digits[:-6]}")
    except ValueError:
        return None
    return red, green, blue, alpha[0] if alpha else 255


@lru_cache(maxsize=16)
def _read_file(file: Path, stamp: tuple[int, int], clear: str) -> Image.Image:
    """Kept, as the maps of a world share their tilesets. An edit changes the `stamp`."""
    return _decode(file, clear)


def _decode(source: Path | io.BytesIO, clear: str) -> Image.Image:
    with warnings.catch_warnings():
        warnings.simplefilter("error", Image.DecompressionBombWarning)
        with Image.open(source, formats=_FORMATS) as opened:
            image: Image.Image = opened.convert("RGBA")
    if colour := parse_colour(clear):
        pixels = np.array(image)
        pixels[(pixels[..., :3] == colour[:3]).all(axis=-1)] = 0
        image = Image.fromarray(pixels)
    return image


def _cut(image: Image.Image, left: int, top: int, width: int, height: int) -> Image.Image | None:
    fits = 0 <= left < left + width <= image.width and 0 <= top < top + height <= image.height
    return image.crop((left, top, left + width, top + height)) if fits else None
