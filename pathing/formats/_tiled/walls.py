"""The rules that say what is a wall, and how they are chosen when none are given."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from pathing.formats._files import LevelError, fold
from pathing.formats._rules import NONE, SHAPES, Rule, parse_rules
from pathing.formats._tiled.markup import is_markup
from pathing.formats._tiled.model import Layer, MapObject, TiledMap
from pathing.formats._tiled.properties import Thing

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")

_COLLISION_WORDS = {"collision", "collisions"}
_COLLISION_PROPERTIES = ("collides", "blocked", "solid")
_WALL_WORDS = {"wall", "walls", "blocking"}
_NEGATIONS = {"no", "non", "not"}
_LIKE_WALLS = re.compile(
    r"block|obst|solid|coll[id]|wall(?!paper)|platform|border|barrier|impass|fence"
)


class WallRules:
    """The rules in force on a map: those given, its own, the project's, or the usual names."""

    def __init__(self, tiled: TiledMap, given: list[str], of_project: Sequence[str] = ()) -> None:
        self._tiled = tiled
        self._things = list(dict.fromkeys(_things_on(tiled)))
        self._has_shapes = any(getattr(thing, "shapes", None) for thing in self._things)
        try:
            asked = parse_rules(given or _own_rules(tiled))
        except ValueError as error:
            raise tiled.error(str(error)) from None
        if asked or not of_project:
            self.rules = self._that_match(asked) if asked else self._usual()
        else:  # a game's rules hold for all its maps, and some of those have no walls
            asked = parse_rules(of_project)
            self.rules = list(filter(self.finds, asked))
        self.unmatched = [rule for rule in asked if rule not in self.rules]

    def take(self, thing: Thing) -> bool:
        return any(rule.takes(thing) for rule in self.rules)

    def take_shape(self, shape: MapObject) -> bool:
        """Is this collision shape of a tile a wall?"""
        return SHAPES in self.rules or self.take(shape)

    def finds(self, rule: Rule) -> bool:
        """Does the rule take anything on this map?"""
        if rule == SHAPES:
            return self._has_shapes
        return rule == NONE or any(map(rule.takes, self._things))

    def vocabulary(self) -> Iterator[tuple[str, str]]:
        """Each kind of rule, with each name on this map that it could give."""
        for thing in self._things:
            if thing.kind:
                yield "class", thing.kind
            if thing.name and isinstance(thing, Layer | MapObject):
                yield "layer" if isinstance(thing, Layer) else "name", thing.name
            for name in thing.values:
                yield "property", name

    def _that_match(self, asked: list[Rule]) -> list[Rule]:
        """One list of rules may serve all of a game's maps, so only some need match."""
        rules = list(filter(self.finds, asked))
        if not rules:
            raise self._error(f"nothing matches {', '.join(map(str, asked))}")
        return rules

    def _usual(self) -> list[Rule]:
        rules = self._named(_COLLISION_WORDS, ("layer", "class"))
        rules += filter(self.finds, (Rule("property", name) for name in _COLLISION_PROPERTIES))
        if not rules:
            rules = self._named(_WALL_WORDS, ("layer", "class", "name"))
            rules += filter(self.finds, [SHAPES])
        if not rules:
            raise self._error("no walls found")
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

    def _error(self, problem: str) -> LevelError:
        """With the map's layers, and a rule for one of them if its name suggests walls."""
        names = list(dict.fromkeys(layer.name for layer in self._tiled.layers if layer.name))
        listed = ", ".join(names[:40]) + (f" and {len(names) - 40} more" if names[40:] else "")
        layers = f"Layers: {listed}" if names else "The map has no named layers"
        likely = [name for name in names if _looks_like_walls(name)]
        rule = f"layer:{likely[-1] if likely else 'NAME'}"
        example = rule if re.fullmatch(r"[\w:.-]+", rule) else f'"{rule}"'
        if likely:
            remedy = f"Name them, as in --walls {example}"
        else:
            remedy = f"Name them with --walls {example} or in pathing.toml, or use --walls none"
        error = self._tiled.error(f"{problem}. {layers}. {remedy}")
        error.add_note(f"From Python, pass walls=[{rule!r}]")  # shown in tracebacks only
        return error


def _own_rules(tiled: TiledMap) -> list[str]:
    """A number, or a list of anything but text, would be the game's own business."""
    own = tiled.settings.get("walls")
    return [text for text in (own if isinstance(own, list) else [own]) if isinstance(text, str)]


def _looks_like_walls(name: str) -> bool:
    words = " ".join(_WORD.findall(name)).lower()
    return any(
        not re.search(r"\b(?:no|non|not|un) ?$", words[: found.start()])
        for found in _LIKE_WALLS.finditer(words)
    )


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
