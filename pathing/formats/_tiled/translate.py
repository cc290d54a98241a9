"""Reading a game's own objects as ours, by the project's [[object]] rules."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pathing.formats._files import fold, quote
from pathing.formats._markup_rules import MarkupRule, Reading
from pathing.formats._places import parse_place
from pathing.formats._tiled.model import Layer, MapObject, TiledMap


def translate(
    tiled: TiledMap, rules: Sequence[MarkupRule], used: set[str]
) -> Iterator[tuple[MapObject, Layer]]:
    """Each object of the map, followed by the objects that the rules read from it."""
    for layer in tiled.layers:
        takes_all = {rule for rule in rules if rule.matches(layer, *layer.groups)}
        for thing in layer.objects:
            yield thing, layer
            kinds = set()
            for rule in rules:
                if rule.kind not in kinds and (rule in takes_all or rule.matches(thing)):
                    for reading in rule.read(thing, used):
                        kinds.add(rule.kind)
                        yield _read_as(thing, rule.kind, reading), layer


def _read_as(thing: MapObject, kind: str, reading: Reading) -> MapObject:
    values = dict(reading.values)
    name, at = values.pop("name", thing.name), values.pop("at", None)
    replaced = {*values, *reading.lacking}
    kept = {key: value for key, value in thing.properties.items() if fold(key) not in replaced}
    read = replace(
        thing,
        name=name,
        kind=kind,
        properties=kept | values,
        read_from=thing,
        lacking=reading.lacking,
    )
    if at is not None:
        file = thing.node.file
        place = parse_place(at, [file.parent], here=file)
        if place is None or place.tile is None or place.file != file:
            raise thing.error(f"at must be a tile, as in 3,14, not {quote(at)}")
        read.form, read.at = "point", place.tile
    return read
