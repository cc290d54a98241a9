"""Draws what stands and moves on the map."""

import math
from itertools import pairwise

import arcade
import numpy as np
from numpy.typing import NDArray

from ..rules.column import ColumnTank
from ..rules.enemies import SIGHT_HALF_ANGLE, SIGHT_TILES, Guard
from ..rules.kinds import PLAYER, SWARM
from ..rules.mission import Item
from ..rules.tank import Tank
from ..rules.units import TILE, Point, ahead, bearing
from ..rules.world import World
from . import looks
from .shapes import Shapes
from .stamps import Stamps

_BEAM_RAYS = 40
_BEAM_PROBES = np.linspace(0, SIGHT_TILES * TILE, 60)
_FLASH_SECONDS = 0.12
_NOTICEABLE_HEAT = 0.1
_HOT = (255, 84, 20)
_UNIT = TILE / 64  # scales a disc, glow or square to one tile


def stamp_fixtures(stamps: Stamps, world: World, view: arcade.Rect, time: float) -> None:
    point_at = world.navigator.point_at
    for barracks in world.barracks:
        post = barracks.post
        point = point_at(post.cell, post.kind.walker)
        if barracks.has_hatch and view.point_in_rect(point):
            stamps.put(looks.tile("hatch"), point, 1.5 if post.kind is SWARM else post.kind.size)
    for entrance, _ in world.grid.links:
        stamps.put(looks.glow(), point_at(entrance), 1.8 * _UNIT, colour=(190, 110, 255))
    for a, b in world.grid.closed_edges:
        start, end = point_at(a), point_at(b)
        if view.point_in_rect(start) and (a[0] == b[0] or a[1] == b[1]):
            across = bearing(start, end)
            stamps.put(looks.square(), ahead(start, across, 0.5), (_UNIT, 0.1), across, looks.NIGHT)
    for item in world.items:
        if view.point_in_rect(point_at(item.cell)):
            _stamp_item(stamps, world, item, time)


def _stamp_item(stamps: Stamps, world: World, item: Item, time: float) -> None:
    x, y = point = world.navigator.point_at(item.cell)
    pulse = math.sin(time * 4 + x)
    if item.kind == "exit":
        if world.exit_is_open:
            stamps.put(looks.glow(), point, (3.6 + 0.5 * pulse) * _UNIT, colour=looks.GREEN)
        shade = (255, 255, 255) if world.exit_is_open else (150, 150, 160, 170)
        stamps.put(looks.tile("exit"), point, 1.15, colour=shade)
    elif item.kind == "switch":
        stamps.put(looks.tile("switch_on" if item in world.switched_on else "switch"), point)
    elif item.kind == "sign":
        stamps.put(looks.tile("sign"), point)
    else:
        halo = looks.GOLD if item.kind == "flag" else looks.WHITE
        stamps.put(looks.glow(), point, (2 + 0.2 * pulse) * _UNIT, colour=looks.faded(halo, 0.7))
        stamps.put(looks.tile(item.kind), (x, y + 3 + 3 * pulse), 1.1)


