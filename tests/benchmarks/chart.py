"""The chart of speed-ups over peers, map by map."""

from statistics import geometric_mean

from tests.benchmarks.harness import Skip, require

PANELS = {
    "uniform": "Uniform costs, eight-way\nagainst the fastest exact peer",
    "uniform-four": "Uniform costs, four-way\nagainst the fastest exact peer",
    "weighted-eight": "Weighted, eight-way\nagainst w9-pathfinding",
    "weighted-four": "Weighted, four-way\nagainst pyastar2d",
}
# Colours that colour-blind readers can tell apart, each with a shape of its own.
MARKS = {
    "plain A*": {"color": "#777777", "marker": "|", "s": 130, "label": "search (plain A*)"},
    "unprepared": {"color": "#E69F00", "marker": "D", "s": 22, "label": "find, unprepared"},
    "prepared": {"color": "#0072B2", "marker": "o", "s": 44, "label": "find, prepared"},
}


def draw(results, machine, file):
    speed_ups = {r.name: r.tables[-1].rows for r in results if r.name in PANELS and r.tables}
    if not speed_ups:
        raise Skip(f"it needs the results of one of {', '.join(PANELS)}")
    names = [name for name in PANELS if name in speed_ups]
    columns = min(2, len(names))
    rows = -(-len(names) // columns)
    size = (1.5 + 4 * columns, 0.6 + 3.2 * rows)
    figure = require("matplotlib.figure").Figure(figsize=size, layout="constrained")
    values = [row[form] for table in speed_ups.values() for row in table for form in MARKS]
    for place, name in enumerate(names):
        axes = figure.add_subplot(rows, columns, place + 1)
        axes.set_xscale("log")
        axes.set_xlim(min(0.7, min(values) / 1.3), max(values) * 2.2)
        axes.set_title(PANELS[name], fontsize=10, loc="left")
        axes.tick_params(labelleft=place % columns == 0)
        _draw_panel(axes, speed_ups[name])
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    figure.supxlabel(f"Times faster than the peer, which is at 1x\n{machine}", fontsize=9)
    file.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(file, dpi=100)


def _draw_panel(axes, rows):
    means = {form: geometric_mean(row[form] for row in rows) for form in MARKS}
    rows = [*rows, {"map": "geometric mean", **means}]
    places = range(len(rows))
    for form, mark in MARKS.items():
        axes.scatter([row[form] for row in rows], places, zorder=3, **mark)
    for place, row in enumerate(rows):
        gain = row["prepared"]
        axes.annotate(
            f"{gain:.0f}x" if gain >= 10 else f"{gain:.1f}x",
            (max(row[form] for form in MARKS), place),
            xytext=(7, -3),
            textcoords="offset points",
            color=MARKS["prepared"]["color"],
            fontsize=9,
        )
    axes.axvline(1, color="black", linewidth=1)
    axes.axhspan(len(rows) - 1.5, len(rows) - 0.5, color="#EEEEEE", zorder=0)
    axes.set_yticks(places, [row["map"] for row in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.xaxis.set_major_formatter("{x:g}x")
    axes.xaxis.set_minor_formatter("")
    axes.tick_params(labelsize=9, left=False)
    axes.grid(color="#E2E2E2", linewidth=0.6)
    axes.spines[["top", "right", "left"]].set_visible(False)
