"""Everywhere that a body's centre can be, and how near that comes to where it cannot."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from ..kernels.agents.platforms import Stand
from .graph import PlatformGraph
from .scenery import Box, Point

Span: TypeAlias = tuple[float, float, float, float]  # low, high, y and change_y

_BUCKET = 64  # pixels
_MOST_BUCKETS = 24
_MOST_STANDS = 64  # of one region, the nearest
_GRAZE = 2  # pixels of a wall's corner that do not count as being in the way
_PROBES = 64


class Gap(NamedTuple):
    """From the nearest that the body's centre gets, to where it would have to be."""

    start: Point
    end: Point
    stand: Stand | None  # the one at `end`
    is_walled: bool

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    def rank(self) -> tuple[bool, float, Point]:
        """A gap in the open is the one that a better jump would close."""
        return self.is_walled, round(self.length, 2), self.end


class Airspace:
    def __init__(self, graph: PlatformGraph, spans: Sequence[np.ndarray]) -> None:
        self._graph, self._spans = graph, spans

    def gap_to_stands(self, stands: Iterable[Stand]) -> Gap:
        boxes: list[tuple[Box, Stand]] = []
        for stand in stands:
            if stand.slope == 0:
                boxes.append(((stand.low, stand.high, stand.y, stand.y), stand))
            else:
                ends = [(x, stand.height(x)) for x in (stand.low, stand.high)]
                boxes += [((x, x, y, y), stand) for x, y in ends]
        bounds = self._buckets[1]
        at_least = [_distances(bounds, box).min() for box, _ in boxes]
        gaps = (
            (at_least[number], self.gap_to(*boxes[number]))
            for number in np.argsort(at_least, kind="stable")[:_MOST_STANDS]
        )
        best = next(gaps)[1]
        for least, gap in gaps:
            best = min(best, gap, key=Gap.rank)
            if not best.is_walled and least > best.length:
                break
        return best

    def gap_to(self, box: Box, stand: Stand | None) -> Gap:
        """The shortest in the open from any of the nearest buckets, or else the shortest."""
        buckets, bounds = self._buckets
        gaps = []
        for bucket in np.argsort(_distances(bounds, box), kind="stable")[:_MOST_BUCKETS]:
            boxes = buckets[bucket]
            left, right, bottom, top = boxes[_distances(boxes, box).argmin()].tolist()
            start, end = zip(
                _nearest(left, right, *box[:2]), _nearest(bottom, top, *box[2:]), strict=True
            )
            gaps.append(Gap(start, end, stand, is_walled=True))
        gaps.sort(key=Gap.rank)
        clear = (gap._replace(is_walled=False) for gap in gaps if not self._is_walled(gap))
        return next(clear, gaps[0])

    @cached_property
    def _buckets(self) -> tuple[list[np.ndarray], np.ndarray]:
        """The spans as boxes, grouped by place, and the box round each group."""
        low, high, y, change_y = np.concatenate(self._spans).T
        # A body that falls has passed every height since the frame before, one step further in.
        step = np.minimum((high - low) / 2, self._graph.physique.run_speed)
        passed = np.column_stack([low + step, high - step, y, y - change_y])[change_y < 0]
        boxes = np.concatenate([np.column_stack([low, high, y, y]), passed])
        middles = boxes[:, :2].mean(axis=1), boxes[:, 2]
        column, row = ((each // _BUCKET).astype(np.int64) for each in middles)
        keys = (column << 32) + row
        order = np.argsort(keys, kind="stable")
        buckets = np.split(boxes[order], np.flatnonzero(np.diff(keys[order])) + 1)
        bounds = [np.where([True, False] * 2, each.min(0), each.max(0)) for each in buckets]
        return buckets, np.array(bounds)

    def _is_walled(self, gap: Gap) -> bool:
        space = self._graph.space
        around = [(across, up) for across in (-_GRAZE, _GRAZE) for up in (-_GRAZE, _GRAZE)]
        return any(
            all(space.walls.covers(x + across, y + up) for across, up in around)
            for x, y in np.linspace(gap.start, gap.end, _PROBES).tolist()
        )


def _distances(boxes: np.ndarray, box: Box) -> np.ndarray:
    across = np.maximum(np.maximum(boxes[:, 0] - box[1], box[0] - boxes[:, 1]), 0)
    up = np.maximum(np.maximum(boxes[:, 2] - box[3], box[2] - boxes[:, 3]), 0)
    return np.asarray(np.hypot(across, up))


def _nearest(low: float, high: float, other_low: float, other_high: float) -> tuple[float, float]:
    """The nearest points of two intervals."""
    own = min(max((max(low, other_low) + min(high, other_high)) / 2, low), high)
    return own, min(max(own, other_low), other_high)
