"""Small worlds drawn in text, and a referee that knows only boxes and tiles."""

import math
from typing import NamedTuple

import arcade
import numpy as np

from pathing import WALL, Grid
from pathing.arcade import Navigator

TILE = 32
FRAME = 1 / 60
STEPS = 100_000
ROOMS = """
    ....#.....
    ....#.....
    ....#.##..
    ......#...
    ....#.#...
"""
HALL = "............\n" * 7


def box(x, y, width=TILE, height=None):
    return arcade.SpriteSolidColor(width, height or width, center_x=x, center_y=y)


def sprite_list(sprites=(), **options):
    made = arcade.SpriteList(lazy=True, **options)
    made.extend(sprites)
    return made


class Scene:
    """A navigator on a text map, whose followers are checked against the walls every frame."""

    def __init__(self, text, moves="square8"):
        grid = text if isinstance(text, Grid) else Grid.from_text("\n".join(text.split()), moves)
        self.grid = grid
        self.navigator = Navigator(grid, TILE)
        self.sprites = sprite_list()
        self.events = []

    def at(self, cell, walker=None):
        return self.navigator.point_at(cell, walker)

    def add(self, cell, speed=120, side=TILE, **options):
        sprite = box(*self.at(cell, options.get("walker")), side)
        self.sprites.append(sprite)
        options.setdefault("on_arrive", lambda _: self.events.append("arrived"))
        options.setdefault("on_stuck", lambda _: self.events.append("stuck"))
        return self.navigator.follower(sprite, speed, **options)

    def wall_sprites(self):
        cells = [(x, y) for x in range(self.grid.width) for y in range(self.grid.height)]
        return sprite_list(box(*self.at(cell)) for cell in cells if self.grid.cost(cell) == WALL)

    def step(self, seconds=FRAME, check=True):
        self.navigator.update(seconds, steps=STEPS)
        for follower in self.navigator.followers if check else ():
            assert not self.walls_under(follower.sprite), follower.sprite.position

    def run(self, seconds, frame=FRAME, check=True):
        for _ in range(round(seconds / frame)):
            self.step(frame, check)

    def finish(self, follower, frame=FRAME, limit=60, check=True):
        """Run until it stops, and return where it was in each frame, the start included."""
        trail = [follower.sprite.position]
        while follower.moving:
            assert len(trail) * frame < limit, f"still going at {trail[-1]}"
            self.step(frame, check)
            trail.append(follower.sprite.position)
        return trail

    def walls_under(self, sprite):
        """The wall tiles, and those off the map, that the unturned sprite overlaps."""
        (x, y), reach = sprite.position, sprite.width / 2 - 0.05
        columns = range(math.floor((x - reach) / TILE), math.floor((x + reach) / TILE) + 1)
        rows = range(math.floor((y - reach) / TILE), math.floor((y + reach) / TILE) + 1)
        cells = [(column, self.grid.height - 1 - row) for column in columns for row in rows]
        return [cell for cell in cells if cell not in self.grid or self.grid.cost(cell) == WALL]


def strides(trail):
    return list(map(math.dist, trail, trail[1:]))


class March(NamedTuple):
    seconds: float
    reversals: float  # for each unit: moves of over half a pixel that go against the last
    narrowest: float  # the least width of the column, in pixels


def march(cells):
    """Units with a spacing are all sent to one point, across open ground."""
    scene = Scene(Grid(np.ones((40, 64))))
    team = [scene.add(cell, 100, 20, spacing=22) for cell in cells]
    for follower in team:
        follower.go_to(scene.at((52, 20)))
    track = []
    while any(follower.moving for follower in team) and len(track) < 3000:
        scene.step(check=False)
        track.append([follower.sprite.position for follower in team])
    moves = np.diff(track, axis=0)
    is_real = np.linalg.norm(moves, axis=2) > 0.5
    reversals = ((moves[1:] * moves[:-1]).sum(2) < 0) & is_real[1:] & is_real[:-1]
    widths = np.ptp(track, axis=1)[:, 1]
    return March(len(track) * FRAME, float(reversals.sum() / len(team)), float(widths.min()))


def wall_cells(navigator):
    return {(x, y) for y, x in np.argwhere(navigator.grid.costs == WALL).tolist()}
