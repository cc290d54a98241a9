"""What is found between maps, on worlds small enough to read."""

import json
from pathlib import Path

import pytest

from pathing.formats import LevelError
from pathing.tools.check import check_files
from tests.tools.check.levels import warp, write_world

ROOM = "##### #...# #...# #####"
TWO_ROOMS = "####### #..#..# #..#..# #######"
START = 'start = "town.tmj:1,1"'
TO_INN, TO_TOWN = warp("in", (2, 2), "inn.tmj:1,1"), warp("out", (2, 2), "town.tmj:1,1")


@pytest.fixture
def world(tmp_path):
    return lambda project=None, **maps: check_files([write_world(tmp_path, project, **maps)])


def found(check):
    return [(each.name, f.kind) for each in check.outcomes for f in each.check.findings]


def only(check, level, kind):
    assert found(check) == [(level, kind)]
    return next(f for each in check.outcomes for f in each.check.findings)


def legs(check):
    return [leg for each in check.outcomes for leg in each.check.legs]


def test_a_sound_world_has_no_findings(world):
    check = world(START, town=(ROOM, TO_INN), inn=(ROOM, TO_TOWN))
    assert found(check) == []
    assert [each.reached for each in check.outcomes] == [True, True]
    assert (check.start, check.counts.warps) == (("town.tmj", (1, 1)), 2)


@pytest.mark.parametrize(
    ("to", "words", "nearest"),
    [
        ("inn.tmj:4,1", "wall", (3, 1)),
        ("inn.tmj:9,2", "off", (3, 2)),
        ("inn.tmj#bar", "bar", None),
        ("mill.tmj:1,1", "mill.tmj", None),
    ],
)
def test_a_bad_warp_is_one_error_of_its_own_map(world, to, words, nearest):
    check = world(START, town=(ROOM, TO_INN, warp("bad", (3, 1), to)), inn=(ROOM, TO_TOWN))
    finding = only(check, "town.tmj", "bad-warp")
    assert (finding.severity, finding.cell, finding.elsewhere.nearest) == ("error", (3, 1), nearest)
    assert words in finding.message
    assert nearest is None or "{},{}".format(*nearest) in finding.message
    assert {each.name: each.state for each in check.warps}["bad"] == "broken"


@pytest.mark.parametrize(("prices", "is_bad"), [({}, True), ({"cost_brick": 2}, False)])
def test_a_wall_with_a_terrain_is_a_wall_unless_somebody_crosses_that(tmp_path, prices, is_bad):
    ghost = "npc", "ghost", (1, 1), prices
    write_world(tmp_path, town=(ROOM, warp("in", (2, 2), "inn.tmj:0,0"), ghost), inn=(ROOM,))
    inn = json.loads((tmp_path / "inn.tmj").read_text())
    inn["layers"][0]["properties"] = [{"name": "terrain", "type": "string", "value": "brick"}]
    (tmp_path / "inn.tmj").write_text(json.dumps(inn))
    check = check_files([tmp_path])
    assert check.world.levels["inn.tmj"].grid.terrain((0, 0)) == "brick"
    assert (("town.tmj", "bad-warp") in found(check)) == is_bad


def test_a_bad_warp_is_not_blamed_again_as_an_unreached_map_or_a_trap(world):
    town, inn = (
        (ROOM, warp("in", (2, 2), "inn.tmj:0,0")),
        (ROOM, warp("out", (2, 2), "twon.tmj:1,1")),
    )
    assert found(world(START, town=town, inn=inn)) == [
        ("inn.tmj", "bad-warp"),
        ("town.tmj", "bad-warp"),
    ]


def test_each_unreached_map_says_why(world):
    check = world(START, town=(ROOM,), attic=(ROOM, TO_INN), inn=(ROOM, TO_TOWN))
    attic, inn = (each.check.findings[0].message for each in check.outcomes[:2])
    assert found(check) == [("attic.tmj", "unreached-map"), ("inn.tmj", "unreached-map")]
    assert ("No warp leads to it" in attic, "only from attic.tmj" in inn) == (True, True)


def test_a_walled_off_warp_names_the_wall_and_is_no_island(world):
    town = TWO_ROOMS, TO_INN, warp("back door", (4, 1), "inn.tmj:1,1")
    finding = only(world(START, town=town, inn=(ROOM, TO_TOWN)), "town.tmj", "unreached-warp")
    assert (finding.target, finding.open) == ("back door", ((3, 1),))


