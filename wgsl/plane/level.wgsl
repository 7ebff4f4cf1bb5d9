// One level of multigrid. WGSL version of kernels/solvers/plane/level.ts. A cell's block is inverted where it is used.

import package::constants::{FACES, RESIDUAL, RICHARDS};
import package::control::control;
import super::bindings::mesh;

// Each field holds every level, row by row within a border of zeros. `system` has pairs, for the wetting phase and the
// other. `vectors` has the capacities, and then the vectors of conjugate gradients.
@group(0) @binding(7) var<storage, read_write> system: array<vec2u>;
@group(0) @binding(8) var<storage, read_write> vectors: array<f32>;

struct Level {
  start: u32,
  pitch: u32,
  rows: u32,
  columns: u32,
}

fn levelOf(index: u32) -> Level {
  let size = ((vec2u(control.window.y - control.window.x, mesh.columns) - 1u) >> vec2u(index)) + 1u;
  return Level(mesh.starts[index / 4u][index % 4u], size.y + 1u, size.x, size.y);
}

fn recordOf(level: Level, row: u32, column: u32) -> u32 { return level.start + row * level.pitch + column; }
fn pair(index: u32, at: u32) -> vec2f { return bitcast<vec2f>(system[index * mesh.records + at]); }
fn setPair(index: u32, at: u32, value: vec2f) { system[index * mesh.records + at] = bitcast<vec2u>(value); }
fn capacityAt(at: u32) -> f32 { return vectors[at]; }

// The vectors are for black cells alone, so two neighbours share a place.
fn vectorAt(index: u32, at: u32) -> u32 { return mesh.records + index * mesh.finestRecords + (at & ~1u); }
fn inVector(index: u32, at: u32) -> vec2f { return vec2f(vectors[vectorAt(index, at)], vectors[vectorAt(index, at) + 1u]); }
fn setVector(index: u32, at: u32, value: vec2f) {
  vectors[vectorAt(index, at)] = value.x;
  vectors[vectorAt(index, at) + 1u] = value.y;
}

// The matrix keeps each conductance in 16 bits, with 7 of exponent and 9 of mantissa. That misstates only the flux of a
// correction, by 0.1%, and loses no mass: the balances themselves have all their digits.
const GREATEST_CONDUCTANCE = 0x1p37f;

fn packed(conductances: vec2f) -> u32 {
  let halves = (bitcast<vec2u>(min(conductances / GREATEST_CONDUCTANCE, vec2f(1.0))) + 0x2000u) >> vec2u(14u);
  return (halves.x & 0xffffu) | (halves.y << 16u);
}

fn unpacked(word: u32) -> vec2f { return GREATEST_CONDUCTANCE * bitcast<vec2f>(vec2u(word & 0xffffu, word >> 16u) << vec2u(14u)); }

// The conductances of a cell's lower face and of its right one.
fn lowerFace(at: u32) -> vec2f { return unpacked(system[FACES * mesh.records + at].x); }
fn rightFace(at: u32) -> vec2f { return unpacked(system[FACES * mesh.records + at].y); }
fn setFaces(at: u32, lower: vec2f, right: vec2f) { system[FACES * mesh.records + at] = vec2u(packed(lower), packed(right)); }

// The conductances of a cell's faces, or a value in each of its neighbours.
struct Around {
  above: vec2f,
  below: vec2f,
  left: vec2f,
  right: vec2f,
}

fn facesOf(level: Level, at: u32) -> Around {
  return Around(lowerFace(at - level.pitch), lowerFace(at), rightFace(at - 1u), rightFace(at));
}

fn throughAll(faces: Around) -> vec2f { return faces.above + faces.below + faces.left + faces.right; }

fn around(index: u32, level: Level, at: u32) -> Around {
  return Around(pair(index, at - level.pitch), pair(index, at + level.pitch), pair(index, at - 1u), pair(index, at + 1u));
}

fn pull(faces: Around, z: Around) -> vec2f {
  return faces.above * z.above + faces.below * z.below + faces.left * z.left + faces.right * z.right;
}

fn less(z: vec2f, others: Around) -> Around {
  return Around(z - others.above, z - others.below, z - others.left, z - others.right);
}

// The corrections that balance a load in one cell. A cell of the border has no capacity, and gets 0.
fn solved(at: u32, faces: Around, load: vec2f) -> vec2f {
  let through = throughAll(faces);
  let G = capacityAt(at);
  if (G == 0.0) { return vec2f(); }
  let determinant = through.x * through.y + G * (through.x + through.y);
  if (RICHARDS || determinant < 1e-35) { return vec2f(load.x / (through.x + G), 0.0); }
  return (through.yx * load + G * (load.x + load.y)) / determinant;
}

// What corrections of z in a cell and `others` round it take out of its balance. From differences, so a constant takes nothing.
fn outflow(at: u32, faces: Around, z: vec2f, others: Around) -> vec2f {
  return pull(faces, less(z, others)) + capacityAt(at) * (z - z.yx);
}

// A red cell's corrections from those of its neighbours, with one step of iterative refinement. The block's inverse
// rounds alike in every cell of a uniform zone. Unrefined, that acts as a capacity of ±ε W, and outweighs the least
// eigenvalue, (π/rows)² W, of a plane some thousands of cells deep.
fn eliminated(at: u32, faces: Around, load: vec2f, blacks: Around) -> vec2f {
  let z = solved(at, faces, load + pull(faces, blacks));
  return z + solved(at, faces, load - outflow(at, faces, z, blacks));
}

fn guessed(level: Level, at: u32) -> vec2f { return solved(at, facesOf(level, at), pair(RESIDUAL, at)); }
