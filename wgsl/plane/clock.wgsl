// Ends a round: decides what the next one does, and widens the window. Twin of kernels/solvers/plane/window.ts.

// Notes whether the cell in hand shows a wave near an edge of the window.
fn watchEdges() {
  let row = i32(slot / mesh.columns);
  for (var side = 0u; side < 2u; side++) {
    let depth = i32(inward(side)) * (row - i32(rowBeside(side)));
    if (!isEdge(side) || (depth != 0 && depth != i32(MARGIN) / 2)) { continue; }
    let quiet = inCell(SATURATION, u32(i32(slot) - i32(inward(side)) * (depth + 1) * i32(mesh.columns)));
    let stirred = select(abs(own(SATURATION) - quiet) > STIRRING, abs(own(FLUX_ACROSS)) > CROSS_FLOW, depth == 0);
    if (stirred) { atomicOr(&control.stirred, 1u << side); }
  }
}

// Carries the edge's potentials into the rows that join the window, and returns how many those are.
fn widen(lane: u32, side: u32) -> u32 {
  if ((atomicLoad(&control.stirred) & (1u << side)) == 0u) { return 0u; }
  let room = select(clock.firstRow, mesh.rows - clock.endRow, side == 1u);
  let added = min(u32(MARGIN) + (clock.endRow - clock.firstRow) / 8u, room);
  let outward = -i32(inward(side)) * i32(mesh.columns);
  for (var column = lane; column < mesh.columns; column += LANES) {
    let edge = rowBeside(side) * mesh.columns + column;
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
  let outcome = atomicLoad(&control.outcome);
  let ended = c.phase == SOLVED && outcome == 0u;
  var inflows = vec2f();
  for (var column = lane; ended && column < mesh.columns; column += LANES) {
    inflows += vec2f(presentLine(0u, rowBeside(0u) * mesh.columns + column).y, presentLine(1u, rowBeside(1u) * mesh.columns + column).y);
  }
  let added = vec2u(widen(lane, 0u), widen(lane, 1u));
  inflows = sumOverLanes(lane, inflows) / f32(mesh.columns);
  storageBarrier();
  if (lane > 0u) { return; }

  if (c.phase == SOLVED) {
    c.solves++;
    c.iteration++;
    c.cycle = 0u;
    c.convexOnly = u32(c.iteration >= u32(LAST_RELEASE) && (outcome & MOVED) != 0u);
    c.phase = select(SOLVING, STALLED, c.iteration >= u32(MOST_SOLVES));
    atomicStore(&control.outcome, 0u);
  }
  if (ended) {
    let speed = min(found(atomicExchange(&control.steadySpeed, 0u)), found(atomicExchange(&control.presentSpeed, 0u)));
    lengthen(&c, found(atomicExchange(&control.error, 0u)), speed, PLANE_GROWTH);
    atomicStore(&control.stirred, 0u);
    c.lastAdmitted = c.carry * c.lastAdmitted + c.k * inflows;
    c.admitted += c.lastAdmitted;
    c.datum = vec2f(inCell(PSI, c.firstRow * mesh.columns), inCell(PSI_CHANGE, c.firstRow * mesh.columns));
    c.firstRow -= added.x;
    c.endRow += added.y;
    c.ticksLeft -= c.stepTicks;
    c.steps++;
    c.phase = PAUSED;
  }
  if (c.phase == PAUSED && c.ticksLeft > c.pauseAt) { beginStep(&c); }
  control.clock = c;
}
