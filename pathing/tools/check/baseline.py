"""Comparing a check with an earlier `--json` result: known warnings, and routes that changed."""

from __future__ import annotations

import json
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from pathing import Cell
from pathing.formats._files import fold, read_text
from pathing.formats._layout import Layout
from pathing.tools.check.model import Finding, Kind, Leg, Outcome, RouteChange, WorldCheck
from pathing.tools.check.result import RESULT_FORMAT
from pathing.tools.terminal import CommandError, format_cost

_HOW = "Make one with: pathing check LEVEL --json > FILE"


class _Warning(NamedTuple):
    kind: str
    cell: Cell
    message: str
    subject: str | None  # the door or warp
    cells: frozenset[Cell]
    tiles: float


class _Route(NamedTuple):
    npc: str
    leg: int
    start: Cell
    goal: Cell
    cost: float | None


class _Level(NamedTuple):
    first_tile: Cell
    warnings: list[_Warning]
    routes: list[_Route]


@dataclass(frozen=True)
class Baseline:
    """`levels` are keyed by the parts of their paths."""

    levels: dict[tuple[str, ...], _Level]
    notes: frozenset[str]

    def applied_to(self, check: WorldCheck) -> WorldCheck:
        """The check with the known warnings accepted, and with its `changes`."""
        outcomes, changes = [], list[RouteChange]()
        paths = [_parts(str(outcome.file)) for outcome in check.outcomes]
        earlier = _pair_paths(paths, list(self.levels))
        for outcome, path in zip(check.outcomes, paths, strict=True):
            if outcome.level and path in earlier:
                old = _renumbered(self.levels[earlier[path]], outcome.level.layout)
                changes += _changes(outcome, old.routes)
                findings = _with_accepted(outcome.check.findings, old.warnings)
                outcome = replace(outcome, check=replace(outcome.check, findings=findings))
            outcomes.append(outcome)
        return replace(
            check,
            outcomes=tuple(outcomes),
            notes=tuple(note for note in check.notes if _problem(note) not in self.notes),
            accepted_notes=tuple(note for note in check.notes if _problem(note) in self.notes),
            changes=tuple(changes),
            compared=len(earlier),
        )


def read_baseline(file: Path) -> Baseline:
    """Raises `CommandError` or `LevelError` if the file is no result of `pathing check`."""
    text = read_text(file)
    if not text.strip():
        raise CommandError(f"{file}: the baseline is empty. {_HOW}")
    try:
        result = json.loads(text, parse_float=_number, parse_constant=str)
    except (ValueError, RecursionError) as error:
        line = f", line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise CommandError(f"{file}{line}: the baseline is not JSON. {_HOW}") from None
    try:
        number = _typed(_typed(result, dict).get("format", 1), int)  # 0.1.0 wrote no number
        if number > RESULT_FORMAT:
            raise CommandError(
                f"{file}: this is result format {number}, and only format {RESULT_FORMAT} can "
                "be read. Upgrade arcade-pathing"
            )
        notes = _typed(result.get("notes", []), list)
        return Baseline(
            {_parts(_typed(each["level"], str)): _level(each) for each in _list(result, "levels")},
            frozenset(_problem(_typed(note, str)) for note in notes),
        )
    except KeyError as error:
        problem = f"it lacks the key {error}"
    except (TypeError, ValueError, OverflowError):
        problem = "a value has the wrong type"
    raise CommandError(f"{file}: this is not a result of pathing check: {problem}. {_HOW}")


def _number(text: str) -> float:
    """A tool that has passed the file on may have written 1 as 1.0."""
    number = float(text)
    return int(number) if number.is_integer() else number


def _problem(note: str) -> str:
    """Without the project file's path, which depends on where the check was run from."""
    return note.partition(": ")[2]


def _typed(value: Any, *types: type) -> Any:
    if not isinstance(value, types):
        raise TypeError
    return value


def _list(entry: dict[str, Any], key: str) -> list[dict[str, Any]]:
    return [_typed(each, dict) for each in _typed(entry[key], list)]


def _cell(value: Any) -> Cell:
    x, y = value
    return _typed(x, int), _typed(y, int)


def _level(entry: dict[str, Any]) -> _Level:
    warnings = [
        _Warning(
            _typed(found["kind"], str),
            _cell(found["cell"]),
            _typed(found["message"], str),
            found.get("door", found.get("target")),
            frozenset(map(_cell, found.get("cells", ()))),
            _typed(found.get("tiles", math.inf), int, float),
        )
        for found in _list(entry, "findings")
        if fold(_typed(found["severity"], str)) != "error"
    ]
    routes = [
        _Route(
            _typed(route["npc"], str),
            _typed(route["leg"], int),
            _cell(route["start"]),
            _cell(route["goal"] or route["start"]),
            None if route["cost"] is None else float(_typed(route["cost"], int, float)),
        )
        for route in _list(entry, "routes")
    ]
    return _Level(_cell(entry.get("first_tile", (0, 0))), warnings, routes)


