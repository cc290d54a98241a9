"""Custom properties, and what the level format makes of their values."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pathing.formats._files import LevelError, fold, quote
from pathing.formats._tiled.documents import MAX_DEPTH, TOO_DEEP, Node, to_number
from pathing.grid import WALL

MIN_COST, MAX_COST = 0.001, 1_000_000
MAX_SIZE = 32  # of a walker
PRICE_PREFIX = "cost_"


@dataclass(kw_only=True, eq=False)
class Thing:
    """What a map, layer, tile and object have in common. `kind` is Tiled's class."""

    node: Node
    name: str = ""
    kind: str = ""
    properties: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def settings(self) -> dict[str, Any]:
        """The properties that are set, by lower-case name, with the members of class properties."""
        return self._flatten(self.properties, depth=0, unset=(None, ""))

    @cached_property
    def values(self) -> dict[str, Any]:
        """As `settings`, with the empty ones too."""
        return self._flatten(self.properties, depth=0, unset=()) | self.settings

    def _flatten(
        self, properties: Mapping[str, Any], depth: int, unset: tuple[object, ...]
    ) -> dict[str, Any]:
        if depth > MAX_DEPTH:
            raise self.error(TOO_DEEP)
        members, own = {}, {}
        for name, value in properties.items():
            if isinstance(value, dict):
                members.update(self._flatten(value, depth + 1, unset))
            elif value not in unset:
                own[fold(name)] = value
        return members | own

    def error(self, problem: str) -> LevelError:
        return self.node.error(problem)

    def is_true(self, name: str) -> bool:
        return str(self.settings.get(name)).strip().lower() in ("true", "yes", "1", "1.0")

    def number(self, name: str, low: float, high: float) -> float | None:
        if name not in self.settings:
            return None
        number = to_number(self.settings[name])
        if not low <= number <= high:
            limits = f"of {low:,} or more" if high == math.inf else f"from {low:,} to {high:,}"
            raise self.error(f"{name} must be a number {limits}, not {quote(self.settings[name])}")
        return number

    def cost(self, name: str = "cost") -> float | None:
        """A tile's cost, where 0 stands for a wall."""
        if name not in self.settings:
            return None
        cost = to_number(self.settings[name])
        if cost in (0, math.inf):
            return WALL
        if not MIN_COST <= cost <= MAX_COST:
            raise self.error(
                f"{name} must be a number from {MIN_COST} to {MAX_COST:,}, or 0 for a wall, "
                f"not {quote(self.settings[name])}"
            )
        return cost

    @property
    def terrain(self) -> str | None:
        return str(self.settings.get("terrain", "")).strip() or None


def as_text(value: object) -> str:
    """A property's value as Tiled shows it."""
    if isinstance(value, list):
        return ",".join(map(as_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def read_class(node: Node) -> str:
    """Tiled has called it both "type" and "class"."""
    return (node.text("class") or node.text("type")).strip()


def read_properties(node: Node) -> dict[str, Any]:
    listed = node.data.get("properties")
    if isinstance(listed, dict):  # JSON from before Tiled 1.2
        return dict(listed)
    return {entry.text("name"): _value(entry) for entry in node.children("properties")}


def _value(entry: Node, depth: int = 0) -> Any:
    kind, value = entry.text("type"), entry.data.get("value")
    if kind == "class" and not isinstance(value, dict):
        return read_properties(entry)
    if kind == "list":
        if depth > MAX_DEPTH:
            raise entry.error(TOO_DEEP)
        items = entry.children("value" if isinstance(value, list) else "items")
        return [_value(item, depth + 1) for item in items]
    if kind in ("int", "object") and isinstance(value, float) and value.is_integer():
        return int(value)
    if not isinstance(value, str):
        return value
    if kind == "bool":
        return value.strip().lower() in ("true", "1")
    if kind in ("int", "object", "float") and math.isfinite(number := to_number(value)):
        return int(number) if kind != "float" and number.is_integer() else number
    return value
