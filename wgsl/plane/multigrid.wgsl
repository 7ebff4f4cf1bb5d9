// A V-cycle inside conjugate gradients. WGSL version of kernels/solvers/plane/multigrid.ts and potentials.ts.
//
// A lane takes the four cells that make one of the next level: red at its upper left and lower right, and black at
// the other two. It works out all six black cells that its red ones touch, and so needs no barrier. That makes a
// level one dispatch on the way down and one on the way up, and the small levels one dispatch together.

import package::constants::{CAPACITY, CORRECTION, DIRECTION, DOWN, IMAGE, LANES, MOST_CYCLES, REDUCED, RESIDUAL, RICHARDS, RIGHT, SOLUTION, SOLVED, SOLVING, STALLED, TOLERANCE};
import package::control::control;
import super::bindings::{borders, mesh, share, status, sumOverLanes, system};
import super::level::{Around, around, facesOf, guessed, less, Level, levelOf, pair, pull, recordOf, setPair, solved, throughAll, vectorAt};

// The six, as rows and columns from the upper left cell. The first two are the lane's own.
var<private> touched: array<vec2i, 6> = array(vec2i(0, 1), vec2i(1, 0), vec2i(-1, 0), vec2i(0, -1), vec2i(2, 1), vec2i(1, 2));

fn besideUpper(z: ptr<function, array<vec2f, 6>>) -> Around { return Around((*z)[2], (*z)[1], (*z)[3], (*z)[0]); }
fn besideLower(z: ptr<function, array<vec2f, 6>>) -> Around { return Around((*z)[0], (*z)[4], (*z)[1], (*z)[5]); }
fn holds(level: Level, place: vec2i) -> bool { return all(vec2u(place) < vec2u(level.rows, level.columns)); }

// On the finest level, the black cells' residuals take turns in two fields.
fn reducedIn(cycle: u32) -> u32 { return select(REDUCED, RESIDUAL, (cycle & 1u) == 1u); }

// α and β, and the largest residual that this lane has left.
var<private> search: vec2f;
var<private> worst: f32;

// A black cell's residual after one step along the new direction.
fn descend(level: Level, at: u32, faces: Around, mine: bool) -> vec2f {
  let z = pair(CORRECTION, at);
  let turn = control.own.cycle & 1u;
  let stored = pair(CAPACITY, at).x * (z - z.yx);
  let image = pull(faces, less(z, around(CORRECTION, level, at))) + stored + search.y * system[vectorAt(IMAGE + 1u - turn, at)];
  if (mine) {
    let direction = z + search.y * system[vectorAt(DIRECTION, at)];
    system[vectorAt(IMAGE + turn, at)] = image;
    system[vectorAt(DIRECTION, at)] = direction;
    system[vectorAt(SOLUTION, at)] += search.x * direction;
  }
  return pair(reducedIn(control.own.cycle - 1u), at) - search.x * image;
}

// Smooths one block of four from a guess of 0, and restricts what is left. A solve's first cycle builds the next level too.
fn goDown(index: u32, block: u32) {
  let level = levelOf(index);
  let coarser = levelOf(index + 1u);
  let corner = 2u * vec2u(block / coarser.columns, block % coarser.columns);
  let descending = index == 0u && control.own.cycle > 0u;
  var z = array<vec2f, 6>();
  for (var n = 0u; n < 6u; n++) {
    let place = vec2i(corner) + touched[n];
    if (!holds(level, place)) { continue; }
    let at = recordOf(level, u32(place.x), u32(place.y));
    let faces = facesOf(level, at);
    var reduced: vec2f;
    if (descending) {
      reduced = descend(level, at, faces, n < 2u);
    } else {
      let reds = Around(guessed(level, at - level.pitch), guessed(level, at + level.pitch), guessed(level, at - 1u), guessed(level, at + 1u));
      reduced = pair(RESIDUAL, at) + pull(faces, reds);
      if (index == 0u && n < 2u) { system[vectorAt(SOLUTION, at)] = vec2f(); }
    }
    if (n < 2u) { setPair(select(REDUCED, reducedIn(control.own.cycle), descending), at, reduced); }
    worst = max(worst, abs(reduced.x) + select(abs(reduced.y), 0.0, RICHARDS));
    z[n] = solved(at, faces, reduced);
  }

  let upper = recordOf(level, corner.x, corner.y);
  let lower = upper + level.pitch + 1u;
  let joined = recordOf(coarser, corner.x / 2u, corner.y / 2u);
  setPair(RESIDUAL, joined, pull(facesOf(level, upper), besideUpper(&z)) + pull(facesOf(level, lower), besideLower(&z)));
  if (control.own.cycle > 0u) { return; }
  setPair(DOWN, joined, 0.5 * (pair(DOWN, lower - 1u) + pair(DOWN, lower)));
  setPair(RIGHT, joined, 0.5 * (pair(RIGHT, upper + 1u) + pair(RIGHT, lower)));
  setPair(CAPACITY, joined, pair(CAPACITY, upper) + pair(CAPACITY, upper + 1u) + pair(CAPACITY, lower - 1u) + pair(CAPACITY, lower));
}

