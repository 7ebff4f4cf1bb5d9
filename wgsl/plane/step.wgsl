// The dispatches that go cell by cell. Twin of kernels/solvers/plane/solver.ts and assembly.ts. Each does nothing unless its
// turn has come, so the host can send round after round without looking.

fn windowCells() -> u32 { return (clock.endRow - clock.firstRow) * mesh.columns; }

// Takes in hand the n-th cell of the window, and returns its row there and its column.
fn take(n: u32) -> vec2u {
  visit(clock.firstRow * mesh.columns + n);
  return vec2u(n / mesh.columns, n % mesh.columns);
}

fn liesBeside(side: u32) -> bool { return slot / mesh.columns == rowBeside(side); }

// k_w and M k_n. Under Richards' equation h is k_w.
fn phasesOf(S: f32, minSaturation: f32) -> vec2f {
  if (RICHARDS) { return vec2f(max(valueAt(FLUX, S), 0.0), 0.0); }
  return phasesAt(S, minSaturation);
}

// Begins a step: moves the potentials on to where they are heading, and takes the mobilities and the law's tangents.
@compute @workgroup_size(LANES)
fn linearise(@builtin(global_invocation_id) id: vec3u) {
  clock = control.clock;
  if (clock.phase != SOLVING || clock.iteration + clock.cycle > 0u) { return; }
  for (var n = id.x; n < windowCells(); n += LANES * mesh.groups) {
    _ = take(n);
    setOwn(PRESSURE_CHANGE, clock.ratio * own(PRESSURE_CHANGE));
    setOwn(PSI_CHANGE, clock.ratio * (own(PSI_CHANGE) - clock.datum.y));
    setOwn(PSI, own(PSI) - clock.datum.x + own(PSI_CHANGE));
    var cell = cellInHand();
    cell.p += own(PRESSURE_CHANGE);
    place(responseOf(cell), bounds(cell), wholeOf(field(BRANCH)), cell.p);
    moderate();
    cell.p = own(PRESSURE);
    let phases = phasesOf(cell.extrapolated, cell.minSaturation);
    setOwn(WETTING_PHASE, phases.x);
    setOwn(OTHER_PHASE, phases.y);
    setOwn(SUCTION, valueAt(IMBIBITION, cell.extrapolated));
    setOwn(EXTRAPOLATED, cell.extrapolated);
    for (var side = 0u; side < 2u; side++) {
      if (liesBeside(side)) { lineariseEnd(side, cell); }
    }
  }
}

// Begins a solve: each cell's balance at the present potentials. A step's first finds the conductances too.
@compute @workgroup_size(LANES)
fn balance(@builtin(global_invocation_id) id: vec3u) {
  clock = control.clock;
  if (clock.phase != SOLVING || clock.cycle > 0u) { return; }
  let level = levelOf(0u);
  for (var n = id.x; n < windowCells(); n += LANES * mesh.groups) {
    let place = take(n);
    let at = recordOf(level, place.x, place.y);
    var residual = ownPair(DEBT) + clock.carry * ownPair(DEBT_CHANGE) - porosity() * own(GAIN) * EXCHANGE;
    var capacity = porosity() * own(GIVE) + LEAST_CAPACITY;
    // The faces above, below, to the left and to the right.
    for (var face = 0u; face < 4u; face++) {
      let vertical = face < 2u;
      let onward = face & 1u;
      let last = select(level.columns, level.rows, vertical) - 1u;
      let kind = select(RIGHT, DOWN, vertical);
      var through = vec2f();
      if (select(place.y, place.x, vertical) != onward * last) {
        let apart = select(1u, mesh.columns, vertical);
        let near = slot - (1u - onward) * apart;
        let gravity = select(0.0, clock.gravity, vertical);
        if (clock.iteration == 0u) {
          through = conductances(near, near + apart, gravity);
        } else {
          through = pair(kind, at - (1u - onward) * select(1u, level.pitch, vertical));
        }
        residual += inward(onward) * through * driveBetween(near, near + apart, gravity);
      } else if (vertical) {
        let line = clock.k * presentLine(onward, slot);
        residual += vec2f(line.y, clock.k * inward(onward) * clock.total - line.y);
        capacity += line.x;
      }
      if (onward == 1u && clock.iteration == 0u) { setPair(kind, at, through); }
    }
    setPair(RESIDUAL, at, residual);
    setPair(CAPACITY, at, vec2f(capacity, 0.0));
  }
}