def test_a_warp_behind_a_shut_door_is_in_reach(world):
    town = TWO_ROOMS, ("door", "gate", (3, 1), {}), warp("in", (4, 1), "inn.tmj:1,1")
    assert found(world(START, town=town, inn=(ROOM, TO_TOWN))) == []


def test_maps_that_one_cannot_leave_are_one_trap_at_the_way_in(world):
    inn = ROOM, warp("down", (3, 1), "cellar.tmj:1,1")
    cellar = ROOM, warp("up", (3, 1), "inn.tmj:2,2")
    finding = only(world(START, town=(ROOM, TO_INN), inn=inn, cellar=cellar), "inn.tmj", "trap")
    assert (finding.cell, len(finding.area)) == ((1, 1), 6)
    assert "cellar.tmj" in finding.message


def test_a_one_way_portal_within_a_map_makes_a_trap(world):
    town = TWO_ROOMS, warp("chute", (2, 2), "pit"), ("", "pit", (5, 1), {})
    assert only(world(START, town=town), "town.tmj", "trap").cell == (5, 1)


def test_with_no_start_nothing_is_said_of_reach(world):
    check = world(town=(ROOM, TO_INN), inn=(ROOM,), attic=(ROOM,))
    assert (found(check), check.outcomes[0].reached) == ([], None)


def test_start_objects_serve_where_the_project_names_no_start(world):
    town = ROOM, TO_INN, ("start", "spawn", (1, 1), {})
    only(world(town=town, inn=(ROOM, TO_TOWN), attic=(ROOM,)), "attic.tmj", "unreached-map")


def test_levels_that_nothing_joins_are_not_unreached(world):
    assert found(world(one=(ROOM, ("start", "spawn", (1, 1), {})), two=(ROOM,))) == []


def test_a_start_in_a_wall_is_one_error(world):
    check = world('start = "town.tmj:0,1"', town=(ROOM, TO_INN), inn=(ROOM, TO_TOWN))
    assert only(check, "town.tmj", "in-wall").nearest == (1, 1)


def test_what_may_lie_beyond_an_unreadable_map_is_not_called_unreached(world, tmp_path):
    (tmp_path / "inn.tmj").write_text("{")
    check = world(START, town=(ROOM, TO_INN), cellar=(ROOM,))
    assert (found(check), check.passes(strict=False)) == ([], False)


def test_ground_with_a_landing_on_it_is_no_island(world):
    inn = ROOM, warp("out", (2, 2), "town.tmj:4,1")
    assert found(world(town=(TWO_ROOMS, ("npc", "cat", (1, 1), {})), inn=inn)) == []
    only(world(town=(TWO_ROOMS, ("npc", "cat", (1, 1), {})), inn=(ROOM,)), "town.tmj", "island")


def test_ground_at_the_edge_is_scenery_until_something_stands_on_it(world):
    yard, start = "...... .####. .#..#. .####. ......", ("start", "spawn", (2, 2), {})
    assert found(world(town=(yard, start))) == []
    only(world(town=(yard, start, ("", "chest", (0, 0), {}))), "town.tmj", "island")


def test_one_map_of_a_world_is_judged_as_in_the_whole(tmp_path):
    write_world(tmp_path, START, town=(ROOM, TO_INN), inn=(ROOM,), attic=(ROOM,))
    only(check_files([tmp_path / "inn.tmj"]), "inn.tmj", "trap")
    only(check_files([tmp_path / "attic.tmj"]), "attic.tmj", "unreached-map")


def test_maps_that_touch_are_joined_if_the_project_says_so(tmp_path):
    write_world(tmp_path, town=("### #.. ###",), east=("### ..# ###",))
    maps = [{"fileName": "town.tmj", "x": 0, "y": 0}, {"fileName": "east.tmj", "x": 96, "y": 0}]
    (tmp_path / "all.world").write_text(json.dumps({"type": "world", "maps": maps}))
    for seamless, expected in (("true", []), ("false", [("east.tmj", "unreached-map")])):
        write_world(tmp_path, f"{START}\nseamless = {seamless}")
        assert found(check_files([tmp_path / "all.world"])) == expected


def test_the_player_crosses_the_ground_that_the_project_prices(world):
    water = '[[tile]]\nmatch = "layer:Walls"\nterrain = "water"\n'
    maps = {"town": ("..#. ..#.", warp("in", (3, 0), "inn.tmj:1,1")), "inn": (ROOM, TO_TOWN)}
    assert ("inn.tmj", "unreached-map") in found(world(f"{START}\n{water}", **maps))
    assert found(world(f"{START}\n{water}[player]\ncost_water = 2", **maps)) == []


