// Decides what the next round does, so that the host need not look.

fn endStep(c: ptr<function, Clock>, error: f32, speed: f32) {
  lengthen(c, error, select(1.0, min(speed, 1.0), SETTLES && (*c).total == 0.0), GROWTH);
  (*c).lastBrought = (*c).carry * (*c).lastBrought + (*c).k * mesh.perPore * ((*c).inflow - (*c).outflow);
  (*c).brought = vec2i(toFixed(vec2f((*c).lastBrought)).x, (*c).brought.x);
  if (FLOWS) {
    let turn = (*c).steps % 3u;
    (*c).admitted += vec2f(runs[run].ends[0].transfers[turn], runs[run].ends[1].transfers[turn]);
  }
  (*c).ticksLeft -= (*c).stepTicks;
  (*c).steps++;
  (*c).phase = CLOSING;
}

// The clock after the last round's findings. A window that has grown is solved again.
fn decided(before: Clock) -> Clock {
  var c = before;
  if (c.phase == CLOSING) { c.phase = PAUSED; }
  if (c.phase == SOLVING) {
    let outcome = atomicLoad(&runs[run].outcome);
    let margin = 4u + ((c.endChunk - c.firstChunk) >> 5u);
    c.solves++;
    c.solvedChunks += c.endChunk - c.firstChunk;
    c.iteration++;
    c.convexOnly = u32(c.iteration >= u32(LAST_RELEASE) && (outcome & MOVED) != 0u);
    if ((outcome & STIRRED_ABOVE) != 0u) { c.firstChunk -= min(margin, c.firstChunk); }
    if ((outcome & STIRRED_BELOW) != 0u) { c.endChunk = min(c.endChunk + margin, chunkCount()); }
    let added = select(0.0, min(ITERATIONS_PER_CELL * f32(mesh.cells), MOST_ADDED), FLOWS || SETTLES);
    if (c.iteration >= u32(MOST_ITERATIONS + added)) { c.phase = STALLED; }
    if (outcome == 0u) { endStep(&c, bitcast<f32>(atomicLoad(&runs[run].error)), bitcast<f32>(atomicLoad(&runs[run].speed))); }
  }
  if ((c.phase == PAUSED || c.phase == CLOSING) && c.ticksLeft > c.pauseAt) { beginStep(&c); }
  return c;
}
