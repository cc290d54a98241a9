"""The page: the verdict, the world, and then each level, with the worst first."""

from __future__ import annotations

import base64
import hashlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from importlib import resources

from pathing.formats import Level
from pathing.tools.art import draw_art
from pathing.tools.check.crossings import crossings
from pathing.tools.check.model import LevelCheck, Outcome, WarpCheck, WorldCheck
from pathing.tools.check.output import closing_lines, leg_result, tally
from pathing.tools.check.report.map_view import MapView
from pathing.tools.check.report.markup import ZOOM_BUTTONS, legend, text
from pathing.tools.check.report.world_view import WorldView, verdict
from pathing.tools.check.triage import worst_first
from pathing.tools.picture import HEAT
from pathing.tools.terminal import count

_ALL_ART = 40_000_000  # pixels, shared among the maps
_MOST_UNFOLDED = 12  # levels; of more, only those that fail start open
_ADVICE = '<output class="cell">Drag to pan, Ctrl+wheel to zoom</output>'


def page(check: WorldCheck, strict: bool) -> str:
    files = resources.files("pathing.tools.check.report")
    style, script = ((files / name).read_text("utf-8") for name in ("page.css", "page.js"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    # Should a name ever slip through unescaped, it still could not run or fetch anything.
    policy = (
        f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
        f"script-src 'sha256-{digest}'"
    )
    outcomes = worst_first(check.outcomes)
    numbers = {outcome.name: number for number, outcome in enumerate(outcomes, 1)}
    ways = crossings(check)
    longest = min(max(int((_ALL_ART / max(len(outcomes), 1)) ** 0.5), 400), 2048)
    art = partial(draw_art, longest=longest, shared={})
    views = {
        each.name: MapView(each.level, each, ways[each.name], numbers, art)
        for each in outcomes
        if each.level is not None and not each.error
    }
    title = outcomes[0].file.name if len(outcomes) == 1 else count(len(outcomes), "level")
    sections = [
        _section(
            each,
            views.get(each.name),
            numbers,
            is_open=len(outcomes) <= _MOST_UNFOLDED or not each.passes(strict),
        )
        for each in outcomes
    ]
    *counts, result = closing_lines(check, strict)
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>Level check: {text(title)}</title>
<link rel="icon" href="data:,">
<style>{style}</style>
</head>
<body>
<header><h1>Level check</h1>
<p class="verdict {"passed" if check.passes(strict) else "failed"}">{text(result)}</p>
<small>{text(" ".join(counts))}</small></header>
{_world(check, outcomes, WorldView(check, views, numbers), strict) if outcomes[1:] else ""}
{"".join(f'<p class="note">{text(note)}</p>' for note in check.notes)}
{_changes(check, numbers)}
{"".join(sections)}
<script>{script}</script>
</body>
</html>
"""


def _world(check: WorldCheck, outcomes: Sequence[Outcome], view: WorldView, strict: bool) -> str:
    links = []
    for number, outcome in enumerate(outcomes, 1):
        problem = outcome.error or next((f.message for f in outcome.check.findings), "")
        links.append(
            f'<a href="#level-{number}" data-go="{number}" class="{_state(outcome, strict)}">'
            f"<b>{text(outcome.name)}</b> <small>{verdict(outcome)}</small>"
            f"{'' if outcome.passes(strict=True) else f'<p>{text(problem)}</p>'}</a>\n"
        )
    failing = sum(not outcome.passes(strict) for outcome in outcomes)
    return f"""<section id="world"><div class="level world">
<figure>
<div class="tools"><span>Click a map to go to its findings</span>
{_ADVICE}{ZOOM_BUTTONS}<button data-zoom="fit">Whole world</button></div>
{view.svg()}
<figcaption>{view.legend()}</figcaption>
</figure>
<aside><h3>Maps <small>{failing:,} of {len(outcomes):,} failing</small></h3>
<nav>{"".join(links)}</nav></aside>
</div></section>
"""


def _state(outcome: Outcome, strict: bool) -> str:
    if not outcome.passes(strict):
        return "failed"
    return "passed" if outcome.passes(strict=True) else "warned"


def _changes(check: WorldCheck, numbers: Mapping[str, int]) -> str:
    rows = [
        f'<li class="{change.kind}"><b>{change.kind}</b> '
        f'<a href="#level-{numbers.get(change.level, "")}">{text(change.message)}</a></li>'
        for change in check.changes
    ]
    if check.compared is None:
        return ""
    nothing = "No route has changed." if check.compared else "It has none of these levels."
    listed = "".join(rows) or f"<li>{nothing}</li>"
    return f'<h2>Since the baseline</h2><ul class="changes">{listed}</ul>'


def _section(
    outcome: Outcome, view: MapView | None, numbers: Mapping[str, int], is_open: bool
) -> str:
    number, check = numbers[outcome.name], outcome.check
    opening = (
        f'<details id="level-{number}"{" open" * is_open}>'
        f'<summary class="{_state(outcome, strict=False)}"><h2>{text(outcome.name)}'
    )
    if view is None:
        return f'{opening}</h2></summary><p class="unread">{text(outcome.error)}</p></details>\n'
    level = view.level
    how_read = outcome.heading.removeprefix(f"{level.file}: ")
    art = '<label><input type="checkbox" name="art" checked> Art</label>' * view.has_art
    return f"""{opening} <small>{text(how_read)}</small></h2></summary>
<div class="level{" art" * view.has_art}" data-view="routes">
<figure>
<div class="tools">
<label><input type="radio" name="view-{number}" value="routes" checked> Routes</label>
<label><input type="radio" name="view-{number}" value="traffic"{" disabled" * (not view.busiest)}>
Traffic</label>{art}
{_ADVICE}{ZOOM_BUTTONS}<button data-zoom="fit">Whole map</button>
{'<a href="#world">World</a>' * (len(numbers) > 1)}
</div>
{view.svg()}
<figcaption>{_legend(level, check, view)}</figcaption>
</figure>
<aside>
<h3>Findings <small>{tally([outcome])}</small></h3>
{f'<p class="hint">{text(check.hint)}</p>' if check.hint else ""}
{"".join(_findings(level, check)) or '<p class="hint">Nothing to fix.</p>'}
{"<h3>Routes</h3>" if check.legs else ""}
{"".join(_legs(level, check))}
{"<h3>Warps</h3>" if view.warps else ""}
{"".join(_warp(level, warp, numbers) for warp in view.warps)}
</aside>
</div>
</details>
"""


def _findings(level: Level, check: LevelCheck) -> Iterator[str]:
    legs_of = defaultdict(list)
    for number, leg in enumerate(check.legs, 1):
        legs_of[leg.npc.name].append(str(number))
    for number, finding in enumerate(check.findings, 1):
        legs = " ".join(leg for name in finding.npcs for leg in legs_of[name])
        what = "accepted " * finding.accepted + finding.severity
        yield (
            f'<button class="finding {what}" aria-pressed="false" data-finding="{number}" '
            f'data-legs="{legs}"><span class="number">{number}</span><span><b>{finding.kind}</b> '
            f"<small>{what} at ({level.layout.label(finding.cell)})</small><br>"
            f"{text(finding.message)}</span></button>\n"
        )


def _legs(level: Level, check: LevelCheck) -> Iterator[str]:
    for number, leg in enumerate(check.legs, 1):
        yield (
            f'<button class="route{" failed" * (not leg.path)}" aria-pressed="false" '
            f'data-legs="{number}"><span><b>{text(leg.npc.name)}</b> '
            f"<small>{text(leg.ends)}</small></span><span>{leg_result(leg)}</span></button>\n"
        )


def _warp(level: Level, warp: WarpCheck, numbers: Mapping[str, int]) -> str:
    target = text(warp.to_level or "nowhere")
    if warp.to_level is not None and warp.to_level in numbers:
        target = f'<a href="#level-{numbers[warp.to_level]}">{target}</a>'
    state = {"fine": "", "broken": "broken, ", "unreached": "out of reach, "}[warp.state]
    return (
        f'<p class="exit {warp.state}"><span>{text(warp.name)} '
        f"<small>({level.layout.label(warp.cell)})</small></span>"
        f"<span>{state}to {target}</span></p>"
    )


def _legend(level: Level, check: LevelCheck, view: MapView) -> str:
    """Only what this map shows."""
    costs, busiest, side = level.grid.costs, view.busiest, check.side_view
    entries: dict[str, object] = {
        "wall": True,
        "thin wall": level.grid.closed_edges,
        "dear ground": ((costs > 1) & (costs < float("inf"))).any(),
        "cheap ground": (costs < 1).any(),
        "door": level.doors,
        "portal": level.grid.links,
        "warp": view.warps,
        "arrival": view.arrivals,
        "bad landing": view.bad_landings,
        "start of play": view.starts,
        "start": level.npcs,
        "goal or patrol point": check.legs,
        "route": busiest,
        "no way": not all(leg.path for leg in check.legs),
        "in reach": side,
        "out of reach": side and not all(ledge.is_reached for ledge in side.ledges),
        "trap": side and any(ledge.is_trap for ledge in side.ledges),
        "jump or drop": side and side.arcs,
        "target": side and side.targets,
        "error": check.errors,
        "warning": check.warnings,
    }
    ramp = ", ".join(f"rgb{colour}" for colour in (HEAT if busiest > 1 else HEAT[:1] * 2))
    return legend(entries) + (
        f'<span data-key="heat">NPCs crossing a tile: {"1" * (busiest > 1)}'
        f'<i style="background: linear-gradient(to right, {ramp})"></i>{busiest:,}</span>'
    )
