"""The ground's two shaders: one paints tiles onto a canvas, the other shows that canvas."""

from ..art.brush import TILE_PIXELS
from ..art.sheet import COLUMNS, ROWS, TILE_INDEX

_CONSTANTS = {"COLUMNS": COLUMNS, "ROWS": ROWS, "PIXELS": TILE_PIXELS} | {
    name.upper(): index for name, index in TILE_INDEX.items()
}
_PRELUDE = (
    "#version 330\n"
    + "".join(f"const int {name} = {value};\n" for name, value in _CONSTANTS.items())
    + """
uniform sampler2D tileset;  // premultiplied
in vec2 place;              // in tiles, with y down
out vec4 pixel;

vec4 art(int tile, vec2 at) {
    vec2 inside = clamp(fract(at), 0.5 / float(PIXELS), 1.0 - 0.5 / float(PIXELS));
    vec2 corner = vec2(tile % COLUMNS, tile / COLUMNS);
    return textureLod(tileset, (corner + inside) / vec2(COLUMNS, ROWS), 0.0);
}
"""
)

SHOW_VERTEX = """
#version 330
uniform vec4 view;  // left, top, width and height, in tiles
in vec2 in_vert;
out vec2 place;
out vec2 off_centre;
void main() {
    gl_Position = vec4(in_vert, 0.0, 1.0);
    off_centre = in_vert;
    place = view.xy + view.zw * (vec2(in_vert.x, -in_vert.y) * 0.5 + 0.5);
}
"""

SHOW_FRAGMENT = (
    _PRELUDE
    + """
uniform sampler2D canvas;  // alpha is how much open water shows
uniform vec2 canvas_tiles;
uniform vec2 drift;
uniform vec3 still_water;
uniform vec3 light;
uniform vec4 rim;  // the colour that the window's edges fade to, and how far
in vec2 off_centre;

void main() {
    vec4 painted = textureLod(canvas, place / canvas_tiles, 0.0);
    vec3 colour = painted.rgb + painted.a * (art(WATER, place + drift).rgb - still_water);
    float edge = dot(off_centre, off_centre) * 0.5;
    pixel = vec4(mix(colour * light, rim.rgb, rim.a * edge), 1.0);
}
"""
)

PAINT_VERTEX = """
#version 330
uniform vec2 canvas_tiles;
in vec2 cell;
in vec2 slot;
out vec2 place;
void main() {
    vec2 corner = vec2(gl_VertexID % 2, gl_VertexID / 2);
    gl_Position = vec4((slot + corner) / canvas_tiles * 2.0 - 1.0, 0.0, 1.0);
    place = cell + corner;
}
"""

PAINT_FRAGMENT = (
    _PRELUDE
    + """
uniform usampler2D tiles;  // block, mark on top, ground, road marking; 0 is no block or mark
uniform sampler2D shares;  // road, sand, water, forest: filtered, to give rounded borders
uniform vec3 still_water;

ivec4 tile_at(vec2 at) {
    ivec2 cell = clamp(ivec2(floor(at)), ivec2(0), textureSize(tiles, 0) - 1);
    return ivec4(texelFetch(tiles, cell, 0));
}

vec3 over(vec3 below, vec4 above) { return below * (1.0 - above.a) + above.rgb; }
float past(float edge, float value) { return clamp((value - edge) * 40.0 + 0.5, 0.0, 1.0); }
float wave(float x) { return smoothstep(0.0, 1.0, abs(fract(x) * 2.0 - 1.0)) - 0.5; }

vec4 land(ivec4 tile) {
    vec4 share = textureLod(shares, place / vec2(textureSize(shares, 0)), 0.0);
    float wobble = 0.09 * (wave(dot(place, vec2(0.7, 0.4))) + wave(dot(place, vec2(-0.3, 0.8))));
    float sand = share.g + share.b + wobble, water = share.b + wobble, road = share.r;
    int ground = road > 0.5 ? ROAD : water > 0.56 ? WATER : sand > 0.4 ? SAND : GRASS;
    vec2 at = place;
    if (tile.b == PAVING || tile.b == BRIDGE) ground = tile.b;
    if (ground == GRASS) at += floor(place.yx) * 0.37;
    if (ground == BRIDGE && tile.a == 5) at = at.yx;
    vec3 colour = ground == WATER ? still_water : art(ground, at).rgb;
    if (ground == BRIDGE || ground == PAVING) return vec4(colour, 0.0);

    float patches = wave(place.x * 0.11 + place.y * 0.05) + wave(place.y * 0.13 - place.x * 0.04);
    colour *= 1.0 + 0.045 * patches - 0.45 * smoothstep(0.45, 1.0, share.a);
    float shallows = past(0.56, water) * (1.0 - past(0.5, road));
    colour = mix(colour, vec3(0.45, 0.76, 0.9), shallows * (1.0 - smoothstep(0.6, 0.9, share.b)));
    float foam = past(0.52, water) - past(0.6, water);
    colour = mix(colour, vec3(0.93, 0.97, 1.0), foam * (1.0 - past(0.5, road)));
    float verge = past(0.34, sand) - past(0.42, sand);
    colour = mix(colour, vec3(0.6, 0.68, 0.38), verge * (1.0 - past(0.5, road)));
    colour = mix(colour, vec3(0.66, 0.68, 0.68), past(0.47, road) - past(0.57, road));

    // Markings 1 and 2 run east, through a tile or along its foot; 3 and 4 run south.
    vec2 lane = fract(tile.a > 2 ? place.yx : place);
    float off_line = abs(lane.y - (tile.a % 2 == 1 ? 0.5 : 0.96));
    if (tile.a > 0 && off_line < 0.04 && abs(lane.x - 0.5) < 0.24) colour = vec3(0.86, 0.85, 0.76);
    return vec4(colour, ground == WATER ? smoothstep(0.6, 0.9, share.b) : 0.0);
}

void main() {
    ivec4 tile = tile_at(place);
    vec4 ground = land(tile);
    vec3 colour = ground.rgb;
    vec2 caster = place - vec2(0.13, 0.17);
    int casting = tile_at(caster).r;
    if (casting > 0) colour *= 1.0 - 0.3 * art(casting, caster).a;
    if (tile.r == TREE) {
        // No two neighbours alike: mirror, resize and tint each by its place.
        vec3 luck = fract(sin(dot(floor(place), vec2(12.99, 78.23))) * vec3(437.5, 211.3, 97.1));
        vec2 leaf = (fract(luck.x < 0.5 ? place : place.yx) - 0.5) * (0.92 + 0.2 * luck.y) + 0.5;
        vec4 crown = art(TREE, clamp(leaf, 0.0, 0.999));
        crown.rgb *= vec3(0.8 + 0.75 * luck.z * luck.z, 0.88 + 0.24 * luck.z, 0.95);
        colour = over(colour, crown);
    } else if (tile.r > 0) {
        colour = over(colour, art(tile.r, place));
    }
    if (tile.r == STONE || tile.r == BRICK) {
        // Light the edges of a run of wall as if it stood up from the ground.
        if (tile_at(place + vec2(0.0, 0.2)).r != tile.r) colour *= 0.62;
        else if (tile_at(place + vec2(0.06, 0.0)).r != tile.r) colour *= 0.7;
        else if (tile_at(place - vec2(0.06)).r != tile.r) colour *= 1.3;
    }
    if (tile.g > 0) colour = over(colour, art(tile.g, place));
    pixel = vec4(colour, tile.r > 0 ? 0.0 : ground.a);
}
"""
)
