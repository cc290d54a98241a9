"""Run the program named on the command line, ending Arcade's event loop after some frames."""

import runpy
import sys
from itertools import count

import pyglet

FRAMES = 45
frames_shown = count(1)


def end_of_frame(_elapsed):
    if next(frames_shown) >= FRAMES:
        pyglet.app.exit()


if __name__ == "__main__":
    pyglet.clock.schedule_interval(end_of_frame, 1 / 60)
    sys.argv.pop(0)
    runpy.run_path(sys.argv[0], run_name="__main__")
