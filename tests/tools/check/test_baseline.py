"""`--baseline`: which warnings it accepts, which changes it names, and which files it reads."""

import json
import shutil
from pathlib import Path

import pytest

from tests.project import ROOT
from tests.tools.check.levels import warp, write_world

SAMPLES = Path(__file__).parent / "samples"
NARROW = "S.#..\n.....\n..#.G"


@pytest.fixture
def compare(check):
    """Checks a text level with --strict, against a baseline of its earlier self."""

    def run(before, after, *words):
        Path("old.json").write_text(check("a.txt", "--json", files={"a.txt": before})[1])
        return check("a.txt", "--strict", "--baseline", "old.json", *words, files={"a.txt": after})

    return run


def test_known_warnings_pass_strict_and_are_counted_not_listed(compare):
    status, out, _ = compare(NARROW, NARROW)
    assert (status, "chokepoint" in out) == (0, False)
    assert "no route has changed" in out
    assert "the baseline accepts 1 more warning" in out


def test_a_result_with_accepted_warnings_serves_as_the_next_baseline(compare, check):
    Path("next.json").write_text(compare(NARROW, NARROW, "--json")[1])
    assert check("a.txt", "--strict", "--baseline", "next.json")[0] == 0


def test_errors_are_never_accepted(compare):
    assert compare("S#G", "S#G")[0] == 1


POCKET = "S.######\n..#...##\n.G######"


@pytest.mark.parametrize(
    ("before", "after", "status"),
    [
        (NARROW, "S.##..\n......\n..##.G", 0),
        (NARROW, "S.#.G\n..#..\n.....", 1),
        (POCKET, "S.######\n..#..###\n.G######", 0),
        (POCKET, "S.######\n..#....#\n.G######", 1),
    ],
    ids=["longer passage", "another passage", "smaller island", "larger island"],
)
def test_a_warning_stays_accepted_through_an_edit_unless_it_is_worse(
    compare, before, after, status
):
    assert compare(before, after)[0] == status


@pytest.mark.parametrize(
    ("before", "after", "kind", "costs"),
    [
        ("S.G", "S#G", "broken", [2, None]),
        ("S#G", "S.G", "mended", [None, 2]),
        ("S.G", "S3G", "lengthened", [2, 4]),
        ("S..G", "S.G.", "shortened", [3, 2]),
    ],
)
def test_each_changed_route_is_named(compare, before, after, kind, costs):
    assert f"  {kind}: npc in a.txt" in compare(before, after)[1]
    [change] = json.loads(compare(before, after, "--json")[1])["changes"]
    assert (change["kind"], [change["old_cost"], change["cost"]]) == (kind, costs)


def test_levels_are_recognised_from_another_folder_or_system(check):
    files = {"maps/east/a.txt": NARROW, "maps/west/a.txt": "S.\n.G"}
    result = check("maps", "--json", files=files)[1]
    Path("old.json").write_text(result.replace("maps/", "C:\\\\game\\\\"), "utf-16")
    status, out, _ = check(str(Path("maps").resolve()), "--strict", "--baseline", "old.json")
    assert (status, "no route has changed" in out) == (0, True)


def test_a_baseline_of_other_levels_says_so(check):
    Path("old.json").write_text(check("a.txt", "--json", files={"a.txt": NARROW})[1])
    status, out, _ = check("b.txt", "--strict", "--baseline", "old.json", files={"b.txt": NARROW})
    assert (status, "nothing was compared" in out) == (1, True)


def test_warnings_about_the_world_and_the_project_are_accepted_too(check):
    room = "#### #..# ####"
    town = room, warp("in", (2, 1), "inn.tmj:1,1"), warp("out", (0, 0), "inn.tmj:1,1")
    project = 'start = "town.tmj:1,1"\nwalls = ["layer:Walls", "layer:Trees"]'
    write_world(Path(), project, town=town, inn=(room, ("ncp", "cat", (1, 1), {})), mill=(room,))
    Path("old.json").write_text(check(".", "--json")[1])
    for folder in (".", str(Path.cwd())):
        status, out, _ = check(folder, "--strict", "--baseline", "old.json")
        assert (status, "accepts 5 more warnings" in out) == (0, True)


def test_a_baseline_may_have_a_point_in_its_whole_numbers_but_no_cost_of_nan(check):
    old = json.loads(check("a.txt", "--json", files={"a.txt": NARROW})[1], parse_int=float)
    Path("old.json").write_text(json.dumps(old))
    assert check("a.txt", "--strict", "--baseline", "old.json")[0] == 0
    old["levels"][0]["routes"][0]["cost"] = float("nan")
    Path("old.json").write_text(json.dumps(old))
    assert check("a.txt", "--baseline", "old.json")[0] == 2


@pytest.mark.parametrize("sample", ["result-0.1.0.json", "result-format-1.json"])
def test_stored_results_still_serve(check, sample):
    shutil.copytree(ROOT / "docs/examples", "docs/examples")
    Path("levels").mkdir()
    shutil.copy(ROOT / "levels/tileset.tsx", "levels")
    out = check("docs/examples/keep.tmx", "--baseline", str(SAMPLES / sample))[1]
    assert "no route has changed" in out
    assert "2 errors, 0 warnings in 1 level; the baseline accepts 3 more warnings" in out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("Passed: 0 errors", "not JSON"),
        ("[" * 100_000, "not JSON"),
        ("[]", "not a result"),
        ('{"status": "found"}', "lacks the key 'levels'"),
        ('{"levels": [{"level": "a", "findings": [], "routes": [3]}]}', "wrong type"),
        ('{"format": 2, "levels": []}', "Upgrade"),
    ],
    ids=lambda text: text[:12],
)
def test_a_bad_baseline_is_refused_in_one_line_before_any_work(check, text, words):
    status, out, err = check("a.txt", "--baseline", "x.json", files={"a.txt": "SG", "x.json": text})
    assert (status, out, err.count("\n"), "x.json" in err, words in err) == (2, "", 1, True, True)
