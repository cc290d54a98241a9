"""The project file, pathing.toml: how one game marks up all of its maps."""

from __future__ import annotations

import math
import os
import re
import tomllib
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypeAlias

from pathing._platforms import check_physics
from pathing.formats._files import LevelError, ProjectError, error_in, fold, quote, read_text
from pathing.formats._markup_rules import BRACES, SIDE_KEYS, SIDES, MarkupRule, split_sides
from pathing.formats._patterns import Pattern, PatternError
from pathing.formats._places import PLACE_FORMS, Place, parse_place
from pathing.formats._rules import Rule, parse_rules
from pathing.formats._spelling import advice
from pathing.formats._tiled.documents import Node
from pathing.formats._tiled.properties import MAX_COST, MAX_SIZE, PRICE_PREFIX, Thing
from pathing.grid import MOVES
from pathing.walker import Walker

PROJECT_FILE = "pathing.toml"
PROJECT_FORMAT = 1

ProjectChoice: TypeAlias = "Project | str | os.PathLike[str] | Literal[False] | None"

CLASS_KEYS = {
    "npc": ("goal", "patrol", "size", "max_cost"),
    "portal": ("to", "cost", "two_way"),
    "door": ("open", "cost", "terrain"),
    "waypoint": (),
    "start": (),
}
_TOP_KEYS = ("format", "walls", "moves", "start", "seamless")
_TABLES = ("object", "tile", "player", "side_view", "check")
_ALLOWANCES = ("empty-islands", "warps-in-walls")
_TILE_KEYS = ("terrain", "cost", *SIDE_KEYS)
_PHYSICS_KEYS = ("gravity", "jump_speed", "run_speed", "scaling")
_SIDE_VIEW_RULES = ("ladders", "targets", "exits", "hazards")
_LARGEST_FILE = 1 << 20  # characters
_MOST_PIXELS = 100_000


@dataclass(frozen=True, kw_only=True)
class SideView:
    """The player of a platformer, in Arcade's units: pixels and frames."""

    gravity: float = 1.0
    jump_speed: float = 20.0
    run_speed: float = 5.0
    scaling: float = 1.0
    body: tuple[float, float] | None = None
    ladders: tuple[str, ...] = ()
    targets: tuple[str, ...] = ()
    exits: tuple[str, ...] = ()
    hazards: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Project:
    """A project file as it was read from `text`. `player` is who walks from the `starts`."""

    file: Path
    text: str = field(repr=False)
    walls: tuple[str, ...]
    moves: str | None
    starts: tuple[Place, ...]
    seamless: bool
    player: Walker | None
    objects: tuple[MarkupRule, ...]
    tiles: tuple[MarkupRule, ...]
    side_view: SideView | None
    allowed: frozenset[str]  # what the check is not to warn of

    @property
    def start(self) -> Place | None:
        return self.starts[0] if self.starts else None

    def starts_seen_from(self, folder: Path) -> Iterator[Place]:
        """A project that is kept away from its maps may name them as they name each other."""
        for start in self.starts:
            yield parse_place(start.text, [self.file.parent, folder]) or start

    def listed_rules(self) -> Iterator[tuple[str, str]]:
        """The key and the text of each rule that stands in a list."""
        yield from (("walls", rule) for rule in self.walls)
        for key in _SIDE_VIEW_RULES if self.side_view else ():
            yield from ((f"[side_view], {key}", rule) for rule in getattr(self.side_view, key))


def find_project(near: str | os.PathLike[str], project: ProjectChoice = None) -> Project | None:
    """The project that is named, or else the nearest one at or above a level or a folder."""
    if isinstance(project, Project):
        return project
    if project is False:
        return None
    if project is None:
        file = nearest_project_file(Path(near))
    elif not isinstance(project, str | os.PathLike):
        raise TypeError(f"project must be the path of a {PROJECT_FILE}, not {project!r}")
    else:
        file = Path(project, PROJECT_FILE) if os.path.isdir(project) else Path(project)
    try:
        return None if file is None else parse_project(file, read_text(file))
    except LevelError as error:
        raise ProjectError(str(error)) from None


def nearest_project_file(near: Path) -> Path | None:
    folder = near if os.path.isdir(near) else near.parent
    for _ in Path(os.path.abspath(folder)).parts:
        for name in (PROJECT_FILE, PROJECT_FILE.capitalize(), PROJECT_FILE.upper()):
            if os.path.isfile(folder / name):
                return folder / name
        folder = Path(os.path.normpath(folder / ".."))
    return None


