// The face between the cell in hand and a boundary. WGSL version of kernels/discretisation/boundaryFace.ts.

import package::activeSet::Cell;
import package::constants::{AT_GIVEN_FLUX, AT_MAX_PRESSURE, AT_MIN_PRESSURE, ATMOSPHERIC, DIRICHLET, DRAINAGE, FREE_DRAINAGE, IMBIBITION};
import package::control::control;
import package::rockTable::{CellProperties, evaluate, inHand, inverseAt, landTrapped, rocks, series, trapsFlux};
import package::window::inward;

// Relative to the given inflow.
const INFLOW_TOLERANCE = 1e-7;

struct BoundaryFace {
  kind: i32,
  branch: i32,
  inflow: f32,
  // The cell's p, at which each branch has its pair: a conductance and an inflow.
  reference: f32,
  pressures: vec2f,
  atMinPressure: vec2f,
  atGivenFlux: vec2f,
  atMaxPressure: vec2f,
}

fn kirchhoffMean(first: CellProperties, second: CellProperties) -> f32 {
  if (abs(first.S - second.S) < 1e-4) { return 0.5 * (first.mainMobility + second.mainMobility); }
  let fall = first.potential - second.potential;
  return abs(fall.x + fall.y) / max(abs(second.imbibition.x - first.imbibition.x), 1e-30);
}

fn upwindMobility(source: CellProperties, sink: CellProperties) -> f32 {
  let peak = rocks[inHand()].peak;
  let godunov = min(select(peak.y, source.mainMobility, source.S < peak.x), select(peak.y, sink.mainMobility, sink.S > peak.x));
  return select(godunov, min(godunov, series(source.phases.x, sink.phases.y)), trapsFlux());
}

fn dirichletInflow(side: u32, cell: CellProperties, p: f32, pressure: f32, isActive: bool) -> vec2f {
  let imbibed = min(inverseAt(IMBIBITION, pressure), 1.0 - landTrapped(1.0 - cell.minSaturation));
  let outer = evaluate(clamp(cell.S, imbibed, max(inverseAt(DRAINAGE, pressure), imbibed)), cell.minSaturation);
  let fall = abs(cell.imbibition.x - outer.imbibition.x);
  let head = max(outer.imbibition.x - pressure, 0.0);
  var mean = cell.mainMobility;
  if (fall + head > 0.0) { mean = (kirchhoffMean(cell, outer) * fall + outer.mobility.x * head) / (fall + head); }
  if (p > pressure && cell.mobility.x < cell.mainMobility) { mean *= cell.mobility.x / cell.mainMobility; }

  // From here on, every flux points into the column.
  let pull = inward(side) * control.gravity;
  let drive = pull + 2.0 * (p - pressure);
  let falling = clamp(drive, min(pull, 0.0), max(pull, 0.0));
  let upwind = select(upwindMobility(cell, outer), upwindMobility(outer, cell), pull > 0.0);
  let total = inward(side) * control.total;
  let advected = total * select(cell.fraction.x, outer.fraction.x, total > 0.0);
  return vec2f(2.0 * max(select(mean, upwind, drive * (pull - drive) > 0.0), select(0.0, cell.mobility.x, isActive)), mean * (drive - falling) + upwind * falling + advected);
}

fn linearised(given: BoundaryFace, side: u32, cell: Cell) -> BoundaryFace {
  var face = given;
  let draining = inward(side) * (control.total * cell.properties.fraction.x + control.gravity * cell.properties.mobility.x);
  face.reference = cell.p;
  face.atGivenFlux = vec2f(0.0, select(face.inflow, draining, face.kind == FREE_DRAINAGE));
  face.atMaxPressure = vec2f();
  // One loop serves both limits, so that the compiler meets its body once.
  let drying = face.inflow < 0.0 && cell.p < face.pressures.y;
  for (var n = 0u; (face.kind == ATMOSPHERIC || face.kind == DIRICHLET) && n <= u32(drying); n++) {
    let line = dirichletInflow(side, cell.properties, cell.p, select(face.pressures.x, face.pressures.y, n == 1u), face.branch == select(AT_MIN_PRESSURE, AT_MAX_PRESSURE, n == 1u));
    if (n == 0u) { face.atMinPressure = line; } else { face.atMaxPressure = line; }
  }
  return face;
}

// The conductance and the inflow on a branch, once the cell's p is dp from `reference`.
fn inflowOn(face: BoundaryFace, branch: i32, dp: f32) -> vec2f {
  let line = select(select(face.atGivenFlux, face.atMaxPressure, branch == AT_MAX_PRESSURE), face.atMinPressure, branch == AT_MIN_PRESSURE);
  return vec2f(line.x, line.y + line.x * dp);
}

// One branch towards that which the last solve asks for.
fn updatedBranch(face: BoundaryFace, dp: f32) -> i32 {
  if (face.kind != ATMOSPHERIC) { return face.branch; }
  let slack = select(-INFLOW_TOLERANCE, INFLOW_TOLERANCE, face.branch == AT_GIVEN_FLUX) * abs(face.inflow);
  var wanted = select(AT_GIVEN_FLUX, AT_MIN_PRESSURE, inflowOn(face, AT_MIN_PRESSURE, dp).y < face.inflow - slack);
  if (face.inflow < 0.0 && inflowOn(face, AT_MAX_PRESSURE, dp).y > face.inflow + slack) { wanted = AT_MAX_PRESSURE; }
  return face.branch + sign(wanted - face.branch);
}
