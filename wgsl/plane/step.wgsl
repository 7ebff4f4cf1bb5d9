// The stages that go cell by cell, each lane from its `first`. WGSL version of kernels/solvers/plane/solver.ts and assembly.ts.

import package::activeSet::{incrementsOf, isReleasing};
import package::constants::{BRANCH, CELL_CAPACITY, CHANGE, DRYING, EXTRAPOLATED, HIGHEST, INCREMENT, LANES, LAST_PRESSURE, LAST_PSI, LEAST_CAPACITY, LOWEST, MIN_SATURATION, MOVED, PRESSURE, PSI, RELEASE_EVERY, RESIDUAL, SATURATION, SECOND_DIFFERENCE, SLACK, SOLUTION, TOLERANCE, TRAPS, UPWINDING};
import package::control::control;
import package::fields::{field, slot, state, visit, wholeOf};
import package::window::{inward, windowEdge};
import super::bindings::{board, carried, carry, EXCHANGE, mesh, own, porosity, setOwn};
import super::boundaries::{lineariseBoundary, presentLine, updateBoundary};
import super::branches::{cellInHand, moderate, placeCell, predicted, updateCell};
import super::decide::watchEdges;
import super::faces::{driveBetween, upwindWeightOf, viewOf, weighted};
import super::level::{Around, eliminated, facesOf, inVector, levelOf, pair, recordOf, setFaces, setPair, vectors};
import super::multigrid::reducedIn;
import super::speed::{isMeasuring, measureFlow};

fn windowCells() -> u32 { return (control.window.y - control.window.x) * mesh.columns; }

// Takes in hand the n-th cell of the window, and returns its row there and its column.
fn take(n: u32) -> vec2u {
  visit(control.window.x * mesh.columns + n);
  return vec2u(n / mesh.columns, n % mesh.columns);
}

fn liesBeside(side: u32) -> bool { return slot / mesh.columns == windowEdge(side); }

// Begins a step: extrapolates the potentials, and puts each cell on the branch that they suggest.
fn linearise(first: u32) {
  for (var n = first; n < windowCells(); n += LANES * mesh.groups) {
    _ = take(n);
    let now = vec2f(own(PRESSURE), own(PSI) - control.own.datum.x);
    // In a first step the potentials jump, which is no trend.
    let ahead = now + select(0.0, control.step.ratio, control.step.lastRatio > 0.0) * (now - vec2f(own(LAST_PRESSURE), own(LAST_PSI) - control.own.datum.y));
    setOwn(LAST_PRESSURE, now.x);
    setOwn(LAST_PSI, now.y);
    setOwn(PSI, ahead.y);
    var cell = cellInHand(ahead.x);
    let all = incrementsOf(cell);
    placeCell(all, predicted(all, wholeOf(field(BRANCH)), cell.p), cell.p);
    moderate();
    cell.p = own(PRESSURE);
    setOwn(EXTRAPOLATED, cell.properties.S);
    for (var side = 0u; side < 2u; side++) {
      if (liesBeside(side)) { lineariseBoundary(side, cell); }
    }
  }
}

// Begins a solve: each cell's balance at the present potentials. A step's first fixes the upwinding, and with it the conductances.
fn balance(first: u32) {
  let level = levelOf(0u);
  for (var n = first; n < windowCells(); n += LANES * mesh.groups) {
    let place = take(n);
    let cell = slot;
    let view = viewOf(cell);
    var residual = carried(1u) + control.step.historyWeight * (carried(1u) - carried(2u)) - porosity() * own(INCREMENT) * EXCHANGE;
    var capacity = porosity() * own(CELL_CAPACITY) + LEAST_CAPACITY;
    // Of the lower face and of the right one.
    var upwindWeights = vec2f();
    var conductances = mat2x2f();
    // The faces above, below, to the left and to the right.
    for (var face = 0u; face < 4u; face++) {
      let axis = face / 2u;
      let onward = face & 1u;
      if (place[axis] != onward * (vec2u(level.rows, level.columns)[axis] - 1u)) {
        let apart = vec2u(mesh.columns, 1u)[axis];
        let upper = cell - (1u - onward) * apart;
        var near = viewOf(upper + onward * apart);
        var far = view;
        if (onward == 1u) {
          far = near;
          near = view;
        }
        let gravity = vec2f(control.gravity, 0.0)[axis];
        let drive = driveBetween(upper, upper + apart, gravity);
        var upwindWeight = unpack2x16snorm(state[field(UPWINDING) + upper])[axis];
        if (control.iteration == 0u) { upwindWeight = upwindWeightOf(near, far, drive, gravity); }
        let through = control.step.k * weighted(near, far, upwindWeight);
        residual += inward(onward) * through * drive;
        upwindWeights[axis] = upwindWeight;
        conductances[axis] = f32(onward) * through;
      } else if (axis == 0u) {
        let line = control.step.k * presentLine(onward, cell);
        residual += vec2f(line.y, control.step.k * inward(onward) * control.total - line.y);
        capacity += line.x;
      }
    }
    let at = recordOf(level, place.x, place.y);
    setPair(RESIDUAL, at, residual);
    vectors[at] = capacity;
    if (control.iteration > 0u) { continue; }
    state[field(UPWINDING) + cell] = pack2x16snorm(upwindWeights);
    setFaces(at, conductances[0], conductances[1]);
  }
}

