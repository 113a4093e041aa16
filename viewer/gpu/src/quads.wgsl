// One instance for each rectangle; four vertices make its corners.

@group(0) @binding(0) var<uniform> target_px: vec4<f32>;

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat, either) color: vec4<f32>,
}

@vertex
fn corner(@builtin(vertex_index) index: u32, @location(0) rect: vec4<u32>, @location(1) color: vec4<f32>) -> Corner {
    let px = vec2<f32>(rect.xy + rect.zw * vec2(index & 1u, index >> 1u));
    let unit = px / target_px.xy;
    return Corner(vec4(2.0 * unit.x - 1.0, 1.0 - 2.0 * unit.y, 0.0, 1.0), color);
}

@fragment
fn fill(corner: Corner) -> @location(0) vec4<f32> {
    return corner.color;
}
