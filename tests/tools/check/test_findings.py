"""Each kind of finding on a level small enough to read, and one finding for one cause."""

from dataclasses import replace

import numpy as np
import pytest

from pathing import WALL, Walker
from pathing.formats import Npc
from pathing.grid import MOVES
from pathing.tools.check import check_level
from tests.tools.check.brute_force import edited
from tests.tools.check.levels import drawn

OGRE = Walker(size=2)


def kinds(level):
    return [finding.kind for finding in check_level(level).findings]


def only_finding(level):
    [finding] = check_level(level).findings
    return finding


def area(finding):
    return sorted(map(tuple, finding.area.tolist()))


def ends(level):
    return [(leg.start, leg.goal) for leg in check_level(level).legs]


def test_a_sound_level_gives_its_route_and_no_findings():
    check = check_level(drawn("S3G ...", "square4"))
    [leg] = check.legs
    assert (leg.npc.name, leg.path.cost) == ("guard", 4)
    assert (check.findings, check.hint) == ((), None)


@pytest.mark.parametrize("moves", MOVES)
@pytest.mark.parametrize("picture", ["S", "#", "SG", "S G", "S#G", "S # G"])
def test_the_smallest_levels_can_be_checked(picture, moves):
    assert kinds(drawn(picture, moves)) == ["unreachable"] * (len(picture) > 2 and "#" in picture)


def test_a_patrol_line_is_walked_there_and_back_and_a_polygon_round():
    a, b, c = (0, 0), (2, 0), (2, 1)
    assert ends(drawn("S.. ...", patrol=(a, b, c))) == [(a, b), (b, c), (c, b), (b, a)]
    assert ends(drawn("S.. ...", patrol=(a, b, c), loop=True)) == [(a, b), (b, c), (c, a)]
    assert ends(drawn("S.. ...", patrol=(b, c))) == [(a, b), (b, c), (c, b)]


def test_a_patrol_point_in_a_wall_is_one_finding_for_all_its_legs():
    finding = only_finding(drawn("S..# ...#", patrol=((0, 0), (3, 0), (0, 1)), loop=True))
    assert (finding.kind, finding.severity) == ("in-wall", "error")
    assert (finding.npc, finding.cell, finding.nearest) == ("guard", (3, 0), (2, 0))


def test_npcs_with_one_goal_in_a_wall_share_a_finding():
    npcs = [Npc(name=name, start=(0, 0), goal=(2, 0)) for name in ("cook", "maid")]
    finding = only_finding(drawn("..# ..#", npcs=npcs))
    assert finding.npcs == ("cook", "maid")
    assert "the goal of cook and maid" in finding.message


def test_an_npc_in_a_wall_does_not_make_the_whole_level_an_island():
    assert kinds(drawn("#.. #..", npcs=[Npc(name="cook", start=(0, 0))])) == ["in-wall"]


def test_a_big_walker_must_fit_with_all_its_tiles():
    finding = only_finding(drawn("S... ..G. ...#", walker=OGRE))
    assert (finding.kind, finding.cell) == ("in-wall", (2, 1))
    assert "no room for 2x2" in finding.message


def test_a_walker_that_fits_nowhere_gets_no_nearest_tile():
    assert only_finding(drawn("S. .#", walker=OGRE)).nearest is None


def test_a_point_off_the_map_is_named_as_such():
    finding = only_finding(drawn(".. ..", npcs=[Npc(name="cook", start=(0, 0), goal=(7, 0))]))
    assert (finding.kind, finding.nearest) == ("in-wall", (1, 0))
    assert "off the map" in finding.message


def test_unreachable_names_the_thinnest_wall_and_the_far_side_is_no_island():
    finding = only_finding(drawn("S.###.G ..###.. ...#..."))
    assert (finding.kind, finding.open, finding.fences) == ("unreachable", ((3, 2),), ())


def test_a_goal_just_inside_a_wall_is_better_moved():
    finding = only_finding(drawn("S.....##### ......##G## ......#####"))
    assert finding.nearest == (5, 1)
    assert "Move the goal 3 tiles, to (5,1), or remove the 2 walls" in finding.message


def test_a_patrol_point_is_moved_for_the_way_back_too():
    finding = only_finding(drawn("S...### ....#.# ....###", patrol=((0, 0), (5, 1))))
    assert "Move the patrol point 2 tiles, to (3,1)" in finding.message