// Ends a solve: applies the corrections, and updates the branches. What the solve left of a balance is carried.
fn correct(first: u32) {
  let level = levelOf(0u);
  let releasing = isReleasing(RELEASE_EVERY);
  var outcome = 0u;
  for (var n = first; n < windowCells(); n += LANES * mesh.groups) {
    let place = take(n);
    let at = recordOf(level, place.x, place.y);
    var z = inVector(SOLUTION, at);
    var left = inVector(reducedIn(control.own.cycle), at);
    if (((place.x + place.y) & 1u) == 0u) {
      let faces = facesOf(level, at);
      let blacks = Around(inVector(SOLUTION, at - level.pitch), inVector(SOLUTION, at + level.pitch), inVector(SOLUTION, at - 1u), inVector(SOLUTION, at + 1u));
      z = eliminated(at, faces, pair(RESIDUAL, at), blacks);
      left = vec2f();
    }
    let rise = z.y - z.x;
    let increment = own(INCREMENT) - own(CELL_CAPACITY) * rise;
    setOwn(PSI, own(PSI) + z.y);
    setOwn(PRESSURE, own(PRESSURE) + rise);
    setOwn(INCREMENT, increment);
    let idle = releasing && abs(wholeOf(field(BRANCH))) == DRYING && abs(increment) <= SLACK;
    if (idle || own(PRESSURE) < own(LOWEST) || own(PRESSURE) > own(HIGHEST)) { outcome |= updateCell(idle); }
    var unstored = porosity() * (increment - own(INCREMENT)) - LEAST_CAPACITY * rise;
    for (var side = 0u; side < 2u; side++) {
      if (!liesBeside(side)) { continue; }
      let more = updateBoundary(side);
      unstored += more;
      if (abs(more) > TOLERANCE) { outcome |= MOVED; }
    }
    carry(left + unstored * EXCHANGE);
  }
  if (outcome != 0u) { atomicOr(&board.status.outcome, outcome); }
}

// Ends a step: moves S on, and measures what the next step's length and window depend on.
fn commit(first: u32) {
  var error = 0.0;
  var speeds = vec2f();
  for (var n = first; n < windowCells(); n += LANES * mesh.groups) {
    let place = take(n);
    let moved = control.step.historyWeight * own(CHANGE) + own(INCREMENT);
    setOwn(SECOND_DIFFERENCE, moved - control.step.ratio * own(CHANGE));
    setOwn(CHANGE, moved);
    setOwn(SATURATION, own(SATURATION) + moved);
    if (TRAPS) { setOwn(MIN_SATURATION, clamp(own(SATURATION), 0.0, own(MIN_SATURATION))); }
    error = max(error, abs(own(SECOND_DIFFERENCE)));
    if (isMeasuring()) { speeds = max(speeds, measureFlow(levelOf(0u), place.x, place.y)); }
    watchEdges();
  }
  atomicMax(&board.status.error, bitcast<u32>(error));
  atomicMax(&board.status.steadySpeed, bitcast<u32>(speeds.x));
  atomicMax(&board.status.presentSpeed, bitcast<u32>(speeds.y));
}
