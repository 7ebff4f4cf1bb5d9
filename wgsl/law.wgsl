// What the WGSL version of a law works with. That defines `fn respond(t: Tangents) -> Response`; see
// kernels/physics/hysteresis/law.ts. The host starts the memory with the law's own code, so both keep the same words in
// the same order. Each parameter is a function of its own name, in package::parameters.

import package::kernel::memory::{memoryWord, setMemoryWord};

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

fn recall(word: u32) -> f32 { return memoryWord(word); }
fn remember(word: u32, value: f32) { setMemoryWord(word, value); }
