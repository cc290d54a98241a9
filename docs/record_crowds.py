"""Records images/chase.gif and images/crowd.gif. Run it as `python docs/record_crowds.py`."""

from collections.abc import Iterator
from pathlib import Path

import arcade
import numpy as np
from PIL import Image, ImageDraw

from pathing import Cell, Grid
from pathing.arcade import Follower, Navigator

IMAGES = Path(__file__).parent / "images"
TILE, SCALE, OVERSAMPLING = 32, 0.5625, 3
FRAMES_PER_PICTURE, MILLISECONDS = 4, 70
FLOOR, WALL = (34, 39, 48), (92, 102, 120)
ORANGE, BLUE, RED, WHITE = (255, 170, 60), (90, 180, 255), (245, 70, 70), (255, 255, 255)


def add(
    navigator: Navigator, cell: Cell, colour: tuple[int, int, int], **options: float
) -> Follower:
    sprite = arcade.SpriteSolidColor(18, 18, *navigator.point_at(cell), color=colour)
    return navigator.follower(sprite, smooth=True, **options)


def rooms(*walls: tuple[Cell, int, int]) -> Navigator:
    grid = Grid(np.ones((12, 30)))
    for corner, width, height in walls:
        grid.fill(corner, width, height, np.inf)
    return Navigator(grid, TILE)


def play(navigator: Navigator, seconds: float) -> Iterator[Navigator]:
    for _ in range(round(60 * seconds)):
        navigator.update(1 / 60, steps=20_000)
        yield navigator


def chase() -> Iterator[Navigator]:
    """A horde follows the player round two walls. Those in range are red, and then they fall."""
    navigator = rooms(((10, 0), 1, 5), ((10, 7), 1, 5), ((17, 3), 1, 9))
    player = add(navigator, (8, 5), WHITE, speed=150)
    player.go_to(navigator.point_at((24, 7)))
    horde = [add(navigator, divmod(i, 12), ORANGE, speed=130, spacing=22) for i in range(48)]
    for chaser in horde:
        chaser.chase(player.sprite, within=34)
    for seconds in 10, 1.5, 1.5:
        for _ in play(navigator, seconds):
            for chaser in horde:
                chaser.sprite.color = RED if chaser.in_range else ORANGE
            yield navigator
        for chaser in horde:
            if chaser.in_range:
                chaser.remove()


def crowd() -> Iterator[Navigator]:
    """Two crowds change rooms through one door."""
    navigator = rooms(((15, 0), 1, 5), ((15, 8), 1, 4))
    for colour, left, goal in (ORANGE, 1, (24, 6)), (BLUE, 24, (5, 6)):
        for i in range(50):
            each = add(navigator, (left + i // 10, 1 + i % 10), colour, speed=130, spacing=22)
            each.go_to(navigator.point_at(goal))
    yield from play(navigator, 9)


def picture(navigator: Navigator) -> Image.Image:
    scale, bounds = SCALE * OVERSAMPLING, navigator.bounds
    image = Image.new("RGB", (round(bounds.width * scale), round(bounds.height * scale)), FLOOR)
    pen, side = ImageDraw.Draw(image), TILE * scale
    for y, x in np.argwhere(np.isinf(navigator.grid.costs)):
        pen.rectangle([x * side, y * side, (x + 1) * side, (y + 1) * side], WALL)
    for follower in navigator.followers:
        sprite = follower.sprite
        centre = sprite.center_x * scale, (bounds.height - sprite.center_y) * scale
        pen.circle(centre, sprite.width / 2 * scale, sprite.color[:3], FLOOR, 2)
    return image.reduce(OVERSAMPLING)


def save(name: str, frames: Iterator[Navigator]) -> None:
    pictures = [picture(now) for index, now in enumerate(frames) if index % FRAMES_PER_PICTURE == 0]
    palette = Image.fromarray(np.concatenate(pictures[::10])).quantize(
        12, Image.Quantize.MAXCOVERAGE, kmeans=3
    )
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    first.save(IMAGES / name, save_all=True, append_images=rest, duration=MILLISECONDS, loop=0)


if __name__ == "__main__":
    save("chase.gif", chase())
    save("crowd.gif", crowd())
