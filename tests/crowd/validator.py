"""The rules of a crowd written out a second time. Nothing here imports the product."""

import math
from itertools import product

from tests.core.oracle import SQUARE_MOVES


def tiles_under(cell, walker):
    size = walker.size if walker else 1
    return [(cell[0] + dx, cell[1] + dy) for dx, dy in product(range(size), repeat=2)]


def check_moves(oracle, moves):
    """Fail unless these are one lawful step. Each move is (from, to, walker), waits included."""
    before, after = {}, {}
    for number, (source, target, walker) in enumerate(moves):
        if source != target:
            is_legal = oracle.view(walker).step(source, target) < math.inf
            assert is_legal, f"no step leads from {source} to {target}"
        before.update(dict.fromkeys(tiles_under(source, walker), number))
        for tile in tiles_under(target, walker):
            assert after.setdefault(tile, number) == number, f"two agents share {tile}"

    entered = {(after[tile], before[tile]) for tile in after.keys() & before.keys()}
    for one, other in entered:
        assert one == other or (other, one) not in entered, f"{moves[one]} trades places"

    diagonals = {}  # by the corner that they pass through
    for number, (source, target, walker) in enumerate(moves):
        dx, dy = target[0] - source[0], target[1] - source[1]
        if abs(dx) == abs(dy) == 1 and oracle.moves in SQUARE_MOVES:
            for x, y in tiles_under(source, walker):
                corner = 2 * x + dx, 2 * y + dy
                assert diagonals.setdefault(corner, number) == number, f"{moves[number]} crosses"


def checked_step(crowd, oracle):
    """Step a crowd, judge what it did, and return those that moved."""
    agents = crowd.agents
    cells = [agent.cell for agent in agents]
    moved = crowd.step()
    moves = [(cell, agent.cell, agent.walker) for cell, agent in zip(cells, agents, strict=True)]
    check_moves(oracle, moves)
    movers = [agent for cell, agent in zip(cells, agents, strict=True) if cell != agent.cell]
    assert len(moved) == len(movers) and set(moved) == set(movers)
    assert not any(agent.pinned for agent in moved)
    for agent in agents:
        assert all(crowd.agent_at(tile) is agent for tile in tiles_under(agent.cell, agent.walker))
    return moved
