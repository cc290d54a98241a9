"""Names, explanations and read-outs, in a designer's words."""

from __future__ import annotations

import math
import os

from pathing import Cell, Path, Status, finder
from pathing.formats import Npc
from pathing.tools.check import Outcome
from pathing.tools.lab.analysis import Pane
from pathing.tools.lab.probe import Trip
from pathing.tools.lab.searches import Setup, Study
from pathing.tools.lab.sketch import Ground
from pathing.tools.lab.solid import SolidWalk
from pathing.tools.lab.state import Lab
from pathing.tools.terminal import count

ALGORITHMS = {name: (name, "") for name in finder.ALGORITHMS} | {
    "astar": ("A*", "Finds the cheapest route, steered by a guess at the cost still to go."),
    "dijkstra": ("Dijkstra", "Finds the cheapest route by spreading evenly, with no guess."),
    "bfs": ("Breadth-first", "Finds the fewest steps, whatever they cost."),
    "greedy": ("Greedy best-first", "Heads straight for the goal. Quick, but often not cheapest."),
    "fringe": ("Fringe Search", "Like A*, but sweeps the edge of the search and never sorts it."),
    "jps": ("Jump search", "Leaps across open ground. Needs 8-way moves and one cost everywhere."),
    "rsr": ("Rectangles (RSR)", "Skips the inside of empty rectangles of even ground."),
    "skip-links": ("Skip links", "A* with shortcuts that were worked out beforehand."),
    "theta": ("Theta* (any angle)", "Walks in straight lines at any angle, not tile by tile."),
}
HEURISTICS = {
    None: ("Fits the moves", "The plain distance under this move rule. Never too high."),
    "zero": ("Zero", "No guess at all, which turns A* into Dijkstra."),
    "manhattan": ("Manhattan", "Columns plus rows. Too high where diagonal steps are allowed."),
    "octile": ("Octile", "The distance in straight and diagonal steps."),
    "chebyshev": ("Chebyshev", "The greater of columns and rows, as a chess king counts."),
    "euclidean": ("Euclidean", "The distance as the crow flies."),
    "hex": ("Hex", "The number of steps between two hexes. For hex maps only."),
    "waypoints": (
        "Waypoints",
        "Knows about walls from the distances to waypoints. Never too high.",
    ),
    "via-waypoints": ("Via waypoints", "Guesses a trip through the nearest waypoints."),
    "via-waypoint-pairs": ("Via waypoint pairs", "Guesses the best trip through nearby waypoints."),
    "coarse-grid": ("Coarse grid", "Guesses from a rough map of chunks. May be too high."),
}
TIE_BREAKS = {
    "low-h": ("Nearer the goal", "Of equally good tiles, take the one with the lower guess."),
    "scale": ("Nudge the guess", "Raise every guess a little. The route may cost a little more."),
    "hash": ("By coordinates", "A fixed but scattered order, from a hash of the coordinates."),
    "cross": ("Straightest", "Prefer tiles near the line from start to goal."),
    "newest": ("Newest first", "Prefer the tile that was found last."),
    "none": ("None", "No preference: take them in the order they were found."),
}
MOVES = {
    "square4": ("4 ways", "Straight steps only."),
    "square8": ("8 ways", "Diagonal steps too, but never across the corner of a wall."),
    "square8-cut": ("8 ways, cut corners", "A diagonal step may brush past one wall."),
    "square8-squeeze": ("8 ways, squeeze", "A diagonal step may pass between two walls."),
    "hex-odd-r": ("Hex, odd rows", "Hexes, with odd rows shifted right."),
    "hex-even-r": ("Hex, even rows", "Hexes, with even rows shifted right."),
    "hex-odd-q": ("Hex, odd columns", "Hexes, with odd columns shifted down."),
    "hex-even-q": ("Hex, even columns", "Hexes, with even columns shifted down."),
}
WEIGHTS = {
    0.0: "Ignore the guess, as Dijkstra does.",
    0.5: "Half trust the guess: still the cheapest route, but more tiles.",
    1.0: "Take the guess as it is.",
    **{
        weight: f"Fewer tiles, for a route that costs at most {weight:g} times the cheapest."
        for weight in (1.1, 1.25, 1.5, 2.0, 3.0, 5.0, 10.0)
    },
}
FAILURES = {
    Status.PENDING: "Searching…",
    Status.UNREACHABLE: "No way through",
    Status.START_BLOCKED: "The start is blocked",
    Status.GOAL_BLOCKED: "The goal is blocked",
    Status.OUT_OF_BOUNDS: "Off the map",
}
NO_ROOM = {Status.START_BLOCKED: "No room at the start", Status.GOAL_BLOCKED: "No room at the goal"}


def number(value: float) -> str:
    return f"{value:,.{0 if value >= 1000 else 2 if value >= 0.1 else 4}f}".removesuffix(".00")


