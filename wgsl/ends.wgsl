// The faces at the two ends: side 0 is the top, and 1 the bottom. Twin of kernels/cpu/ends.ts.

const NEGLIGIBLE_INFLOW = 1e-7;

fn inward(side: u32) -> f32 { return 1.0 - 2.0 * f32(side); }

// The transfer through an end, `back` steps ago.
fn endTransfer(side: u32, back: u32) -> f32 {
  return runs[run].ends[side].transfers[(clock.steps + 3u - back) % 3u];
}

fn setEndTransfer(side: u32, transfer: f32) {
  runs[run].ends[side].transfers[clock.steps % 3u] = transfer;
}

// Kirchhoff's mean, from the cell in hand to an end at `atEnd` and the pressure p.
fn meanMobility(cell: Cell, atEnd: f32, p: f32) -> f32 {
  let outer = mobilityAt(atEnd, cell.driest);
  var above = vec2f(outer, valueAt(IMBIBITION, atEnd));
  var fall = max(above.y - p, 0.0);
  var sum = outer * fall;
  for (var n = 1.0; n <= END_PIECES; n += 1.0) {
    let S = atEnd + (cell.extrapolated - atEnd) * n / END_PIECES;
    let here = vec2f(mobilityAt(S, cell.driest), valueAt(IMBIBITION, S));
    sum += sqrt(above.x) * sqrt(here.x) * abs(here.y - above.y);
    fall += abs(here.y - above.y);
    above = here;
  }
  if (fall > 0.0) { return sum / fall; }
  return outer;
}

// The conductance and the inflow of an end at this pressure.
fn heldAt(side: u32, cell: Cell, pressure: f32, held: bool) -> vec2f {
  let wettest = min(inverseAt(IMBIBITION, pressure), 1.0 - landTrapped(1.0 - cell.driest));
  let atEnd = clamp(cell.extrapolated, wettest, max(inverseAt(DRAINAGE, pressure), wettest));
  let m = meanMobility(cell, atEnd, pressure);
  let total = inward(side) * clock.total;
  let carried = total * select(cell.fraction, fractionAt(atEnd, cell.driest), total > 0.0);
  let falling = inward(side) * clock.gravity * select(cell.mobility, m, held);
  return vec2f(2.0 * m, carried + falling + 2.0 * m * (cell.p - pressure));
}

// The conductance of an end on its present piece, and its flux downwards less the reference.
fn endFace(side: u32, cell: Cell) -> vec2f {
  let end = &runs[run].ends[side];
  let kind = (*end).kind;
  let inflow = (*end).inflow;
  visit(cell.slot);
  var line = vec2f(0.0, inflow);
  if (kind == DRAINS) { line.y = inward(side) * (clock.total * cell.fraction + clock.gravity * cell.mobility); }
  // One loop serves both pressures, so that the compiler meets `heldAt` once.
  var limits = array<vec2f, 2>();
  let drying = inflow < 0.0 && valueAt(IMBIBITION, cell.extrapolated) < (*end).driest;
  for (var n = 0u; (kind == CUT || kind == HELD) && n <= u32(drying); n++) {
    limits[n] = heldAt(side, cell, select((*end).wettest, (*end).driest, n == 1u), kind == HELD);
  }
  (*end).wetConductance = limits[0].x;
  (*end).atWettest = limits[0].y;
  (*end).dryConductance = limits[1].x;
  (*end).atDriest = limits[1].y;
  if ((*end).piece != AS_GIVEN) { line = limits[u32((*end).piece == AT_DRIEST)]; }

  let face = vec2f(line.x, inward(side) * line.y - select(clock.inflow, clock.outflow, side == 1u));
  setEndTransfer(side, clock.carry * endTransfer(side, 1u) + clock.k * mesh.perPore * face.y);
  return face;
}

// Takes the correction to the pressure beside an end, and moves it one piece towards the one that this asks for.
fn repickEnd(side: u32, correction: f32) -> u32 {
  let end = &runs[run].ends[side];
  let piece = (*end).piece;
  let conductance = select(select(0.0, (*end).dryConductance, piece == AT_DRIEST), (*end).wetConductance, piece == AT_WETTEST);
  setEndTransfer(side, endTransfer(side, 0u) + inward(side) * clock.k * mesh.perPore * conductance * correction);
  if ((*end).kind != CUT) { return 0u; }

  let inflow = (*end).inflow;
  let slack = select(-NEGLIGIBLE_INFLOW, NEGLIGIBLE_INFLOW, piece == AS_GIVEN) * abs(inflow);
  var wanted = select(AS_GIVEN, AT_WETTEST, (*end).atWettest + (*end).wetConductance * correction < inflow - slack);
  if (inflow < 0.0 && (*end).atDriest + (*end).dryConductance * correction > inflow + slack) { wanted = AT_DRIEST; }
  (*end).piece = piece + sign(wanted - piece);
  return select(MOVED, 0u, wanted == piece);
}
