// Decides what the next round does, so that the host need not look. Twin of kernels/cpu/clock.ts.

fn isSolving() -> bool {
  return runs[run].phase == NEW_STEP || runs[run].phase == ITERATING;
}

fn beginStep() {
  let state = &runs[run];
  let previous = (*state).dt;
  let longest = select((*state).wanted, min((*state).wanted, GREATEST_RATIO * previous), previous > 0.0);
  let steps = ceil(f32((*state).ticksLeft) * (*state).tick / longest - 1e-3);
  let ticks = max((*state).ticksLeft / u32(clamp(steps, 1.0, ONE)), 1u);
  let dt = f32(ticks) * (*state).tick;
  var r = 0.0;
  if (previous > 0.0) { r = dt / previous; }
  (*state).stepTicks = ticks;
  (*state).dt = dt;
  (*state).lastRatio = (*state).ratio;
  (*state).ratio = r;
  (*state).carry = r * r / (1.0 + 2.0 * r);
  (*state).k = dt * (1.0 + r) / (1.0 + 2.0 * r);
  (*state).iteration = 0u;
  (*state).convexOnly = 0u;
  (*state).phase = NEW_STEP;
}

fn endStep(error: f32, speed: f32) {
  let state = &runs[run];
  let accurate = (*state).dt * max(sqrt((*state).errorGoal / max(error, 1e-20)), 0.5);
  let stable = (*state).maxStep / select(1.0, clamp(speed, 1.0 / GREATEST_STRETCH, 1.0), mesh.closed == 1u);
  (*state).wanted = max(min(GROWTH * (*state).wanted, min(accurate, stable)), SHORTEST_STEP * (*state).maxStep);
  (*state).ticksLeft -= (*state).stepTicks;
  (*state).steps++;
  (*state).phase = PAUSED;
}

fn decide() {
  let state = &runs[run];
  if (isSolving()) {
    let outcome = atomicExchange(&(*state).outcome, 0u);
    let error = bitcast<f32>(atomicExchange(&(*state).error, 0u));
    let speed = bitcast<f32>(atomicExchange(&(*state).speed, 0u));
    (*state).solves++;
    (*state).iteration++;
    (*state).convexOnly = u32((*state).iteration >= u32(LAST_RELEASE) && (outcome & MOVED) != 0u);
    (*state).phase = select(ITERATING, STALLED, (*state).iteration >= u32(MOST_ITERATIONS));
    if (outcome == 0u) { endStep(error, speed); }
  }
  if ((*state).phase == PAUSED && (*state).ticksLeft > (*state).pauseAt) { beginStep(); }
}
