// A plane on the device, in the mesh units of kernels/discretisation/meshUnits.ts.

import package::boundaryFace::BoundaryFace;
import package::constants::{LANES, MOST_GROUPS};
import package::control::{control, Control};
import package::fields::{field, setState, state, stateOf};
import package::rockTable::pores;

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

struct KernelControl {
  cycles: u32,
  // The cycles of this solve, and what conjugate gradients keep from the last of them.
  cycle: u32,
  alpha: f32,
  fit: f32,
  // The mean volumes through the top and the bottom in the last step.
  lastAdmitted: vec2f,
  // The first cell's ψ and its change, from which all are counted.
  datum: vec2f,
}

struct Status {
  control: Control,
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

struct Borders {
  // Each workgroup's share of the two sums of conjugate gradients.
  sums: array<vec2f, MOST_GROUPS>,
  // Those at the top, and then those at the bottom.
  boundaries: array<Boundary>,
}

@group(0) @binding(0) var<uniform> mesh: Mesh;
@group(0) @binding(2) var<storage, read_write> status: Status;
// Pairs for the wetting phase and the other. Each field holds every level, row by row within a border of zeros.
@group(0) @binding(4) var<storage, read_write> system: array<vec2f>;
@group(0) @binding(5) var<storage, read_write> borders: Borders;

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
fn porosity() -> f32 { return mesh.greatestPorosity * pores(); }

var<workgroup> posted: Control;
var<workgroup> partial: array<vec2f, LANES>;

// All lanes get the control block as a value that the compiler knows them to share, so that they may branch round a barrier.
fn share(lane: u32) -> Control {
  if (lane == 0u) { posted = status.control; }
  let agreed = workgroupUniformLoad(&posted);
  control = agreed;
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
