// What a law's twin works with. It defines `fn respond(t: Tangents) -> Response`; see kernels/physics/hysteresis/law.ts.
// The host starts the memory with the law's own code, so the twin keeps the same words in the same order.
// Each parameter is a function of its own name. Whatever else a twin declares is private to its file.

struct Tangents {
  saturation: f32,
  base: f32,
  extrapolated: f32,
  imbibition: f32,
  drainage: f32,
  imbibitionSlope: f32,
  drainageSlope: f32,
  relaxation: f32,
}

struct Response {
  pWet: f32,
  pScan: f32,
  pDry: f32,
  wetSlope: f32,
  scanningCapacity: f32,
  drySlope: f32,
}

fn recall(word: u32) -> f32 {
  let at = field(word >> 1u) + slot;
  if ((word & 1u) == 0u) { return evenMemory[at]; }
  return oddMemory[at];
}

fn remember(word: u32, value: f32) {
  let at = field(word >> 1u) + slot;
  if ((word & 1u) == 0u) { evenMemory[at] = value; } else { oddMemory[at] = value; }
}
