// The plane's use of the active set.

import package::activeSet::{Cell, edgeOf, evaluateCell, FAR, Increments, incrementsOf, leewayOn, lineOn, update};
import package::constants::{BRANCH, CELL_CAPACITY, CHANGE, EMPTY, FULL, HIGHEST, INCREMENT, LAST_PRESSURE, LAST_PSI, LOWEST, MIN_SATURATION, MOVED, NEST_AFTER, PRESSURE, PSI, RICHARDS, SATURATION, SCANNING, SECOND_DIFFERENCE, SLACK, TOLERANCE, WAITING, WETTING};
import package::control::control;
import package::fields::{field, setWhole, wholeOf};
import super::bindings::{own, setOwn};

fn cellInHand(p: f32) -> Cell {
  return evaluateCell(own(SATURATION), 1.0 - own(SATURATION), own(CHANGE), own(SECOND_DIFFERENCE), own(MIN_SATURATION), p);
}

// Puts the cell in hand on a branch, at the pressure p.
fn placeCell(all: Increments, branch: i32, p: f32) {
  let line = lineOn(all, branch, p);
  var range = p + leewayOn(all, branch, p, line, SLACK);
  if (abs(branch) == EMPTY) {
    let edge = edgeOf(all, branch);
    range = select(vec2f(edge, FAR), vec2f(-FAR, edge), branch == FULL);
  }
  setWhole(field(BRANCH), branch);
  setOwn(PRESSURE, p);
  setOwn(INCREMENT, line.x);
  setOwn(CELL_CAPACITY, line.y);
  setOwn(LOWEST, range.x);
  setOwn(HIGHEST, range.y);
}

// The branch that an extrapolated pressure suggests: the next one, if it has left this.
fn predicted(all: Increments, branch: i32, p: f32) -> i32 {
  let law = all.law;
  if (abs(branch) == EMPTY || (law.pWet == law.pDry && law.wetSlope == law.drySlope)) { return branch; }
  let past = SLACK * (vec2f(law.wetSlope, law.drySlope) + all.relaxation);
  if (branch == SCANNING) { return i32(p > law.pDry + past.y) - i32(p < law.pWet - past.x); }
  return select(branch, SCANNING, select((p < law.pDry - past.y), (p > law.pWet + past.x), branch == WETTING));
}

// Updates the cell in hand, whose pressure has left its branch, or which is `idle` and to be released.
fn updateCell(idle: bool) -> u32 {
  let p = own(PRESSURE);
  let all = incrementsOf(cellInHand(p));
  let branch = wholeOf(field(BRANCH));
  let found = update(all, branch, p, vec2f(own(INCREMENT), own(CELL_CAPACITY)), TOLERANCE, 0.0);
  if (found.outcome == WAITING) { return WAITING; }
  let moved = found.outcome == MOVED;
  if (!moved && !idle && found.wanted != branch && (control.iteration >= u32(NEST_AFTER) || abs(found.wanted) == EMPTY)) {
    setOwn(INCREMENT, found.lawful);
    setOwn(LOWEST, FAR);
    return 0u;
  }
  let next = select(select(found.wanted, found.next, moved), SCANNING, idle);
  // The next solve starts from a fresh balance, and keeps more digits from a moderate pressure.
  let moderated = select(p, found.corner, moved && !(RICHARDS && next == FULL));
  let solved = own(INCREMENT);
  placeCell(all, next, moderated);
  if (!moved && next != branch && next != SCANNING) { setOwn(INCREMENT, clamp(solved, all.bounds.x, all.bounds.y)); }
  return found.outcome;
}

// Nothing holds the potential of a phase that the cell in hand has run out of, so it starts at the end of the curve.
fn moderate() {
  let branch = wholeOf(field(BRANCH));
  if (branch != EMPTY && (branch != FULL || RICHARDS)) { return; }
  let edge = select(own(LOWEST), own(HIGHEST), branch == FULL);
  if (branch == FULL) {
    setOwn(PSI, own(PSI) + (edge - own(PRESSURE)));
    setOwn(LAST_PSI, own(LAST_PSI) + (edge - own(LAST_PRESSURE)));
  }
  setOwn(PRESSURE, edge);
  setOwn(LAST_PRESSURE, edge);
}
