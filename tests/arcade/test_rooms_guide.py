"""The program in docs/rooms.md, played with the arrow keys."""

import math

import arcade
import pytest

from tests.project import ROOT
from tests.project.test_manual import EXAMPLE

pytestmark = pytest.mark.slow


@pytest.fixture
def game(display, monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr(arcade, "run", lambda: None)
    exec(EXAMPLE.search((ROOT / "docs/rooms.md").read_text(encoding="utf-8"))[1], {})
    window = arcade.get_window()
    yield window
    window.close()


def rooms_of_the_enemy(game, frames):
    """The player walks into the kitchen and waits."""
    rooms = []
    game.on_key_press(arcade.key.RIGHT, 0)
    for frame in range(frames):
        if frame == 70:
            game.on_key_release(arcade.key.RIGHT, 0)
        game.on_update(1 / 60)
        rooms.append(game.enemy_room)
    assert game.player_room == "kitchen.tmx"
    assert math.dist(game.enemy.position, game.player.position) <= 37
    return list(dict.fromkeys(rooms))


def test_the_enemy_follows_through_the_door(game):
    assert rooms_of_the_enemy(game, 450) == ["hall.tmx", "kitchen.tmx"]


def test_with_that_door_locked_it_comes_round_by_the_cellar(game):
    game.world.levels["hall.tmx"].grid.block((15, 4))
    assert rooms_of_the_enemy(game, 900) == ["hall.tmx", "cellar.tmx", "kitchen.tmx"]
