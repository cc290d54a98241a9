"""Draws a whole map as one rectangle. Each pixel finds its tile and looks it up in textures,
so a frame costs the same on any size of map."""

from __future__ import annotations

from typing import Any

import numpy as np
from arcade import ArcadeContext
from arcade.gl import Program, Texture2D, geometry

from pathing.tools.lab.camera import Camera
from pathing.tools.lab.ui import theme
from pathing.tools.lab.ui.art import ArtTextures

OPTIONAL_SHEETS = "art", "stacks", "kinds", "overlay", "glow", "arrows"

VERTEX_SHADER = """#version 330
uniform vec2 size, centre;
uniform float scale;
in vec2 in_vert;
out vec2 pixel;  // in the layout, from the centre of cell (0, 0)

void main() {
    pixel = centre + in_vert * size * vec2(0.5, -0.5) / scale;
    gl_Position = vec4(in_vert, 0.0, 1.0);
}
"""
FRAGMENT_SHADER = """#version 330
SWITCHES
uniform sampler2D ground, overlay, glow, arrows, art, stacks, kinds;
uniform vec4 art_box;
uniform vec3 background, backdrop;
uniform vec2 tile, cells;
uniform float scale, side, shift, glow_strength, art_level, slot;
in vec2 pixel;
out vec4 result;

// The cell under a point. `offset` is the point from the cell's centre, and `rim` is 1 at its edge.
vec2 locate(vec2 point, out vec2 offset, out float rim) {
#if HEX
    vec2 p = point.AXES, t = tile.AXES, cell;
    float pitch = (t.y + side) / 2.0;
    rim = 9.0;
    for (int below = 0; below < 2; below++) {
        float row = floor(p.y / pitch) + float(below), push = shift * mod(row, 2.0);
        float column = floor(p.x / t.x - push + 0.5);
        vec2 from = p - vec2((column + push) * t.x, row * pitch), d = abs(from) / t;
        float reach = 2.0 * max(d.x, d.y + (1.0 - side / t.y) * d.x);
        if (reach < rim) { rim = reach; cell = vec2(column, row); offset = from.AXES; }
    }
    return cell.AXES;
#else
    vec2 p = point / tile;
#if ISOMETRIC
    p = vec2(p.y + p.x, p.y - p.x);
#endif
    vec2 cell = floor(p + 0.5), d = p - cell;
    rim = 2.0 * max(abs(d.x), abs(d.y));
#if ISOMETRIC
    d = vec2(d.x - d.y, d.x + d.y) / 2.0;
#endif
    offset = d * tile;
    return cell;
#endif
}

vec3 over(vec3 below, vec4 above) { return below * (1.0 - above.a) + above.rgb; }

float from_segment(vec2 p, vec2 a, vec2 b) {
    return distance(p, mix(a, b, clamp(dot(p - a, b - a) / dot(b - a, b - a), 0.0, 1.0)));
}

// 0 off the map, 1 on a wall, and half on any other tile.
float kind_of(vec2 cell) {
    if (any(lessThan(cell, vec2(0.0))) || any(greaterThanEqual(cell, cells))) return 0.0;
#if KINDS
    return texelFetch(kinds, ivec2(cell), 0).r;
#else
    return 0.5;
#endif
}

#if ART
vec4 art_at(vec2 cell, vec2 offset) {
#if STACKS
    vec4 bytes = floor(texelFetch(stacks, ivec2(cell), 0) * 255.0 + 0.5);
    float margin = 0.5 * exp2(art_level) / slot;
    vec2 inside = clamp(offset / tile + 0.5, margin, 1.0 - margin);
    vec2 spot = (bytes.rg + 256.0 * bytes.ba + inside) * slot / vec2(textureSize(art, 0));
#else
    vec2 spot = (pixel - art_box.xy) / art_box.zw;
#endif
    bool is_inside = spot == clamp(spot, 0.0, 1.0);
    return is_inside ? textureLod(art, spot, art_level) : vec4(0.0);
}

// Darkened, but with light stripes and a light rim, so that it shows on art of any colour.
vec3 as_wall(vec3 colour, float width) {
    float stripe = clamp(1.2 - abs(mod((pixel.x + pixel.y) * scale, 9.0) - 4.5), 0.0, 1.0);
    float light = 0.38 * stripe, rim;
    vec2 offset;
    for (int corner = 0; corner < 4; corner++) {
        vec2 beside = pixel + (vec2(corner % 2, corner / 2) - 0.5) * 3.0 / scale;
        if (abs(kind_of(locate(beside, offset, rim)) - 0.5) < 0.25) light = 0.85;
    }
    return mix(colour * 0.66, vec3(1.0), light * smoothstep(2.0, 7.0, width));
}
#endif

void main() {
    vec2 offset;
    float rim, width = min(tile.x, tile.y) * scale;
    vec2 cell = locate(pixel, offset, rim);
    float kind = kind_of(cell);
    if (kind < 0.25) {
#if ART && !STACKS
        result = vec4(over(backdrop, art_at(cell, offset)), 1.0);  // what stands up from the map
        return;
#else
        discard;
#endif
    }
    // Tiles smaller than two pixels blend with their neighbours, lest thin walls flicker.
    vec2 place = (cell + 0.5 + (width < 2.0 ? offset / tile : vec2(0.0))) / cells;
    vec4 plain = textureLod(ground, place, 0.0);
    vec3 colour = plain.rgb;
#if ART
    colour = over(over(background, art_at(cell, offset)), plain);
    if (kind > 0.75) colour = as_wall(colour, width);
#endif
    // Where there is room, overlays leave a rim of the ground, lest they be taken for terrain.
    float inset = mix(1.0, clamp((0.8 - rim) * width / 2.0 + 0.5, 0.0, 1.0), step(11.0, width));
#if OVERLAY
    colour = over(colour, textureLod(overlay, place, 0.0) * inset);
#endif
#if GLOW
    colour = over(colour, textureLod(glow, place, 0.0) * glow_strength * inset);
#endif
    float on_edge = clamp(1.0 - (1.0 - rim) * width / 2.0, 0.0, 1.0);
    colour *= 1.0 - 0.13 * on_edge * smoothstep(5.0, 14.0, width);
#if ARROWS
    float span = width;
    if (width < 11.0) {  // too small for an arrow each: sample the tiles on a wider lattice
        span = 16.0;
        vec2 spot = (floor(pixel * scale / span) + 0.5) * span / scale;
        cell = clamp(locate(spot, offset, rim), vec2(0.0), cells - 1.0);
        offset = pixel - spot;
    }
    float code = texelFetch(arrows, ivec2(cell), 0).r * 255.0;
    if (code > 0.5) {
        float angle = radians((code - 1.0) * 1.5);
        vec2 along = vec2(cos(angle), sin(angle)), p = offset * scale / span;
        p = vec2(dot(p, along), abs(p.x * along.y - p.y * along.x));
        vec2 tip = vec2(0.28, 0.0);
        float away = min(from_segment(p, -tip, tip), from_segment(p, vec2(0.08, 0.17), tip));
        float ink = clamp(max(0.55, 0.025 * span) + 0.5 - away * span, 0.0, 1.0);
        bool dark = dot(colour, vec3(0.3, 0.6, 0.1)) < 0.4;
        colour = mix(colour, vec3(dark ? 0.95 : 0.1), 0.85 * ink);
    }
#endif
    result = vec4(colour, 1.0);
}
"""


