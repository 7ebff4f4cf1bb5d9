import package::constants::{DISTURBED_ABOVE, DISTURBED_BELOW, FLOWS, MOST_ADDED, MOST_SOLVES, PAUSED, SETTLES, SOLVED, SOLVES_PER_CELL, SOLVING};
import package::control::{afterSolve, Control, resumed};
import package::stepControl::acceptStep;
import package::window::widened;
import super::bindings::{mesh, run, runs};
import super::cell::toFixed;
import super::chunk::chunkCount;

// Decides what the next round does, from the last round's findings. A window that has grown is solved again.
fn decided(before: Control) -> Control {
  var c = before;
  if (c.phase == SOLVED) { c.phase = PAUSED; }
  if (c.phase != SOLVING) { return resumed(c); }
  let outcome = atomicLoad(&runs[run].outcome);
  let chunks = c.window.y - c.window.x;
  c = afterSolve(c, outcome, MOST_SOLVES + select(0.0, min(SOLVES_PER_CELL * f32(mesh.cells), MOST_ADDED), FLOWS || SETTLES));
  c.own.solvedChunks += chunks;
  let disturbed = (vec2u(outcome) & vec2u(DISTURBED_ABOVE, DISTURBED_BELOW)) != vec2u();
  c.window = widened(c.window, vec2u(disturbed) * (4u + (chunks >> 5u)), chunkCount());
  if (outcome != 0u) { return c; }

  c.own.lastBrought = c.step.historyWeight * c.own.lastBrought + c.step.k * mesh.perPore * (c.own.inflow - c.own.outflow);
  c.own.brought = vec2i(toFixed(vec2f(c.own.lastBrought)).x, c.own.brought.x);
  let turn = c.step.steps % 3u;
  if (FLOWS) { c.admitted += vec2f(runs[run].boundaries[0].transfers[turn], runs[run].boundaries[1].transfers[turn]); }
  let speed = select(1.0, min(bitcast<f32>(atomicLoad(&runs[run].speed)), 1.0), SETTLES && c.total == 0.0);
  c.step = acceptStep(c.step, bitcast<f32>(atomicLoad(&runs[run].error)), speed);
  c.phase = SOLVED;
  return resumed(c);
}
