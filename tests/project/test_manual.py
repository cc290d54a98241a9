"""Every Python example in the manual runs as a whole program, and its links lead somewhere."""

import re
from textwrap import dedent

import pytest

from tests.project import ROOT, run_python

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
EXAMPLE = re.compile(r"^ *```python\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
CODE = re.compile(r"```.*?```|`[^`\n]*`", re.DOTALL)
LOCAL_LINK = re.compile(r"\]\((?!\w+:)([^)#\s]+)")


def examples():
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for match in EXAMPLE.finditer(text):
            line = text.count("\n", 0, match.start()) + 1
            yield pytest.param(dedent(match[1]), id=f"{page.name}:{line}")


def run_example(code, folder):
    program = folder / "example.py"
    program.write_text(code, encoding="utf-8")
    return run_python("-m", "tests.project.run_example", program)


@pytest.mark.slow
@pytest.mark.parametrize("code", list(examples()))
def test_an_example_runs(code, tmp_path, request):
    if re.search(r"Window|open_window|arcade\.run", code):
        request.getfixturevalue("display")
    assert "Traceback" not in run_example(code, tmp_path).stderr


def test_a_fault_in_a_later_frame_fails_an_example(tmp_path, display):
    code = """
        import arcade

        frames = list(range(10))
        arcade.Window(64, 64).on_draw = frames.pop
        arcade.run()
    """
    with pytest.raises(AssertionError, match="pop from empty list"):
        run_example(dedent(code), tmp_path)


def test_the_readme_has_an_example():
    assert EXAMPLE.search((ROOT / "README.md").read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_lead_to_files(page):
    prose = CODE.sub("", page.read_text(encoding="utf-8"))
    assert not [link for link in LOCAL_LINK.findall(prose) if not (page.parent / link).exists()]
