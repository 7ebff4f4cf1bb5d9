// One chunk's part of the solve for the pressure correction x. See kernels/cpu/pressure.ts:
//   g_i x_i + a_(i−1) (x_i − x_(i−1)) + a_i (x_i − x_(i+1)) = gain_i − k (F_(i−1) − F_i)

fn isLast(i: u32) -> bool {
  return i + 1u == first + mesh.cells;
}

fn mobilityBelow(i: u32) -> f32 {
  if (isLast(i)) { return 0.0; }
  return 0.5 * (cells[i].mobility + cells[i + 1u].mobility);
}

fn fluxBelow(i: u32) -> f32 {
  if (isLast(i)) { return runs[run].outflow; }
  return mobilityBelow(i) * (1.0 + (cells[i + 1u].p - cells[i].p));
}

fn chunkCells(chunk: u32) -> vec2u {
  return first + min(vec2u(chunk, chunk + 1u) * mesh.chunkSize, vec2u(mesh.cells));
}

fn eliminate(chunk: u32) {
  let range = chunkCells(chunk);
  let k = runs[run].k;
  var fluxAbove = runs[run].inflow;
  if (chunk > 0u) { fluxAbove = fluxBelow(range.x - 1u); }
  var stretch: Link;
  for (var i = range.x; i < range.y; i++) {
    let flux = fluxBelow(i);
    let line = lineOf(i);
    let link = Link(k * mobilityBelow(i), vec2f(line.g, 0.0), vec2f(line.gain - k * (fluxAbove - flux), 0.0));
    if (i == range.x) { stretch = link; } else { pivots[i] = absorb(&stretch, link); }
    cells[i].flux = flux;
    fluxAbove = flux;
  }
  nodes[chunkNode(chunk)].link = stretch;
}

fn substitute(chunk: u32) {
  let range = chunkCells(chunk);
  let carry = runs[run].carry;
  let atFirst = nodes[chunkNode(chunk)].correction;
  var below = 0.0;
  if (chunk + 1u < mesh.chunks) { below = nodes[chunkNode(chunk + 1u)].correction; }
  var outcome = 0u;
  var error = 0.0;
  var speed = 0.0;
  for (var i = range.y; i > range.x;) {
    i--;
    var correction = atFirst;
    if (i > range.x) { correction = recover(pivots[i], atFirst, below); }
    // The flux takes the correction itself: adding it to p would round most of it away.
    let m = mobilityBelow(i);
    let adjustment = m * (below - correction);
    let flux = cells[i].flux;
    cells[i].trial = carry * cells[i].transfer + runs[run].k * ((flux - runs[run].inflow) + adjustment);

    var line = lineOf(i);
    line.gain -= line.g * correction;
    cells[i].p += correction;
    outcome |= repick(i, line);
    error = max(error, abs(line.gain + (carry - runs[run].ratio) * cells[i].change));
    if (mesh.closed == 1u && cells[i].mobility > 1e-9 && !isLast(i)) {
      let slope = slopeAt(FLUX, clamp(0.5 * (saturation(i) + saturation(i + 1u)), 0.0, 1.0));
      speed = max(speed, abs(slope * (flux + adjustment) / m));
    }
    below = correction;
  }
  if (outcome != 0u) { atomicOr(&runs[run].outcome, outcome); }
  if (error > 0.0) { atomicMax(&runs[run].error, bitcast<u32>(error)); }
  if (speed > 0.0) { atomicMax(&runs[run].speed, bitcast<u32>(speed)); }
}
