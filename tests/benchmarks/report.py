"""Results as Markdown and as JSON."""

import json
import math
import os
import platform
from dataclasses import asdict, dataclass, field
from pathlib import Path

from tests.benchmarks.harness import Figure, Table


@dataclass
class Result:
    """All that one benchmark gave, and why it stopped early if it did."""

    name: str
    figures: list[Figure] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    seconds: float = 0.0
    skipped: str = ""
    failed: str = ""


def describe_machine():
    processor = platform.processor() or platform.machine()
    cpuinfo = Path("/proc/cpuinfo")
    for line in cpuinfo.read_text().splitlines() if cpuinfo.exists() else ():
        if line.startswith("model name"):
            processor = line.partition(":")[2].strip()
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {system}"


def number(value):
    """Three significant digits, without an exponent."""
    if value is None:
        return "-"
    if isinstance(value, str):
        return value
    if isinstance(value, int) or value == 0 or abs(value) >= 99.95 or not math.isfinite(value):
        return f"{value:,.0f}"
    return f"{value:.{2 - math.floor(math.log10(abs(value)))}f}"


def markdown_table(rows):
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    is_text = [any(isinstance(row.get(heading), str) for row in rows) for heading in headings]
    lines = [headings] + [[number(row.get(heading)) for heading in headings] for row in rows]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    columns = list(zip(widths, is_text, strict=True))
    lines.insert(1, ["-" * (width - 1) + ("-" if text else ":") for width, text in columns])

    def padded(line):
        for cell, (width, text) in zip(line, columns, strict=True):
            yield cell.ljust(width) if text else cell.rjust(width)

    return "\n".join(f"| {' | '.join(padded(line))} |" for line in lines)


def figure_table(figures):
    return markdown_table([_figure_row(figure) for figure in figures])


def _figure_row(figure):
    gap = "" if figure.unit.partition(" ")[0] in ("x", "%", "") else " "
    unit = gap + figure.unit
    target = ""
    if figure.at_least is not None:
        target = f"at least {figure.at_least:,g}{unit}"
    elif figure.at_most is not None:
        target = f"at most {figure.at_most:,g}{unit}"
    return {
        "what": figure.what,
        "measured": number(figure.value) + unit,
        "target": target,
        "met": {True: "yes", False: "**no**", None: ""}[figure.met],
    }


def markdown(result):
    parts = [f"## {result.name} ({result.seconds:.0f} s)"]
    for table in result.tables:
        parts += [f"### {table.title}", table.rows and markdown_table(table.rows), table.note]
    parts += [
        result.figures and figure_table(result.figures),
        result.skipped and f"Skipped: {result.skipped}.",
        result.failed and f"**Failed.**\n\n```\n{result.failed}```",
    ]
    return "\n\n".join(part for part in parts if part) + "\n"


def save_json(file, machine, quick, results):
    document = {"machine": machine, "quick": quick, "results": [asdict(r) for r in results]}
    text = json.dumps(document, indent=1, default=lambda numpy_scalar: numpy_scalar.item())
    file.write_text(text + "\n", encoding="utf-8")


def load_json(file):
    """Return the machine, whether the run was quick, and the results that `save_json` wrote."""
    document = json.loads(file.read_text(encoding="utf-8"))
    results = [Result(**saved) for saved in document["results"]]
    for result in results:
        result.figures = [Figure(**figure) for figure in result.figures]
        result.tables = [Table(**table) for table in result.tables]
    return document["machine"], document["quick"], results
