"""A game to freeze. It fails unless its kernels are compiled and its enemy reaches the player."""

import sys

import arcade

import pathing
from pathing.arcade import Navigator

MAP = ":resources:tiled_maps/level_2.json"
MOST_FRAMES = 60 * 60

window = arcade.Window(800, 640, "Chase")
tile_map = arcade.load_tilemap(MAP, scaling=0.25)
player = arcade.SpriteSolidColor(20, 20, 688, 560)
enemy = arcade.SpriteSolidColor(20, 20, 112, 80)
navigator = Navigator.from_tilemap(tile_map, walls="layer:Platforms")
navigator.follower(enemy, speed=120).chase(player, within=24)
for _ in range(MOST_FRAMES):
    navigator.update(1 / 60)
window.clear()
navigator.draw()
window.flip()

assert pathing.compiled
assert arcade.get_distance_between_sprites(enemy, player) < 48, enemy.position

# The names that load on first use, which a freezer finds only if a plain statement imports them.
for package in pathing, pathing.arcade:
    for name in package.__all__:
        getattr(package, name)
assert pathing.graph.__all__
interpreted = [
    name
    for name, module in sys.modules.items()
    if name.startswith("pathing.kernels.") and "cython" in vars(module)
]
assert not interpreted, interpreted
