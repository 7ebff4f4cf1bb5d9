// The dispatches that go cell by cell. WGSL version of kernels/solvers/plane/solver.ts and assembly.ts. Each does nothing unless its
// turn has come, so the host can send round after round without looking.

import package::activeSet::{incrementsOf, isReleasing};
import package::constants::{BRANCH, CAPACITY, CARRIED, CARRIED_CHANGE, CELL_CAPACITY, CHANGE, DOWN, DRYING, EXTRAPOLATED, HIGHEST, INCREMENT, LANES, LEAST_CAPACITY, LOWEST, MIN_SATURATION, PRESSURE, PRESSURE_CHANGE, PSI, PSI_CHANGE, RELEASE_EVERY, RESIDUAL, RICHARDS, RIGHT, SATURATION, SECOND_DIFFERENCE, SLACK, SOLUTION, SOLVED, SOLVING, SUCTION, TRAPS, UNSTORED, WETTING_PHASE};
import package::control::control;
import package::fields::{field, slot, visit, wholeOf};
import package::window::{inward, windowEdge};
import super::bindings::{EXCHANGE, mesh, own, ownPair, porosity, setOwn, setOwnPair, status, system};
import super::boundaries::{lineariseBoundary, presentLine, updateBoundary};
import super::branches::{cellInHand, moderate, placeCell, updateCell};
import super::decide::watchEdges;
import super::faces::{conductances, driveBetween};
import super::level::{Around, facesOf, levelOf, pair, pull, recordOf, setPair, solved, vectorAt};
import super::multigrid::reducedIn;
import super::speed::measureFlow;

fn windowCells() -> u32 { return (control.window.y - control.window.x) * mesh.columns; }

// Takes in hand the n-th cell of the window, and returns its row there and its column.
fn take(n: u32) -> vec2u {
  visit(control.window.x * mesh.columns + n);
  return vec2u(n / mesh.columns, n % mesh.columns);
}

fn liesBeside(side: u32) -> bool { return slot / mesh.columns == windowEdge(side); }

// Begins a step: moves the potentials on to where they are heading, and takes the mobilities and the law's tangents.
@compute @workgroup_size(LANES)
fn linearise(@builtin(global_invocation_id) id: vec3u) {
  control = status.control;
  if (control.phase != SOLVING || control.iteration + control.own.cycle > 0u) { return; }
  for (var n = id.x; n < windowCells(); n += LANES * mesh.groups) {
    _ = take(n);
    setOwn(PRESSURE_CHANGE, control.step.ratio * own(PRESSURE_CHANGE));
    setOwn(PSI_CHANGE, control.step.ratio * (own(PSI_CHANGE) - control.own.datum.y));
    setOwn(PSI, own(PSI) - control.own.datum.x + own(PSI_CHANGE));
    var cell = cellInHand(own(PRESSURE) + own(PRESSURE_CHANGE));
    placeCell(incrementsOf(cell), wholeOf(field(BRANCH)), cell.p);
    moderate();
    cell.p = own(PRESSURE);
    setOwnPair(WETTING_PHASE, cell.properties.phases);
    setOwn(SUCTION, cell.properties.imbibition.x);
    setOwn(EXTRAPOLATED, cell.properties.S);
    for (var side = 0u; side < 2u; side++) {
      if (liesBeside(side)) { lineariseBoundary(side, cell); }
    }
  }
}

// Begins a solve: each cell's balance at the present potentials. A step's first finds the conductances too.
@compute @workgroup_size(LANES)
fn balance(@builtin(global_invocation_id) id: vec3u) {
  control = status.control;
  if (control.phase != SOLVING || control.own.cycle > 0u) { return; }
  let level = levelOf(0u);
  for (var n = id.x; n < windowCells(); n += LANES * mesh.groups) {
    let place = take(n);
    let at = recordOf(level, place.x, place.y);
    var residual = ownPair(CARRIED) + control.step.historyWeight * ownPair(CARRIED_CHANGE) - porosity() * own(INCREMENT) * EXCHANGE;
    var capacity = porosity() * own(CELL_CAPACITY) + LEAST_CAPACITY;
    // The faces above, below, to the left and to the right.
    for (var face = 0u; face < 4u; face++) {
      let vertical = face < 2u;
      let onward = face & 1u;
      let last = select(level.columns, level.rows, vertical) - 1u;
      let kind = select(RIGHT, DOWN, vertical);
      var through = vec2f();
      if (select(place.y, place.x, vertical) != onward * last) {
        let apart = select(1u, mesh.columns, vertical);
        let near = slot - (1u - onward) * apart;
        let gravity = select(0.0, control.gravity, vertical);
        if (control.iteration == 0u) {
          through = conductances(near, near + apart, gravity);
        } else {
          through = pair(kind, at - (1u - onward) * select(1u, level.pitch, vertical));
        }
        residual += inward(onward) * through * driveBetween(near, near + apart, gravity);
      } else if (vertical) {
        let line = control.step.k * presentLine(onward, slot);
        residual += vec2f(line.y, control.step.k * inward(onward) * control.total - line.y);
        capacity += line.x;
      }
      if (onward == 1u && control.iteration == 0u) { setPair(kind, at, through); }
    }
    setPair(RESIDUAL, at, residual);
    setPair(CAPACITY, at, vec2f(capacity, 0.0));
  }
}

