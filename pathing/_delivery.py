"""Handing an answer to a route, though the map or the goal may have changed since it was found.

An answer that is out of date can still be a stopgap: legal, not known to be the cheapest, and
replaced in the convoy's next turn.
"""

from typing import TYPE_CHECKING, NamedTuple

from .kernels import Board, Bookmark, Budget, Trail, Tree
from .path import Status
from .route import Route

if TYPE_CHECKING:
    from ._convoy import Convoy


class Answer(NamedTuple):
    status: Status
    version: int  # of the view, when the work began or last took edits in
    trail: Trail | None = None
    first: int = 0
    exact: bool = True
    expanded: int = 0
    source: str = "search"
    tree: Tree | None = None  # whose branch the trail is


def deliver(convoy: "Convoy", route: Route, answer: Answer, budget: Budget) -> None:
    is_for_goal = route._goal == convoy.goal
    route._is_committed = False
    if is_for_goal and answer.version == convoy.view.version:
        _install(convoy, route, answer, budget)
        confirm(convoy, route, answer.version)
    elif offer_stopgap(convoy, route, answer, budget):
        is_whole = is_for_goal and route._status is Status.FOUND
        if is_whole and not convoy.exact:
            confirm(convoy, route, answer.version)


def offer_stopgap(convoy: "Convoy", route: Route, answer: Answer, budget: Budget) -> bool:
    """Give the route what can be used of an answer, if that beats what it has."""
    board = convoy.view.board
    convoy.ask(route)
    if answer.trail is None:
        # With edits coming too fast for any search, an old "no" beats no word at all.
        if route._status is not Status.PENDING or convoy.planner.catch_ups_left:
            return False
    else:
        legal = answer.trail.legal_part(board, answer.first)
        if legal.length < answer.trail.length - answer.first:
            if legal.length == 1 or route._mark.next_cell(board):
                return False
            answer = answer._replace(status=Status.PARTIAL)
        answer = answer._replace(trail=legal, first=0)
    _install(convoy, route, answer._replace(exact=False, tree=None), budget)
    return True


def confirm(convoy: "Convoy", route: Route, version: int) -> None:
    route._version = version
    route._hops = 0
    convoy.unanswered.pop(route, None)
    convoy.answered_version = max(convoy.answered_version, version)
    convoy.scheduler.tally.note_more(convoy)


def _install(convoy: "Convoy", route: Route, answer: Answer, budget: Budget) -> None:
    mark = route._mark
    if answer.trail:
        budget.left -= answer.trail.length >> 2
    if answer.status is not route._status or not _is_as_good(mark, answer, convoy.view.board):
        mark.follow(answer.trail, answer.first)
        route._set_answer(answer.status, answer.exact, answer.expanded, answer.source)
        convoy.atlas.stats.repairs += answer.source == "repair"
        if route._on_change:
            convoy.scheduler.changed.append(route)
        if answer.tree:
            answer.tree.vouch_for(mark)
    elif route._exact != answer.exact:
        route._set_answer(answer.status, answer.exact, route._expanded, route._source)


def _is_as_good(mark: Bookmark, answer: Answer, board: Board) -> bool:
    """Whether the path an agent is on will do, so that it does not swerve between equals."""
    old, new = mark.trail, answer.trail
    if old is None or new is None:
        return old is new
    return (
        old.tile_at(old.length - 1) == new.tile_at(new.length - 1)
        and old.cost_from(mark.position) <= new.cost_from(answer.first) * (1 + 1e-12)
        and old.is_intact(board, mark.position)
    )
