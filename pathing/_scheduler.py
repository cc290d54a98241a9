"""Sharing out a frame's budget: routes by priority, then fields, then tables in the time left."""

import weakref
from collections import deque
from collections.abc import Callable
from math import inf
from time import perf_counter

from ._atlas import Atlas
from ._cache import Cache
from ._convoy import Convoy, ConvoyKey
from ._first_aid import FirstAid
from ._map.cells import Cell
from ._map.view import View
from ._tally import Tally
from ._trees import TreePool
from ._work import Workspaces, resume
from .field import Field
from .kernels import Budget, compiled
from .route import Route

_SLICE = 600 if compiled else 8  # steps between looks at the clock
_ENDGAME = 0.0004  # seconds before the deadline, when the looks come more often
_LAST_SLICE = 0.0001  # seconds kept back for the slice that crosses the deadline
_STARVING = 8  # frames of waiting, after which a convoy gets a share whatever its priority
_HOGGING = 3  # frames into its turn, after which a convoy shares with those behind it
_MOST_PAUSED = 4  # turns; each holds a search's memory


class Scheduler:
    def __init__(self, spaces: Workspaces, cache: Cache, chores: Callable[[Budget], bool]) -> None:
        """`chores` does some work that can wait, and tells whether none is left."""
        self.cache = cache
        self.trees = TreePool(spaces)
        self.routes: dict[Route, None] = {}
        self.changed: deque[Route] = deque()  # their `on_change` is due
        self.cold: dict[Route, None] = {}  # answered from the cache, so they have no tree
        self.first_aid = FirstAid()
        self.tally = Tally()
        self._is_notifying = False
        self._chores = chores
        self._convoys: dict[ConvoyKey, Convoy] = {}
        self._queues: dict[float, deque[Convoy]] = {}  # by priority; none is empty
        self._top_priority: float | None = None
        self._resting: dict[View, dict[Convoy, None]] = {}
        self._rested_version: dict[View, int] = {}
        self._waking: list[dict[Convoy, None]] = []
        self._paused: list[Convoy] = []
        self._starved: Convoy | None = None
        self._fields: list[weakref.ref[Field]] = []
        self._budget = Budget(0)
        self._frame = self._slices = 0
        self._closing_time = 0.0

    def add(self, route: Route, key: ConvoyKey) -> None:
        self.routes[route] = None
        convoy = self._convoys.get(key)
        if convoy is None:
            convoy = self._convoys[key] = Convoy(self, key)
        convoy.add(route)

    def cancel(self, route: Route) -> None:
        convoy = route._convoy
        assert convoy is not None
        del self.routes[route]
        self.cold.pop(route, None)
        self.first_aid.forget(route)
        convoy.remove(route)
        if not convoy.routes:
            self._close(convoy)

    def hand_on(self, route: Route, goal: Cell) -> None:
        """Move a route to the convoy for its new goal, without losing its place in the queue."""
        old = route._convoy
        assert old is not None
        atlas, _, priority, exact = old.key
        old.remove(route)
        # A goal that moves faster than a search can finish must not restart it for ever.
        route._hops += 1
        route._is_committed = route._hops >= 2
        known = self._convoys.get((atlas, goal, priority, exact))
        was_queued = known is not None and known.is_queued
        self.add(route, (atlas, goal, priority, exact))
        if not was_queued:
            queue = self._queues[priority]
            queue.insert(queue.index(old) + 1, queue.pop())

    def watch(self, field: Field) -> None:
        self._fields = [known for known in self._fields if known() is not None]
        self._fields.append(weakref.ref(field))

    def is_using(self, atlas: Atlas) -> bool:
        return any(key[0] is atlas for key in self._convoys)

    def enqueue(self, convoy: Convoy) -> None:
        convoy.is_queued = True
        convoy.queued_frame = self._frame
        if resting := self._resting.get(convoy.view):
            resting.pop(convoy, None)
        self._queues.setdefault(convoy.priority, deque()).append(convoy)
        if self._top_priority is not None and convoy.priority > self._top_priority:
            self._top_priority = convoy.priority

    def interrupt(self) -> None:
        """Abandon paused searches. Trees keep their progress."""
        for convoy in list(self._paused):
            self._end_turn(convoy)

    def update(self, seconds: float | None, steps: int) -> int:
        """Work for that long, or with None for that many steps. Return the routes still pending."""
        began = perf_counter()
        deadline = inf
        if seconds is not None:
            deadline = began + max(seconds - self._closing_time - _LAST_SLICE, seconds / 2)
        self.first_aid.frame = self._frame = self._frame + 1
        self._wake_after_edits()
        self._find_starved()
        self._notify()
        budget = self._budget
        fields = deque(field for known in self._fields if (field := known()) and field.pending)
        slice_steps = _SLICE
        while steps > 0:
            budget.left = allowed = min(slice_steps, steps)
            has_more = self._work(budget, fields)
            steps -= max(allowed - budget.left, 1)
            self._notify()
            time_left = deadline - perf_counter()
            if not has_more or time_left <= 0:
                break
            slice_steps = _SLICE if time_left > _ENDGAME else _SLICE // 4
        closing = perf_counter()
        pending = len(self.routes) - self.tally.up_to_date()
        self._closing_time = min(perf_counter() - closing, 2 * self._closing_time + 2e-5)
        return pending

    def _notify(self) -> None:
        if self._is_notifying:  # an `on_change` has called `update`
            return
        self._is_notifying = True
        try:
            while self.changed:
                route = self.changed.popleft()
                if route._on_change and route._convoy:
                    route._on_change(route)
        finally:
            self._is_notifying = False

    def _work(self, budget: Budget, fields: deque[Field]) -> bool:
        self._slices += 1
        if self._waking:
            self._wake_some(budget)
        elif fields and (self._slices % 4 == 2 or not self._queues):
            if fields[0]._run(budget):
                fields.popleft()
        elif (self._slices % 5 in (1, 3) or not self._queues) and self.first_aid.is_wanted():
            self.first_aid.run(budget)
        elif self._queues:
            self._serve(self._next_convoy(), budget)
        elif self.cold:
            route = next(iter(self.cold))
            if route._convoy is None or route._convoy.planner.warm_up(route, budget):
                del self.cold[route]
        else:
            return not self._chores(budget)
        return True

    def _wake_after_edits(self) -> None:
        for view in [v for v, version in self._rested_version.items() if version != v.version]:
            self._waking.append(self._resting.pop(view))
            del self._rested_version[view]

    def _wake_some(self, budget: Budget) -> None:
        convoys = self._waking[-1]
        while convoys and budget.left > 0:
            convoy, _ = convoys.popitem()
            if not convoy.is_queued and convoy.routes:
                self.enqueue(convoy)
                budget.left -= 6
        if not convoys:
            self._waking.pop()

    def _find_starved(self) -> None:
        if self._starved is None and len(self._queues) > 1:
            top = max(self._queues)
            heads = (queue[0] for priority, queue in self._queues.items() if priority != top)
            oldest = min(heads, key=lambda convoy: convoy.queued_frame)
            if self._frame - oldest.queued_frame > _STARVING:
                self._starved = oldest

    def _next_convoy(self) -> Convoy:
        if self._starved is not None and self._slices % 4 == 0:
            return self._starved
        if self._top_priority is None:
            self._top_priority = max(self._queues)
        queue = self._queues[self._top_priority]
        first = queue[0]
        is_hogging = first.turn is not None and self._frame - first.turn_frame > _HOGGING
        return queue[1] if is_hogging and len(queue) > 1 and self._slices % 2 else first

    def _serve(self, convoy: Convoy, budget: Budget) -> None:
        if convoy.turn is None:
            if len(self._paused) == _MOST_PAUSED:
                others = (paused for paused in self._paused if paused is not self._starved)
                self._end_turn(min(others, key=lambda paused: paused.priority))
            convoy.turn = convoy.take_turn(budget)
            convoy.turn_frame = self._frame
            self._paused.append(convoy)
        try:
            is_done = resume(convoy.turn)
        except BaseException:
            self._end_turn(convoy)
            raise
        if is_done:
            self._dequeue(convoy)
            self._rest(convoy)
            if convoy is self._starved:
                self._starved = None

    def _end_turn(self, convoy: Convoy) -> None:
        if convoy.turn is not None:
            convoy.turn.close()
            convoy.turn = None
            self._paused.remove(convoy)

    def _dequeue(self, convoy: Convoy) -> None:
        self._end_turn(convoy)
        convoy.is_queued = False
        queue = self._queues[convoy.priority]
        queue.remove(convoy)
        if not queue:
            del self._queues[convoy.priority]
            self._top_priority = None

    def _rest(self, convoy: Convoy) -> None:
        view = convoy.view
        if not convoy.routes:
            self._close(convoy)
        elif convoy.has_work():
            self.enqueue(convoy)
        else:
            self._rested_version.setdefault(view, view.version)
            self._resting.setdefault(view, {})[convoy] = None

    def _close(self, convoy: Convoy) -> None:
        if convoy.is_queued:
            self._dequeue(convoy)
        if convoy is self._starved:
            self._starved = None
        resting = self._resting.get(convoy.view)
        if resting is not None:
            resting.pop(convoy, None)
            if not resting:
                del self._resting[convoy.view], self._rested_version[convoy.view]
        del self._convoys[convoy.key]
        convoy.planner.close()
