"""Tiled's XML and JSON files, both read into the shape of its JSON, within limits."""

from __future__ import annotations

import json
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.parsers import expat

from pathing.formats._files import LevelError, error_in, fold, quote, size_problem

MAX_DEPTH = 100
MAX_NUMBER = 1e12
TOO_DEEP = f"things are nested more than {MAX_DEPTH} deep"

Data = dict[str, Any]

LAYER_TYPES = {"layer": "tilelayer"} | {t: t for t in ("objectgroup", "imagelayer", "group")}
_LIST_KEYS = {"tileset": "tilesets", "tile": "tiles", "object": "objects", "chunk": "chunks"}
_ONLY_CHILDREN = {
    ("tileset", "tileoffset"),
    ("tileset", "grid"),
    ("tile", "objectgroup"),
    ("image", "data"),
    ("template", "tileset"),
    ("template", "object"),
}
_JSON_TILE_LIST = re.compile(r'"data"\s*:\s*(\[)\s*[0-9]')


@dataclass(frozen=True)
class Node:
    """One element of a file. Its getters check types, and its errors say where it is."""

    data: Data
    file: Path
    place: str = ""

    def __contains__(self, key: str) -> bool:
        return self.data.get(key) is not None

    def at(self, place: str) -> Node:
        return Node(self.data, self.file, place)

    def error(self, problem: str) -> LevelError:
        return error_in(self.file, f"{self.place}: {problem}" if self.place else problem)

    def text(self, key: str, default: str = "") -> str:
        value = self.data.get(key)
        if isinstance(value, list | dict):
            raise self.error(f"{key} must be text, not {quote(value)}")
        return default if value is None else str(value)

    def number(self, key: str, default: float | None = None) -> float:
        value = self.data.get(key)
        if value is None or value == "":
            if default is None:
                raise self.error(f"{key} is missing")
            return default
        number = to_number(value)
        if not abs(number) <= MAX_NUMBER:
            raise self.error(f"{key} must be a number up to 10^12, not {quote(value)}")
        return round(number, 9)  # so that dividing by it cannot overflow

    def whole(self, key: str, default: int | None = None) -> int:
        number = self.number(key, default)
        if number != int(number):
            raise self.error(f"{key} must be a whole number, not {number}")
        return int(number)

    def child(self, key: str) -> Node:
        value = self.data.get(key) or {}
        if not isinstance(value, dict):
            raise self.error(f"{key} is not as Tiled writes it: {quote(value)}")
        return Node(value, self.file, self.place)

    def children(self, key: str) -> list[Node]:
        values = self.data.get(key) or []
        if not isinstance(values, list) or not all(isinstance(value, dict) for value in values):
            raise self.error(f"{key} is not as Tiled writes it: {quote(values)}")
        return [Node(value, self.file, self.place) for value in values]


def to_number(value: Any) -> float:
    """The value as a number, or NaN if it is none."""
    try:
        return math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def read_document(file: Path, text: str, kind: str) -> Node:
    """The root of a map, tileset or template. Its content tells its syntax; its suffix may not."""
    start = re.search(r"\S", text)
    if start is None:
        raise error_in(file, "the file is empty")
    if start[0] == "<":
        data = _XmlReader(file).read(text, start.start())
    elif start[0] in "{[":
        data = _read_json(file, text)
    else:
        raise error_in(file, f"this is not a Tiled {kind}: it is neither XML nor JSON")
    found = data.get("type", kind)
    if fold(str(found)) != kind:
        raise error_in(file, f"this is not a Tiled {kind}: its type is {quote(found)}")
    return Node(data, file)


def _read_json(file: Path, text: str) -> Data:
    # Tile lists are set aside unparsed. As Python integers they would take gigabytes before
    # the map's size could be checked.
    tile_lists: list[str] = []
    pieces, done = [], 0
    while (match := _JSON_TILE_LIST.search(text, done)) and (
        end := text.find("]", match.end())
    ) > 0:
        tile_lists.append(text[match.end(1) : end])
        same_lines = "\n" * tile_lists[-1].count("\n")
        pieces += [text[done : match.start(1)], f'{{"tile list": {len(tile_lists) - 1}}}']
        pieces.append(same_lines)
        done = end + 1
    pieces.append(text[done:])
    stored = dict(enumerate(tile_lists))

    def restore(data: Data) -> Data | str:
        index = data.get("tile list")
        return stored.get(index, data) if isinstance(index, int) else data

    try:
        data = json.loads("".join(pieces), object_hook=restore)
    except json.JSONDecodeError as error:
        is_cut_short = error.pos >= len(error.doc.rstrip()) or "Unterminated" in error.msg
        problem = "the file is cut short" if is_cut_short else f"broken JSON: {error.msg}"
        raise error_in(file, problem, error.lineno) from None
    except RecursionError:
        raise error_in(file, TOO_DEEP) from None
    except ValueError:
        raise error_in(file, "broken JSON: a number has too many digits") from None
    if not isinstance(data, dict):
        raise error_in(file, "this JSON is not a file of Tiled's")
    return data