def short(value: float) -> str:
    text = number(value)
    return text.rstrip("0").rstrip(".") if "." in text else text


def ground_name(ground: Ground) -> str:
    name = (ground.terrain or "").capitalize()
    if math.isinf(ground.cost):
        return f"{name} (wall)" if name else "Wall"
    return f"{name or 'Ground'}, cost {short(ground.cost)}"


def trip_name(trip: Trip) -> str:
    size = f"{trip.size}\u00d7{trip.size}"
    if not trip.name:
        return f"Any walker, {size}"
    return trip.name + f", leg {trip.leg}" * bool(trip.leg) + f" ({size})" * (trip.size > 1)


def setup_name(setup: Setup, other: Setup) -> str:
    """The algorithm, and whatever else is unusual or sets it apart from the other set-up."""
    parts = [ALGORITHMS[setup.algorithm][0]]
    if setup.guesses and setup.heuristic:
        parts.append(HEURISTICS[setup.heuristic][0])
    if setup.guesses and setup.weight != 1:
        parts.append(f"weight {setup.weight:g}")
    if setup.tie_break != "low-h":
        parts.append(TIE_BREAKS[setup.tie_break][0].lower())
    if setup.moves != other.moves:
        parts.append(MOVES[setup.moves][0])
    return ", ".join(parts + ["even costs"] * setup.flat)


def level_facts(lab: Lab) -> str:
    level = lab.sketch.level
    facts = "{}\u00d7{} tiles".format(*level.size)
    facts += f", {level.project.file.name}" if level.project else ""
    return facts + f", walls from {', '.join(level.wall_rules)}" * bool(level.wall_rules)


def map_verdict(outcome: Outcome) -> str:
    check = outcome.check
    if outcome.error or not (check.errors or check.warnings):
        return "not read" if outcome.error else ""
    return count(check.errors, "error") if check.errors else count(check.warnings, "warning")


def message(lab: Lab) -> tuple[str, bool]:
    """What the user most needs to be told now, and whether it is an error."""
    if lab.notice:
        return lab.notice, False
    if lab.watch and lab.watch.error:
        error = lab.watch.error.removeprefix(f"{lab.sketch.level.file.parent}{os.sep}")
        return f"Showing the last level that loaded. {error}", True
    if lab.maps and lab.maps.error:
        return lab.maps.error, True
    for pane in lab.answer.panes if lab.answer else ():
        if pane.study.refusal:
            return refusal(pane.study), True
    return "", False


def refusal(study: Study) -> str:
    """The library's reason, less its advice to programmers."""
    setup, reason = study.setup, study.refusal.partition(": ")[2].removesuffix(". Use astar")
    if "hex heuristic" in study.refusal:
        return "The Hex heuristic is for hex maps. Choose another heuristic."
    reason = reason.replace("closed edges or links", "fences or portals")
    reason = reason.replace(f"{setup.moves}, not square8", "not the plain 8 ways")
    advice = "Set Costs to All the same to try it." if "uniform" in reason else "Try A* instead."
    return f"{ALGORITHMS[setup.algorithm][0]} cannot run here: {reason or study.refusal}. {advice}"


def shown_path(lab: Lab, index: int) -> Path | None:
    pane = lab.pane(index)
    if lab.shows_live_route:
        return lab.probe.route.path
    return pane.study.path if pane else None


def verdict(lab: Lab, index: int) -> tuple[str, bool]:
    """A few words on a pane's route, and whether they are bad news."""
    pane, path = lab.pane(index), shown_path(lab, index)
    if path is None and pane and not lab.searching:
        return "Cannot run here", True
    if path is None or (lab.probe.route.pending if lab.shows_live_route else lab.searching):
        return FAILURES[Status.PENDING], False
    if path.status is Status.UNREACHABLE and lab.review.way_through_doors(lab.trip):
        return "No way until a door is opened", True
    if path.status is Status.UNREACHABLE and lab.review.goes_by_other_maps(lab.trip):
        return "The way leads through another map", False
    if path.status in NO_ROOM and lab.trip.size > 1:
        return NO_ROOM[path.status], True
    if path.status in FAILURES:
        return FAILURES[path.status], True
    return ("Cheapest route" if path.exact else "May not be cheapest"), not path.exact


def figures(lab: Lab, index: int) -> list[tuple[str, str]]:
    """(label, value) for the strip above a pane."""
    pane, path = lab.pane(index), shown_path(lab, index)
    searched = pane.study.path if pane else None
    rows = [
        ("Cost", short(path.cost) if path else "-"),
        ("Tiles expanded", "-" if searched is None else f"{searched.expanded:,}"),
        ("Time", f"{pane.study.milliseconds:.2f} ms" if pane and searched is not None else "-"),
    ]
    if not lab.comparing:
        rows.insert(1, ("Steps", f"{len(path.cells) - 1:,}" if path else "-"))
    return rows


