"""Best times and the mute setting outlast the game, and a bad file loses nothing."""

import json
import os
from pathlib import Path

import pyglet
import pytest

from pathing_game.records import Records, records_file

SAMPLE = Path(__file__).with_name("records-format-1.json").read_text(encoding="utf-8")


@pytest.fixture
def file(tmp_path):
    return tmp_path / "records.json"


def opened(file):
    return Records(file, warn=pytest.fail)


def test_the_file_is_in_the_data_folder_and_is_made_by_the_first_change(data_folder):
    records = opened(records_file())
    assert (records.muted, records.best_time("Boot Camp")) == (False, None)
    assert not data_folder.exists()
    records.toggle_mute()
    stored = json.loads((data_folder / "pathing-game" / "records.json").read_text())
    assert stored == {"format": 1, "muted": True, "best_times": {}}


def test_an_empty_variable_does_not_put_the_file_in_the_working_folder(monkeypatch):
    monkeypatch.setattr(pyglet.resource, "get_data_path", lambda name: name)
    assert records_file().is_relative_to(Path.home())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_opens_whole(file, encoding):
    file.write_text(SAMPLE, encoding=encoding, newline="\r\n")
    records = opened(file)
    assert records.muted
    levels = "Boot Camp", "The Long Road", "/levels/café.tmx"
    assert [records.best_time(level) for level in levels] == [41.25, 187.5, 9]


def test_only_a_quicker_win_replaces_a_time(file):
    for seconds in (50, 40, 45):
        opened(file).note_win("Boot Camp", seconds)
    assert opened(file).best_time("Boot Camp") == 40


def test_two_windows_keep_each_others_changes(file):
    first, second = opened(file), opened(file)
    first.note_win("Boot Camp", 50)
    first.toggle_mute()
    second.note_win("The Hive", 70)
    later = opened(file)
    assert (later.best_time("Boot Camp"), later.best_time("The Hive")) == (50, 70)
    assert later.muted


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (b"", "line 1, column 1"),
        (SAMPLE[:40].encode(), "line 4"),
        (b"\xff\x00\xfe", "not JSON"),
        (b"[" * 200_000, "not JSON"),
        (b" " * 1_000_001, "over 1,000,000 bytes"),
        (b"[]", "not a JSON object"),
        (b'{"muted": true}', '"format"'),
        (b'{"format": 1, "muted": "no"}', '"muted"'),
        (b'{"format": 1, "best_time": {}}', "'best_time'"),
        (b'{"format": 1, "best_times": [3]}', '"best_times"'),
        (b'{"format": 1, "best_times": {"The Hive": NaN}}', "'The Hive'"),
        (b'{"format": 1, "best_times": {"The Hive": -1}}', "'The Hive'"),
        (b'{"format": 1, "best_times": {"The Hive": "1:10"}}', "'The Hive'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_file_is_set_aside_with_a_message(file, damage, cause):
    earlier, spare = (file.with_name(f"records.damaged-{number}.json") for number in (1, 2))
    earlier.write_text("earlier")
    file.write_bytes(damage)
    warnings = []
    Records(file, warnings.append).note_win("Boot Camp", 50)
    (warning,) = warnings
    assert cause in warning
    assert str(spare) in warning
    assert (earlier.read_text(), spare.read_bytes()) == ("earlier", damage)
    assert opened(file).best_time("Boot Camp") == 50


def test_a_newer_format_is_left_as_it_is(file):
    file.write_text('{"format": 2, "medals": 3}')
    warnings = []
    records = Records(file, warnings.append)
    records.note_win("Boot Camp", 50)
    (warning,) = warnings
    assert "format 2, from a newer version" in warning
    assert file.read_text() == '{"format": 2, "medals": 3}'
    assert records.best_time("Boot Camp") == 50


def test_a_failed_write_leaves_the_old_file_and_the_game_goes_on(file, monkeypatch):
    def fill_the_disk(descriptor):
        raise OSError(28, "No space left on device")

    file.write_text(SAMPLE, encoding="utf-8")
    monkeypatch.setattr(os, "fsync", fill_the_disk)
    warnings = []
    records = Records(file, warnings.append)
    records.note_win("Boot Camp", 30)
    records.toggle_mute()
    (warning,) = warnings
    assert f"{file}: No space left" in warning
    assert list(file.parent.iterdir()) == [file]
    assert file.read_text(encoding="utf-8") == SAMPLE
    assert (records.best_time("Boot Camp"), records.muted) == (30, False)