// Ends a solve: applies the corrections, and updates the branches. What the solve left of a balance stays unstored.
@compute @workgroup_size(LANES)
fn correct(@builtin(global_invocation_id) id: vec3u) {
  control = status.control;
  if (control.phase != SOLVED) { return; }
  let level = levelOf(0u);
  let releasing = isReleasing(RELEASE_EVERY);
  var outcome = 0u;
  for (var n = id.x; n < windowCells(); n += LANES * mesh.groups) {
    let place = take(n);
    let at = recordOf(level, place.x, place.y);
    var z = system[vectorAt(SOLUTION, at)];
    var unstored = pair(reducedIn(control.own.cycle), at);
    if (((place.x + place.y) & 1u) == 0u) {
      let faces = facesOf(level, at);
      let blacks = Around(
        system[vectorAt(SOLUTION, at - level.pitch)],
        system[vectorAt(SOLUTION, at + level.pitch)],
        system[vectorAt(SOLUTION, at - 1u)],
        system[vectorAt(SOLUTION, at + 1u)],
      );
      z = solved(at, faces, pair(RESIDUAL, at) + pull(faces, blacks));
      unstored = vec2f();
    }
    let rise = z.y - z.x;
    let increment = own(INCREMENT) - own(CELL_CAPACITY) * rise;
    setOwn(PSI, own(PSI) + z.y);
    setOwn(PSI_CHANGE, own(PSI_CHANGE) + z.y);
    setOwn(PRESSURE, own(PRESSURE) + rise);
    setOwn(PRESSURE_CHANGE, own(PRESSURE_CHANGE) + rise);
    setOwn(INCREMENT, increment);
    let idle = releasing && abs(wholeOf(field(BRANCH))) == DRYING && abs(increment) <= SLACK;
    if (idle || own(PRESSURE) < own(LOWEST) || own(PRESSURE) > own(HIGHEST)) { outcome |= updateCell(idle); }
    setOwnPair(UNSTORED, unstored + (porosity() * (increment - own(INCREMENT)) - LEAST_CAPACITY * rise) * EXCHANGE);
    for (var side = 0u; side < 2u; side++) {
      if (liesBeside(side)) { outcome |= updateBoundary(side); }
    }
  }
  if (outcome != 0u) { atomicOr(&status.outcome, outcome); }
}

// Ends a step: moves S on, and measures what the next step's length and window depend on.
@compute @workgroup_size(LANES)
fn commit(@builtin(global_invocation_id) id: vec3u) {
  control = status.control;
  if (control.phase != SOLVED || atomicLoad(&status.outcome) != 0u) { return; }
  var error = 0.0;
  var speeds = vec2f();
  for (var n = id.x; n < windowCells(); n += LANES * mesh.groups) {
    let place = take(n);
    let moved = control.step.historyWeight * own(CHANGE) + own(INCREMENT);
    setOwn(SECOND_DIFFERENCE, moved - control.step.ratio * own(CHANGE));
    setOwn(CHANGE, moved);
    setOwn(SATURATION, own(SATURATION) + moved);
    let carried = ownPair(UNSTORED) * vec2f(1.0, f32(!RICHARDS));
    setOwnPair(CARRIED_CHANGE, carried - ownPair(CARRIED));
    setOwnPair(CARRIED, carried);
    if (TRAPS) { setOwn(MIN_SATURATION, clamp(own(SATURATION), 0.0, own(MIN_SATURATION))); }
    error = max(error, abs(own(SECOND_DIFFERENCE)));
    speeds = max(speeds, measureFlow(levelOf(0u), place.x, place.y));
    watchEdges();
  }
  atomicMax(&status.error, bitcast<u32>(error));
  atomicMax(&status.steadySpeed, bitcast<u32>(speeds.x));
  atomicMax(&status.presentSpeed, bitcast<u32>(speeds.y));
}
