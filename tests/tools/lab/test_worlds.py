"""The lab on a folder of maps: opening, following warps, and findings that span maps."""

import json

import pytest

from pathing.tools.lab import wording
from pathing.tools.lab.command import open_lab
from pathing.tools.lab.pointer import Pointer
from pathing.tools.lab.sketch import FLOOR, SOLID
from pathing.tools.terminal import CommandError
from tests.tools.check.levels import warp, write_world
from tests.tools.lab.helpers import settle, stroke

ROOM = "####### #.....# #.....# #.....# #######"
START = 'start = "town.tmj:1,1"'
TO_INN, TO_TOWN = warp("in", (3, 2), "inn.tmj:1,3"), warp("out", (2, 2), "town.tmj:2,2")


@pytest.fixture
def world(tmp_path):
    def opened(path=".", project=START, **maps):
        write_world(tmp_path, project, **{"town": (ROOM, TO_INN), "inn": (ROOM, TO_TOWN), **maps})
        return settle(open_lab(str(tmp_path / path)))

    return opened


def shown(lab):
    return lab.sketch.level.file.stem


def kinds(lab):
    return [finding.kind for finding in lab.review.findings]


def click(lab, cell, drag=0):
    pointer, (x, y) = Pointer(lab), lab.camera.point_of(cell)
    pointer.press((x, y))
    pointer.drag((x + drag, y))
    pointer.release()
    return settle(lab)


def test_a_sound_world_opens_where_play_starts(world):
    lab = world()
    assert (shown(lab), lab.trip.start, lab.review.crossings.starts) == ("town", (1, 1), [(1, 1)])


def test_the_worst_map_opens_and_is_listed_first(world):
    lab = world(yard=(ROOM, warp("gate", (2, 2), "mill.tmj:1,1")))
    assert shown(lab) == "yard"
    assert [wording.map_verdict(each) for each in lab.maps.outcomes] == ["1 error", "", ""]


def test_a_folder_with_no_readable_map_is_one_error(tmp_path):
    (tmp_path / "a.tmx").write_text("<map")
    with pytest.raises(CommandError, match=r"a\.tmx"):
        open_lab(str(tmp_path))


@pytest.mark.parametrize("path", [".", "town.tmj"])
def test_a_click_follows_a_warp_to_its_landing_and_one_can_go_back(world, path):
    lab = click(world(path), (3, 2))
    assert (shown(lab), lab.trip.start) == ("inn", (1, 3))
    lab.go_back()
    assert (shown(lab), lab.trip.start, lab.history) == ("town", (3, 2), [])


def test_dragging_from_a_warp_only_pans(world):
    assert shown(click(world(), (3, 2), drag=20)) == "town"


def test_a_warp_to_a_missing_map_says_so(world):
    lab = click(world(town=(ROOM, TO_INN, warp("gate", (4, 2), "mill.tmj:1,1"))), (4, 2))
    assert shown(lab) == "town" and "mill.tmj" in lab.notice


def test_a_warp_into_a_wall_leads_there_and_erasing_the_wall_clears_the_mark(world):
    lab = click(world(town=(ROOM, TO_INN, warp("gate", (4, 2), "inn.tmj:6,2"))), (4, 2))
    assert (shown(lab), lab.trip.start) == ("inn", (6, 2))
    assert "wall" in lab.notice and lab.review.crossings.bad_landings == [(6, 2)]
    assert stroke(lab, [(6, 2)], FLOOR).review.crossings.bad_landings == []


def test_painting_is_judged_among_the_other_maps(world):
    lab = stroke(click(world(), (3, 2)), [(1, 2), (2, 3)], SOLID)
    assert "trap" in kinds(lab)


@pytest.mark.parametrize(("proceed", "expected"), [(False, "town"), (True, "inn")])
def test_leaving_a_painted_map_asks_first(world, proceed, expected):
    lab = click(stroke(world(), [(5, 1)], SOLID), (3, 2))
    assert shown(lab) == "town"
    lab.reply(proceed=proceed)
    assert (shown(lab), bool(lab.sketch.marks)) == (expected, not proceed)


def test_saving_another_map_changes_this_ones_findings(world, tmp_path):
    lab = world()
    write_world(tmp_path, inn=("### #.# ###",))
    lab.update(lab.maps.POLL_SECONDS)
    assert kinds(settle(lab)) == ["bad-warp"]


def test_a_mistake_in_the_project_file_is_shown_until_it_is_mended(world, tmp_path):
    lab = world()
    for text, is_error in (("wals = []", True), (START, False)):
        write_world(tmp_path, text)
        for _ in range(3):
            lab.update(lab.maps.POLL_SECONDS)
        assert wording.message(settle(lab))[1] is is_error
        assert ("wals" in wording.message(lab)[0]) is is_error


def test_an_unreadable_map_is_not_opened(world, tmp_path):
    (tmp_path / "bad.tmx").write_text("<map")
    lab = world()
    lab.visit(lab.maps.outcomes[0].file)
    assert shown(lab) != "bad" and "bad.tmx" in lab.notice and not lab.history


def test_an_edge_that_joins_another_map_is_followed_like_a_warp(world, tmp_path):
    maps = [{"fileName": "town.tmj", "x": 0, "y": 0}, {"fileName": "inn.tmj", "x": 224, "y": 0}]
    (tmp_path / "all.world").write_text(json.dumps({"type": "world", "maps": maps}))
    town, inn = "####### #.....# #...... #...... #######", "### #.# ..# #.# ###"
    lab = world("all.world", f"{START}\nseamless = true", town=(town,), inn=(inn,))
    assert [each.cells for each in lab.review.crossings.warps] == [((6, 2),)]
    assert (shown(click(lab, (6, 2))), lab.trip.start) == ("inn", (0, 2))


@pytest.mark.parametrize("solid", [False, True])
def test_npcs_bound_for_another_map_leave_by_its_warp(world, solid):
    people = [("npc", f"guest {y}", (5, y), {"goal": "inn.tmj:4,1"}) for y in (1, 2, 3)]
    lab = world(town=(ROOM, TO_INN, *people))
    assert [trip.goal for trip in lab.trips] == [(3, 2)] * 3
    lab.pick(lab.trips[0])
    lab.toggle_solid() if solid else lab.toggle_walking()
    assert len(lab.crowd.strollers) == 3
    for _ in range(40):
        lab.update(0.1)
    assert lab.crowd.strollers == []


def test_a_way_through_another_map_is_not_called_no_way(world):
    halves = "####### #..#..# #..#..# #######"
    npc = "npc", "cat", (1, 1), {"goal": "town.tmj:5,1"}
    lab = world(
        town=(halves, npc, warp("in", (2, 2), "inn.tmj:1,3")),
        inn=(ROOM, warp("out", (2, 2), "town.tmj:4,1")),
    )
    assert wording.verdict(lab, 0) == ("The way leads through another map", False)


def test_going_to_a_large_island_keeps_all_of_it_in_view(world):
    rows = ["#" * 90, *["#..#" + "." * 85 + "#"] * 3, "#" * 90]
    lab = world("town.tmj", town=(" ".join(rows),))
    (island,) = lab.review.findings
    lab.go_to(island)
    assert all(0 < lab.camera.point_of((x, 2))[0] < lab.camera.size[0] for x in (4, 88))
