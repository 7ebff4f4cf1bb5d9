// A plane on the device, in the mesh units of kernels/discretisation/meshUnits.ts.

import package::boundaryFace::BoundaryFace;
import package::constants::{CARRIED, FIELDS_IN_BINDING, LANES, MOST_GROUPS, RICHARDS};
import package::control::{control, Control};
import package::fields::{field, slot, state};
import package::rockTable::pores;

struct Mesh {
  rows: u32,
  columns: u32,
  // The words in a field of the cells, and the records of all levels of multigrid and of the finest.
  stride: u32,
  records: u32,
  finestRecords: u32,
  // How many levels there are, and the first of those that share a workgroup.
  levels: u32,
  firstSmall: u32,
  groups: u32,
  // 0 and 1 in turn, from one dispatch to the next.
  turn: u32,
  greatestPorosity: f32,
  // Where each level starts within a field of `system`, four to an entry.
  @align(16) starts: array<vec4u, 6>,
}

struct KernelControl {
  // What the last dispatch did, and on which level. See sequence.wgsl.
  stage: u32,
  level: u32,
  // The dispatches that had work to do.
  dispatches: u32,
  cycles: u32,
  // The cycles of this solve, and what conjugate gradients keep from the last of them.
  cycle: u32,
  alpha: f32,
  fit: f32,
  // The last step's error in time, and the speed of the fastest wave when that was last measured.
  error: f32,
  speed: f32,
  // The mean volumes through the top and the bottom in the last step.
  lastAdmitted: vec2f,
  // The first cell's ψ, now and a step earlier, from which all are counted.
  datum: vec2f,
}

struct Status {
  // A dispatch reads one copy and writes the other. The host sends them in pairs, and knows only the first.
  control: Control,
  spare: Control,
  // What the dispatches have found. Floats of one sign order as their bits do, so atomicMax serves for them.
  outcome: atomic<u32>,
  disturbed: atomic<u32>,
  worst: atomic<u32>,
  error: atomic<u32>,
  steadySpeed: atomic<u32>,
  presentSpeed: atomic<u32>,
}

// The boundary beside one column of cells.
struct Boundary {
  face: BoundaryFace,
  // What comes in instead while rows that are not solved lie between the window and the boundary.
  initialInflow: f32,
}

// What the workgroups and the host leave for each other.
struct Board {
  status: Status,
  // Each workgroup's share of the two sums of conjugate gradients.
  sums: array<vec2f, MOST_GROUPS>,
  // Those at the top, and then those at the bottom.
  boundaries: array<Boundary>,
}

@group(0) @binding(0) var<uniform> mesh: Mesh;
@group(0) @binding(2) var<storage, read_write> board: Board;
// The fields that follow those of `state`. See kernels/solvers/gpu/plane/layout.ts.
@group(0) @binding(4) var<storage, read_write> history: array<f32>;
@group(0) @binding(5) var<storage, read_write> scratch: array<f32>;

// What a cell gains of the wetting phase, it loses of the other.
const EXCHANGE = vec2f(1.0, -1.0);

fn inCell(index: u32, cell: u32) -> f32 {
  let at = field(index % FIELDS_IN_BINDING) + cell;
  if (index < FIELDS_IN_BINDING) { return bitcast<f32>(state[at]); }
  if (index < 2u * FIELDS_IN_BINDING) { return history[at]; }
  return scratch[at];
}

fn own(index: u32) -> f32 { return inCell(index, slot); }

fn setOwn(index: u32, value: f32) {
  let at = field(index % FIELDS_IN_BINDING) + slot;
  if (index < FIELDS_IN_BINDING) {
    state[at] = bitcast<u32>(value);
  } else if (index < 2u * FIELDS_IN_BINDING) {
    history[at] = value;
  } else {
    scratch[at] = value;
  }
}

// The residuals that the cell in hand carries out of this step, or out of one `age` steps earlier. Steps take turns with three pairs of fields.
fn carriedAt(age: u32) -> u32 { return field(CARRIED - FIELDS_IN_BINDING + 2u * ((control.step.steps + 3u - age) % 3u)) + slot; }
fn carried(age: u32) -> vec2f { return vec2f(history[carriedAt(age)], history[carriedAt(age) + mesh.stride]); }
fn carry(residuals: vec2f) {
  history[carriedAt(0u)] = residuals.x;
  history[carriedAt(0u) + mesh.stride] = select(residuals.y, 0.0, RICHARDS);
}

fn porosity() -> f32 { return mesh.greatestPorosity * pores(); }

var<workgroup> partial: array<vec2f, LANES>;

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
