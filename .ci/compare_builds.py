"""Time two installs on the same work, turn about, and insist that their answers are the same.

Arguments: a name and a Python for the usual build, then the same for the one to compare.
"""

import json
import subprocess
import sys
import time
import zlib

ROUNDS = 5
SIDE = 384
QUERIES = 100


def measure():
    """For each kind of work, its seconds of CPU and a checksum of its answers."""
    import numpy as np

    from pathing import Grid, Pathfinder, compiled

    assert compiled
    random = np.random.default_rng(0)
    blocks = np.ones((4, 4))
    even = np.kron(random.random((SIDE // 4, SIDE // 4)) > 0.25, blocks)
    mixed = even * np.kron(random.integers(1, 6, (SIDE // 4, SIDE // 4)), blocks)
    ends = random.choice(np.argwhere(even)[:, ::-1], (QUERIES, 2)).tolist()
    results = {}
    for work, costs, ask in [
        ("even ground", even, Pathfinder.find),
        ("mixed terrain", mixed, Pathfinder.find),
        ("plain A*", mixed, Pathfinder.search),
    ]:
        finder = Pathfinder(Grid(costs))
        began = time.thread_time()
        paths = [ask(finder, tuple(start), tuple(goal)) for start, goal in ends]
        seconds = time.thread_time() - began
        assert any(paths)
        answers = repr([(path.cost, path.cells) for path in paths])
        results[work] = seconds, zlib.crc32(answers.encode())
    return results


def measure_in(python):
    return json.loads(subprocess.run([python, __file__], stdout=subprocess.PIPE, check=True).stdout)


def compare(usual, usual_python, other, other_python):
    rounds = [(measure_in(usual_python), measure_in(other_python)) for _ in range(ROUNDS)]
    print(f"The time that {other}'s build takes, as a multiple of {usual}'s (best of {ROUNDS}):")
    for work in rounds[0][0]:
        usual_runs, other_runs = ([pair[side][work] for pair in rounds] for side in (0, 1))
        checksums = {checksum for _, checksum in usual_runs + other_runs}
        assert len(checksums) == 1, f"the builds' answers differ on {work}"
        print(f"  {work}: {min(other_runs)[0] / min(usual_runs)[0]:.2f}")


if __name__ == "__main__":
    if sys.argv[1:]:
        compare(*sys.argv[1:])
    else:
        print(json.dumps(measure()))
