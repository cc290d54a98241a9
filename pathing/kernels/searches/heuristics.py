"""Heuristics for `Pathfinder.search` that are not known to be lower bounds."""

from collections.abc import Callable
from typing import Any

import cython

from ..base.estimate import Estimate
from ..base.lattice import Lattice
from ..base.native import Doubles, Flag, Index, Indexes, Word, doubles_of, indexes_of, whole
from ..base.storage import NEXT
from ..base.units import ESTIMATE_CAP, INFINITE, NEVER, UNITS, gap
from ..guides.pieces import CENTRE, EDGE_END
from .coarse import CoarseSearch
from .ranking import Guide

NEARBY = cython.declare(Index, 4)


@cython.final
@cython.cclass
class CallbackGuide(Guide):
    """Asks Python. What that raises ends the search."""

    function: Callable[[int, int], float]

    def __init__(self, function: Callable[[int, int], float]) -> None:
        self.function = function

    @cython.cfunc
    @cython.nogil
    def at(self, tile: Index, x: Index, y: Index) -> Word:
        cost: float
        with cython.gil:
            cost = self.function(x, y)
        return whole(min(cost * UNITS, 1.0 * ESTIMATE_CAP))


@cython.final
@cython.cclass
class ViaGuide(Guide):
    """The plain distance to a waypoint, plus a cost known from there to the goal."""

    count: Index
    places: Indexes  # x and y of each waypoint
    onward: Doubles  # in units
    tries_nearby: Flag
    distances: Doubles
    buffers: object

    def __init__(self, estimate: Estimate, places: Any, onward: Any, tries_nearby: Flag) -> None:
        Guide.__init__(self, estimate)
        distances = onward.copy()
        self.buffers = places, onward, distances
        self.count = len(onward)
        self.places = indexes_of(places)
        self.onward = doubles_of(onward)
        self.distances = doubles_of(distances)
        self.tries_nearby = tries_nearby

    @cython.cfunc
    @cython.nogil
    def at(self, tile: Index, x: Index, y: Index) -> Word:
        direct: Word = self.estimate.at(tile, x, y)
        waypoint: Index
        for waypoint in range(self.count):
            self.distances[waypoint] = self.estimate.between(
                x, y, self.places[2 * waypoint], self.places[2 * waypoint + 1]
            )
        best: float = INFINITE
        for _ in range(min(NEARBY if self.tries_nearby else 1, self.count)):
            nearest: Index = 0
            for waypoint in range(self.count):
                if self.distances[waypoint] < self.distances[nearest]:
                    nearest = waypoint
            # With the goal nearer than any waypoint, going by one would only mislead.
            if best == INFINITE and direct <= self.distances[nearest]:
                return direct
            best = min(best, self.distances[nearest] + self.onward[nearest])
            self.distances[nearest] = INFINITE
        return whole(min(best, 1.0 * ESTIMATE_CAP)) if best < INFINITE else direct


@cython.final
@cython.cclass
class CoarseGuide(Guide):
    """The way to a nearby centre, plus that centre's cost in a coarse search from the goal."""

    flood: CoarseSearch
    lattice: Lattice

    def __init__(self, estimate: Estimate, flood: CoarseSearch) -> None:
        Guide.__init__(self, estimate)
        self.flood = flood
        self.lattice = flood.lattice

    @cython.cfunc
    @cython.nogil
    def at(self, tile: Index, x: Index, y: Index) -> Word:
        direct: Word = self.estimate.at(tile, x, y)
        piece: Index = self.flood.pieces.piece_of[tile]
        away: Index = max(gap(x, self.estimate.target_x), gap(y, self.estimate.target_y))
        if piece == 0 or away <= self.flood.pieces.side:
            return direct
        best: Word = self.by_way_of(tile, self.flood.pieces.records.get(piece, CENTRE))
        arc: Index = self.flood.first_arc(tile)
        while arc:
            best = min(best, self.by_way_of(tile, self.flood.pieces.edges.get(arc, EDGE_END)))
            arc = self.flood.pieces.edges.get(arc, NEXT)
        return direct if best == NEVER else max(direct, min(best, ESTIMATE_CAP))

    @cython.cfunc
    @cython.nogil
    def by_way_of(self, tile: Index, centre: Index) -> Word:
        if not self.flood.is_reached(centre):
            return NEVER
        usual_cost: float = (self.flood.board.cost[tile] + self.flood.board.cost[centre]) / 2
        walk: float = self.lattice.span(tile, centre) * usual_cost * UNITS
        return self.flood.units_at(centre) + whole(min(walk, 1.0 * ESTIMATE_CAP))
