// One instance for each rectangle, cushion or image; four vertices make its corners.

@group(0) @binding(0) var<uniform> target_px: vec4<f32>;
// An image's colours, in lines of 4096, as `image.rs` has it.
@group(1) @binding(0) var colors: texture_2d<f32>;
// For each pixel across, its column; below that, for each pixel down, where its row starts among the colours.
@group(1) @binding(1) var places: texture_2d<u32>;

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) color: vec4<f32>,
    @location(1) @interpolate(flat, either) origin: vec2<u32>,
    // A cushion's normal at its first pixel, and what that gains with each further one.
    @location(2) @interpolate(flat, either) surface: vec4<f32>,
}

fn place(index: u32, rect: vec4<u32>, color: vec4<f32>, surface: vec4<f32>) -> Corner {
    let px = vec2<f32>(rect.xy + rect.zw * vec2(index & 1u, index >> 1u));
    let unit = px / target_px.xy;
    return Corner(vec4(2.0 * unit.x - 1.0, 1.0 - 2.0 * unit.y, 0.0, 1.0), color, rect.xy, surface);
}

@vertex
fn corner(@builtin(vertex_index) index: u32, @location(0) rect: vec4<u32>, @location(1) color: vec4<f32>) -> Corner {
    return place(index, rect, color, vec4(0.0));
}

@vertex
fn cushion_corner(
    @builtin(vertex_index) index: u32,
    @location(0) rect: vec4<u32>,
    @location(1) color: vec4<f32>,
    @location(2) surface: vec4<f32>,
) -> Corner {
    return place(index, rect, color, surface);
}

// The scene's own painter, in `cushion.rs`, has the same three.
const LIGHT = vec3(-0.09759, -0.19518, 0.9759);
const AMBIENT = 0.34;
const DIFFUSE = 0.7;

@fragment
fn shade(corner: Corner) -> @location(0) vec4<f32> {
    let px = vec2<f32>(vec2<u32>(corner.position.xy) - corner.origin);
    let normal = normalize(vec3(corner.surface.xy + corner.surface.zw * px, 1.0));
    return vec4(corner.color.rgb * (AMBIENT + DIFFUSE * max(dot(normal, LIGHT), 0.0)), 1.0);
}

@fragment
fn fill(corner: Corner) -> @location(0) vec4<f32> {
    return corner.color;
}

@fragment
fn look_up(corner: Corner) -> @location(0) vec4<f32> {
    let px = vec2<u32>(corner.position.xy) - corner.origin;
    let index = textureLoad(places, vec2(px.x, 0u), 0).x + textureLoad(places, vec2(px.y, 1u), 0).x;
    return textureLoad(colors, vec2(index & 4095u, index >> 12u), 0);
}
