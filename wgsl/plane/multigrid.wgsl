// A V-cycle inside conjugate gradients. WGSL version of kernels/solvers/plane/multigrid.ts and potentials.ts.
//
// A lane takes the four cells that make one of the next level: red at its upper left and lower right, and black at
// the other two. It works out all six black cells that its red ones touch, and so needs no barrier. That makes a
// level one dispatch on the way down and one on the way up, and the small levels one dispatch together.

import package::constants::{CORRECTION, DIRECTION, IMAGE, LANES, REDUCED, RESIDUAL, RICHARDS, SOLUTION};
import package::control::control;
import super::bindings::{board, mesh, sumOverLanes};
import super::level::{around, Around, capacityAt, eliminated, facesOf, guessed, inVector, less, Level, levelOf, lowerFace, outflow, pair, pull, recordOf, rightFace, setFaces, setPair, setVector, solved, throughAll, vectors};

// The six, as rows and columns from the upper left cell. The first two are the lane's own.
var<private> touched: array<vec2i, 6> = array(vec2i(0, 1), vec2i(1, 0), vec2i(-1, 0), vec2i(0, -1), vec2i(2, 1), vec2i(1, 2));

fn besideUpper(z: ptr<function, array<vec2f, 6>>) -> Around { return Around((*z)[2], (*z)[1], (*z)[3], (*z)[0]); }
fn besideLower(z: ptr<function, array<vec2f, 6>>) -> Around { return Around((*z)[0], (*z)[4], (*z)[1], (*z)[5]); }
fn holds(level: Level, place: vec2i) -> bool { return all(vec2u(place) < vec2u(level.rows, level.columns)); }

// On the finest level, the black cells' residuals take turns in two vectors.
fn reducedIn(cycle: u32) -> u32 { return REDUCED - (cycle & 1u); }

// α and β, and the largest residual that this lane has left.
var<private> search: vec2f;
var<private> worst: f32;

// What the step before left in a vector. A solve's first has none, and so reads none.
fn earlier(index: u32, at: u32) -> vec2f {
  if (control.own.cycle == 1u) { return vec2f(); }
  return inVector(index, at);
}

// A black cell's residual after one step along the new direction.
fn descend(level: Level, at: u32, faces: Around, mine: bool) -> vec2f {
  let z = pair(CORRECTION, at);
  let turn = control.own.cycle & 1u;
  let image = outflow(at, faces, z, around(CORRECTION, level, at)) + search.y * earlier(IMAGE + 1u - turn, at);
  if (mine) {
    let direction = z + search.y * earlier(DIRECTION, at);
    setVector(IMAGE + turn, at, image);
    setVector(DIRECTION, at, direction);
    setVector(SOLUTION, at, earlier(SOLUTION, at) + search.x * direction);
  }
  return inVector(reducedIn(control.own.cycle - 1u), at) - search.x * image;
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
    }
    if (n < 2u) { setVector(select(REDUCED, reducedIn(control.own.cycle), descending), at, reduced); }
    worst = max(worst, abs(reduced.x) + select(abs(reduced.y), 0.0, RICHARDS));
    z[n] = solved(at, faces, reduced);
  }

  let upper = recordOf(level, corner.x, corner.y);
  let lower = upper + level.pitch + 1u;
  let joined = recordOf(coarser, corner.x / 2u, corner.y / 2u);
  setPair(RESIDUAL, joined, pull(facesOf(level, upper), besideUpper(&z)) + pull(facesOf(level, lower), besideLower(&z)));
  if (control.own.cycle > 0u) { return; }
  setFaces(joined, 0.5 * (lowerFace(lower - 1u) + lowerFace(lower)), 0.5 * (rightFace(upper + 1u) + rightFace(lower)));
  vectors[joined] = capacityAt(upper) + capacityAt(upper + 1u) + capacityAt(lower - 1u) + capacityAt(lower);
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
    let reduced = inVector(select(REDUCED, reducedIn(control.own.cycle - 1u), index == 0u), at);
    z[n] = solved(at, faces, reduced + pull(faces, reds));
    if (n >= 2u) { continue; }
    setPair(CORRECTION, at, z[n]);
    sums += vec2f(dot(reduced, z[n]), storedEnergy(at, z[n]));
  }
  sums.y += smoothRed(level, corner, besideUpper(&z), index > 0u);
  sums.y += smoothRed(level, corner + 1u, besideLower(&z), index > 0u);
  return sums;
}

