"""What looks like warps, starts and NPCs."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from pathing.formats._files import fold
from pathing.formats._tiled.documents import to_number
from pathing.formats._tiled.model import Layer, MapObject, TiledMap
from pathing.tools.init.survey import Tallies, objects_on, rule, words

_OUR_CLASSES = {"npc", "waypoint", "door", "start"}
_WARP_WORD = re.compile("(warp|portal|teleport|transition|exit|stair)(s|ers?)?")
_START_WORDS = {"start", "spawn", "spawnpoint", "player"}
_ALSO_IN_STARTS = {"point", "points", "position", "pos", "location", "hero", "default"}
_NPC_WORD = re.compile("npcs?|enem(y|ies)|mobs?|monsters?|characters?|villagers?")
_MAYBE_NPCS = "They may be NPCs."
_LONGEST_TEXT = 300
# A command, a name and two numbers, as in: teleport cave.tmx,3,4
_COMMAND = re.compile(
    r"\b([A-Za-z_]{1,40}[ (:=]{1,3}[\"']?)([\w./-]{1,100})"
    r"([\"']?[ ,;:]{1,3})-?\d+([ ,;:]{1,3})-?\d+"
)


class Guess(NamedTuple):
    """An `[[object]]` rule. One with a `doubt` is written as a comment."""

    match: str
    becomes: str
    text: str = ""
    keys: tuple[tuple[str, str], ...] = ()
    doubt: str = ""


class MarkupSurvey:
    """`first_start` is the map and the name of an object that may be where the game starts."""

    def __init__(self, maps: Sequence[TiledMap]) -> None:
        self._maps: dict[str, TiledMap] = {}
        for tiled in maps:
            file = tiled.sources[0]
            self._maps |= {fold(file.name): tiled, fold(file.stem): tiled}
        self._names = {tiled: Counter(fold(t.name) for t in objects_on(tiled)) for tiled in maps}
        self.guesses = Tallies[Guess]()
        self.own = Tallies[str]()
        self.first_start: tuple[TiledMap, str] | None = None
        for tiled in maps:
            for layer in tiled.layers:
                for thing in layer.objects:
                    self._add(tiled, layer, thing)

    def _add(self, tiled: TiledMap, layer: Layer, thing: MapObject) -> None:
        kind = fold(thing.kind)
        if kind in _OUR_CLASSES or (kind == "portal" and "to" in thing.settings):
            self.own.add(kind, tiled, "object")
            if kind != "door":  # many games call their warps doors
                return
        guesses = {*self._warps(thing, layer), *self._commands(thing, layer)}
        for guess in sorted(guesses or _by_name(thing, layer)):
            self.guesses.add(guess, tiled, "object")
            is_start = guess.becomes == "start" and not guess.doubt
            if is_start and thing.name and self._names[tiled][fold(thing.name)] == 1:
                self.first_start = self.first_start or (tiled, thing.name)

    def _map_called(self, value: object) -> tuple[TiledMap, str] | None:
        """The map that a value names, and the suffix that the name leaves out."""
        name = fold(PurePosixPath(value.replace("\\", "/")).name) if isinstance(value, str) else ""
        if name not in self._maps:
            return None
        file = self._maps[name].sources[0]
        return self._maps[name], "" if name == fold(file.name) else file.suffix

    def _warps(self, thing: MapObject, layer: Layer) -> Iterator[Guess]:
        """From an object that names another map."""
        for key, value in thing.settings.items():
            place = re.fullmatch(r"([^#:]+)(#.+|:-?\d+, ?-?\d+)", str(value)[:_LONGEST_TEXT])
            if place and self._map_called(place[1]):
                yield Guess(_match(thing, layer, key), "portal", keys=(("to", f"{{{key}}}"),))
                return
        values = dict(thing.settings)
        if _is_warp_like(thing.kind) or _is_warp_like(layer.name):
            values.setdefault("name", thing.name)
        for key, value in values.items():
            if found := self._map_called(value):
                where, doubt = self._landing(thing, key, found[0])
                to = ("to", f"{{{key}}}{found[1]}{where}")
                yield Guess(_match(thing, layer, key), "portal", keys=(to,), doubt=doubt)
                return

    def _landing(self, thing: MapObject, map_key: str, target: TiledMap) -> tuple[str, str]:
        """The part of a place after its file, and any doubt about it."""
        others = {key: str(value) for key, value in thing.settings.items() if key != map_key}
        for key, value in others.items():
            if re.fullmatch(r"-?\d+ ?, ?-?\d+", value):
                return f":{{{key}}}", ""
            twin = f"{key[:-1]}y"
            if key.endswith("x") and twin in others:
                return f":{{{key}}},{{{twin}}}", _doubt_about(value, others[twin], target)
        for key, value in (others | {"name": thing.name}).items():
            if value and key != map_key and self._names[target][fold(value)]:
                return f"#{{{key}}}", ""
        return "#OBJECT", "Say where on that map they land."

    def _commands(self, thing: MapObject, layer: Layer) -> Iterator[Guess]:
        """From the text of an event."""
        for key, value in thing.settings.items():
            found = _COMMAND.search(value[:_LONGEST_TEXT]) if isinstance(value, str) else None
            if found is None:
                continue
            lead, first, second = found[1].replace("(", r"\("), _gap(found[3]), _gap(found[4])
            numbers = rf"{first}(?P<x>-?\d+){second}(?P<y>-?\d+)"
            name, match = rf"[^{found[3][0]}]+", _match(thing, layer, key)
            if target := self._map_called(found[2]):
                to = ("to", f"{{map}}{target[1]}:{{x}},{{y}}")
                doubt = "They may be warps." if value[: found.start()].strip() else ""
                yield Guess(match, "portal", f"{lead}(?P<map>{name}){numbers}", (to,), doubt)
            elif any(map(_NPC_WORD.fullmatch, words(found[1]))):
                keys = ("name", "{who}"), ("at", "{x},{y}")
                yield Guess(match, "npc", f"{lead}(?P<who>{name}){numbers}", keys, _MAYBE_NPCS)


def _gap(separator: str) -> str:
    """A pattern for it. People put spaces after a comma in some events and not in others."""
    return f"{separator.rstrip()} *" if separator.strip(" \"'") else separator


def _doubt_about(x: str, y: str, target: TiledMap) -> str:
    """A bad warp misses its map narrowly. Pixels miss it many times over."""
    is_far_off = to_number(x) > 2 * target.width or to_number(y) > 2 * target.height
    are_pixels = is_far_off and not target.is_infinite
    return "These look like pixels, but a place is in tiles." if are_pixels else ""


def _is_warp_like(name: str) -> bool:
    return any(map(_WARP_WORD.fullmatch, words(name)))


def _match(thing: MapObject, layer: Layer, key: str) -> str:
    if thing.kind:
        return rule("class", thing.kind)
    return rule("property", key) if key in thing.settings else rule("layer", layer.name)


def _by_name(thing: MapObject, layer: Layer) -> list[Guess]:
    """From the words in its class, or else in its property `type`, its name or its layer's."""
    names = [
        ("property", f"type={thing.settings.get('type', '')}"),
        ("name", re.sub(r"\d.*", "*", thing.name)),
        ("layer", layer.name),
    ]
    # An event called "Start battle" is no start: its class says what it is.
    for kind, name in [("class", thing.kind)] if thing.kind else names:
        own, match = words(name.removeprefix("type=")), rule(kind, name)
        if any(map(_NPC_WORD.fullmatch, own)):
            return [Guess(match, "npc", doubt=_MAYBE_NPCS)]
        if own & _START_WORDS:
            is_sure = own <= _START_WORDS | _ALSO_IN_STARTS and kind != "layer"
            return [Guess(match, "start", doubt="" if is_sure else "They may be starts.")]
        if _is_warp_like(name):
            doubt = "They may be warps. Say where they lead."
            return [Guess(match, "portal", keys=(("to", "FILE#OBJECT"),), doubt=doubt)]
    return []