class TilePainter:
    """Compiles one shader for each mix of tile shape and textures, so unused ones cost nothing."""

    def __init__(self, ctx: ArcadeContext) -> None:
        self._ctx = ctx
        self._quad = geometry.quad_2d_fs()
        self._programs: dict[str, Program] = {}

    def draw(
        self,
        camera: Camera,
        sheets: dict[str, Texture2D | None],
        art: ArtTextures | None,
        glow_strength: float,
    ) -> None:
        """`sheets` go by their names in the shader."""
        layout, shape = camera.layout, camera.layout.orientation
        textures = {name: texture for name, texture in sheets.items() if texture}
        textures |= art.sheets if art else {}
        switches = {
            "HEX": int(shape.startswith("hex")),
            "ISOMETRIC": int(shape == "isometric"),
            "AXES": "yx" if shape.endswith("q") else "xy",
            **{name.upper(): int(name in textures) for name in OPTIONAL_SHEETS},
        }
        program = self._program("\n".join(f"#define {n} {v}" for n, v in switches.items()))
        uniforms: dict[str, Any] = {
            "size": camera.size,
            "centre": np.subtract(camera.centre, layout.origin).tolist(),
            "scale": camera.scale,
            "tile": (layout.tile_width, layout.tile_height),
            "cells": textures["ground"].size,
            "side": layout.hex_side,
            "shift": 0.5 if "odd" in shape else -0.5,
            "glow_strength": glow_strength,
        }
        if art:
            level = np.floor(np.log2(art.density / camera.scale) + 0.3)
            uniforms |= {
                "art_level": np.clip(level, 0, np.log2(art.slot) if art.slot else None),
                "art_box": (*np.subtract(art.box[:2], layout.origin), *art.box[2:]),
                "slot": art.slot,
                "background": np.divide(art.background, 255).tolist(),
                "backdrop": np.divide(theme.BACKDROP, 255).tolist(),
            }
        for unit, (name, texture) in enumerate(textures.items()):
            texture.use(unit)
            uniforms[name] = unit
        for name, value in uniforms.items():
            program.set_uniform_safe(name, value)
        self._quad.render(program)

    def _program(self, switches: str) -> Program:
        if switches not in self._programs:
            self._programs[switches] = self._ctx.program(
                vertex_shader=VERTEX_SHADER,
                fragment_shader=FRAGMENT_SHADER.replace("SWITCHES", switches),
            )
        return self._programs[switches]
