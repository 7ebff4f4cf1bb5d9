// Linear interpolation in the tables of kernels/run/table.ts, for the rock in hand.

fn intervalAt(S: f32) -> u32 {
  return min(u32(S * INTERVALS), u32(INTERVALS) - 1u);
}

// A value and its rise. `table` is CURVES or MOBILITIES.
fn entry(table: u32, column: u32, interval: u32) -> vec2f {
  let at = ROW * (u32(rockWord(table)) + interval) + column;
  return vec2f(tables[at], tables[at + 1u]);
}

fn lookUp(table: u32, column: u32, S: f32) -> f32 {
  let interval = intervalAt(S);
  let piece = entry(table, column, interval);
  return piece.x + (S * INTERVALS - f32(interval)) * piece.y;
}

fn valueAt(column: u32, S: f32) -> f32 {
  return lookUp(CURVES, column, S);
}

fn slopeAt(column: u32, S: f32) -> f32 {
  return entry(CURVES, column, intervalAt(S)).y * INTERVALS;
}

// The S at which a curve takes the pressure p.
fn inverseAt(column: u32, p: f32) -> f32 {
  var interval = 0u;
  for (var stride = u32(INTERVALS) / 2u; stride > 0u; stride /= 2u) {
    if (entry(CURVES, column, interval + stride).x >= p) { interval += stride; }
  }
  let piece = entry(CURVES, column, interval);
  return (f32(interval) + clamp((p - piece.x) / piece.y, 0.0, 1.0)) / INTERVALS;
}

fn landTrapped(held: f32) -> f32 {
  let most = rockWord(TRAPPING);
  return most * held / max(most + (1.0 - most) * held, 1e-30);
}

fn trappingFlux(S: f32, driest: f32) -> f32 {
  let wetting = lookUp(MOBILITIES, WETTING_MOBILITY, S);
  var other = lookUp(MOBILITIES, NON_WETTING_MOBILITY, min(S, driest));
  if (S > driest) {
    let end = 1.0 - landTrapped(1.0 - driest);
    other *= lookUp(MOBILITIES, RETURNING, max(end - S, 0.0) / max(end - driest, 1e-30));
  }
  return max(wetting * other / max(wetting + other, 1e-30), 0.0);
}

fn trappingSlope(S: f32, driest: f32) -> f32 {
  return (trappingFlux(min(S + 1.0 / INTERVALS, 1.0), driest) - trappingFlux(S, driest)) * INTERVALS;
}
