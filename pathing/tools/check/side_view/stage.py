"""A level as the game's engine meets it: scaled, with y up, and made of hit boxes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from pathing import Cell
from pathing._platforms import Outline, Physique, Piece, Point, Role, Scenery
from pathing.formats import Level
from pathing.formats._files import TILED_SUFFIXES, error_in, read_text
from pathing.formats._project import SideView
from pathing.formats._rules import parse_rules
from pathing.formats._tiled.build import LevelBuilder
from pathing.formats._tiled.markup import is_markup
from pathing.formats._tiled.model import MapObject
from pathing.tools.check.side_view.hit_boxes import HitBox, HitBoxes

MOST_PIECES = 100_000
_USUAL_BODY = 0.625, 0.875  # tiles


class Thing(NamedTuple):
    """Something to touch: a target, an exit, or a portal `to` another cell of the map."""

    name: str
    outline: Outline
    position: Point
    is_exit: bool = False
    to: Cell | None = None


class Stage:
    """Reads the level's file again. Tiles painted on its grid since then count too.

    `starts` are the exact places of the starts that are objects. What moves is left out.
    """

    def __init__(self, level: Level, player: SideView) -> None:
        layout = level.layout
        if layout.orientation != "orthogonal":
            raise error_in(level.file, "[side_view] needs a map of square tiles")
        self.level, self._scaling = level, player.scaling
        self.tile_size = layout.tile_width * player.scaling, layout.tile_height * player.scaling
        body = player.body or np.multiply(self.tile_size, _USUAL_BODY).tolist()
        try:
            self.physique = Physique(
                _box(*body), player.gravity, player.jump_speed, player.run_speed
            )
        except ValueError as error:
            raise error_in(level.file, f"[side_view]: {error}") from None
        self.scenery = Scenery()
        self.things: list[Thing] = []
        self.starts: dict[Cell, Point] = {}
        self.has_moving_platforms = False
        self.missing_images: list[str] = []
        is_wall = _walls_of(level)
        was_wall = np.zeros_like(is_wall)
        if is_tiled(level):
            was_wall = self._read_map(player, is_wall)
        else:  # S is the player, and G the way out
            self.starts = {npc.start: self.centre(npc.start) for npc in level.npcs}
            self.things = [self._exit("G", [npc.goal]) for npc in level.npcs if npc.goal]
        tile = _box(*self.tile_size)
        painted = np.argwhere(is_wall & ~was_wall)[: MOST_PIECES + 1].tolist()
        self._add(Piece("walls", tile, self.centre((x, y))) for y, x in painted)
        for portal in level.portals:
            self.things.append(Thing(portal.name, tile, self.centre(portal.cell), to=portal.to))
        self.things += [
            self._exit(warp.name, warp.cells or [warp.cell]) for warp in level.warps if warp.to
        ]

    def centre(self, cell: Cell) -> Point:
        return self.from_pixels(self.level.layout.centre(cell))

    def cell_at(self, point: Point) -> Cell:
        return self.level.layout.cell_at(self.to_pixels(point))

    def from_pixels(self, pixel: Point) -> Point:
        return pixel[0] * self._scaling, -pixel[1] * self._scaling

    def to_pixels(self, point: Point) -> Point:
        return point[0] / self._scaling, -point[1] / self._scaling

    def _read_map(self, player: SideView, is_wall: np.ndarray) -> np.ndarray:
        """Returns which tiles are walls in the file."""
        level = self.level
        walls = level.wall_rules or ("none",)
        builder = LevelBuilder(
            *(level.file, read_text(level.file), walls, level.grid.moves),
            project=level.project,
            world={},
        )
        was_wall = _walls_of(builder.build())
        if was_wall.shape != is_wall.shape:
            raise error_in(level.file, "the map has changed since it was read")
        opened = {(x, y) for y, x in np.argwhere(was_wall & ~is_wall).tolist()}
        opened.update(cell for door in level.doors for cell in door.cells)
        boxes = HitBoxes(builder.tiled, builder.lattice.layout)
        marked = {each.id for each in level._marked_objects + level.starts} - {0}
        roles: dict[Role, Iterable[str]]
        roles = {"walls": walls, "ladders": player.ladders, "hazards": player.hazards}
        for role, rules in roles.items():
            for box in boxes.taken_by(parse_rules(rules)):
                thing = box.thing
                if thing and (is_markup(thing) or thing.id in marked or thing.form == "point"):
                    continue
                if thing and _moves(thing):
                    self.has_moving_platforms |= role == "walls"
                elif role != "walls" or level.layout.cell_at(box.position) not in opened:
                    self._add(self._pieces(role, box))
        for is_exit, rules in (False, player.targets), (True, player.exits):
            self.things += [self._thing(box, is_exit) for box in boxes.taken_by(parse_rules(rules))]
        cells = {start.id: start.cell for start in level.starts if start.id}
        for layer in builder.tiled.layers:
            if "platform" in layer.name.lower():
                self.has_moving_platforms |= any(map(_moves, layer.objects))
            for thing in (thing for thing in layer.objects if thing.id in cells):
                pixel = boxes.of_object(thing, layer).position
                if level.layout.cell_at(pixel) == cells[thing.id]:
                    self.starts[cells[thing.id]] = self.from_pixels(pixel)
        self.missing_images = list(dict.fromkeys(boxes.images.missing))
        return was_wall

    def _pieces(self, role: Role, box: HitBox) -> Iterator[Piece]:
        for outline in box.outlines:
            yield Piece(role, tuple(map(self.from_pixels, outline)), self.from_pixels(box.position))

    def _thing(self, box: HitBox, is_exit: bool) -> Thing:
        name = (box.thing.name if box.thing else "") or box.layer.name
        outline = tuple(self.from_pixels(point) for part in box.outlines for point in part)
        return Thing(name, outline, self.from_pixels(box.position), is_exit)

    def _exit(self, name: str, cells: Iterable[Cell]) -> Thing:
        centres = np.array([self.centre(cell) for cell in cells])
        x, y = ((centres.min(axis=0) + centres.max(axis=0)) / 2).tolist()
        return Thing(name, _box(*(np.ptp(centres, axis=0) + self.tile_size).tolist()), (x, y), True)

    def _add(self, pieces: Iterable[Piece]) -> None:
        scenery = self.scenery
        for piece in islice(pieces, MOST_PIECES + 1):
            if len(scenery.pieces) == MOST_PIECES:
                problem = f"a side view can have at most {MOST_PIECES:,} walls, ladders and hazards"
                raise error_in(self.level.file, problem)
            try:
                scenery.put(len(scenery.pieces), piece)
            except ValueError as error:
                raise error_in(self.level.file, str(error)) from None


def is_tiled(level: Level) -> bool:
    """In a plain level, the one NPC stands for the player."""
    return bool(level.wall_rules) or level.file.suffix.lower() in TILED_SUFFIXES


def _moves(thing: MapObject) -> bool:
    """Arcade gives an object's sprite the velocity in these properties."""
    return any(thing.settings.get(key) not in (None, 0, "0") for key in ("change_x", "change_y"))


def _walls_of(level: Level) -> np.ndarray:
    """Doors count as open."""
    is_wall = np.isinf(level.grid.costs)
    for x, y in (cell for door in level.doors for cell in door.cells):
        is_wall[y, x] = False
    return is_wall


def _box(width: float, height: float) -> Outline:
    x, y = width / 2, height / 2
    return (-x, -y), (x, -y), (x, y), (-x, y)
