import os
import subprocess
import sys

import pytest

PROGRAM = """
from pathing.arcade import WindowError, open_window
try:
    print(open_window(200, 100, "Test").size)
except WindowError as error:
    print(error)
"""

NO_GL_LIBRARY = """
import pyglet.lib
load = pyglet.lib.load_library
pyglet.lib.load_library = lambda *names, **options: load(
    *("GL-absent" if name == "GL" else name for name in names), **options
)
"""

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs X11 and Mesa")


def output_of(program, **environment):
    result = subprocess.run(
        [sys.executable, "-c", program],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines()[-1]  # Arcade 4 prints a warning of its own first


def test_opens_a_window(display):
    assert output_of(PROGRAM) == "(200, 100)"


@linux_only
def test_says_that_there_is_no_display():
    program = "import os; os.environ.pop('DISPLAY', None)" + PROGRAM
    assert output_of(program) == "cannot open a window: there is no display"


@linux_only
def test_says_that_opengl_is_missing():
    assert output_of(NO_GL_LIBRARY + PROGRAM) == "cannot open a window: OpenGL 3.3 is not available"


@linux_only
def test_says_that_opengl_is_too_old(display):
    said = output_of(PROGRAM, MESA_GL_VERSION_OVERRIDE="2.1", LIBGL_ALWAYS_SOFTWARE="1")
    assert said == "cannot open a window: OpenGL 3.3 is not available"
