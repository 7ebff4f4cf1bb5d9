// The boundary faces along the top and the bottom of the window. WGSL version of kernels/solvers/plane/boundaryRow.ts.

import package::activeSet::Cell;
import package::boundaryFace::{inflowOn, linearised, updatedBranch};
import package::constants::PRESSURE;
import package::control::control;
import package::fields::slot;
import package::window::windowEdge;
import super::bindings::{board, inCell, mesh, own};

// Whether rows that are not solved lie beyond a side, and not the boundary itself.
fn hasRowsBeyond(side: u32) -> bool { return windowEdge(side) != side * (mesh.rows - 1u); }
fn boundaryBeside(side: u32, cell: u32) -> u32 { return side * mesh.columns + cell % mesh.columns; }

// For the cell in hand.
fn lineariseBoundary(side: u32, cell: Cell) {
  let at = boundaryBeside(side, slot);
  board.boundaries[at].face = linearised(board.boundaries[at].face, side, cell);
  if (hasRowsBeyond(side)) { board.boundaries[at].face.atGivenFlux.y = board.boundaries[at].initialInflow; }
}

// The conductance and the inflow of the face beside a cell.
fn presentLine(side: u32, cell: u32) -> vec2f {
  let face = board.boundaries[boundaryBeside(side, cell)].face;
  return inflowOn(face, face.branch, inCell(PRESSURE, cell) - face.reference);
}

// Returns how much more the face beside the cell in hand then lets in.
fn updateBoundary(side: u32) -> f32 {
  if (hasRowsBeyond(side)) { return 0.0; }
  let at = boundaryBeside(side, slot);
  let face = board.boundaries[at].face;
  let dp = own(PRESSURE) - face.reference;
  let branch = updatedBranch(face, dp);
  board.boundaries[at].face.branch = branch;
  return control.step.k * (inflowOn(face, branch, dp).y - inflowOn(face, face.branch, dp).y);
}
