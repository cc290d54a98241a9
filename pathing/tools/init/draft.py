"""The text of a first project file."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from pathing.formats._tiled.model import TiledMap
from pathing.tools.init.ground import GroundSurvey
from pathing.tools.init.markup import Guess, MarkupSurvey
from pathing.tools.init.survey import Tally
from pathing.tools.terminal import count, safe

_MOST_SUGGESTIONS = 8
_ALLOWING = "If pockets of open ground among trees or furniture do no harm:"


def draft(folder: Path, maps: Sequence[TiledMap], walls: Sequence[str], moves: str | None) -> str:
    """`walls` and `moves` are the user's own choice, if any."""
    ground, markup = GroundSurvey(maps), MarkupSurvey(maps)
    lines = [
        f"# A first draft, made by `pathing init` from {count(len(maps), 'map')}.",
        "# Read it through. A setting after a # is a guess: remove the # to use it.",
        "format = 1",
        "",
        *_walls(ground, walls),
        "",
        f"moves = {_string(moves)}"
        if moves
        else '# moves = "square4"  # if nobody walks diagonally',
        *_start(folder, maps, markup),
        *_objects(markup),
        *_tiles(ground),
        *_table("[check]", _ALLOWING, ['allow = ["empty-islands"]'], is_sure=False),
    ]
    return "".join(f"{safe(line)}\n" for line in lines)


def _string(text: str) -> str:
    """As TOML writes it. A pattern reads better in single quotes, where a backslash is plain."""
    if safe(text) != text:
        return '"{}"'.format("".join(c if c.isalnum() else f"\\U{ord(c):08x}" for c in text))
    if "\\" in text and "'" not in text:
        return f"'{text}'"
    return json.dumps(text, ensure_ascii=False)


def _walls(ground: GroundSurvey, given: Sequence[str]) -> Iterator[str]:
    found = dict(ground.walls.commonest_first())
    chosen = list(given) or [rule for rule in found if rule in ground.usual or "=" in rule]
    others = {rule: tally for rule, tally in found.items() if rule not in chosen}
    if not found and not given:
        yield "# Nothing here is named like a wall. Choose from the layers, or keep `none`."
        others = dict(ground.layers.commonest_first())
    elif not chosen:
        yield "# Choose the walls, and remove `none`."
    yield "walls = ["
    for rule in chosen or ["none"]:
        yield f"    {_string(rule)}," + (f"  # {found[rule]}" if rule in found else "")
    for rule, tally in list(others.items())[: 2 * _MOST_SUGGESTIONS]:
        yield f"    # {_string(rule)},  # {tally}"
    yield "]"


def _start(folder: Path, maps: Sequence[TiledMap], markup: MarkupSurvey) -> Iterator[str]:
    tiled, name = markup.first_start or (maps[0], None)
    file = Path(os.path.relpath(tiled.sources[0], folder)).as_posix()
    place = f"{file}#{name}" if name else f"{file}:0,0"
    yield f"# start = {_string(place)}  # where the game starts"


def _objects(markup: MarkupSurvey) -> Iterator[str]:
    for kind, tally in markup.own.commonest_first():
        yield ""
        yield f"# The class {kind} needs no rule: {tally}."
    guesses = markup.guesses.commonest_first()
    for kind in ("portal", "start", "npc"):
        of_kind = [(guess, tally) for guess, tally in guesses if guess.becomes == kind]
        sure = [(guess, tally) for guess, tally in of_kind if not guess.doubt]
        taken: set[tuple[str, str]] = set()
        for guess, tally in [*sure, *(each for each in of_kind if each[0].doubt)][
            :_MOST_SUGGESTIONS
        ]:
            # Of two rules for the same objects, the commoner is the likelier.
            if (guess.match, guess.text) not in taken:
                taken.add((guess.match, guess.text))
                yield from _object_table(guess, tally)
        if not of_kind and kind != "npc" and kind not in dict(markup.own.commonest_first()):
            yield ""
            yield f"# Nothing looks like a {'warp' if kind == 'portal' else kind}."


def _object_table(guess: Guess, tally: Tally) -> Iterator[str]:
    keys = [("match", guess.match), ("text", guess.text), ("is", guess.becomes), *guess.keys]
    lines = [f"{key} = {_string(value)}" for key, value in keys if value]
    yield from _table("[[object]]", f"{tally}. {guess.doubt}", lines, is_sure=not guess.doubt)


def _tiles(ground: GroundSurvey) -> Iterator[str]:
    for (key, name), tally in ground.sides.commonest_first()[:_MOST_SUGGESTIONS]:
        lines = [f"match = {_string(f'property:{name}')}", f"{key} = {_string(f'{{{name}}}')}"]
        yield from _table("[[tile]]", f"{tally} list sides.", lines, is_sure=True)
    for rule, tally in ground.water.commonest_first()[:_MOST_SUGGESTIONS]:
        lines = [f"match = {_string(rule)}", 'terrain = "water"', "cost = 0"]
        yield from _table("[[tile]]", f"{tally}. They may be water.", lines, is_sure=False)


def _table(header: str, comment: str, lines: Sequence[str], *, is_sure: bool) -> Iterator[str]:
    yield ""
    yield f"# {comment}".rstrip()
    yield from (line if is_sure else f"# {line}" for line in [header, *lines])