fn storedEnergy(at: u32, z: vec2f) -> f32 { return capacityAt(at) * (z.x - z.y) * (z.x - z.y); }

// The finest level's red cells have been eliminated, and are not `loaded`. Returns the cell's share of z·Az.
fn smoothRed(level: Level, place: vec2u, blacks: Around, loaded: bool) -> f32 {
  if (!holds(level, vec2i(place))) { return 0.0; }
  let at = recordOf(level, place.x, place.y);
  let faces = facesOf(level, at);
  let z = eliminated(at, faces, f32(loaded) * pair(RESIDUAL, at), blacks);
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
  for (var n = lane; n < mesh.groups; n += LANES) { mine += board.sums[n]; }
  let sums = sumOverLanes(lane, mine);
  let beta = select(0.0, sums.x / max(control.own.fit, 1e-37), control.own.cycle > 1u);
  let curvature = sums.y - beta * sums.x / max(control.own.alpha, 1e-30);
  // Rounding can cost the directions their conjugacy. The search then starts afresh.
  if (curvature <= 1e-4 * sums.y) { return vec3f(sums.x / max(sums.y, 1e-37), 0.0, sums.x); }
  return vec3f(sums.x / curvature, beta, sums.x);
}

// One large level on the way down. On the finest, that begins with the step of conjugate gradients that the last cycle found.
fn down(index: u32, lane: u32, first: u32) {
  if (index == 0u) {
    let found = searchFrom(lane);
    search = found.xy;
    control.own.alpha = found.x;
    control.own.fit = found.z;
  }
  for (var block = first; block < blocksOf(index); block += LANES * mesh.groups) { goDown(index, block); }
  if (index == 0u) { atomicMax(&board.status.worst, bitcast<u32>(worst)); }
}

// Two phases fix their potentials only up to a constant, so the loads must add up to 0. Rounding leaves a little,
// which no correction can balance and the coarsest levels would blow up. With D each cell's total conductance, this
// takes D Σr/ΣD out of the `RESIDUAL`. Its transpose takes ΣDz/ΣD out of the `CORRECTION`, and keeps the cycle symmetric.
fn project(index: u32, lane: u32, level: Level) {
  var mine = vec2f();
  for (var n = lane; n < level.rows * level.columns; n += LANES) {
    let at = recordOf(level, n / level.columns, n % level.columns);
    let D = throughAll(facesOf(level, at));
    mine += vec2f(dot(pair(index, at), select(D, vec2f(1.0), index == RESIDUAL)), D.x + D.y);
  }
  workgroupBarrier();
  let sums = sumOverLanes(lane, mine);
  for (var n = lane; n < level.rows * level.columns; n += LANES) {
    let at = recordOf(level, n / level.columns, n % level.columns);
    let along = select(vec2f(1.0), throughAll(facesOf(level, at)), index == RESIDUAL);
    setPair(index, at, pair(index, at) - along * (sums.x / max(sums.y, 1e-30)));
  }
  storageBarrier();
}

// The small levels, down and up, for one workgroup.
fn bottom(lane: u32) {
  if (!RICHARDS) { project(RESIDUAL, lane, levelOf(mesh.firstSmall)); }
  // A narrow window comes down to one cell before the last level.
  for (var index = mesh.firstSmall; index < mesh.levels; index++) {
    let lone = levelOf(index).rows * levelOf(index).columns == 1u;
    for (var block = lane; !lone && block < blocksOf(index); block += LANES) { goDown(index, block); }
    if (lone && lane == 0u) { setPair(CORRECTION, levelOf(index).start, guessed(levelOf(index), levelOf(index).start)); }
    storageBarrier();
  }
  for (var index = mesh.levels - 1u; index > mesh.firstSmall; index--) {
    let level = levelOf(index - 1u);
    for (var block = lane; level.rows * level.columns > 1u && block < blocksOf(index - 1u); block += LANES) { _ = goUp(index - 1u, block); }
    storageBarrier();
  }
  if (!RICHARDS) { project(CORRECTION, lane, levelOf(mesh.firstSmall)); }
}

fn up(index: u32, lane: u32, first: u32) {
  var mine = vec2f();
  for (var block = first; block < blocksOf(index); block += LANES * mesh.groups) { mine += goUp(index, block); }
  if (index > 0u) { return; }
  let sums = sumOverLanes(lane, mine);
  if (lane == 0u) { board.sums[first / LANES] = sums; }
}
