// Kool–Parker. A cell's memory is its heading, its extreme S, the S at which it turned, the S at which the
// main curve of that heading has the pressure of the turn, and by how much p jumped there.

import package::constants::{DRAINAGE, DRYING, IMBIBITION, LEAST_SLOPE, WETTING};
import package::law::{recall, remember, Response, Tangents};
import package::rockTable::{inverseAt, landTrapped, mostTrapped, slopeAt, valueAt};

const TURN = 3e-7;

// How much of the main curve one unit of S covers, from a turn to the end of its scanning curve.
fn scalingOf(wetting: bool, turn: vec2f) -> f32 {
  var span = -turn;
  if (wetting) {
    let ends = 1.0 - vec2f(landTrapped(1.0 - turn.x), mostTrapped());
    span = select(vec2f(1.0), ends, turn.y < ends.y) - turn;
  }
  if (span.x == 0.0) { return 1.0; }
  return span.y / span.x;
}

// The pressure and −dp/dS on a scanning curve, kept between the main curves.
fn follow(wetting: bool, turn: vec2f, S: f32) -> vec2f {
  let scaling = scalingOf(wetting, turn);
  let onMain = clamp(turn.y + scaling * (S - turn.x), 0.0, 1.0);
  let curve = select(DRAINAGE, IMBIBITION, wetting);
  let p = valueAt(curve, onMain);
  let kept = min(max(p, valueAt(IMBIBITION, S)), valueAt(DRAINAGE, S));
  if (abs(kept - p) <= 1e-6 * abs(p)) { return vec2f(p, -scaling * slopeAt(curve, onMain)); }
  return vec2f(kept, -slopeAt(select(DRAINAGE, IMBIBITION, kept > p), S));
}

// Where on the new heading's main curve a cell at (S, p) starts, and the jump on the way there. It undoes the last jump.
fn turnAt(wetting: bool, S: f32, p: f32, lastJump: f32) -> vec2f {
  let curve = select(DRAINAGE, IMBIBITION, wetting);
  let start = select(min(max(p - lastJump, valueAt(IMBIBITION, S)), valueAt(DRAINAGE, S)), p, lastJump == 0.0);
  let onMain = inverseAt(curve, start);
  return vec2f(onMain, select(valueAt(curve, onMain), start, onMain > 0.0 && onMain < 1.0) - p);
}

fn respond(t: Tangents) -> Response {
  var wetting = recall(0u) == f32(WETTING);
  var turn = vec2f(recall(2u), recall(3u));
  let extreme = recall(1u);
  var lastJump = recall(4u);
  let progress = select(extreme - t.saturation, t.saturation - extreme, wetting);
  if (progress < -TURN) {
    let atTurn = follow(wetting, turn, extreme).x;
    wetting = !wetting;
    let turned = turnAt(wetting, extreme, atTurn, lastJump);
    turn = vec2f(extreme, turned.x);
    lastJump = turned.y;
    remember(0u, f32(select(DRYING, WETTING, wetting)));
    remember(2u, turn.x);
    remember(3u, turn.y);
    remember(4u, lastJump);
  }
  if (progress < -TURN || progress > 0.0) { remember(1u, t.saturation); }

  let ahead = follow(wetting, turn, t.base);
  let p = ahead.x;
  let other = select(IMBIBITION, DRAINAGE, wetting);
  let turning = turnAt(!wetting, t.base, p, lastJump);
  let onMain = turning.x;
  let onward = max(ahead.y, LEAST_SLOPE);
  let back = max(-scalingOf(!wetting, vec2f(t.base, onMain)) * slopeAt(other, onMain), LEAST_SLOPE);
  let jump = turning.y;
  let pWet = select(p + min(jump, 0.0), p, wetting);
  let pDry = select(p, p + max(jump, 0.0), wetting);
  let scanningCapacity = select(1.0 / (max(onward, back) + t.relaxation), 0.0, pWet < pDry);
  return Response(pWet, p, pDry, select(back, onward, wetting), scanningCapacity, select(onward, back, wetting));
}
