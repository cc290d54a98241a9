"""What the player and the enemies have in common."""

import math

import arcade

from pathing import Cell
from pathing.arcade import Follower

from .arena import Arena, Shell
from .events import Happening
from .kinds import PLAYER, Kind
from .units import FRAME, TILE, Point, ahead, turned

_HULL_TURN = 11.0


class Tank:
    """`body` is never drawn: it is the sprite that `follower` moves."""

    follower: Follower

    def __init__(self, arena: Arena, kind: Kind, cell: Cell) -> None:
        self.arena = arena
        self.kind = kind
        self.armour = kind.armour
        width = round(2 * self.radius * TILE)
        self.body: arcade.Sprite = arcade.SpriteSolidColor(width, width)
        self.body.position = arena.navigator.point_at(cell, kind.walker)
        self.hull = self.turret = 0.0
        self.fired_at = self.hurt_at = -math.inf
        arena.bodies.append(self.body)

    @property
    def point(self) -> Point:
        x, y = self.body.position
        return x, y

    @property
    def cell(self) -> Cell:
        return self.arena.navigator.cell_at(self.point, self.kind.walker)

    @property
    def radius(self) -> float:
        """Half the width of the hull, in tiles."""
        return self.kind.size / 2 - 0.14

    def overlaps(self, cell: Cell) -> bool:
        centre = self.arena.navigator.point_at(cell)
        (x, y), reach = self.point, (self.radius + 0.5) * TILE
        return abs(x - centre[0]) < reach and abs(y - centre[1]) < reach

    def turn_hull(self, heading: Point) -> None:
        self.hull = turned(self.hull, math.atan2(heading[1], heading[0]), _HULL_TURN * FRAME)

    def fire(self) -> None:
        """Fire along the turret, if the gun is loaded."""
        if self.arena.time - self.fired_at >= self.kind.reload:
            self.fired_at = self.arena.time
            kind, muzzle = self.kind, ahead(self.point, self.turret, self.radius / 2)
            hostile = kind is not PLAYER
            self.arena.shells.append(
                Shell(muzzle, self.turret, kind.reach + 1, kind.damage, hostile)
            )
            self.arena.report(Happening.ENEMY_SHOT if hostile else Happening.SHOT, self.point)

    def take_shell(self, damage: int) -> None:
        self.hurt(damage)

    def hurt(self, damage: int) -> None:
        self.armour = max(0, self.armour - damage)
        self.hurt_at = self.arena.time
        if not self.armour:
            self.arena.report(Happening.TANK_DESTROYED, self.point)