def test_a_goal_is_not_moved_far_nor_if_others_need_the_hole_anyway():
    assert only_finding(drawn("S.....#..G")).nearest is None
    npcs = [Npc(name=f"npc {x}", start=(0, 0), goal=(x, 0)) for x in (6, 9)]
    assert only_finding(drawn(".....#....", npcs=npcs)).nearest is None


def test_ground_at_the_edge_is_scenery():
    assert kinds(drawn("S.#... .G#...")) == []


def test_of_equal_holes_the_one_on_the_straight_line_is_suggested():
    assert only_finding(drawn("..#.. ..#.. S.#.G ..#..")).open == ((2, 2),)


def test_one_wall_that_stops_everyone_is_one_finding():
    npcs = [
        Npc(name="cook", start=(0, 0), goal=(4, 0)),
        Npc(name="maid", start=(4, 3), goal=(0, 3), walker=Walker(costs={"water": 1})),
        Npc(name="guard", start=(0, 2), patrol=((0, 2), (4, 2))),
    ]
    finding = only_finding(drawn("..#.. ..#.. ..#.. ..#..", npcs=npcs))
    assert (finding.npcs, len(finding.open)) == (("cook", "maid", "guard"), 1)


def test_a_ledge_that_bars_the_way_back_is_named():
    level = drawn("S.", patrol=((0, 0), (1, 0)))
    level.grid.close_edge((1, 0), (0, 0), two_way=False)
    finding = only_finding(level)
    assert (finding.kind, finding.open, finding.fences) == ("unreachable", (), (((1, 0), (0, 0)),))
    assert kinds(replace(level, grid=edited(level.grid, fences=finding.fences))) == []


def test_a_thin_wall_is_opened_on_the_straight_line():
    level = drawn(".... S..G .... ....", "square4")
    for y in range(4):
        level.grid.close_edge((1, y), (2, y))
    assert only_finding(level).fences == (((1, 1), (2, 1)),)


def test_a_wall_on_a_portal_is_the_wall_to_remove():
    level = drawn("S.####.G")
    level.grid.link((1, 0), (5, 0), 1)
    assert only_finding(level).open == ((5, 0),)


def test_too_narrow_lists_the_tile_to_widen():
    level = drawn("S.#G. ..... ..#..", walker=OGRE)
    finding = only_finding(level)
    assert (finding.kind, finding.open) == ("too-narrow", ((2, 0),))
    assert not check_level(replace(level, grid=edited(level.grid, floors=finding.open))).errors


def test_a_big_walker_behind_a_whole_wall_gets_a_hole_of_its_size():
    finding = only_finding(drawn("S.#G. ..#.. ..#..", walker=OGRE))
    assert (finding.kind, finding.open) == ("unreachable", ((2, 0), (2, 1)))


def test_over_budget_says_what_budget_would_do():
    finding = only_finding(drawn("S. .G", max_cost=1))
    assert (finding.kind, finding.cost) == ("over-budget", 1.415)
    assert "pays 1.414 " in finding.message
    assert "pays 1.415 " in only_finding(drawn("S. .G", max_cost=1.414)).message
    assert kinds(drawn("S. .G", max_cost=finding.cost)) == []


def test_a_cost_equal_to_the_budget_is_within_it():
    level = drawn("S..G ....", max_cost=0.3)
    level.grid.fill((0, 0), 4, 2, 0.1)
    assert kinds(level) == []


def test_a_patrol_over_budget_is_one_finding_at_its_dearest_leg():
    level = drawn("S...5 .....", "square4", patrol=((0, 0), (4, 0)), max_cost=3)
    finding = only_finding(level)
    assert (finding.cell, finding.cost) == ((4, 0), 8)


@pytest.mark.parametrize(("shut", "words"), [("", "Closing"), ("d", "until")])
def test_a_vital_door_is_one_warning_and_no_chokepoint_island_or_error(shut, words):
    level = drawn("S.#.. ..d.. ..#.G", shut=shut)
    finding = only_finding(level)
    assert (finding.kind, finding.severity, finding.door) == ("needs-door", "warning", "d")
    assert words in finding.message
    assert check_level(level).legs[0].doors_open == bool(shut)


