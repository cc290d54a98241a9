"""Where a body can get to from its starts, what it can touch, and where it cannot get out."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np

from ..kernels.agents.platforms import CLIMB, Layer, Obstacle, Shape, Stand
from .airspace import Airspace, Gap, Span
from .graph import PlatformGraph
from .scenery import Outline, Point

_CELLS_AT_ONCE = 16  # whose take-offs are swept together

_Node = TypeVar("_Node", bound=Hashable)
Edges = Mapping[_Node, Iterable[_Node]]


class Reach:
    """`things` are outlines in their places. Touching one of `portals` puts the body on a stand.

    A region is a set of stands that all lead to each other, and is named by one of them.
    """

    def __init__(
        self,
        graph: PlatformGraph,
        starts: Sequence[Stand],
        things: Sequence[tuple[Outline, Point]],
        portals: Mapping[int, Stand],
        progress: Callable[[float], object],
    ) -> None:
        self._graph = graph
        self._region_of = region_of = _regions(graph)
        self._stands: dict[Stand, list[Stand]] = defaultdict(list)
        for stand in graph.stand_of.values():
            self._stands[region_of[stand]].append(stand)
        body = graph.physique.outline
        self._things = [Obstacle(Shape(outline, body), *place) for outline, place in things]
        self._touchers: list[set[Stand]] = [set() for _ in things]
        spans = self._sweep(progress)
        links = {(region_of[move.source], region_of[move.target]) for move in graph.moves.values()}
        for thing, landing in portals.items():
            links.update((region, region_of[landing]) for region in self._touchers[thing])
        self._onward, self._back = _both_ways(links)
        self._homes = {region_of[stand] for stand in starts}
        self._reached = flood(self._homes, self._onward)
        self._airspace = Airspace(graph, [part for each in self._reached for part in spans[each]])
        self._gaps: dict[Stand, Gap] = {}

    def gets_to(self, stand: Stand) -> bool:
        return self._region_of[stand] in self._reached

    def touches(self, thing: int) -> bool:
        return not self._reached.isdisjoint(self._touchers[thing])

    def gap_to(self, thing: int) -> Gap:
        """The least by which the body misses a thing, or any ledge from which it leads to it."""
        near = self._things[thing]
        gaps = [self._airspace.gap_to((near.left, near.right, near.bottom, near.top), None)]
        for region in flood(self._touchers[thing], self._back):
            if region not in self._gaps:
                self._gaps[region] = self._airspace.gap_to_stands(self._stands[region])
            gaps.append(self._gaps[region])
        return min(gaps, key=Gap.rank)

    def traps(self, targets: Iterable[int], exits: Iterable[int]) -> Iterator[list[Stand]]:
        """Each connected place in reach that leads to no exit. Its way in comes first.

        If no exit is in reach, a place is no trap if it leads to a start or to all the targets.
        """
        safe = flood([region for each in exits for region in self._touchers[each]], self._back)
        if self._reached.isdisjoint(safe):
            safe = flood(self._homes, self._back) | self._leading_to_all(targets)
        trapped = self._reached - safe
        beside = {each: {*self._onward[each], *self._back[each]} & trapped for each in trapped}
        ways_in = [move.target for move in self._graph.moves.values() if self.gets_to(move.source)]
        ways_in.sort(key=lambda stand: self._back[self._region_of[stand]].isdisjoint(safe))
        for stand in [*ways_in, *(each for each in self._stands if each in trapped)]:
            if (region := self._region_of[stand]) in trapped:
                regions = flood([region], beside)
                trapped -= regions
                yield [stand, *(other for each in regions for other in self._stands[each])]

    def _leading_to_all(self, targets: Iterable[int]) -> set[Stand]:
        """With no target in reach, the largest region stands for them."""
        wanted = {frozenset(self._touchers[each]) for each in targets if self.touches(each)}
        largest = max(self._reached, key=lambda each: (len(self._stands[each]), each.cell))
        return set.intersection(*(flood(each, self._back) for each in wanted or [[largest]]))

    def _sweep(self, progress: Callable[[float], object]) -> dict[Stand, list[np.ndarray]]:
        """Note what each region touches. Returns the spans that a body gets to from each."""
        graph, layer = self._graph, Layer(self._graph.space.squares)
        number_of = {thing: number for number, thing in enumerate(self._things)}
        for thing in self._things:
            layer.add(thing)
        batches = defaultdict(list)
        for (column, row), stand in graph.stand_of.items():
            batches[self._region_of[stand], column // _CELLS_AT_ONCE, row].append(stand)
        above = {
            move.source: move.target
            for move in graph.moves.values()
            if move.kind == CLIMB and move.source.is_rung and move.target.y > move.source.y
        }
        found = defaultdict(list)
        for done, ((region, _, _), stands) in enumerate(batches.items()):
            progress(done / len(batches))
            spans = graph.surveyor.spans_from(stands)
            for stand in stands:
                spans += self._spans_on(stand, above.get(stand))
            for thing in layer.touched_by(spans):
                self._touchers[number_of[thing]].add(region)
            found[region].append(np.array(spans, np.float32))
        return found

    def _spans_on(self, stand: Stand, above: Stand | None) -> list[Span]:
        """Walking along a stand, and climbing from it to the rung above."""
        step = min(self._graph.physique.size) / 4
        ends = np.linspace(stand.low, stand.high, 2 + int(abs(stand.slope) * 8)).tolist()
        spans = [(low, high, stand.height(low), 0.0) for low, high in pairwise(ends)]
        if above is not None and (low := max(stand.low, above.low)) < above.high:
            heights = np.arange(stand.y, above.y, step).tolist()
            spans += [(low, max(low, min(stand.high, above.high)), y, 0.0) for y in heights]
        return spans


def flood(firsts: Iterable[_Node], edges: Edges[_Node]) -> set[_Node]:
    found = set(firsts)
    waiting = list(found)
    while waiting:
        new = set(edges[waiting.pop()]) - found
        found |= new
        waiting += new
    return found


def _both_ways(
    links: Iterable[tuple[Stand, Stand]],
) -> tuple[dict[Stand, set[Stand]], dict[Stand, set[Stand]]]:
    onward, back = defaultdict(set), defaultdict(set)
    for source, target in links:
        onward[source].add(target)
        back[target].add(source)
    return onward, back


def _regions(graph: PlatformGraph) -> dict[Stand, Stand]:
    """Each stand's strongly connected component, by Kosaraju's two passes."""
    onward, back = _both_ways((move.source, move.target) for move in graph.moves.values())
    finished: list[Stand] = []
    seen: set[Stand] = set()
    path: list[tuple[Stand | None, Iterator[Stand]]] = [(None, iter(graph.stand_of.values()))]
    while path:
        stand, rest = path[-1]
        if (other := next((each for each in rest if each not in seen), None)) is not None:
            seen.add(other)
            path.append((other, iter(onward[other])))
        else:
            path.pop()
            finished += [stand] if stand else []
    region_of: dict[Stand, Stand] = {}
    for first in reversed(finished):
        waiting = [first]
        while waiting:
            if (stand := waiting.pop()) not in region_of:
                region_of[stand] = first
                waiting += back[stand]
    return region_of