def parse_project(file: Path, text: str) -> Project:
    top = _Table(Node(_read_toml(file, text), file))
    # First, since a later format may have keys that this one lacks.
    version = top.number("format", 1, math.inf) or PROJECT_FORMAT
    if version != PROJECT_FORMAT:
        problem = f"only format {PROJECT_FORMAT} can be read, not {version:g}"
        raise top.error("format", f"{problem}. Upgrade arcade-pathing")
    top.allow_only((*_TOP_KEYS, *_TABLES))
    player, side_view = top.table("player"), top.table("side_view")
    return Project(
        file=file,
        text=text,
        walls=tuple(map(str, top.rules("walls"))),
        moves=top.choice("moves", MOVES),
        starts=tuple(_place(top, "start", each) for each in top.texts("start")),
        seamless=top.flag("seamless"),
        player=None if player is None else _player(player),
        objects=tuple(map(_object_rule, top.tables("object"))),
        tiles=tuple(map(_tile_rule, top.tables("tile"))),
        side_view=None if side_view is None else _side_view(side_view),
        allowed=_allowed(top.table("check")),
    )


def _read_toml(file: Path, text: str) -> dict[str, Any]:
    if len(text) > _LARGEST_FILE:
        raise error_in(file, "a project file has at most a million characters")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise error_in(file, "things are nested too deep") from None
    except ValueError as error:
        problem, _, place = str(error).partition(" (at ")
        lines = text.rstrip().split("\n")
        number = re.match(r"line (\d+), column (\d+)", place)
        line = min(int(number[1]), len(lines)) if number else len(lines)
        rest = lines[line - 1][int(number[2]) - 1 :] if number else ""
        problem = f"broken TOML in {quote(' '.join(lines[line - 1].split()))}: {problem}"
        if re.match(r"[^\S \t\r]", rest):
            problem += ". The line has an unusual space, as pasting can leave. Type it again"
        elif "Unescaped" in problem:
            problem += ". Put a pattern or a Windows path in 'single quotes'"
        elif "Invalid value" in problem:
            problem += '. Text goes in "straight quotes", and true and false are in lower case'
        raise error_in(file, problem, line) from None


class _Table:
    """A table of the file. Its getters check types, and their errors name the key."""

    def __init__(self, node: Node) -> None:
        self.node = node
        self.data: dict[str, Any] = {}
        for key, value in node.data.items():
            if fold(key) in self.data:
                raise self.error(key, "it is given twice")
            self.data[fold(key)] = value

    def error(self, key: str, problem: str) -> LevelError:
        return self.node.at(f"{self.node.place}, {key}" if self.node.place else key).error(problem)

    def allow_only(self, keys: Collection[str], *, prices: bool = False) -> None:
        for key in self.data:
            if key in keys or (prices and key.startswith(PRICE_PREFIX)):
                continue
            is_misplaced = self.node.place and key in _TOP_KEYS
            remedy = "Move it above the first [table]" if is_misplaced else advice(key, keys)
            raise self.node.error(f"unknown key {quote(key)}. {remedy}")

    def typed(self, key: str, kind: Any, wanted: str) -> Any:
        value = self.data.get(key)
        is_flag_for_number = isinstance(value, bool) and kind is not bool
        if value is not None and (is_flag_for_number or not isinstance(value, kind)):
            raise self.error(key, f"it must be {wanted}, not {_as_written(value)}")
        return value

    def flag(self, key: str) -> bool:
        return bool(self.typed(key, bool, "true or false"))

    def text(self, key: str) -> str | None:
        text: str | None = self.typed(key, str, "text in quotes")
        return text

    def number(self, key: str, low: float, high: float) -> float | None:
        wanted = f"a number from {low:,}" + (f" to {high:,}" if high < math.inf else " up")
        number = self.typed(key, int | float, wanted)
        if number is not None and not low <= number <= min(high, 1e300):
            raise self.error(key, f"it must be {wanted}, not {_as_written(number)}")
        return None if number is None else float(number)

    def choice(self, key: str, choices: Collection[str]) -> str | None:
        text = self.text(key)
        if text is not None and fold(text) not in choices:
            raise self.error(key, f"{quote(text)} is unknown. {advice(text, choices)}")
        return None if text is None else fold(text)

    def texts(self, key: str) -> list[str]:
        value = self.data.get(key, [])
        texts = value if isinstance(value, list) else [value]
        for text in texts:
            if not isinstance(text, str):
                raise self.error(key, f"it must list text in quotes, not {_as_written(text)}")
        return texts

    def rules(self, key: str) -> tuple[Rule, ...]:
        texts = self.texts(key)
        try:
            return tuple(parse_rules(texts))
        except ValueError as error:
            raise self.error(key, str(error)) from None

    def table(self, key: str) -> _Table | None:
        data = self.data.get(key)
        if data is not None and not isinstance(data, dict):
            raise self.error(key, f"write it as a table, under the line [{key}]")
        return None if data is None else _Table(Node(data, self.node.file, f"[{key}]"))

    def tables(self, key: str) -> Iterator[_Table]:
        listed = self.data.get(key, [])
        if not isinstance(listed, list) or not all(isinstance(data, dict) for data in listed):
            raise self.error(key, f"start each rule with the line [[{key}]], in double brackets")
        for number, data in enumerate(listed, start=1):
            yield _Table(Node(data, self.node.file, f"[[{key}]] {number}"))