def repair_figures(lab: Lab) -> tuple[str, str] | None:
    """Tiles that the last repair touched, and tiles that a fresh search expands."""
    if lab.probe.touched is None:
        return None
    fresh = "…" if lab.searching or not lab.answer else f"{lab.answer.fresh_count:,}"
    return f"{len(lab.probe.touched):,}", fresh


def walk_button(lab: Lab) -> str:
    """On a large map, NPCs set off one by one as their first routes are found."""
    if lab.crowd is None:
        return "►  Watch all NPCs walk"
    waiting = sum(each.route.path.status is Status.PENDING for each in lab.crowd.strollers)
    return f"■  Stop ({waiting:,} still searching)" if waiting else "■  Stop walking"


def playback_position(lab: Lab) -> str:
    return f"{lab.playback.shown:,} of {count(lab.playback.length, 'tile')}"


def place_name(lab: Lab, cell: Cell) -> str:
    return "{}, {}".format(*lab.sketch.layout.shown(cell))


def queue_figures(crowd: SolidWalk) -> list[tuple[str, str]]:
    figures = [("Waiting now", len(crowd.waiting)), ("Steps waited", crowd.waits.total())]
    figures += [("No room to start", len(crowd.crowded_out))] * bool(crowd.crowded_out)
    return [(label, f"{figure:,}") for label, figure in figures]


def side_view_results(lab: Lab) -> tuple[tuple[str, bool], list[tuple[str, str]]]:
    """As `verdict` and `figures`, for the player of a platformer."""
    side = lab.review.result.side_view if lab.review.result else None
    if side is None:
        return ("Checking…" if lab.review.busy else "Not checked", False), []
    missed = sum(not target.is_reached for target in side.targets)
    figures = [
        (label, f"{sum(each.is_reached for each in things):,} of {len(things):,}")
        for label, things in (("Targets in reach", side.targets), ("Ledges in reach", side.ledges))
    ]
    figures.append(("Jumps and drops", f"{sum(arc.is_reached for arc in side.arcs):,}"))
    if missed or any(ledge.is_trap for ledge in side.ledges):
        return (f"{missed:,} out of reach" if missed else "Can get trapped", True), figures
    return ("All in reach" if side.targets else "", False), figures


def tile_facts(lab: Lab, cell: Cell, index: int, npc: Npc | None) -> list[str]:
    sketch, (x, y) = lab.sketch, cell
    tile = sketch.layout.tile_of(cell)
    in_tiled = " (in Tiled {}, {})".format(*tile) * (tile != sketch.layout.shown(cell))
    facts = [f"Tile {place_name(lab, cell)}{in_tiled}"]
    if npc:
        facts.append(npc.name)
    if warp := lab.warp_at(cell):
        state = {"fine": "", "broken": "broken ", "unreached": "unreached "}[warp.state]
        facts.append(f"{state}warp to {warp.to_level or 'nowhere'}")
    if isinstance(lab.crowd, SolidWalk) and lab.crowd.waits[cell]:
        facts.append(f"NPCs waited {count(lab.crowd.waits[cell], 'step')} here")
    if door := sketch.doors.get(cell):
        facts.append(f"{door.name}: {'open' if sketch.is_open(door) else 'shut'} door")
    else:
        facts.append(ground_name(sketch.grounds[int(sketch.tiles[y, x])]))
    if lab.trip.walker:
        paid = float(sketch.prices(lab.trip.walker)[y, x])
        if paid != sketch.grid.cost(cell):
            who = lab.trip.name or "this walker"
            facts.append(
                f"{who} cannot stand here" if math.isinf(paid) else f"{who} pays {short(paid)}"
            )
    if (pane := lab.pane(index)) and not lab.playback.playing:
        facts += search_facts(pane, cell)
    facts += [
        f"portal to {place_name(lab, each.to)}"
        for each in sketch.level.portals
        if each.cell == cell
    ]
    return facts + ["waypoint"] * (cell in sketch.waypoints)


def search_facts(pane: Pane, cell: Cell) -> list[str]:
    facts, place, trace, layer = [], cell[::-1], pane.trace, pane.layer
    if layer.quantity and layer.numbers is not None and math.isfinite(layer.numbers[place]):
        facts.append(f"{layer.quantity} {short(layer.numbers[place])}")
    if trace is not None and math.isfinite(trace.g[place]):
        facts.append("   ".join(f"{name} {short(getattr(trace, name)[place])}" for name in "ghf"))
        state = "open" if trace.open[place] else "closed"
        facts.append(f"{state}, {count(int(trace.visits[place]), 'visit')}")
    return facts
