"""The tiles of a layer, in every encoding and compression, never inflated past their size."""

import base64
import io
import re
import zlib
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pathing.formats._files import quote
from pathing.formats._tiled.documents import Node

_BYTES_PER_TILE = 4
_ZLIB_OR_GZIP = 32 + zlib.MAX_WBITS
_WHITESPACE = b" \t\r\n"
_PIECE_BYTES = 1 << 16
_MEASURED_FIRST = 1 << 21  # tiles: a larger layer gets its memory only once its length is right


def decode_tiles(layer: Node, chunk: Node, width: int, height: int) -> NDArray[np.uint32]:
    """Tile numbers with their flip flags, [y, x]. A finite layer is its own one chunk."""
    data = chunk.data.get("data", "")
    if isinstance(data, list):
        data = ",".join(map(str, data))
    if not isinstance(data, str):
        raise chunk.error(f"the tile data is not as Tiled writes it: {quote(data)}")
    packed = data.encode("ascii", "replace").translate(None, _WHITESPACE)
    encoding = layer.text("encoding").lower()
    if encoding == "base64":
        tiles = _from_base64(chunk, packed, layer.text("compression").lower(), width, height)
    elif encoding in ("csv", ""):
        tiles = _from_csv(chunk, packed.removesuffix(b","), width, height)
    else:
        raise chunk.error(f"the encoding {quote(encoding)} is unknown. Use CSV or Base64")
    return tiles.reshape(height, width)


def _check_length(node: Node, found: float, width: int, height: int) -> None:
    if found != width * height:
        raise node.error(
            f"the data holds {found:,.12g} tiles, but {width}x{height} needs {width * height:,}"
        )


def _from_csv(node: Node, text: bytes, width: int, height: int) -> NDArray[np.uint32]:
    _check_length(node, text.count(b",") + bool(text), width, height)
    if b"." in text:  # a script may write 3.0 for 3, and Tiled reads that
        text = re.sub(rb"\.0+(?=,|$)", b"", text)
    if text.translate(None, b"0123456789,") or b",," in text or b"," in (text[:1], text[-1:]):
        stray = re.search(rb"(?:^|,)(?![0-9]+(?:,|$))([^,]*)", text)
        assert stray is not None
        y, x = divmod(text.count(b",", 0, stray.start(1)), width)
        raise node.error(f"{quote(stray[1].decode())} at {x},{y} is not a tile number")
    tiles = np.fromstring(text, np.uint64, sep=",")
    if tiles.max(initial=0) >= 2**32:
        y, x = divmod(int(tiles.argmax()), width)
        raise node.error(f"the tile number at {x},{y} is too large")
    return tiles.astype(np.uint32)


def _from_base64(
    node: Node, text: bytes, compression: str, width: int, height: int
) -> NDArray[np.uint32]:
    try:
        data = base64.b64decode(
            text.rstrip(b"=") + b"=" * (-len(text.rstrip(b"=")) % 4), None, True
        )
    except ValueError:
        raise node.error("the tile data is not valid Base64") from None
    if compression:
        if width * height > _MEASURED_FIRST:
            length = sum(map(len, _inflate(node, data, compression, width, height)))
            _check_length(node, length / _BYTES_PER_TILE, width, height)
        data = b"".join(_inflate(node, data, compression, width, height))
    _check_length(node, len(data) / _BYTES_PER_TILE, width, height)
    return np.frombuffer(data, "<u4")


def _inflate(node: Node, data: bytes, compression: str, width: int, height: int) -> Iterator[bytes]:
    """The inflated data in pieces, which stop as soon as they pass the declared size."""
    if compression not in _INFLATERS:
        raise node.error(f"the compression {quote(compression)} is unknown. Use zlib, gzip or zstd")
    room = width * height * _BYTES_PER_TILE
    try:
        for piece in _INFLATERS[compression](data):
            room -= len(piece)
            if room < 0:
                size = f"{width}x{height} tiles"
                raise node.error(f"the data inflates past its declared size of {size}")
            yield piece
    except _DamagedError:
        raise node.error(f"the {compression} data is damaged or cut short") from None


class _DamagedError(Exception):
    pass


def _zlib_pieces(data: bytes) -> Iterator[bytes]:
    inflater, source = zlib.decompressobj(_ZLIB_OR_GZIP), io.BytesIO(data)
    while not inflater.eof:
        feed = inflater.unconsumed_tail or source.read(_PIECE_BYTES)
        try:
            piece = inflater.decompress(feed, _PIECE_BYTES)
        except zlib.error:
            raise _DamagedError from None
        if not (feed or piece):
            raise _DamagedError
        yield piece


def _zstd_pieces(data: bytes) -> Iterator[bytes]:
    import zstandard  # slow to load, and few maps need it

    try:
        yield from zstandard.ZstdDecompressor().read_to_iter(data, write_size=_PIECE_BYTES)
    except zstandard.ZstdError:
        raise _DamagedError from None


_INFLATERS = {"zlib": _zlib_pieces, "gzip": _zlib_pieces, "zstd": _zstd_pieces}
