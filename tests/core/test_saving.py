"""Grids and finders in a saved game."""

import copy
import pickle
from pathlib import Path

import pytest

from pathing import Grid, Pathfinder, Walker
from tests.core import questions
from tests.core.playthrough import Playthrough

SAMPLE = Path(__file__).parent / "samples" / "finder-format-1.pickle"
COPIERS = {"pickle": lambda saved: pickle.loads(pickle.dumps(saved)), "deepcopy": copy.deepcopy}


@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize("seed", range(8))
def test_a_game_goes_on_from_a_copy(seed, copier):
    game = Playthrough(seed, 13, 9, waypoints="given", coarse=4)
    game.play(40)
    original, costs = game.grid, game.grid.costs.copy()
    game.finder, game.grid = COPIERS[copier]((game.finder, game.grid))
    assert game.finder.grid is game.grid is not original
    assert (game.finder.routes, game.finder.chunk_size) == ((), 4)
    game.agents, game.fields = [], []
    while game.undoings:
        game.act("undo")
    for walker in game.walkers:
        questions.the_grid_itself(game, walker)
    game.play(30)
    assert (original.costs == costs).all()


def test_format_1_opens_with_the_ground_under_its_shut_door():
    finder = pickle.loads(SAMPLE.read_bytes())
    grid = finder.grid
    assert (grid.moves, grid.links) == ("square4", {((0, 1), (3, 1)): 9})
    assert grid.closed_edges == {((2, 0), (1, 0))}
    assert finder.find((0, 0), (3, 0)).cost == 11
    grid.unblock((1, 0))
    assert (grid.cost((1, 0)), grid.terrain((1, 0))) == (3, "door")
    assert finder.find((0, 0), (3, 0), Walker(costs={"door": 1})).cost == 3


@pytest.mark.parametrize("saved", [Grid([[1]]), Pathfinder(Grid([[1]]))], ids=["grid", "finder"])
def test_a_later_format_is_refused(saved):
    with pytest.raises(ValueError, match=r"format 2.*upgrade"):
        type(saved).__new__(type(saved)).__setstate__(saved.__getstate__() | {"format": 2})