def draw_wires(shapes: Shapes, world: World) -> None:
    """Rows of lamps in the floor, from each switch to its gates."""
    lamps: dict[bool, list[Point]] = {False: [], True: []}
    point_at = world.navigator.point_at
    for switch in (item for item in world.items if item.gates):
        lit = switch in world.switched_on
        for gate in (world.terrain.gates[index] for index in switch.gates):
            start, end = point_at(switch.cell), point_at(gate.cells[len(gate.cells) // 2])
            bend = end[0], start[1]
            for a, b in ((start, bend), (bend, end)):
                lamps[lit] += np.linspace(a, b, round(3 * math.dist(a, b) / TILE) + 1).tolist()
    for lit, points in lamps.items():
        shapes.dots(points, looks.faded(looks.NIGHT, 0.6), 7)
        shapes.dots(points, looks.GREEN if lit else looks.GOLD, 3.5)


def draw_beam(shapes: Shapes, walls: NDArray[np.uint8], guard: Guard) -> None:
    """What a guard can see: a fan of rays, each cut short by the first wall."""
    eye, (height, width) = np.array(guard.point), walls.shape
    angles = guard.turret + np.linspace(-SIGHT_HALF_ANGLE, SIGHT_HALF_ANGLE, _BEAM_RAYS)
    ways = np.stack([np.cos(angles), np.sin(angles)], 1)
    probes = eye + ways[:, None] * _BEAM_PROBES[:, None]
    columns, rows = np.clip(probes // TILE, 0, (width - 1, height - 1)).astype(int).T
    stopped = walls[height - 1 - rows, columns] > 0
    stopped[-1] = True
    rim = eye + ways * _BEAM_PROBES[stopped.argmax(0), None]
    alert = (255, 70, 50, 70) if guard.sees_player else (255, 160, 40, 70)
    colour = alert if guard.last_seen else (255, 246, 170, 62)
    shapes.triangles([(eye, *edge) for edge in pairwise(rim)], colour)


def stamp_bugs(stamps: Stamps, world: World, view: arcade.Rect) -> None:
    texture = looks.tile("swarm")
    left, right, bottom, top = view.lrbt
    for bug in world.swarm.bugs:
        x, y = bug.body.position
        if left < x < right and bottom < y < top:
            scuttle = 0.15 * math.sin((x + y) / 5)
            stamps.put(texture, (x, y), 0.56, bearing((0, 0), bug.follower.heading) + scuttle)


def stamp_tank(stamps: Stamps, tank: Tank, time: float) -> None:
    look, (x, y) = looks.tank_look(tank.kind.name), tank.point
    size, since_shot = tank.kind.size, time - tank.fired_at
    tint = (255, 120, 110) if time - tank.hurt_at < _FLASH_SECONDS else (255, 255, 255)
    stamps.put(look.hull, (x + 4, y - 5), look.hull_scale, tank.hull, (0, 0, 0, 70))
    stamps.put(look.hull, (x, y), look.hull_scale, tank.hull, tint)
    recoil = 0.12 * max(0, 1 - since_shot / 0.2)
    breech = ahead((x, y), tank.turret, (0.22 - recoil) * look.barrel_scale)
    stamps.put(look.barrel, breech, look.barrel_scale, tank.turret, tint)
    if since_shot < 0.07:
        muzzle = ahead((x, y), tank.turret, 0.7 * size)
        stamps.put(looks.glow(), muzzle, 1.3 * size * _UNIT, colour=(255, 226, 130))
    if isinstance(tank, ColumnTank) and tank.heat > _NOTICEABLE_HEAT:
        glow = looks.faded(_HOT, tank.heat * (0.85 + 0.15 * math.sin(time * 20)))
        stamps.put(looks.glow(), (x, y), 1.7 * _UNIT, colour=glow)
        _stamp_bar(stamps, tank, tank.heat, looks.GOLD)
    elif tank.armour < tank.kind.armour:
        colour = looks.GREEN if tank.kind is PLAYER else looks.RED
        _stamp_bar(stamps, tank, tank.armour / tank.kind.armour, colour)


def _stamp_bar(stamps: Stamps, tank: Tank, share: float, colour: looks.Colour) -> None:
    (x, y), tiles = tank.point, 0.8 * tank.kind.size
    centre = x, y + tank.kind.size * TILE * 0.5 + 8
    stamps.put(looks.square(), centre, (tiles * _UNIT + 0.05, 0.12), colour=looks.NIGHT)
    filled = ahead(centre, 0, -tiles * (1 - share) / 2)
    stamps.put(looks.square(), filled, (tiles * share * _UNIT, 0.07), colour=colour)


def stamp_shells(stamps: Stamps, world: World) -> None:
    for shell in world.shells:
        colour, size = looks.RED if shell.hostile else looks.BLUE, 0.14 + 0.04 * shell.damage
        tail = ahead(shell.point, shell.angle, -0.2)
        stamps.put(looks.glow(), tail, (size * 2.6, size * 6), shell.angle, colour)
        stamps.put(looks.disc(), shell.point, (size * 0.75, size * 1.2), shell.angle, looks.WHITE)


def stamp_player_aids(stamps: Stamps, world: World) -> None:
    """Where a click will take the player, and where a barricade would plug a gap."""
    player = world.player
    for point in player.follower.points[-1:]:
        stamps.put(looks.glow(), point, 1.3 * _UNIT, colour=looks.BLUE)
        stamps.put(looks.disc(), point, 0.25 * _UNIT, colour=looks.WHITE)
    site, ghost = player.next_barricade(), looks.faded(looks.WHITE, 0.4)
    for cell in site.cells if site and site.plugs_gap and not world.outcome else ():
        stamps.put(looks.tile("barricade"), world.navigator.point_at(cell), 0.9, colour=ghost)
