"""The commands shown in the manual print what it says, and the designers' fixes work."""

import os
import re
import shlex
import shutil
from pathlib import Path

import pytest

from pathing.tools.cli import main
from tests.project import ROOT

SESSION = re.compile(r"```console\n\$ pathing ([^\n]*)\n(.*?)```", re.DOTALL)


@pytest.fixture(autouse=True)
def examples(tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    (tmp_path / "levels").mkdir()
    shutil.copy(ROOT / "levels/tileset.tsx", tmp_path / "levels")
    monkeypatch.chdir(folder)


def replay(text, capsys):
    sessions = SESSION.findall(text)
    assert sessions
    for command, shown in sessions:
        main(shlex.split(command))
        assert capsys.readouterr().out.replace(os.sep, "/") == shown


def edit(name, old, new):
    file = Path("valley", name)
    assert file.read_text().count(old) == 1
    file.write_text(file.read_text().replace(old, new))


def test_the_commands_print_what_their_page_shows(capsys):
    replay((ROOT / "docs/commands.md").read_text("utf-8"), capsys)


def test_the_designers_guide_can_be_followed_from_a_draft_to_a_mended_world(capsys):
    guide = (ROOT / "docs/designers.md").read_text("utf-8")
    before, _, after = guide.partition("Then, in Tiled:")
    project = Path("valley/pathing.toml")
    shipped = project.read_text()
    assert f"```toml\n{shipped}```" in guide
    project.unlink()
    replay(before, capsys)

    project.write_text(shipped)
    main(["check", "valley", "--json"])
    Path("before.json").write_text(capsys.readouterr().out)
    edit("inn.tmx", '"dest_x" type="int" value="7"', '"dest_x" type="int" value="8"')
    edit("forest.tmx", "7,7,11,7,7", "7,7,0,7,7")
    edit("forest.tmx", "0,8,0,8,0,8,\n", "0,0,0,8,0,8,\n")
    edit("village.tmx", '"ncp"', '"npc"')
    replay(after, capsys)
