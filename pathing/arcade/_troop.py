"""All the followers of one navigator, and what they share."""

from __future__ import annotations

from collections import deque

from arcade import BasicSprite

from pathing import Pathfinder, Walker
from pathing.arcade._crowd import keep_apart
from pathing.arcade._follower import Follower
from pathing.arcade._footing import Footing
from pathing.arcade._mover import Event, Mover
from pathing.arcade._orders import Quarry
from pathing.arcade._projection import Projection
from pathing.arcade._rails import Rails

# Smoothing is outside the finder's budget. When an army sets off at once, most take a plain step
# first. It is a count and not a time, so that runs repeat.
_LINES_A_FRAME = 16


class Troop:
    """Runs the followers' share of a frame: `look` before the finder's update, `move` after."""

    def __init__(self, finder: Pathfinder, projection: Projection) -> None:
        self.followers: dict[Mover, Follower] = {}
        self.events: deque[tuple[Mover, Event]] = deque()
        self._finder = finder
        self._projection = projection
        self._by_sprite: dict[BasicSprite, Follower] = {}
        self._rails = Rails()
        self._crowd: list[Mover] = []
        self._footings: dict[Walker | None, Footing] = {}
        self._quarries: dict[tuple[BasicSprite, Footing], Quarry] = {}
        self._version = finder.grid.version

    def footing(self, walker: Walker | None) -> Footing:
        if walker not in self._footings:
            self._footings[walker] = Footing(self._finder, self._projection, walker)
        return self._footings[walker]

    def quarry(self, sprite: BasicSprite, footing: Footing) -> Quarry:
        if (sprite, footing) not in self._quarries:
            self._quarries[sprite, footing] = Quarry(sprite, footing)
        return self._quarries[sprite, footing]

    def enlist(self, mover: Mover, follower: Follower) -> None:
        if mover.sprite in self._by_sprite:  # two followers would fight over it
            self._by_sprite[mover.sprite].remove()
        self.followers[mover] = self._by_sprite[mover.sprite] = follower
        self._rails.add(mover)
        if mover.spacing:
            self._crowd.append(mover)

    def dismiss(self, mover: Mover) -> None:
        if self.followers.pop(mover, None) is not None:
            del self._by_sprite[mover.sprite]
            self._rails.remove(mover)
            if mover.spacing:
                self._crowd.remove(mover)

    def look(self) -> None:
        """Catch up with edits to the map, and with where hunted sprites have gone."""
        self._notice_edits()
        for key, quarry in list(self._quarries.items()):
            if quarry.is_gone:
                for mover, follower in self.followers.items():
                    if mover.order.quarry is quarry:
                        follower.stop()
            if quarry.chases:
                quarry.track()
            else:
                del self._quarries[key]

    def move(self, seconds: float) -> None:
        self._notice_edits()  # the game's own routes have callbacks too, which may edit the map
        for footing in self._footings.values():
            footing.lines_left = _LINES_A_FRAME
        if len(self._crowd) > 1:
            keep_apart(self._crowd, seconds)
        self._rails.advance(seconds)
        # Callbacks come last, so they may do anything. If one raises, the rest wait a frame.
        while self.events:
            mover, event = self.events.popleft()
            if follower := self.followers.get(mover):
                _tell(follower, event)

    def _notice_edits(self) -> None:
        if self._version != self._finder.grid.version:
            self._version = self._finder.grid.version
            for mover in self.followers:
                mover.notice_edit()


def _tell(follower: Follower, event: Event) -> None:
    if event is Event.REMOVED:
        return follower.remove()
    if event is Event.REROUTED:
        callback = follower.on_reroute
    else:
        callback = follower.on_arrive if event is Event.ARRIVED else follower.on_stuck
    if callback is not None:
        callback(follower)
