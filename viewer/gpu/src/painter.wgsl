// One instance for each rectangle or image; four vertices make its corners.

@group(0) @binding(0) var<uniform> target_px: vec4<f32>;
// An image's colours, in lines of any length.
@group(1) @binding(0) var colors: texture_2d<f32>;
// For each pixel across, its column; below that, for each pixel down, where its row starts among the colours.
@group(1) @binding(1) var places: texture_2d<u32>;

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) color: vec4<f32>,
    @location(1) @interpolate(flat, either) origin: vec2<u32>,
}

@vertex
fn corner(@builtin(vertex_index) index: u32, @location(0) rect: vec4<u32>, @location(1) color: vec4<f32>) -> Corner {
    let px = vec2<f32>(rect.xy + rect.zw * vec2(index & 1u, index >> 1u));
    let unit = px / target_px.xy;
    return Corner(vec4(2.0 * unit.x - 1.0, 1.0 - 2.0 * unit.y, 0.0, 1.0), color, rect.xy);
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
