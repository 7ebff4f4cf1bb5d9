// Steps in time. Twin of kernels/solvers/uniform/clock.ts.

fn beginStep(c: ptr<function, Clock>) {
  let previous = (*c).dt;
  let longest = select((*c).wanted, min((*c).wanted, GREATEST_RATIO * previous), previous > 0.0);
  let steps = ceil(f32((*c).ticksLeft) * (*c).tick / longest - 1e-3);
  let ticks = max((*c).ticksLeft / u32(clamp(steps, 1.0, ONE)), 1u);
  let dt = f32(ticks) * (*c).tick;
  var r = 0.0;
  if (previous > 0.0) { r = dt / previous; }
  (*c).stepTicks = ticks;
  (*c).dt = dt;
  (*c).lastRatio = (*c).ratio;
  (*c).ratio = r;
  (*c).carry = r * r / (1.0 + 2.0 * r);
  (*c).k = dt * (1.0 + r) / (1.0 + 2.0 * r);
  (*c).iteration = 0u;
  (*c).convexOnly = 0u;
  (*c).phase = SOLVING;
}

// Chooses the length of the next step.
fn lengthen(c: ptr<function, Clock>, error: f32, speed: f32, growth: f32) {
  let accurate = (*c).dt * max(sqrt((*c).errorGoal / max(error, 1e-20)), 0.5);
  let stable = (*c).maxStep / max(speed, 1.0 / GREATEST_LENGTHENING);
  (*c).wanted = max(min(growth * (*c).wanted, min(accurate, stable)), SHORTEST_STEP * (*c).maxStep);
}
