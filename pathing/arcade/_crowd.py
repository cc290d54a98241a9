"""Keeping followers apart. Overlapping neighbours push each other; nobody is ever solid."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from pathing.arcade._mover import Mover, State
from pathing.arcade._projection import Floats

Indexes = NDArray[np.intp]

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_TOUCHING = 0.97  # of the spacing; the rest is play, in which a crowd comes to a standstill
_STIFFNESS = 5.0  # an overlap of a fifth of the spacing pushes as hard as a follower walks
_MOST_GIVE = 0.3  # the share of an overlap undone in one frame; more would make a crowd quiver
_MOST_NEIGHBOURS = 24  # bounds the work when hundreds are spawned on one spot
_SECONDS_TO_SETTLE = 0.4


def keep_apart(movers: Sequence[Mover], seconds: float) -> None:
    """Give each follower that overlaps another its push for this frame."""
    count = len(movers)
    flat = chain.from_iterable([mover.sprite.position for mover in movers])
    points = np.fromiter(flat, float, 2 * count).reshape(count, 2)
    spacings = np.array([mover.spacing for mover in movers])
    first, second = _near_pairs(points, spacings.max())
    apart = points[first] - points[second]
    distance, wanted = np.hypot(*apart.T), (spacings[first] + spacings[second]) / 2
    touching = np.flatnonzero(distance < wanted * _TOUCHING)
    if not len(touching):
        return
    first, second, apart = first[touching], second[touching], apart[touching]
    distance, overlap = distance[touching], (wanted - distance)[touching]

    stacked = distance == 0
    angles = (first[stacked] + count * second[stacked]) * _GOLDEN_ANGLE
    apart[stacked], distance[stacked] = np.column_stack((np.cos(angles), np.sin(angles))), 1
    pushes_x, pushes_y = (
        (np.bincount(first, along, count) - np.bincount(second, along, count)).tolist()
        for along in apart.T * (overlap / distance)
    )
    # Not np.union1d, whose first call imports numpy.ma and costs several frames.
    for index in np.flatnonzero(np.bincount(np.concatenate((first, second)))).tolist():
        mover = movers[index]
        give = min(mover.speed * seconds * _STIFFNESS / mover.spacing, _MOST_GIVE)
        mover.push = pushes_x[index] * give, pushes_y[index] * give
        mover.course.cancel()
    _settle(movers, first, second, seconds)


def _near_pairs(points: Floats, reach: float) -> tuple[Indexes, Indexes]:
    """Pairs of points in the same or neighbouring squares of that side, each pair once."""
    squares = np.floor(points / reach).astype(np.int64)
    next_column = 1 << 32
    keys = squares[:, 0] * next_column + squares[:, 1]
    order = np.argsort(keys, kind="stable")
    keys, places = keys[order], np.arange(len(points))
    # Sorted so, a point's partners are two runs: on up its own column, and beside it in the next.
    starts = np.concatenate((places + 1, np.searchsorted(keys, keys + next_column - 1)))
    ends = np.searchsorted(keys, np.concatenate((keys + 2, keys + next_column + 2)))
    lengths = np.minimum(ends - starts, _MOST_NEIGHBOURS)
    partners = np.arange(lengths.sum()) + np.repeat(starts - np.cumsum(lengths) + lengths, lengths)
    return order[np.repeat(np.tile(places, 2), lengths)], order[partners]


def _settle(movers: Sequence[Mover], first: Indexes, second: Indexes, seconds: float) -> None:
    """Stop those who have run into the crowd that already stands round their goal."""
    resting = np.array([mover.resting for mover in movers])
    mixed = resting[first] != resting[second]
    if not mixed.any():
        return
    gathered = Counter(mover.order.meeting for mover in movers if mover.resting)
    at_the_edge: set[Mover] = set()
    for a, b in zip(first[mixed].tolist(), second[mixed].tolist(), strict=True):
        walking, standing = (movers[b], movers[a]) if resting[a] else (movers[a], movers[b])
        order, legs, footing = walking.order, walking.legs, walking.footing
        if order.meeting is None or order.meeting != standing.order.meeting:
            continue
        if walking.resting or (legs.rigid and legs.to is not None):
            continue
        if walking not in at_the_edge:
            at_the_edge.add(walking)
            walking.pressed += seconds
        # Time lost in a jam on the way here does not show that the gathering is full.
        held_up = min(legs.waited, walking.pressed)
        # Stopping at the first touch would make a queue of them, not a ring.
        radius = walking.spacing * (0.5 + math.sqrt(gathered[order.meeting]) / 2) + order.within
        away = math.dist(walking.shown, footing.centre(order.goal)) / radius if order.goal else 1
        has_a_place = away < 1 or held_up > _SECONDS_TO_SETTLE * min(away * away, 4)
        if has_a_place and footing.finder.line_of_sight(
            legs.cell, standing.legs.cell, walker=footing.walker
        ):
            legs.position = walking.shown
            walking.rest(
                State.STUCK if standing.state is State.STUCK else State.ARRIVED, footing.tile / 2
            )
