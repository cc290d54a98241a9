"""A sketch as a Tiled map that needs no other file."""

from __future__ import annotations

import base64
import io
import itertools
import math
import re
import zlib
from collections.abc import Mapping, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from PIL import Image, ImageDraw

from pathing import Cell, Grid, Level, Walker
from pathing.formats import Layout, Npc
from pathing.formats._load import TILED_SUFFIXES
from pathing.formats._places import Place
from pathing.formats._world import name_from
from pathing.tools.lab.camera import Point
from pathing.tools.lab.colours import ground_colour
from pathing.tools.lab.probe import Trip
from pathing.tools.lab.sketch import Ground, classify, fitted_walker

PIN_CLASS = "lab-pin"
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Reference(int):
    """The id of another object."""


def is_tiled(level: Level) -> bool:
    return level.file.suffix.lower() in TILED_SUFFIXES


def pins(level: Level) -> Trip | None:
    """Where the start and goal were when this sketch was saved."""
    found = {each.name: each for each in level.objects if each.kind == PIN_CLASS}
    if not {"start", "goal"} <= found.keys():
        return None
    size = found["start"].properties.get("size")
    walker = fitted_walker(Walker(size=size), level.grid.moves) if size in (2, 3, 4) else None
    return Trip(found["start"].cell, found["goal"].cell, walker)


def as_tmx(level: Level, trip: Trip) -> bytes:
    """`level` is a snapshot, and its doors are left open."""
    grid = level.grid
    for door in level.doors:
        for cell in () if door.open else door.cells:
            grid.unblock(cell)
    layout, shape = tile_shape(level.layout.orientation)
    size = {"width": grid.width, "height": grid.height}
    root = element(None, "map", version="1.10", renderorder="right-down", **shape, **size)
    rules = {"walls": "property:solid, layer:Fences", "moves": grid.moves}
    if not grid.closed_edges:
        rules["walls"] = "property:solid" if math.inf in grid.costs else "none"
    add_properties(root, {**level.properties, **rules, "diagonal_cost": grid.diagonal_cost})
    add_tiles(root, grid, layout)
    objects = Objects(root, layout)
    objects.add_fences(grid)
    objects.add_markup(level, trip)
    root.set("nextobjectid", str(next(objects.ids)))
    root.set("nextlayerid", str(len(root) + 1))
    ElementTree.indent(root, " ")
    data: bytes = ElementTree.tostring(root, "UTF-8", xml_declaration=True)
    return data


def tile_shape(orientation: str) -> tuple[Layout, dict[str, object]]:
    """A layout in whole pixels, and the map attributes that give it."""
    shape: dict[str, object] = {"orientation": orientation}
    width, height, side, origin = 32, 32, 0, (16, 16)
    if orientation == "isometric":
        width, origin = 64, (32, 16)
    elif orientation.startswith("hex"):
        _, parity, axis = orientation.split("-")
        side, shifted = 16, 28 if parity == "even" else 14
        width, height, origin = (28, 32, (shifted, 16)) if axis == "r" else (32, 28, (16, shifted))
        shape = {"orientation": "hexagonal", "hexsidelength": side, "staggerindex": parity}
        shape["staggeraxis"] = "y" if axis == "r" else "x"
    layout = Layout(
        orientation=orientation, tile_width=width, tile_height=height, hex_side=side, origin=origin
    )
    return layout, {**shape, "tilewidth": width, "tileheight": height}


def add_tiles(root: Element, grid: Grid, layout: Layout) -> None:
    grounds, tiles = classify(grid)
    size = {"width": int(layout.tile_width), "height": int(layout.tile_height)}
    tileset = element(root, "tileset", firstgid=1, name="Sketch", tilecount=len(grounds), columns=0)
    tileset.attrib.update({f"tile{side}": str(pixels) for side, pixels in size.items()})
    for number, ground in enumerate(grounds):
        tile = element(tileset, "tile", id=number)
        price = {"solid": True} if math.isinf(ground.cost) else {"cost": ground.cost}
        add_properties(tile, {**price, "terrain": ground.terrain})
        image = element(tile, "image", format="png", **size)
        element(image, "data", encoding="base64").text = encode(tile_picture(ground, layout))
    layer = element(root, "layer", id=1, name="Ground", width=grid.width, height=grid.height)
    data = element(layer, "data", encoding="base64", compression="zlib")
    data.text = encode(zlib.compress((tiles + 1).astype("<u4").tobytes()))


def tile_picture(ground: Ground, layout: Layout) -> bytes:
    image = Image.new("RGBA", (int(layout.tile_width), int(layout.tile_height)))
    left, top = layout.origin[0] - image.width / 2, layout.origin[1] - image.height / 2
    corners = [(x - left, y - top) for x, y in layout.outline((0, 0))]
    ImageDraw.Draw(image).polygon(corners, ground_colour(ground))
    buffer = io.BytesIO()
    image.save(buffer, "PNG")
    return buffer.getvalue()


