// Ends a round: decides what the next one does, and widens the window. WGSL version of kernels/solvers/plane/window.ts.

import package::constants::{BRANCH, CROSS_FLOW, DISTURBANCE, FLUX_ACROSS, LANES, MARGIN, MOST_SOLVES, PAUSED, PRESSURE, PRESSURE_CHANGE, PSI, PSI_CHANGE, SATURATION, SOLVED};
import package::control::{afterSolve, control, resumed};
import package::fields::{field, slot, state};
import package::stepControl::acceptStep;
import package::window::{inward, widened, windowEdge};
import super::bindings::{inCell, mesh, own, setOwn, share, status, sumOverLanes};
import super::boundaries::{hasRowsBeyond, presentLine};

// Notes whether the cell in hand shows a wave near an edge of the window.
fn watchEdges() {
  let row = i32(slot / mesh.columns);
  for (var side = 0u; side < 2u; side++) {
    let depth = i32(inward(side)) * (row - i32(windowEdge(side)));
    if (!hasRowsBeyond(side) || (depth != 0 && depth != i32(MARGIN) / 2)) { continue; }
    let quiet = inCell(SATURATION, u32(i32(slot) - i32(inward(side)) * (depth + 1) * i32(mesh.columns)));
    let disturbed = select(abs(own(SATURATION) - quiet) > DISTURBANCE, abs(own(FLUX_ACROSS)) > CROSS_FLOW, depth == 0);
    if (disturbed) { atomicOr(&status.disturbed, 1u << side); }
  }
}

// Carries the edge's potentials into the rows that join the window, and returns how many those are.
fn widen(lane: u32, side: u32) -> u32 {
  if ((atomicLoad(&status.disturbed) & (1u << side)) == 0u) { return 0u; }
  let room = select(control.window.x, mesh.rows - control.window.y, side == 1u);
  let added = min(u32(MARGIN) + (control.window.y - control.window.x) / 8u, room);
  let outward = -i32(inward(side)) * i32(mesh.columns);
  for (var column = lane; column < mesh.columns; column += LANES) {
    let edge = windowEdge(side) * mesh.columns + column;
    let rise = inCell(PSI, edge) - inCell(PSI, u32(i32(edge) - outward));
    for (var n = 1; n <= i32(added); n++) {
      slot = u32(i32(edge) + n * outward);
      setOwn(PRESSURE, inCell(PRESSURE, edge));
      setOwn(PRESSURE_CHANGE, inCell(PRESSURE_CHANGE, edge));
      setOwn(PSI, inCell(PSI, edge) + f32(n) * rise);
      setOwn(PSI_CHANGE, inCell(PSI_CHANGE, edge));
      state[field(BRANCH) + slot] = state[field(BRANCH) + edge];
    }
  }
  return added;
}

fn found(word: u32) -> f32 { return bitcast<f32>(word); }

@compute @workgroup_size(LANES)
fn decide(@builtin(local_invocation_index) lane: u32) {
  var c = share(lane);
  let outcome = atomicLoad(&status.outcome);
  let ended = c.phase == SOLVED && outcome == 0u;
  var inflows = vec2f();
  for (var column = lane; ended && column < mesh.columns; column += LANES) {
    inflows += vec2f(presentLine(0u, windowEdge(0u) * mesh.columns + column).y, presentLine(1u, windowEdge(1u) * mesh.columns + column).y);
  }
  let added = vec2u(widen(lane, 0u), widen(lane, 1u));
  inflows = sumOverLanes(lane, inflows) / f32(mesh.columns);
  storageBarrier();
  if (lane > 0u) { return; }

  if (c.phase == SOLVED) {
    c = afterSolve(c, outcome, MOST_SOLVES);
    c.own.cycle = 0u;
    atomicStore(&status.outcome, 0u);
  }
  if (ended) {
    let speed = min(found(atomicExchange(&status.steadySpeed, 0u)), found(atomicExchange(&status.presentSpeed, 0u)));
    c.step = acceptStep(c.step, found(atomicExchange(&status.error, 0u)), speed);
    atomicStore(&status.disturbed, 0u);
    c.own.lastAdmitted = c.step.historyWeight * c.own.lastAdmitted + c.step.k * inflows;
    c.admitted += c.own.lastAdmitted;
    c.own.datum = vec2f(inCell(PSI, c.window.x * mesh.columns), inCell(PSI_CHANGE, c.window.x * mesh.columns));
    c.window = widened(c.window, added, mesh.rows);
    c.phase = PAUSED;
  }
  status.control = resumed(c);
}
