"""Arcade's engine as the judge: random key presses find places, and a follower must get to them."""

import math
import random
from collections import Counter
from functools import partial

from tests.side_view.scenes import ARCADE_MAPS, Game, Scene, box, person, random_level

# A body, gravity, jump speed, and run speed in pixels a frame.
PLAYERS = (
    (partial(person, "robot", 0.5), 1.0, 20, 5),
    (partial(box, 40, 56), 1.0, 20, 5),
    (partial(person, "zombie", 0.8), 1.5, 30, 7),
    (partial(box, 24, 30), 0.5, 12, 3),
    (partial(person, "zombie", 0.45), 0.7, 17, 250 / 60),
    (partial(box, 56, 100), 1.1, 23, 6),
)


def explore(scene, sprite, player, rng, frames):
    """Returns `[(resting place, index of the one from which it was found)]`, the start first.

    The keys work as in Arcade's platformer tutorial. Each run starts from a place already found.
    """
    _, gravity, jump_speed, speed = player
    engine = scene.engine(sprite, gravity)
    floor = min(wall.bottom for wall in scene.walls) - 100
    for _ in range(60):
        engine.update()
    places, seen = [(sprite.position, 0)], set()
    while frames > 0:
        origin = max(rng.randrange(len(places)), rng.randrange(len(places)))
        sprite.position, sprite.velocity = places[origin][0], (0, 0)
        for _ in range(6):
            across, up = rng.choice((-1, -1, 0, 1, 1)), rng.choice((-1, 0, 1, 1, 1))
            for frame in range(rng.randint(2, 30)):
                sprite.change_x = across * speed
                if scene.ladders and engine.is_on_ladder():
                    sprite.change_y = up * speed
                elif up > 0 and frame == 0 and engine.can_jump():
                    sprite.change_y = jump_speed
                was_falling = sprite.change_y <= 0
                hit = engine.update()
                frames -= 1
                spot = sprite.center_x // 48, sprite.center_y // 24
                if hit and was_falling and spot not in seen and _rests(sprite, engine):
                    seen.add(spot)
                    places.append((sprite.position, origin))
                    origin = len(places) - 1
            if sprite.center_y < floor:
                break
    return places


def _rests(sprite, engine):
    return sprite.change_y == 0 and engine.can_jump(0.5) and not engine.can_jump(0)


def judge(scene, player, seed, frames):
    """Counts the places found and reached, and the jumps planned and landed. Also lists misses.

    The follower sets out from the start for every eighth place, and for the others from where it
    stood at the place before, so it is never put anywhere that it has not got to by itself.
    """
    make_body, gravity, jump_speed, speed = player
    sprite = make_body()
    if "S" in scene.marks:
        scene.stand(sprite, "S")
    else:
        sprite.position = 224, 200
    places = explore(scene, sprite, player, random.Random(seed), frames)
    game = Game(scene, sprite, True, gravity, speed * 60, jump_speed)
    tally, misses, stood = Counter(), [], [places[0][0]]
    links = len(game.follower._mover.graph.moves)
    for number, (place, origin) in enumerate(places[1:], 1):
        start = stood[origin if number % 8 else 0]
        game.follower.stop()
        sprite.position, sprite.velocity = start, (0, 0)
        game.follower.go_to(place)
        _follow(game, tally)
        is_there = game.follower.arrived and math.dist(sprite.position, place) < 3
        stood.append(sprite.position if is_there else start)
        tally.update(places=1, reached=is_there)
        if not is_there:
            misses.append((start, place, sprite.position))
    tally["jumps"] += links - len(game.follower._mover.graph.moves)  # given up at take-off
    return tally, misses


def _follow(game, tally):
    """A jump or drop lands as planned if it ends within a pixel of there, in that very frame."""
    mover, due = game.follower._mover, {}
    for frame in range(4000):
        game.frame()
        flight = mover.flight
        if flight is not None and mover.frame == 1 and flight.frames[-2][4] is None:
            tally["jumps"] += 1
            due[frame + len(flight.frames) - 2] = flight.frames[-1][:2]
        if frame in due:
            tally["landed"] += math.dist(due.pop(frame), game.sprite.position) <= 1
        if not game.follower.moving:
            return


def trials(rounds, random_levels):
    """Yields (name, scene, player, seed). Each round gives every level another player."""
    scenes = {name: Scene.from_arcade(name) for name in ARCADE_MAPS}
    for turn in range(rounds):
        for number in range(turn * random_levels, (turn + 1) * random_levels):
            scenes[f"random {number}"] = Scene.from_text(random_level(number))
        for number, name in enumerate(list(scenes)):
            scene = scenes[name] if name in ARCADE_MAPS else scenes.pop(name)
            yield name, scene, PLAYERS[(number + turn) % len(PLAYERS)], 100 * turn + number
