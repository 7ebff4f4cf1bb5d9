// One large run across many workgroups. A round is these five dispatches, in this order.

@compute @workgroup_size(LANES)
fn lineariseCells(@builtin(global_invocation_id) id: vec3u) {
  if (runs[run].phase == NEW_STEP && id.x < mesh.cells) { linearise(id.x); }
}

@compute @workgroup_size(LANES)
fn eliminateChunks(@builtin(global_invocation_id) id: vec3u) {
  if (isSolving() && id.x < mesh.chunks) { eliminate(id.x); }
}

@compute @workgroup_size(LANES)
fn joinChunks(@builtin(local_invocation_index) lane: u32) {
  join(lane);
}

@compute @workgroup_size(LANES)
fn substituteChunks(@builtin(global_invocation_id) id: vec3u) {
  if (isSolving() && id.x < mesh.chunks) { substitute(id.x); }
}

@compute @workgroup_size(1)
fn decideRound() {
  decide();
}
