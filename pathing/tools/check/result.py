"""A check's results as JSON. Users keep these as baselines, so keys are added but never changed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict

from pathing import Cell
from pathing.formats import Level
from pathing.tools.check.model import Finding, Kind, Leg, Outcome, WorldCheck

RESULT_FORMAT = 1


def as_json(check: WorldCheck, strict: bool) -> dict[str, object]:
    return {
        "format": RESULT_FORMAT,
        "ok": check.passes(strict),
        "checked": check.counts._asdict(),
        "notes": [*check.notes, *check.accepted_notes],
        "changes": [asdict(change) for change in check.changes],
        "levels": [_level_json(outcome, strict) for outcome in check.outcomes],
    }


def _level_json(outcome: Outcome, strict: bool) -> dict[str, object]:
    level, findings = outcome.level, outcome.check.findings
    return {
        "level": str(outcome.file),
        "ok": outcome.passes(strict),
        "error": outcome.error,
        "moves": level.grid.moves if level else None,
        "walls": level.wall_rules if level else (),
        "first_tile": level.layout.first_tile if level else (0, 0),
        "reached": outcome.reached,
        "hint": outcome.check.hint,
        "routes": [_leg_json(leg) for leg in outcome.check.legs],
        "findings": [_finding_json(finding, level) for finding in findings] if level else [],
    }


def _leg_json(leg: Leg) -> dict[str, object]:
    start, goal = leg.shown
    entry: dict[str, object] = {
        "npc": leg.npc.name,
        "leg": leg.number,
        "start": start,
        "goal": goal,
        "status": leg.path.status.value,
        "cost": leg.cost if leg.path else None,
        "steps": leg.steps if leg.path else None,
        "doors_open": leg.doors_open,
    }
    return entry | ({"goal_level": leg.goal_level} if leg.goal_level else {})


def _finding_json(finding: Finding, level: Level) -> dict[str, object]:
    def shown(cells: Iterable[Cell]) -> list[Cell]:
        return [level.layout.shown(cell) for cell in cells]

    entry: dict[str, object] = {
        "severity": finding.severity,
        "kind": finding.kind.value,
        "npc": finding.npc,
        "cell": level.layout.shown(finding.cell),
        "message": finding.message,
        "npcs": finding.npcs,
    }
    nearest = finding.nearest and level.layout.shown(finding.nearest)
    match finding.kind:
        case Kind.BAD_WARP:
            entry |= {"target": finding.target, "nearest": None}
        case Kind.IN_WALL:
            entry["nearest"] = nearest
        case Kind.UNREACHABLE | Kind.TOO_NARROW | Kind.UNREACHED_WARP:
            entry |= {"open": shown(finding.open), "fences": list(map(shown, finding.fences))}
            entry |= {"nearest": nearest} if nearest else {}
        case Kind.OVER_BUDGET:
            entry["cost"] = finding.cost
        case Kind.OUT_OF_REACH:
            entry["short_by"] = finding.short_by
        case Kind.NEEDS_DOOR:
            entry["door"] = finding.door
        case Kind.CHOKEPOINT:
            entry["cells"] = shown(map(tuple, finding.area.tolist()))
        case Kind.ISLAND | Kind.TRAP:
            entry["tiles"] = len(finding.area)
    if finding.target is not None:
        entry["target"] = finding.target
    if finding.elsewhere:
        entry |= {"to_level": finding.elsewhere.level, "nearest": finding.elsewhere.nearest}
    if finding.accepted:
        entry["accepted"] = True
    return entry
