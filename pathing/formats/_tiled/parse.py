"""From a map's document to its model, reading its tilesets and templates on the way."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import numpy as np

from pathing.formats._files import LevelError, find_file, quote, read_text, size_problem
from pathing.formats._spelling import advice
from pathing.formats._tiled.documents import (
    LAYER_TYPES,
    MAX_DEPTH,
    TOO_DEEP,
    Node,
    is_infinite,
    read_document,
)
from pathing.formats._tiled.model import (
    NUMBER_MASK,
    Chunk,
    Layer,
    MapObject,
    Tile,
    TiledMap,
    TileNumbers,
    Tileset,
)
from pathing.formats._tiled.properties import read_class, read_properties
from pathing.formats._tiled.tile_data import decode_tiles
from pathing.grid import MAX_TILES

MAX_TILES_IN_ALL_LAYERS = 4 * MAX_TILES
_FORMS = ("polygon", "polyline", "ellipse", "capsule", "point", "text")

_Loaded = TypeVar("_Loaded")
_Box = tuple[int, int, int, int]  # left, top, width, height


SharedFiles = dict[Path, Tileset]
"""The tilesets that other maps have read already."""


def parse_map(root: Node, shared: SharedFiles | None = None) -> TiledMap:
    infinite = is_infinite(root)
    width, height = root.whole("width", 0), root.whole("height", 0)
    if not infinite and (problem := size_problem(width, height)):
        raise root.error(problem)
    files = _Files({} if shared is None else shared)
    numbers = files.tile_numbers(root.children("tilesets"))
    layers = list(_layers(root, groups=()))
    boxes = {layer: _chunk_boxes(layer.node, infinite, width, height) for layer in layers}
    _check_total_size(root, boxes)
    for layer in layers:
        layer.chunk = _read_chunks(layer.node, boxes[layer])
        if layer.chunk is not None:
            gids = np.unique(layer.chunk.gids).tolist()
            layer.tiles = {g: numbers.tile(g, layer.node) for g in gids if g & NUMBER_MASK}
        layer.objects = [files.map_object(node, numbers) for node in layer.node.children("objects")]
    return TiledMap(
        node=root,
        properties=read_properties(root),
        width=width,
        height=height,
        is_infinite=infinite,
        layers=layers,
        numbers=numbers,
        sources=[root.file, *files.tilesets, *files.templates],
    )


def _layers(parent: Node, groups: tuple[Layer, ...]) -> Iterator[Layer]:
    if len(groups) > MAX_DEPTH:
        raise parent.error(TOO_DEEP)
    left, top = groups[-1].offset if groups else (0, 0)
    for node in parent.children("layers"):
        if node.text("type") == "imagelayer":
            continue
        node = node.at(f"layer {quote(node.text('name'))}")
        if (kind := node.text("type")) not in LAYER_TYPES.values():
            problem = f"the type {quote(kind)} is unknown" if kind else "its type is missing"
            raise node.error(f"{problem}. {advice(kind, LAYER_TYPES.values())}")
        layer = Layer(
            node=node,
            name=node.text("name"),
            kind=node.text("class").strip(),
            properties=read_properties(node),
            groups=groups,
            offset=(left + node.number("offsetx", 0), top + node.number("offsety", 0)),
        )
        yield layer
        yield from _layers(node, (*groups, layer))


def _chunk_boxes(layer: Node, infinite: bool, width: int, height: int) -> list[tuple[Node, _Box]]:
    """Each block of tiles that a layer declares, and where. Nothing is decoded yet."""
    if layer.text("type") != "tilelayer":
        return []
    x, y = layer.whole("x", 0), layer.whole("y", 0)
    boxes = []
    for chunk in layer.children("chunks"):
        left, top = chunk.whole("x"), chunk.whole("y")
        chunk = chunk.at(f"{layer.place}, chunk at {left},{top}")
        boxes.append((chunk, (x + left, y + top, chunk.whole("width"), chunk.whole("height"))))
    may_be_empty = infinite or "data" not in layer
    if not boxes and not (may_be_empty and not str(layer.data.get("data") or "").strip()):
        boxes.append((layer, (x, y, layer.whole("width", width), layer.whole("height", height))))
    for node, box in boxes:
        if problem := size_problem(*box[2:]):
            raise node.error(problem)
    return boxes


def _enclosing(boxes: list[_Box]) -> _Box:
    left, top = min(box[0] for box in boxes), min(box[1] for box in boxes)
    right, bottom = max(box[0] + box[2] for box in boxes), max(box[1] + box[3] for box in boxes)
    return left, top, right - left, bottom - top


def _check_total_size(root: Node, boxes: dict[Layer, list[tuple[Node, _Box]]]) -> None:
    total = 0
    for layer, chunks in boxes.items():
        if chunks:
            _, _, width, height = _enclosing([box for _, box in chunks])
            if problem := size_problem(width, height):
                raise layer.error(problem)
            total += max(width * height, sum(box[2] * box[3] for _, box in chunks))
    if total > MAX_TILES_IN_ALL_LAYERS:
        limit = f"The limit is {MAX_TILES_IN_ALL_LAYERS:,}"
        raise root.error(f"the map is too large: its layers hold {total:,} tiles. {limit}")


def _read_chunks(layer: Node, chunks: list[tuple[Node, _Box]]) -> Chunk | None:
    """All of a layer's tiles as one block."""
    if not chunks:
        return None
    left, top, width, height = _enclosing([box for _, box in chunks])
    decoded = [
        (x - left, y - top, decode_tiles(layer, node, *size)) for node, (x, y, *size) in chunks
    ]
    gids = np.zeros((height, width), np.uint32)
    for x, y, tiles in decoded:
        gids[y : y + tiles.shape[0], x : x + tiles.shape[1]] = tiles
    return Chunk(left, top, gids)


