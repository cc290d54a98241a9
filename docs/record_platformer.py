"""Records images/platformer.gif by pressing keys in the example of platformers.md.

Run it as `python docs/record_platformer.py`. It needs a display; `xvfb-run` will do.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from unittest.mock import patch

import arcade
from arcade.key import LEFT, RIGHT, UP
from PIL import Image

DOCS = Path(__file__).parent
SIZE = 480, 408
FRAMES_PER_PICTURE, MILLISECONDS = 4, 60
# The keys that are held, and for how many frames.
SCRIPT = [
    (set(), 5),
    ({UP}, 19),
    ({LEFT}, 29),
    (set(), 30),
    ({RIGHT}, 13),
    ({RIGHT, UP}, 1),
    ({RIGHT}, 108),
    ({UP}, 67),
    ({RIGHT}, 50),
    (set(), 130),
]


def example() -> arcade.Window:
    page = (DOCS / "platformers.md").read_text("utf-8")
    with patch("arcade.run"):
        exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], {})
    return arcade.get_window()


def record(game: arcade.Window) -> Iterator[Image.Image]:
    for frame, keys in enumerate(keys for keys, frames in SCRIPT for _ in range(frames)):
        game.keys = keys
        game.on_update(1 / 60)
        if frame % FRAMES_PER_PICTURE == 0:
            game.on_draw()
            yield arcade.get_image().convert("RGB").resize(SIZE, Image.Resampling.BOX)


if __name__ == "__main__":
    pictures = list(record(example()))
    palette = pictures[len(pictures) // 2].quantize(127, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    file = DOCS / "images" / "platformer.gif"
    first.save(file, save_all=True, append_images=rest, duration=MILLISECONDS, loop=0)
