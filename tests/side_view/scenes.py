"""Side-view levels, and a game loop that holds a follower to the player's rules."""

import random
from dataclasses import dataclass, field

import arcade
from arcade.hitbox import HitBox

from pathing.arcade import PlatformNavigator

TILE = 64
ARCADE_MAPS = (
    "level_1",
    "level_2",
    "map",
    "map2_level_1",
    "map2_level_2",
    "map_with_ladders",
    "pymunk_test_map",
)
OUTLINES = {
    "/": ((-32, -32), (32, -32), (32, 32)),
    "\\": ((-32, -32), (32, -32), (-32, 32)),
    "=": ((-32, 12), (32, 12), (32, 32), (-32, 32)),
    "_": ((-32, -32), (32, -32), (32, 0), (-32, 0)),
    "^": ((-32, -32), (32, -32), (32, -8), (-32, -8)),
}


def sprite_list():
    return arcade.SpriteList(use_spatial_hash=True, spatial_hash_cell_size=TILE, lazy=True)


def tile(x, y, mark="#"):
    sprite = arcade.SpriteSolidColor(TILE, TILE, x, y)
    if mark in OUTLINES:
        sprite.hit_box = HitBox(OUTLINES[mark], (x, y))
    return sprite


def box(width=40, height=56):
    return arcade.SpriteSolidColor(width, height)


def person(name, scale):
    """One of Arcade's characters, whose hit box has cut corners and is off centre."""
    return arcade.Sprite(f":resources:images/animated_characters/{name}/{name}_idle.png", scale)


@dataclass
class Scene:
    """`marks` are the middles of the floors of the lettered tiles."""

    walls: arcade.SpriteList = field(default_factory=sprite_list)
    ladders: arcade.SpriteList = field(default_factory=sprite_list)
    hazards: arcade.SpriteList = field(default_factory=sprite_list)
    marks: dict = field(default_factory=dict)

    @classmethod
    def from_text(cls, text):
        """# is a wall, / and \\ ramps, = a plank, _ a half tile, H a ladder and ^ spikes."""
        scene = cls()
        for row, line in enumerate(reversed(text.split())):
            for column, mark in enumerate(line):
                x, y = (column + 0.5) * TILE, (row + 0.5) * TILE
                if mark in "#/\\=_H^":
                    sprites = {"H": scene.ladders, "^": scene.hazards}.get(mark, scene.walls)
                    sprites.append(tile(x, y, mark))
                elif mark != ".":
                    scene.marks[mark] = x, row * TILE
        return scene

    @classmethod
    def from_arcade(cls, name):
        layers = arcade.load_tilemap(
            f":resources:tiled_maps/{name}.json", 0.5, lazy=True
        ).sprite_lists
        scene = cls()
        scene.walls.extend(layers["Platforms"])
        scene.ladders.extend(layers.get("Ladders", ()))
        return scene

    def navigator(self, gravity=1.0):
        return PlatformNavigator(self.walls, self.ladders, gravity, hazards=self.hazards)

    def engine(self, sprite, gravity=1.0):
        return arcade.PhysicsEnginePlatformer(
            sprite, gravity_constant=gravity, ladders=self.ladders, walls=self.walls
        )

    def stand(self, sprite, mark):
        sprite.center_x, sprite.bottom = self.marks[mark]
        return sprite


def random_level(seed, width=24, height=12):
    """Text for `Scene.from_text`: a floor with pits and hills, then platforms, pillars, ladders."""
    rng = random.Random(seed)
    rows = [["."] * width for _ in range(height)]  # from the bottom up

    def draw(x, y, marks, across=1, up=0):
        for step, mark in enumerate(marks):
            if x + step * across < width and y + step * up < height:
                rows[y + step * up][x + step * across] = mark

    def places(tiles_each, lowest=2):
        count = width * height // tiles_each
        return [(rng.randrange(width), rng.randrange(lowest, height - 1)) for _ in range(count)]

    draw(0, 0, "#" * width)
    for x in range(3, width - 6, 8):
        if rng.random() < 0.5:
            draw(x, 0, "." * rng.randint(1, 3))
        else:
            draw(x, 1, "/" + "#" * rng.randint(0, 3) + "\\")
    for x, y in places(24):
        draw(x, y, rng.choice("###=_") * rng.randint(1, 6))
    for x, y in places(100, lowest=1):
        draw(x, y, "#" * rng.randint(2, 4), across=0, up=1)
    for x, y in places(200, lowest=1):
        draw(x, y, "H" * rng.randint(3, 6), across=0, up=1)
    draw(1, 1, "S.", across=0, up=1)
    return "\n".join("".join(row) for row in reversed(rows))


class Game:
    """One follower, with an engine of its own if `physics`. It is checked for fair play."""

    def __init__(
        self, scene, sprite, physics=True, gravity=1.0, speed=300, jump_speed=20, **options
    ):
        self.scene, self.sprite = scene, sprite
        self.navigator = scene.navigator(gravity)
        self.follower = self.navigator.follower(sprite, speed, jump_speed, physics, **options)
        self.engine = scene.engine(sprite, gravity) if physics else None
        self.jumps = 0

    def frame(self, seconds=1 / 60):
        sprite, engine, follower = self.sprite, self.engine, self.follower
        position, change_y = sprite.position, sprite.change_y
        self.navigator.update(seconds, steps=100_000)
        if engine is None:
            return
        assert sprite.position == position
        assert abs(sprite.change_x) <= follower.speed / 60
        if sprite.change_y != change_y:
            if engine.is_on_ladder():
                assert abs(sprite.change_y) <= follower.speed / 60
            else:
                assert sprite.change_y == follower.jump_speed
                assert engine.can_jump()
                self.jumps += 1
        engine.update()

    def run(self, frames=3000, seconds=1 / 60):
        """Play until the follower stops. Returns where it was after each frame."""
        track = []
        while len(track) < frames and (self.follower.moving or not track):
            self.frame(seconds)
            track.append(self.sprite.position)
        return track