def _parts(path: str) -> tuple[str, ...]:
    return tuple(path.replace("\\", "/").split("/"))


def _pair_paths(
    new: Sequence[tuple[str, ...]], old: Sequence[tuple[str, ...]]
) -> dict[tuple[str, ...], tuple[str, ...]]:
    """Pair paths by their longest common ending, as the runs may start in different folders."""
    pairs: dict[tuple[str, ...], tuple[str, ...]] = {}
    for length in range(max(map(len, new), default=0), 0, -1):
        taken = set(pairs.values())
        sides: dict[tuple[str, ...], tuple[list[Any], list[Any]]] = defaultdict(lambda: ([], []))
        for path in new:
            if path not in pairs:
                sides[path[-length:]][0].append(path)
        for path in old:
            if path not in taken:
                sides[path[-length:]][1].append(path)
        pairs |= {a[0]: b[0] for a, b in sides.values() if len(a) == len(b) == 1}
    return pairs


def _renumbered(old: _Level, layout: Layout) -> _Level:
    """In today's cells, which shift when an infinite map grows to the left or upwards."""
    first_tile = layout.first_tile
    dx, dy = old.first_tile[0] - first_tile[0], old.first_tile[1] - first_tile[1]

    def cell(shown: Cell) -> Cell:
        return layout.from_shown((shown[0] + dx, shown[1] + dy))

    return _Level(
        first_tile,
        [
            each._replace(cell=cell(each.cell), cells=frozenset(map(cell, each.cells)))
            for each in old.warnings
        ],
        [each._replace(start=cell(each.start), goal=cell(each.goal)) for each in old.routes],
    )


def _with_accepted(findings: Sequence[Finding], old: Sequence[_Warning]) -> tuple[Finding, ...]:
    # A rough map has thousands of islands, nearly all of them just as they were.
    unchanged = {(each.kind, each.cell, each.message) for each in old}
    current = {(each.kind.value, each.cell, each.message) for each in findings}
    changed = [each for each in old if (each.kind, each.cell, each.message) not in current]

    def is_known(finding: Finding) -> bool:
        return finding.severity == "warning" and (
            (finding.kind.value, finding.cell, finding.message) in unchanged
            or any(_is_same(finding, each) for each in changed if each.kind == finding.kind)
        )

    return tuple(replace(each, accepted=True) if is_known(each) else each for each in findings)


def _is_same(finding: Finding, old: _Warning) -> bool:
    """Is it the old warning, though its wording or its exact place has changed?"""
    if finding.kind is Kind.UNREACHED_MAP:
        return True
    if finding.kind is Kind.NEAR_MISS:
        return finding.message == old.message
    if finding.kind is Kind.CHOKEPOINT:
        return not old.cells.isdisjoint(map(tuple, finding.area.tolist()))
    if subject := finding.door or finding.target:
        return subject == old.subject
    # An area that has grown holds ground that was fine before.
    if not 0 < len(finding.area) <= old.tiles:
        return False
    low, high = finding.area.min(axis=0).tolist(), finding.area.max(axis=0).tolist()
    return all(low[axis] - 1 <= old.cell[axis] <= high[axis] + 1 for axis in (0, 1))


def _changes(outcome: Outcome, routes: Sequence[_Route]) -> Iterator[RouteChange]:
    """Legs are paired by their ends, or by number if their NPC has as many as before."""
    by_ends = {(route.npc, route.start, route.goal): route for route in routes}
    by_number = {(route.npc, route.leg): route for route in routes}
    had = Counter(route.npc for route in routes)
    has = Counter(leg.npc.name for leg in outcome.check.legs)
    for leg in outcome.check.legs:
        npc = leg.npc.name
        old = by_ends.get((npc, leg.start, leg.goal))
        if old is None and had[npc] == has[npc]:
            old = by_number.get((npc, leg.number))
        if old and (change := _change(old.cost, leg)):
            kind, how = change
            yield RouteChange(
                level=outcome.name,
                npc=npc,
                leg=leg.number,
                kind=kind,
                old_cost=old.cost,
                cost=leg.cost if leg.path else None,
                message=f"{npc} in {outcome.name}, {leg.ends}: {how}.",
            )


def _change(
    before: float | None, leg: Leg
) -> tuple[Literal["broken", "mended", "lengthened", "shortened"], str] | None:
    if before is None:
        return ("mended", f"had no way, now costs {format_cost(leg.cost)}") if leg.path else None
    if not leg.path:
        return "broken", f"cost {format_cost(before)}, now has no way"
    if math.isclose(leg.cost, before, rel_tol=2e-6):  # each is exact to one part in a million
        return None
    how = f"cost {format_cost(before)}, now {format_cost(leg.cost)}"
    return ("lengthened" if leg.cost > before else "shortened"), how