def test_a_project_may_allow_empty_islands_and_warps_in_walls(world):
    town = "######### #..#.#..# #..#.#..# #########", warp("in", (0, 1), "inn.tmj:1,1")
    maps = {"town": (*town, ("", "chest", (6, 1), {})), "inn": (ROOM, TO_TOWN)}
    kinds = [kind for _, kind in found(world(START, **maps))]
    assert kinds == ["unreached-map", "unreached-warp", "island", "island"]
    check = world(f'{START}\n[check]\nallow = ["empty-islands", "warps-in-walls"]', **maps)
    assert 'with "chest" on it' in only(check, "town.tmj", "island").message
    with pytest.raises(LevelError, match=r"allow.*empty-islands"):
        world('[check]\nallow = ["empty-island"]')


def test_scripts_that_are_parked_outside_the_walls_leave_it_scenery(world):
    town = ".... #### #..# ####", ("event", "music", (0, 0), {"act": "play tune"})
    start = 'start = "town.tmj:1,2"'
    rule = "[[object]]\nmatch = 'class:event'\ntext = 'go (?P<to>.*)'\nis = 'portal'\nto = '{to}'"
    town += (("npc", "cat", (1, 2), {}),)
    assert (found(world(start, town=town)), found(world(f"{start}\n{rule}", town=town))) == (
        [("town.tmj", "island")],
        [],
    )


def test_an_island_is_empty_if_all_on_it_can_be_got_at_from_outside(world):
    project = """start = "town.tmj:1,1"
        check.allow = ["empty-islands"]
        object = [{match = "class:event", text = "go (?P<to>.*)", is = "portal", to = "{to}"}]"""

    def islands(kind, x):
        check = world(project, town=("######## #..#...# ########", (kind, "shop", (x, 1), {})))
        return [kind for _, kind in found(check)].count("island")

    assert (islands("event", 4), islands("event", 5), islands("chest", 4)) == (0, 1, 1)


def test_what_many_maps_have_in_common_is_told_once(check):
    spare = {f"spare {number}": (ROOM,) for number in range(10)}
    write_world(Path("maps"), START, town=(ROOM, warp("in", (3, 1), "gone.tmj:1,1")), **spare)
    _, text, _ = check("maps")
    assert "unreached-map in 10 levels: No warp leads to them." in text
    assert [text.count(f"{name}.tmj") for name in spare] == [1] * 10
    assert ("hint" in text, "The errors are in town.tmj." in text) == (False, True)
    levels = json.loads(check("maps", "--json")[1])["levels"]
    assert [len(level["findings"]) for level in levels] == [1] * 11


def test_a_hint_that_many_levels_need_is_given_once(check):
    write_world(Path("maps"), **{f"m{n}": (ROOM, ("hero", "", (1, 1), {})) for n in range(6)})
    _, text, _ = check("maps")
    assert (text.count("run pathing init"), text.count("walls from")) == (1, 6)


def baker(goal, **properties):
    return "npc", "baker", (1, 2), {"goal": goal, **properties}


OVEN = "", "oven", (5, 1), {}


def test_a_goal_on_another_map_is_routed_with_the_cost_of_the_warp(world):
    town = ROOM, warp("in", (3, 2), "inn.tmj:4,1", cost=5), baker("inn.tmj#oven", max_cost=7)
    check = world(town=town, inn=(TWO_ROOMS, OVEN, ("npc", "cat", (1, 1), {})))
    [leg] = legs(check)
    assert (leg.cost, leg.steps, leg.ends) == (8, 4, "(1,2) to (5,1) in inn.tmj")
    assert only(check, "town.tmj", "over-budget").cost == 8


@pytest.mark.parametrize(
    ("goal", "kind", "words"),
    [
        ("inn.tmj#oven", "unreachable", "In inn.tmj, remove the wall at (3,1)"),
        ("inn.tmj:6,1", "in-wall", "nearest open tile is (5,1)"),
        ("inn.tmj:60,1", "in-wall", "off"),
        ("inn.tmj#stove", "unreachable", "stove"),
        ("mill.tmj:1,1", "unreachable", "No working warp"),
    ],
)
def test_a_far_goal_with_no_way_says_what_to_change(world, goal, kind, words):
    check = world(town=(ROOM, TO_INN, baker(goal)), inn=(TWO_ROOMS, OVEN), mill=(ROOM,))
    [finding] = check.outcomes[-1].check.findings
    assert (finding.kind, finding.npc, bool(legs(check)[0].path)) == (kind, "baker", False)
    assert words in finding.message


