"""Writing small Tiled maps for tests. Tiles are 32 pixels square unless a test says otherwise."""

import base64
import gzip
import zlib
from xml.sax.saxutils import quoteattr

import numpy as np
import zstandard

COMPRESSORS = {"": bytes, "zlib": zlib.compress, "gzip": gzip.compress, "zstd": zstandard.compress}
ACROSS, DOWN, DIAGONAL, TURNED = 1 << 31, 1 << 30, 1 << 29, 1 << 28


class Ref(int):
    """A property that refers to the object with this id."""


def element(tag, *children, props=None, kind=None, **attributes):
    if kind is not None:
        attributes["class"] = kind
    written = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items())
    return f"<{tag}{written}>{properties(props)}{''.join(children)}</{tag}>"


def properties(values):
    entries = [property_element(name, value) for name, value in (values or {}).items()]
    return f"<properties>{''.join(entries)}</properties>" if entries else ""


def property_element(name, value):
    if isinstance(value, dict):
        return element("property", name=name, type="class", props=value)
    types = {bool: "bool", int: "int", float: "float", str: "string", Ref: "object"}
    written = str(value).lower() if isinstance(value, bool) else value
    return element("property", name=name, type=types[type(value)], value=written)


def gids_of(tiles):
    """From numbers, or from rows of text: '.' is no tile, '#' tile 1 and a digit that tile."""
    if isinstance(tiles, str):
        tiles = [[int(c) for c in row] for row in tiles.replace(".", "0").replace("#", "1").split()]
    return np.array(tiles, "<u4")


def packed(tiles, compression):
    return base64.b64encode(COMPRESSORS[compression](gids_of(tiles).tobytes())).decode()


def csv(tiles):
    return ",\n".join(",".join(map(str, row)) for row in gids_of(tiles).tolist())


def layer(name, tiles, data=None, **attributes):
    height, width = gids_of(tiles).shape
    data = data or element("data", csv(tiles), encoding="csv")
    return element("layer", data, name=name, width=width, height=height, **attributes)


def chunked_layer(name, chunks, **attributes):
    pieces = [
        element("chunk", csv(tiles), x=x, y=y, width=width, height=height)
        for (x, y), tiles in chunks.items()
        for height, width in [gids_of(tiles).shape]
    ]
    return element("layer", element("data", *pieces, encoding="csv"), name=name, **attributes)


def objects(name, *things, **attributes):
    return element("objectgroup", *things, name=name, **attributes)


def box(x, y, width, height, *children, **attributes):
    return element("object", *children, x=x, y=y, width=width, height=height, **attributes)


def point(cell, **attributes):
    return element("object", "<point/>", x=cell[0] * 32 + 16, y=cell[1] * 32 + 16, **attributes)


def line(*points, form="polyline", x=0, y=0, **attributes):
    listed = " ".join(f"{px},{py}" for px, py in points)
    return element("object", element(form, points=listed), x=x, y=y, **attributes)


def tile(number, *shapes, **attributes):
    """The tile whose gid is `number`, in a tileset that starts at 1."""
    group = element("objectgroup", *shapes) if shapes else ""
    return element("tile", group, id=number - 1, **attributes)


def tileset(*children, **attributes):
    usual = {"firstgid": 1, "name": "tiles", "tilewidth": 32, "tileheight": 32}
    return element("tileset", *children, **(usual | attributes))


def tmx(size, *children, **attributes):
    usual = {"orientation": "orthogonal", "tilewidth": 32, "tileheight": 32}
    if not any(child.startswith("<tileset") for child in children):
        children = (tileset(), *children)
    return element("map", *children, width=size[0], height=size[1], **(usual | attributes))


def drawn(level):
    """A level's costs as rows of text, joined by spaces."""
    marks = {np.inf: "#", 1: "."}
    return " ".join(
        "".join(marks.get(c, f"{c:g}") for c in row) for row in level.grid.costs.tolist()
    )


def walls_of(level):
    return {(x, y) for y, x in np.argwhere(np.isinf(level.grid.costs)).tolist()}
