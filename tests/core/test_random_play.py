"""Edits, moves, retargets, cancels and part-way updates in any order, with every answer judged."""

from itertools import product

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from tests.core.playthrough import ACTIONS, Playthrough

FEATURES = ("cache", "waypoints", "coarse", "prepared", "uniform")
COMBINATIONS = [
    [feature for feature, on in zip(FEATURES, switches, strict=True) if on]
    for switches in product([False, True], repeat=len(FEATURES))
]
SEEDS = st.integers(0, 2**32)
EDITS = ["block", "unblock", "set_cost", "fill", "paste", "bend_the_rules", "undo"]
ORDERS = ["request", "walk", "teleport", "retarget", "cancel", "make_field"]
WORK = ["update", "settle", "prepare"]
QUESTIONS = [name for name in ACTIONS if name not in EDITS + ORDERS + WORK]


def machine_with(features):
    def setting(feature, *values):
        return st.sampled_from(values) if feature in features else st.just(0)

    class Machine(RuleBasedStateMachine):
        game = None

        @initialize(
            seed=SEEDS,
            shape=st.sampled_from([(7, 5), (13, 9), (6, 17), (21, 4), (9, 1), (2, 3)]),
            cache=setting("cache", 1024, 3),
            waypoints=setting("waypoints", 2, "given", "auto"),
            coarse=setting("coarse", 4, 2, 5, "auto"),
        )
        def begin(self, seed, shape, **options):
            options |= {feature: feature in features for feature in ("uniform", "prepared")}
            self.game = Playthrough(seed, *shape, **options)
            for name in ("request", "request", "find", "make_field", "update"):
                self.game.act(name)

        @rule(name=st.sampled_from(EDITS), seed=SEEDS)
        def edit(self, name, seed):
            self.act(name, seed)

        @rule(name=st.sampled_from(ORDERS), seed=SEEDS)
        def give_an_order(self, name, seed):
            self.act(name, seed)

        @rule(name=st.sampled_from(QUESTIONS), seed=SEEDS)
        def ask(self, name, seed):
            self.act(name, seed)

        @rule(name=st.sampled_from(WORK), seed=SEEDS)
        def let_it_work(self, name, seed):
            self.act(name, seed)

        def act(self, name, seed):
            self.game.rng.seed(seed)
            self.game.act(name)

        def teardown(self):
            if self.game:
                for name in ("settle", "find_again", "read_fields"):
                    self.game.act(name)

    return Machine


@pytest.mark.parametrize("features", COMBINATIONS, ids=lambda on: "+".join(on) or "bare")
def test_every_answer_agrees_with_dijkstra(features):
    share = settings(max_examples=settings().max_examples // 16, stateful_step_count=40)
    run_state_machine_as_test(machine_with(features), settings=share)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_maps_many_chunks_wide(seed):
    options = {"coarse": (4, 7, 8)[seed % 3], "waypoints": (0, 4)[seed % 2]}
    Playthrough(seed, 61, 43, prepared=seed % 4 < 2, **options).play(120)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_uniform_maps_large_enough_for_routes_to_jump(seed):
    shape = [(150, 131), (129, 193), (257, 70)][seed % 3]
    Playthrough(seed, *shape, uniform=True, prepared=seed % 2 == 0).play(70)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(16))
def test_a_crowd_whose_callbacks_meddle(seed):
    game = Playthrough(seed, 25, 18, uniform=seed % 4 == 0, coarse=3, waypoints=2)
    game.most_agents, game.meddling = 30, 0.1
    for _ in range(25):
        game.act("request")
    game.play(60)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_edits_land_in_the_middle_of_workers_jobs(seed):
    options = {"threads": 1 + seed % 3, "coarse": 8, "waypoints": 3, "uniform": seed % 6 == 5}
    game = Playthrough(seed, 90, 70, **options)
    game.most_agents, game.uses_workers = 20, True
    for _ in range(8):
        for name in ("request", "request", "request", "make_field", "update", "update", "update"):
            game.act(name)
        game.play(6)


@pytest.mark.parametrize("seed", range(4))
def test_the_same_calls_give_the_same_paths(seed):
    def outcome():
        game = Playthrough(seed, 23, 14, coarse=4, waypoints=3)
        game.play(80)
        return game.program, [agent.route.path.cells for agent in game.agents]

    assert outcome() == outcome()
