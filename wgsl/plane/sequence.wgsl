// The plane's one entry point. Each dispatch does whichever stage is due, so the host can send any number without
// looking, and none is idle until the run pauses. A step is
//
//     LINEARISE, solves until no branch moves, COMMIT, DECIDE,
//
// and a solve is BALANCE, cycles of DOWN … BOTTOM … UP, the DOWN on the finest level that finds it converged, and CORRECT.

import package::constants::{BALANCE, BOTTOM, COMMIT, CORRECT, DECIDE, DOWN, LANES, LINEARISE, LOOSEST, MOST_CYCLES, MOST_SOLVES, PAUSED, SHARE_OF_ERROR, SOLVING, STALLED, TOLERANCE, UP};
import package::control::{afterSolve, control, Control, resumed};
import super::bindings::{board, mesh};
import super::decide::decide;
import super::multigrid::{bottom, down, up};
import super::step::{balance, commit, correct, linearise};

// The control block for the stage after that of `last`. Every workgroup works out the same one.
fn following(last: Control) -> Control {
  var c = resumed(last);
  if (c.phase != SOLVING) { return c; }
  c.own.dispatches++;
  if (last.phase == PAUSED) {
    c.own.stage = LINEARISE;
    return c;
  }
  switch (last.own.stage) {
    case LINEARISE: { c.own.stage = BALANCE; }
    case BALANCE: {
      c.own.stage = DOWN;
      c.own.cycle = 0u;
    }
    case DOWN: {
      let tolerance = clamp(SHARE_OF_ERROR * c.own.error, TOLERANCE, LOOSEST);
      if (c.own.level == 0u && c.own.cycle > 0u && bitcast<f32>(atomicLoad(&board.status.worst)) <= tolerance) {
        c.own.stage = CORRECT;
      } else if (c.own.level + 1u < mesh.firstSmall) {
        c.own.level++;
      } else {
        c.own.stage = BOTTOM;
      }
    }
    case BOTTOM: {
      c.own.stage = UP;
      c.own.cycle++;
      c.own.cycles++;
      if (c.own.cycle > u32(MOST_CYCLES)) { c.phase = STALLED; }
    }
    case UP: {
      if (c.own.level > 0u) { c.own.level--; } else { c.own.stage = DOWN; }
    }
    case CORRECT: {
      let outcome = atomicLoad(&board.status.outcome);
      c = afterSolve(c, outcome, MOST_SOLVES);
      c.own.stage = select(BALANCE, COMMIT, outcome == 0u);
    }
    default: { c.own.stage = DECIDE; }
  }
  return c;
}

var<workgroup> posted: Control;

@compute @workgroup_size(LANES)
fn advance(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) group: vec3u) {
  if (lane == 0u) {
    var last = board.status.control;
    if (mesh.turn == 1u) { last = board.status.spare; }
    posted = following(last);
  }
  // The compiler knows that all lanes share this value, so they may branch on it round a barrier.
  let due = workgroupUniformLoad(&posted);
  control = due;
  let first = LANES * group.x + lane;
  if (due.phase == SOLVING) {
    switch (due.own.stage) {
      case LINEARISE: { linearise(first); }
      case BALANCE: { balance(first); }
      case DOWN: { down(due.own.level, lane, first); }
      case BOTTOM: { if (group.x == 0u) { bottom(lane); } }
      case UP: { up(due.own.level, lane, first); }
      case CORRECT: { correct(first); }
      case COMMIT: { commit(first); }
      default: { if (group.x == 0u) { decide(lane); } }
    }
  }
  if (first > 0u) { return; }
  if (mesh.turn == 0u) { board.status.spare = control; } else { board.status.control = control; }
  // Each cycle comes up before these are next raised, and no workgroup reads them now.
  if (due.own.stage == UP) {
    atomicStore(&board.status.worst, 0u);
    atomicStore(&board.status.outcome, 0u);
  }
}
