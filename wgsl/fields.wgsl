// Packs S and p for the host, which then reads 8 bytes a cell.

@compute @workgroup_size(LANES)
fn packFields(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= mesh.cells) { return; }
  first = id.y * mesh.cells;
  let i = first + id.x;
  fields[i] = vec2u(bitcast<u32>(cells[i].S + pending(i)), bitcast<u32>(cells[i].p));
}
