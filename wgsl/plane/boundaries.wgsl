// The boundary faces along the top and the bottom of the window. WGSL version of kernels/solvers/plane/boundaryRow.ts.

import package::activeSet::Cell;
import package::boundaryFace::{inflowOn, linearised, updatedBranch};
import package::constants::{MOVED, PRESSURE, TOLERANCE, UNSTORED};
import package::control::control;
import package::fields::slot;
import package::window::windowEdge;
import super::bindings::{borders, EXCHANGE, inCell, mesh, own, ownPair, setOwnPair};

// Whether rows that are not solved lie beyond a side, and not the boundary itself.
fn hasRowsBeyond(side: u32) -> bool { return windowEdge(side) != side * (mesh.rows - 1u); }
fn boundaryBeside(side: u32, cell: u32) -> u32 { return side * mesh.columns + cell % mesh.columns; }

// For the cell in hand.
fn lineariseBoundary(side: u32, cell: Cell) {
  let at = boundaryBeside(side, slot);
  borders.boundaries[at].face = linearised(borders.boundaries[at].face, side, cell);
  if (hasRowsBeyond(side)) { borders.boundaries[at].face.atGivenFlux.y = borders.boundaries[at].initialInflow; }
}

// The conductance and the inflow of the face beside a cell.
fn presentLine(side: u32, cell: u32) -> vec2f {
  let face = borders.boundaries[boundaryBeside(side, cell)].face;
  return inflowOn(face, face.branch, inCell(PRESSURE, cell) - face.reference);
}

fn updateBoundary(side: u32) -> u32 {
  if (hasRowsBeyond(side)) { return 0u; }
  let at = boundaryBeside(side, slot);
  let face = borders.boundaries[at].face;
  let dp = own(PRESSURE) - face.reference;
  let branch = updatedBranch(face, dp);
  borders.boundaries[at].face.branch = branch;
  let more = control.step.k * (inflowOn(face, branch, dp).y - inflowOn(face, face.branch, dp).y);
  setOwnPair(UNSTORED, ownPair(UNSTORED) + more * EXCHANGE);
  return select(0u, MOVED, abs(more) > TOLERANCE);
}
