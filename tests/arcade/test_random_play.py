import random

import pytest

from pathing import Grid, Walker
from tests.arcade.scenes import FRAME, TILE, Scene


def wander(seed, frames=400):
    """Random followers under random orders and edits. Returns where they all end."""
    rng = random.Random(seed)
    costs = [[rng.choice([1, 1, 1, 1, 1, 1, 3, 0]) for _ in range(14)] for _ in range(11)]
    scene = Scene(Grid(costs, rng.choice(["square4", "square8", "square8"])))
    grid = scene.grid

    def somewhere(walker=None):
        cells = [(x, y) for x in range(14) for y in range(11) if grid.is_open((x, y), walker)]
        return rng.choice(cells)

    def anywhere():
        return rng.uniform(0, 14 * TILE), rng.uniform(0, 11 * TILE)

    grid.link((0, 0), (13, 10), 1)
    for _ in range(8):
        walker = rng.choice([None, None, None, Walker(size=2)])
        scene.add(
            somewhere(walker),
            speed=rng.uniform(60, 400),
            side=rng.choice([12, 24, 32]) + (TILE if walker else 0),
            walker=walker,
            smooth=rng.random() < 0.5,
            slow_on_cost=rng.random() < 0.5,
            spacing=rng.choice([0, 24]),
        )
    followers = scene.navigator.followers
    for _ in range(frames):
        follower, dice = rng.choice(followers), rng.random()
        if dice < 0.1:
            follower.go_to(anywhere())
        elif dice < 0.13:
            others = [other.sprite for other in followers if other is not follower]
            follower.chase(rng.choice(others), rng.choice([0, 40]))
        elif dice < 0.15:
            follower.patrol([anywhere(), anywhere(), anywhere()])
        elif dice < 0.16:
            follower.stop()
        elif dice < 0.22:
            grid.unblock((rng.randrange(14), rng.randrange(11)))
        elif dice < 0.28:
            grid.block(cell := somewhere())
            if any(scene.walls_under(each.sprite) for each in followers):
                grid.unblock(cell)
        scene.step(rng.choice([FRAME, FRAME, 0.004, 0.05]))

    for follower in followers:
        follower.go_to(scene.at(somewhere(follower.walker), follower.walker))
    for follower in followers:
        scene.finish(follower, 0.05)
    return [follower.sprite.position for follower in followers]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_no_body_ever_touches_a_wall_and_all_come_to_rest(seed):
    assert len(wander(seed)) == 8


def test_a_run_counted_in_steps_repeats_exactly():
    assert wander(100, frames=100) == wander(100, frames=100)
