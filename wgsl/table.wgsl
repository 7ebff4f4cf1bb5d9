// Linear interpolation in the table of kernels/run/table.ts. An entry is a value and its rise.

fn intervalAt(S: f32) -> u32 {
  return min(u32(S * INTERVALS), u32(INTERVALS) - 1u);
}

fn entry(column: u32, interval: u32) -> vec2f {
  return table[3u * interval + column / 2u];
}

// The straight piece that holds `near`, read off at S.
fn tangentAt(column: u32, near: f32, S: f32) -> f32 {
  let interval = intervalAt(near);
  let piece = entry(column, interval);
  return piece.x + (S * INTERVALS - f32(interval)) * piece.y;
}

fn valueAt(column: u32, S: f32) -> f32 {
  return tangentAt(column, S, S);
}

fn slopeAt(column: u32, S: f32) -> f32 {
  return entry(column, intervalAt(S)).y * INTERVALS;
}

// The S at which a curve takes the pressure p.
fn inverseAt(column: u32, p: f32) -> f32 {
  var interval = 0u;
  for (var stride = u32(INTERVALS) / 2u; stride > 0u; stride /= 2u) {
    if (entry(column, interval + stride).x >= p) { interval += stride; }
  }
  let piece = entry(column, interval);
  return (f32(interval) + clamp((p - piece.x) / piece.y, 0.0, 1.0)) / INTERVALS;
}
