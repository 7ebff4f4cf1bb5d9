// The faces along the top and the bottom of the window. Twin of kernels/solvers/plane/ends.ts.

// The row beside a side of the window.
fn rowBeside(side: u32) -> u32 { return select(clock.firstRow, clock.endRow - 1u, side == 1u); }
fn isEdge(side: u32) -> bool { return rowBeside(side) != side * (mesh.rows - 1u); }
fn endBeside(side: u32, cell: u32) -> u32 { return side * mesh.columns + cell % mesh.columns; }

// Takes the mobilities of the cell in hand.
fn lineariseEnd(side: u32, given: Cell) {
  let end = &borders.ends[endBeside(side, slot)];
  var cell = given;
  cell.mobility = mobilityAt(cell.extrapolated, cell.minSaturation);
  cell.fraction = fractionAt(cell.extrapolated, cell.minSaturation);
  let limits = limitsOf(side, cell, (*end).kind, (*end).inflow, (*end).pressures);
  let inflow = select(givenInflow(side, cell, (*end).kind, (*end).inflow), (*end).quietInflow, isEdge(side));
  (*end).lines = array(limits[0], vec2f(0.0, inflow), limits[1]);
  (*end).reference = cell.p;
}

// The conductance and the inflow of the face beside a cell, on one of its pieces.
fn endLine(side: u32, cell: u32, piece: i32) -> vec2f {
  let end = &borders.ends[endBeside(side, cell)];
  let line = (*end).lines[piece + 1];
  return vec2f(line.x, line.y + line.x * (inCell(PRESSURE, cell) - (*end).reference));
}

fn presentLine(side: u32, cell: u32) -> vec2f { return endLine(side, cell, borders.ends[endBeside(side, cell)].piece); }

// Moves the face beside the cell in hand one piece towards the one that its pressure asks for.
fn repickEnd(side: u32) -> u32 {
  let end = &borders.ends[endBeside(side, slot)];
  if ((*end).kind != ATMOSPHERIC || isEdge(side)) { return 0u; }
  let before = presentLine(side, slot).y;
  let passed = vec2f(endLine(side, slot, AT_MIN_PRESSURE).y, endLine(side, slot, AT_MAX_PRESSURE).y);
  (*end).piece += sign(wantedPiece((*end).piece, (*end).inflow, passed) - (*end).piece);
  let more = clock.k * (presentLine(side, slot).y - before);
  setOwnPair(UNSTORED, ownPair(UNSTORED) + more * EXCHANGE);
  return select(0u, MOVED, abs(more) > TOLERANCE);
}