class _XmlReader:
    """Files each element where Tiled's JSON would have it."""

    def __init__(self, file: Path) -> None:
        self._file = file
        self._root: Data = {}
        self._open: list[tuple[str, Data, list[str]]] = []  # tag, data and text of each
        self._tiles_left = math.inf  # for layers stored as one element a tile

    def read(self, text: str, start: int) -> Data:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda piece: self._open[-1][2].append(piece)
        parser.EntityDeclHandler = self._refuse_entity
        problem = ""
        try:
            parser.Parse(text[start:], False)
            problem = "the file is cut short"
            parser.Parse("", True)
        except expat.ExpatError as error:
            problem = problem or f"broken XML: {expat.ErrorString(error.code)}"
            raise self._error(problem, error.lineno + text.count("\n", 0, start)) from None
        return self._root

    def _refuse_entity(self, name: str, *details: object) -> None:
        problem = f"the XML entity {quote(name)} is refused, as entities can expand without limit"
        raise error_in(self._file, problem)

    def _start(self, tag: str, data: Data) -> None:
        if len(self._open) > MAX_DEPTH:
            raise error_in(self._file, TOO_DEEP)
        if not self._open:
            self._start_root(tag, data)
        elif tag == "tile" and self._open[-1][0] in ("data", "chunk"):
            self._add_tile(data.get("gid", "0"))
        else:
            data = self._attach(tag, data, *self._open[-1][:2])
        if tag in ("data", "chunk"):
            self._tiles_left = to_number(data.get("width")) * to_number(data.get("height"))
        self._open.append((tag, data, []))

    def _add_tile(self, gid: str) -> None:
        self._tiles_left -= 1
        if self._tiles_left < 0:
            raise self._error("the data holds more tiles than its declared size")
        self._open[-1][2].append(gid + ",")

    def _error(self, problem: str, line: int | None = None) -> LevelError:
        layers = [data for tag, data, _ in self._open if tag in LAYER_TYPES and "name" in data]
        place = f", in layer {quote(layers[-1]['name'])}" if layers else ""
        return error_in(self._file, problem + place, line)

    def _start_root(self, tag: str, data: Data) -> None:
        self._root = data
        data["type"] = tag
        root = Node(data, self._file)
        is_finite_map = tag == "map" and not is_infinite(root)
        if is_finite_map and (problem := size_problem(root.whole("width"), root.whole("height"))):
            raise root.error(problem)

    def _attach(self, tag: str, data: Data, parent_tag: str, parent: Data) -> Data:
        """Returns what the element's own children are to be attached to."""
        if tag == "properties":
            return parent
        if tag == "data" and parent_tag == "layer":
            parent.update({key: data[key] for key in ("encoding", "compression") if key in data})
            return parent
        if (parent_tag, tag) in _ONLY_CHILDREN:
            parent[tag] = data
        elif tag in LAYER_TYPES:
            data["type"] = LAYER_TYPES[tag]
            _append(parent, "layers", data)
        elif tag == "property":
            _append(parent, "properties", data)
        elif tag == "item":
            _append(parent, "items", data)
        elif tag in _LIST_KEYS:
            _append(parent, _LIST_KEYS[tag], data)
        elif tag in ("polygon", "polyline"):
            pairs = (point.partition(",") for point in data.get("points", "").split())
            parent[tag] = [{"x": x, "y": y} for x, _, y in pairs]
        elif tag in ("ellipse", "capsule", "point", "text"):
            parent[tag] = True
        elif tag == "image":
            parent.update(imagewidth=data.get("width"), imageheight=data.get("height"))
            parent.update(image=data.get("source"), transparentcolor=data.get("trans"))
            parent["imageelement"] = data  # which may hold the picture itself
        return data

    def _end(self, tag: str) -> None:
        _, data, text = self._open.pop()
        if tag in ("data", "chunk"):
            data["data"] = "".join(text)
        elif tag in ("property", "item"):
            data.setdefault("value", "".join(text))


def _append(parent: Data, key: str, child: Data) -> None:
    if not isinstance(parent.get(key), list):
        parent[key] = []
    parent[key].append(child)


def is_infinite(root: Node) -> bool:
    return root.text("infinite").lower() in ("1", "true")
