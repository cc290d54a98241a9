"""One level's map for the report: pictures of its art, ground and traffic, under SVG marks."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from pathlib import PurePath
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from pathing import Cell, Grid
from pathing.formats import Level, Npc
from pathing.tools import shapes
from pathing.tools.art import Art, NoArt
from pathing.tools.check.crossings import Crossings
from pathing.tools.check.ground import cell_array
from pathing.tools.check.model import Finding, Leg, Outcome, size_of
from pathing.tools.check.report import markup
from pathing.tools.check.report.markup import image, marker, path, polyline, segments, shortened
from pathing.tools.picture import HEAT, WALL, Picture, ground_colours
from pathing.tools.shapes import Box, Cells, Rows

if TYPE_CHECKING:
    from pathing.tools.check.side_view_model import SideViewCheck

_START = '<circle class="start" r="5.5"/>'
_GOAL = '<path class="goal" d="M0-7L7 0L0 7L-7 0Z"/>'

# Further warnings show their pin only when picked, lest pins hide the map.
_MOST_PINS = 40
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
    """`svg()` is the drawing. `busiest` is the most NPCs that cross any one tile.

    `numbers` are those of the page's sections, and `draw_art` gives a level's art.
    """

    def __init__(
        self,
        level: Level,
        outcome: Outcome,
        crossings: Crossings,
        numbers: Mapping[str, int],
        draw_art: Callable[[Level], Art],
    ) -> None:
        self.level, self.box = level, shapes.map_box(level)
        self.warps, self.starts = crossings.warps, crossings.starts
        self.bad_landings = crossings.bad_landings
        marked = {*self.starts, *self.bad_landings}
        self.arrivals = [cell for cell in outcome.arrivals if cell not in marked]
        self._check, self._numbers, self._number = outcome.check, numbers, numbers[outcome.name]
        self._traffic = traffic(level.grid, self._check.legs)
        self.busiest = int(self._traffic.max())
        self._ground = Picture(level.grid, level=level)
        self._layout, self._tile = self._ground.layout, self._ground.tile_size
        self._walls = np.isinf(level.grid.costs) & level.tile_mask()
        self._art: Image.Image | None = None
        self._art_box: Box | None = None  # None where the art has its walls drawn in
        with suppress(NoArt):
            self._take_art(draw_art(level))
        self.has_art = self._art is not None

    def thumbnail(self, longest: int) -> Image.Image:
        is_flat = self.level.layout.orientation == "orthogonal"
        picture = (self._art if self._art and is_flat else self._ground.image).convert("RGB")
        picture.thumbnail((longest, longest), Image.Resampling.BOX)
        return markup.few_colours(picture)

    def svg(self) -> str:
        level, (width, height) = self.level, self._ground.image.size
        doors = cell_array([cell for door in level.doors for cell in door.cells])
        findings = list(enumerate(self._check.findings, 1))
        is_square = self._layout.orientation == "orthogonal"
        parts = [
            f'<svg class="map{" square" * is_square}" role="img" aria-label="Map" '
            f'viewBox="0 0 {width} {height}" data-tile="{self._tile}" {self._lattice()}>',
            image("ground", self._ground.image),
            *self._art_images(),
            *self._traffic_images(),
            self._area(doors, "door"),
            *(self._side_view(self._check.side_view) if self._check.side_view else ()),
            *(self._marker(cell, '<circle class="arrival" r="4"/>') for cell in self.arrivals),
            *self._warps(),
            *(self._marker(cell, markup.CROSS) for cell in self.bad_landings),
            *(self._marker(cell, markup.START) for cell in self.starts),
            *(self._leg(number, leg) for number, leg in enumerate(self._check.legs, 1)),
            *(f'<g class="leg">{self._start(npc)}</g>' for npc in self._idle_npcs()),
            # In reverse, so that errors lie on top.
            *(self._finding(number, finding) for number, finding in findings[::-1]),
            "</svg>",
        ]
        return "\n".join(filter(None, parts))

    def _lattice(self) -> str:
        """For naming the tile under the pointer: where tiles 0,0, 2,0, 0,2, 1,0 and 0,1 lie."""
        tiles = (0, 0), (2, 0), (0, 2), (1, 0), (0, 1)
        points = shapes.centres(self._layout, [self.level.layout.from_shown(t) for t in tiles])
        numbers = (*self.level.size, *points.ravel().round(4), *self._layout_shape())
        return f'data-cells="{" ".join(f"{number:g}" for number in numbers)}"'

    def _layout_shape(self) -> tuple[float, float, int]:
        is_diamond = self._layout.orientation == "isometric"
        return self._layout.tile_width, self._layout.tile_height, int(is_diamond)

    def _take_art(self, art: Art) -> None:
        if art.stacks is not None:
            colours = art.cell_colours()
            colours[self._walls] = colours[self._walls] * 0.35 + np.multiply(WALL, 0.65)
            picture = Picture(self.level.grid, self._tile, colours, level=self.level).image
        else:
            picture = art.flattened() if self._layout.orientation == "orthogonal" else art.image
            (left, top), scale = self._pixels(art.box[:2]), self._ground.scale
            self._art_box = left, top, art.box[2] * scale, art.box[3] * scale
        self._art = markup.few_colours(picture)

    def _art_images(self) -> Iterator[str]:
        """Over art, walls are hatched in light and dark, so that they show on any colour."""
        if self._art is None:
            return
        yield f'<g class="painted">{image("picture", self._art, self._art_box)}'
        if self._art_box is not None:
            grid, walls, step = self.level.grid, shapes.cells_of(self._walls), self._tile / 3
            yield (
                f'<pattern id="hatch-{self._number}" width="{step:g}" height="{step:g}" '
                'viewBox="0 0 6 6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">'
                '<rect width="6" height="6"/><rect class="stripe" width="1" height="6"/></pattern>'
                f'<g fill="url(#hatch-{self._number})">{self._area(walls, "walls")}</g>'
            )
            rims = (
                shapes.outline(self._layout, walls),
                shapes.fences(self._layout, grid.closed_edges),
            )
            yield _cased("rim", segments(np.concatenate(rims)))
            yield path("portal", segments(shapes.centres(self._layout, list(grid.links))))
            yield from (self._marker(a, '<circle class="mouth" r="5"/>') for a, _ in grid.links)
        yield "</g>"

    def _traffic_images(self) -> Iterator[str]:
        if self.busiest:
            yield image("traffic", self._heat_picture(self._traffic))
            if reach := max(self._traffic.shape) // _TRAFFIC_LINES_ACROSS:
                yield image("traffic wide", self._heat_picture(_widened(self._traffic, reach)))

    def _heat_picture(self, counts: NDArray[np.int32]) -> Image.Image:
        grid = self.level.grid
        colours = ground_colours(np.where(np.isinf(grid.costs), np.inf, 1.0))
        walked = counts > 0
        # On a linear scale one crowded gate would leave all else pale.
        share = np.log(counts[walked]) / np.log(max(self.busiest, 2))
        stops = np.linspace(0, 1, len(HEAT))
        colours[walked] = np.transpose(
            [np.interp(share, stops, part) for part in np.transpose(HEAT)]
        )
        return Picture(grid, self._tile, colours, level=self.level).image

    def _side_view(self, side: SideViewCheck) -> Iterator[str]:
        arcs = [polyline(self._pixels(arc.points)) for arc in side.arcs if arc.is_reached]
        yield f'<g class="side">{_cased("arc", "".join(arcs))}'
        ledges: dict[str, list[Rows]] = {"unreached": [], "reached": [], "trapped": []}
        for ledge in side.ledges:
            state = "trapped" if ledge.is_trap else "reached" if ledge.is_reached else "unreached"
            ledges[state].append(self._pixels([ledge.start, ledge.end]))
        yield from (_cased(f"ledge {state}", segments(rows)) for state, rows in ledges.items())
        for target in side.targets:
            if target.miss:
                yield _cased("miss", polyline(self._pixels(target.miss)))
            shape = '<circle class="target" r="5"/>' if target.is_reached else markup.CROSS
            yield marker(self._pixels(target.point), shape)
        yield "</g>"

    def _warps(self) -> Iterator[str]:
        """Of several side by side that lead to one map, only the first is named."""
        named: dict[str | None, list[Cell]] = {}
        for warp in self.warps:
            others = named.setdefault(warp.to_level, [])
            is_named = all(np.abs(np.subtract(warp.cell, cell)).max() > 3 for cell in others)
            others.append(warp.cell)
            name = shortened(PurePath(warp.to_level or "nowhere").stem)
            label = f'<text class="way" y="19">{name}</text>' * is_named
            number = self._numbers.get(warp.to_level or "")
            yield (
                f'<g class="warp {warp.state}"{f" data-go={number}" * bool(number)}>'
                f"<title>{markup.text(warp.name)}</title>"
                f"{self._area(cell_array(warp.cells), 'tiles')}"
                f"""{self._marker(warp.cell, f'<circle class="mouth" r="5"/>{label}')}</g>"""
            )

    def _idle_npcs(self) -> list[Npc]:
        walking = {leg.npc.name for leg in self._check.legs}
        return [npc for npc in self.level.npcs if npc.name not in walking]

    def _start(self, npc: Npc) -> str:
        label = f'<text class="name" y="-11">{shortened(npc.name)}</text>'
        return self._marker(npc.start, _START + label, size_of(npc))

    def _leg(self, number: int, leg: Leg) -> str:
        size = size_of(leg.npc)
        goal: Cell | None = leg.goal
        if leg.goal_level:  # of a way to another map, only the first stretch lies on this one
            goal = leg.path.cells[-1] if leg.path else None
        walked, jumped = "", ""
        if leg.path:
            walked, jumped = self._walk(cell_array(leg.path.cells), size)
        elif goal:
            jumped = polyline([self._point(leg.start, size), self._point(goal, size)])
        is_home = leg.number > 1 and goal == leg.npc.start
        return (
            f'<g class="leg{" failed" * (not leg.path)}" data-leg="{number}">'
            f"{_cased('walk', walked)}{path('jump', jumped)}"
            f"{self._marker(goal, _START if is_home else _GOAL, size) if goal else ''}"
            f"{self._start(leg.npc) if leg.number == 1 else ''}</g>"
        )

    def _walk(self, cells: Cells, size: int) -> tuple[str, str]:
        """SVG path data for a route's steps, and for its jumps through links."""
        jumps = np.flatnonzero(np.abs(np.diff(cells, axis=0)).max(axis=1) > 1) + 1
        centres = shapes.centres(self._layout, cells + (size - 1) / 2)
        walked = []
        for points in np.split(centres, jumps):
            turns = np.ones(len(points), bool)
            turns[1:-1] = np.abs(np.diff(points, 2, axis=0)).sum(axis=1) > 1e-6
            walked.append(polyline(points[turns]))
        return "".join(walked), segments(np.hstack([centres[jumps - 1], centres[jumps]]))

    def _finding(self, number: int, finding: Finding) -> str:
        is_minor = number > _MOST_PINS and finding.severity == "warning"
        classes = (
            f"place {finding.severity} {finding.kind}{' quiet' * (is_minor or finding.accepted)}"
        )
        parts = [f'<g class="{classes}" data-finding="{number}">']
        if len(finding.area) > shapes.MOST_FILLED_TILES:
            parts.append(_cased("border", segments(shapes.outline(self._layout, finding.area))))
        else:
            parts.append(self._area(finding.area, "area"))
        if finding.nearest:
            ends = [self._point(finding.cell), self._point(finding.nearest)]
            parts.append(path("move", polyline(ends)))
            parts.append(self._area(cell_array([finding.nearest]), "area nearest"))
        pin = '<circle class="ring" r="17"/>' + markup.pin(number, finding.severity)
        return "".join([*parts, self._marker(finding.cell, pin), "</g>"])

    def _area(self, cells: Cells, classes: str) -> str:
        """Tiles as one path, a shape for each straight run of them."""
        if not len(cells):
            return ""
        layout = self._layout
        along = 1 if layout.orientation.endswith("q") else 0
        outline = np.array(layout.outline((0, 0))) - layout.centre((0, 0))
        way = np.subtract(layout.centre((1 - along, along)), layout.centre((0, 0)))
        # A run has its first tile's trailing corners, and its last tile's leading ones.
        ahead = (outline / (layout.tile_width, layout.tile_height) ** np.array(2)) @ way
        corners = []
        for corner, lead, before in zip(outline, ahead, np.roll(ahead, 1), strict=True):
            ends = [int(before > 0), int(before < 0)] if abs(lead) < 1e-6 else [int(lead > 0)]
            corners += [(end, corner) for end in ends]
        # That fills the notches between hexes, which would show where they are large.
        by_tile = layout.hex_side > 5
        runs = np.stack([cells, cells], axis=1) if by_tile else shapes.runs(cells, along)
        centres = shapes.centres(layout, runs).reshape(-1, 2, 2)
        polygons = np.stack([centres[:, end] + corner for end, corner in corners], axis=1)
        return path(classes, "".join(polyline(polygon) + "Z" for polygon in polygons))

    def _marker(self, cell: Cell, shapes: str, size: int = 1) -> str:
        return marker(self._point(cell, size), shapes)

    def _pixels(self, points: ArrayLike) -> NDArray[np.float64]:
        """From the level's pixels to the picture's."""
        return np.asarray(np.subtract(points, self.box[:2]) * self._ground.scale)

    def _point(self, cell: Cell, size: int = 1) -> tuple[float, float]:
        """The middle of a walker. One far off the map is drawn just outside it."""
        grid, middle = self.level.grid, (size - 1) / 2
        x, y = min(max(cell[0], -1), grid.width), min(max(cell[1], -1), grid.height)
        return self._layout.centre((x + middle, y + middle))


def _cased(classes: str, data: str) -> str:
    """A line on a wider one of another colour, so that it shows on any ground."""
    return f'<g class="{classes}">{path("casing", data)}{path("line", data)}</g>' if data else ""


def _widened(counts: NDArray[np.int32], reach: int) -> NDArray[np.int32]:
    """For each tile, the highest count within `reach` tiles."""
    counts = counts.copy()
    for lines in (counts, counts.T) * reach:
        lines[1:] = np.maximum(lines[1:], lines[:-1])
        lines[:-1] = np.maximum(lines[:-1], lines[1:])
    return counts


def _body(cells: Cells, size: int) -> Cells:
    return np.reshape(cells[:, None] + np.indices((size, size)).reshape(2, -1).T, (-1, 2))
