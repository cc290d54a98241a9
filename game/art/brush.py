"""A small painter for one tile, in tile pixels, with smooth edges."""

from collections.abc import Sequence

from PIL import Image, ImageDraw

TILE_PIXELS = 48
INK = "#2b2f3a"
_OVERSAMPLING = 6

Box = tuple[float, float, float, float]
Points = Sequence[tuple[float, float]]


class Brush:
    """Paints large and shrinks at the end, as Pillow's shapes are not anti-aliased."""

    def __init__(self, background: str = "#00000000") -> None:
        side = TILE_PIXELS * _OVERSAMPLING
        self._image = Image.new("RGBA", (side, side), background)
        self._draw = ImageDraw.Draw(self._image)

    def box(self, box: Box, fill: str, radius: float = 0, edge: str | None = None) -> None:
        self._draw.rounded_rectangle(
            [side * _OVERSAMPLING for side in box],
            radius * _OVERSAMPLING,
            fill,
            edge,
            round(1.5 * _OVERSAMPLING),
        )

    def disc(self, x: float, y: float, radius: float, fill: str, edge: str | None = None) -> None:
        self.box((x - radius, y - radius, x + radius, y + radius), fill, radius, edge)

    def line(self, points: Points, fill: str, width: float) -> None:
        self._draw.line(_enlarged(points), fill, round(width * _OVERSAMPLING), "curve")
        for x, y in (points[0], points[-1]):
            self.disc(x, y, width / 2, fill)

    def shape(self, points: Points, fill: str, edge: str | None = None) -> None:
        self._draw.polygon(_enlarged(points), fill)
        if edge:
            self.line([*points, points[0]], edge, 1.5)

    def picture(self) -> Image.Image:
        return self._image.resize((TILE_PIXELS, TILE_PIXELS), Image.Resampling.BOX)


def _enlarged(points: Points) -> list[tuple[float, float]]:
    return [(x * _OVERSAMPLING, y * _OVERSAMPLING) for x, y in points]