class Objects:
    """Writes the object layers."""

    def __init__(self, root: Element, layout: Layout) -> None:
        self.ids = itertools.count(1)
        self._root = self._layer = root
        # Tiled places the objects of an isometric map as if its tiles were squares.
        self._layout = Layout() if layout.orientation == "isometric" else layout

    def add_fences(self, grid: Grid) -> None:
        """A short bar across each closed step, placed so that it crosses no other."""
        if grid.closed_edges:
            self._new_layer("Fences")
        for a, b in sorted({(min(edge), max(edge)) for edge in grid.closed_edges}):
            (ax, ay), (bx, by) = self._layout.centre(a), self._layout.centre(b)
            is_diagonal = not self._layout.hex_side and a[0] != b[0] and a[1] != b[1]
            along, reach = (0.3, 0.1) if is_diagonal else (0.5, 0.4)
            x, y = ax + (bx - ax) * along, ay + (by - ay) * along
            dx, dy = (by - ay) * reach, (ax - bx) * reach
            self._add("", "", [(x - dx, y - dy), (x + dx, y + dy)], "polyline")

    def add_markup(self, level: Level, trip: Trip) -> None:
        self._new_layer("Routing")
        for npc in level.npcs:
            self._add_npc(npc, level)
        for cell in level.waypoints:
            self._point("", "waypoint", cell)
        for door in level.doors:
            if door.cells:
                properties = {**door.properties, "open": door.open}
                self._add(door.name, "door", self._around(door.cells), "polygon", properties)
        for portal in level.portals:
            far_end = self._point("", "", portal.to)
            self._point(portal.name, "portal", portal.cell, {"to": far_end, "cost": portal.cost})
        for warp in level.warps:
            if warp.to and warp.cells:
                way = {"to": place_from(level, warp.to), "cost": warp.cost, "two_way": warp.two_way}
                self._add(warp.name, "portal", self._around(warp.cells), "polygon", way)
        for start in level.starts:
            self._point(start.name, "start", start.cell)
        if not trip.name or trip[:2] not in [(npc.start, npc.goal) for npc in level.npcs]:
            self._point("start", PIN_CLASS, trip.start, {"size": trip.size})
            self._point("goal", PIN_CLASS, trip.goal)

    def _add_npc(self, npc: Npc, level: Level) -> None:
        properties = {**npc.properties, "goal": None, "patrol": None, "max_cost": npc.max_cost}
        if npc.goal:
            properties["goal"] = self._point("", "", npc.goal)
        elif npc.goal_place:
            properties["goal"] = place_from(level, npc.goal_place)
        if npc.patrol:
            points = [self._layout.centre(cell) for cell in npc.patrol]
            properties["patrol"] = self._add("", "", points, "polygon" if npc.loop else "polyline")
        if npc.walker:
            properties["size"] = npc.walker.size
            for terrain, cost in npc.walker.costs.items():
                properties[f"cost_{terrain}"] = 0.0 if math.isinf(cost) else cost
        self._point(npc.name, "npc", npc.start, properties)

    def _around(self, cells: Sequence[Cell]) -> list[Point]:
        """A polygon that holds these cells' centres and no others."""
        (left, top), (right, bottom) = min(cells), max(cells)
        box = set(itertools.product(range(left, right + 1), range(top, bottom + 1)))
        if box == set(cells) and not self._layout.hex_side:
            corners = (left, top), (right, top), (right, bottom), (left, bottom)
            return [self._layout.outline(cell)[turn] for turn, cell in enumerate(corners)]
        # Each tile's outline, reached from the first and back along a line that has no area.
        points: list[Point] = []
        for cell in cells:
            outline = self._layout.outline(cell)
            points += [*outline, outline[0], points[0] if points else outline[0]]
        return points

    def _new_layer(self, name: str) -> None:
        self._layer = element(self._root, "objectgroup", id=len(self._root), name=name)

    def _point(
        self, name: str, kind: str, cell: Cell, properties: Mapping[str, object] | None = None
    ) -> Reference:
        return self._add(name, kind, [self._layout.centre(cell)], "point", properties)

    def _add(
        self,
        name: str,
        kind: str,
        points: Sequence[Point],
        shape: str,
        properties: Mapping[str, object] | None = None,
    ) -> Reference:
        (x, y), number = points[0], next(self.ids)
        node = element(self._layer, "object", id=number, name=name, type=kind, x=x, y=y)
        add_properties(node, properties or {})
        outline = element(node, shape)
        if shape != "point":
            outline.set("points", " ".join(f"{px - x:.2f},{py - y:.2f}" for px, py in points))
        return Reference(number)


def place_from(level: Level, place: Place) -> str:
    """As a map beside this level would name it."""
    file = name_from(level.file.parent, place.file)
    if place.tile:
        return "{}:{},{}".format(file, *place.tile)
    return f"{file}#{place.object}" if place.object else file


def add_properties(parent: Element, properties: Mapping[str, object]) -> None:
    """Values that are None, or of a class, are left out. A later name wins in any letter case."""
    types = {Reference: "object", bool: "bool", int: "int", float: "float", str: "string"}
    latest = {name.lower(): (name, value) for name, value in properties.items()}
    plain = {name: value for name, value in latest.values() if type(value) in types}
    holder = element(parent, "properties") if plain else parent
    for name, value in plain.items():
        text = str(value).lower() if isinstance(value, bool) else value
        element(holder, "property", name=name, type=types[type(value)], value=text)


def element(parent: Element | None, tag: str, /, **attributes: object) -> Element:
    texts = {name: NOT_IN_XML.sub("\ufffd", str(value)) for name, value in attributes.items()}
    return Element(tag, texts) if parent is None else SubElement(parent, tag, texts)


def encode(data: bytes) -> str:
    return base64.b64encode(data).decode()
