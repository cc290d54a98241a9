"""Counting what a game's maps hold, by the rule that would take each thing."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Generic, TypeVar

from pathing.formats._files import fold
from pathing.formats._tiled.model import MapObject, Tile, TiledMap
from pathing.tools.terminal import count, listing

_Key = TypeVar("_Key")

_WORD = re.compile(r"[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+")


@dataclass
class Tally:
    """How many layers, tiles and objects, and on which maps."""

    things: Counter[str] = field(default_factory=Counter)
    maps: set[TiledMap] = field(default_factory=set)

    def __str__(self) -> str:
        things = [count(number, noun) for noun, number in self.things.items()]
        return f"{listing(things)} on {count(len(self.maps), 'map')}"


class Tallies(Generic[_Key]):
    def __init__(self) -> None:
        self._tallies: dict[_Key, Tally] = defaultdict(Tally)

    def add(self, key: _Key, tiled: TiledMap, noun: str, number: int = 1) -> None:
        self._tallies[key].things[noun] += number
        self._tallies[key].maps.add(tiled)

    def commonest_first(self) -> list[tuple[_Key, Tally]]:
        return sorted(
            self._tallies.items(), key=lambda item: (-len(item[1].maps), -item[1].things.total())
        )


@lru_cache(maxsize=4096)
def words(name: str) -> frozenset[str]:
    """As in {"player", "start"} for PlayerStart or PLAYER_START_2. NPCs is one word."""
    return frozenset(word.lower() for word in _WORD.findall(name))


def objects_on(tiled: TiledMap) -> Iterator[MapObject]:
    return (thing for layer in tiled.layers for thing in layer.objects)


def tiles_on(tiled: TiledMap) -> Counter[Tile]:
    """How often each tile that has a class, a property or a shape is placed."""
    placed: Counter[Tile] = Counter()
    for layer in tiled.layers:
        for gid, tile in layer.tiles.items():
            if layer.chunk is not None and (tile.kind or tile.properties or tile.shapes):
                placed[tile] += int((layer.chunk.gids == gid).sum())
    return placed


def rule(kind: str, name: str) -> str:
    """A rule in one spelling, since letter case makes no difference to it."""
    return f"{kind}:{fold(name)}"
