from pathlib import Path

import pytest

from pathing.tools.cli import main


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    """Saves `files` in an empty folder and runs the command there."""
    monkeypatch.chdir(tmp_path)

    def run(*words, files=None):
        for name, text in (files or {}).items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text, "utf-8")
        return main(["check", *words]), *capsys.readouterr()

    return run
