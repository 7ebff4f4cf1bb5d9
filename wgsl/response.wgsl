// A cell's response, as the broken line on which an active set moves.

const FAR = 1e30;

// Asks the law, with the main curves' tangents at the extrapolated S.
fn responseOf(cell: Cell) -> Response {
  let base = cell.S + clock.carry * cell.change;
  let interval = intervalAt(cell.extrapolated);
  let atBase = base * INTERVALS - f32(interval);
  let lower = entry(CURVES, IMBIBITION, interval);
  let upper = entry(CURVES, DRAINAGE, interval);
  let imbibition = lower.x + atBase * lower.y;
  return respond(Tangents(
    clamp(cell.S, 0.0, 1.0),
    base,
    cell.extrapolated,
    imbibition,
    max(upper.x + atBase * upper.y, imbibition),
    -INTERVALS * lower.y,
    -INTERVALS * upper.y,
    clock.tau / clock.k,
  ));
}

// The gain at the cell's present pressure, and how fast it falls with p.
struct Line {
  gain: f32,
  g: f32,
}

fn pieceOf(response: Response, branch: i32, p: f32) -> Line {
  let wetting = branch == WETTING;
  let corner = select(select(response.pDry, response.pWet, wetting), p, branch == SCANNING);
  let g = select(1.0 / (select(response.drySlope, response.wetSlope, wetting) + clock.tau / clock.k), response.scanningCapacity, branch == SCANNING);
  return Line(response.scanningCapacity * (response.pScan - corner) + g * (corner - p), g);
}

// Once iterations nest, a cell waits at a concave corner.
fn waits(branch: i32, direction: i32) -> bool {
  return clock.convexOnly == 1u && abs(max(branch + direction, branch)) == DRYING;
}

// One that starts beyond the cell's `limits` of gain is not part of its response.
fn nextPiece(response: Response, limits: vec2f, branch: i32, direction: i32) -> i32 {
  let next = branch + direction;
  let wetSkipped = next == WETTING && response.scanningCapacity * (response.pScan - response.pWet) >= limits.y;
  let drySkipped = next == DRYING && response.scanningCapacity * (response.pScan - response.pDry) <= limits.x;
  return select(next, next + direction, wetSkipped || drySkipped);
}
