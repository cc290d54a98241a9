"""Everything that the lab knows and that its user can do, with nothing about drawing."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from pathing import Cell, Level, LevelError
from pathing.formats import Npc
from pathing.grid import MOVES
from pathing.tools.check import Finding, WarpCheck
from pathing.tools.lab import sketch_file
from pathing.tools.lab.analysis import Analyst, Answer, Pane, Query
from pathing.tools.lab.background import Background
from pathing.tools.lab.camera import Camera
from pathing.tools.lab.crowd import Walk
from pathing.tools.lab.maps import Maps
from pathing.tools.lab.overlays import FRONTIER, ROUTE, Overlay
from pathing.tools.lab.playback import Playback
from pathing.tools.lab.probe import Probe, Trip, long_trip, trips_of
from pathing.tools.lab.review import Review
from pathing.tools.lab.searches import Setup
from pathing.tools.lab.sketch import Sketch, fitted_walker
from pathing.tools.lab.solid import SolidWalk
from pathing.tools.lab.watch import Watch
from pathing.tools.saving import write_new
from pathing.tools.shapes import border_cells

NOTICE_SECONDS = 6.0
LONGEST_FRAME = 0.1
# On a larger map only the route keeps up with a drag; searches wait for its end.
QUICK_TILES = 256 * 256


class Question(NamedTuple):
    """Asked before unsaved painting is dropped. `proceed` is what would drop it."""

    text: str
    refusal: str
    proceed: Callable[[], None]


class Lab:
    def __init__(self, level: Level, watch: Watch | None = None, maps: Maps | None = None) -> None:
        self.watch, self.maps = watch, maps
        self.history: list[tuple[Path, Cell]] = []  # the maps that were left, and where
        self.sketch = Sketch(level)
        self.camera = Camera(self.sketch.layout, border_cells(level))
        self.playback = Playback()
        self.review = Review()
        self.overlay = ROUTE
        self.setups = [Setup(level.grid.moves), Setup(level.grid.moves, algorithm="dijkstra")]
        self.comparing = False
        self.editing = 0  # which of the set-ups the controls change
        self.show_art = True
        self.show_settings = False
        self.solid = False
        self.dragging = False
        self.question: Question | None = None
        self.notice = ""
        self.closed = False
        self.crowd: Walk | None = None
        self._notice_age = 0.0
        self._analyst: Analyst | None = None
        self._list_trips(self.sketch.npcs)
        self._restart(self._first_trip())

    def update(self, seconds: float) -> None:
        """Call once a frame."""
        if self.watch and not self.dragging:
            error = self.watch.error
            if self.watch.poll(seconds):
                self._offer(self.watch.level)
            elif self.watch.error != error:
                self.notice = ""
        if self.maps:
            self.maps.update(seconds, hold=self.dragging)
        self._notice_age += min(seconds, 1)
        seconds = min(seconds, LONGEST_FRAME)
        if self._notice_age > NOTICE_SECONDS:
            self.notice = ""
        self.probe.update(seconds)
        if self.crowd:
            self.crowd.update(seconds)
        self.playback.update(seconds)
        query = self._query()
        hold = self.dragging and self.sketch.tiles.size > QUICK_TILES
        self._analysis.want(query, None if hold else partial(self._prepare, query))
        if self.answer:
            self.playback.length = max(pane.study.length for pane in self.answer.panes)
        hold = self.dragging or self._analysis.result is None
        if self.review.update(self.sketch, self.maps, hold):
            self._note_exits()

    @property
    def trip(self) -> Trip:
        return self.probe.trip

    @property
    def answer(self) -> Answer | None:
        return self._analysis.result

    def pane(self, index: int) -> Pane | None:
        panes = self.answer.panes if self.answer else ()
        return panes[index] if index < len(panes) else None

    @property
    def searching(self) -> bool:
        """Is what the panes show out of date, by more than a step of the playback?"""
        wanted = self._analysis.wanted
        return not (self.answer and isinstance(wanted, Query)) or (
            self.answer.query._replace(step=wanted.step) != wanted
        )

    @property
    def busy(self) -> bool:
        is_checking = self.review.busy or (self.maps is not None and self.maps.busy)
        return self._analysis.busy or is_checking or self.probe.route.pending

    @property
    def animated(self) -> bool:
        """Is there work or movement that needs every frame? Background work needs none."""
        walking = self.crowd is not None and self.crowd.is_moving
        return walking or self.playback.playing or self.probe.route.pending

    @property
    def shows_live_route(self) -> bool:
        """The live route stands for plain A*, except where the search itself is on show."""
        plain = self.setups[0] == Setup(self.sketch.grid.moves)
        return plain and not self.comparing and not self.overlay.plays

    @property
    def shows_side_view(self) -> bool:
        """A platformer's jumps take the place of the route, until a search is asked for."""
        project = self.sketch.level.project
        return bool(project and project.side_view) and self.overlay is ROUTE and not self.comparing

    def tell(self, notice: str) -> None:
        self.notice, self._notice_age = notice, 0.0

    # Who walks

    def pick(self, trip: Trip) -> None:
        self.probe.set_trip(trip)
        if trip.name:
            self.camera.reveal([trip.start, trip.goal])

    def standing(self) -> list[tuple[Npc, Cell]]:
        """Each NPC, and the cell that it is on now."""
        if self.crowd:
            return [(each.npc, each.cell) for each in self.crowd.strollers]
        return [(npc, npc.start) for npc in self.npcs]

    def move_pin(self, pin: str, cell: Cell) -> None:
        """`pin` is "start" or "goal". It stops at the edge of the map."""
        cell, trip = self._on_grid(cell), self.trip
        self.probe.set_trip(
            trip._replace(start=cell) if pin == "start" else trip._replace(goal=cell)
        )

    def _on_grid(self, cell: Cell) -> Cell:
        grid = self.sketch.grid
        return min(max(cell[0], 0), grid.width - 1), min(max(cell[1], 0), grid.height - 1)

    def toggle_walking(self) -> None:
        """Send off every NPC, and a walker between the pins unless that is one of them."""
        npcs = list(self.npcs)
        if self.trip not in self.trips:
            start, goal, walker = self.trip[:3]
            npcs.append(Npc(name="Your walker", start=start, goal=goal, walker=walker))
        kind = SolidWalk if self.solid else Walk
        self.crowd = None if self.crowd else kind(self.sketch.grid, npcs)

    def toggle_solid(self) -> None:
        """The walk starts afresh, unless solidity is turned off while nobody walks."""
        self.solid, restart, self.crowd = not self.solid, self.crowd or not self.solid, None
        if restart:
            self.toggle_walking()

    def go_to(self, finding: Finding) -> None:
        """Show a finding's place, and the route of the NPC that it is about."""
        if finding is self.review.selected:
            self.review.selected = None
            return
        self.review.selected = finding
        ends = self.review.ends_of(finding)
        trips = (trip for trip in self.trips if (trip.name, trip[:2]) == (finding.npc, ends))
        self.probe.set_trip(next(trips, self.trip))
        corners = [finding.area.min(axis=0), finding.area.max(axis=0)] if len(finding.area) else []
        self.camera.go_to([finding.cell, *(tuple(corner.tolist()) for corner in corners)])

    # How it searches

    @property
    def setup(self) -> Setup:
        return self.setups[self.editing]

    @property
    def move_rules(self) -> list[str]:
        """The rules on offer. Both panes share one shape of tile, and a drawn map keeps its own."""
        moves, level = self.sketch.grid.moves, self.sketch.level
        if self.editing == 0 and not sketch_file.is_tiled(level):
            return list(MOVES)
        return [moves] if moves.startswith("hex") else [m for m in MOVES if m.startswith("square")]

    def choose(self, **choices: Any) -> None:
        """Change fields of the set-up being edited."""
        self.setups[self.editing] = self.setup._replace(**choices)
        if self.setups[0].moves != self.sketch.grid.moves:
            self._rebase(self.sketch.level, self.setups[0].moves)
        elif self.overlay is ROUTE and "moves" not in choices:
            self.overlay = FRONTIER

    def toggle_comparing(self) -> None:
        self.comparing = not self.comparing
        self.editing = int(self.comparing)
        self.show_settings |= self.comparing
        if self.comparing and self.overlay is ROUTE:
            self.overlay = FRONTIER

    def show(self, overlay: Overlay) -> None:
        self.overlay = overlay
        if not overlay.plays:
            self.playback.finish()

    def play(self) -> None:
        self._show_search()
        self.playback.toggle()

    def seek(self, step: int) -> None:
        self._show_search()
        self.playback.seek(step)

    def step(self, steps: int) -> None:
        """Stepping on from the end begins the search again."""
        again = self.playback.step is None and steps > 0
        self.seek(steps if again else self.playback.shown + steps)

    def _show_search(self) -> None:
        if not self.overlay.plays:
            self.overlay = FRONTIER

    def _query(self) -> Query:
        setups = tuple(self.setups[: 1 + self.comparing])
        return Query(self.sketch.version, self.trip, setups, self.overlay, self.playback.step)

    def _prepare(self, query: Query) -> Callable[[], Answer]:
        if self._analyst is None or self._analyst.version != query.version:
            self._analyst = Analyst(self.sketch.snapshot(), query.version, self._query)
        return partial(self._analyst.answer, query)

    # Other maps

    def warp_at(self, cell: Cell | None) -> WarpCheck | None:
        warps = self.review.crossings.warps
        return next((warp for warp in warps if cell in (warp.cell, *warp.cells)), None)

    def follow(self, warp: WarpCheck) -> None:
        """Open the map that a warp leads to, with the start pin where it lands."""
        file = self.maps.file_of(warp.to_level) if self.maps else None
        problem = self.review.problem_of(warp)
        if file and warp.to_level != warp.level:
            self.visit(file, warp.to_cell, leaving=warp.cell, notice=problem)
        else:
            self.tell(problem or f'The warp "{warp.name}" leads to no other map.')

    def go_back(self) -> None:
        if self.history:
            self.visit(*self.history[-1], is_return=True)

    def visit(
        self,
        file: Path,
        landing: Cell | None = None,
        *,
        leaving: Cell | None = None,
        notice: str = "",
        is_return: bool = False,
    ) -> None:
        """Open another map, after asking about unsaved painting. A broken one is not opened."""

        def proceed() -> None:
            here = self.sketch.level.file, leaving or self.trip.start
            if self._enter(file, landing):
                self.history = self.history[:-1] if is_return else [*self.history, here]
                self.tell(notice)

        self._ask(Question("Save your painting before you leave this map?", "Stay here", proceed))

    def _enter(self, file: Path, landing: Cell | None) -> bool:
        assert self.maps is not None
        try:
            self.watch = self.maps.watch(file)
        except LevelError as error:
            self.tell(str(error))
            return False
        level = self.watch.level
        self.sketch.forget()
        self._lay_out(level, level.grid.moves)
        trip = self._first_trip()
        if landing is not None:
            trip = Trip(self._on_grid(landing), long_trip(level.grid, landing).goal)
        self._restart(trip)
        self.camera.fit()
        return True

    # Files

    def save_sketch(self) -> Path | None:
        data = sketch_file.as_tmx(self.sketch.snapshot(), self.trip)
        file = self.save("sketch.tmx", data)
        if file:
            self.sketch.mark_saved()
        return file

    def save(self, ending: str, data: bytes) -> Path | None:
        try:
            file = write_new(self.sketch.level.file, ending, data)
        except OSError as error:
            self.tell(f"Not saved. {error.filename or 'The file'}: {error.strerror}")
            return None
        self.tell(f"Saved as {file}")
        return file

    def reload(self) -> None:
        if self.watch and self.watch.reload():
            self._offer(self.watch.level)

    def close(self) -> None:
        proceed = partial(setattr, self, "closed", True)
        self._ask(Question("Save your painting before you close?", "Keep working", proceed))

    def reply(self, *, save: bool = False, proceed: bool = True) -> None:
        """Answer the question. If saving fails, it stays open."""
        if self.question and not (save and self.save_sketch() is None):
            question, self.question = self.question, None
            if proceed:
                question.proceed()

    def _ask(self, question: Question) -> None:
        if self.sketch.unsaved:
            self.question = question
        else:
            question.proceed()

    def _offer(self, level: Level) -> None:
        self.question = None
        if self.maps:
            self.maps.refresh()
        if self.sketch.fits(level):
            self._adopt(level)
        else:
            text = "The map changed size, so your painting no longer fits. Save it first?"
            self._ask(Question(text, "Keep the old map", partial(self._adopt, level)))

    def _adopt(self, level: Level) -> None:
        sketch = self.sketch
        if not sketch.fits(level):
            sketch.forget()
        same_rule = level.grid.moves == sketch.level.grid.moves
        self._rebase(level, sketch.grid.moves if same_rule else level.grid.moves)
        self.tell(
            f"Reloaded {level.file.name}" + ", with your painting on top" * bool(sketch.marks)
        )

    def _rebase(self, level: Level, moves: str) -> None:
        trip, was_npc, walking = self.trip, self.trip in self.trips, self.crowd is not None
        self._lay_out(level, moves)
        grid = self.sketch.grid
        same = [each for each in self.trips if (each.name, each.leg) == (trip.name, trip.leg)]
        if was_npc and same:
            trip = same[0]
        elif trip.start not in grid or trip.goal not in grid:
            trip = long_trip(grid)
        self._restart(trip._replace(walker=fitted_walker(trip.walker, moves)))
        if walking:
            self.toggle_walking()

    def _lay_out(self, level: Level, moves: str) -> None:
        before, (first, second) = self.sketch.grid.moves, self.setups
        self.sketch.rebase(level, moves)
        self._list_trips(self.sketch.npcs)
        if second.moves == before or "hex" in moves + second.moves:
            second = second._replace(moves=moves)
        self.setups = [first._replace(moves=moves), second]
        self.camera.show(self.sketch.layout, border_cells(level))

    def _first_trip(self) -> Trip:
        level = self.sketch.level
        going = next((trip for trip in self.trips if trip.start != trip.goal), None)
        saved = self.maps.check_of(level.file) if self.maps else None
        ways_in = [
            *(each.cell for each in level.starts),
            *(saved.outcome.arrivals if saved else ()),
        ]
        return sketch_file.pins(level) or going or long_trip(level.grid, *ways_in[:1])

    def _list_trips(self, npcs: Iterable[Npc]) -> None:
        self.npcs = tuple(npcs)
        self.trips = [trip for npc in self.npcs for trip in trips_of(npc)]

    def _note_exits(self) -> None:
        """An NPC bound for another map walks to its warp, which only the check can tell."""
        exits, was_npc = self.review.exits, self.trip in self.trips
        self._list_trips(
            replace(npc, goal=exits[npc.name], patrol=()) if npc.name in exits else npc
            for npc in self.npcs
        )
        if was_npc and self.trip not in self.trips:
            self.probe.set_trip(next(each for each in self.trips if each.name == self.trip.name))

    def _restart(self, trip: Trip) -> None:
        self.probe = Probe(self.sketch.grid, trip)
        self.crowd = None
        self.review.restart()
        quick = self.sketch.tiles.size <= QUICK_TILES
        self._analysis: Background[Answer] = Background(patience=0.015 if quick else 0)
