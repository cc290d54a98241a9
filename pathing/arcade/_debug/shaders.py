"""The debug view's GLSL. Arcade keeps the current camera in `WindowBlock`."""

_HEADER = """#version 330
uniform WindowBlock { mat4 projection; mat4 view; } window;
vec4 project(vec2 point) { return window.projection * window.view * vec4(point, 0.0, 1.0); }
"""

TILES_VERTEX = f"""{_HEADER}
uniform vec4 box;
in vec2 corner;
out vec2 point;
void main() {{
    point = box.xy + corner * box.zw;
    gl_Position = project(point);
}}
"""

TILES_FRAGMENT = """#version 330
uniform sampler2D costs;
uniform vec2 origin;   // the centre of cell (0, 0)
uniform vec4 axes;     // one column and one row, in pixels
uniform vec2 stagger;  // on hexes, the shift of odd rows or odd columns
uniform vec2 shown;    // walls, costs
in vec2 point;
out vec4 colour;

vec2 cell_at(vec2 offset) {
    mat2 to_pixels = mat2(axes.xy, axes.zw);
    vec2 rough = floor(inverse(to_pixels) * offset + 0.5);
    if (stagger == vec2(0.0)) return rough;
    vec2 best = rough;
    float nearest = 1e30;
    for (int index = 0; index < 9; index++) {
        vec2 cell = rough + vec2(index % 3 - 1, index / 3 - 1);
        float away = distance(to_pixels * (cell + stagger * mod(cell.yx, 2.0)), offset);
        if (away < nearest) { nearest = away; best = cell; }
    }
    return best;
}

void main() {
    ivec2 cell = ivec2(cell_at(point - origin));
    if (cell != clamp(cell, ivec2(0), textureSize(costs, 0) - 1)) discard;
    float cost = texelFetch(costs, cell, 0).r;
    if (cost > 1e30) {
        colour = vec4(0.84, 0.2, 0.1, 0.55 * shown.x);
    } else {
        vec3 hue = cost > 1.0 ? vec3(0.95, 0.7, 0.0) : vec3(0.0, 0.45, 0.9);
        colour = vec4(hue, min(abs(log2(cost)) * 0.2, 0.6) * shown.y);
    }
}
"""

LINES_VERTEX = f"""{_HEADER}
uniform vec2 viewport;
in vec2 corner;
in vec4 ends;
in vec4 colour;
in float width;
out vec4 line_colour;
void main() {{
    vec4 start = project(ends.xy), end = project(ends.zw);
    vec2 run = (end.xy - start.xy) * viewport;
    vec2 aside = vec2(-run.y, run.x) / max(length(run), 1e-6) * width / viewport;
    gl_Position = mix(start, end, corner.x) + vec4(aside * (corner.y * 2.0 - 1.0), 0.0, 0.0);
    line_colour = colour;
}}
"""

LINES_FRAGMENT = """#version 330
in vec4 line_colour;
out vec4 colour;
void main() { colour = line_colour; }
"""
