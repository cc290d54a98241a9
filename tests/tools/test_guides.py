"""The commands shown in the manual print what it says, and the designers' fixes work."""

import re
import shlex
import shutil
from xml.etree import ElementTree

import pytest

from pathing.tools.cli import main
from tests.project import ROOT

SESSION = re.compile(r"```console\n\$ pathing ([^\n]*)\n(.*?)```", re.DOTALL)


@pytest.fixture
def keep(tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    (tmp_path / "levels").mkdir()
    shutil.copy(ROOT / "levels/tileset.tsx", tmp_path / "levels")
    monkeypatch.chdir(folder)
    return folder / "keep.tmx"


@pytest.mark.parametrize("page", ["designers.md", "commands.md", "platformers.md"])
def test_a_command_prints_what_the_page_shows(keep, capsys, page):
    sessions = SESSION.findall((ROOT / "docs" / page).read_text("utf-8"))
    assert sessions
    for command, shown in sessions:
        main(shlex.split(command))
        assert capsys.readouterr().out == shown


def test_the_guides_fixes_mend_the_keep(keep, capsys):
    guide = (ROOT / "docs/designers.md").read_text("utf-8")
    tiled = ElementTree.parse(keep)
    walls = tiled.find("layer[@name='Walls']/data")
    tiles = walls.text.split(",")
    for x, y in re.findall(r"`\((\d+),(\d+)\)`", guide.partition("In the keep, erase")[2]):
        tiles[int(y) * int(tiled.getroot().get("width")) + int(x)] = "0"
    walls.text = ",".join(tiles)
    tiled.write(keep)
    assert main(["check", keep.name]) == 0
    assert capsys.readouterr().out.splitlines()[-1] in guide
