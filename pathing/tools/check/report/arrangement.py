"""Where each map goes in the picture of a world.

Maps lie as a .world file has them. The rest are placed one by one, each as near as there is room
to the warp that leads to it. Warps from one map's edge to another's go first, so that a game's
outdoors comes out as a map of the land, and the rooms fit in round it.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Pair = tuple[float, float]
Boxes = dict[str, NDArray[np.float64]]  # left, top, width, height

SIDE = 100.0
"""The longer side of a map of middling size."""
GAP = 26.0
"""Between maps: room for a name, and for the warps to show."""
_EDGE = 0.12  # of a map's side
_SHAPE = 1.5  # of the whole picture


class Join(NamedTuple):
    """`exit` and `entry` are places on their maps, from 0 to 1 each way."""

    source: str
    exit: Pair
    target: str
    entry: Pair


def arrange(
    sizes: Mapping[str, Pair], joins: Sequence[Join], layouts: Sequence[Mapping[str, Pair]]
) -> Boxes:
    """`layouts` are the positions in each .world file. They and the `sizes` are in pixels."""
    usual = float(np.median([max(size) for size in sizes.values()]))
    # A root keeps the largest map from dwarfing the smallest.
    shown = {n: np.multiply(size, SIDE / math.sqrt(usual * max(size))) for n, size in sizes.items()}
    neighbours = defaultdict(list)
    for join in joins:
        neighbours[join.source].append(join)
        neighbours[join.target].append(Join(*join[2:], *join[:2]))
    given = [{name: at for name, at in each.items() if name in sizes} for each in layouts]
    seeds = [_as_given(sizes, positions) for positions in given if positions]
    unplaced = {name: size for name, size in shown.items() if not any(name in s for s in seeds)}
    groups = [_grow(seed, unplaced, neighbours) for seed in seeds]
    while unplaced:
        name = next(iter(unplaced))
        groups.append(_grow({name: np.append([0, 0], unplaced.pop(name))}, unplaced, neighbours))
    return _in_rows(sorted(groups, key=len, reverse=True))


def _as_given(sizes: Mapping[str, Pair], positions: Mapping[str, Pair]) -> Boxes:
    """Each shrinks a little about its middle, to leave a gap. One on top of another gives way."""
    scale = (SIDE + GAP) / float(np.median([max(sizes[name]) for name in positions]))
    boxes: Boxes = {}
    for name, position in positions.items():
        whole = np.multiply(sizes[name], scale)
        size = whole * max(1 - GAP / whole.min(), 0.6)
        corner = np.multiply(position, scale) + (whole - size) / 2
        boxes[name] = np.append(_nearest_room(corner, size, boxes, 0) if boxes else corner, size)
    return boxes


def _grow(seed: Boxes, unplaced: Boxes, neighbours: Mapping[str, list[Join]]) -> Boxes:
    """Takes the maps that warps lead to out of `unplaced`, which holds their sizes."""
    boxes = dict(seed)
    waiting: list[tuple[bool, int, Join]] = []

    def offer(name: str) -> None:
        for join in neighbours[name]:
            heapq.heappush(waiting, (not _crossing(join).any(), len(boxes), join))

    for name in seed:
        offer(name)
    while waiting:
        join = heapq.heappop(waiting)[2]
        if join.target in unplaced:
            source, size = boxes[join.source], unplaced.pop(join.target)
            wanted = source[:2] + source[2:] * join.exit - size * join.entry + _crossing(join) * GAP
            boxes[join.target] = np.append(_nearest_room(wanted, size, boxes, GAP), size)
            offer(join.target)
    return boxes


def _crossing(join: Join) -> NDArray[np.float64]:
    """The way one walks, if the warp leads from one map's edge to the facing edge of another."""
    step = np.subtract(join.exit, join.entry)
    return np.asarray(np.sign(step) * (np.abs(step) > 1 - 2 * _EDGE))


def _nearest_room(
    wanted: NDArray[np.float64], size: NDArray[np.float64], boxes: Boxes, gap: float
) -> NDArray[np.float64]:
    """The nearest free place is the one wanted, or else lines up with the side of another map."""
    others = np.array(list(boxes.values()))
    lows, highs = others[:, :2] - size - gap, others[:, :2] + others[:, 2:] + gap
    distances = np.hypot(*np.maximum(np.maximum(lows - wanted, wanted - highs), 0).T)
    near = np.argsort(distances, kind="stable")[:24]
    lines = np.vstack([wanted, lows[near], highs[near], lows.min(axis=0), highs.max(axis=0)])
    places = np.stack(np.meshgrid(*map(np.unique, lines.T)), axis=-1).reshape(-1, 2)
    places = places[np.argsort(np.hypot(*(places - wanted).T), kind="stable")]
    return next(_free(places, lows + 1e-6, highs - 1e-6))


def _free(
    places: NDArray[np.float64], lows: NDArray[np.float64], highs: NDArray[np.float64]
) -> Iterator[NDArray[np.float64]]:
    for batch in np.array_split(places, len(places) // 64 + 1):
        is_inside = np.all((batch[:, None] > lows) & (batch[:, None] < highs), axis=2)
        yield from batch[~np.any(is_inside, axis=1)]


def _in_rows(groups: list[Boxes]) -> Boxes:
    """Each group goes as high as it can, and then as far to the left."""
    corners, sizes = [], []
    for group in groups:
        boxes = np.array(list(group.values()))
        corners.append(boxes[:, :2].min(axis=0))
        sizes.append((boxes[:, :2] + boxes[:, 2:]).max(axis=0) - corners[-1] + 1.5 * GAP)
    width = max(math.sqrt(_SHAPE * np.prod(sizes, axis=1).sum()), *(size[0] for size in sizes))
    step = GAP / 2
    skyline, arranged = np.zeros(math.ceil(width / step) + 1), {}
    for group, corner, size in zip(groups, corners, sizes, strict=True):
        span = math.ceil(size[0] / step)
        tops = np.lib.stride_tricks.sliding_window_view(skyline, span).max(axis=1)
        column = int(tops.argmin())
        skyline[column : column + span] = tops[column] + size[1]
        shift = np.append((column * step, tops[column]) - corner, [0, 0])
        arranged.update({name: box + shift for name, box in group.items()})
    return arranged
