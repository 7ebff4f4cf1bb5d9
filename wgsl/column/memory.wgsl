// The laws' memory of the cell in hand.

import package::fields::{field, slot};

// It is in two parts, because one binding would not hold the longest on the largest mesh.
@group(0) @binding(6) var<storage, read_write> evenMemory: array<f32>;
@group(0) @binding(7) var<storage, read_write> oddMemory: array<f32>;

fn memoryWord(word: u32) -> f32 {
  let at = field(word >> 1u) + slot;
  if ((word & 1u) == 0u) { return evenMemory[at]; }
  return oddMemory[at];
}

fn setMemoryWord(word: u32, value: f32) {
  let at = field(word >> 1u) + slot;
  if ((word & 1u) == 0u) { evenMemory[at] = value; } else { oddMemory[at] = value; }
}
