"""Markup that does nothing, although it looks as if it was meant to."""

from collections.abc import Collection, Iterator

import numpy as np

from pathing.formats._files import quote
from pathing.formats._level import NearMiss
from pathing.formats._project import CLASS_KEYS
from pathing.formats._spelling import is_slip_for
from pathing.formats._tiled.markup import CLASSES, Markup, has_destination
from pathing.formats._tiled.model import Layer, MapObject, TiledMap
from pathing.formats._tiled.placement import Placement
from pathing.formats._tiled.properties import Thing
from pathing.grid import Cell

_MAP_KEYS = ("walls", "moves", "diagonal_cost", "level_format")
_GROUND_KEYS = ("cost", "terrain")
# One slip away from ours, but words that games use in their own right.
_OTHER_WORDS = frozenset(
    {"star", "stars", "stat", "smart", "moved", "mover", "movie", "modes", "coast"}
    | {"petrol", "patron", "postal", "top", "seize"}
)


def near_misses(tiled: TiledMap, placement: Placement, markup: Markup) -> Iterator[NearMiss]:
    yield from _misspelt_keys(tiled, _MAP_KEYS, "the map", (0, 0))
    for layer in tiled.layers:
        yield from _misspelt_keys(layer, _GROUND_KEYS, f"layer {quote(layer.name)}", (0, 0))
    yield from _on_tiles(tiled.layers, placement)
    for kind in dict.fromkeys(thing.kind.lower() for thing in placement.layers):
        meant = _meant(kind, CLASS_KEYS)
        for thing in markup.of_class(kind):
            yield from _on_object(thing, meant, placement)


def _on_object(
    thing: MapObject, meant_class: str | None, placement: Placement
) -> Iterator[NearMiss]:
    kind = thing.kind.lower()
    slips = list(_slips(thing, CLASS_KEYS.get(kind, _GROUND_KEYS)))
    is_aimless = kind == "portal" and not has_destination(thing)
    is_astray = kind in CLASSES and kind != "npc" and not placement.cells(thing)
    if not (meant_class or slips or is_aimless or is_astray):
        return
    name = thing.name or f"object #{thing.id}"

    def miss(problem: str, likely: str | None = None) -> NearMiss:
        message = f"{name} {problem}"
        return NearMiss(name=name, cell=placement.cell(thing), message=message, likely=likely)

    if meant_class:
        yield miss(_question("class", thing.kind, meant_class), meant_class)
    for key, meant in slips:
        yield miss(_question("property", key, meant), meant)
    if is_aimless and all(meant != "to" for _, meant in slips):
        yield miss("is a portal with no 'to', so it leads nowhere. Give it one", "to")
    elif is_astray:
        yield miss(f"is a {kind} that lies off the map, so it does nothing")


def _on_tiles(layers: list[Layer], placement: Placement) -> Iterator[NearMiss]:
    """Each kind of tile once, where it is first placed."""
    seen = set()
    for layer in layers:
        for gid, tile in layer.tiles.items():
            if layer.chunk is None or tile in seen or not any(_slips(tile, _GROUND_KEYS)):
                continue
            seen.add(tile)
            row, column = np.argwhere(layer.chunk.gids == gid)[0].tolist()
            left, top = placement.lattice.first
            cell = layer.chunk.left + column - left, layer.chunk.top + row - top
            yield from _misspelt_keys(tile, _GROUND_KEYS, tile.node.place, cell)


def _misspelt_keys(
    thing: Thing, keys: Collection[str], name: str, cell: Cell
) -> Iterator[NearMiss]:
    for key, meant in _slips(thing, keys):
        message = f"{name} {_question('property', key, meant)}"
        yield NearMiss(name=name, cell=cell, message=message, likely=meant)


def _slips(thing: Thing, keys: Collection[str]) -> Iterator[tuple[str, str]]:
    """A property cannot be meant as one that the thing has as well."""
    for key in thing.settings:
        if (meant := _meant(key, keys)) and meant not in thing.settings:
            yield key, meant


def _meant(word: str, known: Collection[str]) -> str | None:
    if word in known or word in _OTHER_WORDS:
        return None
    return next((each for each in known if is_slip_for(word, each)), None)


def _question(what: str, word: str, meant: str) -> str:
    return f"has the {what} {quote(word)}, which does nothing. Did you mean {quote(meant)}?"
