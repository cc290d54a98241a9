"""The kinds of task, and their order."""

from enum import IntEnum
from math import inf
from typing import TypeAlias

from .._budget.work import Work
from ..kernels import Budget, Claim, Job
from . import batches
from .goal_search import GoalSearch, jumps_beat_trees
from .route_set import RouteSet

Rank: TypeAlias = tuple[bool, float]
"""Whether its agents can walk meanwhile, and its priority negated. The smaller goes first."""

_MOST_LONE_TREES = 32  # past this many routes, a Python call for each costs more than trees save
_MOST_LONE_JUMPS = 3
_BATCH = 16  # searches
_WORKERS_BATCH = 256  # early ways, or a worker's searches: it must last from frame to frame


class Kind(IntEnum):
    REVIEW = 0
    QUICK_WAYS = 1
    EARLY_WAYS = 2
    FIELD = 3
    ANSWERS = 4


class Task:
    __slots__ = ("_rank", "claim", "goal_number", "job", "kind", "owner", "served", "since", "work")

    def __init__(self, kind: Kind, owner: object, work: Work[None], rank: Rank) -> None:
        self.kind = kind
        self.owner = owner
        self.work = work
        self._rank = rank
        self.claim: Claim | None = None
        self.goal_number: int | None = None
        self.job: Job | None = None  # what it is waiting for
        self.since = 0  # the frame since which its routes have waited
        self.served = 0  # the frame in which it began, or last gave a route something

    @property
    def rank(self) -> Rank:
        return self._rank if self.claim is None else (not self.claim.stalled, self._rank[1])

    @property
    def is_batch(self) -> bool:
        return self.kind is Kind.ANSWERS and self.goal_number is None

    def end(self) -> None:
        self.work.close()
        if self.claim is not None and isinstance(self.owner, RouteSet):
            self.owner.table.release(self.claim)
            if self.goal_number is not None:
                self.owner.queue.give_back_goal(self.goal_number)


def review_task(routes: RouteSet, budget: Budget) -> Task:
    return Task(Kind.REVIEW, routes, batches.review(routes, budget), (False, -inf))


def quick_task(routes: RouteSet, budget: Budget) -> Task:
    return Task(Kind.QUICK_WAYS, routes, batches.give_quick_ways(routes, budget), (False, -inf))


def early_task(routes: RouteSet, budget: Budget) -> Task:
    rows = routes.queue.for_early_ways()[:_WORKERS_BATCH]
    work = batches.give_early_ways(routes, rows, budget)
    return Task(Kind.EARLY_WAYS, routes, work, routes.queue.rank_of(rows[0]))


def answers_task(routes: RouteSet, route: int, threads: int, budget: Budget) -> Task:
    """Claim a queued route, and those that are best answered with it."""
    queue, number = routes.queue, None
    rank, lone = queue.rank_of(route), queue.lone_routes_like(route)
    most_trees = min(routes.searcher.spaces.most_trees + 2, _MOST_LONE_TREES)
    if len(lone) > (_MOST_LONE_JUMPS if jumps_beat_trees(routes) else most_trees):
        size = min(-(-len(lone) // threads), _WORKERS_BATCH) if threads else _BATCH
        claim = queue.claim_all(lone[:size])
        work = batches.search_each(routes, claim, budget)
    else:
        number, claim = queue.take_goal(route)
        work = GoalSearch(routes, number, claim, budget).run()
    task = Task(Kind.ANSWERS, routes, work, rank)
    task.claim, task.goal_number = claim, number
    return task
