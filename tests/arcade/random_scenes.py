"""Seeded maps, bodies, options and frame times, and a referee for every frame of them."""

import math
import random

import arcade
import numpy as np
from scipy import ndimage

from pathing import Grid, Pathfinder, Walker
from pathing.arcade import Navigator
from tests.arcade.scenes import STEPS, TILE

WIDTH, HEIGHT = 15, 11
FRAME_TIMES = [1 / 60], [1 / 30], [1 / 144, 1 / 60, 1 / 20], [1 / 60, 1 / 60, 0, 0.2]
OGRE = Walker(size=2)


def random_costs(rng):
    """Scattered rocks and mud, and mostly a wall or two with a door in each."""
    rocks = rng.choice([0, 0.1, 0.2])
    costs = np.array([[rng.choice([1] * 9 + [3]) for _ in range(WIDTH)] for _ in range(HEIGHT)])
    costs *= np.array([[rng.random() >= rocks for _ in range(WIDTH)] for _ in range(HEIGHT)])
    for x in rng.sample([4, 7, 10], rng.randrange(3)):
        door = rng.randrange(HEIGHT - 1)
        costs[:, x] = 0
        costs[door : door + rng.choice([1, 1, 2]), x - 1 : x + 2] = 1
    return costs


class RandomScene:
    """Its answers about the map come from SciPy and from geometry, not from the library."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.costs = random_costs(rng)
        grid = Grid(self.costs, rng.choice(["square4", "square8", "square8"]))
        self.navigator = Navigator(Pathfinder(grid, threads=0), TILE)
        self.frame_times = rng.choice(FRAME_TIMES)
        self.clock = 0
        self.sprites = arcade.SpriteList(lazy=True)
        self.boxes = {}  # by follower: its hit box's middle from its position, and half its side
        self.calls = {}  # by follower: each callback's name, and where it was then
        self.engines = []
        self.walls = arcade.SpriteList(use_spatial_hash=True, lazy=True)
        rim = np.pad(self.costs, 1) == 0
        for y, x in (np.argwhere(rim) - 1).tolist():
            self.walls.append(arcade.SpriteSolidColor(TILE, TILE, *self.at((x, y))))

    def at(self, cell, walker=None):
        return self.navigator.point_at(cell, walker)

    def island(self, walker=None):
        """The cells of the largest island."""
        is_open = self.costs > 0
        if walker:
            is_open = is_open[1:, 1:] & is_open[1:, :-1] & is_open[:-1, 1:] & is_open[:-1, :-1]
        labels = ndimage.label(is_open)[0]
        largest = np.bincount(labels.ravel())[1:].argmax() + 1
        return [(x, y) for y, x in np.argwhere(labels == largest).tolist()]

    def add(self, cell, walker=None, **chosen):
        rng = self.rng
        options = {
            "speed": rng.uniform(120, 320),
            "smooth": rng.random() < 0.5,
            "slow_on_cost": rng.random() < 0.3,
            "spacing": rng.choice([0, 12, 24, 24, 45]),
            "wait": rng.random() < 0.2,
            "physics": rng.random() < 0.1,
            "face": rng.choice([None, None, None, "up"]),
        } | chosen
        half = rng.choice([5, 10] if options["face"] else [5, 10, 15.5]) + (16 if walker else 0)
        is_centred = options["face"] or rng.random() < 0.6
        x, y = (0, 0) if is_centred else rng.choice([(0, -16), (7, -11), (-12, 3)])
        half -= 4 if options["face"] and walker else 0  # so that it has room to turn
        middle = self.at(cell, walker)
        sprite = arcade.SpriteSolidColor(32, 48, middle[0] - x, middle[1] - y)
        corners = [(x + a * half, y + b * half) for a, b in [(-1, -1), (1, -1), (1, 1), (-1, 1)]]
        sprite.hit_box = arcade.hitbox.RotatableHitBox(corners, position=sprite.position)
        self.sprites.append(sprite)
        calls = []
        follower = self.navigator.follower(
            sprite,
            walker=walker,
            on_arrive=lambda _: calls.append(("arrived", sprite.position)),
            on_stuck=lambda _: calls.append(("stuck", sprite.position)),
            **options,
        )
        self.boxes[follower], self.calls[follower] = (x, y, half), calls
        if options["physics"]:
            self.engines.append(arcade.PhysicsEngineSimple(sprite, self.walls))
        return follower

    def middle(self, follower):
        x, y, _ = self.boxes[follower]
        return follower.sprite.center_x + x, follower.sprite.center_y + y

    def point_for(self, follower, cell):
        """Where its sprite is when its hit box is in the middle of the cell."""
        (x, y), box = self.at(cell, follower.walker), self.boxes[follower]
        return x - box[0], y - box[1]

    def places(self):
        return {follower: follower.sprite.position for follower in self.navigator.followers}

    def is_wall(self, x, y):
        column, row = math.floor(x / TILE), HEIGHT - 1 - math.floor(y / TILE)
        return not (0 <= column < WIDTH and 0 <= row < HEIGHT and self.costs[row, column])

    def is_in_sight(self, start, end):
        """Allows a line to graze a corner."""
        points = np.linspace(start, end, 60).tolist()
        nudges = [(a, b) for a in (-0.1, 0.1) for b in (-0.1, 0.1)]
        return not any(all(self.is_wall(x + a, y + b) for a, b in nudges) for x, y in points)

    def step(self):
        """Nobody may touch a wall, or outrun its speed."""
        seconds, before = self.rng.choice(self.frame_times), self.places()
        self.clock += seconds
        self.navigator.update(seconds, steps=STEPS)
        for engine in self.engines:
            engine.update()
        for follower, place in before.items():
            if follower.sprite.position != place:
                (x, y), reach = self.middle(follower), self.boxes[follower][2] - 0.05
                span = -reach, 0, reach
                assert not any(self.is_wall(x + a, y + b) for a in span for b in span), (x, y)
                # A sidestep may add to the walk in a frame in which the way turns.
                most = follower.speed * seconds * (math.sqrt(2) if follower.spacing else 1)
                assert math.dist(follower.sprite.position, place) <= most + 0.05

    def run(self, seconds):
        end = self.clock + seconds
        while self.clock < end:
            self.step()

    def run_until(self, is_done, limit):
        end = self.clock + limit
        while not is_done():
            assert self.clock < end, f"not done after {limit} s"
            self.step()

    def come_to_rest(self, limit=60):
        """Run until nobody has moved for half a second."""
        end, places = self.clock + limit, None
        while places != (places := self.places()) or any(
            f.moving for f in self.navigator.followers
        ):
            assert self.clock < end, f"still moving: {self.navigator.followers}"
            self.run(0.5)
