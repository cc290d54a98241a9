"""The slow, obvious answers: edit a copy of the grid, and flood it one legal step at a time."""

from heapq import heappop, heappush
from itertools import combinations
from math import dist


def all_cells(grid):
    return [(x, y) for y in range(grid.height) for x in range(grid.width)]


def body(cell, walker):
    size = walker.size if walker else 1
    return {(cell[0] + dx, cell[1] + dy) for dx in range(size) for dy in range(size)}


def flood(grid, start, walker=None):
    seen = {start} if grid.is_open(start, walker) else set()
    stack = list(seen)
    while stack:
        new = grid.neighbours(stack.pop(), walker).keys() - seen
        seen |= new
        stack += new
    return seen


def gets_there(grid, npc):
    """A flood that tries the cells nearest the goal first, and stops there."""
    seen = {npc.start} if grid.is_open(npc.start, npc.walker) else set()
    heap = [(0, cell) for cell in seen]
    while heap and npc.goal not in seen:
        for cell in grid.neighbours(heappop(heap)[1], npc.walker).keys() - seen:
            seen.add(cell)
            heappush(heap, (dist(cell, npc.goal), cell))
    return npc.goal in seen


def edited(grid, walls=(), floors=(), unblocked=(), fences=()):
    grid = grid.copy()
    for cell in unblocked:
        if not grid.is_open(cell):
            grid.unblock(cell)
    for cell in walls:
        grid.block(cell)
    for cell in floors:
        grid.set_cost(cell, 1)
    for a, b in fences:
        grid.open_edge(a, b)
    return grid


def chokepoints(grid, npc):
    """Every tile, those under the NPC at either end aside, on which a wall cuts its route."""
    ends = body(npc.start, npc.walker) | body(npc.goal, npc.walker)
    tiles = {tile for cell in flood(grid, npc.start, npc.walker) for tile in body(cell, npc.walker)}
    return {tile for tile in tiles - ends if not gets_there(edited(grid, walls=[tile]), npc)}


def doorsteps(grid, npc):
    """The tiles within two moves of either end of the route."""
    near = {npc.start, npc.goal}
    moves = [(a, b) for a in all_cells(grid) for b in grid.neighbours(a, npc.walker)]
    for _ in range(2):
        near |= {cell for move in moves if near.intersection(move) for cell in move}
    return {tile for cell in near for tile in body(cell, npc.walker)}


def scenery(grid, unreached, objects):
    """The unreached tiles that are joined to the map's edge, and to none of the objects."""
    moves = [{a, b} for a in unreached for b in grid.neighbours(a) if b in unreached]

    def spread(cells):
        while more := {cell for move in moves if move & cells for cell in move} - cells:
            cells |= more
        return cells

    edge = {(x, y) for x, y in unreached if x in (0, grid.width - 1) or y in (0, grid.height - 1)}
    return spread(edge) - spread(objects & unreached)


def walls_of(grid):
    return [cell for cell in all_cells(grid) if not grid.is_open(cell)]


def some_walls_would_do(grid, npc, count):
    """Does removing any `count` walls let the NPC through?"""
    choices = combinations(walls_of(grid), count)
    return any(gets_there(edited(grid, floors=choice), npc) for choice in choices)
