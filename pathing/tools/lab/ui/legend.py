"""What the overlay means, and what every colour and mark on the map stands for."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pathing.tools.lab import colours, wording
from pathing.tools.lab.overlays import ROUTE, Key, mask_of
from pathing.tools.lab.sketch import SOLID
from pathing.tools.lab.solid import SolidWalk
from pathing.tools.lab.state import QUICK_TILES, Lab
from pathing.tools.lab.ui import marks, theme
from pathing.tools.lab.ui.canvas import Canvas, measure, wrap
from pathing.tools.lab.ui.map_view import Scenery
from pathing.tools.lab.ui.pen import Shape, Style
from pathing.tools.lab.ui.widgets import Readout
from pathing.tools.picture import GROUND, PAPER, WALL, Colour

ROW = 20
MOST_GROUNDS = 12
SIDE_VIEW = "Where the player can get to. Point above a ledge to see its jumps."


class Entry(NamedTuple):
    """`kind` is "tile", "hatch", "frame", "arrow", "line", "dashes", "outline" or "dot"."""

    label: str
    kind: str
    style: Style


class Contents(NamedTuple):
    lines: list[str]
    remarks: list[str]
    span: tuple[float, float] | None
    overlay: list[Entry]
    map: list[Entry]


class Legend(Readout):
    def __init__(self, lab: Lab, scenery: Scenery) -> None:
        super().__init__()
        self._lab, self._scenery = lab, scenery
        self._grounds: tuple[object, list[Entry]] = None, []

    def look(self) -> Contents:
        return self._contents(self.width)

    def _contents(self, width: float) -> Contents:
        lab, answer = self._lab, self._lab.answer
        overlay = answer.query.overlay if answer else lab.overlay
        layers = [pane.layer for pane in answer.panes] if answer else []
        remarks = [layer.remark for layer in layers]
        if len(set(remarks)) > 1:
            remarks = [f"{side}: {text}" for side, text in zip("AB", remarks, strict=True) if text]
        if any(each.graph and not marks.is_legible(each.graph, lab.camera) for each in layers):
            remarks.append("Zoom in to see how they are joined.")
        if overlay is not lab.overlay:
            remarks = [f"Working out: {lab.overlay.name}…"]
        keys = dict.fromkeys(key for layer in layers for key in layer.keys)
        return Contents(
            wrap(SIDE_VIEW if lab.shows_side_view else overlay.meaning, width),
            [line for text in dict.fromkeys(remarks) for line in wrap(text, width)],
            next((layer.span for layer in layers if layer.span), None),
            self._walk_entries() or [entry_for(key) for key in keys],
            self._map_entries(),
        )

    def needed_height(self, width: float) -> float:
        lines, remarks, span, overlay, on_map = self._contents(width)
        rows = self._flow(overlay, width)[1] + self._flow(on_map, width)[1] + bool(span)
        return len(lines + remarks) * theme.LINE + rows * ROW + 18

    def paint(self, canvas: Canvas) -> None:
        lines, remarks, span, overlay, on_map = self.look()
        y = canvas.lines(remarks, 0, canvas.lines(lines, 0, 0), theme.TEXT) + 4
        if span:
            low, high = (wording.short(round(end, 1)) for end in span)
            left = canvas.text(low, 0, y + ROW / 2) + 8
            width = (
                self.width - canvas.text(high, self.width, y + ROW / 2, align="right") - 8 - left
            )
            for x in range(0, int(width), 4):
                canvas.box(left + x, y + 4, 5, 12, colours.scale_colour(x / width), 0.5)
            y += ROW
        y = self._paint_entries(canvas, overlay, y)
        canvas.box(0, y + 6, self.width, 1, theme.RAISED)
        self._paint_entries(canvas, on_map, y + 13)

    def _flow(self, entries: list[Entry], width: float) -> tuple[list[tuple[float, int]], int]:
        """Each entry's x and row, in two columns, and the number of rows."""
        places, slot, half = [], 0, width // 2
        for entry in entries:
            wide = measure(entry.label, theme.SMALL) > half - 26
            slot += wide and slot % 2
            places.append((half * (slot % 2), slot // 2))
            slot += 1 + wide
        return places, (slot + 1) // 2

    def _paint_entries(self, canvas: Canvas, entries: list[Entry], top: float) -> float:
        places, rows = self._flow(entries, self.width)
        for entry, (x, row) in zip(entries, places, strict=True):
            middle = top + (row + 0.5) * ROW
            paint_swatch(canvas, entry, x + 8, middle)
            canvas.text(entry.label, x + 23, middle, size=theme.SMALL)
        return top + rows * ROW

    def _walk_entries(self) -> list[Entry]:
        """What takes the place of the repairs: a platformer's moves, or a solid crowd's queues."""
        lab = self._lab
        if lab.shows_side_view:
            return [
                *(Entry(name, "line", style) for name, style in marks.LEDGES.items()),
                Entry("Jump or drop", "line", marks.ARC._replace(opacity=1, least=1)),
                Entry("Target", "dot", marks.TARGET),
                Entry("Missed", "dot", marks.MISSED_TARGET),
            ]
        if isinstance(lab.crowd, SolidWalk) and lab.overlay is ROUTE:
            shades = zip(marks.QUEUE_STEPS, marks.QUEUES, strict=True)
            return [Entry(f"Waited {steps}+", "tile", flat(s.colour)) for steps, s in shades]
        return []

    def _map_entries(self) -> list[Entry]:
        lab, sketch = self._lab, self._lab.sketch
        pane = lab.pane(0)
        on_art = self._scenery.shows_art
        is_open = {sketch.is_open(door) for door in sketch.level.doors if not on_art}
        fading = lab.overlay is not ROUTE and lab.probe.touched
        crossings = lab.review.crossings
        warps = {warp.state for warp in crossings.warps}
        shown = (
            ("Start", "dot", marks.START, not lab.shows_side_view),
            ("Goal", "dot", marks.GOAL, not lab.shows_side_view),
            ("Route", "line", marks.ROUTE, not lab.shows_side_view),
            ("Via shut doors", "dashes", marks.ROUTE, lab.review.way_through_doors(lab.trip)),
            ("NPC", "dot", marks.NPC, sketch.npcs or lab.crowd),
            ("NPC's route", "line", marks.NPC_ROUTE, lab.crowd),
            ("NPC with no way", "dot", marks.STUCK, lab.crowd and lab.crowd.stuck),
            ("Waiting", "dot", marks.WAITING, isinstance(lab.crowd, SolidWalk)),
            ("Being expanded", "dot", marks.CURRENT, pane and lab.playback.step is not None),
            ("Repair (flashes)", "tile", flat(colours.TOUCHED), fading),
            ("Waypoint", "dot", marks.WAYPOINT, sketch.waypoints),
            ("Door; hatched if shut", "frame", flat(GROUND), on_art and sketch.doors),
            ("Open door", "frame", flat(GROUND), True in is_open),
            ("Shut door", "frame", flat(WALL), False in is_open),
            ("Portal", "dashes", marks.PORTAL, sketch.level.portals),
            ("Warp", "outline", marks.WARPS["fine"], "fine" in warps),
            ("Broken warp", "outline", marks.WARPS["broken"], "broken" in warps),
            ("Warp cut off", "outline", marks.WARPS["unreached"], "unreached" in warps),
            ("Arrival", "dot", marks.ARRIVAL, lab.review.arrivals),
            ("Bad landing", "dot", marks.BAD_LANDING, crossings.bad_landings),
            ("Start of play", "dot", marks.PLAY_START, crossings.starts),
            ("Error", "dot", marks.FAULT, lab.review.result and lab.review.result.errors),
            ("Fence", "line", marks.FENCE, sketch.has_fences),
        )
        return [Entry(*row[:3]) for row in shown if row[3]] + self._ground_entries()

    def _ground_entries(self) -> list[Entry]:
        """Over art, only walls and painted tiles have a colour."""
        sketch, on_art = self._lab.sketch, self._scenery.shows_art
        waits = self._lab.dragging and sketch.tiles.size > QUICK_TILES
        if self._grounds[0] != (sketch.version, on_art) and not waits:
            coloured = sketch.painted if on_art else np.ones(sketch.tiles.shape, bool)
            counts = np.bincount(sketch.tiles[coloured & ~mask_of([*sketch.doors], coloured.shape)])
            used = [sketch.grounds[i] for i in np.argsort(-counts, kind="stable") if counts[i]]
            grounds = sorted(used[:MOST_GROUNDS], key=lambda each: (each != SOLID, each.cost))
            entries = [Entry("Wall", "hatch", flat(colours.INK))] if on_art else []
            for ground in grounds:
                name = "Painted wall" if on_art and ground == SOLID else wording.ground_name(ground)
                entries.append(Entry(name, "tile", flat(colours.ground_colour(ground))))
            if rest := used[MOST_GROUNDS:]:
                label = f"{len(rest):,} more: point at a tile to see its kind"
                entries.append(Entry(label, "tile", flat(colours.ground_colour(rest[0]))))
            self._grounds = (sketch.version, on_art), entries
        return self._grounds[1]


def flat(colour: Colour) -> Style:
    return Style(colour, 1)


def entry_for(key: Key) -> Entry:
    if key.swatch == "diamond":
        return Entry(key.label, "dot", marks.WAYPOINT)
    if key.swatch == "link":
        return Entry(key.label, "line", marks.GRAPH)
    return Entry(key.label, key.swatch, flat(key.colour))


def paint_swatch(canvas: Canvas, entry: Entry, x: float, y: float) -> None:
    kind, style = entry.kind, entry.style
    if kind == "dot":
        casing = style.casing if style.colour == PAPER else style.casing and PAPER
        canvas.dot(x, y, style._replace(least=min(2 * style.least, 6), tiles=0, casing=casing))
        return
    canvas.box(x - 8, y - 8, 16, 16, colours.DOOR if kind == "frame" else theme.FAINT, 3)
    inset = 5 if kind == "frame" else 7
    fill = style.colour if kind in ("tile", "frame") else GROUND
    canvas.box(x - inset, y - inset, 2 * inset, 2 * inset, fill, 2)
    line = style._replace(least=min(style.least, 2), casing=None, shape=Shape.ROUND)
    if kind == "line":
        canvas.pen.stroke((x - 4, y + 4, x + 4, y - 4), line)
    elif kind == "dashes":
        canvas.pen.stroke([(x - 4, y + 4, x - 2, y + 2), (x + 2, y - 2, x + 4, y - 4)], line)
    elif kind == "outline":
        corners = [(x - 4, y - 4), (x + 4, y - 4), (x + 4, y + 4), (x - 4, y + 4)]
        sides = [(*a, *b) for a, b in pairwise([*corners, corners[0]])]
        canvas.pen.stroke(sides, line._replace(least=1))
    elif kind == "arrow":
        tip = x + 4, y
        canvas.pen.stroke([(x - 4, y, *tip), (x + 1, y - 3, *tip), (x + 1, y + 3, *tip)], style)
    elif kind == "hatch":
        stripes = [(x - 6, y, x, y - 6), (x - 6, y + 6, x + 6, y - 6), (x, y + 6, x + 6, y)]
        canvas.pen.stroke(stripes, style)
