"""What a navigator's followers share: a graph for each physique, and the sprites that they hunt."""

from __future__ import annotations

from collections import deque
from weakref import WeakValueDictionary

from arcade import BasicSprite

from pathing._platforms import Physique, PlatformGraph, Scenery, check_gravity
from pathing.arcade._side_view.quarry import Quarry
from pathing.arcade._side_view.sprites import WatchedList

_KEPT_UNUSED = 8


class Graphs:
    """A graph lives while a follower uses it, or while it is among the last few asked for."""

    def __init__(self, gravity: float) -> None:
        self.gravity = check_gravity(gravity)
        self.frames = 1.0  # the length of the last update
        self._scenery = Scenery()
        self._watched: list[WatchedList] = []
        self._graphs: WeakValueDictionary[Physique, PlatformGraph] = WeakValueDictionary()
        self._newest: deque[PlatformGraph] = deque(maxlen=_KEPT_UNUSED)
        self._quarries: WeakValueDictionary[tuple[BasicSprite, Physique], Quarry]
        self._quarries = WeakValueDictionary()

    def watch(self, lists: list[WatchedList]) -> None:
        self._watched += lists
        self.read_sprites()

    def read_sprites(self) -> None:
        for watched in self._watched:
            watched.catch_up(self._scenery)

    def graph(self, physique: Physique) -> PlatformGraph:
        graph = self._graphs.get(physique)
        if graph is None:
            self.read_sprites()
            graph = self._graphs[physique] = PlatformGraph(self._scenery, physique)
        if graph not in self._newest:
            self._newest.append(graph)
        return graph

    def quarry(self, sprite: BasicSprite, graph: PlatformGraph) -> Quarry:
        quarry = self._quarries.get((sprite, graph.physique))
        if quarry is None or quarry.is_gone:
            quarry = self._quarries[sprite, graph.physique] = Quarry(sprite, graph)
        return quarry

    def track_quarries(self) -> None:
        for quarry in self._quarries.values():
            quarry.track()
