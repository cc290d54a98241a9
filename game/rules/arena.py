"""What everything in a level shares: the map, its pathfinder, the clock and the shells."""

from dataclasses import dataclass

import arcade

from pathing import Cell, Pathfinder
from pathing.arcade import Navigator

from .events import Event, Happening
from .kinds import SIGHT
from .mission import Mission
from .terrain import Terrain
from .units import TILE, Point

_EDIT_ECHO_SECONDS = 0.25
_FUSE_SECONDS = 0.12


@dataclass
class Shell:
    point: Point
    angle: float
    tiles_left: float
    damage: int
    hostile: bool
    bugs_hit: int = 0


class Arena:
    """`fuses` holds when and where each barrel that was hit will go off. `rumour` is where
    distant enemies believe the player is."""

    def __init__(self, mission: Mission) -> None:
        level = mission.level
        self.mission = mission
        self.grid = level.grid.copy()
        self.terrain = Terrain(level, self.grid)
        self.finder = Pathfinder(self.grid, waypoints=list(level.waypoints) or "auto")
        self.navigator = Navigator(self.finder, TILE)
        self.bodies: arcade.SpriteList[arcade.Sprite] = arcade.SpriteList(lazy=True)
        self.items = list(mission.items)
        self.shells: list[Shell] = []
        self.fuses: list[tuple[float, Point]] = []
        self.events: list[Event] = []
        self.rumour = self.navigator.point_at(mission.start)
        self.frame = 0
        self.time = 0.0
        self._seen_version, self._edited_at = self.grid.version, -1.0

    @property
    def just_edited(self) -> bool:
        return self.time - self._edited_at < _EDIT_ECHO_SECONDS

    def report(self, what: Happening, point: Point) -> None:
        self.events.append(Event(what, point))

    def in_sight(self, eye: Point, target: Point) -> bool:
        cell_at = self.navigator.cell_at
        return self.finder.line_of_sight(cell_at(eye), cell_at(target), walker=SIGHT)

    def strike(self, cell: Cell, hits: int, by_enemy: bool) -> None:
        """Damage whatever block is here. A barrel goes off a moment later, so chains ripple."""
        broken = self.terrain.damage(cell, hits, by_enemy)
        if broken:
            self.report(Happening.BLOCK_BROKEN, self.navigator.point_at(cell))
        if broken == "barrel":
            self.fuses.append((self.time + _FUSE_SECONDS, self.navigator.point_at(cell)))

    def _note_edits(self) -> None:
        if self.grid.version != self._seen_version:
            self._seen_version, self._edited_at = self.grid.version, self.time
