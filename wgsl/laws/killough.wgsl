// Killough. A cell's memory is the S at which it left a main curve, and that curve: 1 for p_d, −1 for p_i.

import package::constants::LEAST_SLOPE;
import package::law::{recall, remember, Response, Tangents};
import package::parameters::curvature;
import package::rockTable::landTrapped;
import package::scanningLine::alongLine;

fn respond(t: Tangents) -> Response {
  let origin = recall(1u);
  var turn = recall(0u);
  if (origin * (t.saturation - turn) < 0.0) {
    turn = t.saturation;
    remember(0u, turn);
  }

  let span = max(select(turn, 1.0 - landTrapped(1.0 - turn) - turn, origin > 0.0), 1e-9);
  let gone = max(origin * (t.extrapolated - turn), 0.0);
  let ahead = turn + origin * gone - t.base;
  let scaling = (span + curvature()) / (span * (gone + curvature()));
  let f = min(gone * scaling, 1.0);
  let rate = select(0.0, scaling * curvature() / (gone + curvature()), gone < span);
  let towardsImbibition = select(1.0 - f, f, origin > 0.0);
  let gap = max(t.drainage - t.imbibition - (t.drainageSlope - t.imbibitionSlope) * ahead, 0.0);
  let slope = max(mix(t.drainageSlope, t.imbibitionSlope, towardsImbibition) + rate * gap, LEAST_SLOPE);
  let p = t.drainage - towardsImbibition * gap + (slope - t.drainageSlope) * ahead;
  return alongLine(t, clamp(p, t.imbibition, t.drainage), slope);
}
