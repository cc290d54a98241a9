"""A check's results as lines of text."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from pathing import Status
from pathing.tools.check.model import Finding, Kind, Leg, Outcome, WorldCheck
from pathing.tools.terminal import count, format_cost, listing, safe

# A rough map has hundreds of one-tile islands, which would scroll the errors away.
_MOST_WARNINGS_OF_A_KIND = 20
_FEW = 5  # levels
_WIDEST_NAME = 24
_LINE_WIDTH = 100
_CHANGES = ("broken", "mended", "lengthened", "shortened")


class Listing:
    """The levels of a check as text. What many of them have in common is told once, at the end."""

    def __init__(self, check: WorldCheck) -> None:
        self._check = check
        levels: dict[tuple[Kind, str], dict[str, None]] = defaultdict(dict)
        for outcome in check.outcomes:
            for finding in outcome.check.findings:
                if finding.in_general and not finding.accepted:
                    levels[finding.kind, finding.in_general][outcome.name] = None
        self._common = {key: [*names] for key, names in levels.items() if len(names) > _FEW}
        hints = Counter(outcome.check.hint for outcome in check.outcomes)
        self._common_hints = {hint: times for hint, times in hints.items() if hint and times > _FEW}

    def level_lines(self, outcome: Outcome) -> Iterator[str]:
        """One level's heading, legs and findings, less those that the baseline accepts."""
        check = outcome.check
        own = [
            finding
            for finding in check.findings
            if not finding.accepted and (finding.kind, finding.in_general) not in self._common
        ]
        # Most maps of a world have no route and no fault, and would bury those that have.
        if check.legs or own or not (self._check.warps and len(self._check.outcomes) > 1):
            yield outcome.heading
            yield from _leg_lines(check.legs)
            yield from _finding_lines(outcome, own)
            if check.hint and check.hint not in self._common_hints:
                yield f"  hint: {check.hint}"
            yield ""

    def last_lines(self) -> Iterator[str]:
        for kind, words in sorted(self._common, key=lambda key: list(Kind).index(key[0])):
            names = self._common[kind, words]
            yield f"warning: {kind} in {count(len(names), 'level')}: {words}"
            yield from _filled(names)
            yield ""
        for hint, times in self._common_hints.items():
            yield f"hint for {count(times, 'level')}: {hint}"
        failed = [outcome.name for outcome in self._check.outcomes if outcome.check.errors]
        if failed and len(self._check.outcomes) > _FEW:  # they may have scrolled away
            yield f"The errors are in {listing(failed, 8)}."


def _leg_lines(legs: Sequence[Leg]) -> Iterator[str]:
    rows = [(safe(leg.npc.name), safe(leg.ends), leg_result(leg)) for leg in legs]
    name_width = min(max((len(row[0]) for row in rows), default=0), _WIDEST_NAME)
    ends_width = max((len(row[1]) for row in rows), default=0)
    for name, ends, result in rows:
        yield f"  {name:{name_width}}  {ends:{ends_width}}  {result}"


def _finding_lines(outcome: Outcome, in_order: Sequence[Finding]) -> Iterator[str]:
    assert outcome.level is not None
    for kind, of_a_kind in groupby(in_order, lambda finding: finding.kind):
        findings = list(of_a_kind)
        shown = findings if findings[0].severity == "error" else findings[:_MOST_WARNINGS_OF_A_KIND]
        for finding in shown:
            place = outcome.level.layout.label(finding.cell)
            yield f"  {finding.severity}: {kind} at ({place}): {finding.message}"
        if hidden := len(findings) - len(shown):
            yield f"  ... and {count(hidden, f'more {kind} warning')}, in --report and --json"


def _filled(names: Sequence[str]) -> Iterator[str]:
    """Lines that break between names only, as a name may hold spaces."""
    line = " "
    for name in [*(f"{name}," for name in names[:-1]), names[-1]]:
        if line.strip() and len(line) + len(name) >= _LINE_WIDTH:
            yield line
            line = " "
        line += f" {name}"
    yield line


def leg_ends(leg: Leg) -> str:
    return leg.ends


def leg_result(leg: Leg) -> str:
    """As in "cost 31.2, 29 steps" or "no way"."""
    if not leg.path:
        return {
            Status.START_BLOCKED: "start is blocked",
            Status.GOAL_BLOCKED: "goal is blocked",
            Status.OUT_OF_BOUNDS: "off the map",
        }.get(leg.path.status, "no way")
    result = f"cost {format_cost(leg.cost)}, {count(leg.steps, 'step')}"
    if leg.onward:
        result += f", {count(len(leg.onward), 'change')} of map"
    return result + ", with the doors open" * leg.doors_open


def tally(outcomes: Sequence[Outcome], notes: int = 0) -> str:
    """As in "1 error, 2 warnings"."""
    errors = sum(outcome.check.errors for outcome in outcomes)
    warnings = sum(outcome.check.warnings for outcome in outcomes) + notes
    return f"{count(errors, 'error')}, {count(warnings, 'warning')}"


def project_lines(check: WorldCheck) -> Iterator[str]:
    """What concerns no single map: idle rules, and the comparison with the baseline."""
    for note in check.notes:
        yield f"warning: {note}"
    if check.compared is None:
        return
    if not check.compared:
        yield "The baseline has none of these levels, so nothing was compared."
        return
    kinds = Counter[str](change.kind for change in check.changes)
    changed = [f"{count(kinds[kind], 'route')} {kind}" for kind in _CHANGES if kinds[kind]]
    yield f"Since the baseline: {', '.join(changed) or 'no route has changed'}."
    for change in sorted(check.changes, key=lambda change: _CHANGES.index(change.kind)):
        yield f"  {change.kind}: {change.message}"


def closing_lines(check: WorldCheck, strict: bool) -> list[str]:
    """What was checked, and then the verdict."""
    return [_coverage(check), _verdict(check, strict)]


def _coverage(check: WorldCheck) -> str:
    counts = check.counts
    parts = [count(counts.levels, "level")]
    for number, noun in (
        (counts.routes, "route"),
        (counts.warps, "warp"),
        (counts.targets, "target"),
    ):
        parts += [count(number, noun)] if number else []
    known = [outcome.reached for outcome in check.outcomes if outcome.reached is not None]
    line = f"Checked {listing(parts, len(parts))}."
    if check.start and len(known) > 1:
        line += f" The start leads to {sum(known):,} of the levels."
    elif check.warps and not check.start:
        line += " No start is marked, so what the player can reach was not checked."
    return line


def _verdict(check: WorldCheck, strict: bool) -> str:
    counts, passed = check.counts, check.passes(strict)
    line = f"{tally(check.outcomes, len(check.notes))} in {count(counts.levels, 'level')}"
    accepted = sum(each.check.accepted for each in check.outcomes) + len(check.accepted_notes)
    if accepted:
        line += f"; the baseline accepts {count(accepted, 'more warning')}"
    if unread := len(check.outcomes) - counts.levels:
        line += f"; {unread:,} could not be read"
    elif not passed and check.passes(strict=False):
        line += "; --strict counts warnings"
    line = f"{'Passed' if passed else 'Failed'}: {line}."
    if counts.levels and not (counts.routes or counts.targets):
        line += " No route was checked, as no NPC has a goal or a patrol."
    return line
