// The reduced system: one workgroup joins the chunks, a group to a lane, and finds their corrections.

// A run's nodes are its chunks, then its groups.
fn chunkNode(chunk: u32) -> u32 {
  return run * (mesh.chunks + LANES) + chunk;
}

fn groupNode(group: u32) -> u32 {
  return chunkNode(mesh.chunks + group);
}

fn reduceNodes(start: u32, end: u32) -> Link {
  var stretch = nodes[start].link;
  for (var n = start + 1u; n < end; n++) { nodes[n].pivot = absorb(&stretch, nodes[n].link); }
  return stretch;
}

fn recoverNodes(start: u32, end: u32, atFirst: f32, beyond: f32) {
  var correction = beyond;
  for (var n = end - 1u; n > start; n--) {
    correction = recover(nodes[n].pivot, atFirst, correction);
    nodes[n].correction = correction;
  }
  nodes[start].correction = atFirst;
}

// Every lane of the workgroup must call this, because of its barriers.
fn join(lane: u32) {
  let groups = (mesh.chunks + mesh.groupSize - 1u) / mesh.groupSize;
  let start = chunkNode(lane * mesh.groupSize);
  let end = min(start + mesh.groupSize, chunkNode(mesh.chunks));
  let busy = isSolving() && lane < groups;
  if (busy) { nodes[groupNode(lane)].link = reduceNodes(start, end); }
  storageBarrier();
  if (busy && lane == 0u) {
    let whole = reduceNodes(groupNode(0u), groupNode(groups));
    recoverNodes(groupNode(0u), groupNode(groups), safeOffset(whole.load.x, whole.excess.x), 0.0);
  }
  storageBarrier();
  if (busy) {
    var beyond = 0.0;
    if (lane + 1u < groups) { beyond = nodes[groupNode(lane + 1u)].correction; }
    recoverNodes(start, end, nodes[groupNode(lane)].correction, beyond);
  }
}
