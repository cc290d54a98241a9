"""Rules that pick layers, tiles and objects out of a Tiled map, such as layer:Walls."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import NamedTuple

from pathing.formats._files import fold, quote
from pathing.formats._spelling import likely_word
from pathing.formats._tiled.model import Layer, MapObject
from pathing.formats._tiled.properties import Thing, as_text

_FORMS = "layer:GLOB, property:NAME, property:NAME=GLOB, class:NAME, name:NAME, shapes or none"
_KINDS = ("layer", "property", "class", "name", "shapes", "none")
_NAMED_RULE = re.compile(r"(layer|property|class|name)\s*:\s*(.+)", re.IGNORECASE | re.DOTALL)
# A name may hold spaces and commas, so these split only before the start of another rule.
_BETWEEN_RULES = re.compile(
    r"\n|[,;\s](?=(?:layer|property|class|name)\s*:)|[,;]\s*(?=(?:shapes|none)\b)", re.IGNORECASE
)


class Rule(NamedTuple):
    kind: str
    pattern: str = ""

    def __str__(self) -> str:
        return f"{self.kind}:{self.pattern}" if self.pattern else self.kind

    def takes(self, thing: Thing) -> bool:
        """Does the rule make a wall of this layer, tile or object?"""
        match self.kind:
            case "layer":
                return isinstance(thing, Layer) and any(map(self._fits, (thing.name, thing.path)))
            case "property":
                return thing.is_true(fold(self.pattern)) or self._has_value(thing)
            case "class":
                return self._fits(thing.kind)
            case "name":
                return isinstance(thing, MapObject) and self._fits(thing.name)
        return False

    def matches(self, thing: Thing) -> bool:
        """As `takes`, but a property need only be set: a warp's `dest_map` is never true."""
        if self.kind == "shapes":
            return isinstance(thing, MapObject) and thing.is_collision_shape
        if self.kind == "property" and (value := thing.settings.get(fold(self.pattern))):
            return fold(str(value)) not in ("false", "no")
        return self.takes(thing)

    def _fits(self, name: str) -> bool:
        return bool(name) and _fits_glob(name, self.pattern)

    def _has_value(self, thing: Thing) -> bool:
        name, equals, glob = self.pattern.partition("=")
        if not equals or fold(name) not in thing.values:
            return False
        value = thing.values[fold(name)]
        items = (value or [""]) if isinstance(value, list) else [value]
        return any(_fits_glob(as_text(item), glob) for item in items)


SHAPES, NONE = Rule("shapes"), Rule("none")


def parse_rule(text: str) -> Rule:
    if text.lower() in ("shapes", "none"):
        return Rule(text.lower())
    if named := _NAMED_RULE.fullmatch(text):
        return Rule(named[1].lower(), named[2])
    kind, colon, pattern = text.partition(":")
    likely = "class" if fold(kind) == "type" else likely_word(kind, _KINDS)
    if likely and likely != fold(kind):
        remedy = f"Did you mean {quote(likely + colon + pattern)}?"
    else:
        remedy = f"Use {_FORMS}"
    raise ValueError(f"{quote(text)} is not a wall rule. {remedy}")


def parse_rules(texts: Iterable[str]) -> list[Rule]:
    """Each text may hold several."""
    pieces = (piece.strip(",; \t") for text in texts for piece in _BETWEEN_RULES.split(text))
    return list(dict.fromkeys(parse_rule(piece) for piece in pieces if piece))


def _fits_glob(text: str, glob: str) -> bool:
    text, glob = fold(text), fold(glob)
    return text == glob or fnmatchcase(text, glob)
