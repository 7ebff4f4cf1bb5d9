// Linear interpolation in the tables of kernels/discretisation/rockTable.ts, for the rock in hand.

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

// Under Richards' equation trapping leaves the flux as it is.
fn trapsFlux() -> bool {
  return TRAPS && !RICHARDS && rockWord(TRAPPING) > 0.0;
}

// The mobilities of the wetting phase, and of what is free of the other.
fn phasesAt(S: f32, minSaturation: f32) -> vec2f {
  let turned = trapsFlux() && S > minSaturation;
  var other = lookUp(MOBILITIES, NON_WETTING_MOBILITY, select(S, minSaturation, turned));
  if (turned) {
    let end = 1.0 - landTrapped(1.0 - minSaturation);
    other *= lookUp(MOBILITIES, RETURNING, max(end - S, 0.0) / max(end - minSaturation, 1e-30));
  }
  return max(vec2f(lookUp(MOBILITIES, WETTING_MOBILITY, S), other), vec2f());
}

fn mobilityAt(S: f32, minSaturation: f32) -> f32 {
  if (!trapsFlux()) { return max(valueAt(FLUX, S), 0.0); }
  let phases = phasesAt(S, minSaturation);
  return phases.x * phases.y / max(phases.x + phases.y, 1e-30);
}

fn fractionAt(S: f32, minSaturation: f32) -> f32 {
  if (!FLOWS || RICHARDS || clock.total == 0.0) { return 0.0; }
  let phases = phasesAt(S, minSaturation);
  return phases.x / max(phases.x + phases.y, 1e-30);
}

fn trappingSlope(S: f32, minSaturation: f32) -> f32 {
  return (mobilityAt(min(S + 1.0 / INTERVALS, 1.0), minSaturation) - mobilityAt(S, minSaturation)) * INTERVALS;
}
