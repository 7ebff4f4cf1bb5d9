// The active set: each cell is on one straight piece of its response. Twin of kernels/cpu/branches.ts.

// A branch is wrong only if it misstates the rate by this much, beyond what rounding in p explains.
const NEGLIGIBLE_RATE = 2e-7;
const PRESSURE_ROUNDING = 2e-7;

// The gain at the cell's present pressure, and how fast it falls with p.
struct Line {
  gain: f32,
  g: f32,
}

// The least and the most that a cell may gain: it gives up at most half of either fluid in a step.
fn bounds(i: u32) -> vec2f {
  let carried = runs[run].carry * cells[i].change;
  let room = f32(i32(ONE) - cells[i].S) / ONE;
  return vec2f(min(-0.5 * saturation(i) - carried, 0.0), max(0.5 * room - carried, 0.0));
}

fn pieceOf(response: Response, branch: i32, p: f32) -> Line {
  let drag = runs[run].tau / runs[run].k;
  let wetting = branch == WETTING;
  let corner = select(select(response.pDry, response.pWet, wetting), p, branch == SCANNING);
  let g = select(1.0 / (select(response.drySlope, response.wetSlope, wetting) + drag), response.gScan, branch == SCANNING);
  return Line(response.gScan * (response.pScan - corner) + g * (corner - p), g);
}

fn lineOf(i: u32) -> Line {
  let branch = cells[i].branch;
  if (branch == FULL || branch == EMPTY) {
    let limits = bounds(i);
    return Line(select(limits.x, limits.y, branch == FULL), 0.0);
  }
  return pieceOf(responses[i], branch, cells[i].p);
}

// Moves cell i one piece towards the branch that its corrected pressure asks for.
fn repick(i: u32, solved: Line) -> u32 {
  let response = responses[i];
  let branch = cells[i].branch;
  let p = cells[i].p;
  let limits = bounds(i);
  let corner = clamp(p, response.pWet, response.pDry);
  let side = i32(sign(p - corner));
  let lawful = pieceOf(response, side, p);
  let tolerance = NEGLIGIBLE_RATE * runs[run].k + PRESSURE_ROUNDING * abs(corner) * max(lawful.g, solved.g);
  let wanted = select(select(side, EMPTY, lawful.gain < limits.x), FULL, lawful.gain > limits.y);
  let direction = sign(wanted - branch);

  if (direction == 0 || abs(clamp(lawful.gain, limits.x, limits.y) - solved.gain) <= tolerance) {
    // An idle cell pins the pressure, and would let a half freeze only a few cells an iteration.
    let iteration = runs[run].iteration + 1u;
    let releasing = iteration % u32(RELEASE_EVERY) == 0u && iteration <= u32(LAST_RELEASE);
    if (releasing && abs(branch) == DRYING && abs(solved.gain) <= tolerance) { cells[i].branch = SCANNING; }
    return 0u;
  }

  var next = branch + direction;
  if (runs[run].convexOnly == 1u && abs(max(next, branch)) == DRYING) { return WAITING; }
  // A piece that starts beyond the cell's bound is not part of its response.
  let wetSkipped = next == WETTING && response.gScan * (response.pScan - response.pWet) >= limits.y;
  let drySkipped = next == DRYING && response.gScan * (response.pScan - response.pDry) <= limits.x;
  if (wetSkipped || drySkipped) { next += direction; }
  cells[i].branch = next;
  cells[i].p = corner;
  return MOVED;
}
