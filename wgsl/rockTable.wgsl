// The rock of the cell in hand. WGSL version of kernels/discretisation/rockTable.ts.

import package::constants::{COLUMNS, DRAINAGE, FLOWS, IMBIBITION, INTERVALS, LAYERED, MOBILITY, NON_WETTING_MOBILITY, PARAMETER_COUNT, POTENTIAL, RETURNING, RICHARDS, TABLE_SIZE, TAU_FACTOR, TRAPS, WETTING_MOBILITY};
import package::control::control;
import package::fields::rock;

struct Rock {
  law: u32,
  // Its porosity over the greatest.
  pores: f32,
  trapping: f32,
  // Where h is greatest, and its value there.
  peak: vec2f,
  parameters: array<f32, PARAMETER_COUNT>,
  // For each interval and each column: the value at the first node, and the rise to the next. Φ has its rounding error instead.
  table: array<vec2f, TABLE_SIZE>,
}

@group(0) @binding(1) var<storage, read> rocks: array<Rock>;

fn inHand() -> u32 { return select(0u, rock, LAYERED); }
fn pores() -> f32 { return select(1.0, rocks[inHand()].pores, LAYERED); }
fn mostTrapped() -> f32 { return rocks[inHand()].trapping; }

fn intervalAt(S: f32) -> u32 { return min(u32(S * INTERVALS), u32(INTERVALS) - 1u); }

// A column's value at S, and its slope.
fn tangentAt(column: u32, S: f32) -> vec2f {
  let interval = intervalAt(S);
  let entry = rocks[inHand()].table[COLUMNS * interval + column];
  return vec2f(entry.x + (S * INTERVALS - f32(interval)) * entry.y, INTERVALS * entry.y);
}

fn valueAt(column: u32, S: f32) -> f32 { return tangentAt(column, S).x; }
fn slopeAt(column: u32, S: f32) -> f32 { return tangentAt(column, S).y; }

// The S at which a main curve takes the pressure p.
fn inverseAt(column: u32, p: f32) -> f32 {
  var interval = 0u;
  for (var stride = u32(INTERVALS) / 2u; stride > 0u; stride /= 2u) {
    if (rocks[inHand()].table[COLUMNS * (interval + stride) + column].x >= p) { interval += stride; }
  }
  let entry = rocks[inHand()].table[COLUMNS * interval + column];
  return (f32(interval) + clamp((p - entry.x) / entry.y, 0.0, 1.0)) / INTERVALS;
}

// Land's rule: the S at which a cell has no free non-wetting fluid left is 1 − landTrapped(1 − minSaturation).
fn landTrapped(held: f32) -> f32 {
  let most = mostTrapped();
  return most * held / max(most + (1.0 - most) * held, 1e-30);
}

// Under Richards' equation trapping leaves the flux as it is.
fn trapsFlux() -> bool { return TRAPS && !RICHARDS && mostTrapped() > 0.0; }

fn series(w: f32, n: f32) -> f32 { return w * n / max(w + n, 1e-30); }

// Each pair is a value and its derivative by S. The compiler drops whatever a caller does not read.
struct CellProperties {
  S: f32,
  minSaturation: f32,
  mobility: vec2f,
  mainMobility: f32,
  imbibition: vec2f,
  drainage: vec2f,
  // Φ is the sum of the two, so that its differences keep their digits.
  potential: vec2f,
  // k_w and M k_n. Under Richards' equation h is k_w.
  phases: vec2f,
  fraction: vec2f,
  tau: f32,
}

// The one evaluation of a cell.
fn evaluate(S: f32, minSaturation: f32) -> CellProperties {
  let main = tangentAt(MOBILITY, S);
  let h = max(main.x, 0.0);
  let imbibition = tangentAt(IMBIBITION, S);
  let interval = intervalAt(S);
  let past = S - f32(interval) / INTERVALS;
  let potential = rocks[inHand()].table[COLUMNS * interval + POTENTIAL] - vec2f(0.0, imbibition.y * past * (h - 0.5 * main.y * past));
  var cell = CellProperties(S, minSaturation, vec2f(h, main.y), h, imbibition, tangentAt(DRAINAGE, S), potential, vec2f(h, 0.0), vec2f(), control.tau * valueAt(TAU_FACTOR, S));
  if (RICHARDS || !(TRAPS || FLOWS)) { return cell; }

  let scanning = trapsFlux() && S > minSaturation;
  let w = tangentAt(WETTING_MOBILITY, S);
  var n = tangentAt(NON_WETTING_MOBILITY, select(S, minSaturation, scanning));
  if (scanning) {
    let end = 1.0 - landTrapped(1.0 - minSaturation);
    let span = max(end - minSaturation, 1e-9);
    n = n.x * tangentAt(RETURNING, clamp((end - S) / span, 0.0, 1.0)) * vec2f(1.0, -f32(S < end) / span);
  }
  cell.phases = max(vec2f(w.x, n.x), vec2f());
  let sum = max(cell.phases.x + cell.phases.y, 1e-30);
  let shares = cell.phases / sum;
  cell.fraction = vec2f(shares.x, (shares.y * w.y - shares.x * n.y) / sum);
  if (scanning) { cell.mobility = vec2f(shares.x * cell.phases.y, shares.y * shares.y * w.y + shares.x * shares.x * n.y); }
  return cell;
}
