// The face between a cell and an end: side 0 is the top, and 1 the bottom. Twin of kernels/solvers/uniform/ends.ts.

const NEGLIGIBLE_INFLOW = 1e-7;

fn inward(side: u32) -> f32 { return 1.0 - 2.0 * f32(side); }

// Kirchhoff's mean, from the cell in hand to an end at `atEnd` and the pressure p.
fn meanMobility(cell: Cell, atEnd: f32, p: f32) -> f32 {
  let outer = mobilityAt(atEnd, cell.minSaturation);
  var above = vec2f(outer, valueAt(IMBIBITION, atEnd));
  var fall = max(above.y - p, 0.0);
  var sum = outer * fall;
  for (var n = 1.0; n <= END_PIECES; n += 1.0) {
    let S = atEnd + (cell.extrapolated - atEnd) * n / END_PIECES;
    let here = vec2f(mobilityAt(S, cell.minSaturation), valueAt(IMBIBITION, S));
    sum += sqrt(above.x) * sqrt(here.x) * abs(here.y - above.y);
    fall += abs(here.y - above.y);
    above = here;
  }
  if (fall > 0.0) { return sum / fall; }
  return outer;
}

// The conductance and the inflow of an end at this pressure.
fn heldAt(side: u32, cell: Cell, pressure: f32, held: bool) -> vec2f {
  let wettest = min(inverseAt(IMBIBITION, pressure), 1.0 - landTrapped(1.0 - cell.minSaturation));
  let atEnd = clamp(cell.extrapolated, wettest, max(inverseAt(DRAINAGE, pressure), wettest));
  let m = meanMobility(cell, atEnd, pressure);
  let total = inward(side) * clock.total;
  let carried = total * select(cell.fraction, fractionAt(atEnd, cell.minSaturation), total > 0.0);
  let falling = inward(side) * clock.gravity * select(cell.mobility, m, held);
  return vec2f(2.0 * m, carried + falling + 2.0 * m * (cell.p - pressure));
}

// What an end lets in while it is not cut.
fn givenInflow(side: u32, cell: Cell, kind: i32, inflow: f32) -> f32 {
  return select(inflow, inward(side) * (clock.total * cell.fraction + clock.gravity * cell.mobility), kind == FREEDRAINAGE);
}

// `heldAt` the wettest and the minSaturation of its pressures. One loop serves both, so that the compiler meets it once.
fn limitsOf(side: u32, cell: Cell, kind: i32, inflow: f32, pressures: vec2f) -> array<vec2f, 2> {
  var limits = array<vec2f, 2>();
  let drying = inflow < 0.0 && cell.p < pressures.y;
  for (var n = 0u; (kind == ATMOSPHERIC || kind == DIRICHLET) && n <= u32(drying); n++) {
    limits[n] = heldAt(side, cell, select(pressures.x, pressures.y, n == 1u), kind == DIRICHLET);
  }
  return limits;
}

// The piece that a cut end asks for, given what it would pass at those two pressures.
fn wantedPiece(piece: i32, inflow: f32, passed: vec2f) -> i32 {
  let slack = select(-NEGLIGIBLE_INFLOW, NEGLIGIBLE_INFLOW, piece == AT_GIVEN_FLUX) * abs(inflow);
  if (inflow < 0.0 && passed.y > inflow + slack) { return AT_MAX_PRESSURE; }
  return select(AT_GIVEN_FLUX, AT_MIN_PRESSURE, passed.x < inflow - slack);
}