// Prolongs into one block and smooths it. Returns its share of r·z and of z·Az, which is summed face by face.
fn goUp(index: u32, block: u32) -> vec2f {
  let level = levelOf(index);
  let coarser = levelOf(index + 1u);
  let corner = 2u * vec2u(block / coarser.columns, block % coarser.columns);
  var sums = vec2f();
  var z = array<vec2f, 6>();
  for (var n = 0u; n < 6u; n++) {
    let place = vec2i(corner) + touched[n];
    if (!holds(level, place)) { continue; }
    let at = recordOf(level, u32(place.x), u32(place.y));
    // Two of its red neighbours are of its own block, and two of the blocks beside that.
    let odd = vec2u(place) & vec2u(1u);
    let joined = recordOf(coarser, u32(place.x) / 2u, u32(place.y) / 2u);
    let reds = Around(
      pair(CORRECTION, joined - (1u - odd.x) * coarser.pitch),
      pair(CORRECTION, joined + odd.x * coarser.pitch),
      pair(CORRECTION, joined - (1u - odd.y)),
      pair(CORRECTION, joined + odd.y),
    );
    let faces = facesOf(level, at);
    let reduced = pair(select(REDUCED, reducedIn(control.own.cycle - 1u), index == 0u), at);
    z[n] = solved(at, faces, reduced + pull(faces, reds));
    if (n >= 2u) { continue; }
    setPair(CORRECTION, at, z[n]);
    sums += vec2f(dot(reduced, z[n]), storedEnergy(at, z[n]));
  }
  sums.y += smoothRed(level, corner, besideUpper(&z), index > 0u);
  sums.y += smoothRed(level, corner + 1u, besideLower(&z), index > 0u);
  return sums;
}

fn storedEnergy(at: u32, z: vec2f) -> f32 { return pair(CAPACITY, at).x * (z.x - z.y) * (z.x - z.y); }

// The finest level's red cells have been eliminated, and are not `loaded`. Returns the cell's share of z·Az.
fn smoothRed(level: Level, place: vec2u, blacks: Around, loaded: bool) -> f32 {
  if (!holds(level, vec2i(place))) { return 0.0; }
  let at = recordOf(level, place.x, place.y);
  let faces = facesOf(level, at);
  let z = solved(at, faces, f32(loaded) * pair(RESIDUAL, at) + pull(faces, blacks));
  setPair(CORRECTION, at, z);
  let d = less(z, blacks);
  let energy = pull(faces, Around(d.above * d.above, d.below * d.below, d.left * d.left, d.right * d.right));
  return energy.x + energy.y + storedEnergy(at, z);
}

fn blocksOf(index: u32) -> u32 {
  let coarser = levelOf(index + 1u);
  return coarser.rows * coarser.columns;
}

// α, β and r·z, from the sums that the last cycle left.
fn searchFrom(lane: u32) -> vec3f {
  var mine = vec2f();
  for (var n = lane; n < mesh.finestGroups; n += LANES) { mine += borders.sums[n]; }
  let sums = sumOverLanes(lane, mine);
  let beta = select(0.0, sums.x / max(control.own.fit, 1e-37), control.own.cycle > 1u);
  let curvature = sums.y - beta * sums.x / max(control.own.alpha, 1e-30);
  // Rounding can cost the directions their conjugacy. The search then starts afresh.
  if (curvature <= 1e-4 * sums.y) { return vec3f(sums.x / max(sums.y, 1e-37), 0.0, sums.x); }
  return vec3f(sums.x / curvature, beta, sums.x);
}

