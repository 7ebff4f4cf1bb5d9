// Extended play. A cell's memory is one point (S, p) of its scanning line.
// Twin of kernels/cpu/laws/extendedPlay.ts.

fn anchor(i: u32, S: f32, p: f32) {
  memory[2u * i] = S;
  memory[2u * i + 1u] = p;
}

fn startMemory(i: u32) {
  anchor(i, saturation(i), cells[i].p);
}

fn reach(gap: f32, closing: f32) -> f32 {
  if (gap < closing) { return gap / closing; }
  return 1.0;
}

fn respond(i: u32, t: Tangents) -> Response {
  let slope = mesh.scanningSlope;
  let free = memory[2u * i + 1u] - slope * (t.base - memory[2u * i]);
  let p = clamp(free, t.imbibition, t.drainage);
  if ((p - free) * (t.base - memory[2u * i]) > 0.0) { anchor(i, t.base, p); }
  let wetToImbibition = reach(p - t.imbibition, slope - t.imbibitionSlope);
  let wetToDrainage = reach(t.drainage - p, t.drainageSlope - slope);
  let dryToDrainage = reach(t.drainage - p, slope - t.drainageSlope);
  let dryToImbibition = reach(p - t.imbibition, t.imbibitionSlope - slope);
  let stiffness = slope + t.drag;
  return Response(
    p - stiffness * min(wetToImbibition, wetToDrainage),
    p,
    p + stiffness * min(dryToDrainage, dryToImbibition),
    select(t.drainageSlope, t.imbibitionSlope, wetToImbibition <= wetToDrainage),
    1.0 / stiffness,
    select(t.imbibitionSlope, t.drainageSlope, dryToDrainage <= dryToImbibition),
  );
}
