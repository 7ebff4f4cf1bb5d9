// One lane's part of the solve for the pressure correction x. See kernels/solvers/uniform/pressure.ts:
//   φ C_i x_i + a_(i−1) (x_i − x_(i−1)) + a_i (x_i − x_(i+1)) = φ increment_i − k (F_(i−1) − F_i)

import package::activeSet::{Cell, FAR, incrementsOf, isReleasing, leewayOn, lineOn};
import package::constants::{BRANCH, CELL_CAPACITY, COUPLING, DISTURBED_ABOVE, DISTURBED_BELOW, DRIFT, EMPTY, FLOWS, GREATEST_FACE_RATIO, HIGHEST, IMMOBILE, LANES, LOWEST, MOBILITY_SLOPE, OFFSET, PRESSURE, RELEASE_EVERY, SETTLES, TO_FIRST, TO_NEXT};
import package::control::control;
import package::fields::{field, setState, slot, stateOf, visit, wholeOf};
import package::rockTable::pores;
import super::bindings::{copies, mesh, run, runs, scratchOf, setScratch, slotOf};
import super::boundaries::{boundaryTransfer, lineariseBoundary, updateBoundary};
import super::branches::updateCell;
import super::cell::{cellAt, cellBelow, keep};
import super::network::{absorb, Link, Pivot, recover};

// An edge of the window whose cell gains at more than this rate has been reached by a wave. It is below the
// active set's tolerance, so that what the edge reflects never changes a branch.
const DISTURBANCE = 1.5e-7;

fn chunkCount() -> u32 {
  return ((mesh.cells - 1u) >> mesh.chunkBits) + 1u;
}

fn chunkStart(chunk: u32) -> u32 {
  return min(chunk << mesh.chunkBits, mesh.cells);
}

// Beyond the window, a chunk has none.
fn cellsOf(chunk: u32) -> vec2u {
  let inside = chunk >= control.window.x && chunk < control.window.y;
  return vec2u(chunkStart(chunk), chunkStart(chunk + u32(inside)));
}

// The reference flux of the half that holds a cell. Beyond the window, every face passes just that.
fn referenceFlux(cell: u32) -> f32 {
  return select(control.own.outflow, control.own.inflow, 2u * cell < mesh.cells);
}

// The mean mobility of the face below a cell, and its flux less the reference.
fn faceBetween(index: u32, upper: Cell, lower: Cell) -> vec2f {
  let m = 0.5 * (upper.properties.mobility.x + lower.properties.mobility.x);
  var flux = m * control.gravity;
  if (FLOWS) {
    let f = vec2f(upper.properties.fraction.x, lower.properties.fraction.x);
    let upstream = select(f.y, f.x, control.total > 0.0);
    let mean = 0.5 * (f.x + f.y);
    flux += control.total * min(max(mean, 1.0 - GREATEST_FACE_RATIO * (1.0 - upstream)), GREATEST_FACE_RATIO * upstream);
  }
  return vec2f(m, (flux - referenceFlux(index)) + m * (lower.p - upper.p));
}

// Linearises the chunk's cells, and eliminates all but the first.
fn eliminateChunk(chunk: u32) -> Link {
  let range = cellsOf(chunk);
  var chain = Link(0.0, vec2f(1.0, 0.0), vec2f());
  if (range.x == range.y) { return chain; }
  let k = control.step.k * mesh.perPore;
  let end = chunkStart(control.window.y);
  let before = cellAt(max(range.x, 1u) - 1u);
  var cell = before;
  if (range.x > 0u) { cell = cellBelow(range.x, before.whole); }
  var fluxAbove = select(0.0, faceBetween(range.x - 1u, before.state, cell.state).y, range.x > chunkStart(control.window.x));

  for (var i = range.x; i < range.y; i++) {
    let next = cellBelow(min(i + 1u, end - 1u), cell.whole);
    var face = select(vec2f(), faceBetween(i, cell.state, next.state), i + 1u < end);
    // A boundary's own pressure is not corrected, so its conductance goes to the diagonal.
    var outer = vec2f();
    if (FLOWS && (i == 0u || i + 1u == mesh.cells)) {
      outer = lineariseBoundary(u32(i > 0u), cell);
      if (i == 0u) { fluxAbove = outer.y; } else { face.y = outer.y; }
    }
    fluxAbove += select(0.0, control.own.inflow - control.own.outflow, 2u * i == mesh.cells);

    visit(cell.slot);
    keep(cell);
    let all = incrementsOf(cell.state);
    let branch = wholeOf(field(BRANCH));
    let line = lineOn(all, branch, cell.state.p);
    // A cell at a bound is always updated, which keeps its pressure moderate.
    let leeway = select(leewayOn(all, branch, cell.state.p, line, 0.0), vec2f(FAR, -FAR), abs(branch) == EMPTY);
    let link = Link(k * face.x, vec2f(pores() * line.y + k * outer.x, 0.0), vec2f(pores() * line.x - k * (fluxAbove - face.y), 0.0));
    var pivot = Pivot(0.0, 1.0, 0.0);
    if (i == range.x) { chain = link; } else { pivot = absorb(&chain, link); }
    setState(copies.trial, control.step.historyWeight * cell.below.x + k * face.y);
    setScratch(COUPLING, link.coupling);
    setScratch(OFFSET, pivot.offset);
    setScratch(TO_FIRST, pivot.toFirst);
    setScratch(TO_NEXT, pivot.toNext);
    setScratch(LOWEST, leeway.x);
    setScratch(HIGHEST, leeway.y);
    setScratch(DRIFT, line.x + (control.step.historyWeight - control.step.ratio) * cell.state.change);
    setScratch(CELL_CAPACITY, line.y);
    if (SETTLES) { setScratch(MOBILITY_SLOPE, max(abs(cell.state.properties.mobility.y), abs(next.state.properties.mobility.y))); }
    cell = next;
    fluxAbove = face.y;
  }
  return chain;
}

