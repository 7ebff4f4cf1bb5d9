// WGSL version of kernels/physics/hysteresis/scanningLine.ts.

import package::law::{Response, Tangents};

fn reach(gap: f32, closing: f32) -> f32 {
  if (gap < closing) { return gap / closing; }
  return 1.0;
}

fn alongLine(t: Tangents, p: f32, slope: f32) -> Response {
  let wetToImbibition = reach(p - t.imbibition, slope - t.imbibitionSlope);
  let wetToDrainage = reach(t.drainage - p, t.drainageSlope - slope);
  let dryToDrainage = reach(t.drainage - p, slope - t.drainageSlope);
  let dryToImbibition = reach(p - t.imbibition, t.imbibitionSlope - slope);
  let stiffness = slope + t.relaxation;
  return Response(
    p - stiffness * min(wetToImbibition, wetToDrainage),
    p,
    p + stiffness * min(dryToDrainage, dryToImbibition),
    select(t.drainageSlope, t.imbibitionSlope, wetToImbibition <= wetToDrainage),
    1.0 / stiffness,
    select(t.imbibitionSlope, t.drainageSlope, dryToDrainage <= dryToImbibition),
  );
}
