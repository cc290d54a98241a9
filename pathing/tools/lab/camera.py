"""Which part of the map is in view."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from pathing import Cell
from pathing.formats import Layout
from pathing.tools.shapes import Box, box_round

Point = tuple[float, float]


class Camera:
    """Shows the layout's pixel `centre` in the middle of a pane of `size`, at `scale`.

    Points in a pane count from its top left. `fitted` holds until the user pans or zooms.
    """

    LARGEST_TILE = 96
    MARGIN = 12

    def __init__(self, layout: Layout, rim: ArrayLike) -> None:
        self.size: Point = (720.0, 520.0)
        self.centre: Point = (0.0, 0.0)
        self.scale = 1.0
        self.fitted = True
        self.show(layout, rim)

    def show(self, layout: Layout, rim: ArrayLike) -> None:
        """Keep the view, on a map that may have changed shape. `rim` is its outermost cells."""
        self.layout = layout
        self._bounds = box_round(layout, rim)
        self.resize(self.size)

    def resize(self, size: Point) -> None:
        self.size = size
        if self.fitted:
            self.fit()

    @property
    def tile_size(self) -> float:
        """How many pixels of the pane a tile's shorter side takes."""
        return self.scale * min(self.layout.tile_width, self.layout.tile_height)

    def fit(self) -> None:
        self.centre, self.scale = self._framing(self._bounds, self.LARGEST_TILE)
        self.fitted = True

    def go_to(self, cells: Iterable[Cell]) -> None:
        """Centre on these cells, near enough to tell tiles apart if they all stay in view."""
        box = box_round(self.layout, list(cells))
        self.centre, self.scale = self._framing(box, max(self.tile_size, 28))
        self.fitted = False

    def reveal(self, cells: list[Cell]) -> None:
        """Move only if some of these cells are out of view."""
        width, height = self.size
        if not all(0 < x < width and 0 < y < height for x, y in map(self.point_of, cells)):
            self.go_to(cells)

    def pan(self, right: float, down: float) -> None:
        """Drag the map. Its edge stops at the middle of the pane, so that it cannot get lost."""
        left, top, width, height = self._bounds
        x, y = self.centre[0] - right / self.scale, self.centre[1] - down / self.scale
        self.centre = min(max(x, left), left + width), min(max(y, top), top + height)
        self.fitted = False

    def zoom(self, factor: float, about: Point | None = None) -> None:
        """The place under `about` stays where it is."""
        about = about or (self.size[0] / 2, self.size[1] / 2)
        before = self._unproject(about)
        smallest = self._framing(self._bounds, self.LARGEST_TILE)[1] / 2
        self.scale = max(self.scale * min(factor, self.LARGEST_TILE / self.tile_size), smallest)
        after = self._unproject(about)
        self.pan((after[0] - before[0]) * self.scale, (after[1] - before[1]) * self.scale)

    def cell_at(self, point: Point) -> Cell:
        return self.layout.cell_at(self._unproject(point))

    def point_of(self, cell: Point) -> Point:
        x, y = self.layout.centre(cell)
        return (
            (x - self.centre[0]) * self.scale + self.size[0] / 2,
            (y - self.centre[1]) * self.scale + self.size[1] / 2,
        )

    def _unproject(self, point: Point) -> Point:
        return (
            (point[0] - self.size[0] / 2) / self.scale + self.centre[0],
            (point[1] - self.size[1] / 2) / self.scale + self.centre[1],
        )

    def _framing(self, box: Box, largest_tile: float) -> tuple[Point, float]:
        left, top, width, height = box
        scale = min(
            (self.size[0] - 2 * self.MARGIN) / width,
            (self.size[1] - 2 * self.MARGIN) / height,
            largest_tile * self.scale / self.tile_size,
        )
        return (left + width / 2, top + height / 2), scale
