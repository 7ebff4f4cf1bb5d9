// Play-type hysteresis: a cell moves along the main curves, and rests between them.

import package::law::{Response, Tangents};

fn respond(t: Tangents) -> Response {
  return Response(t.imbibition, t.imbibition, t.drainage, t.imbibitionSlope, 0.0, t.drainageSlope);
}
