// Opens a step: applies the last step's transfers, then linearises each cell at its extrapolated S.

// Wraps past ±2, which is harmless: only differences of transfers are used, and those are small.
fn toFixed(transfer: f32) -> i32 {
  let whole = trunc(transfer);
  return (i32(whole) << 30u) + i32(round((transfer - whole) * ONE));
}

// What cell i gains from the converged transfers that have yet to be applied.
fn pending(i: u32) -> i32 {
  var fromAbove = 0;
  if (i > first) { fromAbove = toFixed(cells[i - 1u].trial); }
  return fromAbove - toFixed(cells[i].trial);
}

fn linearise(i: u32) {
  let moved = pending(i);
  let change = f32(moved) / ONE;
  let miss = change - runs[run].lastRatio * cells[i].change;
  cells[i].S += moved;
  cells[i].change = change;
  cells[i].transfer = cells[i].trial;

  let S = saturation(i);
  let base = S + runs[run].carry * change;
  let r = runs[run].ratio;
  let extrapolated = clamp(S + r * change + CURVING * r * (1.0 + r) / 2.0 * miss, 0.0, 1.0);
  let imbibition = tangentAt(IMBIBITION, extrapolated, base);
  if (runs[run].steps == 0u) { startMemory(i); }
  let response = respond(i, Tangents(
    base,
    extrapolated,
    imbibition,
    max(tangentAt(DRAINAGE, extrapolated, base), imbibition),
    -slopeAt(IMBIBITION, extrapolated),
    -slopeAt(DRAINAGE, extrapolated),
    runs[run].tau / runs[run].k,
  ));
  responses[i] = response;
  cells[i].mobility = max(valueAt(FLUX, extrapolated), 0.0);
  if (cells[i].branch == FULL) { cells[i].p = response.pWet; }
  if (cells[i].branch == EMPTY) { cells[i].p = response.pDry; }
}
