// Variable-step BDF2 and its step-size controller. WGSL version of kernels/discretisation/stepControl.ts.

import package::constants::{GREATEST_LENGTHENING, GREATEST_RATIO, ONE, SHORTEST_STEP};

struct StepController {
  maxStep: f32,
  errorGoal: f32,
  growth: f32,
  proposed: f32,
  dt: f32,
  ratio: f32,
  lastRatio: f32,
  historyWeight: f32,
  k: f32,
  // Time counts down in whole ticks, because a sum of f32 steps would drift.
  tick: f32,
  ticksLeft: u32,
  pauseAt: u32,
  stepTicks: u32,
  steps: u32,
}

fn beginStep(last: StepController) -> StepController {
  var c = last;
  let allowed = select(c.proposed, min(c.proposed, GREATEST_RATIO * last.dt), last.dt > 0.0);
  let steps = ceil(f32(c.ticksLeft) * c.tick / allowed - 1e-3);
  c.stepTicks = max(c.ticksLeft / u32(clamp(steps, 1.0, ONE)), 1u);
  c.dt = f32(c.stepTicks) * c.tick;
  var r = 0.0;
  if (last.dt > 0.0) { r = c.dt / last.dt; }
  c.lastRatio = last.ratio;
  c.ratio = r;
  c.historyWeight = r * r / (1.0 + 2.0 * r);
  c.k = c.dt * (1.0 + r) / (1.0 + 2.0 * r);
  return c;
}

// `error` is how far S ended from its linear extrapolation, and `speed` the fastest wave's.
fn acceptStep(taken: StepController, error: f32, speed: f32) -> StepController {
  var c = taken;
  let accurate = c.dt * max(sqrt(c.errorGoal / max(error, 1e-20)), 0.5);
  let longest = c.maxStep / max(speed, 1.0 / GREATEST_LENGTHENING);
  c.proposed = max(min(c.growth * c.proposed, min(accurate, longest)), SHORTEST_STEP * c.maxStep);
  c.ticksLeft -= c.stepTicks;
  c.steps++;
  return c;
}
