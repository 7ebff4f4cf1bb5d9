// The active set: each cell is on one straight piece of its response. Twin of kernels/solvers/plane/branches.ts.

struct Cell {
  S: f32,
  change: f32,
  extrapolated: f32,
  minSaturation: f32,
  p: f32,
  // Only an end asks for these two.
  mobility: f32,
  fraction: f32,
}

fn cellInHand() -> Cell {
  let S = own(SATURATION);
  let r = clock.ratio;
  let ahead = S + r * own(CHANGE) + CURVING * r * (1.0 + r) / 2.0 * own(BEND);
  return Cell(S, own(CHANGE), clamp(ahead, clamp(0.5 * S, 0.0, 1.0), 1.0), own(MIN_SATURATION), own(PRESSURE), 0.0, 0.0);
}

// The least and the most that a cell may gain: it gives up at most half of either free fluid in a step.
fn bounds(cell: Cell) -> vec2f {
  var full = 1.0;
  if (TRAPS) { full -= max(landTrapped(1.0 - cell.minSaturation) - select(TRAPPING_SLACK, 0.0, RICHARDS), 0.0); }
  let limits = 0.5 * (vec2f(0.0, full) - cell.S) - clock.carry * cell.change;
  return vec2f(min(limits.x, 0.0), max(limits.y, 0.0));
}

// The pressure at which a cell comes to its least or its most gain.
fn pressureFor(response: Response, gain: f32, filling: bool) -> f32 {
  let corners = response.scanningCapacity * (response.pScan - vec2f(response.pWet, response.pDry));
  let relaxation = clock.tau / clock.k;
  if (gain > corners.x || (gain == corners.x && filling)) { return response.pWet - (gain - corners.x) * (response.wetSlope + relaxation); }
  if (gain <= corners.y) { return response.pDry - (gain - corners.y) * (response.drySlope + relaxation); }
  return response.pScan - gain / response.scanningCapacity;
}

// Puts the cell in hand on a branch, at the pressure p.
fn place(response: Response, limits: vec2f, branch: i32, p: f32) {
  var line = pieceOf(response, clamp(branch, WETTING, DRYING), p);
  let slack = SLACK / max(line.g, 1e-20);
  var range = vec2f(response.pWet, response.pDry);
  if (branch == WETTING) { range = vec2f(-FAR, response.pWet + slack); }
  if (branch == DRYING) { range = vec2f(response.pDry - slack, FAR); }
  if (response.pWet == response.pDry && response.wetSlope == response.drySlope) { range = vec2f(-FAR, FAR); }
  if (line.g > 0.0) {
    let bounded = p + (line.gain - limits.yx) / line.g;
    range = vec2f(max(range.x, bounded.x), min(range.y, bounded.y));
  }
  if (abs(branch) == EMPTY) {
    line = Line(select(limits.x, limits.y, branch == FULL), 0.0);
    let edge = pressureFor(response, line.gain, branch == FULL);
    range = select(vec2f(edge, FAR), vec2f(-FAR, edge), branch == FULL);
  }
  setWhole(field(BRANCH), branch);
  setOwn(PRESSURE, p);
  setOwn(GAIN, line.gain);
  setOwn(GIVE, line.g);
  setOwn(LOWEST, range.x);
  setOwn(HIGHEST, range.y);
}

// Moves the cell in hand, whose pressure has left its piece. If that matters it goes one piece at a time.
fn repick(still: bool) -> u32 {
  let cell = cellInHand();
  let response = responseOf(cell);
  let idle = still && response.scanningCapacity == 0.0;
  let limits = bounds(cell);
  let branch = wholeOf(field(BRANCH));
  let corner = clamp(cell.p, response.pWet, response.pDry);
  let side = i32(sign(cell.p - corner));
  let lawful = pieceOf(response, side, cell.p).gain;
  let wanted = select(select(side, EMPTY, lawful < limits.x), FULL, lawful > limits.y);
  let direction = sign(wanted - branch);
  let matters = direction != 0 && abs(clamp(lawful, limits.x, limits.y) - own(GAIN)) > TOLERANCE;
  if (matters && waits(branch, direction)) { return WAITING; }
  if (!matters && !idle && direction != 0 && (clock.iteration >= u32(LAST_RELEASE) || abs(wanted) == EMPTY)) {
    setOwn(GAIN, clamp(lawful, limits.x, limits.y));
    setOwn(LOWEST, FAR);
    return 0u;
  }
  let next = select(select(wanted, nextPiece(response, limits, branch, direction), matters), SCANNING, idle);
  // The next solve starts from a fresh balance, and keeps more digits from a moderate pressure.
  let p = select(cell.p, corner, matters && !(RICHARDS && next == FULL));
  setOwn(PRESSURE_CHANGE, own(PRESSURE_CHANGE) + (p - cell.p));
  place(response, limits, next, p);
  return select(0u, MOVED, matters);
}

// Nothing holds the potential of a phase that the cell in hand has run out of, so it starts at the end of the curve.
fn moderate() {
  let branch = wholeOf(field(BRANCH));
  if (branch != EMPTY && (branch != FULL || RICHARDS)) { return; }
  let edge = select(own(LOWEST), own(HIGHEST), branch == FULL);
  if (branch == FULL) {
    setOwn(PSI, own(PSI) + (edge - own(PRESSURE)));
    setOwn(PSI_CHANGE, own(PSI_CHANGE) - own(PRESSURE_CHANGE));
  }
  setOwn(PRESSURE, edge);
  setOwn(PRESSURE_CHANGE, 0.0);
}
