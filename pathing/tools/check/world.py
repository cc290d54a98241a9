"""Checking many maps together: each by itself, and then what joins them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from pathing import Cell
from pathing.formats import LevelError
from pathing.formats._load_world import read_world
from pathing.formats._world import World
from pathing.tools.check.checker import check_level
from pathing.tools.check.journeys import Journeys
from pathing.tools.check.model import Finding, Kind, LevelCheck, Outcome, WorldCheck, in_order
from pathing.tools.check.warps import Warps

Progress = Callable[[float], object]


def check_files(
    paths: Sequence[str | os.PathLike[str]],
    walls: Sequence[str] | None = None,
    moves: str | None = None,
    project: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> WorldCheck:
    """Read and check levels, folders and .world files. A bad map spoils only its own outcome."""
    report = progress or (lambda share: None)
    read = partial(read_world, project=project, walls=walls, moves=moves)
    world = read(paths, with_starts=True, progress=lambda share: report(share / 2))
    check = check_world(world, lambda share: report((1 + share) / 2))
    if check.notes and not all(map(os.path.isdir, paths)):
        # A rule that these maps have no use for may serve the others in their folder.
        idle = read([*paths, world.folder], with_starts=True).unmatched_rules
        check = replace(check, notes=tuple(note for note in check.notes if note in idle))
    return check


def check_world(world: World, progress: Progress = lambda share: None) -> WorldCheck:
    """Check the maps that were asked for. The others tell only where warps come from and lead."""
    warps = Warps(world)
    journeys = Journeys(world)
    outcomes = []
    for done, name in enumerate(world.listed):

        def report(share: float, done: int = done) -> None:
            progress((done + share) / len(world.listed))

        outcomes.append(_outcome(world, name, warps, journeys, report))
    return WorldCheck(
        outcomes=tuple(outcomes),
        world=world,
        warps=tuple(warp for name in world.listed for warp in warps.states(name)),
        start=world.start,
        notes=tuple(world.unmatched_rules),
    )


def _outcome(
    world: World, name: str, warps: Warps, journeys: Journeys, progress: Progress
) -> Outcome:
    file = world.files[name]
    if name in world.errors:
        return Outcome(file=file, name=name, error=world.errors[name])
    level, arrivals = world.levels[name], warps.arrivals(name)
    try:
        own = check_level(level, progress, arrivals, partial(journeys.detour, name))
        between = [*warps.findings(name), *journeys.findings[name]]
    except LevelError as error:
        return Outcome(file=file, name=name, error=str(error))
    except OverflowError as error:
        return Outcome(file=file, name=name, error=f"{file}: {error}")
    except MemoryError:
        return Outcome(
            file=file, name=name, error=f"{file}: there is not enough memory to check it"
        )
    explained = [each.cell for each in between if each.kind is Kind.UNREACHED_WARP]
    rank = {npc.name: rank for rank, npc in enumerate(level.npcs)}
    legs = sorted([*journeys.legs[name], *own.legs], key=lambda leg: rank[leg.npc.name])
    findings = [*between, *_without_islands_at(own, explained + journeys.goals[name])]
    # Most maps of a world need no NPC.
    hint = own.hint if level.npcs or not world.connections else None
    return Outcome(
        file=file,
        name=name,
        level=level,
        check=replace(own, legs=tuple(legs), findings=in_order(findings), hint=hint),
        arrivals=arrivals,
        reached=warps.is_reached(name),
    )


def _without_islands_at(check: LevelCheck, cells: Sequence[Cell]) -> Iterable[Finding]:
    """Ground that another finding, or an NPC from another map, accounts for is no island."""
    for finding in check.findings:
        is_island = finding.kind is Kind.ISLAND
        if not (is_island and any((finding.area == cell).all(axis=1).any() for cell in cells)):
            yield finding
