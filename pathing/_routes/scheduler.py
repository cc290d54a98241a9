"""Sharing out a frame's budget, and leaving the workers what is not done by its end.

The order of work is: agents that cannot step, then answers that may be stale, then tables; within
each, the higher priority. Two rules keep that from starving anything. A task that has shown no
result for `_PATIENCE` frames lets its equals pass, and whatever has waited longest, if that long,
gets one turn in `_SHARE`.
"""

from collections.abc import Callable
from math import inf
from time import perf_counter
from typing import Any

from .._budget.workers import Workers
from .._guides.cache import Cache
from .._search.searcher import Searcher
from .._search.searchers import Searchers
from ..kernels import Budget, compiled
from .fields import FieldTree
from .route_set import RouteSet
from .tasks import Kind, Task, answers_task, early_task, quick_task, review_task
from .trees import TreePool

_PATIENCE = 8
_SHARE = 8
_MOST_SEARCHES = 8  # tasks that hold a search's memory
_SLOW_STEP = 0.8e-6 if compiled else 50e-6  # seconds, where memory is touched for the first time
_LONGEST_SLICE = 1500 if compiled else 16  # steps
_SHORTEST_SLICE = _LONGEST_SLICE // 16


class Scheduler:
    def __init__(self, searchers: Searchers, cache: Cache, workers: Workers) -> None:
        self._searchers = searchers
        self._cache = cache
        self._workers = workers
        self._trees = TreePool(searchers.spaces)
        self._sets: dict[Searcher, RouteSet] = {}
        self._fields: list[FieldTree] = []
        self._tasks: list[Task] = []
        self._budget = Budget(0)
        self._room = max(min(searchers.spaces.most_trees, _MOST_SEARCHES), workers.count + 3)
        self._threads = 0  # that may help with this update's work
        self._frame = self._turns = 0
        self._slow_step = _SLOW_STEP  # or twice the slowest of late, as page faults come in runs
        self._is_notifying = False

    def routes_of(self, searcher: Searcher) -> RouteSet:
        routes = self._sets.get(searcher)
        if routes is None:
            routes = self._sets[searcher] = RouteSet(searcher, self._trees, self._cache)
            routes.table.frame = self._frame
        return routes

    def watch(self, field: FieldTree) -> None:
        self._fields = [known for known in self._fields if known.field() is not None]
        self._fields.append(field)

    def is_using(self, searcher: Searcher) -> bool:
        return searcher in self._sets and self._sets[searcher].table.live > 0

    def pending_count(self) -> int:
        return sum([routes.table.pending_count() for routes in tuple(self._sets.values())])

    def interrupt(self) -> None:
        """Abandon all tasks. Trees and tables keep their progress."""
        self._workers.post([])
        while self._tasks:
            self._tasks.pop().end()

    def update(self, deadline: float | None, steps: int) -> None:
        """Work until a time, or with None for that many steps. The workers must be paused."""
        self._raise_workers_error()
        self._begin_frame(deadline is not None)
        budget, has_tables_to_build = self._budget, True
        task, turn = None, 0  # slices shrink towards the deadline, and choosing takes time
        try:
            self._notify()
            while steps > 0:
                began = perf_counter()
                fit = inf if deadline is None else (deadline - began) / self._slow_step
                allowed = int(min(max(fit, _SHORTEST_SLICE), _LONGEST_SLICE))
                budget.left = allowed = min(allowed, steps)
                if turn <= 0 or task not in self._tasks:
                    task, turn = self._next_task(), _LONGEST_SLICE
                if task is not None:
                    self._run(task)
                    self._notify()
                elif self._searchers.build_tables(budget):
                    has_tables_to_build = False
                    break
                self._slow_step = max(self._slow_step, 2 * (perf_counter() - began) / allowed)
                spent = max(allowed - budget.left, 1)
                steps, turn = steps - spent, turn - spent
                if (
                    deadline is not None
                    and perf_counter() + _SHORTEST_SLICE * _SLOW_STEP > deadline
                ):
                    break
        finally:
            self._post_jobs(has_tables_to_build)

    def _raise_workers_error(self) -> None:
        error, self._workers.queue.error = self._workers.queue.error, None
        if error is not None:
            self.interrupt()
            raise error

    def _begin_frame(self, is_timed: bool) -> None:
        self._frame += 1
        self._slow_step = max(self._slow_step / 2, _SLOW_STEP)
        self._threads = self._workers.count if is_timed else 0
        if self._threads and self._tasks:
            # Routes may leave no spare time at all, and the workers need their next table.
            self._searchers.build_tables(Budget(_SHORTEST_SLICE))
        for searcher, routes in tuple(self._sets.items()):
            routes.table.frame = self._frame
            if not routes.table.live:
                for task in [task for task in self._tasks if task.owner is routes]:
                    self._end(task)
                del self._sets[searcher]
            routes.drop_unwanted_trees()
        if self._fields:
            self._fields = [field for field in self._fields if field.field() is not None]
        for field in self._fields:
            if not field.is_settled() and not self._has_task(Kind.FIELD, field):
                self._add(Task(Kind.FIELD, field, field.grow(self._budget), (field.was_whole, 0)))

    def _notify(self) -> None:
        if self._is_notifying:  # an `on_change` has called `update`
            return
        self._is_notifying = True
        try:
            while routes := self._with_change_to_tell():
                routes.callbacks[routes.table.changed.pop(0)]()
        finally:
            self._is_notifying = False

    def _with_change_to_tell(self) -> RouteSet | None:
        for routes in self._sets.values():
            if routes.table.changed:
                return routes
        return None

    def _next_task(self) -> Task | None:
        self._turns += 1
        self._update_tasks()
        if self._turns % _SHARE == 0 and (task := self._longest_waiting()):
            return task
        best = min(self._tasks, key=self._order, default=None)
        routes = self._best_set(lambda routes: routes.queue.first, _first_rank)
        if routes is None:
            return best
        rank = _first_rank(routes)
        goes_first = best is None or (not self._threads, rank, False) < self._order(best)[:3]
        if not (goes_first and self._make_room(rank)):
            return best
        if best is not None and best.rank < rank:
            self._budget.left = 1  # just enough to find out what job it has
        return self._start(routes, routes.queue.first)

    def _update_tasks(self) -> None:
        for task in self._tasks.copy():
            if task.claim is not None and not task.claim.held:
                self._end(task)
        for routes in self._sets.values():
            self._add_unclaiming_tasks(routes)

    def _order(self, task: Task) -> tuple[bool, tuple[bool, float], bool, int, int]:
        """With workers to run the jobs, what only this thread can do goes first."""
        is_ready = self._threads > 0 and (task.job is None or task.job.has_news)
        size = 0 if task.claim is None else task.claim.held
        return not is_ready, task.rank, self._frame - task.served > _PATIENCE, task.kind, size

    def _add_unclaiming_tasks(self, routes: RouteSet) -> None:
        is_reviewed = routes.delivery.reviewed == routes.view.version and routes.view.is_built
        if not is_reviewed and not self._has_task(Kind.REVIEW, routes):
            self._add(review_task(routes, self._budget))
        if routes.table.quick_ways_needed and not self._has_task(Kind.QUICK_WAYS, routes):
            self._add(quick_task(routes, self._budget))
        if routes.view.is_built:
            routes.queue.refresh()
        if routes.queue.first_for_early_way >= 0 and not self._has_task(Kind.EARLY_WAYS, routes):
            self._add(early_task(routes, self._budget))

    def _best_set(
        self, route_of: Callable[[RouteSet], int], key: Callable[[RouteSet], Any]
    ) -> RouteSet | None:
        return min([s for s in self._sets.values() if route_of(s) >= 0], key=key, default=None)

    def _longest_waiting(self) -> Task | None:
        task = min(self._tasks, key=lambda task: task.since, default=None)
        since = self._frame if task is None else task.since
        routes = self._best_set(lambda routes: routes.queue.oldest, _oldest_frame)
        is_overdue = routes and _oldest_frame(routes) < min(since, self._frame - _PATIENCE)
        # There is room for one more, so that it needs nobody's place.
        if routes and is_overdue and len(self._searches()) <= self._room:
            return self._start(routes, routes.queue.oldest)
        return task if since < self._frame - _PATIENCE else None

    def _searches(self) -> list[Task]:
        return [task for task in self._tasks if task.kind is Kind.ANSWERS]

    def _make_room(self, rank: tuple[bool, float]) -> bool:
        searches = self._searches()
        # A batch keeps a worker busy for many frames, so another would only take memory.
        if 0 < self._threads <= sum(task.is_batch and task.rank <= rank for task in searches):
            return False
        if len(searches) < self._room:
            return True
        oldest = min(searches, key=lambda task: task.since)
        last = max([t for t in searches if t is not oldest], key=lambda t: (t.rank, t.since))
        if rank < last.rank:
            self._end(last)
        return rank < last.rank

    def _has_task(self, kind: Kind, owner: object) -> bool:
        return any(task.kind is kind and task.owner is owner for task in self._tasks)

    def _start(self, routes: RouteSet, route: int) -> Task:
        since = routes.queue.queued_frame_of(route)
        task = self._add(answers_task(routes, route, self._threads, self._budget))
        task.since = since
        return task

    def _add(self, task: Task) -> Task:
        task.since = task.served = self._frame
        self._tasks.append(task)
        return task

    def _run(self, task: Task) -> None:
        table = task.owner.table if isinstance(task.owner, RouteSet) else None
        given = table and table.ways_given
        if task.job is not None:
            task.job.has_news = False
        try:
            task.job = next(task.work)
        except StopIteration:
            self._end(task)
        except BaseException:
            self._end(task)
            raise
        if table and table.ways_given != given:
            task.served = self._frame

    def _end(self, task: Task) -> None:
        self._tasks.remove(task)
        task.end()

    def _post_jobs(self, has_tables_to_build: bool) -> None:
        jobs = []
        if self._threads:
            tables = self._searchers.table_jobs() if has_tables_to_build else []
            for task in sorted(self._tasks, key=lambda task: self._order(task)[1:]):
                # Tables make every later search quicker, so they get every other frame.
                if task.rank[0] and self._frame % 2:
                    jobs += tables
                if task.job is not None:
                    jobs.append(task.job)
            jobs += tables
        self._workers.post(jobs)


def _first_rank(routes: RouteSet) -> tuple[bool, float]:
    rank: tuple[bool, float] = routes.queue.rank_of(routes.queue.first)
    return rank


def _oldest_frame(routes: RouteSet) -> int:
    frame: int = routes.queue.queued_frame_of(routes.queue.oldest)
    return frame
