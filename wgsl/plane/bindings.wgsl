// A plane on the device, in the mesh units of kernels/discretisation/meshUnits.ts. kernels/solvers/gpu/plane/layout.ts mirrors it.

struct Mesh {
  rows: u32,
  columns: u32,
  // The words in a field of `state`, and the pairs in one of `system`.
  stride: u32,
  records: u32,
  // The level of multigrid that this dispatch works on, and how many workgroups it has.
  level: u32,
  groups: u32,
  // How many levels there are, and the workgroups of the finest.
  levels: u32,
  finestGroups: u32,
  greatestPorosity: f32,
  // Where each level starts within a field of `system`, four to an entry.
  @align(16) starts: array<vec4u, 6>,
}

struct Clock {
  gravity: f32,
  total: f32,
  tau: f32,
  maxStep: f32,
  errorGoal: f32,
  wanted: f32,
  dt: f32,
  ratio: f32,
  lastRatio: f32,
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
  // The window: only the rows from firstRow up to endRow are solved.
  firstRow: u32,
  endRow: u32,
  steps: u32,
  solves: u32,
  cycles: u32,
  // The cycles of this solve, and what conjugate gradients keep from the last of them.
  cycle: u32,
  alpha: f32,
  fit: f32,
  // The mean volumes through the top and the bottom since the host last looked, and in the last step.
  admitted: vec2f,
  lastAdmitted: vec2f,
  // The first cell's ψ and its change, from which all are counted.
  datum: vec2f,
}

struct Control {
  clock: Clock,
  // What the dispatches have found. Floats of one sign order as their bits do, so atomicMax serves for them.
  outcome: atomic<u32>,
  stirred: atomic<u32>,
  worst: atomic<u32>,
  error: atomic<u32>,
  steadySpeed: atomic<u32>,
  presentSpeed: atomic<u32>,
}

// The end beside one column of cells, as in kernels/physics/boundaryConditions.ts.
struct BoundaryCondition {
  kind: i32,
  piece: i32,
  inflow: f32,
  // What comes in instead while quiet rows lie between the window and the end.
  quietInflow: f32,
  pressures: vec2f,
  // Each piece's conductance, and its inflow with the pressure `reference` in the cell.
  lines: array<vec2f, 3>,
  reference: f32,
}

struct Borders {
  // Each workgroup's share of the two sums of conjugate gradients.
  sums: array<vec2f, MOST_GROUPS>,
  // Those at the top, and then those at the bottom.
  ends: array<BoundaryCondition>,
}

@group(0) @binding(0) var<uniform> mesh: Mesh;
@group(0) @binding(2) var<storage, read_write> control: Control;
// Pairs for the wetting phase and the other. Each field holds every level, row by row within a border of zeros.
@group(0) @binding(4) var<storage, read_write> system: array<vec2f>;
@group(0) @binding(5) var<storage, read_write> borders: Borders;

var<private> clock: Clock;

// What a cell gains of the wetting phase, it loses of the other.
const EXCHANGE = vec2f(1.0, -1.0);

fn inCell(index: u32, cell: u32) -> f32 { return bitcast<f32>(state[field(index) + cell]); }
fn own(index: u32) -> f32 { return stateOf(field(index)); }
fn setOwn(index: u32, value: f32) { setState(field(index), value); }
fn ownPair(index: u32) -> vec2f { return vec2f(own(index), own(index + 1u)); }
fn setOwnPair(index: u32, value: vec2f) {
  setOwn(index, value.x);
  setOwn(index + 1u, value.y);
}
fn porosity() -> f32 { return mesh.greatestPorosity * rockWord(PORES); }

var<workgroup> posted: Clock;
var<workgroup> partial: array<vec2f, LANES>;

// All lanes get the clock as a value that the compiler knows them to share, so that they may branch round a barrier.
fn share(lane: u32) -> Clock {
  if (lane == 0u) { posted = control.clock; }
  let agreed = workgroupUniformLoad(&posted);
  clock = agreed;
  return agreed;
}

// Every lane gets the sum over all of them, added in one order.
fn sumOverLanes(lane: u32, value: vec2f) -> vec2f {
  partial[lane] = value;
  workgroupBarrier();
  if (lane % 8u == 0u) {
    for (var n = 1u; n < 8u; n++) { partial[lane] += partial[lane + n]; }
  }
  workgroupBarrier();
  var sum = vec2f();
  for (var n = 0u; n < LANES; n += 8u) { sum += partial[n]; }
  return sum;
}
