"""What the game reads out of a level, and what it says when something is missing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pathing import Cell, Level, LevelError, load_level
from pathing.formats import Door, LevelObject, Npc

from .kinds import COLUMN, GUARD, HEAVY, HOVERCRAFT, HUNTER, KINDS, PLAYER, SWARM, Kind

_ITEM_CLASSES = ("flag", "exit", "switch", "supply", "repair", "sign")
_USUAL_COUNTS = {SWARM: 20, COLUMN: 8}
_MOST_A_POST = 1000
_LONGEST_WAIT = 3600


@dataclass(frozen=True)
class Item:
    """Something to drive onto. `gates` are those a switch works; `text` is a sign's."""

    kind: str
    cell: Cell
    gates: tuple[int, ...] = ()
    text: str = ""


@dataclass(frozen=True)
class Post:
    """Where an enemy starts, and when: `delay` seconds after the player holds `flags` flags."""

    kind: Kind
    cell: Cell
    patrol: tuple[Cell, ...]
    loop: bool
    flags: int
    delay: float
    respawn: float
    count: int


@dataclass(frozen=True)
class Mission:
    level: Level
    title: str
    hint: str
    night: bool
    barricades: int
    start: Cell
    items: tuple[Item, ...]
    posts: tuple[Post, ...]


def load_mission(
    file: Path, walls: Sequence[str] | None = None, moves: str | None = None
) -> Mission:
    """Read a level for the game. Raises LevelError if it is unreadable or lacks something."""
    level = load_level(file, walls=walls, moves=moves)
    try:
        return _mission_of(level)
    except ValueError as error:
        raise LevelError(f"{file}: {error}") from None


def _mission_of(level: Level) -> Mission:
    if level.grid.moves.startswith("hex"):
        raise ValueError(f"the game is played on square tiles, not {level.grid.moves}")
    kinds = [(npc, _kind_of(npc)) for npc in level.npcs]
    starts = [npc.start for npc, kind in kinds if kind is PLAYER]
    starts += [thing.cell for thing in level.objects if _role(thing) == "player"]
    items = tuple(
        _item(thing, level.doors) for thing in level.objects if _role(thing) in _ITEM_CLASSES
    )
    _require_essentials(starts, items)
    posts = tuple(_post(npc, kind) for npc, kind in kinds if kind is not PLAYER)
    standing = [(PLAYER.name, starts[0], PLAYER), *((i.kind, i.cell, PLAYER) for i in items)]
    for name, cell, kind in standing + [(post.kind.name, post.cell, post.kind) for post in posts]:
        if name != "sign" and not level.grid.is_open(cell, kind.walker):
            raise ValueError(f"the {name} at {cell} is in a wall or off the map; move it")
    properties = _lower_keys(level.properties)
    return Mission(
        level,
        title=_printable(properties.get("title") or level.file.stem),
        hint=_printable(properties.get("hint", "")),
        night=str(properties.get("night")).lower() in ("true", "1"),
        barricades=int(_number(properties, "barricades", "the map", 999, default=5)),
        start=starts[0],
        items=items,
        posts=posts,
    )


def _require_essentials(starts: list[Cell], items: tuple[Item, ...]) -> None:
    present = {item.kind for item in items} | ({"player"} if starts else set())
    missing = [name for name in ("player", "flag", "exit") if name not in present]
    if missing:
        raise ValueError(
            f"the level has no {' and no '.join(missing)}. In Tiled, add "
            f"{'an object of each of those classes' if missing[1:] else 'an object of that class'}"
        )
    if starts[1:]:
        raise ValueError(f"there are players at {starts[0]} and {starts[1]}; keep one")


def _role(thing: LevelObject) -> str:
    return thing.kind or thing.name.lower()


def _kind_of(npc: Npc) -> Kind:
    """The kind that the designer named, or else the one that the NPC's markup suggests."""
    name = str(_lower_keys(npc.properties).get("kind", "")).strip().lower()
    if name in KINDS:
        return KINDS[name]
    if name:
        raise ValueError(f"npc {npc.name!r} has the kind {name!r}; use one of {', '.join(KINDS)}")
    if npc.name.lower() in KINDS:
        return KINDS[npc.name.lower()]
    if npc.walker and npc.walker.size > 1:
        return HEAVY
    if npc.patrol:
        return GUARD
    return HOVERCRAFT if npc.walker and "water" in npc.walker.costs else HUNTER


def _post(npc: Npc, kind: Kind) -> Post:
    properties, owner = _lower_keys(npc.properties), f"npc {npc.name!r}"
    count = _number(properties, "count", owner, _MOST_A_POST, default=_USUAL_COUNTS.get(kind, 1))
    return Post(
        kind,
        npc.start,
        npc.patrol,
        npc.loop,
        flags=int(_number(properties, "flags", owner, 999)),
        delay=_number(properties, "delay", owner, _LONGEST_WAIT),
        respawn=_number(properties, "respawn", owner, _LONGEST_WAIT),
        count=int(count) if kind in _USUAL_COUNTS else 1,
    )


def _item(thing: LevelObject, doors: tuple[Door, ...]) -> Item:
    properties = _lower_keys(thing.properties)
    if _role(thing) != "switch":
        return Item(_role(thing), thing.cell, text=_printable(properties.get("text", "")))
    gates: list[int] = []
    for word in str(properties.get("gates", "")).split(","):
        name = word.strip()
        found = [
            index
            for index, door in enumerate(doors)
            if name and name.lower() in (door.name.lower(), str(door.id))
        ]
        if not found:
            known = ", ".join(door.name for door in doors) or "none"
            raise ValueError(
                f"the switch at {thing.cell} needs door names in its property 'gates', "
                f"not {name!r}. Doors: {known}"
            )
        gates += found
    return Item("switch", thing.cell, gates=tuple(dict.fromkeys(gates)))


def _number(
    properties: Mapping[str, Any], name: str, owner: str, most: float, default: float = 0
) -> float:
    value = properties.get(name, default)
    try:
        if 0 <= float(value) <= most:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{owner} has {name} = {value!r}; give a number from 0 to {most}")


def _lower_keys(properties: Mapping[str, Any]) -> dict[str, Any]:
    return {name.lower(): value for name, value in properties.items()}


def _printable(text: object) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in str(text)[:200])
