"""One level's map for the report: pictures of its ground and traffic, under SVG marks."""

from __future__ import annotations

import base64
import html
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from pathing import Cell, Grid
from pathing.formats import Level, Npc
from pathing.tools.check.ground import cell_array
from pathing.tools.check.model import Finding, Leg, LevelCheck, size_of
from pathing.tools.check.network import Indexes
from pathing.tools.picture import Picture, ground_colours
from pathing.tools.terminal import safe

HEAT = ((254, 217, 118), (253, 141, 60), (227, 26, 28), (128, 0, 90))
"""From least traffic to most. It gets steadily darker, so it reads without its hues."""

_START = '<circle class="start" r="5.5"/>'
_GOAL = '<path class="goal" d="M0-7L7 0L0 7L-7 0Z"/>'

# Further warnings show their pin only when picked, lest pins hide the map.
_MOST_PINS = 40
_LONGEST_LABEL = 24
# Seen whole, a large map has a pixel or less to a tile, so its traffic is drawn wider there.
_TRAFFIC_LINES_ACROSS = 250


def traffic(grid: Grid, legs: Sequence[Leg]) -> NDArray[np.int32]:
    """How many NPCs walk over each tile, as [y, x]."""
    counts = np.zeros((grid.height, grid.width), np.int32)
    for _, own in groupby(legs, lambda leg: leg.npc.name):
        walks = [_body(cell_array(leg.path.cells), size_of(leg.npc)) for leg in own]
        x, y = np.concatenate(walks).T
        counts[y, x] += 1  # once, however often the NPC comes by
    return counts


