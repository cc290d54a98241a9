"""The steered followers' share of a frame: `look` before the finder's update, `move` after."""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any

from arcade import Sprite

from pathing import Pathfinder, Walker
from pathing.arcade._following.follower import Follower
from pathing.arcade._following.roster import Roster
from pathing.arcade._movement.engines import drive_for
from pathing.arcade._movement.steered import SteeredFollower, Watchlist
from pathing.arcade._movement.targets import Targets
from pathing.arcade._projection import Projection
from pathing.kernels.agents.steering import Pipeline


class Steering:
    def __init__(
        self, finder: Pathfinder, projection: Projection, roster: Roster[Follower]
    ) -> None:
        self.targets = Targets(finder, projection)
        self._grid = finder.grid
        self._roster = roster
        self._watchlist = Watchlist()
        self._pipeline = Pipeline()
        self._version = finder.grid.version

    def add(
        self, sprite: Sprite, walker: Walker | None, physics: object, options: dict[str, Any]
    ) -> Follower:
        follower = SteeredFollower(
            self._roster, self.targets, self._watchlist, sprite, walker, options
        )
        follower._set_up(drive_for(sprite, physics))
        self._roster.add(follower)
        self._pipeline.add(follower._agent)
        return follower

    def look(self) -> None:
        """Catch up with engines, with edits, and with the sprites that are chased or fled."""
        watchlist = self._watchlist
        for follower, drive in watchlist.driven.items():
            follower._read_engine(drive)
        self._notice_edits()
        for sprite, followers in list(watchlist.by_sprite.items()):
            if sprite.sprite_lists:
                watchlist.listed.add(sprite)
            elif sprite in watchlist.listed:
                for follower in list(followers):
                    follower.stop()
            if not followers:
                del watchlist.by_sprite[sprite]
                watchlist.listed.discard(sprite)
        self.targets.look_at_quarries()
        for guide in watchlist.fleeing.values():
            guide.look()

    def move(self, seconds: float) -> None:
        self._notice_edits()  # the game's own routes have callbacks too, which may edit the map
        with ExitStack() as frame:
            self.targets.look_at_fields(frame)
            self._pipeline.advance(seconds)
        for follower, drive in self._watchlist.driven.items():
            follower._drive_engine(drive, seconds)

    def _notice_edits(self) -> None:
        if self._version != self._grid.version:
            self._version = self._grid.version
            self._pipeline.notice_edit()
