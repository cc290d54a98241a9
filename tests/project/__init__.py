"""Tests of the project as a whole: its imports, its exported names, its manual and its build."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def modules():
    """The file of each module, by the name it is installed under."""
    found = {}
    for package, folder in [("pathing", ROOT / "pathing"), ("pathing_game", ROOT / "game")]:
        for file in sorted(folder.rglob("*.py")):
            parts = [package, *file.relative_to(folder).with_suffix("").parts]
            found[".".join(parts).removesuffix(".__init__")] = file
    return found


def run_python(*arguments, cwd=ROOT, **variables):
    """Run a new interpreter, which must succeed. A variable set to None is left out."""
    environment = {key: value for key, value in (os.environ | variables).items() if value}
    result = subprocess.run(
        [sys.executable, *arguments],
        cwd=cwd,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result
