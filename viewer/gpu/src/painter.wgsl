// Each rectangle, cushion, image or strip of a smooth shape is one instance, and four vertices make its corners.

@group(0) @binding(0) var<uniform> target_px: vec4<f32>;
// An image's colours, or the coverages of all smooth shapes with four to a texel. See `texture.rs` for the lines.
@group(1) @binding(0) var texels: texture_2d<f32>;
// The first row has the image's column for each pixel across. The second has the start of its row for each pixel down.
@group(1) @binding(1) var offsets: texture_2d<u32>;

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) color: vec4<f32>,
    @location(1) @interpolate(flat, either) origin: vec2<u32>,
    // A cushion's normal at its first pixel, and what that gains with each further one.
    @location(2) @interpolate(flat, either) surface: vec4<f32>,
    // Where a strip's coverages start, and the length of its rows.
    @location(3) @interpolate(flat, either) mask: vec2<u32>,
}

fn place(index: u32, rect: vec4<u32>, color: vec4<f32>, surface: vec4<f32>, offset: u32) -> Corner {
    let px = vec2<f32>(rect.xy + rect.zw * vec2(index & 1u, index >> 1u));
    let unit = px / target_px.xy;
    let position = vec4(2.0 * unit.x - 1.0, 1.0 - 2.0 * unit.y, 0.0, 1.0);
    return Corner(position, color, rect.xy, surface, vec2(offset, rect.z));
}

fn texel(index: u32) -> vec4<f32> {
    return textureLoad(texels, vec2(index & 4095u, index >> 12u), 0);
}

@vertex
fn corner(@builtin(vertex_index) index: u32, @location(0) rect: vec4<u32>, @location(1) color: vec4<f32>) -> Corner {
    return place(index, rect, color, vec4(0.0), 0u);
}

@vertex
fn cushion_corner(
    @builtin(vertex_index) index: u32,
    @location(0) rect: vec4<u32>,
    @location(1) color: vec4<f32>,
    @location(2) surface: vec4<f32>,
) -> Corner {
    return place(index, rect, color, surface, 0u);
}

@vertex
fn masked_corner(
    @builtin(vertex_index) index: u32,
    @location(0) rect: vec4<u32>,
    @location(1) color: vec4<f32>,
    @location(2) offset: u32,
) -> Corner {
    return place(index, rect, color, vec4(0.0), offset);
}

// The CPU's painter, in the display crate's `cushion.rs`, has the same three constants.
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
    return texel(textureLoad(offsets, vec2(px.x, 0u), 0).x + textureLoad(offsets, vec2(px.y, 1u), 0).x);
}

@fragment
fn cover(corner: Corner) -> @location(0) vec4<f32> {
    let px = vec2<u32>(corner.position.xy) - corner.origin;
    let index = corner.mask.x + px.y * corner.mask.y + px.x;
    return vec4(corner.color.rgb, texel(index >> 2u)[index & 3u]);
}
