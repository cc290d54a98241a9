"""How soon Ctrl-C stops a long question, on weighted 3000x3000, unprepared, corner to corner.

Another process sends the signal at each of several moments, so that no lock of ours can delay it.
"""

import math
import os
import signal
import subprocess
import sys
import time

from tests.benchmarks import maps, ours
from tests.benchmarks.harness import Figure, Skip, Table, benchmark
from tests.benchmarks.scenes import far_pair

SENDER = "import os, signal, time; time.sleep({}); print(time.time()); os.kill({}, signal.SIGINT)"
QUESTIONS = {
    "find": lambda finder, a, b: finder.find(a, b),
    "find_many": lambda finder, a, b: finder.find_many([(a, b), (b, a)]),
    "search": lambda finder, a, b: finder.search(a, b),
    "within": lambda finder, a, b: finder.within(a, math.inf),
    "field": lambda finder, a, b: finder.field([b]).costs,
}


@benchmark
def interrupt(quick):
    """The time from Ctrl-C to KeyboardInterrupt."""
    if sys.platform == "win32":
        raise Skip("a process cannot send Ctrl-C to just one other on Windows")
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    costs = maps.berlin(1500 if quick else 3000)
    finder, pair = ours.unprepared(costs), far_pair(costs)
    delays = (0.1, 0.5) if quick else (0.05, 0.2, 0.5, 1, 2, 3)
    rows = [
        {"question": name, "worst, ms": 1e3 * max(_lag(ask, finder, pair, d) for d in delays)}
        for name, ask in QUESTIONS.items()
    ]
    yield Table("From Ctrl-C to KeyboardInterrupt", rows)
    yield Figure("Ctrl-C, at worst", max(row["worst, ms"] for row in rows), "ms", at_most=100)


def _lag(ask, finder, pair, delay):
    command = [sys.executable, "-u", "-c", SENDER.format(delay, os.getpid())]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as sender:
        try:
            while True:
                ask(finder, *pair)
        except KeyboardInterrupt:
            return time.time() - float(sender.stdout.readline())
