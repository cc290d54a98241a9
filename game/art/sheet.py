"""Which tile is where in the tileset, and what it means to Tiled and to `load_level`."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from PIL import Image

from . import pieces, scenery
from .brush import TILE_PIXELS, Brush

COLUMNS = 8
ROWS = 4
IMAGE_NAME = "tileset.png"


class Tile(NamedTuple):
    paint: Callable[[], Brush]
    tiled_class: str
    properties: dict[str, str | float | bool]


def _ground(paint: Callable[[], Brush], cost: float) -> Tile:
    return Tile(paint, "", {"terrain": paint.__name__, "cost": cost})


def _wall(paint: Callable[[], Brush]) -> Tile:
    return Tile(paint, "", {"terrain": paint.__name__, "solid": True})


def _npc(paint: Callable[[], Brush], kind: str) -> Tile:
    return Tile(paint, "npc", {"kind": kind})


# Levels refer to tiles by their place here, so add new ones at the end.
TILES = {
    "grass": _ground(scenery.grass, 1.5),
    "road": _ground(scenery.road, 1.0),
    "sand": _ground(scenery.sand, 3.0),
    "bridge": _ground(scenery.bridge, 1.0),
    "paving": _ground(scenery.paving, 1.5),
    "water": _wall(scenery.water),
    "stone": _wall(scenery.stone),
    "tree": _wall(scenery.tree),
    "brick": _wall(scenery.brick),
    "crate": _wall(scenery.crate),
    "barrel": _wall(scenery.barrel),
    "barricade": _wall(scenery.barricade),
    "gate": Tile(scenery.gate, "door", {}),
    "open_gate": Tile(scenery.open_gate, "door", {"open": True}),
    "cracks": Tile(scenery.cracks, "", {}),
    "rubble": Tile(scenery.rubble, "", {}),
    "player": _npc(pieces.player, "player"),
    "hunter": _npc(pieces.hunter, "hunter"),
    "guard": _npc(pieces.guard, "guard"),
    "heavy": _npc(pieces.heavy, "heavy"),
    "hovercraft": _npc(pieces.hovercraft, "hovercraft"),
    "swarm": _npc(pieces.swarm, "swarm"),
    "hatch": Tile(pieces.hatch, "", {}),
    "sign": Tile(pieces.sign, "sign", {"text": ""}),
    "flag": Tile(pieces.flag, "flag", {}),
    "exit": Tile(pieces.way_out, "exit", {}),
    "switch": Tile(pieces.switch, "switch", {"gates": ""}),
    "switch_on": Tile(pieces.switch_on, "", {}),
    "supply": Tile(pieces.supply, "supply", {}),
    "repair": Tile(pieces.repair, "repair", {}),
    "column": _npc(pieces.column, "column"),
}
TILE_INDEX = {name: index for index, name in enumerate(TILES)}


def tile_box(name: str) -> tuple[int, int, int, int]:
    """Left, top, right and bottom of a tile in the image."""
    row, column = divmod(TILE_INDEX[name], COLUMNS)
    left, top = column * TILE_PIXELS, row * TILE_PIXELS
    return left, top, left + TILE_PIXELS, top + TILE_PIXELS


def write_tileset(folder: Path) -> None:
    """Write tileset.png and tileset.tsx into a folder."""
    image = Image.new("RGBA", (COLUMNS * TILE_PIXELS, ROWS * TILE_PIXELS))
    for name, tile in TILES.items():
        image.paste(tile.paint().picture(), tile_box(name))
    image.save(folder / IMAGE_NAME, optimize=True)
    description = _describe(image)
    ElementTree.indent(description, " ")
    text = ElementTree.tostring(description, "UTF-8", xml_declaration=True)
    (folder / "tileset.tsx").write_bytes(text + b"\n")


def _describe(image: Image.Image) -> ElementTree.Element:
    add = ElementTree.SubElement
    tileset = ElementTree.Element(
        "tileset",
        version="1.10",
        tiledversion="1.10.2",
        name="detour",
        tilewidth=str(TILE_PIXELS),
        tileheight=str(TILE_PIXELS),
        tilecount=str(COLUMNS * ROWS),
        columns=str(COLUMNS),
    )
    add(tileset, "image", source=IMAGE_NAME, width=str(image.width), height=str(image.height))
    for index, tile in enumerate(TILES.values()):
        if not tile.tiled_class and not tile.properties:
            continue
        element = add(tileset, "tile", id=str(index))
        if tile.tiled_class:
            element.set("type", tile.tiled_class)
        if tile.properties:
            properties = add(element, "properties")
            for name, value in tile.properties.items():
                kind = {str: "string", float: "float", bool: "bool"}[type(value)]
                add(properties, "property", name=name, type=kind, value=str(value).lower())
    return tileset
