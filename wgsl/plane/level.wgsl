// One level of multigrid. WGSL version of kernels/solvers/plane/level.ts. A cell's block is inverted where it is used.

import package::constants::{CAPACITY, DOWN, PAIRS, RESIDUAL, RICHARDS, RIGHT};
import package::control::control;
import super::bindings::{mesh, system};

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
fn pair(index: u32, at: u32) -> vec2f { return system[index * mesh.records + at]; }
fn setPair(index: u32, at: u32, value: vec2f) { system[index * mesh.records + at] = value; }

// The vectors of conjugate gradients are for black cells alone, so two neighbours share a place.
fn vectorAt(index: u32, at: u32) -> u32 { return PAIRS * mesh.records + index * (mesh.records / 2u) + at / 2u; }

// The conductances of a cell's faces, or a value in each of its neighbours.
struct Around {
  above: vec2f,
  below: vec2f,
  left: vec2f,
  right: vec2f,
}

fn facesOf(level: Level, at: u32) -> Around {
  return Around(pair(DOWN, at - level.pitch), pair(DOWN, at), pair(RIGHT, at - 1u), pair(RIGHT, at));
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
  let G = pair(CAPACITY, at).x;
  if (G == 0.0) { return vec2f(); }
  let determinant = through.x * through.y + G * (through.x + through.y);
  if (RICHARDS || determinant < 1e-35) { return vec2f(load.x / (through.x + G), 0.0); }
  return (through.yx * load + G * (load.x + load.y)) / determinant;
}

fn guessed(level: Level, at: u32) -> vec2f { return solved(at, facesOf(level, at), pair(RESIDUAL, at)); }
