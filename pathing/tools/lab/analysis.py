"""Searches and overlays for what is on screen, worked out off the drawing thread."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from pathing import Cell, Level, Trace
from pathing.tools.lab.background import Outdated
from pathing.tools.lab.overlays import Layer, Overlay, Subject, shade
from pathing.tools.lab.probe import Trip
from pathing.tools.lab.searches import Bench, Setup, Study


class Query(NamedTuple):
    """Everything that the answer depends on. `step` is None for the finished search."""

    version: int
    trip: Trip
    setups: tuple[Setup, ...]
    overlay: Overlay
    step: int | None


@dataclass(frozen=True, eq=False)
class Pane:
    """One set-up at one step. Part-way, `cells` lead to the tile last expanded, `current`."""

    study: Study
    layer: Layer
    trace: Trace | None
    cells: tuple[Cell, ...]
    current: Cell | None


class Answer(NamedTuple):
    query: Query
    panes: tuple[Pane, ...]
    fresh_count: int


class Analyst:
    """Answers queries about one snapshot, redoing only what a query changes.

    `wanted` gives the newest query, so that a slow overlay can be dropped for another.
    """

    def __init__(self, level: Level, version: int, wanted: Callable[[], Query]) -> None:
        self.version = version
        self._wanted = wanted
        self._bench = Bench(level)
        self._last: Query | None = None
        self._studies: list[Study] = []
        self._whole: list[Layer] = []
        self._fresh_count = 0

    def answer(self, query: Query) -> Answer:
        last, self._last = self._last, None
        if last is None or (last.trip, last.setups) != (query.trip, query.setups):
            self._studies = [self._bench.study(setup, query.trip) for setup in query.setups]
            for trace in filter(None, map(trace_of, self._studies)):
                # A trace makes these on first use, which must not fall to the hovering pointer.
                _ = trace.g, trace.h, trace.f, trace.visits, trace.open
            first = self._studies[0]
            if first.path is not None and first.setup == Setup(first.setup.moves):
                self._fresh_count = first.path.expanded
            else:
                self._fresh_count = self._bench.fresh_count(query.trip)
            last = None
        if last is None or last.overlay != query.overlay:
            self._whole = [self._layer(query, study, trace_of(study)) for study in self._studies]
        panes = tuple(
            self._pane(query, study, whole)
            for study, whole in zip(self._studies, self._whole, strict=True)
        )
        shade([pane.layer for pane in panes], self._whole)
        self._last = query
        return Answer(query, panes, self._fresh_count)

    def _pane(self, query: Query, study: Study, whole: Layer) -> Pane:
        trace = trace_of(study)
        if trace is None or query.step is None or query.step >= len(trace):
            return Pane(study, whole, trace, study.path.cells if study.path else (), None)
        current = trace.order[query.step - 1] if query.step else None
        trace = trace.at(query.step)
        return Pane(study, self._layer(query, study, trace), trace, way_to(current, trace), current)

    def _layer(self, query: Query, study: Study, trace: Trace | None) -> Layer:
        def progress(share: float) -> None:
            wanted = self._wanted()
            if (wanted.version, wanted.overlay) != (query.version, query.overlay):
                raise Outdated

        try:
            return query.overlay.make(Subject(study, trace, self._bench.level.layout, progress))
        except (ValueError, OverflowError):
            if not study.refusal:
                raise
            return Layer(remark="This set-up cannot run on this map.")


def trace_of(study: Study) -> Trace | None:
    return None if study.path is None else study.path.trace


def way_to(cell: Cell | None, trace: Trace) -> tuple[Cell, ...]:
    parents = trace.parent
    way: dict[Cell, None] = {}
    while cell is not None and cell[0] >= 0 and cell not in way:
        way[cell] = None
        x, y = parents[cell[1], cell[0]].tolist()
        cell = x, y
    return tuple(reversed(way))
