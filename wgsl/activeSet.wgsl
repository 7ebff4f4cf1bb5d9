// The active-set method, for a column and for a plane. WGSL version of kernels/discretisation/activeSet.ts.

import package::constants::{CURVATURE_WEIGHT, DRYING, EMPTY, FULL, MOVED, NEST_AFTER, RICHARDS, SCANNING, TRAPPING_SLACK, TRAPS, WAITING, WETTING};
import package::control::control;
import package::law::{Response, Tangents};
import package::laws::respond;
import package::rockTable::{CellProperties, evaluate, landTrapped};

const FAR = 1e30;

// A cell at the start of a step, with its properties at the extrapolated S.
struct Cell {
  S: f32,
  // The non-wetting fluid that is free to leave.
  room: f32,
  change: f32,
  p: f32,
  properties: CellProperties,
}

// `room` is 1 − S, with all its digits.
fn evaluateCell(S: f32, room: f32, change: f32, secondDifference: f32, minSaturation: f32, p: f32) -> Cell {
  let r = control.step.ratio;
  let ahead = S + r * change + CURVATURE_WEIGHT * r * (1.0 + r) / 2.0 * secondDifference;
  var trapped = 0.0;
  if (TRAPS) { trapped = max(landTrapped(1.0 - minSaturation) - select(TRAPPING_SLACK, 0.0, RICHARDS), 0.0); }
  return Cell(S, room - trapped, change, p, evaluate(clamp(ahead, clamp(0.5 * S, 0.0, 1.0), 1.0), minSaturation));
}

// A cell's increment as a function of p: its law's response, within the least and the most that it may gain.
struct Increments {
  law: Response,
  relaxation: f32,
  bounds: vec2f,
}

fn incrementsOf(cell: Cell) -> Increments {
  let at = cell.properties;
  let history = control.step.historyWeight * cell.change;
  let base = cell.S + history;
  let curves = vec2f(at.imbibition.x, at.drainage.x) + vec2f(at.imbibition.y, at.drainage.y) * (base - at.S);
  let relaxation = at.tau / control.step.k;
  let law = respond(Tangents(clamp(cell.S, 0.0, 1.0), base, at.S, curves.x, max(curves.y, curves.x), -at.imbibition.y, -at.drainage.y, relaxation));
  // A saturated cell passes water on, and would gather the rounding in that for ever.
  let overfull = select(0.0, min(cell.room, 0.0), RICHARDS);
  return Increments(law, relaxation, vec2f(min(-0.5 * cell.S - history, overfull), max(0.5 * cell.room - history, overfull)));
}

// The increment on a branch at the pressure p, and its capacity.
fn lineOn(all: Increments, branch: i32, p: f32) -> vec2f {
  if (abs(branch) == EMPTY) { return vec2f(select(all.bounds.x, all.bounds.y, branch == FULL), 0.0); }
  let law = all.law;
  let wetting = branch == WETTING;
  let corner = select(select(law.pDry, law.pWet, wetting), p, branch == SCANNING);
  let capacity = select(1.0 / (select(law.drySlope, law.wetSlope, wetting) + all.relaxation), law.scanningCapacity, branch == SCANNING);
  return vec2f(law.scanningCapacity * (law.pScan - corner) + capacity * (corner - p), capacity);
}

// The increments at the two corners.
fn atCorners(law: Response) -> vec2f { return law.scanningCapacity * (law.pScan - vec2f(law.pWet, law.pDry)); }

// The corrections to p within which one of the three inner branches, with this `line`, is the right one.
fn leewayOn(all: Increments, branch: i32, p: f32, line: vec2f, slack: f32) -> vec2f {
  let law = all.law;
  let corners = vec2f(law.pWet, law.pDry) - p;
  let past = slack * (vec2f(law.wetSlope, law.drySlope) + all.relaxation);
  var leeway = corners + vec2f(-past.x, past.y);
  if (branch == WETTING) { leeway = vec2f(-FAR, corners.x + past.x); }
  if (branch == DRYING) { leeway = vec2f(corners.y - past.y, FAR); }
  if (line.y <= 0.0) { return leeway; }
  if (law.pWet == law.pDry && law.wetSlope == law.drySlope) { leeway = vec2f(-FAR, FAR); }
  let bounded = (line.x - all.bounds.yx) / line.y;
  return vec2f(max(leeway.x, bounded.x), min(leeway.y, bounded.y));
}

// The pressure at which the law reaches the bound `FULL` or `EMPTY`.
fn edgeOf(all: Increments, branch: i32) -> f32 {
  let law = all.law;
  let increment = lineOn(all, branch, 0.0).x;
  let corners = atCorners(law);
  if (increment > corners.x || (increment == corners.x && branch == FULL)) { return law.pWet - (increment - corners.x) * (law.wetSlope + all.relaxation); }
  if (increment <= corners.y) { return law.pDry - (increment - corners.y) * (law.drySlope + all.relaxation); }
  return law.pScan - increment / law.scanningCapacity;
}

fn isReleasing(every: f32) -> bool {
  let solves = control.iteration + 1u;
  return solves % u32(every) == 0u && solves <= u32(NEST_AFTER);
}

struct Update {
  // MOVED, WAITING or 0, and the branch to move to.
  outcome: u32,
  next: i32,
  // The branch and the increment that the law gives, and the corner nearest to the pressure.
  wanted: i32,
  lawful: f32,
  corner: f32,
  // An error in the increment that does not matter.
  tolerance: f32,
}

// What to do with a cell that a solve has left on `branch`, with the pressure p and this increment and capacity.
fn update(all: Increments, branch: i32, p: f32, solved: vec2f, tolerance: f32, rounding: f32) -> Update {
  let corner = clamp(p, all.law.pWet, all.law.pDry);
  let side = i32(sign(p - corner));
  let line = lineOn(all, side, p);
  let wanted = select(select(side, EMPTY, line.x < all.bounds.x), FULL, line.x > all.bounds.y);
  let direction = sign(wanted - branch);
  var found = Update(0u, branch + direction, wanted, clamp(line.x, all.bounds.x, all.bounds.y), corner, tolerance + rounding * abs(corner) * max(line.y, solved.y));
  if (direction == 0 || abs(found.lawful - solved.x) <= found.tolerance) { return found; }
  found.outcome = select(MOVED, WAITING, control.convexOnly == 1u && abs(max(found.next, branch)) == DRYING);
  // A branch that starts beyond the cell's bound is not part of its response.
  let corners = atCorners(all.law);
  if ((found.next == WETTING && corners.x >= all.bounds.y) || (found.next == DRYING && corners.y <= all.bounds.x)) { found.next += direction; }
  return found;
}
