"""pathing.toml: where it is found, what its rules do, and what is said of a mistake in it."""

import codecs

import pytest

from pathing import LevelError, Walker, load_level, load_world
from tests.formats.tiled_maps import box, drawn, layer, objects, point, tile, tileset, tmx

TWO_LAYERS = layer("Trees", "#.."), layer("Rocks", ".#.")
WARP_RULE = """
walls = "none"
[[object]]
match = "class:warp"
is = "portal"
to = "{dest_map}.tmx:{dest_x},{dest_y}"
"""


@pytest.fixture
def town(game):
    """Loads a map of these layers under this project."""

    def load(project, *layers, size=(3, 1), props=None, **options):
        folder = game(project, town=tmx(size, *layers, props=props))
        return load_level(folder / "town.tmx", **options)

    return load


def test_an_argument_beats_the_maps_property_which_beats_the_project(town):
    project = 'walls = ["layer:Trees"]\nmoves = "square4"'
    own = {"walls": "layer:Rocks", "moves": "square8-cut"}
    levels = [
        town(project, *TWO_LAYERS),
        town(project, *TWO_LAYERS, props=own),
        town(project, *TWO_LAYERS, props=own, walls="none", moves="square8"),
    ]
    expected = [("#..", "square4"), (".#.", "square8-cut"), ("...", "square8")]
    assert [(drawn(level), level.grid.moves) for level in levels] == expected


def test_the_nearest_file_at_or_above_the_level_counts_unless_one_is_named(game, monkeypatch):
    folder = game('walls = "layer:Trees"', **{"maps/north/town": tmx((3, 1), *TWO_LAYERS)})
    monkeypatch.chdir(folder / "maps/north")
    assert drawn(load_level("town.tmx")) == "#.."
    (folder / "maps/pathing.toml").write_text('walls = "layer:Rocks"')
    assert drawn(load_level("town.tmx")) == ".#."
    assert drawn(load_level("town.tmx", project=folder / "pathing.toml")) == "#.."
    with pytest.raises(LevelError, match="no walls found"):
        load_level("town.tmx", project=False)
    with pytest.raises(LevelError, match=r"absent\.toml: no such file"):
        load_level("town.tmx", project="absent.toml")


def test_a_text_level_takes_the_projects_moves_and_start(game):
    folder = game('moves = "square4"\nstart = "yard.txt:1,0"')
    (folder / "yard.txt").write_text("..\n..")
    level = load_level(folder / "yard.txt")
    assert (level.grid.moves, level.starts[0].cell) == ("square4", (1, 0))


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: ("\n\n" + text).replace("\n", "\r\n").encode(),
        lambda text: text.upper().replace(".TMX", ".tmx").encode(),
    ],
    ids=["bom", "utf-16", "crlf", "upper case"],
)
def test_the_file_is_read_however_it_was_saved(town, saved):
    warp = point((0, 0), kind="warp", props={"dest_map": "town", "dest_x": 2, "dest_y": 0})
    assert town(saved(WARP_RULE), objects("o", warp)).grid.links == {((0, 0), (2, 0)): 1}


def test_a_games_own_warp_is_a_portal_and_stays_among_the_objects(town):
    props = {"dest_map": "inn", "dest_x": 3.0, "dest_y": 4}
    level = town(WARP_RULE, objects("o", box(32, 0, 64, 32, name="way", kind="warp", props=props)))
    (warp,) = level.warps
    assert (warp.cells, warp.to.file.name, warp.to.tile) == (((1, 0), (2, 0)), "inn.tmx", (3, 4))
    assert [(thing.name, thing.kind) for thing in level.objects] == [("way", "warp")]


def test_a_warp_that_lacks_a_property_says_which(town):
    level = town(WARP_RULE, objects("o", point((0, 0), kind="warp", props={"dest_map": "inn"})))
    assert level.warps[0].problem == "has no 'dest_x' to say where it leads"


def test_each_match_of_a_pattern_is_an_object(town):
    project = r"""
        walls = "none"
        [[object]]
        match = "class:event"
        text = 'spawn (?P<who>\w+) at (\d+),(\d+)'
        is = "npc"
        name = "{who}"
        at = "{2},{3}"
        goal = "{name}"
        cost_water = 2
    """
    script = {"act1": "spawn ann at 1,0", "act2": "say hi; spawn bob at 2,0", "delay": 3}
    level = town(project, objects("o", point((0, 0), name="cue", kind="event", props=script)))
    swimmer = Walker(costs={"water": 2})
    found = [(npc.name, npc.start, npc.goal, npc.walker) for npc in level.npcs]
    assert found == [("ann", (1, 0), (0, 0), swimmer), ("bob", (2, 0), (0, 0), swimmer)]


