"""Working the controls of a sprite that a `PhysicsEnginePlatformer` moves."""

from __future__ import annotations

from pathing._platforms.pilot import Leg, walk
from pathing.arcade._following.base import State
from pathing.arcade._side_view.mover import OFF_THE_RUNG, Mover
from pathing.kernels.agents.platforms import Flight, Stand

_OFF_COURSE = 0.6  # pixels
_PATIENCE = 60  # frames


class EngineMover(Mover):
    """It does only what a player could. Each `move` is one frame, as each engine update is."""

    _is_steering = False
    _frames_held_back = 0
    _nearest_approach: tuple[float, float] = (0, 0)  # the x that it walks to, and the least gap

    def move(self, frames: float) -> None:
        sprite = self.sprite
        x, y = sprite.position
        self.shift = x - self.x, y - self.y
        if any(self.shift):
            self.last_shift = self.shift
        self.x, self.y, self.change_y = x, y, sprite.change_y
        if self.flight is not None:
            self._check_flight(self.flight)
        if self.flight is None:
            if not self.is_driven and self._wanted is None:
                self.stand = None
                return self.halt()
            self._steer()
        if self.flight is not None:
            planned_x, _, _, change_x, lift = self.flight.frames[int(self.frame)]
            self.frame += 1
            self._press(planned_x + change_x - x, lift)

    def halt(self) -> None:
        if self._is_steering:
            self._press(0, 0 if self._is_on_ladder() else None)
            self._is_steering = False

    def _press(self, change_x: float, change_y: float | None) -> None:
        sprite, speed = self.sprite, self.graph.physique.run_speed
        self._is_steering = True
        sprite.change_x = min(max(change_x, -speed), speed) if abs(change_x) > 1e-9 else 0
        if change_y is not None:
            sprite.change_y = change_y

    def _is_on_ladder(self) -> bool:
        return bool(self.graph.space.ladders.covers(*self.sprite.position))

    def _check_flight(self, flight: Flight) -> None:
        x, y, change_y, _, lift = flight.frames[int(self.frame)]
        if self.frame == len(flight.frames) - 2 and self.change_y == 0:
            change_y = 0  # where feet just touch the floor, rounding may land it a frame early
        if self.frame == len(flight.frames) - 1:
            self.flight = None
        elif max(abs(x - self.x), abs(y - self.y), abs(change_y - self.change_y)) > _OFF_COURSE or (
            lift is not None and not self._is_on_ladder()
        ):
            self.lose_footing()

    def _steer(self) -> None:
        stands, is_on_ladder = self.graph.stands, self._is_on_ladder()
        rests_on = stands.at(self.x, self.y) if self.change_y <= 0 or is_on_ladder else None
        stand = rests_on or self._passed_over()
        if is_on_ladder and (ramp := self._ramp_below()):
            stand, rests_on = ramp, None
        if stand is None or not self._has_walked_to(stand):
            self.leg = None
        self.stand = stand
        self._press(0, None)
        if stand is None:
            return self._find_ground()
        self._wanted = None
        if is_on_ladder:
            self.change_y = 0
            self._press(0, 0)
        leg = self._next_leg(stand) if self.is_driven else None
        if leg is None:
            return
        if abs(leg.x - self.x) > 1e-3:
            self._walk(leg, stand)
        elif rests_on is not None:
            self._end_leg(leg, stand)
            if self.leg is None and self.flight is None and (leg := self._next_leg(stand)):
                self._walk(leg, stand)
        elif is_on_ladder:
            self._press(0, self._sinking(stand))

    def _ramp_below(self) -> Stand | None:
        """A ladder catches a body that runs downhill past it, but it is still on its way."""
        if self.stand is None or self.stand.is_rung:
            return None
        stand, x = walk(self.stand, self.x)
        height = self.y - stand.height(x)
        return stand if x == self.x and OFF_THE_RUNG < height < -self.graph.physique.feet else None

    def _sinking(self, stand: Stand) -> float:
        """On a ladder, nothing else keeps it down on the ground."""
        return min(max(stand.height(self.x) - self.y, -self.graph.physique.run_speed), 0.0)

    def _passed_over(self) -> Stand | None:
        """A body that runs downhill leaves the ground, but it is still on its way."""
        if self.stand is None or self.change_y > 0:
            return None
        under = self.graph.stands.under(self.x, self.y)
        return under if under is not None and self._has_walked_to(under) else None

    def _has_walked_to(self, stand: Stand) -> bool:
        last = self.stand
        return last is not None and (stand is last or walk(last, stand.x)[0] is stand)

    def _walk(self, leg: Leg, stand: Stand) -> None:
        speed, to_go = self.graph.physique.run_speed, leg.x - self.x
        aim, least = self._nearest_approach
        if aim != leg.x or abs(to_go) < least - 1e-3 or abs(to_go) > least + 2 * speed:
            self._nearest_approach, self._frames_held_back = (leg.x, abs(to_go)), 0
            self._enter(State.MOVING)
        else:
            self._frames_held_back += 1
        if self._frames_held_back > _PATIENCE:
            self._enter(State.STUCK)
        if self._frames_held_back % 4 == 2:
            # Rounding can stop the engine on a ramp, and a step from further back gets past it.
            back = speed * (0.23 + self._frames_held_back % 20 / 27)
            to_go = walk(stand, self.x - (back if to_go > 0 else -back))[1] - self.x
        self._press(to_go, self._sinking(stand) if self._is_on_ladder() else None)
