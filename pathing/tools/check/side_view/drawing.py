"""A side view's ledges, arcs and targets, as the report and the lab draw them."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from pathing._platforms import Gap, Move, PlatformGraph, Point, Reach, Stand
from pathing.tools.check.side_view.stage import Stage, Thing
from pathing.tools.check.side_view_model import Arc, Ledge, Target

_FRAMES_A_LINE = 3


def ledges(
    stage: Stage, graph: PlatformGraph, reach: Reach, trapped: Collection[Stand]
) -> Iterator[Ledge]:
    def ledge(stand: Stand, start: Point, end: Point) -> Ledge:
        ends = _feet(stage, start), _feet(stage, end)
        return Ledge(*ends, stand.is_rung, reach.gets_to(stand), stand in trapped)

    for first in graph.stand_of.values():
        if not first.is_rung and _in_line(first, -1) is None:
            last = first
            while (onward := _in_line(last, 1)) is not None:
                last = onward
            start, end = (first.low, first.height(first.low)), (last.high, last.height(last.high))
            yield ledge(first, start, end)
    for move in graph.moves.values():
        source, target = move.source, move.target
        if move.kind == "climb" and source.is_rung and target.is_rung and target.y > source.y:
            yield ledge(source, (move.take_off, source.y), (move.take_off, target.y))


def arcs(stage: Stage, graph: PlatformGraph, reach: Reach) -> Iterator[Arc]:
    """The quickest from each ledge or ladder to each other."""
    group_of = _groups(graph)
    quickest: dict[tuple[Stand, Stand], Move] = {}
    for move in graph.moves.values():
        ends = group_of[move.source], group_of[move.target]
        is_between = ends[0] is not ends[1] and move.kind != "walk"
        if is_between and move.frames < quickest.setdefault(ends, move).frames:
            quickest[ends] = move
    for move in quickest.values():
        if points := graph.trace(move):
            feet = tuple(_feet(stage, point) for point in points[:-1:_FRAMES_A_LINE] + points[-1:])
            yield Arc(feet, move.kind, reach.gets_to(move.source))


def target(stage: Stage, thing: Thing, is_reached: bool, gap: Gap | None) -> Target:
    miss = None
    if gap is not None and gap.stand is not None:
        miss = _feet(stage, gap.start), _feet(stage, gap.end)
    elif gap is not None:  # from the body's edge to the thing's
        (x, y), (xs, ys) = thing.position, zip(*thing.outline, strict=True)
        end_x = min(max(gap.end[0], x + min(xs)), x + max(xs))
        end_y = min(max(gap.end[1], y + min(ys)), y + max(ys))
        start = end_x + gap.start[0] - gap.end[0], end_y + gap.start[1] - gap.end[1]
        miss = stage.to_pixels(start), stage.to_pixels((end_x, end_y))
    return Target(thing.name, stage.to_pixels(thing.position), thing.is_exit, is_reached, miss)


def _feet(stage: Stage, centre: Point) -> Point:
    return stage.to_pixels((centre[0], centre[1] + stage.physique.feet))


def _in_line(stand: Stand, side: int) -> Stand | None:
    other = stand.two_way(side)
    if other is None or other.slope != stand.slope:
        return None
    return other if abs(other.y - stand.y - stand.slope * (other.x - stand.x)) < 0.5 else None


def _groups(graph: PlatformGraph) -> dict[Stand, Stand]:
    """For each stand, one that is the same for all of its ledge or its ladder."""
    parent = {stand: stand for stand in graph.stand_of.values()}

    def root(stand: Stand) -> Stand:
        while parent[stand] is not stand:
            parent[stand] = parent[parent[stand]]
            stand = parent[stand]
        return stand

    for move in graph.moves.values():
        is_on_ladder = move.kind == "climb" and move.source.is_rung and move.target.is_rung
        if move.kind == "walk" or is_on_ladder:
            parent[root(move.source)] = root(move.target)
    return {stand: root(stand) for stand in parent}