// Ends a solve: applies the corrections, and re-picks the branches. What the solve left of a balance stays unstored.
@compute @workgroup_size(LANES)
fn correct(@builtin(global_invocation_id) id: vec3u) {
  clock = control.clock;
  if (clock.phase != SOLVED) { return; }
  let level = levelOf(0u);
  let iteration = clock.iteration + 1u;
  let releasing = iteration % u32(PLANE_RELEASE_EVERY) == 0u && iteration <= u32(LAST_RELEASE);
  var outcome = 0u;
  for (var n = id.x; n < windowCells(); n += LANES * mesh.groups) {
    let place = take(n);
    let at = recordOf(level, place.x, place.y);
    var z = system[vectorAt(SOLUTION, at)];
    var unstored = pair(reducedIn(clock.cycle), at);
    if (((place.x + place.y) & 1u) == 0u) {
      let faces = facesOf(level, at);
      let blacks = Around(
        system[vectorAt(SOLUTION, at - level.pitch)],
        system[vectorAt(SOLUTION, at + level.pitch)],
        system[vectorAt(SOLUTION, at - 1u)],
        system[vectorAt(SOLUTION, at + 1u)],
      );
      z = solved(at, faces, pair(RESIDUAL, at) + pull(faces, blacks));
      unstored = vec2f();
    }
    let rise = z.y - z.x;
    let gain = own(GAIN) - own(GIVE) * rise;
    setOwn(PSI, own(PSI) + z.y);
    setOwn(PSI_CHANGE, own(PSI_CHANGE) + z.y);
    setOwn(PRESSURE, own(PRESSURE) + rise);
    setOwn(PRESSURE_CHANGE, own(PRESSURE_CHANGE) + rise);
    setOwn(GAIN, gain);
    let idle = releasing && abs(wholeOf(field(BRANCH))) == DRYING && abs(gain) <= SLACK;
    if (idle || own(PRESSURE) < own(LOWEST) || own(PRESSURE) > own(HIGHEST)) { outcome |= repick(idle); }
    setOwnPair(UNSTORED, unstored + (porosity() * (gain - own(GAIN)) - LEAST_CAPACITY * rise) * EXCHANGE);
    for (var side = 0u; side < 2u; side++) {
      if (liesBeside(side)) { outcome |= repickEnd(side); }
    }
  }
  if (outcome != 0u) { atomicOr(&control.outcome, outcome); }
}

// Ends a step: moves S on, and measures what the next step's length and window depend on.
@compute @workgroup_size(LANES)
fn commit(@builtin(global_invocation_id) id: vec3u) {
  clock = control.clock;
  if (clock.phase != SOLVED || atomicLoad(&control.outcome) != 0u) { return; }
  var error = 0.0;
  var speeds = vec2f();
  for (var n = id.x; n < windowCells(); n += LANES * mesh.groups) {
    let place = take(n);
    let moved = clock.carry * own(CHANGE) + own(GAIN);
    setOwn(BEND, moved - clock.ratio * own(CHANGE));
    setOwn(CHANGE, moved);
    setOwn(SATURATION, own(SATURATION) + moved);
    let debt = ownPair(UNSTORED) * vec2f(1.0, f32(!RICHARDS));
    setOwnPair(DEBT_CHANGE, debt - ownPair(DEBT));
    setOwnPair(DEBT, debt);
    if (TRAPS) { setOwn(MIN_SATURATION, clamp(own(SATURATION), 0.0, own(MIN_SATURATION))); }
    error = max(error, abs(own(BEND)));
    speeds = max(speeds, measureFlow(levelOf(0u), place.x, place.y));
    watchEdges();
  }
  atomicMax(&control.error, bitcast<u32>(error));
  atomicMax(&control.steadySpeed, bitcast<u32>(speeds.x));
  atomicMax(&control.presentSpeed, bitcast<u32>(speeds.y));
}
