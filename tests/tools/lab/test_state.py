import math
import os
import subprocess
import sys

import numpy as np
import pytest

from pathing import WALL, Status
from pathing.finder import ALGORITHMS, HEURISTICS, TIE_BREAKS
from pathing.grid import MOVES
from pathing.tools.lab import wording
from pathing.tools.lab.analysis import Analyst
from pathing.tools.lab.background import Outdated
from pathing.tools.lab.command import open_lab
from pathing.tools.lab.overlays import OVERLAYS
from pathing.tools.lab.pointer import Pointer, Tool
from pathing.tools.lab.sketch import SOLID
from tests.tools.lab.helpers import ROOMS, lab_on, notice_saves, settle, stroke


def show(lab, name):
    lab.show(next(overlay for overlay in OVERLAYS if overlay.name.startswith(name)))
    return settle(lab).pane(0).layer


def pathing(*words, **options):
    code = "import sys; from pathing.tools.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", code, *words]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, **options)


def test_the_state_needs_no_arcade():
    code = (
        "import sys; from pathing.tools.lab import command, pointer, wording;"
        "command.open_lab(None).update(0); sys.exit('arcade' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], timeout=60).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
def test_with_no_display_one_line_points_to_check():
    result = pathing("lab", env={k: v for k, v in os.environ.items() if "DISPLAY" not in k})
    assert result.returncode == 2
    (line,) = result.stderr.splitlines()
    assert "no display" in line and "pathing check" in line


def test_a_level_that_cannot_be_read_is_one_line(tmp_path):
    result = pathing("lab", str(tmp_path / "missing.tmx"))
    assert result.returncode == 2
    (line,) = result.stderr.splitlines()
    assert "missing.tmx" in line


def test_every_choice_of_the_library_has_a_name_and_an_explanation():
    assert set(wording.ALGORITHMS) == set(ALGORITHMS)
    assert set(wording.HEURISTICS) == {None, *HEURISTICS}
    assert set(wording.TIE_BREAKS) == set(TIE_BREAKS)
    assert set(wording.MOVES) == set(MOVES)


def test_a_wall_on_the_route_is_repaired_with_less_work_than_a_fresh_search():
    lab = settle(open_lab(None))
    assert wording.repair_figures(lab) is None
    blocked = lab.probe.route.path.cells[4]
    stroke(lab, [blocked], SOLID)
    assert blocked not in lab.probe.route.path.cells
    assert lab.probe.route.path.cost == pytest.approx(lab.pane(0).study.path.cost)
    assert 0 < len(lab.probe.touched) < lab.answer.fresh_count


def test_a_wall_far_from_the_search_touches_nothing(tmp_path):
    lab = lab_on(tmp_path, "S..G" + "." * 20 + "\n" + "." * 24)
    stroke(lab, [(1, 0)], SOLID)
    assert lab.probe.touched
    stroke(lab, [(22, 1)], SOLID)
    assert lab.probe.touched == ()


def test_a_quick_diagonal_stroke_leaves_no_gap_to_squeeze_through(tmp_path):
    lab = lab_on(tmp_path, "....G\n.....\n.....\n.....\nS....")
    lab.choose(moves="square8-squeeze")
    pointer = Pointer(lab)
    pointer.tool = Tool.WALL
    pointer.press(lab.camera.point_of((0, 0)))
    pointer.drag(lab.camera.point_of((4, 4)))
    pointer.release()
    assert settle(lab).probe.route.path.status is Status.UNREACHABLE
    lab.sketch.undo()
    assert settle(lab).probe.route.path.status is Status.FOUND


@pytest.mark.parametrize("moves", ["square4", "square8", "hex-odd-r", "hex-even-q"])
def test_flow_arrows_lead_to_the_goal_at_the_cost_shown(moves):
    lab = open_lab(None, moves=moves)
    layer = show(lab, "Flow")
    grid, layout = lab.sketch.grid, lab.sketch.layout
    cell, paid = lab.trip.start, 0
    while cell != lab.trip.goal:
        angle = math.radians(1.5 * (int(layer.arrows[cell[::-1]]) - 1))
        x, y = layout.centre(cell)
        ahead = layout.cell_at((x + 34 * math.cos(angle), y + 34 * math.sin(angle)))
        cell, paid = ahead, paid + grid.neighbours(cell)[ahead]
    assert paid == pytest.approx(layer.numbers[lab.trip.start[::-1]], rel=1e-5)
    assert layer.arrows[cell[::-1]] == 0


def test_overestimates_are_the_tiles_where_the_guess_exceeds_the_true_cost(tmp_path):
    lab = lab_on(tmp_path, "S..\n...\n..G")
    assert not show(lab, "Overestimates").pixels.any()
    lab.choose(heuristic="manhattan")
    lit = settle(lab).pane(0).layer.pixels[..., 3] > 0
    assert lit.astype(int).tolist() == [[1, 1, 0], [1, 1, 0], [0, 0, 0]]
    assert wording.verdict(lab, 0) == ("May not be cheapest", True)


def test_compared_searches_share_one_colour_scale_that_holds_still_during_playback(tmp_path):
    lab = lab_on(tmp_path)
    lab.toggle_comparing()
    span = show(lab, "g").span
    lab.seek(3)
    assert [pane.layer.span for pane in settle(lab).answer.panes] == [span, span]
    assert [int(pane.trace.visits.sum()) for pane in lab.answer.panes] == [3, 3]


@pytest.mark.slow
@pytest.mark.parametrize("moves", ["square8", "hex-odd-q"])
def test_every_set_up_gives_a_route_or_says_why_not(moves):
    lab = open_lab(None, moves=moves)
    choices = [{"algorithm": name} for name in ALGORITHMS]
    choices += [{"algorithm": "astar", "heuristic": name} for name in HEURISTICS]
    for choice in choices:
        lab.choose(**choice)
        for overlay in OVERLAYS:
            lab.show(overlay)
            study = settle(lab).pane(0).study
            assert bool(study.path) != wording.message(lab)[1], (choice, overlay)


def test_jump_search_runs_on_terrain_once_costs_are_made_even():
    lab = open_lab(None)
    lab.choose(algorithm="jps")
    assert "All the same" in wording.message(settle(lab))[0]
    lab.choose(flat=True)
    assert settle(lab).pane(0).study.path and wording.message(lab) == ("", False)
    assert lab.sketch.grid.cost((20, 0)) > 1


def test_blocked_pins_are_told_under_every_overlay(tmp_path):
    lab = lab_on(tmp_path)
    for pin in ("goal", "start"):
        lab.move_pin(pin, (5, 0))
        for overlay in OVERLAYS:
            lab.show(overlay)
            assert "is blocked" in wording.verdict(settle(lab), 0)[0]


def test_a_large_walker_is_told_where_it_has_no_room(tmp_path):
    lab = lab_on(tmp_path)
    lab.pick(lab.trip.resized(2))
    assert wording.verdict(settle(lab), 0) == ("No room at the goal", True)


def test_a_level_of_nothing_but_wall_opens(tmp_path):
    lab = lab_on(tmp_path, "##\n##")
    for overlay in OVERLAYS:
        lab.show(overlay)
        assert wording.verdict(settle(lab), 0)[1]


def test_npcs_arrive_or_keep_patrolling_and_never_stand_in_a_wall():
    lab = settle(open_lab(None))
    lab.toggle_walking()
    *travellers, guard = lab.crowd.strollers
    visited = []
    for frame in range(400):
        if frame == 5:
            lab.sketch.paint([travellers[0].route.path.cells[3]], SOLID)
        lab.crowd.update(0.05)
        assert all(lab.sketch.grid.is_open(s.cell, s.npc.walker) for s in lab.crowd.strollers)
        if guard.cell in guard.npc.patrol and guard.cell not in visited[-1:]:
            visited.append(guard.cell)
    assert [each.cell for each in travellers] == [each.npc.goal for each in travellers]
    assert visited[:5] == [guard.npc.patrol[index] for index in (0, 1, 2, 1, 0)]


def test_a_shut_door_strands_an_npc_and_the_way_through_it_is_shown():
    lab = settle(open_lab(None))
    lab.pick(next(trip for trip in lab.trips if trip.name == "Ogre"))
    assert not lab.review.way_through_doors(lab.trip)
    (door,) = lab.sketch.level.doors
    lab.sketch.toggle_door(door)
    assert set(settle(lab).review.way_through_doors(lab.trip)) & set(door.cells)
    lab.toggle_walking()
    assert "4 still searching" in wording.walk_button(lab)
    while any(each.route.pending for each in lab.crowd.strollers):
        lab.crowd.update(0.01)
    assert [each.npc.name for each in lab.crowd.strollers if each.is_stuck] == ["Ogre"]


def test_a_click_anywhere_on_a_large_npc_picks_it():
    lab = open_lab(None)
    pointer = Pointer(lab)
    pointer.press(lab.camera.point_of((2, 21)))
    assert (lab.trip.name, lab.trip.start) == ("Ogre", (1, 20))


def test_islands_are_numbered_by_size_as_in_the_legend(tmp_path):
    layer = show(lab_on(tmp_path, ".#S.G#.."), "Islands")
    assert [key.label for key in layer.keys] == ["1: 3 tiles", "2: 2 tiles", "3: 1 tile"]
    assert layer.numbers[0, [0, 2, 6]].tolist() == [3, 1, 2]


def test_a_slow_overlay_gives_way_to_the_next_and_can_be_shown_later(tmp_path):
    lab = lab_on(tmp_path)
    query = lab.answer.query._replace(overlay=next(o for o in OVERLAYS if o.name == "Waypoints"))
    wanted = [lab.answer.query]
    analyst = Analyst(lab.sketch.snapshot(), query.version, lambda: wanted[-1])
    with pytest.raises(Outdated):
        analyst.answer(query)
    wanted.append(query)
    assert analyst.answer(query).panes[0].layer.waypoints


def test_findings_follow_the_painting(tmp_path):
    lab = lab_on(tmp_path)
    assert [finding.kind for finding in lab.review.findings] == ["chokepoint"]
    stroke(lab, [(5, 2)], SOLID)
    assert lab.review.findings[0].kind == "unreachable"


def test_a_save_reloads_and_keeps_the_view_the_pins_and_the_painting(tmp_path):
    lab = stroke(lab_on(tmp_path), [(1, 1)], SOLID)
    lab.move_pin("goal", (8, 0))
    lab.camera.zoom(0.7, (10, 10))
    view = lab.camera.centre, lab.camera.scale
    lab.sketch.level.file.write_text(ROOMS.replace("S..", "S.9"))
    grid = notice_saves(lab).sketch.grid
    assert (grid.cost((2, 0)), grid.cost((1, 1))) == (9, WALL)
    assert (lab.camera.centre, lab.camera.scale) == view
    assert lab.trip.goal == (8, 0)
    lab.sketch.undo()
    assert grid.cost((1, 1)) == 1


@pytest.mark.parametrize("damage", [ROOMS[:15], "", None])
def test_a_broken_or_missing_file_leaves_the_last_good_level_up(tmp_path, damage):
    lab = lab_on(tmp_path)
    file, costs = lab.sketch.level.file, lab.sketch.grid.costs.copy()
    file.unlink() if damage is None else file.write_text(damage)
    text, is_error = wording.message(notice_saves(lab))
    assert is_error and "rooms.txt" in text
    assert np.array_equal(lab.sketch.grid.costs, costs)
    file.write_text(ROOMS)
    assert wording.message(notice_saves(lab)) == ("Reloaded rooms.txt", False)


def test_a_file_that_is_still_growing_is_not_read(tmp_path):
    lab = lab_on(tmp_path)
    for rows in (1, 2, 3):
        lab.sketch.level.file.write_text("..........\n" * rows)
        lab.update(lab.watch.POLL_SECONDS)
        assert lab.sketch.grid.height == 5


@pytest.mark.parametrize(
    ("reply", "width", "saved"),
    [({"proceed": False}, 10, 0), ({}, 3, 0), ({"save": True}, 3, 1)],
)
def test_a_resized_map_asks_before_painting_is_dropped(tmp_path, reply, width, saved):
    lab = stroke(lab_on(tmp_path), [(8, 4)], SOLID)
    lab.sketch.level.file.write_text("S.G")
    assert notice_saves(lab).question and lab.sketch.grid.cost((8, 4)) == WALL
    lab.reply(**reply)
    assert settle(lab).sketch.grid.width == width
    assert len(list(tmp_path.glob("*.tmx"))) == saved


@pytest.mark.skipif(sys.platform == "win32", reason="the current folder cannot be removed")
def test_the_lab_stays_open_if_the_sketch_cannot_be_saved(tmp_path, monkeypatch):
    folder = tmp_path / "gone"
    folder.mkdir()
    monkeypatch.chdir(folder)
    lab = stroke(open_lab(None), [(1, 1)], SOLID)
    folder.rmdir()
    lab.close()
    lab.reply(save=True)
    assert lab.question and not lab.closed and lab.sketch.unsaved
    assert wording.message(lab)[0].startswith("Not saved")
