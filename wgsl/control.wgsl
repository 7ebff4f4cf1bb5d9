// What a run keeps on the device besides its fields, so that the host need not look between solves. The host finds each
// member by its name. `kernel` is the folder column or plane.

import package::constants::{MOVED, NEST_AFTER, SOLVING, STALLED};
import package::kernel::bindings::KernelControl;
import package::stepControl::{beginStep, StepController};

struct Control {
  gravity: f32,
  total: f32,
  tau: f32,
  phase: u32,
  // The solves of the run and of this step, and whether cells wait at concave corners.
  solves: u32,
  iteration: u32,
  convexOnly: u32,
  step: StepController,
  // See window.wgsl.
  window: vec2u,
  // What has crossed the top and the bottom since the host last looked.
  admitted: vec2f,
  own: KernelControl,
}

// This invocation's copy.
var<private> control: Control;

// Counts a solve that found `outcome`, as `ActiveSetIteration.repeats` does.
fn afterSolve(before: Control, outcome: u32, mostSolves: f32) -> Control {
  var c = before;
  c.solves++;
  c.iteration++;
  c.convexOnly = u32(c.iteration >= u32(NEST_AFTER) && (outcome & MOVED) != 0u);
  c.phase = select(SOLVING, STALLED, c.iteration >= u32(mostSolves));
  return c;
}

// Begins the next step, unless one is under way or the host has asked for a pause.
fn resumed(before: Control) -> Control {
  var c = before;
  if (c.phase == SOLVING || c.phase == STALLED || c.step.ticksLeft <= c.step.pauseAt) { return c; }
  c.step = beginStep(c.step);
  c.iteration = 0u;
  c.convexOnly = 0u;
  c.phase = SOLVING;
  return c;
}
