// Between two steps: chooses the next one's length, and widens the window. WGSL version of kernels/solvers/plane/window.ts.

import package::constants::{BRANCH, CROSS_FLOW, DISTURBANCE, FLUX_ACROSS, LANES, LAST_PRESSURE, LAST_PSI, MARGIN, PAUSED, PRESSURE, PSI, SATURATION};
import package::control::control;
import package::fields::{field, slot, state};
import package::stepControl::acceptStep;
import package::window::{inward, widened, windowEdge};
import super::bindings::{board, inCell, mesh, own, setOwn, sumOverLanes};
import super::boundaries::{hasRowsBeyond, presentLine};
import super::speed::isMeasuring;

// Notes whether the cell in hand shows a wave near an edge of the window.
fn watchEdges() {
  let row = i32(slot / mesh.columns);
  for (var side = 0u; side < 2u; side++) {
    let depth = i32(inward(side)) * (row - i32(windowEdge(side)));
    if (!hasRowsBeyond(side) || (depth != 0 && depth != i32(MARGIN) / 2)) { continue; }
    let quiet = inCell(SATURATION, u32(i32(slot) - i32(inward(side)) * (depth + 1) * i32(mesh.columns)));
    let disturbed = select(abs(own(SATURATION) - quiet) > DISTURBANCE, abs(own(FLUX_ACROSS)) > CROSS_FLOW, depth == 0);
    if (disturbed) { atomicOr(&board.status.disturbed, 1u << side); }
  }
}

// Carries the edge's potentials into the rows that join the window, and returns how many those are.
fn widen(lane: u32, side: u32) -> u32 {
  if ((atomicLoad(&board.status.disturbed) & (1u << side)) == 0u) { return 0u; }
  let room = select(control.window.x, mesh.rows - control.window.y, side == 1u);
  let added = min(u32(MARGIN) + (control.window.y - control.window.x) / 8u, room);
  let outward = -i32(inward(side)) * i32(mesh.columns);
  for (var column = lane; column < mesh.columns; column += LANES) {
    let edge = windowEdge(side) * mesh.columns + column;
    let rise = inCell(PSI, edge) - inCell(PSI, u32(i32(edge) - outward));
    for (var n = 1; n <= i32(added); n++) {
      slot = u32(i32(edge) + n * outward);
      setOwn(PRESSURE, inCell(PRESSURE, edge));
      setOwn(LAST_PRESSURE, inCell(LAST_PRESSURE, edge));
      setOwn(PSI, inCell(PSI, edge) + f32(n) * rise);
      setOwn(LAST_PSI, inCell(LAST_PSI, edge) + f32(n) * rise);
      state[field(BRANCH) + slot] = state[field(BRANCH) + edge];
    }
  }
  return added;
}

fn found(word: u32) -> f32 { return bitcast<f32>(word); }

// For one workgroup, whose first lane ends with the new `control`.
fn decide(lane: u32) {
  var inflows = vec2f();
  for (var column = lane; column < mesh.columns; column += LANES) {
    inflows += vec2f(presentLine(0u, windowEdge(0u) * mesh.columns + column).y, presentLine(1u, windowEdge(1u) * mesh.columns + column).y);
  }
  let added = vec2u(widen(lane, 0u), widen(lane, 1u));
  inflows = sumOverLanes(lane, inflows) / f32(mesh.columns);
  storageBarrier();
  if (lane > 0u) { return; }

  var c = control;
  if (isMeasuring()) { c.own.speed = min(found(atomicExchange(&board.status.steadySpeed, 0u)), found(atomicExchange(&board.status.presentSpeed, 0u))); }
  c.own.error = found(atomicExchange(&board.status.error, 0u));
  c.step = acceptStep(c.step, c.own.error, c.own.speed);
  atomicStore(&board.status.disturbed, 0u);
  c.own.lastAdmitted = c.step.historyWeight * c.own.lastAdmitted + c.step.k * inflows;
  c.admitted += c.own.lastAdmitted;
  c.own.datum = vec2f(inCell(PSI, c.window.x * mesh.columns), inCell(LAST_PSI, c.window.x * mesh.columns));
  c.window = widened(c.window, added, mesh.rows);
  c.phase = PAUSED;
  control = c;
}