class MapView:
    """`svg()` is the drawing. `busiest` is the most NPCs that cross any one tile."""

    def __init__(self, level: Level, check: LevelCheck) -> None:
        self._level, self._check = level, check
        self._traffic = traffic(level.grid, check.legs)
        self.busiest = int(self._traffic.max())
        self._ground = Picture(level.grid)
        self._layout, self._tile = self._ground.layout, self._ground.tile_size

    def svg(self) -> str:
        grid, (width, height) = self._level.grid, self._ground.image.size
        left, top = self._layout.centre((0, 0))
        across = self._layout.centre((2, 0))[0] / 2 - left / 2
        down = self._layout.centre((0, 2))[1] / 2 - top / 2
        doors = cell_array([cell for door in self._level.doors for cell in door.cells])
        findings = list(enumerate(self._check.findings, 1))
        parts = [
            f'<svg class="map {"hex" * grid.moves.startswith("hex")}" role="img" aria-label="Map" '
            f'viewBox="0 0 {width} {height}" data-tile="{self._tile}" data-moves="{grid.moves}" '
            f'data-cells="{grid.width} {grid.height} {left:g} {top:g} {across:g} {down:g}">',
            _image("ground", self._ground),
            *self._traffic_images(),
            self._area(doors, "door"),
            *(self._leg(number, leg) for number, leg in enumerate(self._check.legs, 1)),
            *(f'<g class="leg">{self._start(npc)}</g>' for npc in self._idle_npcs()),
            # In reverse, so that errors lie on top.
            *(self._finding(number, finding) for number, finding in findings[::-1]),
            "</svg>",
        ]
        return "\n".join(parts)

    def _traffic_images(self) -> Iterator[str]:
        if self.busiest:
            yield _image("traffic", self._heat_picture(self._traffic))
            if reach := max(self._traffic.shape) // _TRAFFIC_LINES_ACROSS:
                yield _image("traffic wide", self._heat_picture(_widened(self._traffic, reach)))

    def _heat_picture(self, counts: NDArray[np.int32]) -> Picture:
        grid = self._level.grid
        colours = ground_colours(np.where(np.isinf(grid.costs), np.inf, 1.0))
        walked = counts > 0
        # On a linear scale one crowded gate would leave all else pale.
        share = np.log(counts[walked]) / np.log(max(self.busiest, 2))
        stops = np.linspace(0, 1, len(HEAT))
        colours[walked] = np.transpose(
            [np.interp(share, stops, part) for part in np.transpose(HEAT)]
        )
        return Picture(grid, self._tile, colours)

    def _idle_npcs(self) -> list[Npc]:
        walking = {leg.npc.name for leg in self._check.legs}
        return [npc for npc in self._level.npcs if npc.name not in walking]

    def _start(self, npc: Npc) -> str:
        name = npc.name if len(npc.name) <= _LONGEST_LABEL else npc.name[:_LONGEST_LABEL] + "..."
        label = f'<text class="name" y="-11">{html.escape(safe(name))}</text>'
        return self._marker(npc.start, _START + label, size_of(npc))

    def _leg(self, number: int, leg: Leg) -> str:
        size = size_of(leg.npc)
        if leg.path:
            walked, jumped = self._walk(cell_array(leg.path.cells), size)
        else:
            walked, jumped = "", f"M{self._point(leg.start, size)}L{self._point(leg.goal, size)}"
        is_home = leg.number > 1 and leg.goal == leg.npc.start
        goal = self._marker(leg.goal, _START if is_home else _GOAL, size)
        return (
            f'<g class="leg{" failed" * (not leg.path)}" data-leg="{number}">'
            f'<path class="walk" d="{walked}"/><path class="jump" d="{jumped}"/>'
            f"{goal}{self._start(leg.npc) if leg.number == 1 else ''}</g>"
        )

    def _walk(self, cells: Indexes, size: int) -> tuple[str, str]:
        """SVG path data for a route's steps, and for its jumps through links."""
        jumps = np.flatnonzero(np.abs(np.diff(cells, axis=0)).max(axis=1) > 1) + 1
        walked = []
        for stretch in np.split(cells, jumps):
            points = self._centres(stretch + (size - 1) / 2)
            turns = np.ones(len(points), bool)
            turns[1:-1] = np.abs(np.diff(points, 2, axis=0)).sum(axis=1) > 1e-6
            walked.append("M" + " ".join(f"{x:g} {y:g}" for x, y in points[turns].tolist()))
        jumped = [
            f"M{self._point(cells[at - 1], size)}L{self._point(cells[at], size)}" for at in jumps
        ]
        return "".join(walked), "".join(jumped)

    def _finding(self, number: int, finding: Finding) -> str:
        pin = (
            '<circle class="ring" r="17"/><g class="pin">'
            + (
                '<path d="M0-3L-5-10H-12V-30H12V-10H5Z"/>'
                if finding.severity == "error"
                else '<path d="M0-3L-5-10A11.5 11.5 0 1 1 5-10Z"/>'
            )
            + f'<text y="-16">{number}</text></g>'
        )
        quiet = " quiet" * (number > _MOST_PINS and finding.severity == "warning")
        parts = [
            f'<g class="place {finding.severity} {finding.kind}{quiet}" data-finding="{number}">',
            self._area(finding.area, "area"),
        ]
        if finding.nearest:
            move = f"M{self._point(finding.cell)}L{self._point(finding.nearest)}"
            parts.append(f'<path class="move" d="{move}"/>')
            parts.append(self._area(cell_array([finding.nearest]), "area nearest"))
        return "".join([*parts, self._marker(finding.cell, pin), "</g>"])

    def _area(self, cells: Indexes, classes: str) -> str:
        """Tiles as one path, a shape for each straight run of them."""
        if not len(cells):
            return ""
        along = 1 if self._layout.orientation.endswith("q") else 0
        outline = np.array(self._layout.outline((0, 0))) - self._layout.centre((0, 0))
        # A run has its first tile's trailing corners, and its last tile's leading ones.
        trailing, leading = outline[outline[:, along] < 1e-6], outline[outline[:, along] > -1e-6]
        offsets = np.vstack([trailing, leading])
        end = np.repeat([0, 1], [len(trailing), len(leading)])
        in_turn = np.argsort(np.arctan2(offsets[:, 1 - along], offsets[:, along] + end - 0.5))
        # That fills the notches between hexes, which would show where they are large.
        by_tile = self._layout.hex_side > 5
        runs = np.stack([cells, cells], axis=1) if by_tile else _runs(cells, along)
        corners = self._centres(runs.reshape(-1, 2)).reshape(-1, 2, 2)[:, end] + offsets
        shapes = [
            "M" + " ".join(f"{x:g} {y:g}" for x, y in shape) + "Z"
            for shape in corners[:, in_turn].round(2).tolist()
        ]
        return f'<path class="{classes}" d="{"".join(shapes)}"/>'

    def _marker(self, cell: Cell, shapes: str, size: int = 1) -> str:
        """Shapes that stay the same size on screen at any zoom."""
        place = f'transform="translate({self._point(cell, size)})"'
        return f'<g {place}><g class="marker">{shapes}</g></g>'

    def _centres(self, cells: NDArray[np.number]) -> NDArray[np.float64]:
        x, y = cells.astype(np.float64).T
        return np.column_stack(self._layout.centre((x, y)))

    def _point(self, cell: Cell, size: int = 1) -> str:
        """The middle of a walker. One far off the map is drawn just outside it."""
        grid, middle = self._level.grid, (size - 1) / 2
        x, y = min(max(cell[0], -1), grid.width), min(max(cell[1], -1), grid.height)
        return "{:g} {:g}".format(*self._layout.centre((x + middle, y + middle)))


def _widened(counts: NDArray[np.int32], reach: int) -> NDArray[np.int32]:
    """For each tile, the highest count within `reach` tiles."""
    counts = counts.copy()
    for lines in (counts, counts.T) * reach:
        lines[1:] = np.maximum(lines[1:], lines[:-1])
        lines[:-1] = np.maximum(lines[:-1], lines[1:])
    return counts


def _body(cells: Indexes, size: int) -> Indexes:
    return np.reshape(cells[:, None] + np.indices((size, size)).reshape(2, -1).T, (-1, 2))


def _runs(cells: Indexes, along: int) -> Indexes:
    """The first and last cell of each unbroken run along an axis."""
    cells = cells[np.lexsort((cells[:, along], cells[:, 1 - along]))]
    step = np.diff(cells, axis=0)
    breaks = np.flatnonzero((step[:, along] > 1) | (step[:, 1 - along] != 0))
    return np.stack([cells[np.append(0, breaks + 1)], cells[np.append(breaks, -1)]], axis=1)


def _image(name: str, picture: Picture) -> str:
    width, height = picture.image.size
    data = base64.b64encode(picture.png()).decode()
    return (
        f'<image class="{name}" width="{width}" height="{height}" '
        f'href="data:image/png;base64,{data}"/>'
    )
