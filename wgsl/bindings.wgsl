// The device's state, in the mesh units of kernels/run/problem.ts. kernels/gpu/layout.ts mirrors it.

// What every run of a batch shares.
struct Mesh {
  cells: u32,
  // One invocation eliminates a chunk of cells; one of a workgroup's lanes joins a group of chunks.
  chunkSize: u32,
  chunks: u32,
  groupSize: u32,
  closed: u32,
  // How many rounds a dispatch of `ensemble` takes.
  rounds: u32,
  scanningSlope: f32,
  pressureSpan: f32,
}

// One run's constants, clock and tallies.
struct Run {
  inflow: f32,
  outflow: f32,
  tau: f32,
  maxStep: f32,
  errorGoal: f32,
  wanted: f32,
  dt: f32,
  ratio: f32,
  carry: f32,
  k: f32,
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
  outcome: atomic<u32>,
  // Floats of one sign order as their bits do, so atomicMax serves for these.
  error: atomic<u32>,
  speed: atomic<u32>,
  lastRatio: f32,
}

struct Cell {
  // Fixed point, moved by integer transfers through faces: mass is exact, and no increment is lost.
  S: i32,
  change: f32,
  p: f32,
  mobility: f32,
  // What crossed the face below in the last step, and what would in this one, less the inflow's share.
  transfer: f32,
  trial: f32,
  flux: f32,
  branch: i32,
}

// See Response in kernels/cpu/laws/law.ts.
struct Response {
  pWet: f32,
  pScan: f32,
  pDry: f32,
  wetSlope: f32,
  gScan: f32,
  drySlope: f32,
}

// See Tangents in kernels/cpu/laws/law.ts.
struct Tangents {
  base: f32,
  extrapolated: f32,
  imbibition: f32,
  drainage: f32,
  imbibitionSlope: f32,
  drainageSlope: f32,
  drag: f32,
}

@group(0) @binding(0) var<uniform> mesh: Mesh;
@group(0) @binding(1) var<storage, read> table: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> runs: array<Run>;
@group(0) @binding(3) var<storage, read_write> cells: array<Cell>;
@group(0) @binding(4) var<storage, read_write> responses: array<Response>;
@group(0) @binding(5) var<storage, read_write> pivots: array<Pivot>;
@group(0) @binding(6) var<storage, read_write> nodes: array<Node>;
@group(0) @binding(7) var<storage, read_write> memory: array<f32>;
@group(0) @binding(8) var<storage, read_write> fields: array<vec2u>;

// The run that this invocation works on, and the index of its first cell.
var<private> run: u32;
var<private> first: u32;

fn saturation(i: u32) -> f32 {
  return f32(cells[i].S) / ONE;
}
