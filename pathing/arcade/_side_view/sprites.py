"""Keeping the scenery in step with lists of sprites."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from arcade import BasicSprite, SpriteSequence, TileMap
from arcade.hitbox import RotatableHitBox

from pathing._platforms import Outline, Piece, Role, Scenery
from pathing.arcade._walls.snapshot import Snapshot
from pathing.arcade._walls.tilemap import WallTest, read_tilemap

SpriteLists = SpriteSequence[BasicSprite] | Iterable[SpriteSequence[BasicSprite]] | None
Rules = str | Iterable[str] | None


class WatchedList:
    """The sprites of one list that pass a test, as pieces of scenery."""

    def __init__(
        self,
        sprites: SpriteSequence[BasicSprite],
        role: Role,
        test: Callable[[BasicSprite], bool] | None = None,
    ) -> None:
        self._sprites, self._role, self._test = sprites, role, test
        self._snapshot = Snapshot()

    def catch_up(self, scenery: Scenery) -> None:
        touched, removed = self._snapshot.compare(self._sprites)
        for sprite in removed:
            scenery.put((self, sprite), None)
        for sprite in touched:
            scenery.put((self, sprite), self._piece(sprite))

    def _piece(self, sprite: BasicSprite) -> Piece | None:
        is_moving = any(getattr(sprite, "velocity", ()))
        if is_moving or (self._test is not None and not self._test(sprite)):
            return None
        outline = outline_of(sprite)
        return Piece(self._role, outline, sprite.position) if len(outline) > 2 else None


def watch_lists(lists: SpriteLists, role: Role) -> list[WatchedList]:
    """One list or several, as `PhysicsEnginePlatformer` takes them."""
    if lists is None:
        return []
    several: list[Any] = [lists]
    if isinstance(lists, Iterable) and not isinstance(lists, SpriteSequence | str):
        several = list(lists)
    for each in several:
        if not isinstance(each, SpriteSequence):
            raise TypeError(
                f"{role} must be a SpriteList or several, not a {type(each).__name__}. "
                "For a TileMap, use PlatformNavigator.from_tilemap"
            )
    return [WatchedList(each, role) for each in several]


def watch_layers(
    tile_map: TileMap, walls: Rules, ladders: Rules, hazards: Rules
) -> list[WatchedList]:
    watched = _watch_rules(tile_map, walls, "walls")
    watched += _watch_rules(tile_map, ladders, "ladders") if ladders else []
    return watched + (_watch_rules(tile_map, hazards, "hazards") if hazards else [])


def _watch_rules(tile_map: TileMap, rules: Rules, role: Role) -> list[WatchedList]:
    """The sprites of a map that some wall rules take."""
    layers = {layer.name: layer for layer in read_tilemap(tile_map, rules, None).layers}
    return [
        WatchedList(tile_map.sprite_lists[name], role, WallTest(layer))
        for name, layer in layers.items()
        if (layer.walls or layer.is_all_wall) and name in tile_map.sprite_lists
    ]


def outline_of(sprite: BasicSprite) -> Outline:
    """Its hit box, scaled and turned, round its centre."""
    hit_box = sprite.hit_box
    points, angle = hit_box.points, getattr(hit_box, "angle", 0)
    try:
        return _placed(points, hit_box.scale, angle)
    except TypeError:  # lists cannot be looked up
        return _placed(tuple(map(tuple, points)), tuple(hit_box.scale), angle)


@lru_cache(maxsize=1024)
def _placed(points: Outline, scale: tuple[float, float], angle: float) -> Outline:
    placed = RotatableHitBox(points, angle=angle, scale=scale).get_adjusted_points()
    return tuple((float(x), float(y)) for x, y in placed)