def test_rules_make_doors_waypoints_and_starts(town):
    rules = {"name:gate*": "door", "layer:Beacons": "waypoint", "property:spawn": "start"}
    project = "".join(f'[[object]]\nmatch = "{rule}"\nis = "{to}"\n' for rule, to in rules.items())
    gates = point((0, 0), name="Gate 1"), point((1, 0), name="Gate 2", props={"open": True})
    things = objects("o", *gates, point((2, 0), props={"spawn": True}))
    level = town(project, things, objects("Beacons", point((1, 0))), walls="none")
    assert [(door.name, door.open) for door in level.doors] == [("Gate 1", False), ("Gate 2", True)]
    assert (drawn(level), level.waypoints, level.starts[0].cell) == ("#..", ((1, 0),), (2, 0))


def test_tile_rules_set_terrain_and_cost_unless_the_tile_does(town):
    project = 'walls = "none"\n[[tile]]\nmatch = "property:wet"\nterrain = "water"\ncost = 0'
    tiles = tileset(tile(1, props={"wet": True}), tile(2, props={"wet": True, "cost": 4}))
    level = town(project, tiles, layer("Ground", "12."))
    assert drawn(level) == "#4."
    assert [level.grid.terrain((x, 0)) for x in range(3)] == ["water", "water", None]


@pytest.mark.parametrize("moves", ["square4", "square8"])
def test_a_ledge_is_crossed_one_way(town, moves):
    project = '[[tile]]\nmatch = "layer:Ledges"\nenter_from = ["up"]\nleave_to = "Down"'
    ledge = layer("Ledges", "... .#. ...")
    grid = town(project, ledge, size=(3, 3), walls="none", moves=moves).grid
    around = [(x, y) for x in range(3) for y in range(3)]
    assert {cell for cell in around if (1, 1) in grid.neighbours(cell)} == {(1, 0)}
    assert set(grid.neighbours((1, 1))) == {(1, 2)}


def test_the_player_and_the_side_view(town):
    text = """
        walls = "none"
        [player]
        size = 2
        cost_Lava = 0
        [side_view]
        gravity = 1.5
        body = [40, 56]
        ladders = ["layer:Ladders"]
        targets = "layer:Coins, class:key"
    """
    project = town(text).project
    assert project.player == Walker(size=2, costs={"Lava": 0})
    view = project.side_view
    assert (view.gravity, view.jump_speed, view.run_speed, view.body) == (1.5, 20, 5, (40, 56))
    assert (view.ladders, view.targets) == (("layer:Ladders",), ("layer:Coins", "class:key"))


def test_rules_that_match_nothing_on_any_map_are_reported(game):
    project = """
        walls = ["layer:Trees", "layer:Cliffs"]
        [[object]]
        match = "class:warp"
        is = "portal"
        to = "{target}"
        [[tile]]
        match = "property:wet"
        cost = 2
    """
    maps = {
        "a": tmx((3, 1), *TWO_LAYERS),
        "b": tmx((1, 1), objects("o", point((0, 0), kind="warp"))),
    }
    lines = load_world(game(project, **maps)).unmatched_rules
    assert [line.partition("pathing.toml: ")[2] for line in lines] == [
        "walls: nothing on any map matches layer:Cliffs",
        "[[object]] 1, to: nothing that the rule matches has 'target'",
        "[[tile]] 1: nothing on any map matches property:wet",
    ]


@pytest.mark.parametrize(
    ("project", "told"),
    [
        ('walls = "layer:Tress"', "layer:Tress. Did you mean layer:Trees?"),
        ('walls = "class:trees"', "class:trees. Did you mean layer:trees?"),
        ('[[object]]\nmatch = "class:wrap"\nis = "start"', "Did you mean class:warp?"),
        ('[[tile]]\nmatch = "property:dets=b*"\ncost = 2', "Did you mean property:dest=b*?"),
        ('[[tile]]\nmatch = "property:dest=c*"\ncost = 2', "matches property:dest=c*"),
        (
            '[[object]]\nmatch = "class:warp"\nis = "portal"\nto = "{name}#{dets}"',
            "has 'dets'. Did you mean 'dest'?",
        ),
        (
            "[[object]]\ntext = '(?P<room>b)'\nis = 'portal'\nto = '{1}#{rooom}'",
            "has 'rooom'. Did you mean 'room'?",
        ),
        ("[player]\ncost_watr = 1", "no map has the terrain 'watr'. Did you mean 'water'?"),
        ("seamless = true", "seamless: no .world file puts two of the maps side by side"),
    ],
)
def test_a_rule_that_does_nothing_is_told_the_likely_word(game, project, told):
    way = point((0, 0), kind="warp", props={"dest": "b"})
    layers = layer("Sea", "#..", props={"terrain": "water"}), layer("Trees", ".#.")
    text = tmx((3, 1), *layers, objects("o", way), props={"walls": "none"})
    (line,) = load_world(game(project, a=text)).unmatched_rules
    assert line.endswith(told)


