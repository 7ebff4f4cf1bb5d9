// No hysteresis: one line serves for wetting and drying alike.

import package::law::{Response, Tangents};

fn respond(t: Tangents) -> Response {
  let slope = t.imbibitionSlope;
  return Response(t.imbibition, t.imbibition, t.imbibition, slope, 1.0 / (slope + t.relaxation), slope);
}