class _Files:
    """Reads objects and tilesets, and each file that they refer to once."""

    def __init__(self, shared: SharedFiles) -> None:
        self._shared = shared
        self.tilesets: dict[Path, Tileset] = {}
        self.templates: dict[Path, tuple[Node, TileNumbers]] = {}
        self._found: dict[tuple[Path, str], Path] = {}
        self._reading: set[Path] = set()

    def tile_numbers(self, entries: list[Node]) -> TileNumbers:
        tilesets = {}
        for entry in entries:
            source = entry.text("source")
            if source.startswith((":/", "qrc:")):  # built into Tiled, for automapping rules
                tileset = Tileset(node=entry)
            elif source:
                tileset = self._load(entry, "tileset", source, self._shared, self._tileset)
                self.tilesets[tileset.node.file] = tileset
            else:
                tileset = self._tileset(entry)
            tilesets[entry.whole("firstgid", 1)] = tileset
        return TileNumbers(tilesets)

    def map_object(self, node: Node, numbers: TileNumbers | None) -> MapObject:
        """`numbers` is None for a tile's collision shape, which cannot itself be a tile."""
        layer_place, number = node.place, node.whole("id", 0)
        node = node.at(_object_place(layer_place, node))
        properties = read_properties(node)
        if source := node.text("template"):
            template, its_numbers = self._load(
                node, "template", source, self.templates, self._template
            )
            if numbers is not None and "gid" not in node:
                numbers = its_numbers
            properties = _override(read_properties(template), properties)
            node = _apply_template(node, template)
            node = node.at(_object_place(layer_place, node))
        gid = node.whole("gid", 0)
        tile = numbers.tile(gid, node) if numbers and gid & NUMBER_MASK else None
        form = next((form for form in _FORMS if node.data.get(form) not in (None, False)), None)
        points = node.children(form) if form in ("polygon", "polyline") else []
        return MapObject(
            node=node,
            name=node.text("name"),
            kind=read_class(node) or (tile.kind if tile else ""),
            properties=_override(tile.properties, properties) if tile else properties,
            id=number,
            form="tile" if tile else form or "rectangle",
            position=(node.number("x", 0), node.number("y", 0)),
            size=(node.number("width", 0), node.number("height", 0)),
            rotation=node.number("rotation", 0),
            points=[(point.number("x"), point.number("y")) for point in points],
            tile=tile,
            tile_number=numbers.local(gid) if numbers and tile else 0,
            flips=gid & ~NUMBER_MASK,
            is_collision_shape=numbers is None,
        )

    def _load(
        self,
        user: Node,
        kind: str,
        source: str,
        loaded: dict[Path, _Loaded],
        read: Callable[[Node], _Loaded],
    ) -> _Loaded:
        key = user.file, source
        if key not in self._found:
            self._found[key] = _tidy(find_file(user.file.parent, source))
        file = self._found[key]
        if file not in loaded:
            if file in self._reading or len(self._reading) > MAX_DEPTH // 4:
                raise user.error(f"the {kind} {quote(source)} refers back to itself")
            self._reading.add(file)
            try:
                loaded[file] = read(read_document(file, read_text(file), kind))
            except LevelError as error:
                raise user.error(f"cannot read the {kind} {error}") from None
            self._reading.remove(file)
        return loaded[file]

    def _template(self, root: Node) -> tuple[Node, TileNumbers]:
        if "object" not in root:
            raise root.error("it holds no object")
        tilesets = [root.child("tileset")] if "tileset" in root else []
        return root.child("object"), self.tile_numbers(tilesets)

    def _tileset(self, node: Node) -> Tileset:
        node = node.at(f"tileset {quote(node.text('name'))}")
        grid, offset = node.child("grid"), node.child("tileoffset")
        tileset = Tileset(
            node=node,
            tile_size=(node.number("tilewidth", 0), node.number("tileheight", 0)),
            offset=(offset.number("x", 0), offset.number("y", 0)),
            alignment=node.text("objectalignment"),
            is_drawn_at_grid_size=node.text("tilerendersize") == "grid",
            keeps_aspect=node.text("fillmode") == "preserve-aspect-fit",
        )
        if grid.text("orientation") == "isometric" and grid.number("height", 0) > 0:
            tileset.isometric_grid = grid.number("width"), grid.number("height")
        for entry in _tile_entries(node):
            number = entry.whole("id")
            entry = entry.at(f"{node.place}, tile {number}")
            shapes = entry.child("objectgroup").children("objects")
            tileset.tiles[number] = Tile(
                node=entry,
                kind=read_class(entry),
                properties=read_properties(entry),
                tileset=tileset,
                size=(
                    entry.number("width", 0) or entry.number("imagewidth", tileset.tile_size[0]),
                    entry.number("height", 0) or entry.number("imageheight", tileset.tile_size[1]),
                ),
                shapes=[self.map_object(shape, None) for shape in shapes],
            )
        return tileset