def _as_written(value: object) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "a table"
    return quote(value) if isinstance(value, str) else str(value).lower()[:60]


def _place(table: _Table, key: str, text: str) -> Place:
    place = parse_place(text, [table.node.file.parent])
    if place is None:
        raise table.error(key, f"{quote(text)} is not a place. Write {PLACE_FORMS}")
    return place


def _object_rule(table: _Table) -> MarkupRule:
    kind = table.choice("is", CLASS_KEYS)
    own_keys = CLASS_KEYS[kind] if kind else sum(CLASS_KEYS.values(), ())
    keys = dict.fromkeys(("match", "text", "is", "name", "at", *own_keys))
    table.allow_only(keys, prices=kind in ("npc", None))
    if kind is None:
        raise table.node.error(f"the key 'is' is missing. Set it to {', '.join(CLASS_KEYS)}")
    return _markup_rule(table, kind)


def _tile_rule(table: _Table) -> MarkupRule:
    table.allow_only(("match", "text", *_TILE_KEYS))
    if table.data.keys().isdisjoint(_TILE_KEYS):
        raise table.node.error(f"the rule sets nothing. Give it {', '.join(_TILE_KEYS)}")
    return _markup_rule(table, "")


def _markup_rule(table: _Table, kind: str) -> MarkupRule:
    match, text = table.rules("match"), table.text("text")
    if not match and not text:
        raise table.node.error("the key 'match' is missing. Give a rule, such as \"class:warp\"")
    try:
        pattern = Pattern(text) if text else None
    except PatternError as error:
        raise table.error("text", str(error)) from None
    values = {key: _value(table, key) for key in table.data if key not in ("match", "text", "is")}
    return MarkupRule(node=table.node, match=match, text=pattern, kind=kind, values=values)


def _value(table: _Table, key: str) -> Any:
    """What a rule sets. A value with braces can be checked only once they are filled in."""
    value = ",".join(table.texts(key)) if key in SIDE_KEYS else table.data[key]
    if isinstance(value, str) and re.search("[{}]", BRACES.sub("", value)):
        raise table.error(key, f"the braces in {quote(value)} do not pair up round a name")
    if isinstance(value, str) and BRACES.search(value):
        return value
    if key in SIDE_KEYS:
        for side in split_sides(value):
            if side not in SIDES:
                raise table.error(key, f"{quote(side)} is no side. {advice(side, SIDES)}")
    elif key in ("open", "two_way"):
        table.flag(key)
    elif key == "size":
        _size(table)
    elif key == "max_cost":
        table.number(key, 0, math.inf)
    elif key == "cost" and table.choice("is", CLASS_KEYS) == "portal":
        table.number(key, 0, MAX_COST)
    elif key == "cost" or key.startswith(PRICE_PREFIX):
        _price(table, key)
    else:
        table.text(key)
    return value


def _size(table: _Table) -> int:
    table.typed("size", int, "a whole number")
    return int(table.number("size", 1, MAX_SIZE) or 1)


def _price(table: _Table, key: str) -> float:
    table.typed(key, int | float, "a number")
    price = Thing(node=table.node, properties=table.data).cost(key)
    assert price is not None
    return price


def _allowed(table: _Table | None) -> frozenset[str]:
    if table is None:
        return frozenset()
    table.allow_only(("allow",))
    for text in table.texts("allow"):
        if fold(text) not in _ALLOWANCES:
            raise table.error("allow", f"{quote(text)} is unknown. {advice(text, _ALLOWANCES)}")
    return frozenset(map(fold, table.texts("allow")))


def _player(table: _Table) -> Walker:
    table.allow_only(("size", f"{PRICE_PREFIX}TERRAIN"), prices=True)
    keys = [key for key in table.node.data if fold(key) != "size"]  # as they are spelt
    prices = {key[len(PRICE_PREFIX) :]: _price(table, fold(key)) for key in keys}
    return Walker(size=_size(table), costs=prices)


def _side_view(table: _Table) -> SideView:
    table.allow_only((*_PHYSICS_KEYS, "body", *_SIDE_VIEW_RULES))
    settings: dict[str, Any] = {
        key: table.number(key, 0 if key == "jump_speed" else 0.001, _MOST_PIXELS)
        for key in _PHYSICS_KEYS
        if key in table.data
    }
    settings |= {key: tuple(map(str, table.rules(key))) for key in _SIDE_VIEW_RULES}
    wanted = "a width and a height in pixels, as in [40, 56]"
    if (body := table.typed("body", list, wanted)) is not None:
        sides = [side for side in body if type(side) in (int, float) and 0 < side <= _MOST_PIXELS]
        if len(sides) != 2 or len(body) != 2:
            raise table.error("body", f"it must be {wanted}")
        settings["body"] = float(sides[0]), float(sides[1])
    player = SideView(**settings)
    try:
        check_physics(player.gravity, player.jump_speed, player.run_speed)
    except ValueError as error:
        raise table.node.error(str(error)) from None
    return player
