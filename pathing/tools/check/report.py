"""The report: one web page that needs no other file and no network."""

from __future__ import annotations

import base64
import hashlib
import html
from collections import defaultdict
from collections.abc import Iterator
from importlib import resources

from pathing.formats import Level
from pathing.tools.check.map_view import HEAT, MapView
from pathing.tools.check.model import LevelCheck, Outcome, WorldCheck
from pathing.tools.check.output import closing_lines, leg_ends, leg_result, tally
from pathing.tools.terminal import count, safe


def page(check: WorldCheck, strict: bool) -> str:
    """The whole page."""
    outcomes = check.outcomes
    sections = [section(n, each, each.level) for n, each in enumerate(outcomes, 1)]
    files = resources.files("pathing.tools.check")
    style, script = ((files / name).read_text("utf-8") for name in ("report.css", "report.js"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    # Should a name ever slip through unescaped, it still could not run or fetch anything.
    policy = (
        f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
        f"script-src 'sha256-{digest}'"
    )
    several = len(outcomes) > 1
    title = count(len(outcomes), "level") if several else outcomes[0].file.name
    passed = all(outcome.passes(strict) for outcome in outcomes)
    links = [
        f'<a href="#level-{number}" class="{"passed" if outcome.passes(strict) else "failed"}">'
        f"{_text(outcome.file.name)} <small>"
        f"{'not read' if outcome.error else tally([outcome])}</small></a>"
        for number, outcome in enumerate(outcomes, 1)
    ]
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>Level check: {_text(title)}</title>
<link rel="icon" href="data:,">
<style>{style}</style>
</head>
<body>
<header><h1>Level check</h1>
<p class="verdict {"passed" if passed else "failed"}">{closing_lines(check, strict)[-1]}</p></header>
{f"<nav>{''.join(links)}</nav>" if several else ""}
{"".join(sections)}
<script>{script}</script>
</body>
</html>
"""


def section(number: int, outcome: Outcome, level: Level | None) -> str:
    """One level's part of the page."""
    opening = f'<section id="level-{number}"><h2>{_text(outcome.file)}'
    if level is None or outcome.error:
        return f'{opening}</h2><p class="unread">{_text(outcome.error)}</p></section>\n'
    view, check = MapView(level, outcome.check), outcome.check
    how_read = outcome.heading.removeprefix(f"{level.file}: ")
    return f"""{opening} <small>{_text(how_read)}</small></h2>
<div class="level" data-view="routes">
<figure>
<div class="tools">
<label><input type="radio" name="view-{number}" value="routes" checked> Routes</label>
<label><input type="radio" name="view-{number}" value="traffic"{" disabled" * (not view.busiest)}>
Traffic</label>
<output class="cell">Drag to pan, Ctrl+wheel to zoom</output>
<button data-zoom="0.5" aria-label="Zoom in">+</button>
<button data-zoom="2" aria-label="Zoom out">&minus;</button>
<button data-zoom="fit">Whole map</button>
</div>
{view.svg()}
<figcaption>{"".join(_legend(level, check, view.busiest))}</figcaption>
</figure>
<aside>
<h3>Findings <small>{tally([outcome])}</small></h3>
{f'<p class="hint">{_text(check.hint)}</p>' if check.hint else ""}
{"".join(_findings(check)) or '<p class="hint">Nothing to fix.</p>'}
{"<h3>Routes</h3>" if check.legs else ""}
{"".join(_legs(check))}
</aside>
</div>
</section>
"""


def _text(value: object) -> str:
    return html.escape(safe(value))


def _findings(check: LevelCheck) -> Iterator[str]:
    legs_of = defaultdict(list)
    for number, leg in enumerate(check.legs, 1):
        legs_of[leg.npc.name].append(str(number))
    for number, finding in enumerate(check.findings, 1):
        legs = " ".join(leg for name in finding.npcs for leg in legs_of[name])
        x, y = finding.cell
        yield (
            f'<button class="finding {finding.severity}" aria-pressed="false" '
            f'data-finding="{number}" data-legs="{legs}"><span class="number">{number}</span>'
            f"<span><b>{finding.kind}</b> <small>{finding.severity} at ({x},{y})</small><br>"
            f"{_text(finding.message)}</span></button>\n"
        )


def _legs(check: LevelCheck) -> Iterator[str]:
    for number, leg in enumerate(check.legs, 1):
        yield (
            f'<button class="route{" failed" * (not leg.path)}" aria-pressed="false" '
            f'data-legs="{number}"><span><b>{_text(leg.npc.name)}</b> '
            f"<small>{leg_ends(leg)}</small></span><span>{leg_result(leg)}</span></button>\n"
        )


def _legend(level: Level, check: LevelCheck, busiest: int) -> Iterator[str]:
    """Only what this map shows."""
    costs = level.grid.costs
    entries = {
        "wall": True,
        "thin wall": level.grid.closed_edges,
        "dear ground": ((costs > 1) & (costs < float("inf"))).any(),
        "cheap ground": (costs < 1).any(),
        "door": level.doors,
        "portal": level.grid.links,
        "start": level.npcs,
        "goal or patrol point": check.legs,
        "route": busiest,
        "no way": not all(leg.path for leg in check.legs),
        "error": check.errors,
        "warning": check.warnings,
    }
    for label, shown in entries.items():
        if shown:
            yield f'<span class="key-{label.split()[0]}"><i></i>{label}</span>'
    ramp = ", ".join(f"rgb{colour}" for colour in (HEAT if busiest > 1 else HEAT[:1] * 2))
    yield (
        f'<span class="key-heat">NPCs crossing a tile: {"1" * (busiest > 1)}'
        f'<i style="background: linear-gradient(to right, {ramp})"></i>{busiest:,}</span>'
    )
