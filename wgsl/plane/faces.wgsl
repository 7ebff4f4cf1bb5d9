// The faces between cells. WGSL version of `conduct` in kernels/solvers/plane/assembly.ts.

import package::constants::{EXTRAPOLATED, GREATEST_UPWINDING, MIN_SATURATION, OPENING, PRESSURE, PSI};
import package::fields::{rock, visit};
import package::rockTable::evaluate;
import super::bindings::{inCell, own};

// What moves each phase from one cell to the next: the fall in its potential, with the wetting phase's weight.
fn driveBetween(near: u32, far: u32, gravity: f32) -> vec2f {
  let fall = inCell(PSI, near) - inCell(PSI, far);
  return vec2f(fall + (inCell(PRESSURE, far) - inCell(PRESSURE, near)) + gravity, fall);
}

// What a face needs of a cell. It is looked up again for each face, which moves fewer bytes than storing it would.
struct View {
  // k_w and M k_n, f, p_i, and the S at which those are taken.
  phases: vec2f,
  fraction: f32,
  suction: f32,
  S: f32,
  rock: u32,
}

// It leaves that cell in hand.
fn viewOf(cell: u32) -> View {
  visit(cell);
  let at = evaluate(own(EXTRAPOLATED), own(MIN_SATURATION));
  return View(at.phases, at.fraction.x, at.imbibition.x, at.S, rock);
}

// W and N.
fn weighted(near: View, far: View, upwindWeight: f32) -> vec2f {
  let nearWeights = (1.0 + upwindWeight) * (vec2f(1.0 - near.fraction, near.fraction) + OPENING);
  let farWeights = (1.0 - upwindWeight) * (vec2f(1.0 - far.fraction, far.fraction) + OPENING);
  return (near.phases * nearWeights + far.phases * farWeights) / (nearWeights + farWeights);
}

fn upwindWeightOf(near: View, far: View, drive: vec2f, gravity: f32) -> f32 {
  let h = vec2f(near.phases.x * (1.0 - near.fraction), far.phases.x * (1.0 - far.fraction));
  let jump = dot(weighted(near, far, 0.0), drive) * (far.fraction - near.fraction) + gravity * (h.y - h.x);
  let excess = abs(jump) - (h.x + h.y) * abs(far.suction - near.suction);
  if (excess <= 0.0 || near.rock != far.rock) { return 0.0; }
  return clamp(GREATEST_UPWINDING * (far.S - near.S), -excess, excess) / jump;
}
