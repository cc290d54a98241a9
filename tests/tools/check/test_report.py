"""The HTML report, opened in a real browser and worked with the mouse."""

import os

import pytest

from pathing import Walker
from pathing.formats import Npc
from pathing.grid import MOVES
from pathing.tools.check import check_level
from pathing.tools.check.report.map_view import traffic
from pathing.tools.cli import main
from pathing.tools.picture import HEAT
from tests.tools.check.browser import Browser, find_chromium
from tests.tools.check.levels import drawn, write_tiled

TWO_ROOMS = "S..#.....#### .........#..# ...#....G####"
CHOKEPOINT, ISLAND = 'button[data-finding="1"]', 'button[data-finding="2"]'


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    if not find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH")
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture
def report(chromium, tmp_path):
    """Checks files or pictures, and opens the report. It must raise no error and fetch nothing."""
    page = tmp_path / "report.html"

    def show(*levels, options=(), size=(1280, 720)):
        files = []
        for level in levels:
            files.append(tmp_path / f"{len(files)}.txt" if isinstance(level, str) else level)
            if isinstance(level, str):
                files[-1].write_text("\n".join(level.split()))
        main(["check", *map(str, files), "--report", str(page), *options])
        chromium.open(page, size)
        return chromium

    yield show
    assert chromium.reported("Runtime.exceptionThrown") == []
    assert chromium.reported("Log.entryAdded") == []
    asked = {each["request"]["url"] for each in chromium.reported("Network.requestWillBeSent")}
    assert {url for url in asked if not url.startswith("data:")} == {page.resolve().as_uri()}


def cell_under(browser, point):
    browser.mouse("Moved", point)
    return browser.texts(".cell")[0]


def test_traffic_counts_each_npc_once_on_every_tile_it_covers():
    npcs = [
        Npc(name="guard", start=(0, 0), patrol=((0, 0), (2, 0))),
        Npc(name="ogre", start=(1, 0), goal=(2, 0), walker=Walker(size=2)),
        Npc(name="lost", start=(0, 0), goal=(4, 0)),
    ]
    level = drawn("....# ....#", npcs=npcs)
    counts = traffic(level.grid, check_level(level).legs)
    assert counts.tolist() == [[1, 2, 2, 1, 0], [0, 1, 1, 1, 0]]


@pytest.mark.parametrize("moves", ["square8", *(moves for moves in MOVES if "hex" in moves)])
def test_picking_a_finding_highlights_its_place(report, moves):
    browser = report("S.#### ..#..# ..#### ..#..# .G####", options=["--moves", moves])
    before = browser.screenshot()
    browser.click(ISLAND)
    place = browser.middle(".picked .ring")
    assert cell_under(browser, place) in browser.texts('[aria-pressed="true"]')[0]
    assert browser.screenshot().getpixel(place) != before.getpixel(place)


def test_picking_again_or_escape_clears_the_highlight(report):
    browser = report(TWO_ROOMS)
    browser.click(CHOKEPOINT)
    assert len(browser.texts(".leg.picked")) == 1
    browser.click(ISLAND)
    assert (len(browser.texts(".place.picked")), browser.texts(".leg.picked")) == (1, [])
    browser.click(ISLAND)
    assert browser.texts(".picked") == []
    browser.click("button.route")
    assert len(browser.texts(".leg.picked")) == 1
    browser.press("Escape")
    assert browser.texts('.picked, [aria-pressed="true"]') == []


def test_a_pin_on_the_map_picks_its_finding(report):
    browser = report(TWO_ROOMS)
    browser.click(".island .pin")
    assert "island" in browser.texts('[aria-pressed="true"]')[0]


def test_a_small_place_on_a_large_map_is_zoomed_to(report):
    rows = ["." * 300] * 197 + ["." * 297 + end for end in ("###", "#.#", "###")]
    browser = report(" ".join(rows))
    assert browser.box(".area")["width"] < 4
    browser.click("button.finding")
    assert browser.box(".area")["width"] >= 11
    assert browser.middle(".area") == pytest.approx(browser.middle(".map"), abs=20)


def test_the_map_pans_zooms_and_comes_back(report):
    browser = report(TWO_ROOMS)
    whole, (x, y) = browser.box(".ground"), browser.middle(".map")
    browser.click('[data-zoom="0.5"]')
    assert browser.box(".ground")["width"] > whole["width"]
    left = browser.box(".ground")["x"]
    browser.drag((x, y), (x + 50, y))
    assert browser.box(".ground")["x"] == pytest.approx(left + 50, abs=1)
    browser.click('[data-zoom="fit"]')
    assert browser.box(".ground") == whole
    browser.mouse("Wheel", (x, y), deltaX=0, deltaY=-100, modifiers=2)
    assert browser.box(".ground")["width"] > whole["width"]


def test_the_traffic_view_colours_the_walked_tiles(report):
    browser = report(TWO_ROOMS)
    doorway = browser.middle(".chokepoint .area")
    assert browser.screenshot().getpixel(doorway) != HEAT[0]
    browser.click('[value="traffic"]')
    assert browser.screenshot().getpixel(doorway) == HEAT[0]


def test_traffic_shows_on_a_large_map_and_is_exact_from_close_by(report):
    rows = ["." * 500] * 250
    browser = report(" ".join([*rows, "S" + "." * 498 + "G", *rows]))
    browser.click('[value="traffic"]')
    x, y = browser.middle(".ground")
    picture = browser.screenshot()
    assert sum(picture.getpixel((x, y + dy)) == HEAT[0] for dy in range(-5, 6)) >= 3
    for _ in range(3):
        browser.click('[data-zoom="0.5"]')
    assert browser.box(".wide")["width"] == 0


def test_names_stay_text(report, tmp_path):
    name = "</script><b id=bold>\"'&amp;"
    objects = [("npc", name, (0, 0), {"goal": "x"}), ("door", name, (1, 0), {})]
    level = write_tiled(tmp_path / "<i id=bold>.tmj", "...#", [*objects, ("", "x", (2, 0), {})])
    browser = report(level, tmp_path / "<u id=bold>.tmx")
    assert browser.texts("#bold") == []
    assert browser.texts("button.finding")[0].count(name) == 2
    assert browser.texts(".route b") == [name]
    assert browser.texts(".name") == [name[:24] + "..."]
    assert "<u id=bold>.tmx" in browser.texts(".unread")[0]


def test_each_level_has_its_own_picks(report):
    browser = report(TWO_ROOMS, "S?G", "S#G")
    assert len(browser.texts("nav a")) == 3
    browser.click("#level-2 button.finding")
    assert (browser.texts("#level-3 .picked"), len(browser.texts("#level-2 .picked"))) == ([], 2)


@pytest.mark.parametrize("width", [420, 1280])
def test_a_long_name_does_not_widen_the_page(report, tmp_path, width):
    objects = [("npc", "W" * 300, (0, 0), {"goal": "x"}), ("", "x", (2, 0), {})]
    browser = report(write_tiled(tmp_path / "a.tmj", ".#.", objects), size=(width, 720))
    for part in ("html", "aside"):
        element = f"document.querySelector('{part}')"
        assert browser.run(f"{element}.scrollWidth <= {element}.clientWidth")
