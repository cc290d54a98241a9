"""The picture of a world: every map in small, the warps between them, and what is wrong."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from pathing import Cell
from pathing.tools.check.model import Outcome, WarpCheck, WorldCheck
from pathing.tools.check.report import markup
from pathing.tools.check.report.arrangement import GAP, SIDE, Join, Pair, arrange
from pathing.tools.check.report.map_view import MapView
from pathing.tools.check.report.markup import marker, path, polyline, text
from pathing.tools.terminal import count

_LETTER = 4.9  # the width of a letter of a name, in the picture's units
_ALL_THUMBNAILS = 6_000_000  # pixels


class WorldView:
    """`views` has the maps that could be read. `numbers` are those of the page's sections."""

    def __init__(
        self, check: WorldCheck, views: Mapping[str, MapView], numbers: Mapping[str, int]
    ) -> None:
        self._check, self._views, self._numbers = check, views, numbers
        self._outcomes = {outcome.name: outcome for outcome in check.outcomes}
        self._all_warps = [warp for view in views.values() for warp in view.warps]
        self._lines = _lines(self._all_warps)
        usual = np.median([view.box[2:] for view in views.values()] or [(4, 3)], axis=0)
        first = [check.start[0]] if check.start and check.start[0] in numbers else []
        sizes = {
            name: views[name].box[2:] if name in views else (usual[0], usual[1])
            for name in (*first, *numbers)
        }
        joins = [
            Join(
                *(warp.level, self._share(warp.level, warp.cell)),
                *(warp.to_level, self._share(warp.to_level, warp.to_cell)),
            )
            for warp in self._all_warps
            if warp.to_level is not None and warp.to_level in sizes
        ]
        self._boxes = arrange(sizes, joins, check.world._layouts if check.world else ())

    def svg(self) -> str:
        boxes = np.array(list(self._boxes.values()))
        width, height = (boxes[:, :2] + boxes[:, 2:]).max(axis=0) + np.array([0, GAP / 2])
        starts = [(name, cell) for name, view in self._views.items() for cell in view.starts]
        parts = [
            f'<svg class="map overview" role="img" aria-label="World" data-tile="{SIDE / 12:g}" '
            f'viewBox="0 0 {width:g} {height:g}">',
            *map(self._map, self._check.outcomes),
            *self._warps(),
            *map(self._name, self._check.outcomes),
            *(marker(self._point(*start), markup.START) for start in starts),
            # In reverse, so that the failing maps' lie on top.
            *(self._pin(self._outcomes[name]) for name in reversed(list(self._numbers))),
            "</svg>",
        ]
        return "\n".join(filter(None, parts))

    def legend(self) -> str:
        outcomes, states = self._check.outcomes, {warp.state for warp in self._all_warps}
        entries = {
            "start of play": any(view.starts for view in self._views.values()),
            "warp, both ways": "fine both" in self._lines,
            "warp, one way": "fine single" in self._lines,
            "broken warp": "broken" in states,
            "warp out of reach": "unreached" in states,
            "map cut off": any(outcome.reached is False for outcome in outcomes),
            "error": any(not outcome.passes(strict=False) for outcome in outcomes),
            "warning": any(outcome.check.warnings for outcome in outcomes),
        }
        return markup.legend(dict(entries))

    def _map(self, outcome: Outcome) -> str:
        left, top, width, height = self._boxes[outcome.name].round(2).tolist()
        picture = ""
        if view := self._views.get(outcome.name):
            longest = min(int((_ALL_THUMBNAILS / len(self._views)) ** 0.5), 800)
            picture = markup.image("thumbnail", view.thumbnail(longest), (left, top, width, height))
        is_failing, is_cut_off = not outcome.passes(strict=False), outcome.reached is False
        states = " failed" * is_failing + " cut" * is_cut_off
        return (
            f'<g class="area-map{states}" data-go="{self._numbers[outcome.name]}">'
            f"<title>{text(outcome.name)}: {verdict(outcome)}</title>{picture}"
            f'<rect x="{left:g}" y="{top:g}" width="{width:g}" height="{height:g}"/></g>'
        )

    def _name(self, outcome: Outcome) -> str:
        left, top, width, height = self._boxes[outcome.name].tolist()
        name, room = PurePath(outcome.name).stem, int((width + 0.8 * GAP) / _LETTER)
        if len(name) > room:  # names in a series differ at their ends
            name = "\u2026" + name[1 - room :]
        place = f'x="{left + width / 2:.1f}" y="{top + height + 10:.1f}"'
        return f'<text class="title" {place}>{text(name)}</text>'

    def _pin(self, outcome: Outcome) -> str:
        """On the map's corner, how many errors it has, or else how many warnings."""
        if outcome.passes(strict=True):
            return ""
        severity = "warning" if outcome.passes(strict=False) else "error"
        number = outcome.check.errors or outcome.check.warnings
        label = "!" if outcome.error else min(number, 99)
        shape = '<circle r="9"/>'
        if severity == "error":
            shape = '<rect x="-10" y="-10" width="20" height="20"/>'
        badge = f'<g class="pin">{shape}<text y="4">{label}</text></g>'
        return (
            f'<g class="place {severity}" data-go="{self._numbers[outcome.name]}">'
            f"{marker(self._boxes[outcome.name][:2], badge)}</g>"
        )

    def _warps(self) -> Iterator[str]:
        for classes, warps in sorted(self._lines.items(), reverse=True):
            for warp in warps:
                start = self._point(warp.level, warp.cell)
                if warp.to_level is not None and warp.to_level in self._boxes:
                    end = self._point(warp.to_level, warp.to_cell)
                else:
                    end = self._just_outside(warp.level, start)
                angle = np.degrees(np.arctan2(*(end - start)[::-1]))
                arrow = f'<path transform="rotate({angle:.0f})" d="M3 0L-9-5V5Z"/>'
                dot = '<circle r="3.5"/>'
                head = markup.CROSS if classes == "broken" else dot if "both" in classes else arrow
                ends = f"{self._numbers[warp.level]} {self._numbers.get(warp.to_level or '', '')}"
                is_long = math.dist(start, end) > 1.5 * SIDE
                yield (
                    f'<g class="link {classes}{" long" * is_long}" data-maps="{ends}">'
                    f"<title>{text(warp.level)} to {text(warp.to_level or 'nowhere')}</title>"
                    f"{path('line', polyline([start, end]))}"
                    f"{marker(start, dot)}{marker(end, head)}</g>"
                )

    def _just_outside(self, name: str, point: NDArray[np.float64]) -> NDArray[np.float64]:
        """Beyond the nearest side, for a warp to a map that is not in the picture."""
        left, top, width, _ = self._boxes[name]
        (x, y), reach = point, 0.45 * GAP
        beyond = [(left - reach, y), (left + width + reach, y), (x, top - reach)]
        return np.array(min(beyond, key=lambda place: math.dist(place, point)))

    def _share(self, name: str, cell: Cell | None) -> Pair:
        """How far across and down its map a cell is."""
        if name not in self._views or cell is None:
            return 0.5, 0.5
        view = self._views[name]
        x, y = np.subtract(view.level.layout.centre(cell), view.box[:2]) / view.box[2:]
        return min(max(float(x), -0.05), 1.05), min(max(float(y), -0.05), 1.05)

    def _point(self, name: str, cell: Cell | None) -> NDArray[np.float64]:
        box = self._boxes[name]
        return np.asarray(box[:2] + box[2:] * self._share(name, cell))


def verdict(outcome: Outcome) -> str:
    if outcome.error:
        return "not read"
    numbers = {"error": outcome.check.errors, "warning": outcome.check.warnings}
    return ", ".join(count(number, noun) for noun, number in numbers.items() if number)


def _lines(warps: Iterable[WarpCheck]) -> dict[str, list[WarpCheck]]:
    """By their classes: every broken warp, and of the others one for each pair of maps."""
    pairs: dict[tuple[str, str], WarpCheck] = {}
    lines: dict[str, list[WarpCheck]] = {}
    for warp in sorted(warps, key=lambda warp: warp.state != "fine"):
        if warp.state == "broken":
            lines.setdefault("broken", []).append(warp)
        else:
            pairs.setdefault((warp.level, warp.to_level or ""), warp)
    for (source, target), warp in pairs.items():
        back = pairs.get((target, source))
        ways = "both" if back and back.state == warp.state else "single"
        if ways == "single" or source < target:
            lines.setdefault(f"{warp.state} {ways}", []).append(warp)
    return lines
