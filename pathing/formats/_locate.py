"""Finding a place on a level that has been read."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from pathing.formats._files import fold, quote
from pathing.formats._level import Level, LevelObject
from pathing.formats._places import Place, same_file
from pathing.formats._spelling import suggestion
from pathing.grid import Cell

Fault = Literal["no-place", "missing-map", "unreadable-map", "missing-object", "off-map", "in-wall"]


class PlaceError(ValueError):
    """A place is not there. The message goes on from the name of whatever leads to it."""

    def __init__(
        self,
        message: str,
        fault: Fault = "no-place",
        level: str | None = None,
        cell: Cell | None = None,
    ) -> None:
        super().__init__(message)
        self.fault = fault
        self.level = level
        self.cell = cell


def locate(level: Level, name: str, place: Place) -> tuple[Cell, LevelObject | None]:
    """The cell of a place on the level of this name, and the object there if it names one."""
    if place.tile is not None:
        cell, thing = level.layout.cell_of(place.tile), None
    else:
        thing = _named(level, name, place.object) if place.object else _start(level, name)
        cell = thing.cell if level.has_tile(thing.cell) or not thing.cells else thing.cells[0]
    if not level.has_tile(cell):
        size = "{}x{}".format(*level.size)
        raise PlaceError(
            f"leads to {written(level, name, cell)}, off that {size} map", "off-map", name, cell
        )
    return cell, thing


def written(level: Level, name: str, cell: Cell) -> str:
    """A cell as a place that a file or a command could name."""
    return "{}:{},{}".format(name, *level.layout.tile_of(cell))


def with_project_starts(level: Level) -> Level:
    """The level with those of the project's starts that lie on it, before its own."""
    named = list(_project_starts(level))
    own = [start for start in level.starts if all(start.cell != each.cell for each in named)]
    return replace(level, starts=(*named, *own)) if named else level


def _project_starts(level: Level) -> Iterator[LevelObject]:
    for place in level.project.starts_seen_from(level.file.parent) if level.project else ():
        if same_file(place.file, level.file):
            try:
                cell, thing = locate(level, level.file.name, place)
            except PlaceError:
                continue  # the map itself is sound; reading the world reports this
            yield replace(thing or LevelObject(name="", kind="start", cell=cell), cell=cell)


def _start(level: Level, name: str) -> LevelObject:
    if not level.starts:
        problem = f"names no place on {name}, which has no start. Add #OBJECT or :X,Y"
        raise PlaceError(problem, "missing-object", name)
    return level.starts[0]


def _named(level: Level, name: str, wanted: str) -> LevelObject:
    things, folded = (*level.objects, *level._marked_objects), fold(wanted)
    found = (
        [thing for thing in things if thing.name == wanted]
        or [thing for thing in things if fold(thing.name) == folded]
        or [thing for thing in things if str(thing.id) == wanted][:1]
    )
    if len(found) == 1:
        return found[0]
    if found:
        problem = f"{len(found)} objects on {name} have that name"
    else:
        problem = f"no object on {name} has that name"
        problem += suggestion(wanted, [thing.name for thing in things])
    raise PlaceError(f"leads to {quote(wanted)}, but {problem}", "missing-object", name)
