// The active set: each cell is on one straight piece of its response. Twin of kernels/solvers/uniform/branches.ts.

// A branch is wrong only if it misstates the rate by this much, beyond what rounding in p explains.
const NEGLIGIBLE_RATE = 2e-7;
const PRESSURE_ROUNDING = 2e-7;

// The least and the most that a cell may gain: it gives up at most half of either free fluid in a step.
fn bounds(cell: Cell) -> vec2f {
  let carried = clock.carry * cell.change;
  // A saturated cell passes water on, and would gather the rounding in that for ever.
  let overfull = select(0.0, min(cell.room, 0.0), RICHARDS);
  return vec2f(min(-0.5 * cell.S - carried, overfull), max(0.5 * cell.room - carried, overfull));
}

fn lineOf(cell: Cell, response: Response, branch: i32) -> Line {
  if (abs(branch) == EMPTY) {
    let limits = bounds(cell);
    return Line(select(limits.x, limits.y, branch == FULL), 0.0);
  }
  return pieceOf(response, branch, cell.p);
}

// The corrections to p within which the branch is sure to stay the right one.
fn leewayOf(cell: Cell, response: Response, branch: i32, line: Line) -> vec2f {
  if (abs(branch) == EMPTY) { return vec2f(FAR, -FAR); }
  let corners = vec2f(response.pWet, response.pDry) - cell.p;
  var leeway = select(select(corners, vec2f(-FAR, corners.x), branch == WETTING), vec2f(corners.y, FAR), branch == DRYING);
  if (line.g > 0.0) {
    let bounded = (line.gain - bounds(cell).yx) / line.g;
    leeway = vec2f(max(leeway.x, bounded.x), min(leeway.y, bounded.y));
  }
  return leeway;
}

// An idle cell pins the pressure, and would let a half freeze only a few cells an iteration.
fn isReleasing() -> bool {
  let iteration = clock.iteration + 1u;
  return iteration % u32(RELEASE_EVERY) == 0u && iteration <= u32(LAST_RELEASE);
}

// Moves a cell one piece towards the branch that its corrected pressure asks for. Its correction is in OFFSET.
fn repick(index: u32) -> u32 {
  let cell = cellAt(index);
  let correction = scratchOf(OFFSET);
  let response = responseOf(cell);
  let branch = wholeOf(field(BRANCH));
  let line = lineOf(cell, response, branch);
  let solved = line.gain - line.g * correction;
  let p = cell.p + correction;
  let limits = bounds(cell);
  let corner = clamp(p, response.pWet, response.pDry);
  let side = i32(sign(p - corner));
  let lawful = pieceOf(response, side, p);
  let tolerance = NEGLIGIBLE_RATE * clock.k + PRESSURE_ROUNDING * abs(corner) * max(lawful.g, line.g);
  let wanted = select(select(side, EMPTY, lawful.gain < limits.x), FULL, lawful.gain > limits.y);
  let direction = sign(wanted - branch);
  // The next solve is exact from any pressure, and keeps more digits from a moderate one. A saturated soil's matters.
  let pressed = RICHARDS && abs(p - corner) < 2.0 * GREATEST_HEAD * f32(mesh.cells);
  setState(field(PRESSURE), select(p, corner, branch == EMPTY || (branch == FULL && !pressed)));
  if (direction == 0 || abs(clamp(lawful.gain, limits.x, limits.y) - solved) <= tolerance) {
    if (isReleasing() && abs(branch) == DRYING && abs(solved) <= tolerance) { setWhole(field(BRANCH), SCANNING); }
    return 0u;
  }

  if (waits(branch, direction)) { return WAITING; }
  setWhole(field(BRANCH), nextPiece(response, limits, branch, direction));
  setState(field(PRESSURE), corner);
  return MOVED;
}
