// The device's state, in the mesh units of kernels/discretisation/meshUnits.ts. kernels/solvers/gpu/layout.ts mirrors it.
//
// A workgroup takes a block of cells, and each of its lanes a chunk of that block. Every field is an array of
// its own, and within a block it holds each lane's first cell, then each lane's second, and so on. So lanes
// that walk their chunks in step read neighbouring words.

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

// One run's constants and clock.
struct Clock {
  // The reference fluxes of the two halves.
  inflow: f32,
  outflow: f32,
  tau: f32,
  maxStep: f32,
  errorGoal: f32,
  wanted: f32,
  dt: f32,
  ratio: f32,
  lastRatio: f32,
  carry: f32,
  k: f32,
  // What the difference of the two ends' fluxes brought to x = 0 in the last step. Then the same in whole units,
  // and that of the step before.
  lastBrought: f32,
  brought: vec2i,
  // Time counts down in whole ticks, because a sum of f32 steps would drift.
  tick: f32,
  ticksLeft: u32,
  pauseAt: u32,
  stepTicks: u32,
  phase: u32,
  iteration: u32,
  convexOnly: u32,
  steps: u32,
  solves: u32,
  // The window: only the chunks from firstChunk up to endChunk are solved.
  firstChunk: u32,
  endChunk: u32,
  solvedChunks: u32,
  gravity: f32,
  total: f32,
  // The transfers through the top and the bottom since the host last looked.
  admitted: vec2f,
}

// One end, as in kernels/physics/boundaryConditions.ts, and what a solve leaves there.
struct BoundaryCondition {
  kind: i32,
  piece: i32,
  inflow: f32,
  minPressure: f32,
  maxPressure: f32,
  // What would flow in at each of those two pressures, and how fast that rises with the cell's own.
  atWettest: f32,
  wetConductance: f32,
  atDriest: f32,
  dryConductance: f32,
  // Down through it, in turns as a cell's are.
  transfers: array<f32, 3>,
}

struct Run {
  now: Clock,
  // Decided in a round's first dispatch, and adopted in its second.
  next: Clock,
  // What the last solve found. Floats of one sign order as their bits do, so atomicMax serves for them.
  outcome: atomic<u32>,
  error: atomic<u32>,
  speed: atomic<u32>,
  ends: array<BoundaryCondition, 2>,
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

// What this invocation is working on: a run and its clock.
var<private> run: u32;
var<private> clock: Clock;
var<private> copies: Copies;

fn setClock(now: Clock) {
  clock = now;
  let odd = now.steps & 1u;
  let thirds = (now.steps + vec3u(0u, 2u, 1u)) % 3u + TRANSFER;
  copies = Copies((VOLUME + odd) * mesh.stride, (VOLUME + 1u - odd) * mesh.stride, thirds.x * mesh.stride, thirds.y * mesh.stride, thirds.z * mesh.stride);
}

fn slotOf(cell: u32) -> u32 {
  let chunk = cell >> mesh.chunkBits;
  let row = ((run * mesh.blocks + (chunk >> LANE_BITS)) << mesh.chunkBits) + cell - (chunk << mesh.chunkBits);
  return (row << LANE_BITS) + (chunk & (LANES - 1u));
}

fn scratchOf(index: u32) -> f32 { return scratch[field(index) + slot]; }
fn setScratch(index: u32, value: f32) { scratch[field(index) + slot] = value; }
