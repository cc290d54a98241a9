"""Runs one benchmark in a fresh process, so that none inherits another's heap or imports."""

import time
import traceback
from concurrent.futures import BrokenExecutor

from tests.benchmarks.harness import Figure, Skip, in_new_process
from tests.benchmarks.report import Result


def run_apart(function, name, quick):
    try:
        return in_new_process(run_here, function, name, quick)
    except BrokenExecutor:
        return Result(name, failed="Its process crashed.\n")


def run_here(function, name, quick):
    result = Result(name)
    began = time.perf_counter()
    try:
        for item in function(quick):
            (result.figures if isinstance(item, Figure) else result.tables).append(item)
    except Skip as reason:
        result.skipped = str(reason)
    except Exception:
        result.failed = traceback.format_exc()
    result.seconds = time.perf_counter() - began
    return result
