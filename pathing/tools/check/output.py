"""A check's results as lines of text and as JSON."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from pathing import Status
from pathing.tools.check.model import Finding, Kind, Leg, WorldCheck
from pathing.tools.check.model import Outcome as Outcome
from pathing.tools.terminal import count, format_cost, safe

# A rough map has hundreds of one-tile islands, which would scroll the errors away.
_MOST_WARNINGS_OF_A_KIND = 20
_WIDEST_NAME = 24


def level_lines(outcome: Outcome) -> Iterator[str]:
    """One level's heading, legs and findings."""
    yield outcome.heading
    check = outcome.check
    rows = [(safe(leg.npc.name), leg_ends(leg), leg_result(leg)) for leg in check.legs]
    name_width = min(max((len(row[0]) for row in rows), default=0), _WIDEST_NAME)
    ends_width = max((len(row[1]) for row in rows), default=0)
    for name, ends, result in rows:
        yield f"  {name:{name_width}}  {ends:{ends_width}}  {result}"
    for kind, of_a_kind in groupby(check.findings, lambda finding: finding.kind):
        findings = list(of_a_kind)
        shown = findings if findings[0].severity == "error" else findings[:_MOST_WARNINGS_OF_A_KIND]
        for finding in shown:
            x, y = finding.cell
            yield f"  {finding.severity}: {kind} at ({x},{y}): {finding.message}"
        if hidden := len(findings) - len(shown):
            yield f"  ... and {count(hidden, f'more {kind} warning')}, in --report and --json"
    if check.hint:
        yield f"  hint: {check.hint}"


def leg_ends(leg: Leg) -> str:
    """As in "(1,2) to (30,4)"."""
    return "({},{}) to ({},{})".format(*leg.start, *leg.goal)


def leg_result(leg: Leg) -> str:
    """As in "cost 31.2, 29 steps" or "no way"."""
    if not leg.path:
        return {
            Status.START_BLOCKED: "start is blocked",
            Status.GOAL_BLOCKED: "goal is blocked",
            Status.OUT_OF_BOUNDS: "off the map",
        }.get(leg.path.status, "no way")
    result = f"cost {format_cost(leg.path.cost)}, {count(len(leg.path.cells) - 1, 'step')}"
    return result + ", with the doors open" * leg.doors_open


def tally(outcomes: Sequence[Outcome]) -> str:
    """As in "1 error, 2 warnings"."""
    errors = sum(outcome.check.errors for outcome in outcomes)
    warnings = sum(outcome.check.warnings for outcome in outcomes)
    return f"{count(errors, 'error')}, {count(warnings, 'warning')}"


def closing_lines(check: WorldCheck, strict: bool) -> list[str]:
    """What was checked, and then the verdict."""
    return [summary(check.outcomes, strict)]


def summary(outcomes: Sequence[Outcome], strict: bool) -> str:
    """The last line: passed or failed, and why."""
    unread = sum(outcome.error is not None for outcome in outcomes)
    passed = all(outcome.passes(strict) for outcome in outcomes)
    line = f"{tally(outcomes)} in {count(len(outcomes) - unread, 'level')}"
    if unread:
        line += f"; {unread:,} could not be read"
    elif not passed and all(outcome.passes(strict=False) for outcome in outcomes):
        line += "; --strict counts warnings"
    return f"{'Passed' if passed else 'Failed'}: {line}."


def as_json(outcome: Outcome, strict: bool) -> dict[str, object]:
    """One entry of the JSON list `levels`."""
    level = outcome.level
    return {
        "level": str(outcome.file),
        "ok": outcome.passes(strict),
        "error": outcome.error,
        "moves": level.grid.moves if level else None,
        "walls": level.wall_rules if level else (),
        "first_tile": level.layout.first_tile if level else (0, 0),
        "hint": outcome.check.hint,
        "routes": [_leg_json(leg) for leg in outcome.check.legs],
        "findings": [_finding_json(finding) for finding in outcome.check.findings],
    }


def _leg_json(leg: Leg) -> dict[str, object]:
    return {
        "npc": leg.npc.name,
        "leg": leg.number,
        "start": leg.start,
        "goal": leg.goal,
        "status": leg.path.status.value,
        "cost": leg.path.cost if leg.path else None,
        "steps": len(leg.path.cells) - 1 if leg.path else None,
        "doors_open": leg.doors_open,
    }


def _finding_json(finding: Finding) -> dict[str, object]:
    entry: dict[str, object] = {
        "severity": finding.severity,
        "kind": finding.kind.value,
        "npc": finding.npc,
        "cell": finding.cell,
        "message": finding.message,
        "npcs": finding.npcs,
    }
    match finding.kind:
        case Kind.IN_WALL:
            entry["nearest"] = finding.nearest
        case Kind.UNREACHABLE | Kind.TOO_NARROW:
            entry |= {"open": finding.open, "fences": finding.fences}
        case Kind.OVER_BUDGET:
            entry["cost"] = finding.cost
        case Kind.NEEDS_DOOR:
            entry["door"] = finding.door
        case Kind.CHOKEPOINT:
            entry["cells"] = finding.area.tolist()
        case Kind.ISLAND:
            entry["tiles"] = len(finding.area)
    return entry
