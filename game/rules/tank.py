"""What the player and the enemies have in common."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import arcade

from pathing import Cell
from pathing.arcade import Follower

from .events import Happening
from .kinds import PLAYER, Kind
from .units import FRAME, TILE, Point, turned

if TYPE_CHECKING:
    from .world import World

_HULL_TURN = 11.0


class Tank:
    """`body` is never drawn: it is the sprite that `follower` moves."""

    follower: Follower

    def __init__(self, world: World, kind: Kind, cell: Cell) -> None:
        self.world = world
        self.kind = kind
        self.armour = kind.armour
        self.body = arcade.Sprite()
        self.body.position = world.navigator.point_at(cell, kind.walker)
        self.hull = self.turret = 0.0
        self.fired_at = self.hurt_at = -math.inf
        world.bodies.append(self.body)

    @property
    def point(self) -> Point:
        x, y = self.body.position
        return x, y

    @property
    def cell(self) -> Cell:
        return self.world.navigator.cell_at(self.point, self.kind.walker)

    @property
    def radius(self) -> float:
        """Half the width of the hull, in tiles."""
        return self.kind.size / 2 - 0.14

    def overlaps_tile(self, centre: Point) -> bool:
        (x, y), reach = self.point, (self.radius + 0.5) * TILE
        return abs(x - centre[0]) < reach and abs(y - centre[1]) < reach

    def turn_hull(self, heading: Point) -> None:
        self.hull = turned(self.hull, math.atan2(heading[1], heading[0]), _HULL_TURN * FRAME)

    def fire(self) -> None:
        """Fire along the turret, if the gun is loaded."""
        if self.world.time - self.fired_at >= self.kind.reload:
            self.fired_at = self.world.time
            self.world.shells.launch(self)
            shot = Happening.SHOT if self.kind is PLAYER else Happening.ENEMY_SHOT
            self.world.report(shot, self.point)

    def hurt(self, damage: int) -> None:
        self.armour = max(0, self.armour - damage)
        self.hurt_at = self.world.time
        if not self.armour:
            self.world.report(Happening.TANK_DESTROYED, self.point)
