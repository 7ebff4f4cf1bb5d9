// Extended play. A cell's memory is one point (S, p) of its scanning line.

import package::law::{recall, remember, Response, Tangents};
import package::parameters::scanningSlope;
import package::scanningLine::alongLine;

fn respond(t: Tangents) -> Response {
  let moved = t.base - recall(0u);
  let free = recall(1u) - scanningSlope() * moved;
  let p = clamp(free, t.imbibition, t.drainage);
  if ((p - free) * moved > 0.0) {
    remember(0u, t.base);
    remember(1u, p);
  }
  let outside = (free - p) * sign(moved) > 0.01 * (t.drainage - t.imbibition);
  return alongLine(t, p, select(scanningSlope(), select(t.imbibitionSlope, t.drainageSlope, moved > 0.0), outside));
}
