// A cell at the start of a step. Its fluid is a fixed-point volume, moved by whole transfers through its faces:
// mass is exact, and no increment is lost.
//
// Nothing here is changed in place. A step reads the last step's volume and the transfers of the two steps
// before it, and writes their other copies. So any lane may work out any cell, as often as it likes.

import package::activeSet::{Cell, evaluateCell};
import package::constants::{FLOWS, MIN_SATURATION, ONE, PRESSURE, TRAPS, VOLUME};
import package::control::control;
import package::fields::{field, setState, setWhole, slot, stateOf, visit, wholeOf};
import package::rockTable::pores;
import super::bindings::{copies, mesh, slotOf};
import super::boundaries::boundaryTransfer;

struct ColumnCell {
  slot: u32,
  // The transfers through its lower face, as they are stored and in whole units.
  below: vec2f,
  whole: vec2i,
  volume: i32,
  state: Cell,
}

// What crossed the face below the cell in hand in the last step and in the one before, less the reference
// flux of its half.
fn transfers() -> vec2f {
  return vec2f(stateOf(copies.transfer), stateOf(copies.transferBefore));
}

// Wraps past ±2, which is harmless: only differences of transfers are used, and those are small.
fn toFixed(transfers: vec2f) -> vec2i {
  let whole = trunc(transfers);
  return (vec2i(whole) << vec2u(30u)) + vec2i(round((transfers - whole) * ONE));
}

// A cell, given the whole transfers through its upper face.
fn cellBelow(cell: u32, above: vec2i) -> ColumnCell {
  visit(slotOf(cell));
  let below = transfers();
  let whole = toFixed(below);
  let moved = above - whole + select(vec2i(), control.own.brought, 2u * cell == mesh.cells);
  let full = round(ONE * pores());
  let volume = wholeOf(copies.lastVolume) + moved.x;
  let S = f32(volume) / full;
  let changes = vec2f(moved) / full;
  var minSaturation = 0.0;
  if (TRAPS) { minSaturation = max(min(stateOf(field(MIN_SATURATION - VOLUME) + copies.lastVolume), S), 0.0); }
  let secondDifference = changes.x - control.step.lastRatio * changes.y;
  let room = f32(i32(full) - volume) / full;
  return ColumnCell(slot, below, whole, volume, evaluateCell(S, room, changes.x, secondDifference, minSaturation, stateOf(field(PRESSURE))));
}

// The whole transfers through the top of the column.
fn throughTop() -> vec2i {
  if (!FLOWS) { return vec2i(); }
  return toFixed(vec2f(boundaryTransfer(0u, 1u), boundaryTransfer(0u, 2u)));
}

fn cellAt(cell: u32) -> ColumnCell {
  slot = slotOf(max(cell, 1u) - 1u);
  var above = toFixed(transfers());
  if (cell == 0u) { above = throughTop(); }
  return cellBelow(cell, above);
}

// Writes this step's copies, for the cell in hand.
fn keep(cell: ColumnCell) {
  setWhole(copies.volume, cell.volume);
  if (TRAPS) { setState(field(MIN_SATURATION - VOLUME) + copies.volume, cell.state.properties.minSaturation); }
}