OBJECT = '[[object]]\nmatch = "class:warp"\n'
TILE = '[[tile]]\nmatch = "class:ledge"\n'
MISTAKES = {
    'wals = ["none"]': "unknown key 'wals'. Did you mean 'walls'?",
    'walls = ["layr:Trees"]': "walls: 'layr:Trees' is not a wall rule. Did you mean 'layer:Trees'?",
    "walls = [3]": "walls: it must list text in quotes, not 3",
    'moves = "sqaure4"': "moves: 'sqaure4' is unknown. Did you mean 'square4'?",
    "moves =\u00a0'square4'": "The line has an unusual space",
    "moves = square4": "line 1: broken TOML in 'moves = square4'",
    'seamless = "yes"': "seamless: it must be true or false, not 'yes'",
    'start = "town"': "start: 'town' is not a place",
    "format = 2\nnew_key = 1": "format: only format 1 can be read, not 2",
    '[object]\nis = "npc"': "object: start each rule with the line [[object]]",
    "[[objects]]": "Did you mean 'object'?",
    OBJECT: "[[object]] 1: the key 'is' is missing",
    OBJECT + 'is = "portl"': "[[object]] 1, is: 'portl' is unknown. Did you mean 'portal'?",
    OBJECT + 'is = "npc"\ngaol = "x"': "unknown key 'gaol'. Did you mean 'goal'?",
    OBJECT + 'is = "npc"\nsize = 33': "size: it must be a number from 1 to 32, not 33",
    OBJECT + 'is = "portal"\nto = "{map"': "to: the braces in '{map' do not pair up",
    OBJECT + 'is = "portal"\nmoves = "square4"': "Move it above the first [table]",
    OBJECT + 'is = "npc"\ntext = "go (\\d"': "Put a pattern or a Windows path in 'single quotes'",
    OBJECT + 'is = "npc"\ntext = "go ("': "text: 'go (' is not a regular expression",
    OBJECT + 'is = "npc"\ntext = "(a{1000}){1000}"': "repeats more than 100,000 times",
    TILE: "[[tile]] 1: the rule sets nothing",
    TILE + 'enter_from = ["dwon"]': "enter_from: 'dwon' is no side. Did you mean 'down'?",
    TILE + "cost = -1": "[[tile]] 1: cost must be a number from 0.001",
    "[side_view]\ngravty = 1": "[side_view]: unknown key 'gravty'. Did you mean 'gravity'?",
    "[side_view]\ngravity = nan": "[side_view], gravity: it must be a number from 0.001",
    "[side_view]\nbody = [40]": "[side_view], body: it must be a width and a height",
    "walls = " + "[" * 5000: "nested too deep",
}


@pytest.mark.parametrize(("text", "told"), MISTAKES.items(), ids=range(len(MISTAKES)))
def test_a_mistake_gets_one_line_with_its_key_and_the_likely_word(town, text, told):
    with pytest.raises(LevelError, match=r"pathing\.toml") as caught:
        town(text, layer("Walls", "#.."))
    assert told in str(caught.value)
    assert str(caught.value).isprintable()


def test_a_start_that_is_not_there_is_a_mistake_of_the_project(game):
    folder = game('start = "town.tmx#spwan"\nwalls = "none"')
    game(town=tmx((1, 1), objects("o", point((0, 0), name="spawn"))))
    with pytest.raises(LevelError, match=r"pathing\.toml: start: .*Did you mean 'spawn'"):
        load_world(folder)


def test_a_slow_pattern_is_given_up(game, monkeypatch):
    monkeypatch.setattr("pathing.formats._patterns._MOST_SECONDS", 0.05)
    project = 'walls = "none"\n[[object]]\ntext = "(a|aa)+$"\nis = "start"'
    sign = point((0, 0), props={"text": "a" * 60 + "!"})
    with pytest.raises(LevelError, match=r"\[\[object\]\] 1, text: .* takes too long"):
        load_world(game(project, town=tmx((1, 1), objects("o", sign))))