def test_a_shut_door_on_another_map_is_needed_and_stays_shut(world):
    inn = TWO_ROOMS, OVEN, ("door", "hatch", (3, 1), {})
    check = world(town=(ROOM, TO_INN, baker("inn.tmj#oven")), inn=inn)
    assert only(check, "town.tmj", "needs-door").door == "hatch"
    assert not check.outcomes[0].level.grid.is_open((3, 1))


def test_a_goal_on_the_same_map_may_be_reached_through_another(world):
    inn = ROOM, warp("out", (2, 1), "town.tmj:4,1")
    check = world(town=(TWO_ROOMS, TO_INN, baker("oven"), OVEN), inn=inn)
    assert (found(check), legs(check)[0].cost) == ([], 5)


def test_a_rule_that_matches_on_no_map_is_one_warning(check):
    rules = 'walls = ["layer:Walls", "layer:Tres"]\n[[object]]\nmatch = "class:wrap"\nis = "start"'
    write_world(Path(), rules, town=(ROOM,), inn=(ROOM,))
    status, out, _ = check(".")
    assert (status, out.count("layer:Tres"), out.count("class:wrap")) == (0, 1, 1)
    assert check(".", "--strict")[0] == 1


def test_a_rule_is_not_idle_just_because_one_map_is_checked(tmp_path):
    rules = "\n".join(f'[[object]]\nmatch = "class:{kind}"\nis = "start"' for kind in ("me", "elf"))
    write_world(tmp_path, rules, town=(ROOM, ("me", "", (1, 1), {})), inn=(ROOM,))
    (note,) = check_files([tmp_path / "inn.tmj"]).notes
    assert note.endswith("matches class:elf")


def test_project_names_a_file_in_place_of_the_nearest(check):
    write_world(Path(), town=(ROOM,), inn=(ROOM,))
    files = {"other.toml": f"format = 1\n{START}"}
    assert "unreached-map" not in check(".", files=files)[1]
    assert "unreached-map" in check(".", "--project", "other.toml")[1]


def test_the_text_of_a_world_leaves_out_quiet_maps_and_counts_what_was_checked(check):
    write_world(Path(), START, town=(ROOM, TO_INN), inn=(ROOM, TO_TOWN))
    assert check(".")[1].splitlines() == [
        "Checked 2 levels and 2 warps. The start leads to 2 of the levels.",
        "Passed: 0 errors, 0 warnings in 2 levels. "
        "No route was checked, as no NPC has a goal or a patrol.",
    ]


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("typo-class", 0, "npc"),
        ("typo-property", 0, "goal"),
        ("portal-without-to", 1, 'has no "to": give it one'),
        ("portal-to-other-map", 0, "1 warp"),
    ],
)
def test_maps_that_were_once_misjudged(shared, check, name, status, words):
    got, out, _ = check(str(shared / f"faults/maps/{name}.tmx"))
    assert (got, words in out, "near-miss" in out) == (status, True, "other-map" not in name)


def test_an_npc_too_big_is_one_line_and_later_levels_are_checked(shared, check):
    level = str(shared / "faults/maps/npc-size-33.tmx")
    status, out, err = check(level, "a.txt", files={"a.txt": "S.\n.G"})
    assert (status, err.count("\n"), "boss" in err, "cost 1.414" in out) == (2, 1, True, True)


def test_a_start_shut_out_of_most_of_its_map_makes_the_rest_an_island(world):
    town = "..#.... ..#.... ..#....", ("start", "spawn", (0, 1), {})
    assert len(only(world(town=town), "town.tmj", "island").area) == 12


def test_a_warp_too_tight_for_the_player_is_not_said_to_lie_in_a_wall(world):
    town = "##### #...# #...# #.### #####", warp("in", (1, 3), "town.tmj:1,1")
    check = world(f"{START}\n[player]\nsize = 2", town=town)
    assert "The player cannot stand on it" in only(check, "town.tmj", "unreached-warp").message


def test_a_misspelt_map_is_named_among_many_whichever_end_the_slip_is_at(world):
    houses = {f"{place}_house_{n}": (ROOM,) for place in ("harbour", "hill") for n in range(20)}
    slips = warp("a", (2, 1), "ahrbour_house_7.tmj:1,1"), warp("b", (3, 1), "hill_house_12.tmx:1,1")
    check = world(town=(ROOM, *slips), **houses)
    findings = next(each.check.findings for each in check.outcomes if each.name == "town.tmj")
    likely = [finding.message.partition("Did you mean ")[2] for finding in findings]
    assert likely == ["'harbour_house_7.tmj'?", "'hill_house_12.tmj'?"]
