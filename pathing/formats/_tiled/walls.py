"""The rules that say what is a wall, and how they are chosen when none are given."""

import re
from collections.abc import Callable, Iterable, Iterator
from fnmatch import fnmatchcase
from typing import NamedTuple

from pathing.formats._files import fold, quote
from pathing.formats._tiled.markup import is_markup
from pathing.formats._tiled.model import Layer, MapObject, TiledMap
from pathing.formats._tiled.properties import Thing

_RULE_FORMS = "layer:GLOB, property:NAME, class:NAME, name:NAME, shapes or none"
_NAMED_RULE = re.compile(r"(layer|property|class|name)\s*:\s*(.+)", re.IGNORECASE | re.DOTALL)
# A name may hold spaces and commas, so these split only before the start of another rule.
_BETWEEN_RULES = re.compile(
    r"\n|[,;\s](?=(?:layer|property|class|name)\s*:)|[,;]\s*(?=(?:shapes|none)\b)", re.IGNORECASE
)
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")

_COLLISION_WORDS = {"collision", "collisions"}
_COLLISION_PROPERTIES = ("collides", "blocked", "solid")
_WALL_WORDS = {"wall", "walls", "blocking"}
_NEGATIONS = {"no", "non", "not"}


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
                return thing.is_true(fold(self.pattern))
            case "class":
                return self._fits(thing.kind)
            case "name":
                return isinstance(thing, MapObject) and self._fits(thing.name)
        return False

    def _fits(self, name: str) -> bool:
        name, pattern = fold(name), fold(self.pattern)
        return bool(name) and (name == pattern or fnmatchcase(name, pattern))


_SHAPES, _NONE = Rule("shapes"), Rule("none")


class WallRules:
    """The rules in force on a map: those given, else its own, else the usual names."""

    def __init__(self, tiled: TiledMap, given: list[str]) -> None:
        self._tiled = tiled
        self._things = list(dict.fromkeys(_things_on(tiled)))
        self._has_shapes = any(getattr(thing, "shapes", None) for thing in self._things)
        own = tiled.settings.get("walls")
        if not given and isinstance(own, str):
            given = [own]
        texts = [piece.strip(",; \t") for text in given for piece in _BETWEEN_RULES.split(text)]
        asked = [self._parse(text) for text in texts if text]
        self.rules = self._that_match(asked) if asked else self._usual()
        self.unmatched = [rule for rule in dict.fromkeys(asked) if rule not in self.rules]

    def take(self, thing: Thing) -> bool:
        return any(rule.takes(thing) for rule in self.rules)

    def take_shape(self, shape: MapObject) -> bool:
        """Is this collision shape of a tile a wall?"""
        return _SHAPES in self.rules or self.take(shape)

    def _parse(self, text: str) -> Rule:
        if text.lower() in ("shapes", "none"):
            return Rule(text.lower())
        if named := _NAMED_RULE.fullmatch(text):
            return Rule(named[1].lower(), named[2])
        raise self._tiled.error(f"{quote(text)} is not a wall rule. Use {_RULE_FORMS}")

    def _matches(self, rule: Rule) -> bool:
        if rule == _SHAPES:
            return self._has_shapes
        return rule == _NONE or any(map(rule.takes, self._things))

    def _that_match(self, asked: list[Rule]) -> list[Rule]:
        """One list of rules may serve all of a game's maps, so only some need match."""
        rules = [rule for rule in dict.fromkeys(asked) if self._matches(rule)]
        if not rules:
            raise self._tiled.error(f"nothing matches {', '.join(map(str, asked))}. {self._hint()}")
        return rules

    def _usual(self) -> list[Rule]:
        rules = self._named(_COLLISION_WORDS, ("layer", "class"))
        rules += filter(self._matches, (Rule("property", name) for name in _COLLISION_PROPERTIES))
        if not rules:
            rules = self._named(_WALL_WORDS, ("layer", "class", "name"))
            rules += filter(self._matches, [_SHAPES])
        if not rules:
            raise self._tiled.error(f"no walls found. {self._hint()}")
        return rules

    def _named(self, words: set[str], kinds: Iterable[str]) -> list[Rule]:
        name_of: dict[str, Callable[[Thing], str]] = {
            "layer": lambda thing: thing.name if isinstance(thing, Layer) else "",
            "class": lambda thing: thing.kind,
            "name": lambda thing: thing.name if isinstance(thing, MapObject) else "",
        }
        rules: dict[tuple[str, str], Rule] = {}
        for kind in kinds:
            for name in dict.fromkeys(map(name_of[kind], self._things)):
                if _has_word(name, words):
                    rules.setdefault((kind, fold(name)), Rule(kind, name.strip()))
        return _merge_numbered(list(rules.values()), self._things)

    def _hint(self) -> str:
        names = list(dict.fromkeys(layer.name for layer in self._tiled.layers if layer.name))
        if not names:
            return "The map has no named layers. For a map without walls, use --walls none"
        listed = ", ".join(names[:40]) + (f" and {len(names) - 40} more" if names[40:] else "")
        likely = [
            name
            for name in names
            if re.search("block|obst|solid|colli|wall|platform|border", name.lower())
        ]
        rule = f"layer:{(likely or names)[-1]}"
        example = rule if re.fullmatch(r"[\w:.-]+", rule) else f'"{rule}"'
        return f"Layers: {listed}. Name them, as in --walls {example} or walls=[{rule!r}]"


def _things_on(tiled: TiledMap) -> Iterator[Thing]:
    """Everything that a rule could take. Tiles count only if they are placed."""
    for layer in tiled.layers:
        yield layer
        objects = [thing for thing in layer.objects if not is_markup(thing)]
        yield from objects
        for tile in dict.fromkeys([*layer.tiles.values(), *(thing.tile for thing in objects)]):
            if tile is not None:
                yield tile
                yield from tile.shapes


def _has_word(name: str, wanted: set[str]) -> bool:
    """Words end at case changes and at anything but a letter. "non_blocking" does not count."""
    words = [word.lower() for word in _WORD.findall(name)]
    before = ["", *words]
    return any(word in wanted and before[i] not in _NEGATIONS for i, word in enumerate(words))


def _merge_numbered(rules: list[Rule], things: list[Thing]) -> list[Rule]:
    """Turns name:wall1, name:wall2 and so on into name:wall*, if that takes nothing more."""
    series: dict[Rule, list[Rule]] = {}
    for rule in rules:
        series.setdefault(Rule(rule.kind, re.sub(r"\d.*", "*", rule.pattern)), []).append(rule)
    merged = []
    for glob, members in series.items():
        names = {fold(rule.pattern) for rule in members}
        taken = (fold(thing.name) for thing in things if glob.takes(thing))
        if glob.kind == "name" and len(members) > 3 and set(taken) == names:
            merged.append(glob)
        else:
            merged += members
    return merged
