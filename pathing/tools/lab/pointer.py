"""What the mouse does on the map: the tools."""

from __future__ import annotations

import math
from enum import Enum

from pathing import WALL, Cell
from pathing.formats import Npc
from pathing.tools.lab.camera import Point
from pathing.tools.lab.probe import size_of
from pathing.tools.lab.sketch import FLOOR, SOLID
from pathing.tools.lab.state import Lab

BRUSH_SIZES = (1, 2, 3, 5, 9, 17)
PIN_RADIUS = 10.0
NPC_RADIUS = 5.0
CLICK_SLACK = 4.0


class Tool(Enum):
    """Each value says how the tool is used."""

    MOVE = "Drag S, G or the map. Click an NPC to pick it, or a warp to follow it."
    WALL = "Drag to paint walls. The route goes round them at once."
    ERASE = "Drag to turn walls, fences and terrain into plain ground of cost 1."
    TERRAIN = "Drag to paint the terrain chosen below. Routes avoid dear ground if they can."
    WAYPOINT = "Click to add or remove a waypoint. Waypoints speed searches up; NPCs need not pass."
    DOOR = "Click a door to open or shut it."


class Pointer:
    """Takes points in a pane. `cell` is the map's tile under the pointer, in pane `pane`."""

    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self.tool = Tool.MOVE
        self.terrain = lab.sketch.terrains[0]
        self.brush = 1
        self.pane = 0
        self.point: Point | None = None
        self._holding: str | None = None  # "map", "start", "goal" or "brush"
        self._pressed: Point | None = None  # while a press may yet turn out to be a click
        self._grip: Point = (0, 0)  # from the middle of a big walker's pin to its cell

    @property
    def cell(self) -> Cell | None:
        cell = self._lab.camera.cell_at(self.point) if self.point else None
        return cell if cell is not None and self._lab.sketch.level.has_tile(cell) else None

    @property
    def npc(self) -> Npc | None:
        """The nearest NPC whose dot is under the pointer, which may span many tiles."""
        camera, found = self._lab.camera, []
        for npc, (x, y) in self._lab.standing() if self.point else ():
            size = size_of(npc.walker)
            middle = camera.point_of((x + (size - 1) / 2, y + (size - 1) / 2))
            distance = math.dist(middle, self.point or middle)
            if distance <= max(NPC_RADIUS, camera.tile_size * size / 2):
                found.append((distance, npc))
        return min(found, key=lambda each: each[0])[1] if found else None

    @property
    def paints(self) -> bool:
        return self.tool in (Tool.WALL, Tool.ERASE, Tool.TERRAIN)

    def footprint(self, cell: Cell) -> list[Cell]:
        """The tiles that the tool would change here."""
        size = self.brush if self.paints else 1
        reach = range(-((size - 1) // 2), size // 2 + 1)
        return [(cell[0] + dx, cell[1] + dy) for dy in reach for dx in reach]

    def press(self, point: Point, pan: bool = False) -> None:
        lab, self.point = self._lab, point
        cell = self.cell
        self._pressed = None if pan or self.tool is not Tool.MOVE or self.npc else point
        self._holding = "map" if pan else self._pin_at(point)
        if self._holding is None and self.paints:
            self._holding = "brush"
            self._paint(point, point)
        elif self._holding is None and self.tool is Tool.MOVE:
            self._holding = "map"
            if npc := self.npc:
                legs = (trip for trip in lab.trips if trip.name == npc.name)
                lab.probe.set_trip(next(legs, lab.trip))
        elif self._holding is None and cell is not None:
            (self._toggle_door if self.tool is Tool.DOOR else self._toggle_waypoint)(cell)
        lab.dragging = self._holding not in (None, "map")

    def drag(self, point: Point) -> None:
        before, self.point = self.point or point, point
        if self._pressed and math.dist(self._pressed, point) > CLICK_SLACK:
            self._pressed = None
        if self._holding == "map":
            self._lab.camera.pan(point[0] - before[0], point[1] - before[1])
        elif self._holding == "brush":
            self._paint(before, point)
        elif self._holding:
            held = point[0] + self._grip[0], point[1] + self._grip[1]
            self._lab.move_pin(self._holding, self._lab.camera.cell_at(held))

    def release(self) -> None:
        self._holding, self._lab.dragging = None, False
        self._lab.sketch.end_stroke()
        is_click, self._pressed = self._pressed is not None, None
        if is_click and (warp := self._lab.warp_at(self.cell)):
            self._lab.follow(warp)

    def place(self, pin: str) -> None:
        """Bring a pin to the pointer."""
        if self.cell is not None:
            self._lab.move_pin(pin, self.cell)

    def _pin_at(self, point: Point) -> str | None:
        camera, trip = self._lab.camera, self._lab.trip
        pins = () if self._lab.shows_side_view else (("goal", trip.goal), ("start", trip.start))
        for pin, cell in pins:
            reach = max(PIN_RADIUS, camera.tile_size * trip.size / 2)
            x, y = camera.point_of(trip.middle(cell))
            if math.dist((x, y), point) <= reach:
                cell_x, cell_y = camera.point_of(cell)
                self._grip = (cell_x - x, cell_y - y)
                return pin
        return None

    def _paint(self, start: Point, end: Point) -> None:
        """A quick drag leaves no gap, not even a diagonal one to squeeze through."""
        camera = self._lab.camera
        samples = math.ceil(2 * math.dist(start, end) / camera.tile_size) + 1
        line: list[Cell] = []
        for sample in range(samples + 1):
            x, y = (a + (b - a) * sample / samples for a, b in zip(start, end, strict=True))
            cell = camera.cell_at((x, y))
            if line and not camera.layout.hex_side:
                line.append((cell[0], line[-1][1]))
            line.append(cell)
        ground = {Tool.WALL: SOLID, Tool.ERASE: FLOOR}.get(self.tool, self.terrain)
        cells = {part for cell in set(line) for part in self.footprint(cell)}
        self._lab.sketch.paint(cells, ground)

    def _toggle_door(self, cell: Cell) -> None:
        sketch = self._lab.sketch
        if cell in sketch.doors:
            sketch.toggle_door(sketch.doors[cell])
        elif sketch.doors:
            self._lab.tell("No door here. Doors have a brown frame.")
        else:
            self._lab.tell("This level has no doors. In Tiled, add an object of the class door.")

    def _toggle_waypoint(self, cell: Cell) -> None:
        sketch = self._lab.sketch
        if cell in sketch.waypoints or sketch.grid.cost(cell) < WALL:
            sketch.toggle_waypoint(cell)
        else:
            self._lab.tell("A waypoint needs open ground.")
