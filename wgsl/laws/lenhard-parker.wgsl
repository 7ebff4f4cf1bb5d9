// Lenhard–Parker. A cell's memory is its heading, its extreme S, its count of reversal points, then the points:
// each a saturation, and the saturations at which p_i and p_d have its pressure.

import package::constants::{DRAINAGE, DRYING, IMBIBITION, LEAST_SLOPE, WETTING};
import package::law::{recall, remember, Response, Tangents};
import package::rockTable::{inverseAt, slopeAt, valueAt};

const TURN = 3e-7;
// In 32 bits, the slope of a smaller loop is mostly rounding. So a loop closes this far from its end.
const SMALLEST_LOOP = 2e-5;
const DEPTH = 8u;

struct Path {
  wetting: bool,
  extreme: f32,
  count: u32,
}

fn point(level: u32) -> vec3f {
  let at = 3u * (level + 1u);
  return vec3f(recall(at), recall(at + 1u), recall(at + 2u));
}

// Row 0 holds the path, and the points follow.
fn setRow(row: u32, values: vec3f) {
  for (var j = 0u; j < 3u; j++) { remember(3u * row + j, values[j]); }
}

fn reversalAt(S: f32, p: f32) -> vec3f {
  return vec3f(S, inverseAt(IMBIBITION, p), inverseAt(DRAINAGE, p));
}

// How much of the main curve one unit of S covers, between two points.
fn scalingBetween(start: vec3f, end: vec3f, wetting: bool) -> f32 {
  let span = end - start;
  if (span.x == 0.0) { return 1.0; }
  return select(span.z, span.y, wetting) / span.x;
}

// The pressure and −dp/dS on the present curve, kept between the main curves.
fn follow(path: Path, S: f32) -> vec2f {
  let start = point(path.count - 1u);
  var end = vec3f(f32(path.wetting));
  if (path.count > 1u) { end = point(path.count - 2u); }
  let scaling = scalingBetween(start, end, path.wetting);
  let onMain = clamp(select(start.z, start.y, path.wetting) + scaling * (S - start.x), 0.0, 1.0);
  let curve = select(DRAINAGE, IMBIBITION, path.wetting);
  let p = valueAt(curve, onMain);
  let kept = min(max(p, valueAt(IMBIBITION, S)), valueAt(DRAINAGE, S));
  if (abs(kept - p) <= 1e-6 * abs(p)) { return vec2f(p, -scaling * slopeAt(curve, onMain)); }
  return vec2f(kept, -slopeAt(select(DRAINAGE, IMBIBITION, kept > p), S));
}

// The start of the curve that the cell would take if it turned at (S, p).
fn turnAt(path: Path, S: f32, p: f32) -> vec2f {
  let curve = select(IMBIBITION, DRAINAGE, path.wetting);
  let onMain = inverseAt(curve, p);
  let last = point(path.count - 1u);
  let end = select(vec3f(f32(!path.wetting)), last, abs(last.x - S) > SMALLEST_LOOP);
  let scaling = scalingBetween(vec3f(S, onMain, onMain), end, !path.wetting);
  return vec2f(select(valueAt(curve, onMain), p, onMain > 0.0 && onMain < 1.0), -scaling * slopeAt(curve, onMain));
}

// Notes that the cell is now at S: it may have turned, and it may have closed loops.
fn record(S: f32) -> Path {
  var path = Path(recall(0u) == f32(WETTING), recall(1u), u32(recall(2u)));
  let progress = select(path.extreme - S, S - path.extreme, path.wetting);
  if (path.count == DEPTH) {
    let past = point(DEPTH - 1u).x - S;
    if (select(-past, past, path.wetting) > TURN) { path = Path(!path.wetting, S, DEPTH - 1u); }
  } else if (progress < -TURN) {
    let p = follow(path, path.extreme).x;
    path.count++;
    setRow(path.count, reversalAt(path.extreme, p));
    path.wetting = !path.wetting;
  } else if (progress <= 0.0) {
    return path;
  }
  path.extreme = S;
  let reached = S + select(-SMALLEST_LOOP, SMALLEST_LOOP, path.wetting);
  while (path.count > 1u && (reached >= point(path.count - 2u).x) == path.wetting) {
    path.count = max(path.count - 2u, 1u);
  }
  setRow(0u, vec3f(f32(select(DRYING, WETTING, path.wetting)), path.extreme, f32(path.count)));
  return path;
}

fn respond(t: Tangents) -> Response {
  let path = record(t.saturation);
  let ahead = follow(path, t.base);
  let p = ahead.x;
  let behind = select(turnAt(path, t.base, p), ahead, path.count == DEPTH);
  let onward = max(ahead.y, LEAST_SLOPE);
  let back = max(behind.y, LEAST_SLOPE);
  let jump = behind.x - p;
  let pWet = select(p + min(jump, 0.0), p, path.wetting);
  let pDry = select(p, p + max(jump, 0.0), path.wetting);
  let scanningCapacity = select(1.0 / (max(onward, back) + t.relaxation), 0.0, pWet < pDry);
  return Response(pWet, p, pDry, select(back, onward, path.wetting), scanningCapacity, select(onward, back, path.wetting));
}
