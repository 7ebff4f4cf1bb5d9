// The column's two boundary faces: side 0 is the top, and 1 the bottom.

import package::boundaryFace::{inflowOn, linearised, updatedBranch};
import package::constants::MOVED;
import package::control::control;
import package::fields::visit;
import package::window::inward;
import super::bindings::{mesh, run, runs};
import super::cell::ColumnCell;

// The transfer through a boundary, `back` steps ago.
fn boundaryTransfer(side: u32, back: u32) -> f32 {
  return runs[run].boundaries[side].transfers[(control.step.steps + 3u - back) % 3u];
}

fn setBoundaryTransfer(side: u32, transfer: f32) {
  runs[run].boundaries[side].transfers[control.step.steps % 3u] = transfer;
}

// The conductance of a boundary on its present branch, and its flux downwards less the reference.
fn lineariseBoundary(side: u32, cell: ColumnCell) -> vec2f {
  visit(cell.slot);
  let boundary = &runs[run].boundaries[side];
  let p = cell.state.p;
  // Once a step, about the extrapolated p.
  if (control.iteration == 0u) {
    var ahead = cell.state;
    ahead.p += control.step.ratio * (p - (*boundary).earlierP);
    (*boundary).face = linearised((*boundary).face, side, ahead);
    (*boundary).earlierP = p;
  }
  let face = (*boundary).face;
  (*boundary).dp = p - face.reference;
  let line = inflowOn(face, face.branch, (*boundary).dp);
  let flux = inward(side) * line.y - select(control.own.inflow, control.own.outflow, side == 1u);
  setBoundaryTransfer(side, control.step.historyWeight * boundaryTransfer(side, 1u) + control.step.k * mesh.perPore * flux);
  return vec2f(line.x, flux);
}

// Takes the correction to the pressure beside a boundary, and updates its branch.
fn updateBoundary(side: u32, correction: f32) -> u32 {
  let face = runs[run].boundaries[side].face;
  let more = inward(side) * control.step.k * mesh.perPore * inflowOn(face, face.branch, 0.0).x * correction;
  setBoundaryTransfer(side, boundaryTransfer(side, 0u) + more);
  let branch = updatedBranch(face, runs[run].boundaries[side].dp + correction);
  runs[run].boundaries[side].face.branch = branch;
  return select(MOVED, 0u, branch == face.branch);
}
