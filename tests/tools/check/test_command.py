"""`pathing check` as a designer or a CI job runs it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from pathing.tools.cli import main
from pathing.tools.terminal import Progress
from tests.tools.check.levels import write_tiled

SOUND, NARROW, SEALED = "S..\n..G\n", "S.G\n", "S#G\n"


@pytest.mark.parametrize(
    ("level", "plain", "strict"), [(SOUND, 0, 0), (NARROW, 0, 1), (SEALED, 1, 1), ("S?G", 2, 2)]
)
def test_exit_status_and_ok_agree(check, level, plain, strict):
    for options, expected in (([], plain), (["--strict"], strict)):
        assert check("a.txt", *options, files={"a.txt": level})[0] == expected
        status, out, _ = check("a.txt", "--json", *options)
        assert (status, json.loads(out)["ok"]) == (expected, expected == 0)


def test_text_gives_routes_findings_and_a_verdict(check):
    _, out, err = check("a.txt", "b.txt", files={"a.txt": SOUND, "b.txt": SEALED})
    assert err == ""
    assert out.splitlines() == [
        "a.txt: 3x2, square8",
        "  npc  (0,0) to (2,1)  cost 2.414, 2 steps",
        "",
        "b.txt: 3x1, square8",
        "  npc  (0,0) to (2,0)  no way",
        "  error: unreachable at (1,0): npc has no way from (0,0) to (2,0). "
        "Remove the wall at (1,0).",
        "",
        "Checked 2 levels and 2 routes.",
        "Failed: 1 error, 0 warnings in 2 levels.",
    ]


def test_json_holds_routes_and_findings(check):
    _, out, _ = check("a.txt", "b.txt", "--json", files={"a.txt": "S3G", "b.txt": SEALED})
    narrow, sealed = json.loads(out)["levels"]
    assert (narrow["level"], narrow["ok"], sealed["ok"]) == ("a.txt", True, False)
    assert narrow["routes"][0].items() >= {"status": "found", "cost": 4, "steps": 2}.items()
    assert sealed["routes"][0].items() >= {"status": "unreachable", "cost": None}.items()
    assert narrow["findings"][0]["cells"] == [[1, 0]]
    [finding] = sealed["findings"]
    assert finding.pop("message")
    assert finding == {
        "severity": "error",
        "kind": "unreachable",
        "npc": "npc",
        "npcs": ["npc"],
        "cell": [1, 0],
        "open": [[1, 0]],
        "fences": [],
    }


def test_every_kind_comes_out_of_a_tiled_map_with_its_own_keys(check):
    write_tiled(
        Path("keep.tmj"),
        """....#..#..
           .......#..
           ....#..###
           #.###..#..
           ...##..#..""",
        [
            ("", "yard", (5, 0), {}),
            ("", "vault", (9, 0), {}),
            ("", "cellar", (0, 4), {}),
            ("", "chest", (9, 4), {}),
            ("door", "hatch", (1, 3), {}),
            ("npc", "ghost", (4, 4), {}),
            ("npc", "thief", (6, 0), {"goal": "vault"}),
            ("npc", "ogre", (0, 0), {"goal": "yard", "size": 2}),
            ("npc", "maid", (0, 0), {"goal": "yard", "max_cost": 2}),
            ("npc", "cook", (0, 1), {"goal": "cellar"}),
        ],
    )
    [level] = json.loads(check("keep.tmj", "--json")[1])["levels"]
    assert level["walls"] == ["layer:Walls"]
    assert [(found["kind"], found["npc"], list(found)[6:]) for found in level["findings"]] == [
        ("in-wall", "ghost", ["nearest"]),
        ("unreachable", "thief", ["open", "fences"]),
        ("too-narrow", "ogre", ["open", "fences"]),
        ("over-budget", "maid", ["cost"]),
        ("needs-door", "cook", ["door"]),
        ("chokepoint", "maid", ["cells"]),
        ("island", None, ["tiles"]),
    ]


def test_moves_replaces_the_rule_of_the_level(check):
    assert check("a.txt", files={"a.txt": "S#\n#G"})[0] == 1
    assert check("a.txt", "--moves", "square8-squeeze")[0] == 0


def test_a_folder_is_searched_for_levels_and_each_is_checked_once(check):
    files = {
        "maps/b.txt": SOUND,
        "maps/a.TXT": SOUND,
        "maps/caves/c.txt": SOUND,
        "maps/notes.txt": "Remember to add more caves.",
        "maps/.backup/old.txt": SEALED,
    }
    status, out, _ = check("maps", "maps/b.txt", "--json", files=files)
    names = [Path(level["level"]).name for level in json.loads(out)["levels"]]
    assert (status, names) == (0, ["a.TXT", "b.txt", "c.txt"])