def _tidy(file: Path) -> Path:
    """The path without its detours, unless a symbolic link makes them matter."""
    short = os.path.normpath(file)
    return Path(short) if os.path.exists(short) == os.path.exists(file) else file


def _tile_entries(tileset: Node) -> list[Node]:
    if isinstance(tileset.data.get("tiles"), list):
        return tileset.children("tiles")
    # Before Tiled 1.2, JSON kept tiles and their properties in two tables by number.
    tiles, properties = tileset.child("tiles"), tileset.child("tileproperties")
    return [
        Node(
            {"properties": properties.child(number).data, **tiles.child(number).data, "id": number},
            tileset.file,
            tileset.place,
        )
        for number in tiles.data | properties.data
    ]


def _object_place(layer_place: str, node: Node) -> str:
    words = ["object", node.text("id"), node.text("name") and quote(node.text("name"))]
    return f"{layer_place}, {' '.join(filter(None, words))}"


def _apply_template(node: Node, template: Node) -> Node:
    inherited = dict(template.data)
    own = {key: value for key, value in node.data.items() if value != ""}
    for alternatives in (_FORMS, ("class", "type")):
        if any(key in own for key in alternatives):
            inherited = {key: value for key, value in inherited.items() if key not in alternatives}
    return Node(inherited | own, node.file, node.place)


def _override(inherited: dict[str, object], own: dict[str, object]) -> dict[str, object]:
    """Members of a class property are inherited one by one."""
    merged = inherited | own
    for name in inherited.keys() & own.keys():
        old, new = inherited[name], own[name]
        if isinstance(old, dict) and isinstance(new, dict):
            merged[name] = old | new
    return merged
