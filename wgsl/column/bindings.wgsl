// The device's state, in the mesh units of kernels/discretisation/meshUnits.ts.
//
// A workgroup takes a block of cells, and each of its lanes a chunk of that block. Every field is an array of
// its own, and within a block it holds each lane's first cell, then each lane's second, and so on. So lanes
// that walk their chunks in step read neighbouring words.

import package::boundaryFace::BoundaryFace;
import package::constants::{LANE_BITS, LANES, TRANSFER, VOLUME};
import package::control::{control, Control};
import package::fields::{field, slot};
import super::network::Node;

// What every run of a batch shares.
struct Mesh {
  cells: u32,
  // A chunk has 2^chunkBits cells.
  chunkBits: u32,
  blocks: u32,
  // The words in one field, over all runs.
  stride: u32,
  // How many rounds a dispatch of `solo` takes.
  rounds: u32,
  pressureSpan: f32,
  // 1 over the greatest porosity. Volumes are counted in that rock's cells.
  perPore: f32,
}

struct KernelControl {
  // The reference fluxes of the two halves.
  inflow: f32,
  outflow: f32,
  // What their difference brought to x = 0 in the last step. Then the same in whole units, and that of the step before.
  lastBrought: f32,
  brought: vec2i,
  solvedChunks: u32,
}

struct Boundary {
  face: BoundaryFace,
  // The cell's p at the start of the last step, and how far it is now from the face's reference.
  earlierP: f32,
  dp: f32,
  // Down through it, in turns as a cell's are.
  transfers: array<f32, 3>,
}

struct Run {
  control: Control,
  // Decided in a round's first dispatch, and adopted in its second.
  next: Control,
  // What the last solve found. Floats of one sign order as their bits do, so atomicMax serves for them.
  outcome: atomic<u32>,
  error: atomic<u32>,
  speed: atomic<u32>,
  boundaries: array<Boundary, 2>,
}

@group(0) @binding(0) var<uniform> mesh: Mesh;
@group(0) @binding(2) var<storage, read_write> runs: array<Run>;
@group(0) @binding(4) var<storage, read_write> scratch: array<f32>;
@group(0) @binding(5) var<storage, read_write> nodes: array<Node>;

// Where this step finds its copies of the fields that take turns.
struct Copies {
  volume: u32,
  lastVolume: u32,
  trial: u32,
  transfer: u32,
  transferBefore: u32,
}

// What this invocation is working on: a run, and its copies.
var<private> run: u32;
var<private> copies: Copies;

fn setControl(now: Control) {
  control = now;
  let odd = now.step.steps & 1u;
  let thirds = (now.step.steps + vec3u(0u, 2u, 1u)) % 3u + TRANSFER;
  copies = Copies((VOLUME + odd) * mesh.stride, (VOLUME + 1u - odd) * mesh.stride, thirds.x * mesh.stride, thirds.y * mesh.stride, thirds.z * mesh.stride);
}

fn slotOf(cell: u32) -> u32 {
  let chunk = cell >> mesh.chunkBits;
  let row = ((run * mesh.blocks + (chunk >> LANE_BITS)) << mesh.chunkBits) + cell - (chunk << mesh.chunkBits);
  return (row << LANE_BITS) + (chunk & (LANES - 1u));
}

fn scratchOf(index: u32) -> f32 { return scratch[field(index) + slot]; }
fn setScratch(index: u32, value: f32) { scratch[field(index) + slot] = value; }
