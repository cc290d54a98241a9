"""Solid sprites that the game moves, such as the player. Each tile under one is a pinned agent."""

from __future__ import annotations

import math

from arcade import BasicSprite

from pathing import Cell
from pathing._solids import Solids
from pathing.arcade._projection import Projection
from pathing.arcade._solid.boxes import Box
from pathing.arcade._solid.glides import Glide, footprint
from pathing.kernels.agents.crowd import Body


class Obstacle:
    def __init__(self, sprite: BasicSprite) -> None:
        self.sprite = sprite
        self.was_listed = bool(sprite.sprite_lists)
        self.box: Box | None = None
        self.cells: set[Cell] = set()
        self.surroundings: set[Cell] = set()


class Obstacles:
    def __init__(self, solids: Solids, projection: Projection) -> None:
        self._solids = solids
        self._projection = projection
        self._by_sprite: dict[BasicSprite, Obstacle] = {}
        self._near: dict[Cell, list[Obstacle]] = {}
        self._bodies: dict[Cell, Body] = {}
        self.cells: dict[Cell, BasicSprite] = {}

    def add(self, sprite: BasicSprite) -> None:
        self._by_sprite.setdefault(sprite, Obstacle(sprite))

    def discard(self, sprite: BasicSprite) -> None:
        self._by_sprite.pop(sprite, None)

    def look(self, also: dict[Cell, BasicSprite]) -> None:
        """Follow the sprites. The cells in `also` are kept clear too."""
        self.cells, self._near = also, {}
        for sprite, obstacle in list(self._by_sprite.items()):
            if obstacle.was_listed and not sprite.sprite_lists:
                self.discard(sprite)
                continue
            obstacle.was_listed = bool(sprite.sprite_lists)
            self._measure(obstacle)
            self.cells.update(dict.fromkeys(sorted(obstacle.cells), sprite))
            for cell in obstacle.surroundings:
                self._near.setdefault(cell, []).append(obstacle)
        self.lift([cell for cell, body in self._bodies.items() if self._is_over(cell, body)])
        self.lay()

    def lay(self) -> None:
        """A tile that a follower has is taken once it is free."""
        solids, stepper = self._solids, self._solids.stepper
        for cell, sprite in self.cells.items():
            tile = solids.view.tile_of(cell)
            if tile >= 0 and stepper.owner_on(tile) is None:
                body = self._bodies[cell] = stepper.add(solids.steps_of(None), tile)
                body.owner = sprite
                stepper.pin(body, True)

    def lift(self, cells: list[Cell]) -> None:
        for cell in cells:
            if cell in self._bodies:
                self._solids.stepper.remove(self._bodies.pop(cell))

    def furthest_share(self, glide: Glide, sprite: BasicSprite) -> float:
        """How far a sprite can glide before it meets one that has come in its way."""
        furthest, left = math.inf, 1 - glide.share
        shift = glide.shift[0] * left, glide.shift[1] * left
        for obstacle in {each for cell in glide.entered for each in self._near.get(cell, ())}:
            assert obstacle.box is not None
            if glide.is_jump:
                share = 0 if Box.of(sprite, glide.end).overlaps(obstacle.box) else math.inf
            else:
                share = Box.of(sprite, glide.position).share_before(obstacle.box, shift)
            if share < 1:
                furthest = min(furthest, glide.share + share * left)
                obstacle.cells.update(glide.entered)  # or the step would be tried again and again
        return furthest

    def _is_over(self, cell: Cell, body: Body) -> bool:
        return self.cells.get(cell) is not body.owner

    def _measure(self, obstacle: Obstacle) -> None:
        if (box := Box.of(obstacle.sprite)) != obstacle.box:
            obstacle.box, obstacle.cells = box, box.cells(self._projection)
            obstacle.surroundings = {
                near for x, y in obstacle.cells for near in footprint((x - 1, y - 1), 3)
            }
