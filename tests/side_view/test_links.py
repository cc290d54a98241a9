"""The links of a side view: against Arcade's engine, and after edits against fresh ones."""

import random
from collections import Counter

import pytest

from tests.side_view.oracle import judge, trials
from tests.side_view.scenes import TILE, Scene, box, person, random_level, tile


def links_of(follower):
    def place(stand):
        return round(stand.x, 3), round(stand.y, 3)

    graph = follower._mover.graph
    assert graph.grid.links == {ends: move.frames / 60 for ends, move in graph.moves.items()}
    return {
        (place(move.source), place(move.target), round(move.frames, 3))
        for move in graph.moves.values()
    }


@pytest.mark.slow
def test_a_follower_gets_to_where_random_keys_led_and_lands_as_planned():
    tally = Counter()
    for _, scene, player, seed in trials(rounds=2, random_levels=2):
        tally += judge(scene, player, seed, frames=1200)[0]
    assert tally["places"] > 100 and tally["jumps"] > 30
    assert tally["reached"] >= 0.98 * tally["places"]
    assert tally["landed"] >= 0.99 * tally["jumps"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_after_edits_the_links_are_those_of_a_fresh_navigator(seed):
    rng, scene = random.Random(seed), Scene.from_text(random_level(seed))
    # The corners stay, so that both cut their ledges at the same places.
    scene.walls.extend([tile(-2 * TILE, -2 * TILE), tile(26 * TILE, 14 * TILE)])
    corners = scene.walls[-2:]
    navigator = scene.navigator()
    follower = navigator.follower(person("zombie", 0.5))
    for _ in range(12):
        sprites, mark = rng.choice(
            [(scene.walls, "#"), (scene.walls, "/"), (scene.ladders, "H"), (scene.hazards, "^")]
        )
        if (loose := [each for each in sprites if each not in corners]) and rng.random() < 0.5:
            sprites.remove(rng.choice(loose))
        else:
            x, y = rng.randrange(24) + 0.5, rng.randrange(12) + 0.5
            sprites.append(tile(x * TILE, y * TILE, mark))
        navigator.update(0)
        assert links_of(follower) == links_of(scene.navigator().follower(person("zombie", 0.5)))


def test_an_edit_redoes_only_the_links_near_it():
    scene = Scene.from_text("#." * 30)
    navigator = scene.navigator()
    graph = navigator.follower(box())._mover.graph
    before = set(graph.moves.values())
    scene.walls.pop(0)
    navigator.update(0)
    redone = before ^ set(graph.moves.values())
    assert redone
    assert max(move.source.x for move in redone) < 16 * TILE
