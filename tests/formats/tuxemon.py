"""Tuxemon's rules of movement, read from its maps with none of the product's code."""

import base64
import zlib
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise, product
from xml.etree import ElementTree

import numpy as np

# Where its two campaigns leave the player's house.
STARTS = ("player_house_downstairs.tmx", (4, 4)), ("spyder_downstairs.tmx", (4, 4))
STEPS = {"up": (0, -1), "down": (0, 1), "left": (-1, 0), "right": (1, 0)}
OPPOSITE = {"up": "down", "down": "up", "left": "right", "right": "left"}


@dataclass
class Map:
    """`enter_from` and `exit_from` hold the sides of the cells that have such a list."""

    width: int
    height: int
    walls: set = field(default_factory=set)
    water: set = field(default_factory=set)
    enter_from: dict = field(default_factory=dict)
    exit_from: dict = field(default_factory=dict)
    fences: set = field(default_factory=set)

    def ground(self):
        return set(product(range(self.width), range(self.height))) - self.walls

    def steps(self):
        """Every step that one who can surf may take."""
        ground = self.ground()
        return {
            (cell, to)
            for cell in ground
            for side, (dx, dy) in STEPS.items()
            if (to := (cell[0] + dx, cell[1] + dy)) in ground
            and side in self.exit_from.get(cell, STEPS)
            and OPPOSITE[side] in self.enter_from.get(to, STEPS)
            and frozenset((cell, to)) not in self.fences
        }

    def mark(self, cells, properties):
        enter_from, exit_from = properties.get("enter_from"), properties.get("exit_from")
        if enter_from == "" and not exit_from:
            self.walls.update(cells)
        if "surfable" in properties:
            self.water.update(cells)
        for sides, listed in ((self.enter_from, enter_from), (self.exit_from, exit_from)):
            if listed:
                sides.update(dict.fromkeys(cells, listed.split(",")))


def read(file):
    root = ElementTree.parse(file).getroot()
    size, found = int(root.get("tilewidth")), Map(int(root.get("width")), int(root.get("height")))
    tiles = {}
    for entry in root.iter("tileset"):
        source = entry.get("source")
        own = tiles_in_file((file.parent / source).resolve()) if source else tiles_in(entry)
        tiles |= {int(entry.get("firstgid")) + number: each for number, each in own.items()}
    for layer in root.iter("layer"):
        gids = gids_in(layer.find("data")).reshape(found.height, found.width) & 0x0FFFFFFF
        for gid in tiles.keys() & np.unique(gids).tolist():
            found.mark([(x, y) for y, x in np.argwhere(gids == gid).tolist()], tiles[gid])
    for thing in root.findall("objectgroup/object"):
        if thing.get("type", "").startswith("collision"):
            points = corners(thing) / size
            if thing.find("polyline") is None:
                found.walls.update(cells_inside(points))
            else:
                found.fences.update(steps_across(points))
    return found


def properties_of(element):
    return {each.get("name"): each.get("value") for each in element.findall("properties/property")}


def tiles_in(tileset):
    return {int(tile.get("id")): properties_of(tile) for tile in tileset.findall("tile")}


@cache
def tiles_in_file(file):
    return tiles_in(ElementTree.parse(file).getroot())


def gids_in(data):
    if data.get("encoding") == "csv":
        return np.array(data.text.split(","), np.uint32)
    packed = base64.b64decode(data.text)
    return np.frombuffer(zlib.decompress(packed) if data.get("compression") else packed, "<u4")


def corners(thing):
    x, y, width, height = (float(thing.get(key, 0)) for key in ("x", "y", "width", "height"))
    points = [(0, 0), (width, 0), (width, height), (0, height)]
    for line in (*thing.findall("polygon"), *thing.findall("polyline")):
        points = [point.split(",") for point in line.get("points").split()]
    return np.add(np.array(points, float), (x, y))


def cells_inside(points):
    """Those whose centre has an odd number of the polygon's sides to its right."""
    (left, top), (right, bottom) = np.rint([points.min(0), points.max(0)]).astype(int).tolist()
    sides = list(pairwise([*points.tolist(), points[0].tolist()]))
    return [
        (x, y)
        for x, y in product(range(left, right), range(top, bottom))
        if sum(a[0] > x + 0.5 and (a[1] > y + 0.5) != (b[1] > y + 0.5) for a, b in sides) % 2
    ]


def steps_across(points):
    """The game's lines run along the borders of tiles."""
    for (ax, ay), (bx, by) in pairwise(np.rint(points).astype(int).tolist()):
        assert ax == bx or ay == by
        yield from (frozenset([(x, ay - 1), (x, ay)]) for x in range(min(ax, bx), max(ax, bx)))
        yield from (frozenset([(ax - 1, y), (ax, y)]) for y in range(min(ay, by), max(ay, by)))
