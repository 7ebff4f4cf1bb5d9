// Many small runs, a workgroup each. Barriers stand where a large run has separate dispatches.

var<workgroup> solving: bool;

@compute @workgroup_size(LANES)
fn ensemble(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  run = id.x;
  first = run * mesh.cells;
  for (var round = 0u; ; round++) {
    if (lane == 0u && (round > 0u || !isSolving())) { decide(); }
    if (lane == 0u) { solving = isSolving(); }
    storageBarrier();
    if (!workgroupUniformLoad(&solving) || round == mesh.rounds) { break; }
    if (runs[run].phase == NEW_STEP) {
      for (var i = lane; i < mesh.cells; i += LANES) { linearise(first + i); }
    }
    storageBarrier();
    if (lane < mesh.chunks) { eliminate(lane); }
    storageBarrier();
    join(lane);
    storageBarrier();
    if (lane < mesh.chunks) { substitute(lane); }
    storageBarrier();
  }
}
