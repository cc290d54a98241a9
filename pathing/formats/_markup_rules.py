"""A project's [[object]] and [[tile]] rules, which read a game's own markup as ours."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pathing.formats._files import ProjectError, fold, safe
from pathing.formats._patterns import Pattern, PatternError
from pathing.formats._rules import Rule
from pathing.formats._tiled.documents import Node
from pathing.formats._tiled.properties import Thing, as_text

SIDES = ("up", "down", "left", "right")
SIDE_KEYS = ("enter_from", "leave_to")  # only a rule can set these
BRACES = re.compile(r"\{([^{}]+)\}")


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What a rule makes of one thing. `lacking` is, by key, a name in braces with no value."""

    values: dict[str, Any]
    lacking: dict[str, str]


@dataclass(frozen=True, kw_only=True, eq=False)
class MarkupRule:
    """`kind` is what an object is read as, and empty for ground. `node` is the rule's table."""

    node: Node
    match: tuple[Rule, ...]
    text: Pattern | None
    kind: str
    values: Mapping[str, Any]

    @cached_property
    def varies(self) -> bool:
        """Does it make different things of those it matches?"""
        return bool(self.text) or any(BRACES.search(str(value)) for value in self.values.values())

    def matches(self, *things: Thing) -> bool:
        """Is any of them matched? An object comes with its layer and groups."""
        return not self.match or any(rule.matches(each) for rule in self.match for each in things)

    def read(self, thing: Thing, used: set[str]) -> Iterator[Reading]:
        """One reading of a matched thing, or with `text` one for each match in its properties.

        The rule, and each of its keys that could be filled in, is added to `used`.
        """
        for groups in self._groups(thing):
            words = {"name": thing.name} | thing.values | groups
            reading = Reading(values={}, lacking={})
            for key, value in self.values.items():
                names = BRACES.findall(value) if isinstance(value, str) else []
                if lacking := [name for name in names if fold(name) not in words]:
                    reading.lacking[key] = lacking[0]
                    continue
                used.add(self.label(key))
                if names:
                    reading.values[key] = _fill(value, words)
                elif key in SIDE_KEYS or key not in thing.settings:  # the map beats the project
                    reading.values[key] = value
            used.add(self.label())
            yield reading

    def label(self, key: str = "") -> str:
        return f"{self.node.place}, {key}" if key else self.node.place

    def _groups(self, thing: Thing) -> Iterator[dict[str, str]]:
        if self.text is None:
            yield {}
            return
        for value in thing.settings.values():
            for text in value if isinstance(value, list) else [value]:
                try:
                    for groups in self.text.matches(text) if isinstance(text, str) else ():
                        yield {fold(name): group.strip() for name, group in groups.items()}
                except PatternError as error:
                    problem = f"{self.node.file}: {self.label('text')}: {error}"
                    raise ProjectError(safe(problem)) from None


def split_sides(text: str) -> list[str]:
    return re.findall(r"[^\s,;|]+", fold(text))


def _fill(template: str, words: Mapping[str, Any]) -> str:
    return BRACES.sub(lambda braces: as_text(words[fold(braces[1])]), template)
