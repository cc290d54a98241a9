"""A hunted sprite, looked at once a frame for all who hunt it with one physique."""

from __future__ import annotations

from arcade import BasicSprite

from pathing._platforms import PlatformGraph, Point
from pathing._platforms.goals import Goal, goal_for_body


class Quarry:
    def __init__(self, sprite: BasicSprite, graph: PlatformGraph) -> None:
        self.sprite = sprite
        self.position: Point = sprite.position
        self.goal: Goal | None = None
        self.is_gone = False
        self._graph = graph
        self._was_listed = False
        self._seen: object = None
        self.track()

    def track(self) -> None:
        sprite = self.sprite
        self.is_gone = self._was_listed and not sprite.sprite_lists
        self._was_listed |= bool(sprite.sprite_lists)
        self.position = sprite.position
        change_x, change_y = getattr(sprite, "velocity", (0, 0))
        seen = self.position, change_x, change_y, self._graph.version
        if seen != self._seen:
            self._seen = seen
            feet, width = (self.position[0], sprite.bottom), sprite.right - sprite.left
            self.goal = goal_for_body(self._graph, feet, width, (change_x, change_y))
