// The faces between cells. WGSL version of `conduct` in kernels/solvers/plane/assembly.ts.

import package::constants::{EXTRAPOLATED, GREATEST_UPWINDING, OPENING, OTHER_PHASE, PRESSURE, PSI, RICHARDS, ROCK, SUCTION, WETTING_PHASE};
import package::control::control;
import package::fields::{field, state};
import super::bindings::inCell;

// What moves each phase from one cell to the next: the fall in its potential, with the wetting phase's weight.
fn driveBetween(near: u32, far: u32, gravity: f32) -> vec2f {
  let fall = inCell(PSI, near) - inCell(PSI, far);
  return vec2f(fall + (inCell(PRESSURE, far) - inCell(PRESSURE, near)) + gravity, fall);
}

fn fractionOf(phases: vec2f) -> f32 {
  return select(phases.x / max(phases.x + phases.y, 1e-30), 0.0, RICHARDS);
}

fn weighted(near: vec2f, far: vec2f, upwindWeight: f32) -> vec2f {
  let nearWeights = (1.0 + upwindWeight) * (vec2f(1.0 - fractionOf(near), fractionOf(near)) + OPENING);
  let farWeights = (1.0 - upwindWeight) * (vec2f(1.0 - fractionOf(far), fractionOf(far)) + OPENING);
  return (near * nearWeights + far * farWeights) / (nearWeights + farWeights);
}

// k W and k N.
fn conductances(near: u32, far: u32, gravity: f32) -> vec2f {
  let first = vec2f(inCell(WETTING_PHASE, near), inCell(OTHER_PHASE, near));
  let second = vec2f(inCell(WETTING_PHASE, far), inCell(OTHER_PHASE, far));
  let f = vec2f(fractionOf(first), fractionOf(second));
  let h = vec2f(first.x, second.x) * (1.0 - f);
  let total = dot(weighted(first, second, 0.0), driveBetween(near, far, gravity));
  let jump = total * (f.y - f.x) + gravity * (h.y - h.x);
  let excess = abs(jump) - (h.x + h.y) * abs(inCell(SUCTION, far) - inCell(SUCTION, near));
  var upwindWeight = 0.0;
  if (excess > 0.0 && state[field(ROCK) + near] == state[field(ROCK) + far]) {
    upwindWeight = clamp(GREATEST_UPWINDING * (inCell(EXTRAPOLATED, far) - inCell(EXTRAPOLATED, near)), -excess, excess) / jump;
  }
  return control.step.k * weighted(first, second, upwindWeight);
}