def test_a_folder_without_levels_does_not_pass(check):
    status, _, err = check("maps", files={"maps/readme.md": ""})
    assert (status, "maps: no levels here" in err) == (2, True)


def test_unreadable_files_do_not_hide_the_others(check):
    status, out, err = check("a.tmx", "gone.txt", "b.txt", files={"a.tmx": "<map", "b.txt": SEALED})
    assert status == 2
    assert [line.split(":")[1].strip()[:5] for line in err.splitlines()] == ["a.tmx", "gone."]
    assert "unreachable" in out
    assert "2 could not be read" in out
    broken, sealed = json.loads(check("a.tmx", "b.txt", "--json")[1])["levels"]
    assert (broken["routes"], "a.tmx" in broken["error"], sealed["error"]) == ([], True, None)


def test_a_level_without_npcs_gets_islands_and_a_hint(check):
    status, out, _ = check("a.txt", files={"a.txt": ".####\n.#.##\n.####"})
    assert (status, "island at (2,1)" in out, "put an S" in out) == (0, True, True)
    assert "No route was checked" in out.splitlines()[-1]


def test_a_flood_of_warnings_is_cut_short_in_text_only(check):
    _, out, _ = check("a.txt", files={"a.txt": "\n".join(["#" * 63, "." + ".#" * 31, "#" * 63])})
    assert (out.count("warning: island"), "10 more island warnings" in out) == (20, True)
    assert len(json.loads(check("a.txt", "--json")[1])["levels"][0]["findings"]) == 30


def test_names_cannot_steer_the_terminal(check):
    name = "\x1b[2Jboss\nPassed\x07"
    write_tiled(Path("a.tmj"), ".#.", [("npc", name, (0, 0), {"goal": "x"}), ("", "x", (2, 0), {})])
    _, out, _ = check("a.tmj")
    assert out.replace("\n", "").isprintable()
    assert out.count(r"\x1b[2Jboss\nPassed\x07") == 2
    assert json.loads(check("a.tmj", "--json")[1])["levels"][0]["findings"][0]["npc"] == name


def test_a_long_check_shows_progress_apart_from_its_json(check, monkeypatch):
    monkeypatch.setattr(Progress, "LOG_SECONDS", 0)
    _, out, err = check("a.txt", "--json", files={"a.txt": SOUND})
    assert json.loads(out)["ok"]
    assert "Checking a.txt 100%" in err


@pytest.mark.parametrize("report", ["b.txt", "nowhere/report.html", "."])
def test_a_bad_report_name_is_refused_and_no_level_is_lost(check, report):
    status, out, err = check("--report", report, "a.txt", files={"a.txt": SOUND, "b.txt": SEALED})
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert Path("b.txt").read_text() == SEALED


def test_it_needs_neither_arcade_nor_a_display(tmp_path):
    (tmp_path / "a.txt").write_text(SOUND)
    program = (
        "import sys; from pathing.tools.cli import main; status = main(sys.argv[1:]); "
        "sys.exit(status or 'arcade' in sys.modules or 'pyglet' in sys.modules)"
    )
    words = ["check", tmp_path / "a.txt", "--report", tmp_path / "report.html"]
    subprocess.run([sys.executable, "-c", program, *words], check=True, capture_output=True)


def test_a_wall_rule_that_takes_nothing_is_named(tmp_path, capsys):
    level = write_tiled(tmp_path / "town.tmj", ".#", [])
    main(["check", str(level), "--walls", "layer:Walls", "--walls", "layer:Tres"])
    assert "walls from layer:Walls; nothing matches layer:Tres" in capsys.readouterr().out


@pytest.mark.parametrize("x", [-2, 10**10])
def test_an_npc_off_the_map_is_a_finding(tmp_path, capsys, x):
    objects = [("npc", "cook", (x, 0), {"goal": "inn"}), ("", "inn", (1, 0), {})]
    level = write_tiled(tmp_path / "town.tmj", "#.", objects)
    assert main(["check", str(level), "--json", "--report", str(tmp_path / "report.html")]) == 1
    (finding,) = json.loads(capsys.readouterr().out)["levels"][0]["findings"]
    assert (finding["kind"], finding["cell"], finding["nearest"]) == ("in-wall", [x, 0], [1, 0])
