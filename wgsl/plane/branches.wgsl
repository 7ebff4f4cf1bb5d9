// The plane's use of the active set.

import package::activeSet::{Cell, edgeOf, evaluateCell, FAR, Increments, incrementsOf, leewayOn, lineOn, update};
import package::constants::{BRANCH, CELL_CAPACITY, CHANGE, EMPTY, FULL, HIGHEST, INCREMENT, LOWEST, MIN_SATURATION, MOVED, NEST_AFTER, PRESSURE, PRESSURE_CHANGE, PSI, PSI_CHANGE, RICHARDS, SATURATION, SCANNING, SECOND_DIFFERENCE, SLACK, TOLERANCE, WAITING};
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
  setOwn(PRESSURE_CHANGE, own(PRESSURE_CHANGE) + (moderated - p));
  placeCell(all, next, moderated);
  return found.outcome;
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
