"""Records images/game.gif from the game's first level, and images/game-jam.png from Rush Hour.

Run it as `python docs/record_game.py`. It needs a display; `xvfb-run` will do.
"""

from collections.abc import Iterator
from itertools import chain, repeat
from pathlib import Path
from tempfile import TemporaryDirectory

import arcade
import numpy as np
from PIL import Image

from pathing import Cell
from pathing_game.catalogue import level_files
from pathing_game.rules.autopilot import Autopilot
from pathing_game.rules.mission import load_mission
from pathing_game.rules.player import Controls
from pathing_game.rules.world import World
from pathing_game.view.app import App
from pathing_game.view.play import PlayScreen

FILE = Path(__file__).parent / "images" / "game.gif"
SIZE = 800, 450
FRAMES_PER_PICTURE, MILLISECONDS = 5, 80
CENTRE = 37, 11
UNCHANGED = 255  # the transparent colour
SLIGHT = 14  # a change of colour too small to spend bytes on


def scene(world: World) -> Iterator[Controls]:
    """Shut two doors in the hunters' faces, then open a third by a barrel."""
    point_at = world.navigator.point_at

    def wait(seconds: float) -> Iterator[Controls]:
        return repeat(Controls(), round(60 * seconds))

    def drive(*cells: Cell) -> Iterator[Controls]:
        for cell in cells:
            yield Controls(go_to=point_at(cell))
            while world.player.follower.moving:
                yield Controls()

    def shoot(cell: Cell) -> Iterator[Controls]:
        while not world.grid.is_open(cell):
            yield Controls(fire=True, aim=point_at(cell))

    def until_a_hunter_is_at(cell: Cell) -> Iterator[Controls]:
        while all(enemy.cell != cell for enemy in world.enemies):
            yield Controls()

    barricade = [Controls(barricade=True)]
    return chain(
        *(drive((40, 7), (41, 7)), wait(2), barricade, wait(0.7)),
        *(drive((38, 13), (38, 15)), wait(0.2), barricade, wait(0.8)),
        *(drive((38, 14)), shoot((43, 14)), drive((36, 11), (34, 11))),
        *(until_a_hunter_is_at((42, 14)), shoot((40, 12)), wait(1.2)),
    )


def record(app: App) -> list[Image.Image]:
    world = World(app.missions[0], steps=12_000)
    screen, pilot = PlayScreen(app, 0, world), Autopilot(world)
    while world.flags_held < 2:
        screen.advance(pilot.controls())
    pictures = []
    for controls in scene(world):
        screen.advance(controls)
        if world.outcome:
            raise SystemExit("the game ended in mid-scene; change scene() to suit the level")
        if world.enemies and world.frame % FRAMES_PER_PICTURE == 0:
            screen.scene.focus = world.navigator.point_at(CENTRE)  # a still camera packs well
            screen.scene.resize()
            screen.on_draw()
            pictures.append(arcade.get_image().convert("RGB").resize(SIZE, Image.Resampling.BOX))
    return pictures


def record_jam(app: App) -> Image.Image:
    """The second column, just before the first of it blows up."""
    world = World(app.missions[1], steps=12_000)
    screen, pilot = PlayScreen(app, 1, world), Autopilot(world)
    while not (world.flags_held and any(tank.heat > 0.85 for tank in world.enemies)):
        screen.advance(pilot.controls())
        if world.outcome:
            raise SystemExit("the game ended before the jam; change record_jam() to suit the level")
    screen.on_draw()
    return arcade.get_image().convert("RGB").resize(SIZE, Image.Resampling.BOX)


def save(pictures: list[Image.Image]) -> None:
    """One palette for all, and in each picture only the pixels that have changed."""
    sample = Image.fromarray(np.concatenate(pictures[::8]))
    palette = sample.quantize(UNCHANGED, Image.Quantize.MAXCOVERAGE, kmeans=3)
    shown, frames = np.full((SIZE[1], SIZE[0], 3), -255), []
    for picture in pictures:
        frame = picture.quantize(palette=palette, dither=Image.Dither.NONE)
        changed = abs(shown - picture).max(2) > SLIGHT
        shown[changed] = np.asarray(picture)[changed]
        frame.paste(UNCHANGED, mask=Image.fromarray(~changed))
        frames.append(frame)
    options = {"duration": MILLISECONDS, "loop": 0, "disposal": 1, "transparency": UNCHANGED}
    frames[0].save(FILE, save_all=True, append_images=frames[1:], optimize=False, **options)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        missions = [load_mission(level_files()[number]) for number in (0, 6)]
        window = arcade.Window(1280, 720, antialiasing=False)
        app = App(window, missions, Path(folder, "records.json"))
        app.show_routes = True
        save(record(app))
        record_jam(app).quantize().save(FILE.with_name("game-jam.png"), optimize=True)