// |h′ (g + p_x)|/φ at the face below the cell in hand. It dies away as a column comes to rest.
fn waveSpeed(cell: u32, transfer: f32, coupling: f32) -> f32 {
  if (coupling < IMMOBILE * control.step.k) { return 0.0; }
  return abs(scratchOf(MOBILITY_SLOPE) * (transfer - control.step.historyWeight * stateOf(copies.transfer) + control.step.k * mesh.perPore * referenceFlux(cell)) / coupling) * mesh.perPore / pores();
}

// Whether the chunk is at an edge of the window, with fluid passing the face just inside that edge.
fn disturbance(range: vec2u) -> u32 {
  let above = control.window.x > 0u && range.x == chunkStart(control.window.x);
  let below = control.window.y < chunkCount() && range.y == chunkStart(control.window.y);
  if (range.x == range.y || !(above || below)) { return 0u; }
  slot = slotOf(select(range.y - 2u, range.x, above));
  return select(0u, select(DISTURBED_BELOW, DISTURBED_ABOVE, above), abs(stateOf(copies.trial)) > DISTURBANCE * control.step.k * mesh.perPore);
}

// Corrects the chunk's cells, given the corrections at its first cell and at the next chunk's.
fn substituteChunk(chunk: u32, atFirst: f32, beyond: f32) {
  let range = cellsOf(chunk);
  let releasing = isReleasing(RELEASE_EVERY);
  var at = slotOf(range.x) + (range.y - range.x) * LANES;
  var below = beyond;
  var error = 0.0;
  var speed = 0.0;
  var outcome = 0u;
  // A bit for each cell that may have to change its branch. Few do, so they get a loop of their own.
  var doubtful = 0u;
  for (var i = range.y; i > range.x;) {
    i--;
    at -= LANES;
    visit(at);
    let pivot = Pivot(scratchOf(OFFSET), scratchOf(TO_FIRST), scratchOf(TO_NEXT));
    let correction = recover(pivot, atFirst, below);
    // The transfer takes the correction itself: adding it to p would round most of it away.
    let coupling = scratchOf(COUPLING);
    var transfer = stateOf(copies.trial) + coupling * (below - correction);
    if (FLOWS && (i == 0u || i + 1u == mesh.cells)) {
      outcome |= updateBoundary(u32(i > 0u), correction);
      if (i > 0u) { transfer = boundaryTransfer(1u, 0u); }
    }
    setState(copies.trial, transfer);
    below = correction;

    error = max(error, abs(scratchOf(DRIFT) - scratchOf(CELL_CAPACITY) * correction));
    if (SETTLES) { speed = max(speed, waveSpeed(i, transfer, coupling)); }
    let sure = !releasing & (correction >= scratchOf(LOWEST)) & (correction <= scratchOf(HIGHEST));
    setState(field(PRESSURE), stateOf(field(PRESSURE)) + select(0.0, correction, sure));
    if (!sure) {
      setScratch(OFFSET, correction);
      doubtful |= 1u << (i - range.x);
    }
  }

  outcome |= disturbance(range);
  for (; doubtful != 0u; doubtful &= doubtful - 1u) { outcome |= updateCell(range.x + firstTrailingBit(doubtful)); }
  if (outcome != 0u) { atomicOr(&runs[run].outcome, outcome); }
  if (error > 0.0) { atomicMax(&runs[run].error, bitcast<u32>(error)); }
  if (SETTLES && speed > 0.0) { atomicMax(&runs[run].speed, bitcast<u32>(speed)); }
}

// At a pause, applies the last step's transfers, so that the host can copy the fields as they stand.
fn closeChunk(chunk: u32) {
  let range = cellsOf(chunk);
  for (var i = range.x; i < range.y; i++) { keep(cellAt(i)); }
}
