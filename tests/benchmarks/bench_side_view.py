"""Side-view followers, against Arcade's own loading and its platformer engine.

The level is a seeded one of 200x50 tiles of 64 pixels: a floor with pits and hills, platforms at
every height, pillars and ladders. It is saved as a Tiled map with Arcade's own tile pictures, and
loaded once beforehand so that neither side pays for reading them. The body is Arcade's zombie,
whose hit box has eight corners, under the tutorial's gravity, jump and speed.

Links: from the loaded sprite lists to a follower that is ready for orders. Edits: the update after
a seeded wall is removed, and the one after it is put back, as a mean. Chasers: all of
`PlatformNavigator.update`, as a mean over frames, while 200 chase a player that runs and jumps
under an engine; against 200 engines, with spatial hashes, whose sprites run and jump from the
same places.

Reach: the oracle of tests/side_view/oracle.py, on more levels and bodies than the tests have.
"""

import json
import random
import statistics
import tempfile
from collections import Counter
from pathlib import Path

from tests.benchmarks.harness import Figure, Table, benchmark, side_by_side, timed

WIDTH, HEIGHT = 200, 50
PICTURES = {
    "#": "grassCenter",
    "=": "grassHalf_mid",
    "_": "grassHalf",
    "/": "grassHill_right",
    "\\": "grassHill_left",
    "H": "ladderMid",
}


def _save_level(file):
    import arcade

    from tests.side_view.scenes import random_level

    marks = "".join(random_level(1, WIDTH, HEIGHT).split())
    gids = {mark: number for number, mark in enumerate(PICTURES, 1)}
    tiles = [
        {
            "id": gids[mark] - 1,
            "image": str(arcade.resources.resolve(f":resources:images/tiles/{name}.png")),
            "imagewidth": 128,
            "imageheight": 128,
        }
        for mark, name in PICTURES.items()
    ]
    size = {"width": WIDTH, "height": HEIGHT}
    tile_size = {"tilewidth": 128, "tileheight": 128}
    layers = [
        {"name": name, "type": "tilelayer", "id": number, "opacity": 1, "visible": True, **size}
        | {"x": 0, "y": 0, "data": [gids[mark] if mark in taken else 0 for mark in marks]}
        for number, (name, taken) in enumerate({"Platforms": "#=_/\\", "Ladders": "H"}.items(), 1)
    ]
    tileset = {"firstgid": 1, "name": "tiles", "columns": 0, "margin": 0, "spacing": 0, **tile_size}
    header = {"type": "map", "version": "1.10", "tiledversion": "1.10", "infinite": False}
    header |= {"orientation": "orthogonal", "renderorder": "right-down", "nextobjectid": 1}
    tilesets = [tileset | {"tilecount": len(tiles), "tiles": tiles}]
    file.write_text(
        json.dumps(header | size | tile_size | {"layers": layers, "tilesets": tilesets})
    )


def _load(file, **options):
    import arcade

    layers = arcade.load_tilemap(file, 0.5, lazy=True, **options).sprite_lists
    return layers["Platforms"], layers["Ladders"]


def _zombie(position=(96, 100)):
    from tests.side_view.scenes import person

    sprite = person("zombie", 0.5)
    sprite.position = position
    return sprite


@benchmark
def side_view_links(quick):
    """Finding a level's links, and finding them again after an edit, against loading it."""
    from pathing.arcade import PlatformNavigator

    def link():
        navigator = PlatformNavigator(walls, ladders)
        navigator.follower(_zombie())
        return navigator

    with tempfile.TemporaryDirectory() as folder:
        _save_level(file := Path(folder, "level.json"))
        walls, ladders = _load(file)
        seconds = side_by_side({"load": lambda: _load(file), "link": link}, 3 if quick else 7)
    navigator, edits = link(), []
    graph = navigator.followers[0]._mover.graph
    links = graph.grid.links
    navigator.update()
    for wall in random.Random(1).sample(list(walls), 10 if quick else 100):
        walls.remove(wall)
        edits.append(timed(navigator.update)[0])
        walls.append(wall)
        edits.append(timed(navigator.update)[0])
    assert graph.version == len(edits)
    assert len(graph.grid.links) == len(links)
    edit = statistics.mean(edits)
    row = {"walls": len(walls), "stands": len(graph.stand_of), "links": len(links)}
    row |= {"load_tilemap ms": 1e3 * seconds["load"], "links ms": 1e3 * seconds["link"]}
    row |= {"edit ms": 1e3 * edit, "slowest edit ms": 1e3 * max(edits)}
    yield Table(f"Side view: links for a {WIDTH}x{HEIGHT} level", [row])
    load = seconds["load"]
    yield Figure("side-view links, against load_tilemap", seconds["link"] / load, "x", at_most=1)
    yield Figure("a side-view edit, against load_tilemap", edit / load, "x", at_most=0.05)
    yield Figure("a side-view edit, against all links", edit / seconds["link"], "x", at_most=0.05)


