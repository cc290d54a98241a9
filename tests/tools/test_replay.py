import json
import shutil

import pytest

from pathing.tools.cli import main

MAP = "type octile\nheight 2\nwidth 4\nmap\n..@.\n..@.\n"
ROWS = "version 1\n0\tmaps/far/yard.map\t4\t2\t0\t0\t1\t1\t1.41\n0 yard.map 4 2 0 0 3 0 0\n"
PATCHES = (
    "type patch\npatches 2\n"
    "patch 0\nheight 2\nwidth 1\nmap\n@\n@\n"
    "patch 1\nheight 1\nwidth 1\nmap\n.\n"
)
CHANGES = """version 2
height 2
width 3
cost 1 octile
patch yard.patch
commands
Q 0 0 0 2 0 2
P 1 0 1 0
Q 1 0 0 2 0 -1
P 2 1 1 1
Q 2 0 0 2 0 4
"""


@pytest.fixture
def replay(tmp_path, capsys):
    (tmp_path / "yard.map").write_text(MAP)
    (tmp_path / "yard.patch").write_text(PATCHES)

    def run(scenario, *options, encoding="utf-8"):
        (tmp_path / "yard.scen").write_text(scenario, encoding)
        return main(["replay", str(tmp_path / "yard.scen"), *options]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(("scenario", "queries"), [(ROWS, 2), (CHANGES, 3)], ids=["v1", "v2"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_both_formats_replay(replay, scenario, queries, encoding):
    status, out, _ = replay(scenario, "--json", encoding=encoding)
    assert (status, json.loads(out)) == (0, {"queries": queries, "wrong": 0, "wrong_lines": []})


@pytest.mark.parametrize(
    ("scenario", "told"),
    [
        (ROWS.replace("1.41", "1.42"), "line 2: 0,0 to 1,1: found 1.414, published 1.42"),
        (ROWS.replace("1.41", "0"), "line 2: 0,0 to 1,1: found 1.414, published no path"),
        (CHANGES.replace("-1", "4"), "line 9: 0,0 to 2,0: found no path, published 4"),
    ],
    ids=range(3),
)
def test_a_wrong_length_is_named_and_exits_1(replay, scenario, told):
    status, out, _ = replay(scenario)
    assert status == 1
    assert told in out
    assert "1 wrong" in out


def test_map_replaces_the_one_named(replay, tmp_path):
    other = (tmp_path / "yard.map").rename(tmp_path / "other.map")
    status, _, err = replay(ROWS)
    assert status == 2
    assert "line 2" in err
    assert "--map" in err
    assert replay(ROWS, "--map", str(other))[0] == 0


@pytest.mark.parametrize(
    ("scenario", "told"),
    [
        ("", "the file is empty"),
        ("type octile\n", "line 1: a scenario starts with"),
        ("version 1\n", "line 1: the scenario has no queries"),
        (ROWS + "0 yard.map 4 2 0 0\n", "line 4: this row has 6 of 9 fields"),
        (ROWS.replace("1.41", "nan"), "line 2: the length must be a number"),
        (ROWS.replace("3 0 0", "4 0 0"), "line 3: 4,0 is off the map"),
        (ROWS.replace(" 4 2 ", " 5 2 "), "line 3: this is for a map of 5x2"),
        (CHANGES.replace("P 1 0", "P 1 7"), "line 8: there is no patch 7"),
        (CHANGES.replace("P 1 0 1 0", "P 1 0 1 1"), "line 8: patch 0 at 1,1 reaches off the map"),
        (CHANGES + "X 1\n", "line 12: expected 'P bucket"),
        (CHANGES.replace("yard.patch", "lost.patch"), "'lost.patch' is not beside"),
        (CHANGES.replace("width 3", "width 99999"), "too large"),
    ],
    ids=range(12),
)
def test_a_broken_scenario_is_named_with_its_line(replay, scenario, told):
    status, out, err = replay(scenario)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "yard.scen" in err
    assert told in err


def sample_of(scenario, every):
    """Every patch, but only some of the queries."""
    lines = scenario.read_text().splitlines()
    queries = [i for i, line in enumerate(lines) if line[:1].isdigit() or line.startswith("Q")]
    dropped = set(queries) - set(queries[::every])
    return "\n".join(line for i, line in enumerate(lines) if i not in dropped), len(
        queries[::every]
    )


@pytest.mark.slow
def test_a_sample_of_every_published_scenario_matches(replay, shared, tmp_path):
    folders = shared / "data/movingai", shared / "data/dynamic"
    scenarios = sorted(file for folder in folders for file in folder.rglob("*.scen"))
    assert len(scenarios) >= 13
    shutil.copy(shared / "data/dynamic/dao_arena2.patch", tmp_path)
    for scenario in scenarios:
        text, queries = sample_of(scenario, every=20)
        its_map = ["--map", str(scenario.with_suffix(""))] if ".map" in scenario.suffixes else []
        answer = json.loads(replay(text, "--json", *its_map)[1])
        assert (answer["queries"], answer["wrong"]) == (queries, 0), scenario.name
