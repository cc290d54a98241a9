"""What a frame of the routing lab costs while the view pans and zooms, on a large map and a small.

Both are seeded random maps, shown whole, with the cost-so-far overlay. The clock is the CPU time
of the whole process, so that a software renderer's threads count.
"""

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from tests.benchmarks.harness import Figure, Skip, Table, benchmark, side_by_side

SIDES = 32, 1024
FRAMES = 10


@benchmark
def lab(quick):
    """A frame of panning and zooming in the lab, at 1024x1024 against 32x32."""
    from pathing.arcade import WindowError, open_window
    from pathing.tools.lab.command import WINDOW_SIZE
    from pathing.tools.lab.overlays import OVERLAYS

    try:
        window = open_window(*WINDOW_SIZE, "benchmark", antialiasing=False)
    except WindowError as error:
        raise Skip(str(error)) from error

    from tests.tools.lab.driver import Driver
    from tests.tools.lab.helpers import lab_on

    def frames(user):
        for frame in range(FRAMES):
            way = 1 if frame % 2 else -1
            user.lab.camera.pan(5 * way, 0)
            user.lab.camera.zoom(1.05**way)
            user.lab.update(1 / 60)
            user.view.on_draw()
            window.ctx.finish()

    contenders = {}
    with tempfile.TemporaryDirectory() as folder:
        for side in SIDES:
            tiles = np.where(np.random.default_rng(0).random((side, side)) < 0.1, "#", ".")
            state = lab_on(Path(folder), "\n".join(map("".join, tiles)), f"{side}.txt")
            state.show(next(overlay for overlay in OVERLAYS if overlay.name.startswith("g")))
            contenders[side] = partial(frames, Driver(window, state))
        seconds = side_by_side(contenders, 3 if quick else 9, time.process_time)
    rows = [{"map": f"{n}x{n}", "CPU ms a frame": 1e3 * seconds[n] / FRAMES} for n in SIDES]
    yield Table("Panning and zooming in the lab", rows, f"Drawn by {window.ctx.info.RENDERER}.")
    small, large = (seconds[side] for side in SIDES)
    yield Figure("a lab frame at 1024x1024, against 32x32", large / small, "x", at_most=1.5)
    window.close()
