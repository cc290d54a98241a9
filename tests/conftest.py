"""What every test may rely on: outside data, a display, the `slow` marker and seeded Hypothesis."""

import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import pathing

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
    print_blob=True,
)
# `pytest --hypothesis-profile=fuzz` draws fresh examples, and many more of them.
settings.register_profile(
    "fuzz", settings.get_profile("seeded"), derandomize=False, max_examples=2000
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: too heavy for interpreted kernels")
    if os.environ.get("PATHING_REQUIRE_COMPILED") == "1" and not pathing.compiled:
        raise pytest.UsageError(
            "PATHING_REQUIRE_COMPILED=1, but the kernels are running interpreted. "
            'Build them with: pip install -e ".[dev]"'
        )


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not pathing.compiled:
        pytest.skip("too heavy for interpreted kernels")


def _missing(reason):
    """Skip on a developer's machine, but never let CI pass by skipping."""
    if os.environ.get("CI"):
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def shared():
    """The folder of outside maps and cases that lies beside the checkout."""
    if not (SHARED / "data").is_dir():
        _missing(f"the outside test data is not in {SHARED}")
    return SHARED


@pytest.fixture(scope="session")
def display():
    """Makes sure that a window can open."""
    if os.environ.get("PATHING_NO_DISPLAY") == "1":
        pytest.skip("PATHING_NO_DISPLAY=1 leaves out the tests that open a window")
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        _missing("no display: run the tests under xvfb-run")
