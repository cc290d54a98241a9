"""How the benchmarks set up and drive this library."""

from pathing import Grid, Pathfinder

BUDGET_MS = 2.0


def unprepared(costs, moves="square8", **options):
    """A finder with its cache off, and no worker, whose time this thread's clock would miss."""
    return Pathfinder(Grid(costs, moves), cache=0, threads=0, **options)


def prepared(costs, moves="square8"):
    finder = unprepared(costs, moves)
    finder.prepare()
    return finder


def without_tables(costs, moves="square8"):
    """A finder whose `update` has no tables to build in its spare time."""
    return unprepared(costs, moves, waypoints=0, coarse=0)


def through_cells(find, pairs, **options):
    """A call to be timed: it answers every pair, and reads each path's cells."""

    def answer_all():
        for start, goal in pairs:
            _ = find(start, goal, **options).cells

    return answer_all


def settle(finder):
    """Run frames until no route is pending."""
    while finder.update(BUDGET_MS):
        pass
