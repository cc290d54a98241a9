"""Random levels under every move rule and walker size, with fences, ledges, portals and doors."""

from dataclasses import replace

import pytest

import pathing
from pathing import Walker
from pathing.grid import MOVES
from pathing.tools.check import check_level
from tests.tools.check import brute_force as brute
from tests.tools.check.levels import random_level

SEEDS = range(40 if pathing.compiled else 3)
SQUARE = [moves for moves in MOVES if moves.startswith("square")]
RULES = [(moves, 1) for moves in MOVES] + [(moves, size) for moves in SQUARE for size in (2, 3)]
every_rule = pytest.mark.parametrize(("moves", "size"), RULES)


def levels(moves, size, crowding=1.0, **options):
    """Levels with about enough walls to make routes narrow, whatever the rule."""
    walls = {1: 0.28 if moves in SQUARE and "squeeze" not in moves else 0.42, 2: 0.11, 3: 0.05}
    options = {"shape": (6 + 2 * size, 4 + 2 * size), "walls": walls[size] * crowding} | options
    return (random_level(seed, moves, size, **options) for seed in SEEDS)


def of_kind(check, *kinds):
    return [finding for finding in check.findings if finding.kind in kinds]


def tiles(*findings):
    return {(x, y) for finding in findings for x, y in finding.area.tolist()}


def all_open(level):
    return brute.edited(level.grid, unblocked=[cell for door in level.doors for cell in door.cells])


def enough(seen):
    """Guards against a change to the random levels that leaves nothing to compare."""
    return seen >= len(SEEDS) // 8


@every_rule
def test_chokepoints_are_the_tiles_that_cut_a_route_doorsteps_aside(moves, size):
    seen = 0
    for level in levels(moves, size, npcs=3):
        found = of_kind(check_level(level), "chokepoint")
        travellers = [npc for npc in level.npcs if brute.gets_there(level.grid, npc)]
        cuts = {npc.name: brute.chokepoints(level.grid, npc) for npc in travellers}
        doorsteps = {npc.name: brute.doorsteps(level.grid, npc) for npc in travellers}
        sure = {name: cuts[name] - doorsteps[name] for name in cuts}
        assert set().union(*sure.values()) <= tiles(*found) <= set().union(*cuts.values())
        assert sum(len(finding.area) for finding in found) == len(tiles(*found))
        for finding in found:
            assert finding.cell in cuts[finding.npc]
            assert all(cuts[name] & tiles(finding) for name in finding.npcs)
            assert {name for name in sure if sure[name] & tiles(finding)} <= set(finding.npcs)
        seen += len(found)
    assert enough(seen)


@every_rule
def test_each_suggested_breach_works_and_no_fewer_walls_would(moves, size):
    seen = 0
    for level in levels(moves, size, crowding=1.3, npcs=2):
        grid, check = level.grid, check_level(level)
        for npc in level.npcs:
            found = [f for f in of_kind(check, "unreachable", "too-narrow") if npc.name in f.npcs]
            assert len(found) == (not brute.gets_there(grid, npc))
            for finding in found:
                small = replace(npc, walker=Walker(costs=npc.walker.costs))
                assert (finding.kind == "too-narrow") == brute.gets_there(grid, small)
                fixed = brute.edited(grid, floors=finding.open, fences=finding.fences)
                assert brute.gets_there(fixed, npc)
                if finding.nearest:
                    assert brute.gets_there(grid, replace(npc, goal=finding.nearest))
                no_walls = brute.edited(grid, floors=brute.walls_of(grid))
                assert bool(finding.fences) == (not brute.gets_there(no_walls, npc))
                if not finding.fences and len(finding.open) <= 3:
                    assert not brute.some_walls_would_do(grid, npc, len(finding.open) - 1)
                    seen += 1
    assert enough(seen)


@every_rule
def test_the_doors_reported_are_those_that_matter(moves, size):
    seen = 0
    for level in levels(moves, size, crowding=0.7, npcs=2, doors=5):
        check, opened = check_level(level), all_open(level)
        for npc in level.npcs:
            named = {f.door for f in of_kind(check, "needs-door") if npc.name in f.npcs}
            seen += len(named)
            if not brute.gets_there(opened, npc):
                assert not named
                continue
            grid = level.grid if brute.gets_there(level.grid, npc) else opened
            assert {door.name for door in level.doors if door.open} & named == {
                door.name
                for door in level.doors
                if door.open and not brute.gets_there(brute.edited(grid, walls=door.cells), npc)
            }
            to_open = [door for door in level.doors if door.name in named and not door.open]
            for left_shut in [None, *to_open]:
                cells = [cell for door in to_open if door is not left_shut for cell in door.cells]
                trial = brute.edited(level.grid, unblocked=cells)
                assert brute.gets_there(trial, npc) == (left_shut is None)
    assert enough(seen)


@pytest.mark.parametrize("moves", MOVES)
def test_islands_are_exactly_the_ground_that_nobody_reaches_scenery_aside(moves):
    seen = 0
    for level in levels(moves, 1, crowding=1.2, npcs=2, doors=2):
        npcs = tuple(replace(npc, goal=None) for npc in level.npcs)
        grid, found = all_open(level), check_level(replace(level, npcs=npcs)).findings
        reached = set().union(*(brute.flood(grid, npc.start, npc.walker) for npc in npcs))
        unreached = set(filter(grid.is_open, brute.all_cells(grid))) - reached
        doorways = {cell for door in level.doors for cell in door.cells}
        assert tiles(*found) == unreached - brute.scenery(grid, unreached, doorways)
        for island in found:
            assert island.kind == "island"
            assert island.cell in tiles(island)
            beside = {cell for tile in tiles(island) for cell in grid.neighbours(tile)}
            assert beside - reached <= tiles(island)
        seen += len(found)
    assert enough(seen)


@every_rule
def test_moving_to_the_nearest_open_tile_cures_in_wall(moves, size):
    for level in levels(moves, size):
        for npc in level.npcs:
            cells = brute.all_cells(level.grid)
            stuck = [cell for cell in cells if not level.grid.is_open(cell, npc.walker)]
            npc = replace(npc, start=stuck[len(stuck) // 2])
            [finding] = of_kind(check_level(replace(level, npcs=(npc,))), "in-wall")
            assert finding.cell == npc.start
            moved = replace(level, npcs=(replace(npc, start=finding.nearest),))
            assert not of_kind(check_level(moved), "in-wall")
