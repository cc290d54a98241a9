"""A level as one body meets it, and one frame of Arcade's `PhysicsEnginePlatformer`."""

from __future__ import annotations

from typing import Any

import cython

from ...base.native import Flag, Index, whole
from .obstacles import Layer, Obstacle, Squares

FAR = cython.declare(cython.double, 2.0**40)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def hundredths(number: float) -> float:
    """The engine rounds y like this every frame."""
    return (whole(max(0.0, number * 100 + 0.5 + FAR)) - FAR) / 100


@cython.final
@cython.cclass
class Space:
    """`speed` is for running, steering and climbing alike. `width` is the body's."""

    squares = cython.declare(Squares, visibility="readonly")
    walls = cython.declare(Layer, visibility="readonly")
    ladders = cython.declare(Layer, visibility="readonly")
    hazards = cython.declare(Layer, visibility="readonly")
    gravity: float
    jump_speed: float
    speed: float
    width: float
    height: float

    def __init__(self, area: Any, physics: Any, size: Any) -> None:
        """`area` is what `Squares` takes, and `physics` is gravity, jump speed and run speed."""
        self.squares = Squares(*area)
        self.walls = Layer(self.squares)
        self.ladders = Layer(self.squares)
        self.hazards = Layer(self.squares)
        self.gravity, self.jump_speed, self.speed = physics
        self.width, self.height = size


@cython.final
@cython.cclass
class Body:
    """Moves as the engine moves a sprite, sum for sum, so that what works here works there."""

    space: Space
    walls: Layer
    x: float
    y: float
    change_y: float
    has_landed: Flag  # in the last frame
    is_on_ladder: Flag
    is_clear: Flag  # of walls, for certain, which saves a look at the start of the next frame

    def __init__(self, space: Space) -> None:
        self.space = space
        self.walls = space.walls
        self.place(0.0, 0.0, 0.0)

    @cython.cfunc
    def place(self, x: float, y: float, change_y: float) -> None:
        self.x = x
        self.y = y
        self.change_y = change_y
        self.has_landed = self.is_clear = False
        self.is_on_ladder = self.space.ladders.covers(x, y)

    @cython.cfunc
    def step(self, change_x: float) -> None:
        if not self.is_on_ladder:
            self.change_y -= self.space.gravity
        self.come_free()
        earlier_y: float = self.y
        self.move_in_y()
        if change_x != 0:
            self.move_in_x(change_x, earlier_y)
        self.is_on_ladder = self.space.ladders.covers(self.x, self.y)

    @cython.cfunc
    def come_free(self) -> None:
        """Out of a wall: up, down, right, left, then the diagonals, twice as far each round."""
        if self.is_clear or not self.walls.covers(self.x, self.y):
            return
        distance: float = 1.0
        across: float
        up: float
        while True:
            for across, up in (0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1):
                if not self.walls.covers(self.x + across * distance, self.y + up * distance):
                    self.x += across * distance
                    self.y += up * distance
                    return
            distance *= 2

    @cython.cfunc
    def move_in_y(self) -> None:
        self.y += self.change_y
        self.has_landed = self.is_clear = False
        wall: Obstacle | None = self.walls.first_at(self.x, self.y)
        if wall is not None:
            self.has_landed = self.change_y < 0
            while wall is not None:
                while wall.contains(self.x, self.y):
                    self.y += 0.25 if self.has_landed else -1.0
                wall = self.walls.first_at(self.x, self.y)
            self.change_y = 0.0
        self.y = hundredths(self.y)

    @cython.cfunc
    def move_in_x(self, change_x: float, earlier_y: float) -> None:
        """Halve the step until it fits. A step may also rise by its own length: that is a ramp."""
        direction: float = 1.0 if change_x > 0 else -1.0
        run: float = abs(change_x)
        most: float = run
        least: float = 0.0
        rise: float = 0.0
        probe_y: float = self.y
        _: Index
        for _ in range(64):
            x: float = self.x + run * direction
            if not self.walls.covers(x, probe_y):
                least = run
                if most <= least:
                    self.is_clear = probe_y == self.y
                    break
                run = most + least - whole((most + least) / 2)
                continue
            probe_y = earlier_y + run
            if not self.walls.covers(x, probe_y):
                rise = run
                while rise > 0:
                    rise -= 1
                    if self.walls.covers(x, self.y + rise):
                        break
                rise += 1
                break
            most = run - 1
            if most <= least:
                run = least
                break
            run = whole((most + least) / 2)
        self.x += run * direction
        self.y += rise
