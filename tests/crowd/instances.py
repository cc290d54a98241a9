"""Reads the published multi-agent instances, without the library's own readers."""

from tests.benchmarks.maps import costs_of


def read_instance(map_file, scenario_file, count=None):
    """The map's costs, and the first `count` pairs of a start and a goal."""
    costs = costs_of(map_file.read_text().split("map", 1)[1].split())
    rows = [line.split() for line in scenario_file.read_text().splitlines()[1:] if line.strip()]
    return costs, [((int(row[4]), int(row[5])), (int(row[6]), int(row[7]))) for row in rows[:count]]
