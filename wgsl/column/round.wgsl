// A round is one solve: eliminate each block, join the blocks, and substitute back. A large mesh takes a
// dispatch for each of the three. A small one, or each run of a batch, has one workgroup take round after round.

import package::constants::{LANE_BITS, LANES, SOLVED, SOLVING};
import package::control::Control;
import super::bindings::{mesh, nodes, run, runs, setControl};
import super::chunk::{closeChunk, eliminateChunk, substituteChunk};
import super::decide::decided;
import super::network::{absorb, Link, recover, safeOffset};
import super::tree::{joinLanes, partLanes};

var<workgroup> posted: Control;

// A run's nodes are its chunks, its blocks, and then the groups in which lanes join the blocks.
fn chunkNodes(block: u32) -> u32 { return run * ((mesh.blocks + 1u) * (LANES + 1u)) + block * LANES; }
fn blockNode(block: u32) -> u32 { return chunkNodes(mesh.blocks + 1u) + block; }

// The blocks that the window reaches into.
fn blocksOf(now: Control) -> vec2u { return vec2u(now.window.x, now.window.y + LANES - 1u) >> vec2u(LANE_BITS); }

// Lane 0 reads or decides the control block. All lanes get it as a value that the compiler knows them to share.
fn share(lane: u32, deciding: bool) -> Control {
  if (lane == 0u) {
    posted = runs[run].control;
    if (deciding) { posted = decided(posted); }
  }
  let agreed = workgroupUniformLoad(&posted);
  setControl(agreed);
  return agreed;
}

fn adopt(next: Control) {
  runs[run].control = next;
  atomicStore(&runs[run].outcome, 0u);
  atomicStore(&runs[run].error, 0u);
  atomicStore(&runs[run].speed, 0u);
}

// Takes every `stride`-th block of the window, from the `offset`-th.
fn eliminateBlocks(lane: u32, now: Control, offset: u32, stride: u32) {
  for (var block = blocksOf(now).x + offset; block < blocksOf(now).y; block += stride) {
    if (now.phase == SOLVED) { closeChunk(block * LANES + lane); }
    if (now.phase == SOLVING) {
      let whole = joinLanes(lane, LANES, chunkNodes(block), eliminateChunk(block * LANES + lane));
      if (lane == 0u) { nodes[blockNode(block)].link = whole; }
    }
    workgroupBarrier();
  }
}

// A lane takes a group of at most sixteen blocks, and the tree joins the groups.
fn joinBlocks(lane: u32, first: u32, end: u32) {
  let size = (end - first + LANES - 1u) / LANES;
  let groups = (end - first + size - 1u) / size;
  let start = blockNode(first + lane * size);
  let stop = min(start + size, blockNode(end));
  var chain = Link();
  if (lane < groups) { chain = nodes[start].link; }
  for (var n = start + 1u; n < stop; n++) { nodes[n].pivot = absorb(&chain, nodes[n].link); }

  let whole = joinLanes(lane, groups, chunkNodes(mesh.blocks), chain);
  storageBarrier();
  let ends = partLanes(lane, groups, chunkNodes(mesh.blocks), vec2f(safeOffset(whole.load.x, whole.excess.x), 0.0));
  var below = ends.y;
  for (var n = stop; n > start;) {
    n--;
    let correction = select(recover(nodes[n].pivot, ends.x, below), ends.x, n == start);
    nodes[n].ends = vec2f(correction, below);
    below = correction;
  }
}

fn substituteBlocks(lane: u32, now: Control, offset: u32, stride: u32) {
  for (var block = blocksOf(now).x + offset; block < blocksOf(now).y; block += stride) {
    workgroupBarrier();
    let ends = partLanes(lane, LANES, chunkNodes(block), nodes[blockNode(block)].ends);
    substituteChunk(block * LANES + lane, ends.x, ends.y);
  }
}

// Every workgroup decides the round for itself, and all decide alike.
@compute @workgroup_size(LANES)
fn eliminate(@builtin(workgroup_id) id: vec3u, @builtin(num_workgroups) count: vec3u, @builtin(local_invocation_index) lane: u32) {
  let now = share(lane, true);
  if (id.x == 0u && lane == 0u) { runs[run].next = now; }
  eliminateBlocks(lane, now, id.x, count.x);
}

@compute @workgroup_size(LANES)
fn join(@builtin(local_invocation_index) lane: u32) {
  if (lane == 0u) { adopt(runs[run].next); }
  let now = share(lane, false);
  if (now.phase == SOLVING) { joinBlocks(lane, blocksOf(now).x, blocksOf(now).y); }
}

@compute @workgroup_size(LANES)
fn substitute(@builtin(workgroup_id) id: vec3u, @builtin(num_workgroups) count: vec3u, @builtin(local_invocation_index) lane: u32) {
  let now = share(lane, false);
  if (now.phase == SOLVING) { substituteBlocks(lane, now, id.x, count.x); }
}

@compute @workgroup_size(LANES)
fn solo(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  run = id.x;
  for (var turn = 0u; turn < mesh.rounds; turn++) {
    let now = share(lane, true);
    if (lane == 0u) { adopt(now); }
    eliminateBlocks(lane, now, 0u, 1u);
    if (now.phase != SOLVING) { break; }
    storageBarrier();
    joinBlocks(lane, blocksOf(now).x, blocksOf(now).y);
    storageBarrier();
    substituteBlocks(lane, now, 0u, 1u);
    storageBarrier();
  }
}
