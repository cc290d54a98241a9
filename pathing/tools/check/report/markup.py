"""Small pieces of HTML and SVG. Whatever comes from a level goes through `text`."""

from __future__ import annotations

import base64
import html
import io

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from pathing.tools.shapes import Box
from pathing.tools.terminal import safe

START = '<path class="origin" d="M0-11L3-4L11-3L5 2L7 9L0 5L-7 9L-5 2L-11-3L-3-4Z"/>'
CROSS = '<path class="cross" d="M-7-4L-4-7L0-3L4-7L7-4L3 0L7 4L4 7L0 3L-4 7L-7 4L-3 0Z"/>'
ZOOM_BUTTONS = """<button data-zoom="0.5" aria-label="Zoom in">+</button>
<button data-zoom="2" aria-label="Zoom out">&minus;</button>"""


def text(value: object) -> str:
    return html.escape(safe(value))


def shortened(name: str, most: int = 24) -> str:
    return text(name if len(name) <= most else name[:most] + "...")


def image(classes: str, picture: Image.Image, box: Box | None = None) -> str:
    left, top, width, height = box or (0, 0, *picture.size)
    buffer = io.BytesIO()
    picture.save(buffer, "PNG")
    return (
        f'<image class="{classes}" x="{left:g}" y="{top:g}" width="{width:g}" height="{height:g}" '
        'preserveAspectRatio="none" '
        f'href="data:image/png;base64,{base64.b64encode(buffer.getvalue()).decode()}"/>'
    )


def few_colours(picture: Image.Image) -> Image.Image:
    """For a smaller file."""
    return picture.quantize(256, Image.Quantize.FASTOCTREE)


def polyline(points: ArrayLike) -> str:
    """SVG path data."""
    return "M" + " ".join(f"{x:g} {y:g}" for x, y in _rounded(points).tolist())


def segments(rows: ArrayLike) -> str:
    ends = _rounded(rows).reshape(-1, 4).tolist()
    return "".join(f"M{x0:g} {y0:g} {x1:g} {y1:g}" for x0, y0, x1, y1 in ends)


def path(classes: str, data: str) -> str:
    return f'<path class="{classes}" d="{data}"/>' if data else ""


def marker(point: ArrayLike, shapes: str) -> str:
    """Shapes that stay the same size on screen at any zoom."""
    x, y = _rounded(point).tolist()
    return f'<g transform="translate({x:g} {y:g})"><g class="marker">{shapes}</g></g>'


def pin(label: object, severity: str) -> str:
    """Errors and warnings differ in shape as well as in colour."""
    outline = "M0-3L-5-10H-12V-30H12V-10H5Z"
    if severity != "error":
        outline = "M0-3L-5-10A11.5 11.5 0 1 1 5-10Z"
    return f'<g class="pin"><path d="{outline}"/><text y="-16">{label}</text></g>'


def legend(entries: dict[str, object]) -> str:
    """Those that are true, each with the swatch that the style sheet has for its words."""
    shown = (label for label, is_shown in entries.items() if is_shown)
    return "".join(f'<span data-key="{label}"><i></i>{label}</span>' for label in shown)


def _rounded(numbers: ArrayLike) -> NDArray[np.float64]:
    return np.asarray(numbers, float).round(2)
