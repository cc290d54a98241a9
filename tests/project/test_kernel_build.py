"""Which kernels run: the compiled ones only if they were built from the source as it is now."""

import shutil
from pathlib import Path

import pytest

import pathing
from tests.project import run_python

PROBE = """
import pathing
print(pathing.compiled, pathing.Pathfinder(pathing.Grid([[1, 2, 3]])).find((0, 0), (2, 0)).cost)
"""


@pytest.fixture
def kernels(tmp_path):
    """The kernels' folder in a copy of the package."""
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(pathing.__file__).parent, tmp_path / "pathing", ignore=ignored)
    return tmp_path / "pathing" / "kernels"


def probe(kernels, interpreted=None):
    """Whether a new process runs compiled, and the warnings that it shows."""
    result = run_python("-c", PROBE, cwd=kernels.parents[1], PATHING_INTERPRETED=interpreted)
    compiled, cost = result.stdout.split()
    assert float(cost) == 5
    return compiled == "True", [line for line in result.stderr.splitlines() if "Warning: " in line]


@pytest.mark.skipif(not pathing.compiled, reason="needs a build to make stale")
def test_editing_a_kernel_sets_the_build_aside_with_a_warning(kernels):
    assert probe(kernels) == (True, [])
    with (kernels / "searches" / "astar.py").open("a") as kernel:
        kernel.write("EDITED = True\n")
    compiled, (warning,) = probe(kernels)
    assert not compiled
    assert "pip install" in warning


def test_without_a_build_one_warning_says_how_to_get_it(kernels):
    for built in kernels.glob("_compiled*"):
        built.unlink()
    compiled, (warning,) = probe(kernels)
    assert not compiled
    assert "compiler" in warning


def test_asking_for_interpreted_kernels_gets_them_quietly(kernels):
    assert probe(kernels, interpreted="1") == (False, [])


def test_a_run_that_must_be_compiled_fails_when_it_is_not():
    variables = {"PATHING_INTERPRETED": "1", "PATHING_REQUIRE_COMPILED": "1"}
    with pytest.raises(AssertionError, match="running interpreted"):
        run_python("-m", "pytest", "--collect-only", "tests/core/test_oracle.py", **variables)
