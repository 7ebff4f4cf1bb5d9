// Play-type hysteresis: a cell moves along the main curves, and rests between them.

fn startMemory(i: u32) {}

fn respond(i: u32, t: Tangents) -> Response {
  return Response(t.imbibition, t.imbibition, t.drainage, t.imbibitionSlope, 0.0, t.drainageSlope);
}