@compute @workgroup_size(LANES)
fn downFinest(@builtin(local_invocation_index) lane: u32, @builtin(global_invocation_id) id: vec3u) {
  if (share(lane).phase != SOLVING) { return; }
  search = searchFrom(lane).xy;
  for (var block = id.x; block < blocksOf(0u); block += LANES * mesh.groups) { goDown(0u, block); }
  atomicMax(&status.worst, bitcast<u32>(worst));
}

@compute @workgroup_size(LANES)
fn down(@builtin(global_invocation_id) id: vec3u) {
  control = status.control;
  if (control.phase != SOLVING || bitcast<f32>(atomicLoad(&status.worst)) <= TOLERANCE) { return; }
  for (var block = id.x; block < blocksOf(mesh.level); block += LANES * mesh.groups) { goDown(mesh.level, block); }
}

// Two phases fix their potentials only up to a constant, so the loads must add up to 0. Rounding leaves a little,
// which no correction can balance and the coarsest levels would blow up. It is taken out here, by conductance.
fn dropNetLoad(lane: u32, level: Level) {
  var mine = vec2f();
  for (var n = lane; n < level.rows * level.columns; n += LANES) {
    let at = recordOf(level, n / level.columns, n % level.columns);
    mine += vec2f(dot(pair(RESIDUAL, at), vec2f(1.0)), dot(throughAll(facesOf(level, at)), vec2f(1.0)));
  }
  workgroupBarrier();
  let sums = sumOverLanes(lane, mine);
  for (var n = lane; n < level.rows * level.columns; n += LANES) {
    let at = recordOf(level, n / level.columns, n % level.columns);
    setPair(RESIDUAL, at, pair(RESIDUAL, at) - sums.x * (throughAll(facesOf(level, at)) / max(sums.y, 1e-30)));
  }
  storageBarrier();
}

// The small levels, in one workgroup. Being alone, it also tests for convergence and counts the cycle.
@compute @workgroup_size(LANES)
fn bottom(@builtin(local_invocation_index) lane: u32) {
  if (share(lane).phase != SOLVING) { return; }
  let found = searchFrom(lane);
  let going = !(bitcast<f32>(atomicLoad(&status.worst)) <= TOLERANCE);
  if (!RICHARDS) { dropNetLoad(lane, levelOf(mesh.level)); }
  // A narrow window comes down to one cell before the last level.
  for (var index = mesh.level; index < mesh.levels; index++) {
    let lone = levelOf(index).rows * levelOf(index).columns == 1u;
    for (var block = lane; going && !lone && block < blocksOf(index); block += LANES) { goDown(index, block); }
    if (going && lone && lane == 0u) { setPair(CORRECTION, levelOf(index).start, guessed(levelOf(index), levelOf(index).start)); }
    storageBarrier();
  }
  for (var index = mesh.levels - 1u; index > mesh.level; index--) {
    let level = levelOf(index - 1u);
    for (var block = lane; going && level.rows * level.columns > 1u && block < blocksOf(index - 1u); block += LANES) { _ = goUp(index - 1u, block); }
    storageBarrier();
  }
  if (lane > 0u) { return; }
  atomicStore(&status.worst, 0u);
  status.control.own.alpha = found.x;
  status.control.own.fit = found.z;
  status.control.own.cycle += u32(going);
  status.control.own.cycles += u32(going);
  status.control.phase = select(SOLVED, select(SOLVING, STALLED, control.own.cycle >= u32(MOST_CYCLES)), going);
}

@compute @workgroup_size(LANES)
fn up(@builtin(global_invocation_id) id: vec3u) {
  control = status.control;
  if (control.phase != SOLVING) { return; }
  for (var block = id.x; block < blocksOf(mesh.level); block += LANES * mesh.groups) { _ = goUp(mesh.level, block); }
}

@compute @workgroup_size(LANES)
fn upFinest(@builtin(local_invocation_index) lane: u32, @builtin(global_invocation_id) id: vec3u) {
  if (share(lane).phase != SOLVING) { return; }
  var mine = vec2f();
  for (var block = id.x; block < blocksOf(0u); block += LANES * mesh.groups) { mine += goUp(0u, block); }
  let sums = sumOverLanes(lane, mine);
  if (lane == 0u) { borders.sums[id.x / LANES] = sums; }
}
