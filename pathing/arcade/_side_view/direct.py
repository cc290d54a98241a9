"""Moving a sprite along the engine's arcs with no engine, at any frame rate."""

from __future__ import annotations

from pathing._platforms.graph import resting_y
from pathing._platforms.pilot import walk
from pathing.arcade._following.base import State
from pathing.arcade._side_view.mover import Mover
from pathing.kernels.agents.platforms import Flight, Stand

_LONGEST_UPDATE = 3600  # frames


class DirectMover(Mover):
    """`x` and `y` are where it put the sprite. In a flight, that is between two of its frames."""

    def move(self, frames: float) -> None:
        start = x, y = self.sprite.position
        if x != self.x or y != self.y:  # the game has moved it
            self.lose_footing()
            self.x, self.y, self.change_y = x, y, 0
        frames = min(frames, _LONGEST_UPDATE)
        while frames > 0:
            if self.flight is not None:
                frames = self._fly(self.flight, frames)
            elif self.stand is not None:
                frames = self._walk(self.stand, frames)
            else:
                frames = self._fall(frames)
        end = self.x, self.y
        if end == start:
            self.shift = 0, 0
        else:
            self.sprite.position = end
            self.shift = self.last_shift = end[0] - x, end[1] - y

    def halt(self) -> None:
        """It never had its hands on them."""

    def _fly(self, flight: Flight, frames: float) -> float:
        """Each of these returns the time that it has left over."""
        self.frame = frame = self.frame + frames
        spare = frame - (len(flight.frames) - 1)
        if spare > -1e-9:
            self.x, self.y, self.change_y, _, _ = flight.frames[-1]
            self.flight, self.stand = None, flight.stand
            return float(spare)
        index = int(frame + 1e-9)
        self.x, self.y, self.change_y, _, _ = flight.frames[index]
        if (share := frame - index) > 1e-9:
            after = flight.frames[index + 1]
            x, y = self.x + (after[0] - self.x) * share, self.y + (after[1] - self.y) * share
            if not self.pilot.graph.space.walls.covers(x, y):  # or it would cut a corner
                self.x, self.y = x, y
        return 0

    def _walk(self, stand: Stand, frames: float) -> float:
        if self.is_held or self.state is State.IDLE:
            return 0
        leg = self._next_leg(stand)
        if leg is None:
            return frames if self.flight else 0
        speed, to_go = self.pilot.graph.physique.run_speed, leg.x - self.x
        reach = speed * frames
        x = self.x + reach if to_go > reach else self.x - reach if to_go < -reach else leg.x
        if x != self.x:
            if not stand.low <= x <= stand.high:
                stand, x = walk(stand, x)
                self.stand = stand
            self.x, self.y = x, stand.height(x)
        if abs(to_go) > reach:
            return 0
        if leg.move is not None:
            self.y = resting_y(stand, x)
        self._end_leg(leg, stand)
        is_waiting = self.flight is None and (leg.is_last or leg.move is not None or not to_go)
        return 0 if is_waiting else frames - abs(to_go) / speed

    def _fall(self, frames: float) -> float:
        graph = self.graph
        if self.change_y <= 0 or graph.space.ladders.covers(self.x, self.y):
            self.stand = graph.stands.at(self.x, self.y)
        if self.stand is not None:
            self.change_y = 0
            return frames
        if self.is_driven or self._wanted is not None:
            self._find_ground()
        if self.flight is None:
            self.flight, self.frame = graph.simulator.fall(self.x, self.y, self.change_y), 0
        return frames