@benchmark
def side_view_chasers(quick):
    """200 chasers that need no engine, against 200 engines."""
    import arcade

    from pathing.arcade import PlatformNavigator

    with tempfile.TemporaryDirectory() as folder:
        _save_level(file := Path(folder, "level.json"))
        walls, ladders = _load(file, use_spatial_hash=True)
    rng, navigator = random.Random(1), PlatformNavigator(walls, ladders)
    places = [(x, y + 64) for x, y in (wall.position for wall in walls)]
    places = [place for place in places if not arcade.get_sprites_at_point(place, walls)]

    def runner(place):
        engine = arcade.PhysicsEnginePlatformer(_zombie(place), None, 1, ladders, walls)
        engine.player_sprite.change_x = rng.choice((-5, 5))
        return engine

    def press_keys(engine):
        if rng.random() < 1 / 40 and engine.can_jump():
            engine.player_sprite.velocity = rng.choice((-5, 5)), 20

    starts = rng.sample(places, 200)
    middle = min(places, key=lambda place: abs(place[0] - 32 * WIDTH) + abs(place[1] - 16 * HEIGHT))
    player, engines = runner(middle), [runner(place) for place in starts]
    chasers, runners = arcade.SpriteList(lazy=True), arcade.SpriteList(lazy=True)
    chasers.extend(map(_zombie, starts))
    runners.extend(engine.player_sprite for engine in engines)
    for sprite in chasers:
        navigator.follower(sprite).chase(player.player_sprite, within=30)

    ours, theirs, moving = [], [], []
    for frame in range(120 if quick else 900):
        press_keys(player)
        player.update()
        ours.append(timed(navigator.update)[0])
        moving.append(sum(any(follower.velocity) for follower in navigator.followers))
        if frame % 10 == 0:
            for engine in engines:
                press_keys(engine)
            theirs.append(timed(lambda: [engine.update() for engine in engines])[0])
    assert statistics.mean(moving) > 150, "too few chasers are on the move for a fair figure"
    ours_ms, theirs_ms = 1e3 * statistics.mean(ours), 1e3 * statistics.mean(theirs)
    row = {"chasers ms": ours_ms, "engines ms": theirs_ms, "on the move": statistics.mean(moving)}
    yield Table("Side view: a frame of 200 chasers", [row])
    yield Figure(
        "200 side-view chasers, against 200 engines", ours_ms / theirs_ms, "x", at_most=0.1
    )


@benchmark
def side_view_reach(quick):
    """A follower under Arcade's engine, sent to the places that random key presses found."""
    from tests.side_view.oracle import judge, trials

    tallies = {"Arcade's seven maps": Counter(), "random levels": Counter()}
    for name, scene, player, seed in trials(1 if quick else 3, 1 if quick else 4):
        kind = "random levels" if name.startswith("random") else "Arcade's seven maps"
        tallies[kind] += judge(scene, player, seed, 500 if quick else 4000)[0]
    total = sum(tallies.values(), Counter())
    yield Table("Side view: reach", [{"levels": kind, **tally} for kind, tally in tallies.items()])
    reached, landed = total["reached"] / total["places"], total["landed"] / total["jumps"]
    yield Figure("resting places that a follower gets to", 100 * reached, "%", at_least=98)
    yield Figure("jumps that land as planned", 100 * landed, "%", at_least=99)