def test_shut_doors_in_a_row_are_all_needed_but_side_by_side_one_will_do():
    assert kinds(drawn("S.a.b.G", shut="ab")) == ["needs-door"] * 2
    finding = only_finding(drawn("S.a.G ..#.. ..b..", shut="ab"))
    assert (finding.door, "or another" in finding.message) == ("a", True)


def test_a_door_with_a_way_round_is_not_needed():
    assert kinds(drawn("S.d.G ..#.. ..... .....")) == []


def test_a_goal_in_a_shut_door_needs_the_door():
    level = drawn(".. .d", npcs=[Npc(name="cook", start=(0, 0), goal=(1, 1))], shut="d")
    assert kinds(level) == ["needs-door"]


def test_a_door_is_a_wall_to_one_who_prices_it_so():
    finding = only_finding(drawn("SdG", shut="d", walker=Walker(costs={"door": WALL})))
    assert (finding.kind, finding.open) == ("unreachable", ((1, 0),))
    assert "Remove the door at (1,0), which it prices as a wall" in finding.message


def test_a_corridor_counts_once_for_everyone_and_both_ways():
    npcs = [
        Npc(name="guard", start=(0, 0), patrol=((0, 0), (6, 0))),
        Npc(name="cook", start=(6, 1), goal=(0, 1)),
    ]
    finding = only_finding(drawn("..###.. .......", npcs=npcs))
    assert (finding.kind, finding.npcs) == ("chokepoint", ("guard", "cook"))
    assert area(finding) == [(x, 1) for x in range(1, 6)]


def test_the_doorstep_at_either_end_is_no_chokepoint_but_a_long_drive_is():
    assert kinds(drawn("#S### ..... ..... ###G#")) == []
    assert kinds(drawn("#S### #.### ..... ....G")) == []
    assert kinds(drawn("#S### #.### #.### ..... ....G")) == ["chokepoint"]


def test_two_doorways_count_twice():
    assert kinds(drawn("S.#...#.G ......... ..#...#..")) == ["chokepoint"] * 2


def test_both_ends_of_the_only_portal_are_one_chokepoint():
    level = drawn("S.#.. ..#.G")
    level.grid.link((1, 1), (3, 0), 1)
    assert area(only_finding(level)) == [(1, 1), (3, 0)]


def test_an_island_is_one_warning_with_its_tiles():
    finding = only_finding(drawn("S.##### .G#...# ..#...# ..#####"))
    assert (finding.kind, finding.npc, len(finding.area)) == ("island", None, 6)


def test_ground_that_a_swimmer_reaches_is_no_island():
    assert kinds(drawn("S.~~~ .G~.~ ..~~~")) == ["island"]
    assert kinds(drawn("S.~~~ .G~.~ ..~~~", walker=Walker(costs={"water": 2}))) == []


def test_a_nook_too_small_for_every_npc_is_no_island_but_a_room_behind_it_is():
    assert kinds(drawn("S.## ....", walker=OGRE)) == []
    assert kinds(drawn("###### S.#..# .....# ######", walker=OGRE)) == ["island"]


def test_a_level_with_no_npcs_gets_its_islands_and_a_hint():
    check = check_level(drawn("###.. #.#.. #.#.. ###.."))
    assert [area(finding) for finding in check.findings] == [[(1, 1), (1, 2)]]
    assert '"npc"' in check.hint


def test_an_npc_with_nowhere_to_go_gets_a_hint():
    assert "nowhere for guard to go" in check_level(drawn("S.")).hint
    assert check_level(drawn("SG")).hint is None


def test_errors_come_first():
    npcs = [Npc(name="cook", start=(0, 1), goal=(2, 1)), Npc(name="maid", start=(3, 1))]
    assert kinds(drawn("####### ...##.# #######", npcs=npcs)) == ["in-wall", "chokepoint", "island"]


def test_the_level_is_left_as_it_was():
    level = drawn("S.d.#G", shut="d")
    version, costs = level.grid.version, level.grid.costs.copy()
    check_level(level)
    assert level.grid.version == version
    assert np.array_equal(level.grid.costs, costs)


def test_progress_rises_from_nothing_to_all_in_small_steps():
    npcs = [Npc(name=f"npc {x}", start=(0, 0), goal=(x, 0)) for x in range(7)]
    shares = []
    check_level(drawn("..d..#.", npcs=npcs, shut="d"), shares.append)
    assert (shares[0], shares[-1]) == (0, 1)
    assert 0 < np.diff(shares).min() <= np.diff(shares).max() < 0.1
