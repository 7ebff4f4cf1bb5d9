// The column's use of the active set.

import package::activeSet::{incrementsOf, isReleasing, lineOn, update};
import package::constants::{BRANCH, DRYING, EMPTY, FULL, GREATEST_HEAD, MOVED, OFFSET, PRESSURE, RELEASE_EVERY, RICHARDS, SCANNING};
import package::control::control;
import package::fields::{field, setState, setWhole, wholeOf};
import super::bindings::{mesh, scratchOf};
import super::cell::cellAt;

// A branch is wrong only if it misstates the rate by this much, beyond what rounding in p explains.
const NEGLIGIBLE_RATE = 2e-7;
const PRESSURE_ROUNDING = 2e-7;

// Updates the branch of a cell, whose correction is in OFFSET.
fn updateCell(index: u32) -> u32 {
  let cell = cellAt(index).state;
  let correction = scratchOf(OFFSET);
  let all = incrementsOf(cell);
  let branch = wholeOf(field(BRANCH));
  let line = lineOn(all, branch, cell.p);
  let solved = line.x - line.y * correction;
  let p = cell.p + correction;
  let found = update(all, branch, p, vec2f(solved, line.y), NEGLIGIBLE_RATE * control.step.k, PRESSURE_ROUNDING);
  // The next solve is exact from any pressure, and keeps more digits from a moderate one. A saturated soil's matters.
  let pressed = RICHARDS && abs(p - found.corner) < 2.0 * GREATEST_HEAD * f32(mesh.cells);
  setState(field(PRESSURE), select(p, found.corner, found.outcome == MOVED || branch == EMPTY || (branch == FULL && !pressed)));
  if (found.outcome == MOVED) { setWhole(field(BRANCH), found.next); }
  if (found.outcome == 0u && isReleasing(RELEASE_EVERY) && abs(branch) == DRYING && abs(solved) <= found.tolerance) { setWhole(field(BRANCH), SCANNING); }
  return found.outcome;
}
