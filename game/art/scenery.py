"""Pictures of the ground and of what blocks it."""

import math
from random import Random

from .brush import INK, Brush


def _speckled(base: str, specks: tuple[str, ...], count: int, radius: float) -> Brush:
    brush, dice = Brush(base), Random(base)
    for _ in range(count):
        x, y = dice.uniform(3, 45), dice.uniform(3, 45)
        brush.disc(x, y, radius * dice.uniform(0.6, 1.2), dice.choice(specks))
    return brush


def grass() -> Brush:
    brush = _speckled("#6aa84f", ("#70ae54", "#64a24b"), 12, 2.2)
    for x, y in ((11, 14), (35, 37)):
        for lean in (-2.5, 0, 2.5):
            brush.line([(x + lean / 2, y), (x + lean, y - 4 + abs(lean) / 2)], "#5b9845", 1.1)
    return brush


def road() -> Brush:
    return _speckled("#737b86", ("#6c747f", "#7b838e"), 30, 1.0)


def sand() -> Brush:
    brush = _speckled("#e6cd8f", ("#dabe7e", "#f0dca8"), 14, 1.0)
    for top in (9, 25, 41):
        dune = [(x, top + 2.2 * math.sin(x * math.tau / 48 + top)) for x in range(-2, 51)]
        brush.line(dune, "#dfc484", 1.6)
    return brush


def water() -> Brush:
    brush = Brush("#3d8fc9")
    for left, top in ((5, 11), (27, 33)):
        ripple = [(left + x, top + 1.3 * math.sin(x * 0.8)) for x in range(16)]
        brush.line(ripple, "#5ba8dc", 1.6)
    return brush


def bridge() -> Brush:
    brush = Brush("#6e4b2e")
    for plank, shade in enumerate(("#b08350", "#a67a49", "#b58955", "#a97d4c")):
        left = plank * 12
        brush.box((left + 0.7, 0, left + 11.3, 48), shade)
        for y in (5, 43):
            brush.disc(left + 6, y, 0.9, "#6e4b2e")
    return brush


def paving() -> Brush:
    brush = Brush("#9d9a8c")
    for slab, shade in enumerate(("#b0ad9e", "#aaa798", "#aca99b", "#b3b0a1")):
        left, top = slab % 2 * 24, slab // 2 * 24
        brush.box((left + 0.6, top + 0.6, left + 23.4, top + 23.4), shade, 1.5)
    return brush


def _masonry(mortar: str, shades: tuple[str, ...], shine: str, courses: int) -> Brush:
    brush, dice, height = Brush(mortar), Random(mortar), 48 / courses
    for course in range(courses):
        top, pair = course * height, dice.sample(shades, 2)
        for index in range(3):
            left = index * 24 - course % 2 * 12
            brush.box((left + 0.8, top + 0.8, left + 23.2, top + height - 0.8), pair[index % 2], 2)
            brush.line([(left + 3, top + 2.2), (left + 21, top + 2.2)], shine, 1)
    return brush


def stone() -> Brush:
    return _masonry("#414859", ("#5b6478", "#566074", "#616b7f"), "#707b90", 2)


def brick() -> Brush:
    return _masonry("#7d4032", ("#c4603f", "#b9573a", "#cc6b47"), "#dc8560", 4)


def crate() -> Brush:
    brush = Brush()
    brush.box((2, 2, 46, 46), "#dba45c", 3, "#6b4523")
    brush.box((8, 8, 40, 40), "#b9803f", 1, "#8a5a2b")
    for x in (16, 24, 32):
        brush.line([(x, 10), (x, 38)], "#a06c33", 1)
    brush.line([(11, 37), (37, 11)], "#8a5a2b", 7.5)
    brush.line([(10, 38), (38, 10)], "#dba45c", 5)
    for nail in ((5.5, 5.5), (42.5, 5.5), (5.5, 42.5), (42.5, 42.5)):
        brush.disc(*nail, 1, "#6b4523")
    return brush


def tree() -> Brush:
    brush = Brush()
    for centre, reach, radius, shade in (
        (24, 14, 9.6, "#1f4d33"),
        (24, 14, 8.2, "#2d6e42"),
        (22.5, 8.5, 7, "#38834b"),
        (21, 3.5, 5, "#489a57"),
    ):
        brush.disc(centre, centre, reach, shade)
        for lobe in range(8):
            turn = lobe * math.tau / 8 + reach
            x, y = centre + reach * math.cos(turn), centre + reach * math.sin(turn)
            brush.disc(x, y, radius, shade)
    return brush


def barrel() -> Brush:
    brush = Brush()
    brush.disc(24, 24, 19, "#d8402f", "#6e1f18")
    brush.disc(24, 24, 14.5, "#ee5a42", "#a82d21")
    brush.shape([(24, 13), (31, 25), (29, 32), (19, 32), (17, 25), (21, 21), (22, 24)], "#ffd75e")
    brush.disc(24, 28.5, 3, "#ee5a42")
    return brush


def barricade() -> Brush:
    brush = Brush()
    brush.box((2, 2, 46, 46), "#dfe6ee", 5, INK)
    brush.box((7, 7, 41, 41), "#2f7fc4", 3)
    for points in ([(12, 12), (36, 36)], [(36, 12), (12, 36)]):
        brush.line(points, "#f4f8fc", 6)
    brush.disc(24, 24, 3, "#9fb0c2", INK)
    return brush


def gate() -> Brush:
    brush = Brush("#f2c037")
    for left in range(-48, 48, 24):
        brush.shape([(left, 48), (left + 12, 48), (left + 60, 0), (left + 48, 0)], INK)
    brush.box((8, 8, 40, 40), "#8793a3", 3, INK)
    for x in (17, 24, 31):
        brush.line([(x, 14), (x, 34)], "#566074", 3)
    return brush


def open_gate() -> Brush:
    brush = Brush()
    brush.box((2, 2, 46, 46), "#2b2f3a38", 3)
    for x, y in ((7, 7), (41, 7), (7, 41), (41, 41)):
        brush.disc(x, y, 3.2, "#f2c037", INK)
    return brush


def cracks() -> Brush:
    brush = Brush()
    for crack in (
        [(23, 25), (17, 18), (19, 12), (13, 5)],
        [(23, 25), (31, 22), (35, 15), (42, 13)],
        [(23, 25), (25, 33), (32, 36), (33, 43)],
        [(23, 25), (15, 30), (7, 29)],
    ):
        brush.line(crack, "#221a18d8", 2.2)
    return brush


def rubble() -> Brush:
    brush, dice = Brush(), Random(4)
    for _ in range(13):
        x, y, side = dice.uniform(4, 39), dice.uniform(4, 40), dice.uniform(2.5, 6)
        brush.box((x, y, x + side, y + side * 0.7), dice.choice(("#4a382c70", "#7a563c90")), 1)
    return brush
