"""Commands expand wildcards themselves, as the shells of Windows do not."""

import errno
import json
import sys
from pathlib import Path

import pytest

from pathing.tools.cli import is_closed_pipe, main


@pytest.fixture(autouse=True)
def levels(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("maps [old]").mkdir()
    for name in ("b.txt", "a.txt", "maps [old]/c.txt"):
        Path(name).write_text("S.\n.G")


@pytest.mark.parametrize(
    ("pattern", "names"), [("*.txt", "ab"), ("maps [old]/?.txt", "c"), ("**/*.txt", "abc")]
)
def test_check_takes_every_match(capsys, pattern, names):
    assert main(["check", pattern, "--json"]) == 0
    levels = json.loads(capsys.readouterr().out)["levels"]
    assert "".join(Path(level["level"]).stem for level in levels) == names


def test_a_pattern_that_matches_nothing_does_not_pass(capsys):
    assert main(["check", "*.tmx"]) == 2
    assert "*.tmx" in capsys.readouterr().err


def test_a_command_for_one_level_takes_one_match_only(capsys):
    assert main(["route", "a*.txt", "0,0", "1,1"]) == 0
    assert main(["route", "*.txt", "0,0", "1,1"]) == 2
    assert "matches 2 files" in capsys.readouterr().err


def test_windows_calls_a_closed_pipe_an_invalid_argument(monkeypatch):
    pipe, bad_name = OSError(errno.EINVAL, "Invalid"), OSError(errno.EINVAL, "Invalid", "a|b")
    monkeypatch.setattr(sys, "platform", "win32")
    assert (is_closed_pipe(pipe), is_closed_pipe(bad_name)) == (True, False)
    monkeypatch.setattr(sys, "platform", "linux")
    assert not is_closed_pipe(pipe)


def test_a_command_ends_quietly_when_windows_closes_its_pipe(monkeypatch, capsys):
    def refuse(text):
        raise OSError(errno.EINVAL, "Invalid argument")

    assert main(["check", "*.txt"]) == 0  # so that nothing is imported under a false platform
    with Path("pipe").open("w") as pipe, monkeypatch.context() as patch:
        patch.setattr(pipe, "write", refuse)
        patch.setattr(sys, "stdout", pipe)
        patch.setattr(sys, "platform", "win32")
        status = main(["check", "*.txt"])
    assert (status, capsys.readouterr().err) == (141, "")
