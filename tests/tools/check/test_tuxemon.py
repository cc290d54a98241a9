"""The check on every map of a real game, with a short project file and no map changed."""

from collections import Counter

import pytest

from pathing.tools.check import check_files
from tests.project import ROOT

pytestmark = pytest.mark.slow

PROJECT = ROOT / "tests/formats/samples/tuxemon.toml"
NOT_THE_GAMES = ("my.tmx", "my-sketch.tmx")  # copies of a town with our own NPCs in them


@pytest.fixture(scope="module")
def tuxemon(shared):
    return check_files([shared / "data/worlds/tuxemon/maps"], project=PROJECT)


def findings(check):
    for outcome in check.outcomes:
        if outcome.name not in NOT_THE_GAMES:
            yield from ((outcome.name.removesuffix(".tmx"), f) for f in outcome.check.findings)


def test_the_project_file_is_short_and_every_rule_and_map_is_used(tuxemon):
    assert len(PROJECT.read_text("utf-8").splitlines()) < 40
    assert (tuxemon.notes, [each.error for each in tuxemon.outcomes if each.error]) == ((), [])
    assert tuxemon.counts.warps == pytest.approx(800, abs=10)


def test_the_errors_are_the_seven_bad_teleports(tuxemon):
    errors = [(name, found) for name, found in findings(tuxemon) if found.severity == "error"]
    assert [(name, found.kind, "lands in a wall" in found.message) for name, found in errors] == [
        ("37707_town", "bad-warp", True),
        ("leather_town", "bad-warp", False),
        ("leather_town", "bad-warp", False),
        ("rubberduck_cave_01", "bad-warp", True),
        ("spyder_routei", "bad-warp", True),
        ("witcher_route_7", "bad-warp", True),
        ("witcher_route_7", "bad-warp", True),
    ]
    for _, found in errors:
        target, nearest = found.elsewhere
        assert tuxemon.world.levels[target].grid.is_open(nearest)
        assert found.message.endswith("The nearest open tile is {},{}.".format(*nearest))


def test_the_warnings_that_are_listed_singly_are_those_that_were_judged_worth_it(tuxemon):
    """Model-labelled, by reading each place in its map."""
    warnings = Counter(
        (name, found.kind.value)
        for name, found in findings(tuxemon)
        if found.severity == "warning" and not found.in_general
    )
    assert warnings == {
        ("mansion_basement", "trap"): 1,  # no stairs lead back to the hall
        ("route4", "trap"): 2,  # a ledge that drops onto a wall
        ("routec", "trap"): 1,  # no warp back to the town
        ("rubberduck_city_01", "island"): 1,  # a secret that nobody can find
        ("spyder_routeh", "island"): 1,  # four warps, and no landing on their ground
        ("spyder_leather_town", "near-miss"): 5,  # events above the map's top row
        # Roads that are walled off, and the two maps beyond them:
        ("spyder_leather_town", "unreached-warp"): 1,
        ("spyder_route1", "unreached-warp"): 1,
        ("spyder_route2", "unreached-warp"): 1,
        ("spyder_brideswood", "unreached-map"): 1,
        ("spyder_routef", "unreached-map"): 1,
        # A third such road; a yard that only a script leads to; a ferry that a script starts.
        ("spyder_paper_town", "unreached-warp"): 3,
    }


def test_a_map_is_said_to_have_no_way_out_or_in_only_if_the_files_agree(tuxemon):
    texts = {each.file.stem: each.file.read_text("utf-8") for each in tuxemon.outcomes}
    seen = Counter()
    for name, found in findings(tuxemon):
        if "has no warp out" in found.message:
            seen["out"] += 1
            assert "transition_teleport" not in texts[name]
        elif "No warp leads to it" in found.message:
            seen["in"] += 1
            others = (text for other, text in texts.items() if other != name)
            assert not any(f"transition_teleport {name}.tmx" in text for text in others)
    assert seen == {"out": 20, "in": 20}
