"""The buttons and lists, each tied to the lab's state. A control's `key` is its shortcut."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from pathing.tools.art import NO_ART
from pathing.tools.check import Outcome
from pathing.tools.lab import wording
from pathing.tools.lab.maps import Maps
from pathing.tools.lab.overlays import OVERLAYS, Overlay
from pathing.tools.lab.pointer import BRUSH_SIZES, Pointer, Tool
from pathing.tools.lab.probe import Trip
from pathing.tools.lab.sketch import Ground
from pathing.tools.lab.state import Lab
from pathing.tools.lab.ui import theme
from pathing.tools.lab.ui.map_view import Scenery
from pathing.tools.lab.ui.widgets import Button, Choice, Heading, Option, Picker, Slider, Widget
from pathing.tools.terminal import listing

WALKER_SIZES = (1, 2, 3, 4)
TERRAIN_COSTS = {
    False: ("As on the map", "Terrain costs count."),
    True: ("All the same", "Every open tile costs 1, as jump search needs."),
}


def file_buttons(lab: Lab, save_picture: Callable[[], None]) -> list[Button]:
    sketch = lab.sketch
    return [
        Button("Undo", sketch.undo, "Ctrl+Z", enabled=lambda: sketch.can_undo),
        Button("Redo", sketch.redo, "Ctrl+Y", enabled=lambda: sketch.can_redo),
        Button(
            "Clear painting",
            sketch.clear,
            hint="Go back to the level as it is in its file. You can undo this.",
            enabled=lambda: bool(sketch.marks),
        ),
        Button(
            "Save sketch",
            lab.save_sketch,
            "Ctrl+S",
            "Save the map as painted, as a new Tiled file. Your own file is never changed.",
        ),
        Button("Save PNG", save_picture, "Ctrl+P", "Save a picture of this window."),
    ]


def map_controls(lab: Lab, maps: Maps) -> tuple[Choice, Button]:
    def option(outcome: Outcome) -> Option:
        problem = outcome.error or next((each.message for each in outcome.check.findings), "")
        colour = theme.WARNING if outcome.passes(strict=False) else theme.ERROR
        return Option(outcome.file, outcome.name, problem, wording.map_verdict(outcome), colour)

    def current() -> Option:
        file = lab.sketch.level.file
        return option(saved.outcome) if (saved := maps.check_of(file)) else Option(file, file.name)

    def visit(file: Path) -> None:
        if file != current().value:
            lab.visit(file)

    def options() -> list[Option]:
        return [option(outcome) for outcome in maps.outcomes] or [current()]

    hint = "The maps, with the failing ones first. In the list, type to search."
    back_hint = "Go back to the map that you came from. Backspace does the same."
    back = Button("◄", lab.go_back, hint=back_hint, enabled=lambda: bool(lab.history))
    return Picker("", options, current, visit, "Tab", hint), back


def sidebar(lab: Lab, pointer: Pointer) -> list[list[Widget]]:
    """Rows of controls, from the top."""
    return [
        *tool_rows(lab, pointer),
        [Heading("Who walks")],
        [walker_choice(lab)],
        [
            Button(
                partial(wording.walk_button, lab),
                lab.toggle_walking,
                "W",
                "Each NPC walks to its goal or round its patrol. Try painting in their way.",
                lit=lambda: bool(lab.crowd),
            )
        ],
        [
            Button(
                "Solid: mark where they queue",
                lab.toggle_solid,
                "Q",
                "NPCs walk one to a tile, and the tiles where they wait are marked.",
                lit=lambda: lab.solid,
            )
        ],
        *search_rows(lab),
    ]


def tool_rows(lab: Lab, pointer: Pointer) -> list[list[Widget]]:
    def tool_button(number: int, tool: Tool) -> Widget:
        pick = partial(setattr, pointer, "tool", tool)
        name = tool.name.capitalize()
        return Button(name, pick, str(number), tool.value, lit=lambda: pointer.tool is tool)

    def terrain(ground: Ground) -> Option:
        return Option(
            ground, wording.ground_name(ground), "A step costs what the tile entered costs."
        )

    def pick_terrain(ground: Ground) -> None:
        pointer.terrain, pointer.tool = ground, Tool.TERRAIN

    def brush(size: int) -> Option:
        return Option(size, f"{size}\u00d7{size} tiles" if size > 1 else "1 tile")

    tools = [tool_button(number, tool) for number, tool in enumerate(Tool, 1)]
    terrains = Choice(
        "Terrain",
        lambda: [terrain(ground) for ground in lab.sketch.terrains],
        lambda: terrain(pointer.terrain),
        pick_terrain,
        hint="What the Terrain tool paints.",
    )
    brushes = Choice(
        "Brush",
        lambda: [brush(size) for size in BRUSH_SIZES],
        lambda: brush(pointer.brush),
        partial(setattr, pointer, "brush"),
        "B",
        "How much the Wall, Erase and Terrain tools paint at once.",
    )
    return [tools[:2], tools[2:4], tools[4:], [terrains], [brushes]]


def walker_choice(lab: Lab) -> Choice:
    def option(trip: Trip) -> Option:
        hint = "From {} to {}.".format(*(wording.place_name(lab, cell) for cell in trip[:2]))
        return Option(trip, wording.trip_name(trip), hint if trip.name else "Keeps the pins.")

    def options() -> list[Option]:
        sizes = WALKER_SIZES[:1] if lab.sketch.grid.moves.startswith("hex") else WALKER_SIZES
        return [option(trip) for trip in (*lab.trips, *map(lab.trip.resized, sizes))]

    hint = "Pick an NPC to see its route, or try a walker of another size."
    return Choice("", options, lambda: option(lab.trip), lab.pick, "N", hint)


def search_rows(lab: Lab) -> list[list[Widget]]:
    def setting(
        label: str, field: str, words: Callable[[], Mapping[Any, tuple[str, str]]], hint: str
    ) -> list[Widget]:
        def current() -> Option:
            value = getattr(lab.setup, field)
            if field in ("heuristic", "weight") and not lab.setup.guesses:
                return Option(value, "Not used")
            return Option(value, *words()[value])

        def options() -> list[Option]:
            return [Option(value, *text) for value, text in words().items()]

        return [
            Choice(label, options, current, lambda value: lab.choose(**{field: value}), hint=hint)
        ]

    def tab(index: int) -> Widget:
        return Button(
            f"Set-up {'AB'[index]}",
            partial(setattr, lab, "editing", index),
            hint="When comparing, the lists below change this side's set-up.",
            lit=lambda: lab.comparing and lab.editing == index,
            enabled=lambda: lab.comparing,
        )

    weights = {weight: (f"{weight:g}", hint) for weight, hint in wording.WEIGHTS.items()}
    compare = Button(
        "Compare",
        lab.toggle_comparing,
        "C",
        "Run two searches side by side, on the same map.",
        lit=lambda: lab.comparing,
    )
    fold = Button(
        "Settings",
        lambda: setattr(lab, "show_settings", not lab.show_settings),
        "E",
        "Show or hide the search's settings: algorithm, heuristic, moves and more.",
        lit=lambda: lab.show_settings,
    )
    if not lab.show_settings:
        return [[Heading("Search")], [fold, compare]]
    return [
        [Heading("Search")],
        [fold, compare],
        [tab(0), tab(1)],
        setting("Algorithm", "algorithm", lambda: wording.ALGORITHMS, "How the search proceeds."),
        setting(
            "Heuristic",
            "heuristic",
            lambda: wording.HEURISTICS,
            "How it guesses the cost from a tile to the goal.",
        ),
        setting("Weight", "weight", lambda: weights, "How much it trusts that guess."),
        setting(
            "Tie-break",
            "tie_break",
            lambda: wording.TIE_BREAKS,
            "Which of two equally good tiles it tries first.",
        ),
        setting(
            "Moves",
            "moves",
            lambda: {rule: wording.MOVES[rule] for rule in lab.move_rules},
            "Which steps a walker may take.",
        ),
        setting("Costs", "flat", lambda: TERRAIN_COSTS, "Whether this search heeds terrain."),
    ]


def playback_controls(lab: Lab) -> tuple[list[Button], Slider]:
    playback = lab.playback
    buttons = [
        Button(
            lambda: "Pause" if playback.playing else "► Play search",
            lab.play,
            "Space",
            "Watch the search spread, tile by tile.",
            lit=lambda: playback.playing,
        ),
        Button("Back", partial(lab.step, -1), "<", "Take back one tile of the search."),
        Button("Step", partial(lab.step, 1), ">", "Expand one more tile."),
    ]
    slider = Slider(
        lambda: playback.shown / playback.length if playback.length else 1,
        lambda share: lab.seek(round(share * playback.length)),
        "Drag to any moment of the search.",
    )
    return buttons, slider


def view_buttons(lab: Lab, scenery: Scenery) -> list[Widget]:
    def toggle_art() -> None:
        if scenery.art:
            lab.show_art = not lab.show_art
            if lab.show_art and scenery.art.missing:
                lab.tell(f"Drawn without {listing(scenery.art.missing)}, which cannot be read.")
        else:
            lab.tell(scenery.why_plain)

    return [
        Button("Whole map", lab.camera.fit, "F", "Fit the whole map into view."),
        Button(
            lambda: "Level art" if scenery.art or scenery.why_plain == NO_ART else "Why no art?",
            toggle_art,
            "A",
            "Switch between the level's own art and plain tiles that show costs.",
            lit=lambda: scenery.shows_art,
            enabled=lambda: scenery.why_plain != NO_ART,
        ),
    ]


def overlay_choice(lab: Lab) -> Choice:
    def option(overlay: Overlay) -> Option:
        return Option(overlay, overlay.name, overlay.meaning)

    options = [option(overlay) for overlay in OVERLAYS]
    hint = "What is drawn over the map."
    return Choice("", lambda: options, lambda: option(lab.overlay), lab.show, "O", hint)
