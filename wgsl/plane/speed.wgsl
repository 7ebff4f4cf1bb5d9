// The flow after a step. Twin of kernels/solvers/plane/speed.ts.

// Leaves the total flux of the cell in hand, and returns its wave's speed without and with capillarity.
fn measureFlow(level: Level, row: u32, column: u32) -> vec2f {
  let above = slot - select(0u, mesh.columns, row > 0u);
  let below = slot + select(0u, mesh.columns, row + 1u < level.rows);
  let left = slot - u32(column > 0u);
  let right = slot + u32(column + 1u < level.columns);
  let spans = vec2f(select(1.0, 0.5, below - above > mesh.columns), 0.5);
  let faces = facesOf(level, recordOf(level, row, column));
  let flux = spans / clock.k * vec2f(
    dot(faces.above, driveBetween(above, slot, clock.gravity)) + dot(faces.below, driveBetween(slot, below, clock.gravity)),
    dot(faces.left, driveBetween(left, slot, 0.0)) + dot(faces.right, driveBetween(slot, right, 0.0)),
  );
  setOwn(FLUX_DOWN, flux.x);
  setOwn(FLUX_ACROSS, flux.y);

  let span = 1.0 - landTrapped(1.0 - own(MIN_SATURATION)) - own(MIN_SATURATION);
  if (trapsFlux() && own(SATURATION) > own(MIN_SATURATION) && span < SHORTEST_SCANNING) { return vec2f(); }
  // Slopes are taken over the table's own interval.
  let S = f32(intervalAt(clamp(own(SATURATION), 0.0, 1.0))) / INTERVALS;
  let drier = phasesOf(S, own(MIN_SATURATION));
  let wetter = phasesOf(S + 1.0 / INTERVALS, own(MIN_SATURATION));
  let f = vec2f(fractionOf(drier), fractionOf(wetter));
  let h = select(vec2f(drier.y, wetter.y) * f, vec2f(drier.x, wetter.x), RICHARDS);
  if (mix(h.x, h.y, (own(SATURATION) - S) * INTERVALS) <= IMMOBILE) { return vec2f(); }
  let steady = (f.y - f.x) * flux + (h.y - h.x) * vec2f(clock.gravity, 0.0);
  let rise = vec2f(inCell(PRESSURE, below) - inCell(PRESSURE, above), inCell(PRESSURE, right) - inCell(PRESSURE, left));
  let present = steady + (h.y - h.x) * spans * rise;
  return vec2f(dot(abs(steady), vec2f(1.0)), dot(abs(present), vec2f(1.0))) * INTERVALS / porosity();
}
