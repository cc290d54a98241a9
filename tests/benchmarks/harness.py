'''What a benchmark is, and the clocks and gauges that all of them share.

To add one, put a module named `bench_*.py` in this folder, with its method in its docstring:

    from tests.benchmarks.harness import Figure, Table, benchmark, side_by_side

    @benchmark
    def sorting(quick):
        """Sorting in place against sorting a copy."""
        seconds = side_by_side({"ours": sort_in_place, "copy": sort_a_copy}, 3 if quick else 9)
        yield Table("Sorting", [{"way": way, "ms": 1e3 * took} for way, took in seconds.items()])
        yield Figure("in place, against a copy", seconds["copy"] / seconds["ours"], at_least=2)

It runs as `python -m tests.benchmarks sorting`, in a process of its own. Raise `Skip` if it
cannot run here; any other exception, such as a failed check of the answers, fails the run.
Import heavy or optional packages inside the function, since `--list` imports every module.
'''

import gc
import importlib
import multiprocessing
import os
import statistics
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BENCHMARKS = {}


class Skip(Exception):
    """This cannot be measured here, for the reason given."""


@dataclass(frozen=True)
class Figure:
    """One headline number, with its target if it has one.

    `unit` is "x faster" for a speed-up, "x" for a cost as a multiple of something else, or any
    other text, such as "MB" or "%".
    """

    what: str
    value: float
    unit: str = "x faster"
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self):
        """Whether the target is reached; None if there is none."""
        if self.at_least is not None:
            return bool(self.value >= self.at_least)
        if self.at_most is not None:
            return bool(self.value <= self.at_most)
        return None


@dataclass(frozen=True)
class Table:
    """The detail behind the figures. Each row maps column headings to text, numbers or None."""

    title: str
    rows: list[dict]
    note: str = ""


def benchmark(function):
    """Register `function(quick)`, which yields figures and tables, under its name with hyphens."""
    name = function.__name__.replace("_", "-")
    if name in BENCHMARKS:
        raise ValueError(f"{BENCHMARKS[name].__module__} already has a benchmark named {name}")
    BENCHMARKS[name] = function
    return function


def side_by_side(contenders, rounds=5, clock=time.thread_time):
    """Time each of `{name: call}` once a round, and return `{name: median seconds}`.

    They take turns, and the turn order rotates, so that a slow spell on the machine falls on
    all alike. The default clock is this thread's CPU time: pass `time.perf_counter` for work
    done by other threads or processes.
    """
    names = list(contenders)
    samples = {name: [] for name in names}
    for turn in range(rounds):
        first = turn % len(names)
        for name in names[first:] + names[:first]:
            samples[name].append(timed(contenders[name], clock)[0])
    return {name: statistics.median(samples[name]) for name in names}


def timed(call, clock=time.thread_time):
    """Return the seconds that `call()` took, and its result.

    As in `timeit`, the garbage collector waits, lest one contender pay for another's garbage.
    """
    collecting = gc.isenabled()
    gc.disable()
    try:
        began = clock()
        result = call()
        return clock() - began, result
    finally:
        if collecting:
            gc.enable()


def in_new_process(function, *arguments):
    """Call a module-level function in a fresh interpreter, and return its result."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _end_with_parent) as pool:
        return pool.submit(function, *arguments).result()


def _end_with_parent():
    """A run that is killed must not leave its worker behind."""

    def watch():
        multiprocessing.parent_process().join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def resident_bytes():
    """The memory that this process holds now."""
    return _memory_status("VmRSS")


def peak_bytes():
    """The most memory that this process has held since it began, or since `reset_peak`."""
    return _memory_status("VmHWM")


def reset_peak():
    """Start `peak_bytes` again from what is held now, and return that."""
    held = resident_bytes()
    Path("/proc/self/clear_refs").write_text("5")
    return held


def _memory_status(key):
    if sys.platform != "linux":
        raise Skip("memory is measured on Linux only")
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(1024 * int(line.split()[1]) for line in lines if line.startswith(key))


def shared_data(relative):
    """The path of a file or folder under ../shared/data; skips if it is missing."""
    path = ROOT.parent / "shared" / "data" / relative
    if not path.exists():
        raise Skip(f"../shared/data/{relative} is missing")
    return path


def require(module):
    """Import an optional module; skips if it is missing."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise Skip(f"{module} is not installed (pip install '.[benchmark]')") from error
