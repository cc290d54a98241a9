"""The list of the check's findings."""

from __future__ import annotations

from collections.abc import Iterator

from arcade.gui import UIEvent, UIMouseEvent, UIMouseScrollEvent, UIOnClickEvent

from pathing.tools.check import Finding
from pathing.tools.lab import wording
from pathing.tools.lab.state import Lab
from pathing.tools.lab.ui import theme
from pathing.tools.lab.ui.canvas import Canvas, wrap
from pathing.tools.lab.ui.marks import FINDING
from pathing.tools.lab.ui.pen import Shape, Style
from pathing.tools.lab.ui.widgets import Widget
from pathing.tools.terminal import count

HEADING = 28
FOOTER = 20


class Findings(Widget):
    """Shows whole cards only, from the `_first` on. The selected one has its full message."""

    hint = "Problems on the map as painted. Click one to go to its place, marked in pink."

    def __init__(self, lab: Lab) -> None:
        super().__init__()
        self._lab = lab
        self._first = 0
        self._pointed: Finding | None = None

    def look(self) -> object:
        review = self._lab.review
        return id(review.result), self._summary(), review.selected, self._first, self._pointed

    def cards(self) -> Iterator[tuple[Finding, float, float, list[str]]]:
        """Each finding in view, with its card's top and height and the lines of its message."""
        review, top = self._lab.review, float(HEADING)
        self._first = min(self._first, max(len(review.findings) - 1, 0))
        bottom = self.height - FOOTER
        for finding in review.findings[self._first :]:
            room = int(bottom - top - 32) // theme.LINE
            most = room if finding is review.selected else min(room, 5)
            if most < 1:
                return
            lines = wrap(finding.message, self._room, most)
            height = 32 + len(lines) * theme.LINE
            yield finding, top, height, lines
            top += height + theme.GAP

    def on_event(self, event: UIEvent) -> bool | None:
        if isinstance(event, UIMouseEvent):
            inside = self.rect.point_in_rect(event.pos)
            if inside and isinstance(event, UIMouseScrollEvent):
                self._first = max(self._first - self.notches(event), 0)
            y = self.top - event.y
            under = (each for each, top, height, _ in self.cards() if top <= y < top + height)
            self._pointed = next(under, None) if inside else None
        return super().on_event(event)

    def on_click(self, event: UIOnClickEvent) -> None:
        if (finding := self._pointed) and finding in self._lab.review.findings:
            self._lab.go_to(finding)
            shown = [lines for each, _, _, lines in self.cards() if each is finding]
            if finding is self._lab.review.selected and shown != [
                wrap(finding.message, self._room)
            ]:
                self._first = self._lab.review.findings.index(finding)

    @property
    def _room(self) -> float:
        return self.width - 18

    def paint(self, canvas: Canvas) -> None:
        review = self._lab.review
        canvas.text("FINDINGS", 0, HEADING / 2, theme.MUTED, size=theme.SMALL, bold=True)
        canvas.text(self._summary(), self.width, HEADING / 2, size=theme.SMALL, align="right")
        cards = list(self.cards())
        for card in cards:
            self._paint_card(canvas, *card)
        below = cards[-1][1] + cards[-1][2] + theme.GAP if cards else HEADING
        if len(cards) < len(review.findings):
            shown = f"{self._first + 1} to {self._first + len(cards)} of {len(review.findings):,}"
            canvas.text(
                f"{shown}. Scroll for more.", 0, self.height - 9, theme.MUTED, size=theme.SMALL
            )
        elif review.result:
            fine = "" if cards else self._all_well()
            room = int(self.height - below) // theme.LINE
            if room > 0:
                canvas.lines(wrap(review.result.hint or fine, self.width, room), 0, below)

    def _all_well(self) -> str:
        result = self._lab.review.result
        return "Every NPC can get where it must." if result and result.legs else "Nothing to fix."

    def _summary(self) -> str:
        review = self._lab.review
        if review.busy or review.result is None:
            return "Checking…" + f" {review.progress:.0%}" * (review.progress > 0)

        return f"{count(review.result.errors, 'error')}, {count(review.result.warnings, 'warning')}"

    def _paint_card(
        self, canvas: Canvas, finding: Finding, top: float, height: float, lines: list[str]
    ) -> None:
        selected, is_error = finding is self._lab.review.selected, finding.severity == "error"
        colour = theme.ERROR if is_error else theme.WARNING
        canvas.box(0, top, self.width, height, FINDING.colour if selected else theme.RAISED)
        fill = theme.HOVERED if finding is self._pointed and not selected else theme.RAISED
        canvas.box(2, top + 2, self.width - 4, height - 4, fill, 3)
        canvas.dot(14, top + 15, Style(colour, 5, shape=Shape.ROUND if is_error else Shape.DIAMOND))
        kind = finding.kind.value.replace("-", " ")
        canvas.text(f"{finding.severity.capitalize()}: {kind}", 26, top + 15, colour, bold=True)
        place = wording.place_name(self._lab, finding.cell)
        canvas.text(place, self.width - 9, top + 15, theme.MUTED, size=theme.SMALL, align="right")
        canvas.lines(lines, 9, top + 26, theme.TEXT)
