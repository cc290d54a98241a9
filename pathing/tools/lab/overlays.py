"""What can be laid over the map: for each overlay, its colours, its legend and its numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pathing import Cell, Trace
from pathing.formats import Layout
from pathing.grid import DIRECTIONS
from pathing.tools.lab import colours
from pathing.tools.lab.colours import Pixels, colour_in
from pathing.tools.lab.searches import Study
from pathing.tools.picture import Colour
from pathing.tools.terminal import count

OPACITY = 0.88
SHADES = 64
Numbers = NDArray[np.floating]
Swatch = Literal["tile", "arrow", "link", "diamond"]


class Key(NamedTuple):
    """One entry in a legend."""

    label: str
    colour: Colour
    swatch: Swatch = "tile"


class Graph(NamedTuple):
    """`edges` is [n, 2, 2]: pairs of cells, about `spacing` tiles apart."""

    edges: NDArray[np.intp]
    spacing: int


@dataclass(eq=False)
class Layer:
    """An overlay, worked out for one set-up.

    `numbers` go on the colour scale, which runs over `span`; hovering calls them `quantity`.
    `arrows` is [y, x]: 0 for none, or else 1 plus the angle in 240ths of a turn.
    """

    keys: tuple[Key, ...] = ()
    remark: str = ""
    pixels: Pixels | None = None
    numbers: Numbers | NDArray[np.integer] | None = None
    quantity: str = ""
    span: tuple[float, float] | None = None
    arrows: NDArray[np.uint8] | None = None
    graph: Graph | None = None
    waypoints: Sequence[Cell] = ()


class Subject(NamedTuple):
    """What an overlay is made from. `trace` is the search as far as it has been played.

    Slow work calls `progress` now and then, which may raise to stop it.
    """

    study: Study
    trace: Trace | None
    layout: Layout
    progress: Callable[[float], None]


class Overlay(NamedTuple):
    name: str
    meaning: str
    make: Callable[[Subject], Layer]
    plays: bool = False  # changes as the search is stepped through


def repairs(subject: Subject) -> Layer:
    return Layer((Key("Touched by the last repair", colours.TOUCHED),))


def frontier(subject: Subject) -> Layer:
    layer = Layer((Key("Open: waiting", colours.OPEN), Key("Closed: done", colours.CLOSED)))
    if (trace := subject.trace) is not None:
        codes = np.where(trace.open, np.uint8(2), trace.closed)
        layer.pixels = colour_in(codes, [None, colours.CLOSED, colours.OPEN], [0, 0.8, 0.95])
    return layer


def came_from(subject: Subject) -> Layer:
    layer = frontier(subject)
    layer.keys += (Key("Came from there", colours.INK, "arrow"),)
    if subject.trace is not None:
        parent = subject.trace.parent
        layer.arrows = arrows(subject.layout, parent[..., 0], parent[..., 1], parent[..., 0] >= 0)
    return layer


def traced(letter: str) -> Callable[[Subject], Layer]:
    def make(subject: Subject) -> Layer:
        return Layer(numbers=None if subject.trace is None else getattr(subject.trace, letter))

    return make


def visits(subject: Subject) -> Layer:
    shades = [colours.scale_colour(share) for share in (0, 0.45, 0.75, 1)]
    layer = Layer(tuple(map(Key, ("Once", "Twice", "3 times", "4 or more"), shades)))
    if subject.trace is not None:
        layer.pixels = colour_in(np.minimum(subject.trace.visits, 4), [None, *shades], OPACITY)
    return layer


def islands(subject: Subject) -> Layer:
    labels = subject.study.finder.islands(walker=subject.study.walker)
    sizes = np.bincount(labels.ravel())[1:]
    by_size = np.argsort(-sizes, kind="stable")
    ranks = np.r_[0, np.argsort(by_size) + 1]
    others = len(colours.SERIES) - 1
    codes = np.where(ranks > 1, 2 + (ranks - 2) % others, ranks)
    listed = enumerate(zip(sizes[by_size].tolist(), colours.SERIES, strict=False), 1)
    return Layer(
        tuple(Key(f"{rank}: {count(size, 'tile')}", colour) for rank, (size, colour) in listed),
        f"{count(len(sizes), 'island')} for this walker."
        + " Smaller ones repeat the colours." * (len(sizes) > len(colours.SERIES)),
        colour_in(codes[labels], [None, *colours.SERIES], [0, 0.5] + [0.9] * others),
        numbers=np.where(labels > 0, ranks[labels], np.nan),
        quantity="island",
    )


def chunks(subject: Subject) -> Layer:
    finder = subject.study.finder
    edges = {(min(edge), max(edge)) for edge in finder.coarse_graph(subject.study.walker)}
    side = finder.chunk_size
    ys, xs = np.ogrid[: finder.grid.height, : finder.grid.width]
    tinted = ((xs // side + ys // side) % 2 == 0) & np.isfinite(finder.grid.costs)
    return Layer(
        (Key("Alternate chunks", colours.CLOSED), Key("Joined pieces", colours.INK, "link")),
        f"Chunks are {side} by {side} tiles.",
        colour_in(tinted, [None, colours.CLOSED], 0.5),
        graph=Graph(np.array(list(edges), np.intp).reshape(-1, 2, 2), side),
    )


def waypoints(subject: Subject) -> Layer:
    study = subject.study
    study.finder.prepare(subject.progress)
    placed = study.finder.waypoints
    layer = Layer(
        (Key("Waypoint in use", colours.WAYPOINT, "diamond"),),
        f"{count(len(placed), 'waypoint')} in use.",
        quantity="cost to a waypoint",
        waypoints=placed,
    )
    if placed:
        layer.numbers = study.finder.field(placed, walker=study.walker).costs
    return layer


def flow(subject: Subject) -> Layer:
    study = subject.study
    grid = study.finder.grid
    layer = Layer((Key("The way to go", colours.INK, "arrow"),), quantity="cost to the goal")
    if not grid.is_open(study.goal, study.walker):
        layer.remark = "The goal is not on open ground."
        return layer
    left = layer.numbers = study.finder.field([study.goal], walker=study.walker).costs
    steps, entering = grid.steps(study.walker), grid.costs_for(study.walker)
    best = np.full(left.shape, np.inf)
    choice = np.zeros(left.shape, np.intp)
    for bit, (dx, dy) in enumerate(DIRECTIONS):
        length = grid.diagonal_cost if dx and dy and grid.moves.startswith("square") else 1
        through = np.roll(left + length * entering, (-dy, -dx), axis=(0, 1))
        better = (through < best) & (steps & (1 << bit) > 0)
        best[better], choice[better] = through[better], bit
    ys, xs = np.indices(left.shape)
    offsets = np.array(DIRECTIONS)[choice]
    # At the goal, and where a portal is the way, no step is as good as the field.
    walks = np.isfinite(best) & (best <= left * (1 + 1e-5))
    layer.arrows = arrows(subject.layout, xs + offsets[..., 0], ys + offsets[..., 1], walks)
    return layer


def overestimates(subject: Subject) -> Layer:
    study = subject.study
    grid = study.finder.grid
    layer = Layer((Key("Guess is too high", colours.FAULT),))
    if not grid.is_open(study.goal, study.walker):
        layer.remark = "The goal is not on open ground."
        return layer
    heuristic = study.setup.heuristic if study.setup.guesses else "zero"
    report = study.finder.check_heuristic(study.goal, heuristic, walker=study.walker)
    faulty = mask_of(report.overestimates, grid.costs.shape)
    layer.pixels = colour_in(faulty, [None, colours.FAULT], 0.6)
    layer.remark = (
        "It never overestimates here."
        if report.admissible
        else f"Too high on {count(len(report.overestimates), 'tile')}."
    )
    if study.setup.guesses and study.setup.weight != 1:
        layer.remark += f" That is before the weight of {study.setup.weight:g}."
    return layer


def mask_of(cells: Sequence[Cell], shape: tuple[int, ...]) -> NDArray[np.bool_]:
    mask = np.zeros(shape, bool)
    xs, ys = np.fromiter(chain.from_iterable(cells), np.intp).reshape(-1, 2).T
    mask[ys, xs] = True
    return mask


def arrows(
    layout: Layout, to_x: NDArray[np.integer], to_y: NDArray[np.integer], where: NDArray[np.bool_]
) -> NDArray[np.uint8]:
    ys, xs = np.nonzero(where)
    x, y = layout.centre((xs.astype(float), ys.astype(float)))
    far_x, far_y = layout.centre((to_x[where].astype(float), to_y[where].astype(float)))
    angles = np.zeros(where.shape, np.uint8)
    angles[where] = 1 + np.round(np.arctan2(far_y - y, far_x - x) * 120 / np.pi) % 240
    return angles


def shade(layers: Sequence[Layer], whole: Sequence[Layer]) -> None:
    """Colour numbers on one scale, that of the `whole` searches, so that it holds still."""
    known = [each.numbers[np.isfinite(each.numbers)] for each in whole if each.numbers is not None]
    known = [numbers for numbers in known if numbers.size]
    if not known:
        return
    low, high = min(float(each.min()) for each in known), max(float(each.max()) for each in known)
    palette = [None, *(colours.scale_colour(step / (SHADES - 1)) for step in range(SHADES))]
    for layer in layers:
        if layer.numbers is not None and layer.pixels is None:
            steps = np.clip((layer.numbers - low) / max(high - low, 1e-3), 0, 1) * (SHADES - 1)
            codes = np.where(np.isfinite(layer.numbers), steps + 1.5, 0).astype(np.uint8)
            layer.pixels, layer.span = colour_in(codes, palette, OPACITY), (low, high)


ROUTE = Overlay(
    "Route and repairs",
    "The route as a game keeps it. Paint on it to see which tiles are searched again.",
    repairs,
)
FRONTIER = Overlay(
    "Open and closed tiles",
    "Everything that the search looked at. Fewer tiles mean a quicker search.",
    frontier,
    plays=True,
)
OVERLAYS = (
    ROUTE,
    FRONTIER,
    Overlay(
        "Came-from arrows",
        "Each tile points back to the one it was reached from, and so to the start.",
        came_from,
        plays=True,
    ),
    Overlay(
        "g: cost so far",
        "What it costs to get to each tile from the start.",
        traced("g"),
        plays=True,
    ),
    Overlay(
        "h: guess of the rest",
        "The heuristic's guess at the cost from each tile to the goal.",
        traced("h"),
        plays=True,
    ),
    Overlay(
        "f: guess of the total",
        "Cost so far plus the guess. A* takes the tile with the lowest f next.",
        traced("f"),
        plays=True,
    ),
    Overlay(
        "Visit counts",
        "How often each tile was expanded. More than once is repeated work.",
        visits,
        plays=True,
    ),
    Overlay("Islands", "Pieces of ground with no way from one to another.", islands),
    Overlay(
        "Coarse chunks",
        "The rough map for long trips. Lines join the pieces of chunks that touch.",
        chunks,
    ),
    Overlay(
        "Waypoints",
        "Your waypoints, or else automatic ones, and the cost from each tile to the nearest.",
        waypoints,
    ),
    Overlay(
        "Flow field",
        "The best step from every tile, and the cost from there to the goal.",
        flow,
    ),
    Overlay(
        "Overestimates",
        "Where the heuristic guesses above the true cost, which can hide the best route.",
        overestimates,
    ),
)
