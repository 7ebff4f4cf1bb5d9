// A cell at the start of a step. Its fluid is a fixed-point volume, moved by whole transfers through its faces:
// mass is exact, and no increment is lost.
//
// Nothing here is changed in place. A step reads the last step's volume and the transfers of the two steps
// before it, and writes their other copies. So any lane may work out any cell, as often as it likes.

struct Cell {
  slot: u32,
  // The transfers through its lower face, as they are stored and in whole units.
  below: vec2f,
  whole: vec2i,
  volume: i32,
  S: f32,
  // The non-wetting fluid that is free to leave, with all its digits.
  room: f32,
  change: f32,
  extrapolated: f32,
  minSaturation: f32,
  mobility: f32,
  fraction: f32,
  p: f32,
}

// What crossed the face below the cell in hand in the last step and in the one before, less the reference
// flux of its half.
fn transfers() -> vec2f {
  return vec2f(stateOf(copies.transfer), stateOf(copies.transferBefore));
}

// Wraps past ±2, which is harmless: only differences of transfers are used, and those are small.
fn toFixed(transfers: vec2f) -> vec2i {
  let whole = trunc(transfers);
  return (vec2i(whole) << vec2u(30u)) + vec2i(round((transfers - whole) * ONE));
}

// A cell, given the whole transfers through its upper face.
fn cellBelow(cell: u32, above: vec2i) -> Cell {
  visit(slotOf(cell));
  let below = transfers();
  let whole = toFixed(below);
  let moved = above - whole + select(vec2i(), clock.brought, 2u * cell == mesh.cells);
  let full = round(ONE * rockWord(PORES));
  let volume = wholeOf(copies.lastVolume) + moved.x;
  let S = f32(volume) / full;
  let changes = vec2f(moved) / full;
  let r = clock.ratio;
  let bend = changes.x - clock.lastRatio * changes.y;
  let extrapolated = clamp(S + r * changes.x + CURVING * r * (1.0 + r) / 2.0 * bend, clamp(0.5 * S, 0.0, 1.0), 1.0);

  var minSaturation = 0.0;
  var room = f32(i32(full) - volume) / full;
  if (TRAPS) {
    minSaturation = max(min(stateOf(field(MIN_SATURATION - VOLUME) + copies.lastVolume), S), 0.0);
    room -= max(landTrapped(1.0 - minSaturation) - select(TRAPPING_SLACK, 0.0, RICHARDS), 0.0);
  }
  let mobility = mobilityAt(extrapolated, minSaturation);
  let fraction = fractionAt(extrapolated, minSaturation);
  return Cell(slot, below, whole, volume, S, room, changes.x, extrapolated, minSaturation, mobility, fraction, stateOf(field(PRESSURE)));
}

// The whole transfers through the top of the column.
fn throughTop() -> vec2i {
  if (!FLOWS) { return vec2i(); }
  return toFixed(vec2f(endTransfer(0u, 1u), endTransfer(0u, 2u)));
}

fn cellAt(cell: u32) -> Cell {
  slot = slotOf(max(cell, 1u) - 1u);
  var above = toFixed(transfers());
  if (cell == 0u) { above = throughTop(); }
  return cellBelow(cell, above);
}

// Writes this step's copies, for the cell in hand.
fn keep(cell: Cell) {
  setWhole(copies.volume, cell.volume);
  if (TRAPS) { setState(field(MIN_SATURATION - VOLUME) + copies.volume, cell.minSaturation); }
}
