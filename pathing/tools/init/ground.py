"""What looks like walls, one-way tiles and water."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator, Sequence

from pathing.formats import LevelError
from pathing.formats._files import fold
from pathing.formats._tiled.model import MapObject, TiledMap
from pathing.formats._tiled.properties import Thing
from pathing.formats._tiled.walls import WallRules
from pathing.tools.init.survey import Tallies, objects_on, rule, tiles_on, words

_WALL_WORD = re.compile(
    "walls?|block(ed|ing|ers?|s)?|obstacles?|solids?|colli[ds].*|platforms?|borders?|barriers?"
    "|fences?|impassable|unwalkable"
)
_NEGATIONS = {"no", "non", "not"}
_WATER_WORD = re.compile("water|surf.*|swim.*")
_SIDES = {"up", "down", "left", "right"}
_SIDE_KEYS = {"enter_from": {"enter", "entry"}, "leave_to": {"exit", "leave"}}


class GroundSurvey:
    """`usual` are the wall rules that some map is read with while there is no project file.

    `sides` is keyed by a `[[tile]]` key and the game's own property for it.
    """

    def __init__(self, maps: Sequence[TiledMap]) -> None:
        self.walls, self.water = Tallies[str](), Tallies[str]()
        self.sides = Tallies[tuple[str, str]]()
        self.layers = Tallies[str]()
        self.usual: set[str] = set()
        for tiled in maps:
            self._add(tiled)

    def _add(self, tiled: TiledMap) -> None:
        if "walls" not in tiled.settings:  # a map's own rules beat the project's anyway
            with contextlib.suppress(LevelError):
                rules = WallRules(tiled, []).rules
                self.usual |= {_unnumbered(fold(str(each))) for each in rules}
        for layer in tiled.layers:
            if layer.name:
                self.layers.add(rule("layer", layer.name), tiled, "layer")
            if _looks_like_wall(layer.name):
                self.walls.add(rule("layer", layer.name), tiled, "layer")
            elif layer.chunk is not None and words(layer.name) == {"water"}:
                self.water.add(rule("layer", layer.name), tiled, "layer")
            for found in _wall_rules(layer):
                self.walls.add(found, tiled, "layer")
        for thing in objects_on(tiled):
            for found in _wall_rules(thing):
                self.walls.add(found, tiled, "object")
            if thing.tile and thing.tile.shapes:
                self.walls.add("shapes", tiled, "object")
        for tile, number in tiles_on(tiled).items():
            for found in [*_wall_rules(tile), *["shapes"] * bool(tile.shapes)]:
                self.walls.add(found, tiled, "tile", number)
            for name, value in tile.properties.items():
                if any(map(_WATER_WORD.fullmatch, words(name))):
                    self.water.add(rule("property", name), tiled, "tile", number)
                for key, key_words in _SIDE_KEYS.items():
                    if key_words & words(name) and set() < words(str(value)) <= _SIDES:
                        self.sides.add((key, name), tiled, "tile", number)


def _wall_rules(thing: Thing) -> Iterator[str]:
    if _looks_like_wall(thing.kind):
        yield rule("class", thing.kind)
    if isinstance(thing, MapObject) and _looks_like_wall(thing.name):
        yield _unnumbered(rule("name", thing.name))
    for name in thing.settings:
        if _looks_like_wall(name) and thing.is_true(name):
            yield rule("property", name)
    for name, value in thing.properties.items():
        if value == "" and _SIDE_KEYS["enter_from"] & words(name):
            yield f"{rule('property', name)}="
        elif value is False and words(name) & {"walkable", "passable"}:
            yield f"{rule('property', name)}=false"


def _looks_like_wall(name: str) -> bool:
    own = words(name)
    return not own & _NEGATIONS and any(map(_WALL_WORD.fullmatch, own))


def _unnumbered(found: str) -> str:
    """One rule for the objects wall1, wall2 and so on."""
    return re.sub(r"\d.*", "*", found) if re.match(r"name:\D", found) else found
