"""Pictures of what stands on the map. Vehicles face down, as Arcade's tanks do."""

import math
from functools import partial

from .brush import INK, Brush


def _tank(paint: str, shade: str) -> Brush:
    """A marker for Tiled; the game itself shows Arcade's tank sprites."""
    brush = Brush()
    brush.box((5, 6, 43, 40), "#4a463c", 4, INK)
    brush.box((11, 4, 37, 42), paint, 4, INK)
    brush.box((21, 24, 27, 47), shade, 1, INK)
    brush.disc(24, 22, 8, shade, INK)
    return brush


player = partial(_tank, "#419fdd", "#3583b8")
hunter = partial(_tank, "#e74c3c", "#c0392b")
guard = partial(_tank, "#ecd9a8", "#c9b583")
column = partial(_tank, "#2ecc71", "#27ae60")
heavy = partial(_tank, "#625f58", "#c0392b")


def hovercraft() -> Brush:
    brush = Brush()
    brush.box((5, 2, 43, 47), "#3a3547", 17, INK)
    brush.box((9.5, 6, 38.5, 43), "#a767e0", 13, "#6d3aa0")
    brush.box((17, 31, 31, 39), "#c9f0ff", 4, "#6d3aa0")
    for x in (15, 33):
        brush.disc(x, 9, 7.5, "#dfe6ee", INK)
        brush.line([(x - 3.5, 6), (x + 3.5, 12)], INK, 1.6)
        brush.line([(x + 3.5, 6), (x - 3.5, 12)], INK, 1.6)
    return brush


def swarm() -> Brush:
    brush = Brush()
    for y, reach in ((17, -7), (24, 0), (30, 7)):
        brush.line([(6, y + reach), (13, y), (35, y), (42, y + reach)], INK, 3)
    brush.disc(24, 35, 7, "#4a3b35", INK)
    brush.box((12, 7, 36, 34), "#ff9426", 12, INK)
    brush.line([(24, 9), (24, 32)], "#a8500f", 1.6)
    for x in (20.5, 27.5):
        brush.disc(x, 38, 2, "#ffe95e")
    return brush


def hatch() -> Brush:
    brush = Brush()
    corners = [(k + 0.5) * math.tau / 8 for k in range(8)]
    brush.shape([(24 + 23 * math.cos(k), 24 + 23 * math.sin(k)) for k in corners], "#6b5f5c", INK)
    brush.disc(24, 24, 15, "#241f24", "#d8402f")
    for x in (17, 24, 31):
        brush.line([(x, 15), (x, 33)], "#4d4348", 2)
    return brush


def flag() -> Brush:
    brush = Brush()
    brush.disc(15, 41, 5.5, "#8793a3", INK)
    brush.line([(15, 41), (15, 4)], INK, 4.5)
    brush.line([(15, 41), (15, 4)], "#f4f8fc", 2)
    brush.shape([(17, 5), (29, 7), (44, 15), (29, 21), (17, 26)], "#ffd23e", INK)
    brush.shape([(18, 20), (40, 15.3), (28.5, 20), (18, 24.5)], "#f0a92b")
    return brush


def way_out() -> Brush:
    brush = Brush()
    brush.box((1, 1, 47, 47), "#f4f8fc", 6, INK)
    for row in range(4):
        for column in range(row % 2, 4, 2):
            left, top = 6 + column * 9, 6 + row * 9
            brush.box((left, top, left + 9, top + 9), INK)
    return brush


def _switch(light: str) -> Brush:
    brush = Brush()
    brush.box((4, 4, 44, 44), "#f2c037", 7, INK)
    brush.disc(24, 24, 15, "#566074", INK)
    brush.disc(24, 24, 10.5, light, INK)
    brush.disc(21, 21, 2.6, "#ffffff")
    return brush


switch = partial(_switch, "#ee5a42")
switch_on = partial(_switch, "#5df0c0")


def supply() -> Brush:
    brush = Brush()
    for left, top in ((17, 8), (8, 17)):
        brush.box((left, top, left + 24, top + 24), "#2f7fc4", 4, INK)
        brush.line([(left + 7, top + 7), (left + 17, top + 17)], "#f4f8fc", 3.5)
        brush.line([(left + 17, top + 7), (left + 7, top + 17)], "#f4f8fc", 3.5)
    return brush


def repair() -> Brush:
    brush = Brush()
    brush.box((9, 10, 39, 38), "#f4f8fc", 5, INK)
    brush.box((21, 15, 27, 33), "#23a866", 1)
    brush.box((15, 21, 33, 27), "#23a866", 1)
    return brush


def sign() -> Brush:
    brush = Brush()
    brush.box((21, 26, 27, 45), "#8a5a2b", 1, INK)
    brush.box((6, 7, 42, 31), "#dba45c", 3, INK)
    for y, right in ((15, 35), (23, 29)):
        brush.line([(13, y), (right, y)], "#6b4523", 2.2)
    return brush
