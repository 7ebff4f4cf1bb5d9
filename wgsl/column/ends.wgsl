// The faces at the two ends: side 0 is the top, and 1 the bottom.

// The transfer through an end, `back` steps ago.
fn endTransfer(side: u32, back: u32) -> f32 {
  return runs[run].ends[side].transfers[(clock.steps + 3u - back) % 3u];
}

fn setEndTransfer(side: u32, transfer: f32) {
  runs[run].ends[side].transfers[clock.steps % 3u] = transfer;
}

// The conductance of an end on its present piece, and its flux downwards less the reference.
fn endFace(side: u32, cell: Cell) -> vec2f {
  let end = &runs[run].ends[side];
  let kind = (*end).kind;
  let inflow = (*end).inflow;
  visit(cell.slot);
  var line = vec2f(0.0, givenInflow(side, cell, kind, inflow));
  var limits = limitsOf(side, cell, kind, inflow, vec2f((*end).minPressure, (*end).maxPressure));
  (*end).wetConductance = limits[0].x;
  (*end).atWettest = limits[0].y;
  (*end).dryConductance = limits[1].x;
  (*end).atDriest = limits[1].y;
  if ((*end).piece != AT_GIVEN_FLUX) { line = limits[u32((*end).piece == AT_MAX_PRESSURE)]; }

  let face = vec2f(line.x, inward(side) * line.y - select(clock.inflow, clock.outflow, side == 1u));
  setEndTransfer(side, clock.carry * endTransfer(side, 1u) + clock.k * mesh.perPore * face.y);
  return face;
}

// Takes the correction to the pressure beside an end, and moves it one piece towards the one that this asks for.
fn repickEnd(side: u32, correction: f32) -> u32 {
  let end = &runs[run].ends[side];
  let piece = (*end).piece;
  let conductance = select(select(0.0, (*end).dryConductance, piece == AT_MAX_PRESSURE), (*end).wetConductance, piece == AT_MIN_PRESSURE);
  setEndTransfer(side, endTransfer(side, 0u) + inward(side) * clock.k * mesh.perPore * conductance * correction);
  if ((*end).kind != ATMOSPHERIC) { return 0u; }

  let passed = vec2f((*end).atWettest, (*end).atDriest) + vec2f((*end).wetConductance, (*end).dryConductance) * correction;
  let wanted = wantedPiece(piece, (*end).inflow, passed);
  (*end).piece = piece + sign(wanted - piece);
  return select(MOVED, 0u, wanted == piece);
}
