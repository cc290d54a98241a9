"""`pathing check` on a whole game, against loading its maps, and on ten times as many.

The game is Tuxemon, with the project file in tests/formats/samples. The check is the whole
command, which loads the maps too and prints its text. For ten times the maps, the game is copied
ten times with its tilesets, and play starts in every copy. Times are CPU seconds, with the garbage
collector on as in the command, since its share grows with the world.
"""

import contextlib
import gc
import io
import json
import re
import shutil
import statistics
import tempfile
import time
import tomllib
from pathlib import Path

from tests.benchmarks.harness import ROOT, Figure, Table, benchmark, shared_data

PROJECT = ROOT / "tests/formats/samples/tuxemon.toml"
COPIES = 10


@benchmark
def world_check(quick):
    """Checking a real game's world, against loading it, and against ten copies of it."""
    from pathing import load_world

    game = shared_data("worlds/tuxemon")
    loading, checking = [], []
    for _ in range(1 if quick else 2):
        loading.append(seconds(lambda: load_world(game / "maps", PROJECT))[0])
        took, one = seconds(lambda: check(game / "maps", PROJECT))
        checking.append(took)
    loaded, checked = statistics.mean(loading), statistics.mean(checking)
    rows = [row("load_world", one, loaded), row("pathing check", one, checked)]
    yield Figure("world check, against loading its maps", checked / loaded, "x", at_most=2)
    if not quick:
        with tempfile.TemporaryDirectory() as folder:
            project = copied(game, Path(folder))
            took, many = seconds(lambda: check(Path(folder), project))
        assert many == [COPIES * number for number in one], (one, many)
        rows.append(row("pathing check, ten copies", many, took))
        yield Figure("world check, ten times the maps", took / checked, "x", at_most=15)
    yield Table("World check, Tuxemon", rows)


def seconds(call):
    gc.collect()
    began = time.process_time()
    result = call()
    return time.process_time() - began, result


def check(folder, project):
    """The numbers of errors, warnings and levels in the verdict."""
    from pathing.tools.cli import main

    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()),
    ):
        main(["check", str(folder), "--project", str(project)])
    verdict = out.getvalue().splitlines()[-1]
    return [int(number) for number in re.findall(r"\d+", verdict.replace(",", ""))]


def copied(game, folder):
    """Returns the project file of the copies."""
    for copy in range(COPIES):
        for file in filter(Path.is_file, game.rglob("*")):
            target = folder / f"copy{copy}" / file.relative_to(game)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)
    text = PROJECT.read_text("utf-8")
    places = tomllib.loads(text)["start"]
    starts = [f"copy{copy}/maps/{place}" for copy in range(COPIES) for place in places]
    project = folder / "pathing.toml"
    project.write_text(re.sub(r"(?m)^start = .*", f"start = {json.dumps(starts)}", text), "utf-8")
    return project


def row(what, counts, took):
    return {"what": what, "maps": counts[-1], "s": took}
